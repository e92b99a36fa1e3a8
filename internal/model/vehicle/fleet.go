package vehicle

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Dispatcher tells the fleet where the goals of people are.
type Dispatcher interface {
	// Distance is the length of the way to a goal for a round body, or +Inf.
	Distance(goal, level int32, p r2.Vec) float64
	// Arrives reports whether a move would bring person i to their goal.
	Arrives(i int, level int32, move plane.Segment) bool
	// Berth returns the area in which person i is to park, having arrived at p, or nil.
	Berth(i int, level int32, p r2.Vec) *Berth
}

// Vehicle is one of a Design, with somebody in it.
type Vehicle struct {
	*Design
	Pose
	Crew []Attendant // by place

	order    order
	path     []Pose  // nil if there is no way
	progress float64 // index in the path, with the share of the next move
	before   float64 // progress, at the start of the last step
	speed    float64 // m/s
	outline  plane.Ring

	stalled    float64 // for how long it has wanted to move and could not, s
	blocker    int     // the row of the vehicle that stops it in this step, or none
	givesWayTo int32   // the id of the vehicle for which it has left its path, or 0
}

const none = -1

// order is what a path was planned for.
type order struct {
	goal    int32
	changes int
	planned bool
}

// Fleet is the vehicles of one world.
type Fleet struct {
	*crowd.World

	dispatcher Dispatcher
	vehicles   []*Vehicle // by person
	hindered   []float64  // by person: for how long a vehicle has been in their way, s
	rows       []int      // by id
	search     search
	ring       plane.Ring
}

// NewFleet returns a fleet without vehicles.
func NewFleet(w *crowd.World, dispatcher Dispatcher) *Fleet {
	f := &Fleet{World: w, dispatcher: dispatcher, search: search{World: w, cells: map[cell]int32{}}}
	crowd.Attach(&w.People, &f.vehicles)
	crowd.Attach(&w.People, &f.hindered)
	return f
}

// Of returns person i's vehicle, or nil.
func (f *Fleet) Of(i int) *Vehicle { return f.vehicles[i] }

// Row returns the index of the person with an id as of the last Survey, or false if they are not on the floor.
func (f *Fleet) Row(id int32) (int, bool) {
	if int(id) >= len(f.rows) || f.rows[id] >= f.Len() || f.ID[f.rows[id]] != id {
		return 0, false
	}
	return f.rows[id], true
}

// Survey notes where everybody is among the people, whose indices change.
func (f *Fleet) Survey() {
	for i, id := range f.ID {
		f.rows = crowd.Resize(f.rows, max(len(f.rows), int(id)+1))
		f.rows[id] = i
	}
	f.Hulls = f.Hulls[:0]
	for i, v := range f.vehicles {
		if v != nil {
			f.Hulls = append(f.Hulls, v.hull(i))
		}
	}
}

func (v *Vehicle) hull(i int) crowd.Hull {
	return crowd.Hull{Person: int32(i), Level: v.Level, Centre: v.At, Reach: v.Reach, Outline: v.outline}
}

// Fit returns a pose at or just beside a point that is clear of walls and other vehicles, or false.
// With no facing given, it prefers one that is square to the walls and leads towards a direction.
func (f *Fleet) Fit(d *Design, level int32, at r2.Vec, facing *float64, direction r2.Vec, passable []bool) (Pose, bool) {
	pose := Pose{level, at, math.Atan2(direction.Y, direction.X)}
	turns := []float64{0, 90, -90, 180, 45, -45, 135, -135}
	square, ok := d.alongWall(f.Mesh, pose)
	if facing != nil {
		pose.Facing, turns = *facing*degree, turns[:1]
	} else if ok {
		pose.Facing = square
	}
	for _, play := range [2]float64{6 * degree, 0} { // hard by a wall it could not turn away
		for _, turn := range turns {
			for _, shift := range [3]float64{0, 0.05, 0.12} {
				for way := 0.0; way < 360 && (way == 0 || shift > 0); way += 45 {
					if p := (Pose{level, plane.Along(at, unit(pose.Facing+way*degree), shift), pose.Facing + turn*degree}); f.free(d, p, play, passable) {
						return p, true
					}
				}
			}
		}
	}
	return pose, false
}

// free reports whether a pose is clear of the vehicles, and of the walls when turned either way by some radians.
func (f *Fleet) free(d *Design, p Pose, play float64, passable []bool) bool {
	f.ring = d.outlineAt(f.ring, p)
	return d.fits(f.Mesh, Pose{p.Level, p.At, p.Facing - play}, passable) && d.fits(f.Mesh, Pose{p.Level, p.At, p.Facing + play}, passable) &&
		d.fits(f.Mesh, p, passable) && !slices.ContainsFunc(f.Hulls, func(h crowd.Hull) bool {
		return h.Level == p.Level && plane.Distance(h.Centre, p.At) < h.Reach+d.Reach && h.Outline.Overlaps(f.ring)
	})
}

// Mount puts person i in a vehicle.
func (f *Fleet) Mount(i int, d *Design, p Pose) {
	v := &Vehicle{blocker: none, Design: d, Pose: p, Crew: make([]Attendant, len(d.Places)), outline: d.outlineAt(nil, p)}
	f.vehicles[i], f.Driven[i], f.Position[i], f.Hulls = v, true, p.At, append(f.Hulls, v.hull(i))
}

// Underway reports whether a vehicle has some of its path left.
func (v *Vehicle) Underway() bool {
	return (v.order.planned || v.givesWayTo != 0) && v.progress < float64(len(v.path)-1)
}

// Blocked reports whether another vehicle stands in this one's way.
func (v *Vehicle) Blocked() bool { return v.blocker != none }

// Lost reports whether a vehicle has found no way to its goal.
func (v *Vehicle) Lost() bool { return v.order.planned && v.path == nil }

// Replan makes a vehicle look for a path when it next may move.
func (v *Vehicle) Replan() { v.order.planned = false }

// HasWay reports whether person i's vehicle could reach their goal if no other were there.
func (f *Fleet) HasWay(i int) bool { return f.find(i, nil, mostPoses) != nil }

// plan finds person i's path round the vehicles that stand. Failing that it ignores them, and will wait for them.
func (f *Fleet) plan(i int) {
	v := f.vehicles[i]
	standing := f.obstacles(i, func(other *Vehicle) bool { return !other.Underway() })
	path := f.find(i, standing, mostPoses/4)
	if path == nil {
		path = f.find(i, nil, mostPoses)
	}
	v.order = order{f.Goal[i], f.Changes, true}
	f.follow(i, path)
}

// obstacles returns the hulls of some vehicles, apart from those that person i's already overlaps.
func (f *Fleet) obstacles(i int, counts func(*Vehicle) bool) (hulls []crowd.Hull) {
	v := f.vehicles[i]
	for _, h := range f.Hulls {
		if int(h.Person) != i && counts(f.vehicles[h.Person]) && (h.Level != v.Level || !h.Outline.Overlaps(v.outline)) {
			hulls = append(hulls, h)
		}
	}
	return hulls
}

func (f *Fleet) find(i int, obstacles []crowd.Hull, limit int) []Pose {
	v, s := f.vehicles[i], &f.search
	s.Design, s.goal, s.obstacles = v.Design, &f.Goals[f.Goal[i]], obstacles
	return s.toGoal(v.Pose, limit, func(p Pose) float64 { return f.dispatcher.Distance(f.Goal[i], p.Level, p.At) },
		func(level int32, move plane.Segment) bool { return f.dispatcher.Arrives(i, level, move) })
}

// follow sets a vehicle on a path, and on from its end to a place that no other has taken or is bound for.
func (f *Fleet) follow(i int, path []Pose) {
	v, s := f.vehicles[i], &f.search
	v.path, v.progress, v.before = path, 0, 0
	if path == nil {
		return
	}
	end := path[len(path)-1]
	berth := f.dispatcher.Berth(i, end.Level, end.At)
	if berth == nil {
		return
	}
	s.obstacles, f.ring = nil, v.outlineAt(f.ring, end)
	for _, h := range f.Hulls {
		other := f.vehicles[h.Person]
		if other.Underway() {
			last := other.path[len(other.path)-1]
			h.Level, h.Centre, h.Outline = last.Level, last.At, other.outlineAt(nil, last)
		}
		if other != v && !h.Outline.Overlaps(f.ring) {
			s.obstacles = append(s.obstacles, h)
		}
	}
	v.path = slices.Concat(path, s.park(end, berth)[1:])
}
