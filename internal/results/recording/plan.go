package recording

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Plan is a building as it is drawn. Coordinates are metres from Origin.
type Plan struct {
	Origin [2]float64 `json:"origin"`
	Size   [2]float64 `json:"size"`
	Levels []Level    `json:"levels"`

	// The maps have a vertex every Cell metres from the origin on.
	Cell            float64 `json:"cell"`
	Columns         int     `json:"columns"`
	Rows            int     `json:"rows"`
	DensityRadius   float64 `json:"densityRadius"`
	InfluenceRadius float64 `json:"influenceRadius"`
}

// Level is one of the Storeys.
type Level struct {
	Z     float64 `json:"z"`
	Floor Points  `json:"floor"` // three for each triangle
	Walls Points  `json:"walls"` // two for each wall
	Marks []Mark  `json:"marks"`
	// The heights of the points of Floor and Walls, m. There are none if all lie at Z.
	FloorHeights []float32 `json:"floorHeights,omitempty"`
	WallHeights  []float32 `json:"wallHeights,omitempty"`
	// Shares gives by vertex, in 255ths, how much of the circle of DensityRadius is floor in sight; 0 off the floor.
	Shares []byte `json:"shares"`
}

// Mark is something named on a level.
type Mark struct {
	Name  string `json:"name"`
	Kind  string `json:"kind"` // exit, door, doorway, area, line, stair, lift or barrier
	Lines Points `json:"lines"`

	Heights []float32 `json:"heights,omitempty"` // of the points, m; none if they lie at the level's Z
	Closed  bool      `json:"closed,omitempty"`  // in a playback, Run.Closures overrule it
}

// Points is x and y in turn.
type Points []float32

// Add appends points, to the millimetre.
func (ps *Points) Add(points ...r2.Vec) {
	for _, p := range points {
		*ps = append(*ps, float32(math.Round(p.X*1000)/1000), float32(math.Round(p.Y*1000)/1000))
	}
}

// At returns point i.
func (ps Points) At(i int) r2.Vec { return r2.Vec{X: float64(ps[2*i]), Y: float64(ps[2*i+1])} }

// Segments returns the points in pairs.
func (ps Points) Segments() []plane.Segment {
	segments := make([]plane.Segment, len(ps)/4)
	for i := range segments {
		segments[i] = plane.Segment{A: ps.At(2 * i), B: ps.At(2*i + 1)}
	}
	return segments
}

// NewGrid returns the plan of a mesh without its levels.
func NewGrid(mesh *surface.Mesh) *Plan {
	const finestCell, mostVertices, influenceRadius = 0.25, 60_000, 0.6 // m
	origin := mesh.World(r2.Vec{})
	p := &Plan{Origin: [2]float64{origin.X, origin.Y}}
	for _, level := range mesh.Levels {
		p.Size = [2]float64{max(p.Size[0], level.Bounds.Max.X), max(p.Size[1], level.Bounds.Max.Y)}
	}
	p.Cell = max(finestCell, math.Ceil(20*math.Sqrt(p.Size[0]*p.Size[1]/mostVertices))/20)
	p.Columns, p.Rows = int(p.Size[0]/p.Cell)+1, int(p.Size[1]/p.Cell)+1
	p.DensityRadius, p.InfluenceRadius = max(DensityRadius, p.Cell), max(influenceRadius, p.Cell)
	return p
}

// DensityRadius is that of the circle in which people are counted, m. It holds 4 m².
const DensityRadius = 1.13

// NewPlan draws a world's building, with its gates as they now are.
func NewPlan(w *crowd.World) *Plan {
	p := NewGrid(w.Mesh)
	storeys := NewStoreys(w)
	for storey, levels := range storeys.Levels {
		p.Levels = append(p.Levels, Level{Z: w.Mesh.Levels[levels[0]].Z, Shares: make([]byte, p.Columns*p.Rows)})
		for _, level := range levels {
			p.draw(&p.Levels[storey], w.Mesh, w.Mesh.Levels[level])
		}
		if len(levels) == 1 {
			p.Levels[storey].FloorHeights, p.Levels[storey].WallHeights = nil, nil
		}
	}
	closed := closedGates(w)
	mark := func(level int, name, kind string, edges ...plane.Segment) {
		m, drawn := Mark{Name: name, Kind: kind, Closed: closed[name]}, &p.Levels[storeys.Of[level]]
		for _, edge := range edges {
			m.Lines.Add(edge.A, edge.B)
			if on := w.Mesh.Levels[level]; on.Flight != nil || on.Z != drawn.Z {
				m.Heights = appendHeights(m.Heights, on, edge.A, edge.B)
			}
		}
		drawn.Marks = append(drawn.Marks, m)
	}
	for _, area := range w.Mesh.Areas {
		mark(area.Level, area.Name, "area", area.Edges...)
	}
	for _, line := range w.Mesh.Lines {
		mark(line.Level, line.Name, "line", line.Segment)
	}
	for _, d := range w.Layout.Doorways {
		switch {
		case d.Flight != nil:
		case d.Exit != nil:
			mark(d.Level, d.Name, "exit", d.Exit.Edges...)
		case d.Gate == surface.NoGate:
			mark(d.Level, d.Name, "doorway", d.Segment)
		default:
			mark(d.Level, d.Name, "door", d.Segment)
		}
	}
	for _, door := range w.Mesh.Doors {
		if door.Barrier {
			mark(door.Level, door.Name, "barrier", door.Segment)
		}
	}
	for _, f := range w.Mesh.Flights {
		mark(f.Level, f.Name, "stair", treads(f)...)
		below := min(w.Mesh.Doors[f.Ends[0]].Level, w.Mesh.Doors[f.Ends[1]].Level)
		if !slices.ContainsFunc(storeys.Levels[storeys.Of[below]], func(level int) bool { return w.Mesh.Levels[level].OnFloor(f.Across(0.5).At(0.5)) }) && storeys.Of[below] != storeys.Of[f.Level] {
			mark(below, f.Name, "stair", treads(f)...)
			marks := p.Levels[storeys.Of[below]].Marks
			marks[len(marks)-1].Heights = nil // so that a flight is drawn once in space
		}
	}
	for _, shaft := range w.Mesh.Shafts {
		for _, stop := range shaft.Stops {
			mark(stop.Level, stop.Name, "lift", stop.Door)
		}
	}
	return p
}

// Vertex returns where vertex (column, row) of the maps lies: in the middle of its cell, and so seldom on a wall.
func (p *Plan) Vertex(column, row int) r2.Vec {
	return r2.Vec{X: (float64(column) + 0.5) * p.Cell, Y: (float64(row) + 0.5) * p.Cell}
}

func (p *Plan) draw(drawn *Level, mesh *surface.Mesh, level *surface.Level) {
	for _, t := range level.Triangles {
		drawn.Floor.Add(t.Corners[:]...)
		drawn.FloorHeights = appendHeights(drawn.FloorHeights, level, t.Corners[:]...)
	}
	for _, w := range level.Walls {
		if w.Gate == surface.NoGate {
			drawn.Walls.Add(w.A, w.B)
			drawn.WallHeights = appendHeights(drawn.WallHeights, level, w.A, w.B)
		}
	}
	sight := NewSight(mesh, p.DensityRadius)
	p.EachVertex(level, level.Bounds, func(vertex int, at r2.Vec) {
		drawn.Shares[vertex] = byte(max(1, math.Round(255*sight.FloorShare(level, at))))
	})
}

// EachVertex visits those within a box that lie on a level's floor.
func (p *Plan) EachVertex(level *surface.Level, box r2.Box, visit func(vertex int, at r2.Vec)) {
	for row := max(0, int(box.Min.Y/p.Cell)); row <= min(p.Rows-1, int(box.Max.Y/p.Cell)); row++ {
		for column := max(0, int(box.Min.X/p.Cell)); column <= min(p.Columns-1, int(box.Max.X/p.Cell)); column++ {
			if at := p.Vertex(column, row); level.OnFloor(at) {
				visit(row*p.Columns+column, at)
			}
		}
	}
}

func appendHeights(heights []float32, level *surface.Level, points ...r2.Vec) []float32 {
	for _, p := range points {
		heights = append(heights, hundredths(level.HeightAt(p)))
	}
	return heights
}

// closedGates says, by name, which doors, exits, barriers and flights are now closed.
func closedGates(w *crowd.World) map[string]bool {
	closed := map[string]bool{}
	for gate, door := range w.Mesh.Doors {
		if door.Flight != nil {
			door.Name = door.Flight.Name
		}
		closed[door.Name] = closed[door.Name] || !w.Open[gate]
	}
	for _, exit := range w.Mesh.Exits {
		closed[exit.Name] = !w.Open[exit.Gate]
	}
	return closed
}

func (p *Plan) whole() bool {
	for _, level := range p.Levels {
		if len(level.Shares) != p.Columns*p.Rows {
			return false
		}
	}
	return len(p.Levels) > 0 && min(p.Columns, p.Rows) > 0 && min(p.Cell, p.Size[0], p.Size[1]) > 0
}
