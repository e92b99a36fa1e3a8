package floorplan

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// footingAtDoor finds the room behind a door that stands too close to the end of a flight to leave a landing.
// Steps that lead up to an exit from outside have none.
func (s *storey) footingAtDoor(edge plane.Segment) footing {
	const farthest, parallel, step = 0.6, 0.995, 0.025 // m; a cosine; m
	left := plane.Left(edge.Direction())
	if s.Ground && s.IsOutside != nil && s.IsOutside(plane.Along(edge.At(0.5), left, -approach)) {
		return footing{}
	}
	for k, door := range s.Doors {
		ahead := edge.Side(door.Line.At(0.5)) / edge.Length()
		if ahead < -step || ahead > farthest || math.Abs(r2.Dot(door.Line.Direction(), edge.Direction())) < parallel {
			continue
		}
		clear := door.Line
		if spare := clear.Length() - door.Clear; door.Clear > 0 && spare > 0 {
			clear = clear.Shortened(spare/2, spare/2)
		}
		if r2.Dot(clear.Direction(), edge.Direction()) < 0 {
			clear = clear.Reversed()
		}
		line := plane.Segment{A: edge.Closest(clear.A), B: edge.Closest(clear.B)}
		for depth := ahead + step; line.Length() >= narrowStair && depth < ahead+thickestWall/2; depth += step {
			p := plane.Along(line.At(0.5), left, depth)
			if room := s.roomAt(p); room != noRoom && s.voids.At(p) < 0 {
				return footing{storey: s, room: room, line: line, depth: depth + approach, door: &s.Doors[k]}
			}
		}
	}
	return footing{}
}
