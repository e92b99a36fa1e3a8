package importer

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/dxf"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// layerWords give a layer its role if no flag does: JuPedSim's names, with or without their prefix, and walls.
var layerWords = [][2]string{
	{"WALKABLE", Walkable}, {"OBSTACLE", "obstacles"}, {"EXIT", "exits"}, {"DISTRIBUTION", "crowds"}, {"WAYPOINT", Waypoints},
	{"JOURNEY", Journeys}, {"PARAMETER", Parameters}, {"WALL", Walls},
}

func roleOf(d *Draft, layer string, hidden bool) string {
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

func readDXF(d *Draft, data []byte) {
	const tolerance = 0.005 // m
	drawing, err := dxf.Read(data)
	if !d.Check(err) {
		return
	}
	if drawing.Doubt != "" {
		d.Note("%s", drawing.Doubt)
	}
	roles, plan := chooseLayers(d, drawing)
	if d.Failed() {
		return
	}
	unit := chooseUnit(d, drawing.Units, plan)
	drawn, err := drawing.Figures(dxf.Selection{
		Wants: func(layer string, _ bool) bool { return roles[layer] != "" }, Tolerance: tolerance / unit,
		Skip: func(what, layer string, _ int) { d.Skip("%.60s on layer `%.60s`", what, layer) },
	})
	if d.Check(err) {
		d.AddFigures(figuresOf(d, drawn, roles, unit), true)
	}
}

// chooseLayers returns the role of each layer, and the box round those that make the floor.
func chooseLayers(d *Draft, drawing *dxf.Drawing) (roles map[string]string, plan r2.Box) {
	roles = map[string]string{}
	var shown []string
	survey := dxf.Selection{Skip: func(string, string, int) {}, Tolerance: math.Inf(1), Wants: func(layer string, hidden bool) bool {
		if _, known := roles[layer]; !known {
			roles[layer] = roleOf(d, layer, hidden)
			if !hidden && roles[layer] == "" && !strings.EqualFold(layer, "defpoints") {
				shown = append(shown, layer)
			}
		}
		return slices.Contains([]string{Walkable, Walls, "rooms"}, roles[layer])
	}}
	drawn, err := drawing.Figures(survey)
	if err == nil && drawn == nil && len(shown) == 1 {
		roles[shown[0]] = Walls
		d.Note("layer `%.60s` is taken as walls; --layer gives it another role", shown[0])
		drawn, err = drawing.Figures(survey)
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
		box := Bounds([][]r2.Vec{f.Points})
		if len(f.Points) > 1 {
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
func chooseUnit(d *Draft, declared int, plan r2.Box) float64 {
	const smallest, largest, largestUnstated = 3, 3000, 1500 // m
	if d.Unit != 0 {
		return d.Unit
	}
	stated := drawingUnits[declared]
	extent := Extent(plan)
	unit, why := stated, "as it says"
	if size := extent * stated.metres; size < smallest || size > largest {
		unit, why = drawingUnits[6], "although it says "+stated.name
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

func figuresOf(d *Draft, drawn []dxf.Figure, roles map[string]string, unit float64) (figures []*Figure) {
	const storeyHeight = 1.5 // m
	loose, low, high := map[string][][]r2.Vec{}, math.Inf(1), math.Inf(-1)
	add := func(layer string, points []r2.Vec, closed bool, group int) *Figure {
		f := &Figure{Role: roles[layer], Where: "on layer `" + layer + "`", Line: points, Group: group}
		if meets := len(points) > 3 && plane.Distance(points[0], points[len(points)-1]) < min(d.Gap, Extent(Bounds(f.Polylines()))/10); (closed || meets) && len(points) > 2 && f.Role != Journeys {
			f.Rings = []plane.Ring{OpenRing(points)}
			f.Line = nil
		}
		figures = append(figures, f)
		return f
	}
	for _, f := range drawn {
		for i, p := range f.Points {
			f.Points[i] = r2.Scale(unit, p)
		}
		switch role, isNote := roles[f.Layer], strings.HasSuffix(f.Kind, "TEXT"); {
		case isNote && (role == Parameters || role == "crowds"):
			note := add(f.Layer, f.Points, false, 0)
			note.Role = Parameters
			note.Keys = keysInNote(d, f.Text)
		case isNote || role == Parameters:
			d.Skip("%s on layer `%.60s`", f.Kind, f.Layer)
		case !f.Closed && len(f.Points) > 1 && !slices.Contains([]string{Walls, Journeys, "doors", "lines"}, role):
			loose[f.Layer] = append(loose[f.Layer], f.Points)
			low = min(low, f.Z)
			high = max(high, f.Z)
		default:
			add(f.Layer, f.Points, f.Closed, f.Insertion)
			low, high = min(low, f.Z), max(high, f.Z)
		}
	}
	for _, layer := range slices.Sorted(maps.Keys(loose)) {
		for _, line := range JoinLines(loose[layer]) {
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
func treatLooseOutlineAsWalls(figures []*Figure) {
	var open, closed [][]r2.Vec
	for _, f := range figures {
		if f.Role == Walkable && f.Rings != nil {
			closed = append(closed, f.Polylines()...)
		} else if f.Role == Walkable && len(f.Line) > 1 {
			open = append(open, f.Line)
		}
	}
	outer, inner := Bounds(open), Bounds(closed)
	if closed != nil && (open == nil || !plane.InBox(outer, inner.Min) || !plane.InBox(outer, inner.Max)) {
		return
	}
	for _, f := range figures {
		if f.Role == Walkable {
			f.Role = Walls
		}
	}
}

var keyAndValue = regexp.MustCompile(`^\s*(\w+)\s*[=:]\s*(\S.*?)\s*$`)

// keysInNote reads lines such as number=20.
func keysInNote(d *Draft, text string) (keys Item) {
	known := map[string]string{"number": "count", "count": "count", "density": "density", "radius": "radius", "v0": "speed", "desired_speed": "speed", "speed": "speed", "delay": "delay"}
	for line := range strings.Lines(text) {
		if parts := keyAndValue.FindStringSubmatch(line); parts != nil && known[strings.ToLower(parts[1])] != "" {
			keys = keys.With(known[strings.ToLower(parts[1])], NumberOrText(parts[2]))
		} else if line = strings.TrimSpace(line); line != "" {
			d.Skip("the note `%.60s`", line)
		}
	}
	return keys
}
