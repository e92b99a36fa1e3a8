// Package fim solves eikonal problems by the block Fast Iterative Method (Jeong and Whitaker 2008).
//
// It departs from the paper in two ways. Active tiles wait in a heap, keyed by the lowest changed time
// on their border, so most are visited once or twice. Within a tile, nodes are updated in the two
// colours of a chessboard until nothing changes; nodes of one colour do not depend on each other,
// so scalar code and vector code of any width give the same bits.
package fim

import (
	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/minheap"
	"github.com/wayfield-sim/wayfield/internal/simd"
)

//go:generate go run -C kernelgen . -out ../kernel_amd64.s -pkg fim

type tile = [grid.TileNodes]float32

// visit is a kernel's arguments and results. The assembly depends on its layout.
type visit struct {
	times, cost *tile
	around      [4]*tile // by grid.Side
	scratch     *[1024]float32
	// lowest is, by grid.Side, the lowest border time that fell and is below the node it faces; else Infinity.
	lowest [4]float32
}

// Solver implements grid.Solver.
type Solver struct {
	relax  func(*visit)
	visit  visit
	active minheap.Heap
}

// New returns a solver on the widest code path that the processor has and WAYFIELD_SIMD allows.
func New() *Solver {
	level, _ := simd.Chosen() // a bad value changes the speed only, and the program reports it
	return newSolver(level)
}

func newSolver(level simd.Level) *Solver {
	return &Solver{relax: kernel(level), visit: visit{scratch: new([1024]float32)}}
}

// Solve relaxes tiles until none is active.
func (s *Solver) Solve(p *grid.Problem, times []float32) {
	grid.Fill(times, grid.Infinity)
	s.active.Reset(len(p.Tiling))
	for _, seed := range p.Seeds {
		s.lower(p, times, seed.Node, seed.Time)
	}
	v := &s.visit
	for s.active.Len() > 0 {
		index, _ := s.active.Pop()
		first := index * grid.TileNodes
		v.times, v.cost = (*tile)(times[first:]), (*tile)(p.Cost[first:])
		for side, neighbour := range p.Tiling[index] {
			v.around[side] = (*tile)(times[neighbour*grid.TileNodes:])
		}
		s.relax(v)
		for side, neighbour := range p.Tiling[index] {
			if neighbour != 0 && v.lowest[side] < grid.Infinity {
				s.active.Offer(neighbour, v.lowest[side])
			}
		}
		for _, link := range p.LinksFrom(first, first+grid.TileNodes) {
			s.lower(p, times, link.To, link.Arrival(times, p.Cost))
		}
	}
}

// lower sets a node's time from outside a kernel, and wakes the tiles that see it.
func (s *Solver) lower(p *grid.Problem, times []float32, node int32, time float32) {
	if time >= times[node] {
		return
	}
	times[node] = time
	for _, neighbour := range p.Tiling.Around(node) { // two at least are in the node's own tile
		if index := neighbour / grid.TileNodes; index != 0 {
			s.active.Offer(index, time)
		}
	}
}
