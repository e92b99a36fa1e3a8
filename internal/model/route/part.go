package route

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

const (
	// LeastForParts is the number of tiles from which distance fields are kept in part. A whole one then takes 4 MB.
	LeastForParts = 4096
	// PointsInAPart is how often a part grows before it gives way to the whole.
	PointsInAPart = 4

	partMargin = 2 * focusMargin // m by which a way within a part may be longer than the shortest
)

// part lets a distance field on a large plan hold only the floor between its goal and the points that it was asked about.
// Of the rest it keeps an outline, from one solve of the whole.
type part struct {
	focus   tiles.Focus
	growths int
	latest  []float32    // by tile: its greatest distance
	reached tiles.Values // finite where there is a way
}

func newPart(lattice tiles.Lattice) *part {
	if len(lattice.Tiling()) < LeastForParts {
		return nil
	}
	return &part{}
}

// outline starts the field's part anew, with no floor.
func (f *goalField) outline(distances tiles.Values) {
	p, cost := f.part, f.Cost()
	*p = part{focus: f.FocusOn(plane.EmptyBox()), latest: make([]float32, len(cost)), reached: make(tiles.Values, len(cost))}
	p.focus.Bound = 0
	for tile, values := range distances {
		latest, cutOff := float32(0), false
		for node, distance := range values {
			if distance == tiles.Infinity {
				cutOff = cutOff || cost[tile][node] < tiles.Infinity
			} else if distance > latest {
				latest = distance
			}
		}
		p.latest[tile], p.reached[tile] = latest, cost[tile]
		if values == tiles.Unreached {
			p.reached[tile] = values
		} else if cutOff {
			p.reached[tile] = new(*values)
		}
	}
	f.distances.Clear(len(cost))
}

// cover makes the field hold the ways from a point, and from those near it.
func (f *goalField) cover(level int32, at r2.Vec, w *workspace, pool *parallel.Pool) {
	p := f.part
	if p == nil {
		return
	}
	tile := f.NodeNear(int(level), at) / tiles.TileNodes
	latest := p.latest[tile]
	for _, beside := range f.Tiling()[tile] { // the nearest node may be in a wall, and so may all its tile
		latest = max(latest, p.latest[beside])
	}
	if p.growths > 0 && !p.focus.Beyond(r2.Box{Min: at, Max: at}, float64(latest)+partMargin/2) {
		return
	}
	if p.growths++; p.growths > PointsInAPart || tile == 0 {
		f.part = nil
		f.solveAgain(&f.distances, nil, w, pool)
		return
	}
	p.focus.Walkers, p.focus.Bound = plane.Include(p.focus.Walkers, at), max(p.focus.Bound, float64(latest)+partMargin)
	if p.growths == 1 { // the outline has left memory for all the floor. A part that grows is a crowd's, whose travel times will need it.
		w.times.Clear(len(p.latest))
		f.distances.Spare = &w.times
	}
	f.solveAgain(&f.distances, &p.focus, w, pool)
	f.distances.Spare = nil
}

func (f *goalField) solveAgain(times *tiles.Canvas, focus *tiles.Focus, w *workspace, pool *parallel.Pool) {
	w.cost.Copy(f.Floor())
	f.SolveWith(w.solver, &w.cost, times, tiles.Hints{Focus: focus, Pool: pool})
}

// unchanged returns the distances that no stamp can change: those nearer to the goal than every tile with one. It reuses the memory of known.
func (f *goalField) unchanged(stamped, known tiles.Values) tiles.Values {
	earliest := tiles.Infinity
	for tile, plain := range f.Floor() {
		if stamped[tile] != plain {
			earliest = min(earliest, slices.Min(f.distances.Values[tile][:]))
		}
	}
	known = append(known[:0], f.distances.Values...)
	for tile, latest := range f.part.latest {
		if latest >= earliest {
			known[tile] = tiles.Unreached
		}
	}
	return known
}
