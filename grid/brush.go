package grid

import (
	"unsafe"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

//go:generate go run -C ../tools/kernelgen ./grid -out ../../grid/kernel_amd64.s -pkg grid

const brushWidth = 8 // nodes

// brush is the arguments of raise. Its shape is what a disc and a rectangle about one centre have in common. Lengths are spacings.
type brush struct {
	plain, cost   *float32 // the first node, in the terrain's tile and in the canvas's
	rows          int32
	dx, dy        float32 // from the centre to that node
	radiusSquared float32
	wayX, wayY    float32 // the rectangle's axis
	length, width float32 // from the centre to its sides
	factor        float32
}

// raiseScalar lifts the costs under a brush to factor times the terrain's. The conversions forbid fused multiply-adds.
func raiseScalar(b *brush) {
	nodes := (b.rows-1)*tiles.TileSide + brushWidth
	plain, cost := unsafe.Slice(b.plain, nodes), unsafe.Slice(b.cost, nodes)
	for row, dy := int32(0), b.dy; row < b.rows; row, dy = row+1, dy+1 {
		for column := range int32(brushWidth) {
			dx, at := b.dx+float32(column), row*tiles.TileSide+column
			if float32(dx*dx)+float32(dy*dy) > b.radiusSquared {
				continue
			}
			along, across := float32(dx*b.wayX)+float32(dy*b.wayY), float32(dx*b.wayY)-float32(dy*b.wayX)
			if raised := plain[at] * b.factor; along <= b.length && -along <= b.length && across <= b.width && -across <= b.width && raised > cost[at] {
				cost[at] = raised
			}
		}
	}
}
