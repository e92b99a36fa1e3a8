// Package fmm solves eikonal problems by the Fast Marching Method (Sethian 1996), in O(n log n).
// It is the plain reference that package fim is held against.
package fmm

import (
	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/base/minheap"
)

// Solver implements grid.Solver. The zero value is ready to use.
type Solver struct{ narrowBand minheap.Heap }

// Solve freezes the nodes in order of their time. Until a node is frozen, its time is Infinity
// and its estimate is its key in the narrow band.
func (s *Solver) Solve(p *grid.Problem, times []float32) {
	grid.Fill(times, grid.Infinity)
	s.narrowBand.Reset(len(times))
	for _, seed := range p.Seeds {
		s.narrowBand.Offer(seed.Node, seed.Time)
	}
	for s.narrowBand.Len() > 0 {
		node, time := s.narrowBand.Pop()
		times[node] = time
		for _, next := range p.Tiling.Around(node) {
			if cost := p.Cost[next]; times[next] == grid.Infinity && cost < grid.Infinity {
				around := p.Tiling.Around(next)
				alongX := min(times[around[grid.West]], times[around[grid.East]])
				alongY := min(times[around[grid.South]], times[around[grid.North]])
				s.narrowBand.Offer(next, grid.Arrival(alongX, alongY, cost))
			}
		}
		for _, link := range p.LinksFrom(node, node+1) {
			if times[link.To] == grid.Infinity {
				s.narrowBand.Offer(link.To, link.Arrival(times, p.Cost))
			}
		}
	}
}
