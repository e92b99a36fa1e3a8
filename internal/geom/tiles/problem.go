// Package tiles is how the lattice lies in memory, and what package grid, the solvers and the routers say to each other.
//
// Nodes are stored in tiles of 16 × 16, and only tiles with floor exist. Node n is in tile n/256,
// at row n%256/16 and column n%16. Tile 0 is all wall and stands for every missing tile.
package tiles

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// The size of a tile.
const (
	TileSide  = 16
	TileNodes = TileSide * TileSide
)

const (
	// MaxNodes makes a field 0.5 GB.
	MaxNodes = 1 << 27
	// LeastForRounds is the number of tiles from which threads share the rounds of package fim.
	// The order of visits decides the last bits of a result, so it must not depend on the number of threads.
	LeastForRounds = 1024
)

// Side is one of the four directions on the lattice.
type Side int

// West and South are the directions of falling x and y.
const (
	West Side = iota
	East
	South
	North
)

// Infinity is the cost of a wall, and the time of a node that cannot be reached.
var Infinity = float32(math.Inf(1))

// Tiling gives for each tile its neighbour on each Side, or 0.
type Tiling [][4]int32

// Nodes returns the length of a slice with one value for each node.
func (t Tiling) Nodes() int { return len(t) * TileNodes }

// Around returns the four neighbours of a node, by Side.
func (t Tiling) Around(node int32) [4]int32 {
	around := [4]int32{node - 1, node + 1, node - TileSide, node + TileSide}
	const last = TileSide - 1
	within := node & (TileNodes - 1)
	switch node & last {
	case 0:
		around[West] = t[node/TileNodes][West]*TileNodes + within + last
	case last:
		around[East] = t[node/TileNodes][East]*TileNodes + within - last
	}
	switch within / TileSide {
	case 0:
		around[South] = t[node/TileNodes][South]*TileNodes + within + last*TileSide
	case last:
		around[North] = t[node/TileNodes][North]*TileNodes + within - last*TileSide
	}
	return around
}

// Seed is a node from which the destination takes at most Time.
type Seed struct {
	Node    int32
	Time    float32
	Passage surface.Passage // for tolls; solvers ignore it
}

// Link lets people step from node To to node From at some cost, so times spread from From to To.
type Link struct {
	From, To int32
	Cost     float32

	// A link that is Span spacings long costs more where its To costs more than Plain: under a crowd, or in smoke.
	Span, Plain float32

	Passage surface.Passage // for tolls; solvers ignore it
}

// Arrival returns the time at To.
func (l *Link) Arrival(times, cost Values) float32 {
	return times.At(l.From) + l.Cost + float32(l.Span*max(0, cost.At(l.To)-l.Plain))
}

// Problem is a discrete eikonal equation |∇T| = slowness.
type Problem struct {
	Tiling Tiling
	Cost   Values // slowness times spacing; Infinity in walls and in tile 0
	Seeds  []Seed
	Links  []Link // in order of From
	Hints
}

// Hints may be nil, and a solver may ignore them.
type Hints struct {
	Focus *Focus
	Known Values // times that still hold, in the tiles that are not Unreached
	Pool  *parallel.Pool
}

// LinksFrom returns the links whose From is at least first and below end.
func (p *Problem) LinksFrom(first, end int32) []Link {
	low, high := 0, len(p.Links)
	for low < high {
		if middle := (low + high) / 2; p.Links[middle].From < first {
			low = middle + 1
		} else {
			high = middle
		}
	}
	for high < len(p.Links) && p.Links[high].From < end {
		high++
	}
	return p.Links[low:high]
}

// Solver computes travel times. One solver serves one goroutine, and does not allocate once warm.
type Solver interface {
	// SolveTiles writes the time from each node to the destination into times.
	SolveTiles(p *Problem, times *Canvas)
}

// Arrival is the first-order upwind update (Rouy and Tourin 1992): the time of a node with the given cost,
// whose lower neighbours on the two axes have times a and b. It is NaN or Infinity for a wall.
// The conversions forbid fused multiply-adds, which would round differently from the vector kernels.
func Arrival(a, b, cost float32) float32 {
	if b < a {
		a, b = b, a
	}
	return Ordered(a, b, cost)
}

// Ordered is Arrival for a ≤ b. Comparing bits takes no branch; those of a NaN are above any cost's.
func Ordered(a, b, cost float32) float32 {
	d := math.Float32frombits(min(math.Float32bits(b-a), math.Float32bits(cost)))
	square := float32(cost * cost)
	return a + 0.5*(d+float32(math.Sqrt(float64(square+square-float32(d*d)))))
}

// Fill sets every element of values to x.
func Fill(values []float32, x float32) {
	if len(values) == 0 {
		return
	}
	values[0] = x
	const block = 4096 // stays in the first-level cache
	for done := 1; done < len(values); {
		done += copy(values[done:], values[:min(done, block)])
	}
}
