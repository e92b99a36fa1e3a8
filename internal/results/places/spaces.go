package places

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/results/maps"
	"github.com/wayfield-sim/wayfield/internal/results/tenability"
)

// The kinds of Space.
const (
	Room   = "room"
	Flight = "flight"
	Area   = "area"
	Floor  = "floor"
)

// Indices in maps.Scales.
const walkway, stair, queue = 0, 1, 2

// service is some time in each of the levels of service A to F, on each of Fruin's scales.
type service [len(maps.Scales)][6]float64

func (s *service) add(density, seconds float64) {
	for scale := range s {
		above := 0
		for _, limit := range maps.Scales[scale].Limits[1:] {
			above += whole.OneIf(limit < density)
		}
		s[scale][above] += seconds
	}
}

// Space is anything that holds people.
type Space struct {
	Name, Kind string
	Z, Size    float64 // m; m²
	People     History

	cleared    float64 // when the last person left, s
	ownCleared float64 // of a floor: when the last of those who came in on it first left it
	ownLeft    int     // how many of those are still there
	untenable  float64
	cause      string
	whole      service // by its mean density, while anybody is in it, s
	met        service // by the density round each person, person-seconds
	box        r2.Box
	level      int
	heads      int32 // in the sample under way
}

// spaceIndex finds the spaces at a point.
type spaceIndex struct {
	mesh    *surface.Mesh
	rooms   []*Space // as the scenario lists them
	flights []*Space
	floors  []*Space // by level; nil for flights and landings
	areas   []*Space
	near    plane.Stack // of the areas
	byRoom  []*Space    // by room of the layout; nil where that spans several
}

func (l *Ledger) listSpaces() {
	w, x := l.world, &l.spaces
	x.mesh, x.floors = w.Mesh, make([]*Space, len(w.Mesh.Levels))
	add := func(name, kind string, level int, z float64) *Space {
		l.Spaces = append(l.Spaces, &Space{Name: name, Kind: kind, Z: z, level: level, box: plane.EmptyBox(), untenable: math.NaN()})
		return l.Spaces[len(l.Spaces)-1]
	}
	for _, room := range l.sim.Scenario().Rooms {
		x.rooms = append(x.rooms, add(room.Name, Room, 0, room.Z))
	}
	x.flights = make([]*Space, len(w.Mesh.Flights))
	for _, f := range w.Mesh.Flights {
		x.flights[f.Index] = add(f.Name, Flight, f.Level, w.Mesh.Levels[f.Level].Z)
	}
	var boxes []r2.Box
	for _, area := range w.Mesh.Areas {
		space := add(area.Name, Area, area.Level, w.Mesh.Levels[area.Level].Z)
		space.Size, space.box = w.Mesh.Levels[area.Level].FloorIn(area.Region).Area(), area.Bounds
		x.areas, boxes = append(x.areas, space), append(boxes, area.Bounds)
	}
	x.near = plane.NewStack(len(w.Mesh.Levels), boxes, func(k int) [2]int { return [2]int{x.areas[k].level, x.areas[k].level} })
	for _, levels := range l.storeys.Levels {
		z := w.Mesh.Levels[levels[0]].Z
		floor := add(fmt.Sprintf("z = %g m", z), Floor, levels[0], z)
		for _, level := range levels {
			if level == levels[0] || !l.storeys.IsStair[level] {
				x.floors[level] = floor
			}
		}
	}
	x.measure(w.Layout)
}

// measure gives the spaces their floor, and notes which rooms of the layout lie within one.
func (x *spaceIndex) measure(layout *surface.Layout) {
	x.byRoom = make([]*Space, len(layout.Rooms))
	for k, room := range layout.Rooms {
		x.byRoom[k] = x.spaceOf(room.Level, room.Drawn)
	}
	for index, level := range x.mesh.Levels {
		for _, t := range level.Triangles {
			room := x.spaceOf(index, t.Room)
			for _, space := range [2]*Space{room, x.floors[index]} {
				if space != nil {
					space.Size += t.Area()
					space.box = plane.Include(plane.Include(plane.Include(space.box, t.Corners[0]), t.Corners[1]), t.Corners[2])
				}
			}
			if k := layout.RoomAt(index, r2.Triangle(t.Corners).Centroid()); room != nil {
				room.level = index
				if k != surface.NoRoom && x.byRoom[k] != room {
					x.byRoom[k] = nil
				}
			}
		}
	}
}

func (x *spaceIndex) spaceOf(level, drawn int) *Space {
	if f := x.mesh.Levels[level].Flight; f != nil {
		return x.flights[f.Index]
	} else if drawn < 0 {
		return nil
	}
	return x.rooms[drawn]
}

// roomAt returns the room or flight that holds a point in a room of the layout, or nil.
func (x *spaceIndex) roomAt(level int, room int32, p r2.Vec) *Space {
	if room != surface.NoRoom && x.byRoom[room] != nil {
		return x.byRoom[room]
	}
	if t, ok := x.mesh.Levels[level].Locate(p); ok {
		return x.spaceOf(level, x.mesh.Levels[level].Triangles[t].Room)
	}
	return nil
}

func (x *spaceIndex) eachArea(level int, p r2.Vec, visit func(*Space)) {
	for _, k := range x.near[level].At(p) {
		if x.mesh.Areas[k].Region.Contains(p) {
			visit(x.areas[k])
		}
	}
}

func (l *Ledger) notePresence(i int, p *person, seen *sighting, seconds float64) {
	level := int(l.world.Level[i])
	floor := l.spaces.floors[level]
	if !p.entered && floor != nil {
		p.home = floor
		floor.ownLeft++
	}
	p.entered = true
	l.move(p, seen.room, floor)
	count := func(space *Space) {
		if space != nil {
			space.heads++
			space.met.add(seen.density, seconds)
		}
	}
	count(seen.room)
	l.spaces.eachArea(level, l.world.Position[i], count)
	if floor != nil {
		floor.heads++
	}
}

// move has somebody leave their room and floor, if they are now in others.
func (l *Ledger) move(p *person, room, floor *Space) {
	when := l.world.Time()
	if p.crossedAt > l.sampledAt {
		when = p.crossedAt
	}
	if p.room != nil && p.room != room {
		p.room.cleared = max(p.room.cleared, when)
	}
	if p.floor != nil && p.floor != floor {
		p.floor.cleared = max(p.floor.cleared, when)
	}
	if p.home != nil && p.home != floor {
		p.home.ownCleared = max(p.home.ownCleared, when)
		p.home.ownLeft--
		p.home = nil
	}
	p.room, p.floor = room, floor
}

func (s *Space) closeSample(now, seconds float64) {
	if s.heads == 0 && s.People.last() == 0 {
		return
	}
	if s.heads > 0 {
		s.whole.add(float64(s.heads)/s.Size, seconds)
	} else if s.Kind == Area { // nobody is seen crossing its edge
		s.cleared = now
	}
	s.People.set(int32(math.Ceil(now-1e-6)), s.heads)
	s.heads = 0
}

// judgeSpaces gives each the time at which its first point becomes untenable.
func (l *Ledger) judgeSpaces() {
	if l.Fire == nil {
		return
	}
	for _, onset := range l.Fire.Onsets {
		judge := func(s *Space) {
			if s != nil && !(s.untenable <= onset.Time) {
				s.untenable, s.cause = onset.Time, tenability.Causes[onset.Cause]
			}
		}
		judge(l.spaces.roomAt(onset.Level, surface.NoRoom, onset.At))
		judge(l.spaces.floors[onset.Level])
		l.spaces.eachArea(onset.Level, onset.At, judge)
	}
}

// Cleared returns when the last person left: 0 if nobody was ever there, and NaN if somebody still is, s.
func (s *Space) Cleared() float64 {
	if s.People.last() > 0 {
		return math.NaN()
	}
	return s.cleared
}

// margin is ASET less RSET. If somebody is still there in untenable air, it is what it had come to by the end.
func (s *Space) margin(end float64) float64 {
	switch {
	case len(s.People) == 0:
		return math.NaN()
	case s.People.last() > 0 && s.untenable < end:
		return s.untenable - end
	}
	return s.untenable - s.Cleared()
}
