package picture

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"math"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// Film is which part of a report to animate.
type Film struct {
	From, To float64 // s
	Level    int
}

const (
	filmWidth, filmMargin, filmCaption = 880, 8, 20 // px
	filmFrames                         = 100
	hundredthsPerFrame                 = 8
)

// GIF animates the runs of a report side by side, with people coloured by speed over the field's contours.
func GIF(plan *recording.Plan, runs []*recording.Run, film Film) ([]byte, error) {
	across := int(math.Ceil(math.Sqrt(float64(len(runs)))))
	perMetre := min((float64(filmWidth/across)-2*filmMargin)/plan.Size[0], float64(600/across)/plan.Size[1])
	panel := image.Pt(max(250, int(plan.Size[0]*perMetre)+2*filmMargin), int(plan.Size[1]*perMetre)+2*filmMargin+filmCaption)
	background := image.NewRGBA(image.Rect(0, 0, panel.X*across, panel.Y*((len(runs)+across-1)/across)))
	draw.Draw(background, background.Rect, image.White, image.Point{}, draw.Src)
	frame := image.NewRGBA(background.Rect)
	var panels []raster
	var plays []*recording.Playback
	for i, run := range runs {
		origin := r2.Vec{X: float64(i%across*panel.X + filmMargin), Y: float64((i/across+1)*panel.Y - filmMargin)}
		raster{background, origin, perMetre}.floor(plan.Levels[film.Level].Floor)
		panels, plays = append(panels, raster{frame, origin, perMetre}), append(plays, run.Play())
	}
	var animation gif.GIF
	colours := newQuantiser()
	for k := range filmFrames {
		copy(frame.Pix, background.Pix)
		time := film.From + (film.To-film.From)*float64(k)/(filmFrames-1)
		for i, r := range panels {
			inside := r.moment(plan, plays[i], film.Level, time)
			caption := font.Drawer{Dst: frame, Src: image.NewUniform(wallColour), Face: basicfont.Face7x13, Dot: fixed.P(int(r.origin.X), i/across*panel.Y+filmCaption)}
			caption.DrawString(fmt.Sprintf("%s: %.0f s, %d inside", runs[i].Label, time, inside))
		}
		animation.Image, animation.Delay = append(animation.Image, colours.apply(frame)), append(animation.Delay, hundredthsPerFrame)
	}
	var out bytes.Buffer
	err := gif.EncodeAll(&out, &animation)
	return out.Bytes(), err
}

func (r raster) floor(corners recording.Points) {
	shapes := vector.NewRasterizer(r.Rect.Dx(), r.Rect.Dy())
	for i := range len(corners) / 2 {
		p := r.pixel(corners.At(i))
		if i%3 == 0 {
			shapes.ClosePath()
			shapes.MoveTo(float32(p.X), float32(p.Y))
		} else {
			shapes.LineTo(float32(p.X), float32(p.Y))
		}
	}
	shapes.ClosePath()
	shapes.Draw(r.RGBA, r.Rect, image.NewUniform(floorColour), image.Point{})
}

// moment draws a run at one time, and returns how many people are on the level.
func (r raster) moment(plan *recording.Plan, play *recording.Playback, level int, time float64) int {
	if field := slices.IndexFunc(play.Fields, func(f *recording.Field) bool { return f.Level == level && f.Goal != recording.Smoke }); field >= 0 {
		for _, line := range play.Contours(field, time, plan.ContourStep()) {
			r.line(line, contourColour, 1)
		}
	}
	thick := func(lines []plane.Segment, c color.NRGBA, pixels float64) {
		for _, s := range lines {
			for along := 0.0; along <= s.Length(); along += 0.5 / r.perMetre {
				r.disc(plane.Along(s.A, s.Direction(), along), pixels/r.perMetre, c)
			}
		}
	}
	thick(plan.Levels[level].Walls.Segments(), wallColour, 1)
	for _, mark := range plan.Levels[level].Marks {
		switch mark.Kind {
		case "exit":
			thick(mark.Lines.Segments(), exitColour, 2)
		case "stair":
			thick(mark.Lines.Segments(), contourColour, 1)
		}
	}
	walkers := play.Walkers(nil, level, time)
	for _, w := range walkers {
		r.body(w.Person, w.At, w.Frame, speedColours[stepOf(speedLimits, w.Now)])
	}
	return len(walkers)
}

// quantiser maps pixels to the few colours of a film: its inks, and each half faded into the floor.
type quantiser struct {
	palette color.Palette
	known   map[color.RGBA]uint8
}

func newQuantiser() quantiser {
	q := quantiser{palette: color.Palette{color.White, floorColour}, known: map[color.RGBA]uint8{}}
	for _, ink := range append([]color.NRGBA{wallColour, exitColour, contourColour}, speedColours...) {
		q.palette = append(q.palette, ink, color.NRGBA{ink.R/2 + floorColour.R/2, ink.G/2 + floorColour.G/2, ink.B/2 + floorColour.B/2, 255})
	}
	return q
}

func (q quantiser) apply(frame *image.RGBA) *image.Paletted {
	out := image.NewPaletted(frame.Rect, q.palette)
	for i := range out.Pix {
		c := color.RGBA{frame.Pix[4*i], frame.Pix[4*i+1], frame.Pix[4*i+2], 255}
		index, ok := q.known[c]
		if !ok {
			index = uint8(q.palette.Index(c))
			q.known[c] = index
		}
		out.Pix[i] = index
	}
	return out
}
