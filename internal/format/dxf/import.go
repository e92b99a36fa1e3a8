package dxf

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// layerWords give a layer its role if no flag does: JuPedSim's names, with or without their prefix, and walls.
var layerWords = [][2]string{
	{"WALKABLE", draft.Walkable}, {"OBSTACLE", "obstacles"}, {"EXIT", "exits"}, {"DISTRIBUTION", "crowds"}, {"WAYPOINT", draft.Waypoints},
	{"JOURNEY", draft.Journeys}, {"PARAMETER", draft.Parameters}, {"WALL", draft.Walls},
}

func roleOf(d *draft.Draft, layer string, hidden bool) string {
	if layer = strings.ToUpper(layer); d.Layers[layer] != "" || hidden {
		return d.Layers[layer]
	}
	for _, word := range layerWords {
		if strings.Contains(layer, word[0]) && !slices.Contains(slices.Collect(maps.Values(d.Layers)), word[1]) {
			return word[1]
		}
	}
	return ""
}

// Import adds a drawing to the draft, as one floor.
func Import(d *draft.Draft, data []byte) {
	const tolerance = 0.005 // m
	drawing, err := parse(data)
	if !d.Check(err) {
		return
	}
	if drawing.warning != "" {
		d.Note("%s", drawing.warning)
	}
	roles, plan := chooseLayers(d, drawing)
	if d.Failed() {
		return
	}
	unit := chooseUnit(d, drawing.units, plan)
	drawn, err := drawing.flatten(selection{
		wants: func(layer string, _ bool) bool { return roles[layer] != "" }, tolerance: tolerance / unit,
		skip: func(what, layer string, _ int) { d.Skip("%.60s on layer `%.60s`", what, layer) },
	})
	if d.Check(err) {
		d.AddFigures(figuresOf(d, drawn, roles, unit), true)
	}
}

// chooseLayers returns the role of each layer, and the box round those that make the floor.
func chooseLayers(d *draft.Draft, drawing *document) (roles map[string]string, plan r2.Box) {
	roles = map[string]string{}
	var shown []string
	survey := selection{skip: func(string, string, int) {}, tolerance: math.Inf(1), wants: func(layer string, hidden bool) bool {
		if _, known := roles[layer]; !known {
			roles[layer] = roleOf(d, layer, hidden)
			if !hidden && roles[layer] == "" && !strings.EqualFold(layer, "defpoints") {
				shown = append(shown, layer)
			}
		}
		return slices.Contains([]string{draft.Walkable, draft.Walls, "rooms"}, roles[layer])
	}}
	drawn, err := drawing.flatten(survey)
	if err == nil && drawn == nil && len(shown) == 1 {
		roles[shown[0]] = draft.Walls
		d.Note("layer `%.60s` is taken as walls; --layer gives it another role", shown[0])
		drawn, err = drawing.flatten(survey)
	}
	layers := slices.Sorted(maps.Keys(roles))
	for _, name := range slices.Sorted(maps.Keys(d.Layers)) {
		if err == nil && !slices.ContainsFunc(layers, func(layer string) bool { return strings.ToUpper(layer) == name }) {
			d.Fail("nothing is drawn on a layer `%s`%s", name, scenario.Suggest(name, layers))
		}
	}
	if d.Check(err) && drawn == nil {
		d.Fail("no layer is known to hold the floor; name one, as in --layer walls=NAME or --layer walkable=NAME%s", scenario.Suggest("", layers))
	}
	plan = plane.EmptyBox()
	for _, f := range drawn {
		box := draft.Bounds([][]r2.Vec{f.points})
		if len(f.points) > 1 {
			plan = plane.Include(plane.Include(plan, box.Min), box.Max)
		}
	}
	return roles, plan
}

type lengthUnit struct {
	name   string
	metres float64
}

// drawingUnits go by $INSUNITS.
var drawingUnits = map[int]lengthUnit{
	1: {"inches", 0.0254}, 2: {"feet", 0.3048}, 4: {"millimetres", 0.001}, 5: {"centimetres", 0.01}, 6: {"metres", 1}, 7: {"kilometres", 1000},
	10: {"yards", 0.9144}, 14: {"decimetres", 0.1}, 21: {"US survey feet", 1200.0 / 3937},
}

// chooseUnit returns the metres in a unit: as the drawing says, unless that makes it too small or large for a plan.
func chooseUnit(d *draft.Draft, declared int, plan r2.Box) float64 {
	const smallest, largest, largestUnstated = 3, 3000, 1500 // m
	if d.Unit != 0 {
		return d.Unit
	}
	stated := drawingUnits[declared]
	extent := draft.Extent(plan)
	unit, why := stated, "as it says"
	if size := extent * stated.metres; size < smallest || size > largest {
		unit = drawingUnits[6]
		why = "although it says " + stated.name
		if extent > largestUnstated {
			unit = drawingUnits[4]
		}
	}
	if stated.name == "" {
		why = "since it names no unit"
	} else if unit == stated {
		why = "as it says"
	}
	size := r2.Scale(unit.metres, plan.Size())
	if unit != stated || unit.metres != 1 {
		d.Note("the drawing is read in %s, %s, which makes the plan %.4g × %.4g m; --unit changes that", unit.name, why, size.X, size.Y)
	}
	return unit.metres
}

func figuresOf(d *draft.Draft, drawn []figure, roles map[string]string, unit float64) (figures []*draft.Figure) {
	const storeyHeight = 1.5 // m
	loose := map[string][][]r2.Vec{}
	low := math.Inf(1)
	high := math.Inf(-1)
	add := func(layer string, points []r2.Vec, closed bool, group int) *draft.Figure {
		f := &draft.Figure{Role: roles[layer], Where: "on layer `" + layer + "`", Line: points, Group: group}
		if meets := len(points) > 3 && plane.Distance(points[0], points[len(points)-1]) < min(d.Gap, draft.Extent(draft.Bounds(f.Polylines()))/10); (closed || meets) && len(points) > 2 && f.Role != draft.Journeys {
			f.Rings = []plane.Ring{draft.OpenRing(points)}
			f.Line = nil
		}
		figures = append(figures, f)
		return f
	}
	for _, f := range drawn {
		for i, p := range f.points {
			f.points[i] = r2.Scale(unit, p)
		}
		switch role, isNote := roles[f.layer], strings.HasSuffix(f.kind, "TEXT"); {
		case isNote && (role == draft.Parameters || role == "crowds"):
			note := add(f.layer, f.points, false, 0)
			note.Role = draft.Parameters
			note.Keys = keysInNote(d, f.text)
		case isNote || role == draft.Parameters:
			d.Skip("%s on layer `%.60s`", f.kind, f.layer)
		case !f.closed && len(f.points) > 1 && !slices.Contains([]string{draft.Walls, draft.Journeys, "doors", "lines"}, role):
			loose[f.layer] = append(loose[f.layer], f.points)
			low = min(low, f.z)
			high = max(high, f.z)
		default:
			add(f.layer, f.points, f.closed, f.insertion)
			low, high = min(low, f.z), max(high, f.z)
		}
	}
	for _, layer := range slices.Sorted(maps.Keys(loose)) {
		for _, line := range draft.JoinLines(loose[layer]) {
			add(layer, line, false, 0)
		}
	}
	if (high-low)*unit > storeyHeight {
		d.Skip("heights, which differ by %.4g m: all is laid on one floor, so import storeys one by one", (high-low)*unit)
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
