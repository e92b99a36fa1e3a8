package dxf

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/linework"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

func makesFloor(role string) bool {
	return role == draft.Walkable || role == draft.Walls || role == "rooms"
}

// isLinework reports whether a role is of what an architect draws.
func isLinework(role string) bool {
	return slices.Contains([]string{draft.Walls, "doors", draft.Windows, draft.Openings, draft.Paving, "stairs", draft.Ignored, ""}, role)
}

func (f figure) isText() bool { return strings.HasSuffix(f.kind, "TEXT") }

func (f figure) polyline() []r2.Vec {
	if f.closed && len(f.points) > 0 {
		return append(slices.Clone(f.points), f.points[0])
	}
	return f.points
}

// solid returns what a figure covers.
func (f figure) solid(d *draft.Draft) (region plane.Region) {
	var rings []plane.Ring
	for _, ring := range f.fill {
		rings, region = append(rings, ring), append(region, []plane.Ring{ring})
	}
	if f.kind == "HATCH" {
		return d.EvenOdd(rings)
	}
	return d.Joined(region)
}

var roomName = regexp.MustCompile(`^[^"'=:]*\pL\pL[^"'=:]*$`)

func sheetOf(d *draft.Draft, drawn []figure, z float64) *linework.Sheet {
	const tiny, longestName = 0.1, 32 // m; bytes
	s := &linework.Sheet{Z: z}
	var details [][]r2.Vec
	lists := map[string]*[][]r2.Vec{
		draft.Walls: &s.Walls, draft.Windows: &s.Windows, "doors": &s.Doors, draft.Openings: &s.Openings, draft.Paving: &s.Paving, "stairs": &s.Stairs, "exits": &s.Exits, "": &s.Unread,
	}
	for _, f := range drawn {
		line := f.polyline()
		switch first, _, _ := strings.Cut(f.text, "\n"); {
		case f.isText() && isLinework(f.role):
			if first = strings.TrimSpace(first); len(first) <= longestName && strings.Count(first, " ") < 3 && roomName.MatchString(first) {
				s.Labels = append(s.Labels, linework.Label{Text: first, At: f.points[0], Rank: rankOf(f, first)})
			}
		case f.role == draft.Walls && f.fill != nil:
			s.Solids = append(s.Solids, f.solid(d)...)
		case f.role == "crowds" && len(line) > 0:
			s.Occupied = append(s.Occupied, draft.Bounds([][]r2.Vec{line}).Center())
		case len(line) < 2 || lists[f.role] == nil:
		case f.role == draft.Walls && draft.Extent(draft.Bounds([][]r2.Vec{line})) < tiny:
			details = append(details, line)
		default:
			*lists[f.role] = append(*lists[f.role], line)
		}
	}
	s.Walls = append(s.Walls, draft.JoinLines(details)...)
	for k, line := range s.Walls {
		s.Walls[k] = draft.Simplified(line, 0.001)
	}
	for _, exit := range s.Exits {
		across := plane.Segment{A: exit[0], B: exit[1]}
		s.Occupied = append(s.Occupied, plane.Along(across.At(0.5), plane.Left(across.Direction()), 0.2), plane.Along(across.At(0.5), plane.Left(across.Direction()), -0.2))
	}
	return s
}

// rankOf says how likely a text is to be the name of the room that it is in, or 0. Of equals, the larger is.
func rankOf(f figure, text string) float64 {
	rank := 0.0
	if hasWord(f.layer, namingWords) {
		rank += 2
	}
	if draft.NamesUse(text) {
		rank++
	}
	return rank * (1 + math.Tanh(f.height)/10)
}
