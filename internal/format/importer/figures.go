package importer

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// The roles of what is drawn. Any other role is the section of the scenario that it goes into.
const (
	walkable   = "walkable" // joined into one floor
	walls      = "walls"
	waypoints  = "waypoints"
	journeys   = "journeys"
	parameters = "parameters"
)

// Roles returns what a layer of a drawing can be.
func Roles() []string {
	return []string{walkable, walls, "rooms", "obstacles", "doors", "exits", "areas", "lines", "crowds", waypoints, journeys, parameters}
}

// figure is a polygon, a line or a point of a drawing, in metres.
type figure struct {
	role, name string
	where      string // for notes
	rings      []plane.Ring
	line       []r2.Vec
	z          float64
	keys       item
	family     int // bare rings of one family may be holes in each other
}

func (f *figure) shape() plane.Region { return plane.Region{f.rings} }

// strokes returns the lines that it is drawn with.
func (f *figure) strokes() (lines [][]r2.Vec) {
	for _, ring := range f.rings {
		lines = append(lines, closedLine(ring))
	}
	if f.line != nil {
		lines = append(lines, f.line)
	}
	return lines
}

// storey is the figures at one height, by role.
type storey map[string][]*figure

func (s storey) strokes(roles ...string) (lines [][]r2.Vec) {
	for _, role := range roles {
		for _, f := range s[role] {
			lines = append(lines, f.strokes()...)
		}
	}
	return lines
}

// assemble writes the figures of a drawing into the scenario. Bare says that its rings have no holes of their own.
func (d *draft) assemble(figures []*figure, bare bool) {
	storeys := map[float64]storey{}
	for _, f := range figures {
		f.z = math.Round(f.z*1000) / 1000
		if storeys[f.z] == nil {
			storeys[f.z] = storey{}
		}
		storeys[f.z][f.role] = append(storeys[f.z][f.role], f)
	}
	for _, z := range slices.Sorted(maps.Keys(storeys)) {
		s := storeys[z]
		floor := d.addFloor(s, z, bare)
		for _, section := range sections {
			for _, f := range s[section] {
				if section != "crowds" {
					d.addFigure(f, floor)
				}
			}
		}
		d.addCrowds(s)
	}
	if !d.has("rooms") && !d.failed() {
		d.fail("there is no floor in it: no polygon, and no walls")
	}
}

// addFloor returns all the floor of a storey.
func (d *draft) addFloor(s storey, z float64, bare bool) (floor plane.Region) {
	var families []int
	for _, f := range s[walkable] {
		if f.rings == nil {
			d.skip("a line or point that closes no ring, %s", f.where)
			continue
		}
		floor = append(floor, f.rings)
		families = append(families, f.family)
	}
	free := slices.DeleteFunc(s.strokes(walls), func(line []r2.Vec) bool { return len(line) < 2 })
	switch drawn := len(floor); {
	case drawn > 0 && bare:
		floor = d.nested(floor, families)
	case drawn > 0:
		if floor = d.union(floor); len(floor) < drawn {
			d.note("polygons that touch are joined into one floor, with no wall between them")
		}
	case len(free) > 0 && s["rooms"] == nil:
		floor, free = d.floorWithin(free, s)
	}
	for _, rings := range floor {
		d.add("rooms", d.named("floor", z).with("shape", plane.Region{rings}))
	}
	for _, line := range free {
		d.add("obstacles", item{}.unless(0.0, "z", z).with("line", line))
	}
	for _, f := range s["rooms"] {
		floor = append(floor, f.rings)
	}
	return floor
}

// floorWithin returns what some walls enclose or, if they leave the exits or people outside, a box round everything.
func (d *draft) floorWithin(lines [][]r2.Vec, s storey) (floor plane.Region, free [][]r2.Vec) {
	const margin, leastShare = 2.0, 0.25 // m; of the box round the walls
	floor, free = d.enclose(lines, s.strokes("exits", "doors"))
	size := boundsOf(lines).Size()
	reach := plane.Pad(floor.Bounds(), margin)
	outside := slices.ContainsFunc(slices.Concat(s["exits"], s["crowds"]), func(f *figure) bool { return !plane.InBox(reach, boundsOf(f.strokes()).Center()) })
	if floor != nil && !outside {
		if floor.Area() < leastShare*size.X*size.Y {
			d.note("the walls enclose only %.0f m² of their %.0f × %.0f m; if floor is missing, draw exits across the openings or raise --gap", floor.Area(), size.X, size.Y)
		}
		return floor, free
	}
	d.note("the walls have openings wider than --gap, %g m, so the floor is a box that reaches %g m beyond them; to end it at the walls, draw exits across the openings", d.Gap, margin)
	return rectangle(plane.Pad(boundsOf(slices.Concat(lines, s.strokes("exits", "crowds"))), margin)), joined(lines)
}

var singular = map[string]string{
	"rooms": "room", "obstacles": "obstacle", "doors": "door", "barriers": "barrier", "exits": "exit", "areas": "area", "lines": "line",
	"hazards": "hazard", "sources": "source", "crowds": "crowd", "lifts": "lift", waypoints: "waypoint",
}

func roleBySingular(word string) string {
	for role, one := range singular {
		if one == word {
			return role
		}
	}
	return ""
}

// addFigure adds one that stands for a single item, and names it.
func (d *draft) addFigure(f *figure, floor plane.Region) {
	const shortest = 0.05 // m
	is := func(roles ...string) bool { return slices.Contains(roles, f.role) }
	if is("doors", "exits") && len(f.line) == 1 {
		f.line = d.openingAt(f, floor)
	} else if is("doors") && f.rings != nil {
		f.line, f.rings = longAxis(f.rings[0]), nil
	}
	var geometry item
	switch {
	case f.rings != nil && !is("barriers", "lines", "lifts"):
		if shape := d.tidy(f.rings); shape != nil {
			geometry = geometry.with("shape", shape)
		}
	case extentOf(boundsOf(f.strokes())) < shortest || f.line == nil:
	case is("obstacles", "barriers"):
		geometry = geometry.with("line", f.line)
	case is("doors", "exits", "lines", "lifts") && len(straightened(f.line)) == 2:
		geometry = geometry.with("line", straightened(f.line))
	}
	if geometry == nil {
		d.skip("a figure with no size, or of the wrong form for %s, %s", f.role, f.where)
		f.name = ""
		return
	}
	it := item{}.unless(0.0, "z", f.z)
	if f.name != "" || !is("obstacles") {
		it = d.named(cmp.Or(f.name, singular[f.role]), f.z)
		f.name = it.name()
	}
	if is("lifts") {
		it = it[:1]
	}
	if is(waypoints) {
		f.role = "areas"
	}
	d.add(f.role, it.and(geometry).and(f.keys.with("width", item{})))
}

// openingAt returns a door or exit that is given as a point, as a line along the nearest wall.
func (d *draft) openingAt(f *figure, floor plane.Region) []r2.Vec {
	const usualWidth, farthest = 0.9, 1.0 // m
	var wall plane.Segment
	least := farthest
	for _, edge := range floor.Edges() {
		if distance := edge.Distance(f.line[0]); distance < least && edge.Length() > 0 {
			wall, least = edge, distance
		}
	}
	width := f.keys.number("width", "m")
	if least == farthest {
		return nil
	} else if width == 0 {
		width = usualWidth
		d.note("a door or exit is a point with no `width`, and is taken as %g m wide", usualWidth)
	}
	middle := wall.Closest(f.line[0])
	return []r2.Vec{plane.Along(middle, wall.Direction(), -width/2), plane.Along(middle, wall.Direction(), width/2)}
}

// longAxis returns the line through the middle of a door that is drawn as a box.
func longAxis(ring plane.Ring) []r2.Vec {
	if len(ring) != 4 {
		return nil
	}
	short := 0
	if ring.Edge(1).Length() < ring.Edge(0).Length() {
		short = 1
	}
	return []r2.Vec{ring.Edge(short).At(0.5), ring.Edge(short + 2).At(0.5)}
}

// nearest returns the figure that holds p, or else the nearest within some metres.
func nearest(figures []*figure, p r2.Vec, reach float64) (found *figure) {
	for _, f := range figures {
		if f.shape().Contains(p) && f.rings != nil {
			return f
		}
		for _, line := range f.strokes() {
			for i := range line {
				if distance := (plane.Segment{A: line[max(0, i-1)], B: line[i]}).Distance(p); distance < reach {
					found, reach = f, distance
				}
			}
		}
	}
	return found
}
