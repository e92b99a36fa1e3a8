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
	// Shares gives by vertex, in 255ths, how much of the circle of DensityRadius is floor in sight; 0 off the floor.
	Shares []byte `json:"shares"`
}

// Mark is something named on a level.
type Mark struct {
	Name  string `json:"name"`
	Kind  string `json:"kind"` // exit, door, doorway, area, line, stair, lift or barrier
	Lines Points `json:"lines"`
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

// NewPlan draws a world's building.
func NewPlan(w *crowd.World) *Plan {
	const finestCell, mostVertices, densityRadius, influenceRadius = 0.25, 60_000, 1.13, 0.6 // m; the circle has 4 m²
	origin := w.Mesh.World(r2.Vec{})
	p := &Plan{Origin: [2]float64{origin.X, origin.Y}}
	for _, level := range w.Mesh.Levels {
		p.Size = [2]float64{max(p.Size[0], level.Bounds.Max.X), max(p.Size[1], level.Bounds.Max.Y)}
	}
	p.Cell = max(finestCell, math.Ceil(20*math.Sqrt(p.Size[0]*p.Size[1]/mostVertices))/20)
	p.Columns, p.Rows = int(p.Size[0]/p.Cell)+1, int(p.Size[1]/p.Cell)+1
	p.DensityRadius, p.InfluenceRadius = max(densityRadius, p.Cell), max(influenceRadius, p.Cell)
	storeys := NewStoreys(w)
	for storey, levels := range storeys.Levels {
		p.Levels = append(p.Levels, Level{Z: w.Mesh.Levels[levels[0]].Z, Shares: make([]byte, p.Columns*p.Rows)})
		for _, level := range levels {
			p.draw(&p.Levels[storey], w.Mesh, w.Mesh.Levels[level])
		}
	}
	mark := func(level int, name, kind string, edges ...plane.Segment) {
		m := Mark{Name: name, Kind: kind}
		for _, edge := range edges {
			m.Lines.Add(edge.A, edge.B)
		}
		drawn := &p.Levels[storeys.Of[level]]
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
	}
	for _, w := range level.Walls {
		if w.Gate == surface.NoGate {
			drawn.Walls.Add(w.A, w.B)
		}
	}
	var rays [24]r2.Vec
	for k := range rays {
		rays[k] = r2.Rotate(r2.Vec{X: p.DensityRadius}, (float64(k)+0.5)*2*math.Pi/float64(len(rays)), r2.Vec{})
	}
	for vertex := range drawn.Shares {
		if at := p.Vertex(vertex%p.Columns, vertex/p.Columns); level.OnFloor(at) {
			drawn.Shares[vertex] = byte(max(1, math.Round(255*floorInSight(mesh, level, at, rays[:]))))
		}
	}
}

// floorInSight returns the share of a circle that its rays cover before they meet a wall or the edge of the floor.
func floorInSight(mesh *surface.Mesh, level *surface.Level, centre r2.Vec, rays []r2.Vec) float64 {
	walls := level.WallsNear(centre, min(plane.Length(rays[0]), surface.WallReach))
	if len(walls) == 0 {
		return 1
	}
	sum := 0.0
	for _, ray := range rays {
		sight, reach := plane.Segment{A: centre, B: r2.Add(centre, ray)}, 1.0
		for _, i := range walls {
			if t, ok := sight.Crossing(level.Walls[i].Segment); ok && t < reach && !mesh.IsDoor(level.Walls[i].Gate) {
				reach = t
			}
		}
		sum += reach * reach
	}
	return sum / float64(len(rays))
}

func (p *Plan) whole() bool {
	for _, level := range p.Levels {
		if len(level.Shares) != p.Columns*p.Rows {
			return false
		}
	}
	return len(p.Levels) > 0 && min(p.Columns, p.Rows) > 0 && min(p.Cell, p.Size[0], p.Size[1]) > 0
}
