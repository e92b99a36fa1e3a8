package navmesh

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// drawBarriers makes a gate of each straight piece of each barrier. Routes know only of the gaps between fixed walls,
// so a point that leaves too little room for a body is joined to the wall.
func (b *builder) drawBarriers() {
	const tooNarrow = 0.5 // m
	for index, spec := range b.plan.Barriers {
		points, bounds := b.points(spec.Line)
		level, ok := b.locate(b.barrier(index), spec.Z, bounds)
		if !ok {
			continue
		}
		d := &b.drawings[level]
		var pieces []plane.Segment
		for i, p := range points {
			if i > 0 {
				pieces = append(pieces, plane.Segment{A: points[i-1], B: p})
			}
			if wall, distance := d.nearestFixedWall(p); distance > 1e-3 && distance < tooNarrow {
				pieces = append(pieces, surface.Sealed(plane.Segment{A: p, B: wall}))
			}
		}
		for _, piece := range pieces {
			if piece.A != piece.B {
				d.addLine(barrierLine, len(b.Doors), piece.A, piece.B)
				b.Doors = append(b.Doors, surface.Line{Segment: piece, Name: spec.Name, Level: level, Barrier: true})
			}
		}
	}
}

func (d *drawing) nearestFixedWall(p r2.Vec) (r2.Vec, float64) {
	var walls []plane.Segment
	for _, s := range d.segments {
		if kind := d.strokes[s.Label].kind; kind == roomOutline || kind == obstacleOutline || kind == obstacleLine {
			walls = append(walls, plane.Segment{A: surface.ToMetres(s.A), B: surface.ToMetres(s.B)})
		}
	}
	return plane.Nearest(walls, p)
}

// checkBarriers marks the barriers' walls, and refuses a barrier that has none.
func (b *builder) checkBarriers() {
	standing := map[string]bool{}
	for _, level := range b.Levels {
		for i, w := range level.Walls {
			if b.IsDoor(w.Gate) && b.Doors[w.Gate].Barrier {
				level.Walls[i].Barrier, standing[b.Doors[w.Gate].Name] = true, true
			}
		}
	}
	for index, spec := range b.plan.Barriers {
		if !standing[spec.Name] {
			b.faults.add(b.barrier(index), "line", "barrier `%s` stands nowhere on open floor; a door that opens and closes needs no barrier", spec.Name)
		}
	}
}
