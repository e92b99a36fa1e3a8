package tiles

import (
	"cmp"
	"slices"
)

// Downstream remembers from which tiles each tile had its times, in one solve.
// While costs change little, the tiles downstream of some walkers are all that their times depend on.
type Downstream struct {
	Marked []bool // by tile
	Count  int    // of those

	tiling Tiling
	inflow []uint8    // by tile: a bit for each Side, and the two below
	links  [][2]int32 // the tile at the To of a link and that at its From, in order
	todo   []int32
}

const (
	byLink  = 1 << 4
	reached = 1 << 5
)

// Note reads a solve, takes off all marks, and returns how many tiles it reached.
func (d *Downstream) Note(tiling Tiling, links []Link, times Values) (count int) {
	d.tiling, d.inflow, d.links = tiling, slices.Grow(d.inflow[:0], len(tiling))[:len(tiling)], d.links[:0]
	d.Marked = slices.Grow(d.Marked[:0], len(tiling))[:len(tiling)]
	clear(d.Marked)
	d.Count = 0
	for tile, own := range times {
		d.inflow[tile] = 0
		if own == Unreached {
			continue
		}
		count++
		d.inflow[tile] = reached
		for side, neighbour := range tiling[tile] {
			if flowsIn(own, times[neighbour], Side(side)) {
				d.inflow[tile] |= 1 << side
			}
		}
	}
	for k := range links {
		l := &links[k]
		pair := [2]int32{l.To / TileNodes, l.From / TileNodes}
		if (len(d.links) == 0 || d.links[len(d.links)-1] != pair) && times.At(l.From) < times.At(l.To) {
			d.links, d.inflow[pair[0]] = append(d.links, pair), d.inflow[pair[0]]|byLink
		}
	}
	slices.SortFunc(d.links, func(a, b [2]int32) int { return cmp.Compare(a[0], b[0]) })
	return count
}

// flowsIn reports whether some node along one side of a tile is later than the node that it faces.
func flowsIn(own, neighbour *Tile, side Side) bool {
	const last = TileSide - 1
	here, there, step := [4]int{0, last, 0, last * TileSide}[side], [4]int{last, 0, last * TileSide, 0}[side], [4]int{TileSide, TileSide, 1, 1}[side]
	for k := 0; k < TileSide*step && neighbour != Unreached; k += step {
		if time := own[uint8(here+k)]; neighbour[uint8(there+k)] < time && time < Infinity {
			return true
		}
	}
	return false
}

// Mark marks a node's tile and all downstream of it, if the solve reached it. It reports whether it did.
func (d *Downstream) Mark(node int32) bool {
	first := node / TileNodes
	if d.inflow[first]&reached == 0 {
		return false
	}
	for d.push(first); len(d.todo) > 0; {
		tile := d.todo[len(d.todo)-1]
		d.todo = d.todo[:len(d.todo)-1]
		for side, neighbour := range d.tiling[tile] {
			if d.inflow[tile]>>side&1 != 0 {
				d.push(neighbour)
			}
		}
		if d.inflow[tile]&byLink != 0 {
			k, _ := slices.BinarySearchFunc(d.links, tile, func(pair [2]int32, tile int32) int { return cmp.Compare(pair[0], tile) })
			for ; k < len(d.links) && d.links[k][0] == tile; k++ {
				d.push(d.links[k][1])
			}
		}
	}
	return true
}

func (d *Downstream) push(tile int32) {
	if !d.Marked[tile] {
		d.Marked[tile], d.todo = true, append(d.todo, tile)
		d.Count++
	}
}
