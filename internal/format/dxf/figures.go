package dxf

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// figuresOf returns what is drawn for the simulation on one storey, each line or ring as it stands.
func figuresOf(d *draft.Draft, drawn []figure, z float64) (figures []*draft.Figure) {
	loose, roles := map[string][][]r2.Vec{}, map[string]string{}
	add := func(role, layer string, points []r2.Vec, closed bool, group int) *draft.Figure {
		f := &draft.Figure{Role: role, Where: "on layer `" + layer + "`", Line: points, Group: group, Z: z}
		if meets := len(points) > 3 && plane.Distance(points[0], points[len(points)-1]) < min(d.Gap, draft.Extent(draft.Bounds(f.Polylines()))/10); (closed || meets) && len(points) > 2 && f.Role != draft.Journeys {
			f.Rings = []plane.Ring{draft.OpenRing(points)}
			f.Line = nil
		}
		figures = append(figures, f)
		return f
	}
	for _, f := range drawn {
		switch role := f.role; {
		case f.isText() && (role == draft.Parameters || role == "crowds"):
			add(draft.Parameters, f.layer, f.points, false, 0).Keys = keysInNote(d, f.text)
		case f.isText():
		case role == draft.Parameters:
			d.Skip("%s on layer `%.60s`", f.kind, f.layer)
		case f.fill != nil && (role == draft.Walls || role == "obstacles"):
			for _, rings := range f.solid(d) {
				add("obstacles", f.layer, nil, false, 0).Rings = rings
			}
			if role == "obstacles" && f.closed && strings.HasSuffix(f.kind, "POLYLINE") {
				add(role, f.layer, f.points, true, f.insertion)
			}
		case f.points == nil:
			d.Skip("%s on layer `%.60s`, whose outlines are read", f.kind, f.layer)
		case !f.closed && len(f.points) > 1 && !slices.Contains([]string{draft.Walls, draft.Journeys, "doors", "lines"}, role):
			loose[f.layer], roles[f.layer] = append(loose[f.layer], f.points), role
		default:
			add(role, f.layer, f.points, f.closed, f.insertion)
		}
	}
	for _, layer := range slices.Sorted(maps.Keys(loose)) {
		for _, line := range draft.JoinLines(loose[layer]) {
			add(roles[layer], layer, line, false, 0)
		}
	}
	treatLooseOutlineAsWalls(figures)
	return figures
}

// treatLooseOutlineAsWalls does so if the walkable layers' lines that close no ring reach farther than those that do.
func treatLooseOutlineAsWalls(figures []*draft.Figure) {
	var open, closed [][]r2.Vec
	for _, f := range figures {
		if f.Role == draft.Walkable && f.Rings != nil {
			closed = append(closed, f.Polylines()...)
		} else if f.Role == draft.Walkable && len(f.Line) > 1 {
			open = append(open, f.Line)
		}
	}
	outer := draft.Bounds(open)
	inner := draft.Bounds(closed)
	if closed != nil && (open == nil || !plane.InBox(outer, inner.Min) || !plane.InBox(outer, inner.Max)) {
		return
	}
	for _, f := range figures {
		if f.Role == draft.Walkable {
			f.Role = draft.Walls
		}
	}
}

var keyAndValue = regexp.MustCompile(`^\s*(\w+)\s*[=:]\s*(\S.*?)\s*$`)

// keysInNote reads lines such as number=20.
func keysInNote(d *draft.Draft, text string) (keys draft.Item) {
	known := map[string]string{"number": "count", "count": "count", "density": "density", "radius": "radius", "v0": "speed", "desired_speed": "speed", "speed": "speed", "delay": "delay"}
	for line := range strings.Lines(text) {
		if parts := keyAndValue.FindStringSubmatch(line); parts != nil && known[strings.ToLower(parts[1])] != "" {
			keys = keys.With(known[strings.ToLower(parts[1])], draft.NumberOrText(parts[2]))
		} else if line = strings.TrimSpace(line); line != "" {
			d.Skip("the note `%.60s`", line)
		}
	}
	return keys
}
