package grid

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

const (
	// Passing within cornerReach (m) of a jutting corner costs extra, up to cornerCost metres a metre,
	// so that routes leave room for a body. Straight walls cost nothing: people may walk along them.
	cornerReach, cornerCost = 0.3, 4.0

	// MaxNodes makes a field 0.5 GB.
	MaxNodes = 1 << 27
	maxTiles = MaxNodes / TileNodes
)

// Lattice is a plan's floor as nodes. Node (i, j) of a level lies at (i, j) times the spacing.
type Lattice struct {
	Mesh    *surface.Mesh
	Spacing float64 // m
	Tiling  Tiling

	perMetre float64
	sheets   []sheet   // by level
	cost     []float32 // with every door open, for a body of no width
	rims     []rim
	corners  []r2.Vec // by tile: where its first node is
}

// NewLattice rasterises a mesh. Slowness gives for each of its areas how many metres a metre there counts as.
func NewLattice(mesh *surface.Mesh, spacing float64, slowness []float64) (*Lattice, error) {
	l := &Lattice{Mesh: mesh, Spacing: spacing, perMetre: 1 / spacing, Tiling: Tiling{{}}, corners: []r2.Vec{{}}}
	for _, level := range mesh.Levels {
		columns, rows := int(level.Bounds.Max.X/spacing)+2, int(level.Bounds.Max.Y/spacing)+2
		if columns*rows/TileNodes > 100*maxTiles || len(l.Tiling)+int(level.Area()/spacing/spacing/TileNodes) > maxTiles {
			return nil, fmt.Errorf("a plan of %.0f × %.0f m is too large for a lattice of %g m; is it in metres? If so, raise `spacing`",
				level.Bounds.Max.X, level.Bounds.Max.Y, spacing)
		}
		s := newSheet(columns, rows)
		l.floorRuns(level, func(first, last, j int) {
			for column := first / TileSide; column <= last/TileSide; column++ {
				s.tiles[j/TileSide*s.columns+column] = 1
			}
		})
		l.Tiling = s.number(l.Tiling)
		l.sheets = append(l.sheets, s)
		for at, tile := range s.tiles {
			if tile != 0 {
				l.corners = append(l.corners, l.position(at%s.columns*TileSide, at/s.columns*TileSide))
			}
		}
	}
	l.cost = make([]float32, l.Tiling.Nodes())
	Fill(l.cost, Infinity)
	for level := range mesh.Levels {
		l.rasterise(level)
		l.findRims(level)
	}
	for i, area := range mesh.Areas {
		if slowness[i] != 1 {
			l.NodesIn(area.Level, area.Bounds, func(node int32, p r2.Vec) {
				if area.Region.Contains(p) {
					l.cost[node] *= float32(slowness[i])
				}
			})
		}
	}
	return l, nil
}

// Node returns the index of node (i, j) of a level. All nodes far from the floor are in tile 0.
func (l *Lattice) Node(level, i, j int) int32 { return l.sheets[level].node(i, j) }

// IsFloor reports whether a node is on the floor, and not taken by a wall.
func (l *Lattice) IsFloor(node int32) bool { return l.cost[node] < Infinity }

// AlwaysOpen returns the width from which a gap stays open at any angle and offset, m.
// Each wall takes up to cos θ / 2 spacings, and a chain of neighbours needs cos θ + sin θ between them.
func (l *Lattice) AlwaysOpen() float64 { return math.Sqrt(5) * l.Spacing }

func (l *Lattice) rasterise(index int) {
	level, s := l.Mesh.Levels[index], &l.sheets[index]
	l.floorRuns(level, func(first, last, j int) {
		for i := first; i <= last; i++ {
			l.cost[s.node(i, j)] = float32(l.Spacing)
		}
	})
	for _, corner := range level.Corners {
		l.NodesIn(index, plane.Pad(r2.Box{Min: corner, Max: corner}, cornerReach), func(node int32, p r2.Vec) {
			depth := 1 - plane.Distance(p, corner)/cornerReach
			if depth > 0 && level.Visible(p, plane.Along(corner, plane.Unit(r2.Sub(p, corner)), 1e-3), nil) {
				l.cost[node] = max(l.cost[node], float32(l.Spacing*(1+cornerCost*depth)))
			}
		})
	}
	for _, w := range level.Walls {
		if !l.Mesh.IsDoor(w.Gate) {
			l.block(l.cost, index, w.Segment)
		}
	}
}

// onLine is the share of a spacing within which rounding may have moved a point off a lattice line.
const onLine = 1e-6

// floorRuns calls visit for runs of nodes, columns first to last of row j, that together cover the floor.
func (l *Lattice) floorRuns(level *surface.Level, visit func(first, last, j int)) {
	for _, t := range level.Triangles {
		var c [3]r2.Vec
		for i := range c {
			c[i] = r2.Scale(1/l.Spacing, t.Corners[i])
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
func (l *Lattice) block(cost []float32, level int, wall plane.Segment) {
	s := &l.sheets[level]
	a, b := r2.Scale(1/l.Spacing, wall.A), r2.Scale(1/l.Spacing, wall.B)
	crossings(a.Y, a.X, b.Y, b.X, func(j, i int) { cost[s.node(i, j)] = Infinity })
	crossings(a.X, a.Y, b.X, b.Y, func(i, j int) { cost[s.node(i, j)] = Infinity })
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

func (l *Lattice) position(i, j int) r2.Vec {
	return r2.Vec{X: float64(i) * l.Spacing, Y: float64(j) * l.Spacing}
}

// NodeNear returns the node that is nearest to a point.
func (l *Lattice) NodeNear(level int, p r2.Vec) int32 {
	return l.Node(level, int(p.X*l.perMetre+0.5), int(p.Y*l.perMetre+0.5))
}

// NodesIn visits the nodes in a box that are not in a wall.
func (l *Lattice) NodesIn(level int, box r2.Box, visit func(node int32, p r2.Vec)) {
	s := &l.sheets[level]
	right, top := min(int(box.Max.X/l.Spacing)+1, s.columns*TileSide), min(int(box.Max.Y/l.Spacing)+1, s.rows*TileSide)
	for j := max(0, int(box.Min.Y/l.Spacing)); j <= top; j++ {
		for i := max(0, int(box.Min.X/l.Spacing)); i <= right; i++ {
			if node := s.node(i, j); l.cost[node] < Infinity {
				visit(node, l.position(i, j))
			}
		}
	}
}
