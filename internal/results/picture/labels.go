package picture

import (
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// Label is a name at a place.
type Label struct {
	Text   string
	At     r2.Vec
	Faulty bool
}

// name labels a mark just above it.
func (p *pen) name(mark recording.Mark, size vg.Length, colour color.Color) {
	box := plane.EmptyBox()
	for i := range len(mark.Lines) / 2 {
		box = plane.Include(box, mark.Lines.At(i))
	}
	p.write(mark.Name, p.point(r2.Vec{X: box.Center().X, Y: box.Max.Y}).Add(vg.Point{Y: 0.7 * size}), size, colour)
}

// write puts a text at a point, or a little above or below it, where it covers no other. If there is no such place it is left out.
func (p *pen) write(text string, at vg.Point, size vg.Length, colour color.Color) {
	const most = 1500
	if text == "" || len(p.written) >= most || !p.Contains(at) {
		return
	}
	style := p.label
	text, style.Font.Size, style.Color = shortened(text), size, colour
	half := vg.Point{X: style.Width(text)/2 + 1, Y: size / 2}
	at.X = min(max(at.X, p.Min.X+half.X), p.Max.X-half.X)
	for _, lines := range [...]vg.Length{0, -1.1, 1.1, -1.5} {
		middle := at.Add(vg.Point{Y: lines * size})
		box := vg.Rectangle{Min: middle.Sub(half), Max: middle.Add(half)}
		if !slices.ContainsFunc(p.written, func(o vg.Rectangle) bool {
			return o.Min.X < box.Max.X && box.Min.X < o.Max.X && o.Min.Y < box.Max.Y && box.Min.Y < o.Max.Y
		}) {
			p.written = append(p.written, box)
			p.SetColor(color.NRGBA{255, 255, 255, 190})
			p.Fill(box.Path())
			p.FillText(style, middle, text)
			return
		}
	}
}

// names writes those that matter most first: faults, exits and the like, rooms, and then doors.
func (p *pen) names(marks []recording.Mark, labels []Label, doors bool) {
	usual, small := p.label.Font.Size, vg.Length(7)
	if labels != nil {
		usual = 8
	}
	isMinor := func(mark recording.Mark) bool {
		return slices.Contains([]string{"door", "stair", "barrier", "doorway"}, mark.Kind)
	}
	for _, label := range labels {
		if label.Faulty {
			p.write(label.Text, p.point(label.At), 9, faultColour)
		}
	}
	for _, mark := range marks {
		if !isMinor(mark) {
			p.name(mark, usual, wallColour)
		}
	}
	for _, label := range labels {
		if !label.Faulty {
			p.write(label.Text, p.point(label.At), small, wallColour)
		}
	}
	for _, mark := range marks {
		if isMinor(mark) && mark.Kind != "doorway" && doors {
			p.name(mark, small, markColour)
		}
	}
}
