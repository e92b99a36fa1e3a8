package fmm

import (
	"github.com/wayfield-sim/wayfield/internal/base/minheap"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// Solver is a solver for package grid. It serves one goroutine at a time, and keeps its memory between solves.
type Solver struct{ narrowBand minheap.Heap }

// New returns a solver.
func New() *Solver { return &Solver{} }

// SolveTiles is how package grid calls the solver. It freezes the nodes in order of their time.
// Until a node is frozen, its time is infinite and its estimate is its key in the narrow band.
func (s *Solver) SolveTiles(p *tiles.Problem, times *tiles.Canvas) {
	times.Clear(len(p.Tiling))
	s.narrowBand.Reset(p.Tiling.Nodes())
	for _, seed := range p.Seeds {
		s.narrowBand.Offer(seed.Node, seed.Time)
	}
	for s.narrowBand.Len() > 0 {
		node, time := s.narrowBand.Pop()
		times.Set(node, time)
		for _, next := range p.Tiling.Around(node) {
			if cost := p.Cost.At(next); times.At(next) == tiles.Infinity && cost < tiles.Infinity {
				around := p.Tiling.Around(next)
				alongX := min(times.At(around[tiles.West]), times.At(around[tiles.East]))
				alongY := min(times.At(around[tiles.South]), times.At(around[tiles.North]))
				s.narrowBand.Offer(next, tiles.Arrival(alongX, alongY, cost))
			}
		}
		for _, link := range p.LinksFrom(node, node+1) {
			if times.At(link.To) == tiles.Infinity {
				s.narrowBand.Offer(link.To, link.Arrival(times.Values, p.Cost))
			}
		}
	}
}
