package picture

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

var referenceGlyphs = []draw.GlyphDrawer{draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{}, draw.CrossGlyph{}, draw.PyramidGlyph{}}

// Chart draws series on axes whose y includes zero, with the key to their right.
func Chart(c recording.Chart) Drawing {
	const width, height, keyWidth = 580, 300, 140 // points
	p, lines := newPlot(c.Title, c.X, c.Y), plotter.NewGrid()
	lines.Vertical.Color, lines.Horizontal.Color = gridColour, gridColour
	p.Add(lines)
	key := p.Legend
	key.Top, key.Left = true, true
	var references, results int
	for _, series := range c.Series {
		points := make(plotter.XYs, len(series.Points))
		for i, point := range series.Points {
			points[i] = plotter.XY{X: point[0], Y: point[1]}
		}
		line, dots := &plotter.Line{XYs: points, LineStyle: plotter.DefaultLineStyle}, &plotter.Scatter{XYs: points, GlyphStyle: plotter.DefaultGlyphStyle}
		if series.Reference {
			line.Dashes = []vg.Length{vg.Length(2 + 4*references), 3}
			dots.Shape, dots.Radius = referenceGlyphs[references%len(referenceGlyphs)], 3.5
			references++
		} else {
			line.Color, line.Width = category(results), 1.5
			dots.Color, dots.Shape, dots.Radius = line.Color, draw.CircleGlyph{}, 2.2
			results++
		}
		for i, band := range series.Band[:min(len(series.Band), len(points))] {
			p.Add(&plotter.Line{XYs: plotter.XYs{{X: points[i].X, Y: band[0]}, {X: points[i].X, Y: band[1]}}, LineStyle: line.LineStyle})
		}
		switch {
		case len(points) == 0:
		case series.Dots || len(points) == 1:
			p.Add(dots)
			key.Add(shortened(series.Name), dots)
		default:
			p.Add(line)
			key.Add(shortened(series.Name), line)
		}
	}
	p.Y.Min = min(p.Y.Min, 0)
	if c.Categories != nil {
		var ticks plot.ConstantTicks
		for k, name := range c.Categories {
			ticks = append(ticks, plot.Tick{Value: float64(k + 1), Label: shortened(name)})
		}
		p.X.Min, p.X.Max, p.X.Tick.Marker = 0.5, float64(len(ticks))+0.5, ticks
	}
	return Drawing{width, height, func(canvas draw.Canvas) {
		p.Draw(draw.Crop(canvas, 4, -keyWidth-8, 4, -4))
		key.Draw(draw.Crop(canvas, width-keyWidth, 0, 0, -20))
	}}
}
