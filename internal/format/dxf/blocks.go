package dxf

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// The limits on what blocks expand to.
const (
	maxDepth  = 32
	maxPoints = 1_000_000
)

// figure is a line, a ring or a note, in the drawing's units.
type figure struct {
	kind, layer string
	line        int // in the file
	points      []r2.Vec
	closed      bool
	fill        [][]r2.Vec // what it covers
	role        string
	height      float64 // of a text
	z           float64
	text        string
	insertion   int // the same for all that one INSERT of the model space puts in; else 0
}

func (f figure) lines() [][]r2.Vec { return append([][]r2.Vec{f.points}, f.fill...) }

// selection chooses layers, and hears of what is left out.
type selection struct {
	roleOf    func(layer string, hidden bool) string
	wants     func(role, kind string) bool
	skip      func(what, layer string)
	tolerance float64 // by which a chord may miss its curve
}

// transform is a 2 × 3 matrix, and a height.
type transform struct {
	x, y, origin r2.Vec
	z            float64
}

func (t transform) vector(p r2.Vec) r2.Vec { return r2.Add(r2.Scale(p.X, t.x), r2.Scale(p.Y, t.y)) }
func (t transform) point(p r2.Vec) r2.Vec  { return r2.Add(t.origin, t.vector(p)) }

func (t transform) points(line []r2.Vec) (moved []r2.Vec) {
	for _, p := range line {
		moved = append(moved, t.point(p))
	}
	return moved
}

func (t transform) after(inner transform) transform {
	return transform{t.vector(inner.x), t.vector(inner.y), t.point(inner.origin), t.z + inner.z}
}

// use is a block as inserted on a layer, which its entities on layer 0 take.
type use struct {
	block *block
	layer string
	role  string // of a door or window: its lines have it, unless their own layers have one
}

// content is the entities of a use that are wanted.
type content struct {
	entities []*entity
	points   float64 // at least, with all its blocks put in
	depth    int
	open     bool
}

type flattener struct {
	*document
	selection
	contents  map[use]*content
	figures   []figure
	points    int
	insertion int
	clips     map[string]plane.Ring
}

// flatten returns what is drawn on the wanted layers, with blocks put in and curves made of chords.
func (d *document) flatten(s selection) ([]figure, error) {
	f := flattener{document: d, selection: s, contents: map[use]*content{}, clips: d.boundaries()}
	model := use{&block{entities: d.entities}, "0", ""}
	if _, err := f.survey(model, 0); err != nil {
		return nil, err
	}
	err := f.draw(model, transform{x: r2.Vec{X: 1}, y: r2.Vec{Y: 1}}, 0)
	return f.figures, err
}

func (u use) layerOf(e *entity) string {
	if layer := e.text(8); layer != "0" && layer != "" {
		return layer
	}
	return u.layer
}

func (f *flattener) inserted(u use, e *entity) use {
	inner := use{block: f.blocks[strings.ToUpper(e.text(2))], layer: u.layerOf(e)}
	if e.kind != "INSERT" {
		return inner
	}
	role := f.role(u, e)
	if byName := roleByName(e.text(2)); (role == "" || role == draft.Openings) && (byName == "doors" || byName == draft.Windows) && !f.hidden[strings.ToUpper(inner.layer)] {
		role = byName
	}
	if role == "doors" || role == draft.Windows || role == draft.Openings {
		inner.role = role
	}
	return inner
}

func (f *flattener) role(u use, e *entity) string {
	layer := u.layerOf(e)
	hidden := f.hidden[strings.ToUpper(layer)]
	role := f.roleOf(layer, hidden)
	if u.role != "" && !hidden && (role == "" || role == draft.Openings) {
		return u.role
	}
	return role
}

func copies(e *entity) (columns, rows float64) {
	return max(1, math.Floor(e.number(70))), max(1, math.Floor(e.number(71)))
}

func tooMany(e *entity) error {
	return textfile.LineError{Line: e.line, Message: fmt.Sprintf("with this %.20s, the drawing is beyond the limit of %d points", e.kind, maxPoints)}
}

// survey finds what a use holds without expanding it, so that one beyond the limits is refused at once.
func (f *flattener) survey(u use, depth int) (*content, error) {
	if c := f.contents[u]; c != nil {
		return c, nil
	}
	c := &content{open: true}
	f.contents[u] = c
	for _, e := range u.block.entities {
		layer := u.layerOf(e)
		points := 0.0
		f.points++
		if f.points > 10*maxPoints {
			return nil, tooMany(e)
		}
		switch inner := f.inserted(u, e); {
		case e.number(67) == 1: // paper space
		case e.number(60) == 1:
			f.skip("invisible "+e.kind, layer)
		case math.Abs(e.numberOr(230, 1)) < 0.999 && !inWorldCoordinates(e):
			f.skip("tilted "+e.kind, layer)
		case e.kind == "INSERT" && (inner.block == nil || len(inner.block.entities) == 0):
			f.skip("INSERT of the missing or empty block `"+e.text(2)+"`", layer)
		case e.kind == "INSERT" && (!f.frozen[strings.ToUpper(layer)] || f.roleOf(layer, true) != draft.Ignored):
			within := &content{open: true}
			if depth < maxDepth {
				var err error
				if within, err = f.survey(inner, depth+1); err != nil {
					return nil, err
				}
			}
			c.depth = max(c.depth, within.depth+1)
			if within.open || c.depth > maxDepth {
				return nil, textfile.LineError{Line: e.line, Message: fmt.Sprintf("block `%.40s` holds itself, or blocks are nested beyond the limit of %d", e.text(2), maxDepth)}
			}
			columns, rows := copies(e)
			points = min(columns*rows, 2*maxPoints) * within.points
		case !f.wants(f.role(u, e), e.kind):
		case !drawable(e):
			f.skip(e.kind, layer)
		default:
			points = float64(max(2, len(e.vertices), len(e.pairs)/4))
		}
		if points > 0 {
			c.entities = append(c.entities, e)
			c.points += points
		}
		if c.points > maxPoints {
			return nil, tooMany(e)
		}
	}
	c.open = false
	if depth == 0 {
		f.points = 0
	}
	return c, nil
}

func (f *flattener) draw(u use, outer transform, depth int) error {
	for _, e := range f.contents[u].entities {
		t := outer
		if e.numberOr(230, 1) < 0 && !inWorldCoordinates(e) { // seen from below: the arbitrary axis algorithm turns x round
			t = t.after(transform{x: r2.Vec{X: -1}, y: r2.Vec{Y: 1}})
		}
		if e.kind == "INSERT" {
			if err := f.insert(e, f.inserted(u, e), t, depth); err != nil {
				return err
			}
			continue
		}
		figure := figure{kind: e.kind, layer: u.layerOf(e), role: f.role(u, e), line: e.line, z: t.z + cmp.Or(e.number(38), e.number(30)), insertion: f.insertion * min(1, depth)}
		tolerance := f.tolerance / max(r2.Norm(t.x), r2.Norm(t.y))
		figure.points, figure.closed = outline(e, tolerance, maxPoints-f.points)
		figure.fill = fill(e, tolerance, maxPoints-f.points)
		if e.kind == "TEXT" || e.kind == "MTEXT" {
			figure.text, figure.height = plainText(e), e.number(40)*r2.Norm(t.y)
		}
		for _, line := range figure.lines() {
			for i, p := range line {
				if p = t.point(p); !(math.Abs(p.X)+math.Abs(p.Y) < 1e13) {
					return textfile.LineError{Line: e.line, Message: fmt.Sprintf("this %s reaches (%g, %g), which is no place on a plan", e.kind, p.X, p.Y)}
				}
				line[i] = p
			}
			f.points += len(line)
		}
		if f.points > maxPoints {
			return tooMany(e)
		}
		if len(figure.points)+len(figure.fill) == 0 {
			f.skip("faulty "+e.kind, figure.layer)
			continue
		}
		f.figures = append(f.figures, figure)
	}
	return nil
}

func (f *flattener) insert(e *entity, u use, outer transform, depth int) error {
	sin, cos := math.Sincos(e.number(50) * math.Pi / 180)
	turned := outer.after(transform{r2.Vec{X: cos, Y: sin}, r2.Vec{X: -sin, Y: cos}, e.point(10), e.number(30)})
	scaled := transform{x: r2.Vec{X: e.numberOr(41, 1)}, y: r2.Vec{Y: e.numberOr(42, 1)}}
	columns, rows := copies(e)
	for k := range int(columns * rows) {
		if depth == 0 {
			f.insertion++
		}
		step := r2.Vec{X: float64(k%int(columns)) * e.number(44), Y: float64(k/int(columns)) * e.number(45)}
		scaled.origin = r2.Sub(step, scaled.vector(u.block.base))
		first := len(f.figures)
		if err := f.draw(u, turned.after(scaled), depth+1); err != nil {
			return err
		}
		if boundary := f.clips[e.text(handle)]; boundary != nil {
			f.figures = append(f.figures[:first], clipped(f.figures[first:], turned.after(scaled).points(boundary))...)
		}
	}
	return nil
}

func inWorldCoordinates(e *entity) bool {
	return slices.Contains([]string{"LINE", "ELLIPSE", "SPLINE", "MLINE", "MTEXT", "POINT"}, e.kind) || e.kind == "POLYLINE" && e.flag(8)
}

var formatting = regexp.MustCompile(`\\[ACFHQTWcfp][^;]*;|\\[LlOoKk]|[{}]|%%[UuOo]`)

func plainText(e *entity) string {
	var text strings.Builder
	for _, p := range e.pairs {
		if (p.code == 1 || p.code == 3) && text.Len() < 1000 {
			text.WriteString(p.text[:min(len(p.text), 1000)])
		}
	}
	return strings.ReplaceAll(formatting.ReplaceAllString(text.String(), ""), `\P`, "\n")
}
