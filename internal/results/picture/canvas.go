// Package picture draws plans, maps and charts as PNG, SVG and GIF.
package picture

import (
	"bytes"
	"image/color"
	"image/png"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

func hex(rgb uint32) color.NRGBA {
	return color.NRGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
}

// The viewer's colours.js has the same scales. They stay distinct for colour-blind readers.
var (
	categories = []color.NRGBA{hex(0x0072b2), hex(0xd55e00), hex(0x009e73), hex(0xcc79a7), hex(0xe69f00), hex(0x56b4e9), hex(0x3b3b3b), hex(0x8c6d31), hex(0x7b52ab)}
	ramp       = []color.NRGBA{hex(0xfdf3c9), hex(0xfbd98a), hex(0xf6ac5c), hex(0xe7774f), hex(0xbf4a62), hex(0x822f70), hex(0x3c1a5b)}

	speedLimits  = []float64{0, 0.2, 0.5, 0.8, 1.1} // m/s
	speedColours = []color.NRGBA{hex(0xa8330b), hex(0xe5892b), hex(0x9aa5ab), hex(0x4b9fd1), hex(0x12508f)}

	floorColour, wallColour, exitColour, markColour = hex(0xf4f2ed), hex(0x1d2328), hex(0x009e73), hex(0x59636c)
	contourColour, doorwayColour, gridColour        = hex(0xa9b9c6), hex(0x7b52ab), hex(0xe6e9eb)
	faultColour                                     = hex(0xc4200a)
)

func category(i int) color.NRGBA { return categories[i%len(categories)] }

// stepOf returns the index of the last limit that a value reaches, or 0.
func stepOf(limits []float64, value float64) int {
	step := len(limits) - 1
	for step > 0 && value < limits[step] {
		step--
	}
	return step
}

// Drawing is a picture that can be written in either format.
type Drawing struct {
	width, height vg.Length
	draw          func(draw.Canvas)
}

// Formats returns the extensions that Encode takes.
func Formats() []string { return []string{"png", "svg"} }

// Encode returns the file's content.
func (d Drawing) Encode(format string) ([]byte, error) {
	const pixelsPerInch = 132
	var out bytes.Buffer
	if format == "svg" {
		canvas := vgsvg.New(d.width, d.height)
		whole := draw.New(canvas)
		whole.SetColor(color.White)
		whole.Fill(whole.Path())
		d.draw(whole)
		_, err := canvas.WriteTo(&out)
		return out.Bytes(), err
	}
	canvas := vgimg.NewWith(vgimg.UseDPI(pixelsPerInch), vgimg.UseWH(d.width, d.height))
	d.draw(draw.New(canvas))
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, canvas.Image())
	return out.Bytes(), err
}

func newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	for _, f := range []*font.Font{
		&p.Title.TextStyle.Font, &p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font,
	} {
		f.Variant = "Sans"
	}
	p.Legend.TextStyle.Font.Size = 10
	return p
}

// shortened keeps a user's name on one line, and from covering the picture.
func shortened(name string) string { return cutTo(name, 40) }

func cutTo(name string, longest int) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name)
	if runes := []rune(name); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return name
}
