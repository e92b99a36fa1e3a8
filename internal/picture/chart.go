package picture

import (
	"bytes"
	"image/color"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Curve is one set of points in a chart.
type Curve struct {
	Name      string
	Points    [][2]float64
	Joined    bool
	Reference bool // drawn in black: something to compare with
}

var (
	referenceGlyphs = []draw.GlyphDrawer{draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{}, draw.CrossGlyph{}, draw.PyramidGlyph{}}
	gridColour      = color.Gray{228}
)

// ChartSVG draws curves on axes that include zero, with the key to their right.
func ChartSVG(title, xLabel, yLabel string, curves []Curve) ([]byte, error) {
	const width, height, keyWidth = 560, 300, 125 // points
	p, lines := NewPlot(title, xLabel, yLabel), plotter.NewGrid()
	lines.Vertical.Color, lines.Horizontal.Color = gridColour, gridColour
	p.Add(lines)
	key := p.Legend
	key.Top, key.Left = true, true
	var references, results int
	for _, curve := range curves {
		if len(curve.Points) == 0 {
			continue
		}
		points := make(plotter.XYs, len(curve.Points))
		for i, point := range curve.Points {
			points[i] = plotter.XY{X: point[0], Y: point[1]}
		}
		line, dots, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, err
		}
		if curve.Reference {
			line.Dashes = []vg.Length{vg.Length(2 + 4*references), 3}
			dots.Shape, dots.Radius = referenceGlyphs[references%len(referenceGlyphs)], 3.5
			references++
		} else {
			line.Color, line.Width = Palette[results%len(Palette)], 1.5
			dots.Color, dots.Shape, dots.Radius = line.Color, draw.CircleGlyph{}, 2.5
			results++
		}
		if curve.Joined {
			p.Add(line)
			key.Add(shortened(curve.Name), line)
		} else {
			p.Add(dots)
			key.Add(shortened(curve.Name), dots)
		}
	}
	p.X.Min, p.Y.Min = min(p.X.Min, 0), min(p.Y.Min, 0)
	image := vgsvg.New(width, height)
	p.Draw(draw.Crop(draw.New(image), 0, -keyWidth-8, 0, 0))
	key.Draw(draw.Crop(draw.New(image), width-keyWidth, 0, 0, -20))
	var out bytes.Buffer
	_, err := image.WriteTo(&out)
	return out.Bytes(), err
}
