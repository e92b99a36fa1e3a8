package fim

import (
	"slices"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

//go:generate go run -C ../tools/kernelgen ./fim -out ../../fim/kernel_amd64.s -pkg fim

type tile = tiles.Tile

// visit is a kernel's arguments and results. The assembly depends on its layout.
type visit struct {
	times, cost *tile
	around      [4]*tile // by tiles.Side
	scratch     *[2048]float32
	// lowest is, by tiles.Side, the lowest border time that fell and is below the node it faces; else Infinity.
	lowest  [4]float32
	lowered bool     // a time within the tile may have been set from outside; otherwise only its borders are out of date
	_       [56]byte // keeps the visits of two threads off one cache line
}

func newVisit() *visit { return &visit{scratch: new([2048]float32)} }

// Solver is a solver for package grid. Make one with [New]. It serves one goroutine at a time, and keeps its memory between solves.
type Solver struct {
	relax     func(*visit)
	visits    []*visit // by worker
	problem   *tiles.Problem
	times     *tiles.Canvas
	frontier  frontier
	round     round
	large     bool         // it outgrows the cache, and is worth sharing out
	lowered   []bool       // by tile: it has a seed, or the end of a link
	links     []tiles.Link // of the last problem
	firstLink []int32      // by tile, and one more: the first that starts in it

	visitRound parallel.Task
}

// New returns a solver on the widest code path that the processor has and WAYFIELD_SIMD allows.
func New() *Solver {
	level, _ := simd.Chosen() // a bad value changes the speed only, and the program reports it
	return newSolver(level)
}

func newSolver(level simd.Level) *Solver {
	s := &Solver{relax: kernel(level), visits: []*visit{newVisit()}}
	s.visitRound = s.visitTiles
	return s
}

// SolveTiles is how package grid calls the solver. It relaxes tiles until none is active.
func (s *Solver) SolveTiles(p *tiles.Problem, times *tiles.Canvas) {
	times.Clear(len(p.Tiling))
	s.problem, s.times = p, times
	s.lowered = slices.Grow(s.lowered[:0], len(p.Tiling))[:len(p.Tiling)]
	clear(s.lowered)
	s.indexLinks()
	s.frontier.reset(len(p.Tiling))
	s.adopt(p.Known)
	for _, seed := range p.Seeds {
		s.lower(seed.Node, seed.Time)
	}
	s.solveInRounds()
}

// indexLinks keeps its index while the links are the same: only their costs ever change.
func (s *Solver) indexLinks() {
	p := s.problem
	if len(s.firstLink) == len(p.Tiling)+1 && len(s.links) == len(p.Links) && (len(p.Links) == 0 || &s.links[0] == &p.Links[0]) {
		return
	}
	s.links, s.firstLink = p.Links, slices.Grow(s.firstLink[:0], len(p.Tiling)+1)[:len(p.Tiling)+1]
	next := 0
	for tile := range s.firstLink {
		for next < len(p.Links) && int(p.Links[next].From/tiles.TileNodes) < tile {
			next++
		}
		s.firstLink[tile] = int32(next)
	}
}

// adopt takes over the times that are known, and wakes the tiles beyond them.
func (s *Solver) adopt(known tiles.Values) {
	copy(s.times.Values, known)
	for index, times := range known {
		if times == tiles.Unreached {
			continue
		}
		lowest := [4]float32{tiles.Infinity, tiles.Infinity, tiles.Infinity, tiles.Infinity}
		for towards, neighbour := range s.problem.Tiling[index] {
			if neighbour != 0 && known[neighbour] == tiles.Unreached {
				lowest[towards] = slices.Min(times[:])
			}
		}
		s.spread(int32(index), &lowest)
	}
}

// visit relaxes one tile, and returns the lowest time that fell on each of its borders.
func (s *Solver) visit(v *visit, index int32) *[4]float32 {
	v.times, v.cost = s.times.Tile(index), s.problem.Cost[index]
	for side, neighbour := range s.problem.Tiling[index] {
		v.around[side] = s.times.Values[neighbour]
	}
	v.lowered = s.lowered[index]
	s.relax(v)
	return &v.lowest
}

// spread wakes what a visit may have changed.
func (s *Solver) spread(index int32, lowest *[4]float32) {
	p := s.problem
	for side, neighbour := range p.Tiling[index] {
		s.frontier.wake(neighbour, lowest[side])
	}
	links, times := p.Links[s.firstLink[index]:s.firstLink[index+1]], s.times.Values[index]
	for k := range links {
		if times[uint8(links[k].From)] < s.times.At(links[k].To) { // half of all links lead back
			s.lower(links[k].To, links[k].Arrival(s.times.Values, p.Cost))
		}
	}
}

// lower sets a node's time from outside a kernel, and wakes the tiles that see it.
func (s *Solver) lower(node int32, time float32) {
	if time >= s.times.At(node) {
		return
	}
	s.times.Set(node, time)
	s.lowered[node/tiles.TileNodes] = true
	s.frontier.wake(node/tiles.TileNodes, time)
	if column, row := node%tiles.TileSide, uint8(node)/tiles.TileSide; (column+1)%tiles.TileSide > 1 && (row+1)%tiles.TileSide > 1 {
		return
	}
	for _, neighbour := range s.problem.Tiling.Around(node) {
		s.frontier.wake(neighbour/tiles.TileNodes, time)
	}
}
