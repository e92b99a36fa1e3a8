package picture

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// raster draws very many thin lines and small discs, far faster than a vector canvas strokes them.
type raster struct {
	*image.RGBA
	origin   r2.Vec // the pixel of the plan's origin
	perMetre float64
}

func (r raster) pixel(p r2.Vec) r2.Vec {
	return r2.Vec{X: r.origin.X + p.X*r.perMetre, Y: r.origin.Y - p.Y*r.perMetre}
}

// blend lays a colour over a pixel, with an opacity from 0 to 1.
func (r raster) blend(x, y int, c color.NRGBA, opacity float64) {
	if !(image.Point{x, y}).In(r.Rect) || opacity <= 0 {
		return
	}
	pixel, weight := r.Pix[r.PixOffset(x, y):][:4], uint32(min(opacity, 1)*256)
	for channel, value := range [4]uint8{c.R, c.G, c.B, 255} {
		pixel[channel] = uint8((uint32(value)*weight + uint32(pixel[channel])*(256-weight)) >> 8)
	}
}

// line is Wu's: a pixel wide, shared between the two pixels that it passes.
func (r raster) line(s plane.Segment, c color.NRGBA, opacity float64) {
	a, b := r.pixel(s.A), r.pixel(s.B)
	steep := math.Abs(b.Y-a.Y) > math.Abs(b.X-a.X)
	if steep {
		a, b = r2.Vec{X: a.Y, Y: a.X}, r2.Vec{X: b.Y, Y: b.X}
	}
	if a.X > b.X {
		a, b = b, a
	}
	for along := max(0, math.Ceil(a.X-0.5)); along+0.5 < b.X && along < 1<<14; along++ {
		across := a.Y + (b.Y-a.Y)*(along+0.5-a.X)/(b.X-a.X) - 0.5
		whole := math.Floor(across)
		for k, share := range [2]float64{1 - (across - whole), across - whole} {
			if steep {
				r.blend(int(whole)+k, int(along), c, share*opacity)
			} else {
				r.blend(int(along), int(whole)+k, c, share*opacity)
			}
		}
	}
}

func (r raster) disc(centre r2.Vec, radius float64, c color.NRGBA) {
	at, pixels := r.pixel(centre), plane.Clamp(radius*r.perMetre, 1, 500)
	for y := int(at.Y - pixels - 1); y <= int(at.Y+pixels+1); y++ {
		for x := int(at.X - pixels - 1); x <= int(at.X+pixels+1); x++ {
			r.blend(x, y, c, pixels+0.5-plane.Distance(at, r2.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5}))
		}
	}
}

// body draws somebody, and the outline of their vehicle.
func (r raster) body(p *recording.Person, at r2.Vec, frame int, c color.NRGBA) {
	const seated = 0.2 // m
	radius := float64(p.Radius)
	for _, edge := range p.Hull(at, frame) {
		radius = seated
		r.line(edge, c, 1)
	}
	r.disc(at, radius, c)
}

// rasterise lets paint draw on the pixels of a PNG, or on an image that it then puts into an SVG.
func (p *pen) rasterise(size [2]float64, paint func(raster)) {
	inner := p.Canvas.Canvas
	for {
		cropped, ok := inner.(draw.Canvas)
		if !ok {
			break
		}
		inner = cropped.Canvas
	}
	if canvas, ok := inner.(*vgimg.Canvas); ok {
		pixels, perPoint := canvas.Image().(*image.RGBA), canvas.DPI()/vg.Inch.Points()
		paint(raster{pixels, r2.Vec{X: p.origin.X.Points() * perPoint, Y: float64(pixels.Rect.Dy()) - p.origin.Y.Points()*perPoint}, p.perMetre.Points() * perPoint})
		return
	}
	perMetre := 2 * p.perMetre.Points()
	pixels := image.NewRGBA(image.Rect(0, 0, int(size[0]*perMetre)+1, int(size[1]*perMetre)+1))
	paint(raster{pixels, r2.Vec{Y: float64(pixels.Rect.Dy())}, perMetre})
	p.DrawImage(vg.Rectangle{Min: p.origin, Max: p.point(r2.Scale(1/perMetre, r2.Vec{X: float64(pixels.Rect.Dx()), Y: float64(pixels.Rect.Dy())}))}, pixels)
}
