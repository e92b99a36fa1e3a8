package surface

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Shaft is where a lift stops. Its car is no part of the floor.
type Shaft struct {
	Stops     []Stop // from the lowest up
	Discharge int    // index in Stops
}

// Stop is a lift's door on one level, and the floor just before it.
type Stop struct {
	Place
	Door plane.Segment // on the wall, with the floor on its left
}

// Before returns the point at some distance in front of the door, at a share of its width. The car is at negative distances.
func (s *Stop) Before(share, distance float64) r2.Vec {
	return plane.Along(s.Door.At(share), plane.Left(s.Door.Direction()), distance)
}

// StopAt returns the stop of a lift whose door lies along a line, or false unless that is an outer wall of the level.
func (l *Level) StopAt(name string, line plane.Segment) (stop Stop, ok bool) {
	const depth = 0.5 // m
	face := l.WallsAlong(line)
	if face == nil {
		return stop, false
	}
	wall := l.Walls[face[0].Wall]
	onWall := func(p r2.Vec) r2.Vec {
		return plane.Along(wall.A, wall.Direction(), r2.Dot(r2.Sub(p, wall.A), wall.Direction()))
	}
	stop.Door = (plane.Segment{A: onWall(line.A), B: onWall(line.B)})
	if r2.Dot(line.Direction(), wall.Direction()) < 0 {
		stop.Door.A, stop.Door.B = stop.Door.B, stop.Door.A
	}
	stop.Place = NewPlace(name, plane.Region{{{stop.Before(0, Beside), stop.Before(1, Beside), stop.Before(1, depth), stop.Before(0, depth)}}}, nil)
	return stop, !wall.TwoSided && wall.Gate == NoGate
}
