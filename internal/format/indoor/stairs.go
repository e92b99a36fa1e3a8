package indoor

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// flightOfSteps is a stair, escalator or ramp that is mapped as a line.
type flightOfSteps struct {
	*Feature
	low, high float64
}

func (m *Map) readSteps(f *Feature, heights, repeats []float64) {
	if len(heights) < 2 {
		m.List(draft.Dropped, "steps and walkways within one level, which are taken as level floor", "%s", floorplan.Place(f.middle(), heights[0]))
		return
	}
	low, high := heights[0], heights[len(heights)-1]
	m.steps = append(m.steps, flightOfSteps{f, low, high})
	for _, z := range repeats {
		if z != low {
			m.steps = append(m.steps, flightOfSteps{f, z, z + high - low})
		}
	}
	m.vertices += len(f.Line) * (1 + len(repeats))
}

// hasFloorBeyond reports whether a level has floor past the last point of a line.
func (m *Map) hasFloorBeyond(z float64, before, end r2.Vec) bool {
	l := m.levels[z]
	return l != nil && l.floors != nil && l.roomAt(plane.Along(end, plane.Unit(r2.Sub(end, before)), 0.4)) >= 0
}

// runsUp reports whether a line is drawn from its foot to its head: by its tag, or else by the floor at its ends.
func (m *Map) runsUp(s flightOfSteps) bool {
	if incline := s.Tags["incline"]; incline != "" && incline != "yes" {
		return incline != "down" && incline[0] != '-'
	}
	last, votes := len(s.Line)-1, 0
	for z, vote := range map[float64]int{s.low: 1, s.high: -1} {
		if m.hasFloorBeyond(z, s.Line[1], s.Line[0]) {
			votes += vote
		}
		if m.hasFloorBeyond(z, s.Line[last-1], s.Line[last]) {
			votes -= vote
		}
	}
	if votes == 0 {
		m.List(draft.Serious, "flights with no `incline`, which are taken to rise as they are drawn", "%s", floorplan.Place(s.middle(), s.low))
	}
	return votes >= 0
}

// across returns the lines over a way at each of its points, each with the way's end on its right.
func across(way []r2.Vec, width float64) (lines []plane.Segment) {
	for k, p := range way {
		before, after := plane.Unit(r2.Sub(p, way[max(0, k-1)])), plane.Unit(r2.Sub(way[min(len(way)-1, k+1)], p))
		ahead := plane.Unit(r2.Add(before, after))
		half := r2.Scale(width/2/max(0.5, r2.Dot(ahead, before), r2.Dot(ahead, after)), plane.Left(ahead))
		lines = append(lines, plane.Segment{A: r2.Sub(p, half), B: r2.Add(p, half)})
	}
	return lines
}

func (m *Map) addSteps() {
	const usualStair, usualEscalator = 1.2, 1.0 // m
	for _, s := range m.steps {
		t, up := s.Tags, m.runsUp(s)
		way := slices.Clone(draft.Simplified(s.Line, straight))
		if !up {
			slices.Reverse(way)
		}
		flight, width := floorplan.Flight{Name: s.name("stair"), Low: s.low, High: s.high}, cmp.Or(t.width(), usualStair)
		switch {
		case t.says("conveying") && t.is("highway", "steps"):
			flight.Name, width = s.name("escalator"), cmp.Or(t.width(), usualEscalator)
			if t.is("conveying", "forward backward") {
				flight.Keys, flight.Downwards = draft.Item{}.With("kind", "escalator"), up != t.is("conveying", "forward")
			} else {
				m.Note("an escalator with no direction is taken as standing still")
			}
		case !t.is("highway", "steps"):
			flight.Name, flight.Keys = s.name("ramp"), draft.Item{}.With("kind", "ramp")
		}
		if t.width() == 0 {
			m.Warn("flights with no `width` are taken as %g m wide", width)
		}
		flight.Lines = across(way, width)
		m.building.Flights = append(m.building.Flights, flight)
		if above := m.levels[s.high]; above != nil {
			above.Voids = append(above.Voids, floorplan.Void{What: "over a stair", Shape: m.Joined(plane.Region{{plane.Band(flight.Lines)}})})
		}
		m.addLanding(flight.Name, s.low, flight.Lines[0])
		m.addLanding(flight.Name, s.high, flight.Lines[len(way)-1].Reversed())
	}
	m.joinLandings()
}

// addLanding puts floor before the end of a flight, at a height where no room is mapped. Maps show a landing as a footway, if at all.
func (m *Map) addLanding(name string, z float64, end plane.Segment) {
	const depth = 1.2 // m
	if l := m.levels[z]; l != nil && l.Rooms != nil {
		return
	}
	if z == m.heightOf(0) { // the street
		l, floor := m.levelAt(z), draft.Strip(end, 0, depth)
		m.streets = append(m.streets, floorplan.Room{Name: name + " outside", Shape: m.Joined(floor), Tenancy: draft.Tenancy{Use: "stair"}})
		l.Doors = append(l.Doors, floorplan.Door{Name: name + " exit", Line: floor[0][0].Edge(2), Exit: true})
		return
	}
	m.building.Landings = append(m.building.Landings, floorplan.Landing{Name: name, Z: z, Shape: draft.Strip(end, 0, depth)})
}

// joinLandings makes one of those that touch, or that a footway joins.
func (m *Map) joinLandings() {
	const usualWay = 1.2 // m
	if m.streets != nil {
		m.levelAt(m.heightOf(0)).Rooms = m.streets
	}
	byHeight := map[float64]plane.Region{}
	for _, landing := range m.building.Landings {
		m.levelAt(landing.Z)
		byHeight[landing.Z] = append(byHeight[landing.Z], landing.Shape...)
	}
	m.building.Landings = nil
	for _, l := range m.upwards() {
		ends := byHeight[l.Z]
		if ends == nil {
			continue
		}
		var flights plane.Region
		for _, f := range m.building.Flights {
			if f.Low == l.Z || f.High == l.Z {
				flights = append(flights, []plane.Ring{plane.Band(f.Lines)})
			}
		}
		floor := slices.Clone(ends)
		for _, way := range l.ways {
			floor = append(floor, draft.Margin(floorplan.Segments(way.Line), cmp.Or(way.Tags.width(), usualWay)/2)...)
		}
		for _, rings := range m.Minus(m.Joined(floor), flights) {
			m.building.Landings = append(m.building.Landings, floorplan.Landing{Name: "stair", Z: l.Z, Shape: plane.Region{rings}})
		}
	}
}

// addStairwells draws flights into the rooms for stairs that lie over each other, unless their steps are mapped.
func (m *Map) addStairwells() {
	type place struct {
		level *level
		room  int
	}
	levels := slices.DeleteFunc(m.upwards(), func(l *level) bool { return l.spaces == nil })
	used := map[place]bool{}
	for _, s := range m.steps {
		for _, l := range levels {
			if s.low <= l.Z && l.Z <= s.high {
				used[place{l, l.roomAt(s.middle())}] = true
			}
		}
	}
	for foot, l := range levels {
		for k, f := range l.spaces {
			if !f.Tags.isStair() || used[place{l, k}] {
				continue
			}
			rings := l.Rooms[k].Shape[0]
			middle := plane.PointIn(rings)
			var stops []floorplan.Stop
			for _, above := range levels[foot:] {
				room := above.roomAt(middle)
				if room < 0 || !above.spaces[room].Tags.isStair() {
					break
				}
				used[place{above, room}] = true
				stops = append(stops, floorplan.Stop{Storey: &above.Storey, Entries: above.doorsOf(room)})
			}
			m.addStairwell(f, rings[0], stops, floorplan.Place(middle, l.Z))
		}
	}
}

func (m *Map) addStairwell(f *Feature, outline plane.Ring, stops []floorplan.Stop, where string) {
	if f.Tags.is("category", "escalator") {
		m.Note("an escalator with no direction is taken as standing still")
	}
	switch {
	case len(stops) < 2:
		m.List(draft.Serious, "stairs that are mapped on one level only, and so lead nowhere", "`%.60s` %s", f.name("stair"), where)
	case m.building.AddStairwell(m.Draft, f.name("stair"), outline, stops, nil):
		m.List(draft.Serious, "stairs that are mapped as rooms, and whose flights are drawn to fill them", "`%.60s` %s", f.name("stair"), where)
	default:
		m.List(draft.Serious, "stairs that are too small for their flights, and are left out", "`%.60s` %s", f.name("stair"), where)
	}
}

func (l *level) doorsOf(room int) (middles []r2.Vec) {
	edges, box := l.Rooms[room].Shape.Edges(), plane.Pad(l.Rooms[room].Shape.Bounds(), onWall)
	for _, door := range l.Doors {
		if middle := door.Line.At(0.5); plane.InBox(box, middle) {
			if _, distance := plane.Nearest(edges, middle); distance < onWall/2 {
				middles = append(middles, middle)
			}
		}
	}
	return middles
}
