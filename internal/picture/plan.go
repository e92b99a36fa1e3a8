// Package picture draws plans and what happened on them.
package picture

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// Palette is Okabe and Ito's, which stays distinct for colour-blind readers.
var Palette = []color.NRGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {90, 90, 90, 255},
}

var (
	floorColour = color.NRGBA{244, 242, 237, 255}
	wallColour  = color.NRGBA{30, 30, 30, 255}
	exitColour  = color.NRGBA{0, 158, 115, 255}
	foundColour = color.NRGBA{150, 60, 170, 255}
	markColour  = color.NRGBA{120, 120, 120, 255}
)

// NewPlot returns an empty plot in the project's style.
func NewPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	for _, f := range []*font.Font{
		&p.Title.TextStyle.Font, &p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font,
	} {
		f.Variant = "Sans"
	}
	return p
}

// pen draws in a mesh's local coordinates.
type pen struct {
	draw.Canvas
	mesh   *navmesh.Mesh
	layout *navmesh.Layout
	x, y   func(float64) vg.Length
	label  draw.TextStyle
}

func newPen(c draw.Canvas, p *plot.Plot, w *crowd.World) *pen {
	x, y := p.Transforms(&c)
	label := p.X.Tick.Label
	label.YAlign = draw.YCenter
	return &pen{c, w.Mesh, w.Layout, x, y, label}
}

func (p *pen) points(local ...r2.Vec) []vg.Point {
	points := make([]vg.Point, len(local))
	for i, q := range local {
		q = p.mesh.World(q)
		points[i] = vg.Point{X: p.x(q.X), Y: p.y(q.Y)}
	}
	return points
}

func (p *pen) line(style draw.LineStyle, local ...r2.Vec) {
	p.StrokeLines(style, p.ClipLinesXY(p.points(local...))...)
}

func (p *pen) disc(colour color.Color, centre r2.Vec, radius float64) {
	p.DrawGlyph(draw.GlyphStyle{Color: colour, Radius: max(1, p.x(radius)-p.x(0)), Shape: draw.CircleGlyph{}}, p.points(centre)[0])
}

func (p *pen) floor(level int) {
	var outline vg.Path
	for _, t := range p.mesh.Levels[level].Triangles {
		corners := p.points(t.Corners[:]...)
		outline.Move(corners[0])
		outline.Line(corners[1])
		outline.Line(corners[2])
		outline.Close()
	}
	p.SetColor(floorColour)
	p.Fill(outline)
}

// fixtures draws the walls, doors, counting lines, areas and exits.
func (p *pen) fixtures(level int) {
	dashed := draw.LineStyle{Color: markColour, Width: 0.8, Dashes: []vg.Length{3, 2}}
	for _, w := range p.mesh.Levels[level].Walls {
		if w.Gate == navmesh.NoGate {
			p.line(draw.LineStyle{Color: wallColour, Width: 1.2}, w.A, w.B)
		} else {
			p.line(dashed, w.A, w.B)
		}
	}
	for _, d := range p.layout.Doorways {
		if d.Level == level && d.Gate == navmesh.NoGate {
			p.line(draw.LineStyle{Color: foundColour, Width: 0.8, Dashes: []vg.Length{1, 1}}, d.A, d.B)
		}
	}
	for _, line := range p.mesh.Lines {
		if line.Level == level {
			p.line(dashed, line.A, line.B)
		}
	}
	p.places(p.mesh.Areas, level, dashed)
	p.places(p.mesh.Exits, level, draw.LineStyle{Color: exitColour, Width: 3})
}

func (p *pen) places(places []navmesh.Place, level int, style draw.LineStyle) {
	for _, place := range places {
		if place.Level != level {
			continue
		}
		for _, edge := range place.Edges {
			p.line(style, edge.A, edge.B)
		}
		if at := p.points(place.Bounds.Center())[0]; p.Contains(at) {
			at.Y += p.y(place.Bounds.Size().Y/2) - p.y(0) + 7
			name := shortened(place.Name)
			half := vg.Point{X: p.label.Width(name)/2 + 1, Y: 5}
			at.X = min(max(at.X, p.Min.X+half.X), p.Max.X-half.X)
			p.SetColor(color.NRGBA{255, 255, 255, 210})
			p.Fill(vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}.Path())
			p.FillText(p.label, at, name)
		}
	}
}

// shortened keeps a user's name from covering the picture.
func shortened(name string) string {
	const longest = 40
	if runes := []rune(name); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return name
}

// toScale sets the axes so that box fits the canvas and a metre is as long in x as in y.
func toScale(p *plot.Plot, c draw.Canvas, box r2.Box) {
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = box.Min.X, box.Max.X, box.Min.Y, box.Max.Y
	for range 3 { // the tick labels, and so the room left for the data, change with the ranges
		room := p.DataCanvas(c).Size()
		perPoint := max(box.Size().X/float64(room.X), box.Size().Y/float64(room.Y))
		half := r2.Scale(perPoint/2, r2.Vec{X: float64(room.X), Y: float64(room.Y)})
		low, high := r2.Sub(box.Center(), half), r2.Add(box.Center(), half)
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = low.X, high.X, low.Y, high.Y
	}
}
