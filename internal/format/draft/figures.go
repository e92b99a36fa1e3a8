package draft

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
	Walkable   = "walkable" // joined into one floor
	Walls      = "walls"
	Waypoints  = "waypoints"
	Journeys   = "journeys"
	Parameters = "parameters"
	Windows    = "windows"
	Openings   = "openings" // doors and windows together
	Paving     = "paving"
	Ignored    = "ignore"
	Traced     = "traced" // floor that has been added already
)

// Roles returns what a layer of a drawing can be.
func Roles() []string {
	return []string{Walkable, Walls, "rooms", "obstacles", "doors", "exits", "areas", "lines", "crowds", Waypoints, Journeys, Parameters, Windows, Openings, "stairs", Paving, Ignored}
}

// Figure is a polygon, a line or a point of a drawing, in metres.
type Figure struct {
	Role, Name string
	Where      string // for notes
	Rings      []plane.Ring
	Line       []r2.Vec
	Z          float64
	Keys       Item
	Group      int // bare rings of one group may be holes in each other
}

func (f *Figure) shape() plane.Region { return plane.Region{f.Rings} }

// Polylines returns the lines that it is drawn with.
func (f *Figure) Polylines() (lines [][]r2.Vec) {
	for _, ring := range f.Rings {
		lines = append(lines, closedLine(ring))
	}
	if f.Line != nil {
		lines = append(lines, f.Line)
	}
	return lines
}

// storey is the figures at one height, by role.
type storey map[string][]*Figure

func (s storey) polylines(roles ...string) (lines [][]r2.Vec) {
	for _, role := range roles {
		for _, f := range s[role] {
			lines = append(lines, f.Polylines()...)
		}
	}
	return lines
}

// AddFigures writes the figures of a drawing into the scenario. Bare says that its rings have no holes of their own.
func (d *Draft) AddFigures(figures []*Figure, bare bool) {
	storeys := map[float64]storey{}
	for _, f := range figures {
		f.Z = math.Round(f.Z*1000) / 1000
		if storeys[f.Z] == nil {
			storeys[f.Z] = storey{}
		}
		storeys[f.Z][f.Role] = append(storeys[f.Z][f.Role], f)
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
	if !d.Has("rooms") && !d.Failed() {
		d.Fail("there is no floor in it: no polygon, and no walls")
	}
}

// addFloor returns all the floor of a storey.
func (d *Draft) addFloor(s storey, z float64, bare bool) (floor plane.Region) {
	var groups []int
	for _, f := range s[Walkable] {
		if f.Rings == nil {
			d.Skip("a line or point that closes no ring, %s", f.Where)
			continue
		}
		floor = append(floor, f.Rings)
		groups = append(groups, f.Group)
	}
	free := slices.DeleteFunc(s.polylines(Walls), func(line []r2.Vec) bool { return len(line) < 2 })
	switch drawn := len(floor); {
	case drawn > 0 && bare:
		floor = d.nested(floor, groups)
	case drawn > 0:
		if floor = d.Union(floor); len(floor) < drawn {
			d.Note("polygons that touch are joined into one floor, with no wall between them")
		}
	case len(free) > 0 && s["rooms"] == nil:
		floor, free = d.floorWithin(free, s)
	}
	for _, rings := range floor {
		d.Add("rooms", d.Named("floor", z).With("shape", plane.Region{rings}))
	}
	for _, line := range free {
		d.Add("obstacles", Item{}.Unless(0.0, "z", z).With("line", line))
	}
	for _, f := range slices.Concat(s["rooms"], s[Traced]) {
		floor = append(floor, f.Rings)
	}
	return floor
}

// floorWithin returns what some walls enclose or, if they leave the exits or people outside, a box round everything.
func (d *Draft) floorWithin(lines [][]r2.Vec, s storey) (floor plane.Region, free [][]r2.Vec) {
	const margin, leastShare = 2.0, 0.25 // m; of the box round the walls
	floor, free = d.enclose(lines, s.polylines("exits", "doors"))
	size := Bounds(lines).Size()
	reach := plane.Pad(floor.Bounds(), margin)
	outside := slices.ContainsFunc(slices.Concat(s["exits"], s["crowds"]), func(f *Figure) bool { return !plane.InBox(reach, Bounds(f.Polylines()).Center()) })
	if floor != nil && !outside {
		if floor.Area() < leastShare*size.X*size.Y {
			d.Note("the walls enclose only %.0f m² of their %.0f × %.0f m; if floor is missing, draw exits across the openings or raise --gap", floor.Area(), size.X, size.Y)
		}
		return floor, free
	}
	d.Note("the walls have openings wider than --gap, %g m, so the floor is a box that reaches %g m beyond them; to end it at the walls, draw exits across the openings", d.Gap, margin)
	return Rectangle(plane.Pad(Bounds(slices.Concat(lines, s.polylines("exits", "crowds"))), margin)), JoinLines(lines)
}

var singular = map[string]string{
	"rooms": "room", "obstacles": "obstacle", "doors": "door", "barriers": "barrier", "exits": "exit", "areas": "area", "lines": "line",
	"hazards": "hazard", "sources": "source", "crowds": "crowd", "lifts": "lift", Waypoints: "waypoint",
}

// RoleBySingular returns "exits" for "exit", and "" for an unknown word.
func RoleBySingular(word string) string {
	for role, one := range singular {
		if one == word {
			return role
		}
	}
	return ""
}

// addFigure adds one that stands for a single item, and names it.
func (d *Draft) addFigure(f *Figure, floor plane.Region) {
	const shortest = 0.05 // m
	is := func(roles ...string) bool { return slices.Contains(roles, f.Role) }
	if is("doors", "exits") && len(f.Line) == 1 {
		f.Line = d.openingAt(f, floor)
	} else if is("doors") && f.Rings != nil {
		f.Line = longAxis(f.Rings[0])
		f.Rings = nil
	}
	var geometry Item
	switch {
	case f.Rings != nil && !is("barriers", "lines", "lifts"):
		if shape := d.Repair(f.Rings); shape != nil {
			geometry = geometry.With("shape", shape)
		}
	case Extent(Bounds(f.Polylines())) < shortest || f.Line == nil:
	case is("obstacles", "barriers"):
		geometry = geometry.With("line", f.Line)
	case is("doors", "exits", "lines", "lifts") && len(straightened(f.Line)) == 2:
		geometry = geometry.With("line", straightened(f.Line))
	}
	if geometry == nil {
		d.Skip("a figure with no size, or of the wrong form for %s, %s", f.Role, f.Where)
		f.Name = ""
		return
	}
	it := Item{}.Unless(0.0, "z", f.Z)
	if f.Name != "" || !is("obstacles") {
		it = d.Named(cmp.Or(f.Name, singular[f.Role]), f.Z)
		f.Name = it.Name()
	}
	if is("lifts") {
		it = it[:1]
	}
	if is(Waypoints) {
		f.Role = "areas"
	}
	d.Add(f.Role, it.And(geometry).And(f.Keys.With("width", Item{})))
}

// openingAt returns a door or exit that is given as a point, as a line along the nearest wall.
func (d *Draft) openingAt(f *Figure, floor plane.Region) []r2.Vec {
	const usualWidth, farthest = 0.9, 1.0 // m
	var wall plane.Segment
	least := farthest
	for _, edge := range floor.Edges() {
		if distance := edge.Distance(f.Line[0]); distance < least && edge.Length() > 0 {
			wall, least = edge, distance
		}
	}
	width := f.Keys.number("width", "m")
	if least == farthest {
		return nil
	} else if width == 0 {
		width = usualWidth
		d.Note("a door or exit is a point with no `width`, and is taken as %g m wide", usualWidth)
	}
	middle := wall.Closest(f.Line[0])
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
func nearest(figures []*Figure, p r2.Vec, reach float64) (found *Figure) {
	for _, f := range figures {
		if f.shape().Contains(p) && f.Rings != nil {
			return f
		}
		for _, line := range f.Polylines() {
			for i := range line {
				if distance := (plane.Segment{A: line[max(0, i-1)], B: line[i]}).Distance(p); distance < reach {
					found, reach = f, distance
				}
			}
		}
	}
	return found
}
