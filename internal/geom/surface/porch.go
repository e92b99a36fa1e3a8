package surface

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// PorchReach is how far from an opening its Porch holds, m.
const PorchReach = 2.5

// Porch is an opening as those meet it who leave by it: with the walls on its near side, and nothing behind it.
// Whatever the plan has there, another room or the far face of a thin wall, is no part of the outside.
type Porch struct {
	Level                 // it has walls and no floor
	Opening plane.Segment // people leave from its left to its right
}

// NewPorch returns the porch of an opening that is left from its left to its right.
func (l *Level) NewPorch(opening plane.Segment) *Porch {
	p := &Porch{Opening: opening}
	p.Z, p.Bounds = l.Z, plane.Pad(opening.Bounds(), PorchReach)
	for _, index := range l.WallsIn(plane.Pad(p.Bounds, WallReach)) {
		w := l.Walls[index]
		a, b := p.Depth(w.A), p.Depth(w.B)
		switch {
		case max(a, b) < -Beside:
			continue
		case a < -Beside:
			w.A = w.At(min(1, a/(a-b)))
		case b < -Beside:
			w.B = w.At(max(0, a/(a-b)))
		}
		if w.Length() > 1e-3 {
			p.Walls = append(p.Walls, w)
		}
	}
	p.indexWalls()
	return p
}

// Depth returns how far a point lies before the opening's line, m. Behind it, that is negative.
func (p *Porch) Depth(point r2.Vec) float64 { return p.Opening.Side(point) / p.Opening.Length() }

// HasBehind reports whether a level has any wall or floor close behind an opening that is left from its left to its right.
func (l *Level) HasBehind(opening plane.Segment) bool {
	p := Porch{Opening: opening}
	outwards := r2.Scale(-1, plane.Left(opening.Direction()))
	return l.OnFloor(plane.Along(opening.At(0.5), outwards, 2*Beside)) ||
		slices.ContainsFunc(l.WallsIn(plane.Pad(opening.Bounds(), PorchReach)), func(index int32) bool {
			return min(p.Depth(l.Walls[index].A), p.Depth(l.Walls[index].B)) < -Beside
		})
}
