package grid

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

const (
	// Passing within cornerReach (m) of a jutting corner costs extra, up to cornerCost metres a metre,
	// so that routes leave room for a body. Straight walls cost nothing: people may walk along them.
	cornerReach, cornerCost = 0.3, 4.0

	maxTiles = tiles.MaxNodes / tiles.TileNodes
)

// lattice implements tiles.Lattice.
type lattice struct {
	mesh      *surface.Mesh
	spacing   float64 // m
	perMetre  float64
	tiling    tiles.Tiling
	sheets    []tiles.Sheet // by level
	floorCost tiles.Canvas  // with every door open, for a body of no width
	rims      []rim
	corners   []r2.Vec // by tile: where its first node is
	doorways  []surface.Doorway
	byGate    map[surface.Gate][]int32 // indices in doorways
	Vector    bool
	cuts      *cuts // nil until a field is tolled
}

// Rasterise is for Wayfield's own packages. No other module can make its argument.
func Rasterise(plan tiles.Plan) (tiles.Lattice, error) {
	mesh, spacing, slowness := plan.Mesh, plan.Spacing, plan.Slowness
	l := &lattice{mesh: mesh, spacing: spacing, perMetre: 1 / spacing, tiling: tiles.Tiling{{}}, corners: []r2.Vec{{}}}
	l.Vector = simd.Vector()
	l.noteDoorways(plan.Doorways)
	for _, level := range mesh.Levels {
		columns, rows := int(level.Bounds.Max.X/spacing)+2, int(level.Bounds.Max.Y/spacing)+2
		if columns*rows/tiles.TileNodes > 100*maxTiles || len(l.tiling)+int(level.Area()/spacing/spacing/tiles.TileNodes) > maxTiles {
			return nil, fmt.Errorf("a plan of %.0f × %.0f m is too large for a lattice of %g m; is it in metres? If so, raise `spacing`",
				level.Bounds.Max.X, level.Bounds.Max.Y, spacing)
		}
		s := tiles.NewSheet(columns, rows)
		l.floorRuns(level, func(first, last, j int) {
			for column := first / tiles.TileSide; column <= last/tiles.TileSide; column++ {
				s.Tiles[j/tiles.TileSide*s.Columns+column] = 1
			}
		})
		l.tiling = s.Number(l.tiling)
		l.sheets = append(l.sheets, s)
		for at, tile := range s.Tiles {
			if tile != 0 {
				l.corners = append(l.corners, l.position(at%s.Columns*tiles.TileSide, at/s.Columns*tiles.TileSide))
			}
		}
	}
	l.layFloor()
	for level := range mesh.Levels {
		l.rasterise(level)
		l.findRims(level)
	}
	for i, area := range mesh.Areas {
		if slowness[i] != 1 {
			l.NodesIn(area.Level, area.Bounds, func(node int32, p r2.Vec) {
				if area.Region.Contains(p) {
					l.floorCost.Set(node, l.floorCost.At(node)*float32(slowness[i]))
				}
			})
		}
	}
	return l, nil
}

func (l *lattice) Spacing() float64 { return l.spacing }

func (l *lattice) Tiling() tiles.Tiling { return l.tiling }

func (l *lattice) Node(level, i, j int) int32 { return l.sheets[level].Node(i, j) }

func (l *lattice) IsFloor(node int32) bool { return l.floorCost.At(node) < tiles.Infinity }

// AlwaysOpen is √5 spacings: each wall takes up to cos θ / 2 spacings, and a chain of neighbours needs cos θ + sin θ between them.
func (l *lattice) AlwaysOpen() float64 { return math.Sqrt(5) * l.spacing }

// layFloor gives the nodes on the floor their cost. Tiles of one shape share their memory, and most are all floor.
func (l *lattice) layFloor() {
	type rows = [tiles.TileSide]uint16 // a bit for each node
	onFloor := make([]rows, len(l.tiling))
	for index, level := range l.mesh.Levels {
		l.floorRuns(level, func(first, last, j int) {
			for i := first; i <= last; i += tiles.TileSide - i%tiles.TileSide {
				run := uint16(1<<min(last+1-i, tiles.TileSide) - 1)
				onFloor[l.Node(index, i, j)/tiles.TileNodes][j%tiles.TileSide] |= run << (i % tiles.TileSide)
			}
		})
	}
	byShape, costs := map[rows]*tiles.Tile{{}: tiles.Unreached}, make(tiles.Values, len(l.tiling))
	onFloor[0] = rows{}
	for tile, shape := range onFloor {
		if byShape[shape] == nil {
			cost := *tiles.Unreached
			for node := range cost {
				if shape[node/tiles.TileSide]>>(node%tiles.TileSide)&1 != 0 {
					cost[node] = float32(l.spacing)
				}
			}
			byShape[shape] = &cost
		}
		costs[tile] = byShape[shape]
	}
	l.floorCost.Copy(costs)
}

func (l *lattice) rasterise(index int) {
	level := l.mesh.Levels[index]
	for _, corner := range level.Corners {
		l.NodesIn(index, plane.Pad(r2.Box{Min: corner, Max: corner}, cornerReach), func(node int32, p r2.Vec) {
			depth := 1 - plane.Distance(p, corner)/cornerReach
			if depth > 0 && level.Visible(p, plane.Along(corner, plane.Unit(r2.Sub(p, corner)), 1e-3), nil) {
				l.floorCost.Set(node, max(l.floorCost.At(node), float32(l.spacing*(1+cornerCost*depth))))
			}
		})
	}
	for _, w := range level.Walls {
		if !l.mesh.IsDoor(w.Gate) {
			l.block(&l.floorCost, index, w.Segment)
		}
	}
}

// onLine is the share of a spacing within which rounding may have moved a point off a lattice line.
const onLine = 1e-6

// floorRuns calls visit for runs of nodes, columns first to last of row j, that together cover the floor.
func (l *lattice) floorRuns(level *surface.Level, visit func(first, last, j int)) {
	for _, t := range level.Triangles {
		var c [3]r2.Vec
		for i := range c {
			c[i] = r2.Scale(1/l.spacing, t.Corners[i])
		}
		for j := max(0, math.Ceil(min(c[0].Y, c[1].Y, c[2].Y)-onLine)); j <= max(c[0].Y, c[1].Y, c[2].Y)+onLine; j++ {
			left, right := math.Inf(1), math.Inf(-1)
			for i, a := range c {
				if b := c[(i+1)%3]; a.Y != b.Y && min(a.Y, b.Y)-onLine <= j && j <= max(a.Y, b.Y)+onLine {
					x := a.X + (b.X-a.X)*plane.Clamp((j-a.Y)/(b.Y-a.Y), 0, 1)
					left, right = min(left, x), max(right, x)
				}
			}
			if first, last := max(0, math.Ceil(left-onLine)), math.Floor(right+onLine); first <= last {
				visit(int(first), int(last), int(j))
			}
		}
	}
}

// block walls off the nearer end of every lattice edge that a wall crosses, so that nothing leaks through it.
func (l *lattice) block(cost *tiles.Canvas, level int, wall plane.Segment) {
	s := &l.sheets[level]
	a, b := r2.Scale(1/l.spacing, wall.A), r2.Scale(1/l.spacing, wall.B)
	crossings(a.Y, a.X, b.Y, b.X, func(j, i int) { cost.Set(s.Node(i, j), tiles.Infinity) })
	crossings(a.X, a.Y, b.X, b.Y, func(i, j int) { cost.Set(s.Node(i, j), tiles.Infinity) })
}

// crossings visits, for each whole u between two points, the whole v nearest to their line; both, at a tie.
func crossings(u0, v0, u1, v1 float64, visit func(u, v int)) {
	for u := math.Ceil(min(u0, u1) - onLine); u <= max(u0, u1)+onLine; u++ {
		v := v0
		if u0 != u1 {
			v += (v1 - v0) * plane.Clamp((u-u0)/(u1-u0), 0, 1)
		}
		visit(int(u), int(math.Round(v-onLine)))
		visit(int(u), int(math.Round(v+onLine)))
	}
}

func (l *lattice) position(i, j int) r2.Vec {
	return r2.Vec{X: float64(i) * l.spacing, Y: float64(j) * l.spacing}
}

func (l *lattice) NodeNear(level int, p r2.Vec) int32 {
	return l.Node(level, int(p.X*l.perMetre+0.5), int(p.Y*l.perMetre+0.5))
}

func (l *lattice) NodesIn(level int, box r2.Box, visit func(node int32, p r2.Vec)) {
	s := &l.sheets[level]
	right, top := min(int(box.Max.X/l.spacing)+1, s.Columns*tiles.TileSide), min(int(box.Max.Y/l.spacing)+1, s.Rows*tiles.TileSide)
	for j := max(0, int(box.Min.Y/l.spacing)); j <= top; j++ {
		for i := max(0, int(box.Min.X/l.spacing)); i <= right; i++ {
			if node := s.Node(i, j); l.floorCost.At(node) < tiles.Infinity {
				visit(node, l.position(i, j))
			}
		}
	}
}
