package picture

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/sim"
)

const (
	mostPaths  = 1000
	mostPoints = 300_000
	pointEvery = 0.25 // m
)

// Paths collects where people walk. To bound its memory it follows a sample of them, halved whenever it is full.
type Paths struct {
	oneIn  uint32
	points int
	trails map[trailKey][]r2.Vec
}

type trailKey struct{ id, level int32 }

// NewPaths returns a collection that follows everybody until it is full.
func NewPaths() *Paths { return &Paths{oneIn: 1, trails: map[trailKey][]r2.Vec{}} }

// follows hashes the id, since sources that take turns would put one source on all even ids.
func (p *Paths) follows(id int32) bool { return uint32(id)*0x9e3779b9 <= math.MaxUint32/p.oneIn }

// Observe adds the present positions.
func (p *Paths) Observe(s *sim.Simulation) {
	w := s.World()
	for i, id := range w.ID {
		if !p.follows(id) || w.State[i] == crowd.Outside {
			continue
		}
		key := trailKey{id, w.Level[i]}
		if trail := p.trails[key]; trail == nil || plane.Distance(trail[len(trail)-1], w.Position[i]) >= pointEvery {
			p.trails[key] = append(trail, w.Position[i])
			p.points++
		}
	}
	for len(p.trails) > mostPaths || p.points > mostPoints {
		p.oneIn *= 2
		for key, trail := range p.trails {
			if !p.follows(key.id) {
				p.points -= len(trail)
				delete(p.trails, key)
			}
		}
	}
}

// panel is one level's picture, as a plot.Plotter.
type panel struct {
	*Paths
	sim   *sim.Simulation
	level int
}

// Plot draws the floor, the paths, those who are still there, and the walls on top.
func (p panel) Plot(c draw.Canvas, axes *plot.Plot) {
	w, people := p.sim.World(), p.sim.People()
	pen := newPen(c, axes, w)
	pen.floor(p.level)
	for _, key := range slices.SortedFunc(maps.Keys(p.trails), func(a, b trailKey) int { return int(a.id - b.id) }) {
		if int(key.level) == p.level {
			colour := Palette[people[key.id-1].Group%len(Palette)]
			colour.A = uint8(plane.Clamp(1500/math.Sqrt(float64(len(p.trails))), 50, 255))
			pen.line(draw.LineStyle{Color: colour, Width: 0.6}, p.trails[key]...)
		}
	}
	for i, id := range w.ID {
		if int(w.Level[i]) == p.level && w.State[i] != crowd.Outside {
			pen.disc(Palette[people[id-1].Group%len(Palette)], w.Position[i], w.Radius[i])
		}
	}
	pen.fixtures(p.level)
}

// WritePNG draws the paths over the plan, a panel for each level.
func (p *Paths) WritePNG(out io.Writer, s *sim.Simulation) error {
	const longSide, margin, heading, pixelsPerInch = 620.0, 50.0, 44.0, 144 // points
	mesh, box := s.World().Mesh, plane.EmptyBox()
	for _, level := range mesh.Levels {
		box = plane.Include(plane.Include(box, mesh.World(level.Bounds.Min)), mesh.World(level.Bounds.Max))
	}
	extent := max(box.Size().X, box.Size().Y)
	box = plane.Pad(box, 0.03*extent)
	columns := int(math.Ceil(math.Sqrt(float64(len(mesh.Levels)))))
	tiles := draw.Tiles{Cols: columns, Rows: (len(mesh.Levels) + columns - 1) / columns, PadTop: heading, PadLeft: 4, PadRight: 8, PadBottom: 4}
	size := r2.Scale(longSide/extent/math.Sqrt(float64(columns)), box.Size())
	image := vgimg.NewWith(vgimg.UseDPI(pixelsPerInch),
		vgimg.UseWH(vg.Length(max(longSide, (size.X+margin)*float64(tiles.Cols))), vg.Length((max(size.Y, 60)+margin)*float64(tiles.Rows)+heading)))
	canvas := draw.New(image)
	for index, level := range mesh.Levels {
		axes := NewPlot("", "x (m)", "y (m)")
		if len(mesh.Levels) > 1 {
			axes.Title.Text = fmt.Sprintf("z = %g m", level.Z)
		}
		axes.Add(panel{p, s, index})
		tile := tiles.At(canvas, index%columns, index/columns)
		toScale(axes, tile, box)
		axes.Draw(tile)
	}
	p.heading(canvas, s)
	_, err := vgimg.PngCanvas{Canvas: image}.WriteTo(out)
	return err
}

// heading writes the title and the key to the colours.
func (p *Paths) heading(c draw.Canvas, s *sim.Simulation) {
	sc, style := s.Scenario(), NewPlot("", "", "").Title.TextStyle
	style.XAlign = draw.XLeft
	title := fmt.Sprintf("%s: %s, seed %d, %s at %.0f s", shortened(sc.Name), sc.Settings.Strategy, sc.Settings.Seed, s.Status(), s.Time())
	if p.oneIn > 1 {
		title += fmt.Sprintf(" (paths of one in %d)", p.oneIn)
	}
	at := vg.Point{X: 8, Y: c.Max.Y - 6}
	c.FillText(style, at, title)
	at.Y -= 17
	for i, group := range sc.Groups() {
		style.Color = Palette[i%len(Palette)]
		entry := "— " + shortened(group.Name)
		c.FillText(style, at, entry)
		if at.X += style.Width(entry) + 12; at.X > c.Max.X {
			break
		}
	}
}
