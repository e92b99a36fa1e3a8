package dxf

import (
	"maps"
	"math"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/format/linework"
	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Import adds a drawing to the draft, and those of any more storeys that the options name.
func Import(d *draft.Draft, data []byte) {
	l, files, path := newLayers(d), filesOf(d), d.Path
	drawings := make([][]figure, len(files))
	for k := 0; k < len(files) && !d.Failed(); k++ {
		var err error
		if d.Path = files[k].Name; k > 0 {
			data, err = textfile.Bytes(d.Path)
		}
		if d.Check(err) {
			drawings[k] = read(l, data)
		}
	}
	if d.Path = path; d.Failed() {
		return
	}
	l.checkFlags()
	heights, storeys := heightsOf(l), map[float64][]figure{}
	for k, file := range files {
		byStorey(storeys, drawings[k], heights, file.Z)
	}
	if !d.Failed() {
		addStoreys(l, storeys)
		l.account()
	}
}

// read returns the figures of one file, in metres.
func read(l *layers, data []byte) []figure {
	const tolerance = 0.005 // m
	drawing, err := parse(data)
	if !l.Check(err) {
		return nil
	}
	if drawing.warning != "" {
		l.Note("%s", drawing.warning)
	}
	unit := chooseUnit(l.Draft, drawing.units, scaleOf(survey(l, drawing)))
	if l.Failed() {
		return nil
	}
	drawn, err := drawing.flatten(selection{
		roleOf: l.roleOf, wants: func(role, _ string) bool { return role != "" && role != draft.Ignored }, tolerance: tolerance / unit,
		skip: func(what, layer string) {
			if what != "DIMENSION" && what != "ATTDEF" && what != "ATTRIB" && l.roles[layer] != draft.Ignored {
				l.List(draft.Dropped, "what cannot be read", "%.60s on layer `%.60s`", what, layer)
			}
		},
	})
	l.Check(err)
	// The other layers only help to name rooms and to doubt gaps, so they may be beyond the limits.
	rest, _ := drawing.flatten(selection{roleOf: l.roleOf, tolerance: math.Inf(1), skip: func(string, string) {}, wants: func(role, kind string) bool {
		return (role == "" || role == draft.Ignored) && (kind == "TEXT" || kind == "MTEXT") || role == "" && (kind == "LINE" || kind == "LWPOLYLINE")
	}})
	drawn = append(drawn, slices.DeleteFunc(rest, func(f figure) bool { return l.hidden[f.layer] })...)
	for k, f := range drawn {
		for _, line := range f.lines() {
			for i, p := range line {
				line[i] = r2.Scale(unit, p)
			}
		}
		drawn[k].z, drawn[k].height = f.z*unit, f.height*unit
	}
	noteHeights(l.Draft, drawn)
	return drawn
}

// survey returns a rough drawing of what tells the unit.
func survey(l *layers, drawing *document) []figure {
	rough := selection{roleOf: l.roleOf, skip: func(string, string) {}, tolerance: math.Inf(1), wants: func(role, _ string) bool {
		return makesFloor(role) || role == "exits" || role == "doors" || role == draft.Openings
	}}
	drawn, err := drawing.flatten(rough)
	hasFloor := func() bool {
		return slices.ContainsFunc(drawn, func(f figure) bool { return makesFloor(f.role) && !f.isText() })
	}
	if unknown := l.with(""); err == nil && !hasFloor() && len(unknown) == 1 {
		l.roles[unknown[0]] = draft.Walls
		l.Note("layer `%.60s` is taken as walls; --layer gives it another role", unknown[0])
		drawn, err = drawing.flatten(rough)
	}
	if l.Check(err) && !hasFloor() {
		if l.checkFlags(); !l.Failed() {
			l.Fail("no layer is known to hold the floor; name one, as in --layer walls=NAME or --layer walkable=NAME. %s", l.choices())
		}
	}
	return drawn
}

func noteHeights(d *draft.Draft, drawn []figure) {
	const storeyHeight = 1.5 // m
	low, high := math.Inf(1), math.Inf(-1)
	for _, f := range drawn {
		if f.role != "" && f.role != draft.Ignored && !f.isText() {
			low, high = min(low, f.z), max(high, f.z)
		}
	}
	if high-low > storeyHeight && d.Storeys == nil {
		d.Warn("the lines of %.60s lie at heights that differ by %.4g m, which are not read; if they are storeys, part them with --storey NAME=Z", filepath.Base(d.Path), high-low)
	}
}

// addStoreys traces the floor between the walls, on each storey where it is not drawn as such.
func addStoreys(l *layers, storeys map[float64][]figure) {
	heights := slices.Sorted(maps.Keys(storeys))
	has := func(drawn []figure, roles ...string) bool {
		return slices.ContainsFunc(drawn, func(f figure) bool { return slices.Contains(roles, f.role) && !f.isText() })
	}
	hasExits := slices.ContainsFunc(heights, func(z float64) bool { return has(storeys[z], "exits") })
	var building floorplan.Building
	var sheets []*linework.Sheet
	var figures []*draft.Figure
	for _, z := range heights {
		drawn := storeys[z]
		s := sheetOf(l.Draft, drawn, z)
		if s.HasExits = hasExits; !has(drawn, draft.Walkable, "rooms") {
			linework.Trace(l.Draft, s)
		}
		if !isTraced(l, s, has(drawn, "exits", "crowds")) {
			figures = append(figures, plainFigures(l, drawn, s)...)
			continue
		}
		s.Storey.Ground = z == groundOf(heights)
		sheets, building.Storeys = append(sheets, s), append(building.Storeys, s.Storey)
		figures = append(figures, figuresOf(l.Draft, slices.DeleteFunc(drawn, func(f figure) bool { return isLinework(f.role) }), z)...)
		for _, room := range s.Storey.Rooms {
			figures = append(figures, &draft.Figure{Role: draft.Traced, Rings: room.Shape[0], Z: z})
		}
	}
	if len(sheets) < max(2, len(heights)) && l.with("stairs") != nil {
		l.Skip("stairs, which are taken as level floor: they join two or more storeys that are drawn as walls")
	}
	if sheets != nil && !l.Failed() {
		linework.JoinStoreys(l.Draft, sheets, &building)
		floorplan.Add(l.Draft, building)
		l.Furnished = l.Has("exits") && !hasExits
	}
	if !l.Failed() {
		l.AddFigures(figures, true)
	}
}

// isTraced reports whether a sheet's rooms are its floor. Otherwise the floor is drawn, or its walls stand in the open.
func isTraced(l *layers, s *linework.Sheet, forSimulation bool) bool {
	const margin, leastShare, usualShare = 2.0, 0.15, 0.4 // m; of the rectangle round the walls
	if s.Storey == nil || l.Failed() {
		return false
	}
	var floor plane.Region
	for _, room := range s.Storey.Rooms {
		floor = append(floor, room.Shape...)
	}
	reach := plane.Pad(floor.Bounds(), margin)
	if slices.ContainsFunc(s.Occupied, func(p r2.Vec) bool { return !plane.InBox(reach, p) }) {
		return false
	}
	corners := slices.Concat(s.Walls...)
	for _, rings := range s.Solids {
		corners = append(corners, rings[0]...)
	}
	long, short := draft.Rectangular(corners)
	const advice = "Close wider gaps with --gap, or name more layers with --layer walls=NAME, windows=NAME or doors=NAME, or the floor with --layer walkable=NAME"
	switch share := floor.Area() / (long.Length() * short.Length()); {
	case share < leastShare && !forSimulation && len(s.Doors)+len(s.Windows)+len(s.Openings)+len(s.Solids)+len(floor) > 0:
		l.Fail("the floor is in doubt: the walls enclose only %.0f m² of their %.0f × %.0f m. %s. %s", floor.Area(), long.Length(), short.Length(), advice, l.choices())
	case share < usualShare && floor != nil:
		l.Warn("the walls enclose %.0f m² of their %.0f × %.0f m, so floor may be missing. %s", floor.Area(), long.Length(), short.Length(), advice)
	}
	return floor != nil
}

// plainFigures returns a storey whose floor is not traced. Of an architect's layers it reads the walls, and those that flags name.
func plainFigures(l *layers, drawn []figure, s *linework.Sheet) []*draft.Figure {
	for _, layer := range l.with("doors", draft.Windows, draft.Openings, draft.Paving) {
		if l.flag(layer) == "" {
			l.roles[layer] = ""
		}
	}
	s.Walls, s.Doors, s.Openings = nil, nil, nil
	var kept []figure
	for _, f := range drawn {
		if role := l.roles[f.layer]; role == draft.Windows {
			f.role = draft.Walls
		} else if isLinework(f.role) && role != draft.Walls && role != "doors" {
			continue
		}
		if kept = append(kept, f); makesFloor(f.role) {
			s.Walls = append(s.Walls, f.polyline())
		} else if f.role == "doors" {
			s.Doors = append(s.Doors, f.polyline())
		}
	}
	doors, isSymbol := linework.SwingDoors(s)
	figures := figuresOf(l.Draft, slices.DeleteFunc(kept, func(f figure) bool { return f.role == "doors" && isSymbol(f.polyline()) }), s.Z)
	for _, door := range doors {
		figures = append(figures, &draft.Figure{Role: "doors", Line: []r2.Vec{door.A, door.B}, Z: s.Z})
	}
	return figures
}
