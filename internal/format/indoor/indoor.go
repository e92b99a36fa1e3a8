// Package indoor turns an indoor map into a building. It knows OpenStreetMap's Simple Indoor Tagging and IMDF.
package indoor

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Feature is a polygon, a line or a point, in metres.
type Feature struct {
	Tags  Tags
	Rings []plane.Ring
	Line  []r2.Vec
}

func (f *Feature) middle() r2.Vec {
	if f.Rings != nil {
		return plane.PointIn(f.Rings)
	}
	return draft.Bounds([][]r2.Vec{f.Line}).Center()
}

func (f *Feature) name(otherwise string) string {
	return cmp.Or(f.Tags["name"], f.Tags["ref"], otherwise)
}

// Map is an indoor map being read.
type Map struct {
	*draft.Draft
	building       floorplan.Building
	levels         map[float64]*level // by height
	ordinals       map[string]float64 // by the id of an IMDF level
	given          []height
	assumesHeights bool
	footprint      plane.Region
	steps          []flightOfSteps
	streets        []floorplan.Room // at the ends of flights, if nothing is mapped on the ground
	vertices       int
}

// level is what is mapped at one height.
type level struct {
	floorplan.Storey
	spaces  []*Feature // for each of Rooms
	doors   []*Feature
	ways    []*Feature
	outline plane.Region
	floors  *draft.Finder // of the rooms as they are mapped, one polygon each
}

func (m *Map) levelAt(z float64) *level {
	if m.levels[z] == nil {
		m.levels[z] = &level{}
		m.levels[z].Z = z
	}
	return m.levels[z]
}

// Read sorts the features of a map into its levels.
func Read(d *draft.Draft, features []Feature) *Map {
	const mostVertices = 1_000_000
	m := &Map{Draft: d, levels: map[float64]*level{}, ordinals: map[string]float64{}}
	m.readHeights()
	for _, f := range features {
		if ordinal := parseLevels(f.Tags["ordinal"]); f.Tags.is("feature_type", "level") && len(ordinal) == 1 {
			m.ordinals[f.Tags["id"]] = ordinal[0]
		}
	}
	for k := 0; k < len(features) && !m.Failed(); k++ {
		m.read(&features[k])
		if m.vertices > mostVertices {
			m.Fail("with each shape on all its levels, there are more points than the limit of %d", mostVertices)
		}
	}
	return m
}

func (m *Map) read(f *Feature) {
	kind := f.kind()
	if f.Tags.isLift() {
		m.Skip("lifts, which are not used unless the scenario has `lifts`")
	}
	isWay := f.Tags.is("highway", ways) && len(f.Line) > 1
	if kind == harmless && !isWay || f.Rings == nil && f.Line == nil {
		m.Skip("points and lines that neither block nor carry people, such as labels")
		return
	}
	heights := m.Heights(f.Tags)
	if kind == outline && f.Tags.says("building") || f.Tags.is("feature_type", "footprint") {
		m.footprint = append(m.footprint, f.Rings)
		return
	}
	if heights == nil && kind != harmless && kind != unknown {
		m.Note("a feature with no `level` is taken to be on level 0")
	}
	if heights == nil {
		heights = []float64{m.heightOf(0)}
	}
	repeats := m.Heights(Tags{"level": f.Tags["repeat_on"]})
	switch kind {
	case unknown:
		m.List(draft.Serious, "shapes that no tag calls a room, area, corridor or wall, and that are left out", "`%.60s` %s", f.name("unnamed"), floorplan.Place(f.middle(), heights[0]))
	case steps:
		m.readSteps(f, heights, repeats)
	default:
		for _, z := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(heights, repeats)))) {
			m.vertices += len(f.Line) + len(slices.Concat(f.Rings...))
			m.put(f, kind, m.levelAt(z))
		}
	}
}

func (m *Map) put(f *Feature, kind kind, l *level) {
	const thickestWall, usualColumn = 0.6, 0.4 // m
	switch {
	case kind == enclosed || kind == open:
		for _, rings := range m.Repair(f.Rings) {
			l.addRoom(f, kind, rings)
		}
	case kind == outline:
		l.outline = append(l.outline, f.Rings)
	case kind == void:
		l.Voids = append(l.Voids, floorplan.Void{What: "open to below", Shape: m.Repair(f.Rings)})
	case kind == door:
		l.doors = append(l.doors, f)
	case kind == harmless:
		l.ways = append(l.ways, f)
	case kind == solid && f.Rings == nil:
		l.Solids = append(l.Solids, draft.Disc(f.middle(), cmp.Or(f.Tags.width(), usualColumn)/2)...)
	case kind == solid || f.Rings != nil && draft.MeanWidth(f.Rings) < thickestWall:
		l.Solids = append(l.Solids, m.Repair(f.Rings)...)
	default:
		if f.Tags.is("barrier", "yes") {
			m.List(draft.Serious, "barriers of no stated kind, which are taken as walls", "%s", floorplan.Place(f.middle(), l.Z))
		}
		l.Lines = append(l.Lines, (&draft.Figure{Rings: f.Rings, Line: f.Line}).Polylines()...)
	}
}

func (l *level) addRoom(f *Feature, kind kind, rings []plane.Ring) {
	name := f.name(cmp.Or(f.Tags["room"], f.Tags["category"], f.Tags["railway"], f.Tags["indoor"], map[bool]string{true: "corridor"}[kind == open]))
	l.spaces = append(l.spaces, f)
	l.Rooms = append(l.Rooms, floorplan.Room{Name: name, Shape: plane.Region{rings}, Open: kind == open, Tenancy: draft.Tenancy{Use: f.Tags.use()}})
}

func (m *Map) upwards() (levels []*level) {
	for _, z := range slices.Sorted(maps.Keys(m.levels)) {
		levels = append(levels, m.levels[z])
	}
	return levels
}

// Write adds the building to the draft, and returns its floors.
func (m *Map) Write() (floors []draft.Figure) {
	for _, l := range m.upwards() {
		m.fillOutline(l)
		m.addDoors(l)
	}
	m.addSteps()
	m.addStairwells()
	for _, l := range m.upwards() {
		if l.Rooms != nil {
			m.dropCavities(l)
			m.building.Storeys = append(m.building.Storeys, &l.Storey)
		}
	}
	if m.Failed() || m.building.Storeys == nil {
		return nil
	}
	if m.assumesHeights {
		m.Note("each level is taken as %g m high; --storey LEVEL=Z sets its height", StoreyHeight)
	}
	if len(m.building.Storeys) > 1 && m.building.Flights == nil {
		m.Warn("the map has %d levels but no stairs; add them under `stairs`", len(m.building.Storeys))
	}
	floorplan.Add(m.Draft, m.building)
	for _, s := range m.building.Storeys {
		for _, room := range s.Rooms {
			for _, rings := range room.Shape {
				floors = append(floors, draft.Figure{Role: draft.Traced, Rings: rings, Z: s.Z})
			}
		}
	}
	return floors
}

// fillOutline makes floor of the outline of a level on which only the rooms are mapped, and says where the outside is.
func (m *Map) fillOutline(l *level) {
	if l.Rooms != nil && !slices.ContainsFunc(l.Rooms, func(r floorplan.Room) bool { return r.Open }) {
		for _, rings := range m.Joined(l.outline) {
			l.addRoom(&Feature{Tags: Tags{"name": "circulation"}, Rings: rings}, open, rings)
			m.Note("on a level with rooms but no corridor, the rest of its outline is taken as floor")
		}
	}
	l.index()
	m.dropAreasInRooms(l)
	l.Ground = l.Z == m.heightOf(0)
	if l.outline == nil {
		l.outline = m.footprint
	}
	if l.outline != nil {
		within := draft.NewFinder(l.outline)
		l.IsOutside = func(p r2.Vec) bool { return within.At(p) < 0 }
	}
}

func (l *level) index() {
	var floors plane.Region
	for _, room := range l.Rooms {
		floors = append(floors, room.Shape...)
	}
	l.floors = draft.NewFinder(floors)
}

// dropAreasInRooms leaves an open area that lies within a room as a part of that room's floor.
func (m *Map) dropAreasInRooms(l *level) {
	var rooms []floorplan.Room
	var spaces []*Feature
	for k, area := range l.Rooms {
		holds := func(other int32) bool {
			room := l.Rooms[other]
			return !room.Open && room.Shape.Area() > area.Shape.Area() && room.Shape.Contains(plane.PointIn(area.Shape[0])) &&
				m.Minus(area.Shape, room.Shape).Area() < area.Shape.Area()/10
		}
		if !area.Open || !slices.ContainsFunc(l.floors.Indices(area.Shape.Bounds()), holds) {
			rooms, spaces = append(rooms, area), append(spaces, l.spaces[k])
		} else if l.spaces[k].Tags.isStair() {
			area.Within = true
			rooms, spaces = append(rooms, area), append(spaces, l.spaces[k])
		}
	}
	l.Rooms, l.spaces = rooms, spaces
	l.index()
}

// roomAt returns the smallest room that holds a point, or −1.
func (l *level) roomAt(p r2.Vec) int {
	found := -1
	for _, k := range l.floors.Indices(r2.Box{Min: p, Max: p}) {
		if shape := (plane.Region{l.floors.Polygon(k)}); shape.Contains(p) && (found < 0 || shape.Area() < (plane.Region{l.floors.Polygon(int32(found))}).Area()) {
			found = int(k)
		}
	}
	return found
}

// dropCavities takes the walls out of a corridor that is drawn under the rooms: they show as strips between them.
func (m *Map) dropCavities(l *level) {
	const narrowest = 0.6 // m
	for k, room := range l.Rooms {
		if !room.Open {
			continue
		}
		var within plane.Region
		for _, other := range l.floors.Indices(room.Shape.Bounds()) {
			if rings := l.floors.Polygon(other); !l.Rooms[other].Open && room.Shape.Contains(plane.PointIn(rings)) && (plane.Region{rings}).Area() < room.Shape.Area() {
				within = append(within, rings)
			}
		}
		if within.Area() > room.Shape.Area()/4 {
			l.Rooms[k].Shape = m.Thick(m.Minus(room.Shape, within), narrowest)
		}
	}
}
