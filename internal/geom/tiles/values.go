package tiles

import (
	"slices"
	"unsafe"

	"github.com/wayfield-sim/wayfield/internal/base/prefetch"
)

// Tile holds a value for each of its nodes.
type Tile = [TileNodes]float32

// Values holds a value for each node, by tile. Tiles that are alike may be one and the same, so write only through a Canvas.
type Values []*Tile

// Unreached is the tile that is Infinity all over.
var Unreached = Uniform(Infinity)

// Uniform returns a tile with one value.
func Uniform(value float32) *Tile { return (*Tile)(slices.Repeat([]float32{value}, TileNodes)) }

// At returns the value of a node.
func (v Values) At(node int32) float32 { return v[uint32(node)/TileNodes][uint8(node)] }

// Over returns a view of values that lie in the order of their nodes.
func Over(flat []float32) Values {
	v := make(Values, len(flat)/TileNodes)
	for tile := range v {
		v[tile] = (*Tile)(flat[tile*TileNodes:])
	}
	return v
}

// Shared returns the same values with one tile for all that are alike, as those of like storeys are. They then stay in the cache.
func (v Values) Shared() Values {
	shared, known := make(Values, len(v)), map[string]*Tile{}
	for k, tile := range v {
		if k > 0 && tile == v[k-1] {
			shared[k] = shared[k-1]
			continue
		}
		key := unsafe.String((*byte)(unsafe.Pointer(tile)), unsafe.Sizeof(*tile))
		if known[key] == nil {
			known[key] = tile
		}
		shared[k] = known[key]
	}
	return shared
}

// Canvas is Values that can be written. It shares the tiles of those that it starts from, and copies one when it is first written.
// So it takes memory and time only where something happens. Threads may write at once to different tiles.
type Canvas struct {
	Values
	own []*Tile // kept from one start to the next
	// Spare is a canvas of the same size whose values are no longer needed, or nil. Its memory is taken before any new.
	Spare *Canvas
}

// Copy starts anew from some values, which must not change while the canvas is in use.
func (c *Canvas) Copy(base Values) {
	c.resize(len(base))
	copy(c.Values, base)
}

// Clear starts anew from so many Unreached tiles.
func (c *Canvas) Clear(tiles int) {
	c.resize(tiles)
	c.Values[0] = Unreached
	for done := 1; done < tiles; done *= 2 {
		copy(c.Values[done:], c.Values[:done])
	}
}

func (c *Canvas) resize(tiles int) {
	if len(c.own) != tiles {
		c.Values, c.own = make(Values, tiles), make([]*Tile, tiles)
	}
}

// Tile returns a tile for writing.
func (c *Canvas) Tile(tile int32) *Tile {
	if c.own[tile] != c.Values[tile] {
		c.claim(tile)
	}
	return c.Values[tile]
}

func (c *Canvas) claim(tile int32) {
	if c.own[tile] == nil && c.Spare != nil {
		c.own[tile], c.Spare.own[tile] = c.Spare.own[tile], nil
	}
	if c.own[tile] == nil {
		c.own[tile] = new(Tile)
	}
	copy(c.own[tile][:], c.Values[tile][:])
	c.Values[tile] = c.own[tile]
}

// Prefetch prepares for writing a tile.
func (c *Canvas) Prefetch(tile int32) { prefetch.Value(c.own[tile]) }

// Set writes the value of a node. Tile 0 stays as it is.
func (c *Canvas) Set(node int32, value float32) {
	if node >= TileNodes {
		c.Tile(node / TileNodes)[uint8(node)] = value
	}
}
