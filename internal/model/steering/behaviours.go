package steering

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Each behaviour gives a direction a cost, mostly from 0 to 1. Those that avoid also say how far it is safe to go, m.

const wallResponse = 2.0 // s

// avoidanceCost falls from 1, where there is just room to stop, to 0 at the distance at which people first respond.
func (s *seeker) avoidanceCost(room, top, response float64) float64 {
	reach := max(top*top/(2*braking*s.acceleration(s.i)), s.current*response)
	return plane.Clamp(1-(room-s.stopping)/reach, 0, 1)
}

func (s *seeker) avoidOccupants(way r2.Vec, top float64) (cost, room float64) {
	room = math.Inf(1)
	for k := range s.people {
		if n := &s.people[k]; n.radii > 0 && r2.Dot(n.offset, way) > 0 {
			room = min(room, top*plane.TimeToTouch(n.offset, r2.Sub(r2.Scale(top, way), n.velocity), n.radii)-n.comfort)
		}
	}
	return s.avoidanceCost(room, top, s.ResponseTime), room
}

// avoidWalls costs less the shallower the angle. Only a wall that is met nearly head on makes people stop.
func (s *seeker) avoidWalls(way, wanted r2.Vec, top float64) (cost, room float64) {
	const skin, headOn = 1e-3, 0.5 // m; a cosine
	p, radius := s.Position[s.i], s.Radius[s.i]-skin
	hit, nearest := plane.Segment{}, s.stopping+max(top*top/(2*braking*s.acceleration(s.i)), s.current*wallResponse)
	for k := range s.view.Walls {
		if w := &s.view.Walls[k]; w.Distance-radius < nearest && r2.Dot(w.Away, way) < 0 {
			if free := w.Sweep(p, way, radius); free < nearest {
				hit, nearest = w.Segment, free
			}
		}
	}
	if hit == (plane.Segment{}) {
		return 0, math.Inf(1)
	}
	touch := plane.Along(p, way, nearest)
	slide := plane.Left(plane.Unit(r2.Sub(touch, hit.Closest(touch))))
	if r2.Dot(slide, way) < 0 {
		slide = r2.Scale(-1, slide)
	}
	glancing := r2.Dot(slide, way)
	room = nearest
	if glancing > headOn {
		room = math.Inf(1)
	}
	if r2.Dot(slide, wanted) < -1e-9 {
		return 1, room
	}
	return s.avoidanceCost(nearest, top, wallResponse) * (1 - glancing), room
}

func (s *seeker) seekSeparate(way r2.Vec) float64 {
	share := s.speedShare(r2.Scale(s.top*s.interval, way), s.interval)
	return 1 - share*share
}

func (s *seeker) seekWallSeparate(way r2.Vec) float64 {
	const most = 1.25
	step := s.top * s.interval
	p, nearest := plane.Along(s.Position[s.i], way, step), s.Radius[s.i]+2*s.BoundaryLayer
	for k := range s.view.Walls {
		if w := &s.view.Walls[k]; w.Distance-step < nearest {
			if offset := r2.Sub(w.Closest(p), p); r2.Dot(offset, way) > -1e-9 {
				nearest = min(nearest, plane.Length(offset))
			}
		}
	}
	return plane.Clamp(1-(nearest-s.Radius[s.i]-s.BoundaryLayer)/s.BoundaryLayer, 0, most)
}

// lanes is the angle to the centre of those ahead who go the same way, in half turns, for a direction that meets counterflow.
func (s *seeker) lanes(way r2.Vec) float64 {
	const within36 = 0.809 // a cosine
	if !s.counterflow || s.lane == (r2.Vec{}) {
		return 0
	}
	for k := range s.people {
		if n := &s.people[k]; n.opposed && r2.Dot(n.Towards, way) > within36 {
			return math.Acos(plane.Clamp(r2.Dot(way, s.lane), -1, 1)) / math.Pi
		}
	}
	return 0
}

// pass prefers to be behind somebody fast.
func (s *seeker) pass(way r2.Vec) (cost float64) {
	nearest := math.Inf(1)
	for k := 0; k < len(s.people) && !s.counterflow; k++ {
		n := &s.people[k]
		if free := plane.TimeToTouch(n.offset, way, n.radii); free < nearest {
			nearest, cost = free, plane.Clamp(1-plane.Length(n.velocity)/s.Wish[s.i], 0, 1)
		}
	}
	return cost
}

// cornering keeps people from cutting in front of others, who count as half as large again and a little farther on.
func (s *seeker) cornering(way r2.Vec, top, angle float64) float64 {
	room := math.Inf(1)
	for k := range s.people {
		if n := &s.people[k]; n.radii > 0 && r2.Dot(n.offset, way) > 0 {
			radius := s.Radius[n.Index]
			offset := plane.Along(n.offset, s.shown[n.Index].direction, 1.5*radius)
			room = min(room, top*plane.TimeToTouch(offset, r2.Sub(r2.Scale(top, way), n.velocity), n.radii+radius/2)-n.comfort)
		}
	}
	if math.IsInf(room, 1) && angle > 60.1/360 && r2.Dot(way, s.flow) < 0 {
		return 1
	}
	return s.avoidanceCost(room, top, s.ResponseTime)
}

// idleSeparation returns the mean of the moves that would put the seeker clear of the idle and off the paths of the others.
func (s *seeker) idleSeparation() (move r2.Vec) {
	count := 0.0
	for k := range s.people {
		n := &s.people[k]
		switch path := s.Heading[n.Index]; {
		case path == (r2.Vec{}) || s.Wish[n.Index] == 0:
			if n.Gap < s.Comfort {
				move, count = plane.Along(move, n.Towards, n.Gap-s.Comfort), count+1
			}
		case n.Gap < s.Comfort+nearbyGap && r2.Dot(n.offset, path) < 0:
			beside := r2.Cross(n.offset, path) // positive if the seeker is to their left
			if short := s.Radius[s.i] + s.Radius[n.Index] + s.Comfort - math.Abs(beside); short > 0 {
				move, count = plane.Along(move, plane.Left(path), math.Copysign(short, beside)), count+1
			}
		}
	}
	return r2.Scale(1/max(1, count), move)
}
