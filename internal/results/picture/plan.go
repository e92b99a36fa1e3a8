package picture

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// scene is a plan with something drawn between its floor and its walls, a panel for each level.
type scene struct {
	plan   *recording.Plan
	title  string
	key    []keyEntry
	layer  func(p *pen, level int)
	labels [][]Label // by level; with them, doors are named too, and the panels are larger
	notes  []string  // under the key
}

type keyEntry struct {
	name   string
	colour color.Color
}

var closedColour = color.NRGBA{178, 24, 43, 255}

const noteHeight = 11 // points

func (s scene) drawing() Drawing {
	const longSide, margin = 620.0, 50.0 // points
	heading := 44 + noteHeight*float64(len(s.notes))
	origin, size := r2.Vec{X: s.plan.Origin[0], Y: s.plan.Origin[1]}, r2.Vec{X: s.plan.Size[0], Y: s.plan.Size[1]}
	extent, levels := max(size.X, size.Y), len(s.plan.Levels)
	box := plane.Pad(r2.Box{Min: origin, Max: r2.Add(origin, size)}, 0.03*extent)
	columns := int(math.Ceil(math.Sqrt(float64(levels))))
	scale := longSide / extent / math.Sqrt(float64(columns))
	if s.labels != nil && levels <= 12 {
		columns = int(plane.Clamp(math.Round(math.Sqrt(1.3*float64(levels)*box.Size().Y/box.Size().X)), 1, float64(levels)))
		scale = longSide / extent * plane.Clamp(math.Sqrt(float64(len(slices.Concat(s.labels...)))/float64(30*levels)), 1, 2.5)
	}
	tiles := draw.Tiles{Cols: columns, Rows: (levels + columns - 1) / columns, PadTop: vg.Length(heading), PadLeft: 4, PadRight: 8, PadBottom: 4}
	panel := r2.Scale(scale, box.Size())
	width, height := max(longSide, (panel.X+margin)*float64(tiles.Cols)), (max(panel.Y, 60)+margin)*float64(tiles.Rows)+heading
	return Drawing{vg.Length(width), vg.Length(height), func(canvas draw.Canvas) {
		for index, level := range s.plan.Levels {
			axes := newPlot("", "x (m)", "y (m)")
			if levels > 1 {
				axes.Title.Text = fmt.Sprintf("z = %g m", level.Z)
			}
			axes.Add(levelPlotter{s, index})
			tile := tiles.At(canvas, index%columns, index/columns)
			toScale(axes, tile, box)
			axes.Draw(tile)
		}
		s.heading(canvas)
	}}
}

func (s scene) heading(c draw.Canvas) {
	style := newPlot("", "", "").Title.TextStyle
	style.XAlign = draw.XLeft
	at := vg.Point{X: 8, Y: c.Max.Y - 6}
	c.FillText(style, at, s.title)
	at.Y, style.Font.Size = at.Y-18, 10
	for k, note := range s.notes {
		faulty := style
		faulty.Color, faulty.Font.Size = faultColour, 8
		c.FillText(faulty, at.Add(vg.Point{Y: -4 - noteHeight*vg.Length(k+1)}), cutTo(note, 160))
	}
	for _, entry := range s.key {
		c.SetColor(entry.colour)
		c.Fill(vg.Rectangle{Min: at.Add(vg.Point{Y: -10}), Max: at.Add(vg.Point{X: 9, Y: -1})}.Path())
		c.FillText(style, at.Add(vg.Point{X: 12}), shortened(entry.name))
		at.X += style.Width(shortened(entry.name)) + 24
	}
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

type levelPlotter struct {
	scene
	level int
}

func (l levelPlotter) Plot(c draw.Canvas, axes *plot.Plot) {
	x, y := axes.Transforms(&c)
	p := &pen{Canvas: c, origin: vg.Point{X: x(l.plan.Origin[0]), Y: y(l.plan.Origin[1])}, label: axes.X.Tick.Label}
	p.perMetre, p.label.YAlign = (x(l.plan.Origin[0]+l.plan.Size[0])-p.origin.X)/vg.Length(l.plan.Size[0]), draw.YCenter
	level := &l.plan.Levels[l.level]
	p.triangles(floorColour, level.Floor)
	l.layer(p, l.level)
	p.lines(draw.LineStyle{Color: wallColour, Width: 1.2}, level.Walls.Segments())
	for _, mark := range level.Marks {
		style := draw.LineStyle{Color: markColour, Width: 0.8, Dashes: []vg.Length{3, 2}}
		switch mark.Kind {
		case "exit":
			style = draw.LineStyle{Color: exitColour, Width: 3}
		case "lift":
			style = draw.LineStyle{Color: category(0), Width: 3}
		case "stair":
			style = draw.LineStyle{Color: markColour, Width: 0.3}
		case "barrier":
			style.Color, style.Width = category(1), 1.5
		case "fault":
			style = draw.LineStyle{Color: faultColour, Width: 2}
		case "doorway":
			style.Color, style.Dashes = doorwayColour, []vg.Length{1, 1}
		}
		if mark.Closed && mark.Kind == "stair" {
			style.Color, style.Width = closedColour, 0.8
		} else if mark.Closed {
			style = draw.LineStyle{Color: closedColour, Width: 3}
		}
		p.lines(style, mark.Lines.Segments())
	}
	const fewMarks = 25 // beyond which the names of doors would hide the plan
	var labels []Label
	if l.labels != nil {
		labels = l.labels[l.level]
	}
	p.names(level.Marks, labels, l.labels != nil && len(level.Marks) <= fewMarks && len(l.plan.Levels) <= 4)
}

// pen draws in a plan's coordinates.
type pen struct {
	draw.Canvas
	origin   vg.Point
	perMetre vg.Length
	label    draw.TextStyle
	written  []vg.Rectangle
}

func (p *pen) point(q r2.Vec) vg.Point {
	return p.origin.Add(vg.Point{X: vg.Length(q.X), Y: vg.Length(q.Y)}.Scale(p.perMetre))
}

func (p *pen) lines(style draw.LineStyle, segments []plane.Segment) {
	var path vg.Path
	for _, s := range segments {
		path.Move(p.point(s.A))
		path.Line(p.point(s.B))
	}
	p.SetLineStyle(style)
	p.Stroke(path)
}

func (p *pen) triangles(colour color.Color, corners recording.Points) {
	var path vg.Path
	for i := 0; i+2 < len(corners)/2; i += 3 {
		path.Move(p.point(corners.At(i)))
		path.Line(p.point(corners.At(i + 1)))
		path.Line(p.point(corners.At(i + 2)))
		path.Close()
	}
	p.SetColor(colour)
	p.Fill(path)
}

func (p *pen) region(colour color.Color, region plane.Region) {
	p.SetColor(colour)
	for _, rings := range region {
		var path vg.Path
		for k, ring := range rings {
			if (ring.SignedArea() < 0) == (k == 0) { // holes wind the other way
				ring = slices.Clone(ring)
				slices.Reverse(ring)
			}
			path.Move(p.point(ring[0]))
			for _, corner := range ring[1:] {
				path.Line(p.point(corner))
			}
			path.Close()
		}
		p.Fill(path)
	}
}
