// Package crowd holds the state that routers and movers share: the people, their goals and the gates.
package crowd

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// World is everything that a router or mover may read.
type World struct {
	People
	Mesh     *surface.Mesh
	Layout   *surface.Layout
	Passed   []int // by bottleneck: how many have gone through, either way, less those who were pushed back
	Goals    []Goal
	Open     surface.Passable // by gate; a flight that is not open can still be left
	Reopens  surface.Passable // by gate: an event will open it later
	Changes  int              // how often Open and Reopens have changed
	Porches  *plane.Index     // says where somebody may be in sight of a Porch; nil if there is none
	Hulls    []Hull           // of the vehicles
	Mixed    bool             // the walkers have more than one goal, so that streams may meet
	walkers  []int            // by goal
	Seed     int64
	Steps    int     // done so far
	TimeStep float64 // s
	Glance   int     // steps from one look round to the next; in between, people keep to what they have decided
	Pool     *parallel.Pool
	Vector   bool // kernels may run as vector code

	walking     []int32
	notingWalls parallel.Task
}

// Mover advances everybody's Position and Velocity by one step, given their Heading and Wish.
type Mover interface{ Move() }

// Hull is the body of somebody in a vehicle.
type Hull struct {
	Person, Level int32
	Centre        r2.Vec
	Reach         float64    // from the centre to the farthest corner, m
	Outline       plane.Ring // convex and anticlockwise
}

// Time returns the simulated time, s.
func (w *World) Time() float64 { return float64(w.Steps) * w.TimeStep }

// Glances reports whether people look round, and choose their way and speed, in the step that is next or under way.
// Nobody's index changes between two glances.
func (w *World) Glances() bool { return w.Steps%w.Glance == 0 }

// GlanceTime returns the time between two glances, s.
func (w *World) GlanceTime() float64 { return float64(w.Glance) * w.TimeStep }

// WallsOf returns the level whose walls hold person i.
func (w *World) WallsOf(i int) *surface.Level {
	if w.Porch[i] != nil {
		return &w.Porch[i].Level
	}
	return w.Mesh.Levels[w.Level[i]]
}

// JamSpeed is the speed below which somebody is queueing, m/s (Kemloh Wagoum et al. 2012).
const JamSpeed = 0.2

// DoorwayAhead returns the doorway of their room that person i seems to make for, or −1:
// the nearest, where one that lies off their heading counts as farther.
func (w *World) DoorwayAhead(i int) int32 {
	const behind = -0.3 // a cosine
	best, least := int32(-1), math.Inf(1)
	if w.Room[i] == surface.NoRoom {
		return best
	}
	for _, index := range w.Layout.Rooms[w.Room[i]].Doorways {
		d := &w.Layout.Doorways[index]
		if d.Exit != nil && !slices.Contains(w.Goals[w.Goal[i]].Places, d.Exit) {
			continue
		}
		nearest, distance := d.Nearest(w.Position[i])
		ahead := r2.Dot(r2.Sub(nearest, w.Position[i]), w.Heading[i])
		if score := 2*distance - ahead; ahead > behind*distance && score < least {
			best, least = index, score
		}
	}
	return best
}

// Goal is the nearest of some places, for people who fit through the same gaps and have the same pace on flights.
type Goal struct {
	Places   []*surface.Place
	Radius   float64          // of the broadest such body, m
	Passable surface.Passable // the open doors, the ends of flights, and the open exits among Places
	Slowness surface.Slowness
	Mobility int // the same for goals with the same Radius and Slowness
}

// State is what a person is doing.
type State uint8

// Routers steer those who are Walking; the simulation steers the others.
const (
	Standing State = iota // not yet set off, waiting, or at the end of a journey
	Walking
	Outside // has left, but is still in the way of those behind, just beyond the exit
)

// Post is the place of somebody who has not set off.
type Post struct {
	At     r2.Vec
	Kept   bool // they lean aside, but cannot be pushed away
	LetsBy bool // they have been in the way for so long that others squeeze past, and do not feel them
}

// People is the people on the floor, as columns. A person's index may change between two steps.
type People struct {
	ID         []int32 // from 1
	Level      []int32
	Goal       []int32          // index in World.Goals
	Room       []int32          // index in Layout.Rooms
	Kind       []int32          // the number of their profile, where models look up its constants
	Router     []uint8          // the number of the one that steers them
	Held       []float64        // for how long a door with a limited flow has held them on its threshold, s
	Priority   []int32          // under `steering`, people make way for those whose priority is higher
	Driven     []bool           // is in a vehicle or holds one, and no mover moves them
	Trailing   []bool           // somebody of their party is ahead, so others do not cut in
	Squeezing  []bool           // past a vehicle, which they do not feel
	Helpless   []bool           // cannot move by themselves
	Porch      []*surface.Porch // of the exit that they are near or have left by, if something lies behind it; else nil
	Posts      []Post
	State      []State
	Radius     []float64 // m
	Speed      []float64 // desired on plain floor, m/s
	WaitWeight []float64 // what a second of queueing counts for against one of walking
	Wish       []float64 // the speed wanted here and now, m/s
	Carried    []float64 // the part of it that an escalator or walkway gives, m/s
	Position   []r2.Vec  // m, in the mesh's local coordinates
	From       []r2.Vec  // the Position before this step's move
	Velocity   []r2.Vec  // m/s
	Heading    []r2.Vec  // the way they want to go: a unit vector, or zero
	Passages   []Passage
	Clearance  []float32 // no wall or gate was nearer at the last NoteWalls, m; 0 on a flight, and near a porch or vehicle
	Remaining  []float64 // length of the way to the goal, as the router sees it, m

	Shuffled bool // they are no longer in the order in which they were added
	columns  []column
	partners []int32
	swapping parallel.Task
}

type column interface {
	grow()
	remove(indices []int32)
	fill(indices []int32)
	swap(partners []int32)
}

type sliceColumn[T any] struct{ values *[]T }

func (c sliceColumn[T]) grow() {
	var zero T
	*c.values = append(*c.values, zero)
}

func (c sliceColumn[T]) remove(indices []int32) {
	values := *c.values
	for k, gone := range indices {
		end := len(values)
		if k+1 < len(indices) {
			end = int(indices[k+1])
		}
		copy(values[int(gone)-k:], values[gone+1:end])
	}
	*c.values = values[:len(values)-len(indices)]
}

// fill is remove for any order: the last take the places of those who go.
func (c sliceColumn[T]) fill(indices []int32) {
	values := *c.values
	for _, gone := range slices.Backward(indices) {
		values[gone] = values[len(values)-1]
		values = values[:len(values)-1]
	}
	*c.values = values
}

func (c sliceColumn[T]) swap(partners []int32) {
	values := *c.values
	for i, j := range partners {
		values[i], values[j] = values[j], values[i]
	}
}

// Attach makes a slice a column of p: it gets a zero value for each person added and loses those removed.
func Attach[T any](p *People, values *[]T) {
	*values = make([]T, p.Len())
	p.columns = append(p.columns, sliceColumn[T]{values})
}

// NewWorld returns a world with nobody in it and every gate closed.
func NewWorld(mesh *surface.Mesh, layout *surface.Layout) *World {
	w := &World{Glance: 1, Mesh: mesh, Layout: layout, Passed: make([]int, len(layout.Bottlenecks)),
		Open: make(surface.Passable, mesh.Gates()), Reopens: make(surface.Passable, mesh.Gates())}
	w.Vector, w.notingWalls = simd.Vector(), w.noteWallsOf
	p := &w.People
	for _, values := range []*[]int32{&p.ID, &p.Level, &p.Goal, &p.Room, &p.Priority, &p.Kind} {
		Attach(p, values)
	}
	for _, values := range []*[]float64{&p.Radius, &p.Speed, &p.WaitWeight, &p.Wish, &p.Carried, &p.Remaining, &p.Held} {
		Attach(p, values)
	}
	for _, values := range []*[]r2.Vec{&p.Position, &p.From, &p.Velocity, &p.Heading} {
		Attach(p, values)
	}
	Attach(p, &p.State)
	Attach(p, &p.Passages)
	Attach(p, &p.Clearance)
	Attach(p, &p.Posts)
	Attach(p, &p.Porch)
	for _, values := range []*[]bool{&p.Helpless, &p.Driven, &p.Squeezing, &p.Trailing} {
		Attach(p, values)
	}
	Attach(p, &p.Router)
	return w
}

// Len returns the number of people.
func (p *People) Len() int { return len(p.ID) }

// Add appends a person of zero values and returns their index.
func (p *People) Add() int {
	for _, c := range p.columns {
		c.grow()
	}
	return p.Len() - 1
}

// Remove drops the people at the given indices, which must rise.
func (p *People) Remove(indices []int32) {
	for _, c := range p.columns {
		if p.Shuffled {
			c.fill(indices)
		} else {
			c.remove(indices)
		}
	}
}

// Reorder gives each index the person who had the one listed there. It overwrites the list.
func (p *People) Reorder(from []int32, pool *parallel.Pool) {
	for i, j := range from { // those of lower index have been swapped away by now: follow them
		for int(j) < i {
			j = from[j]
		}
		from[i] = j
	}
	if p.swapping == nil {
		p.swapping = func(_, start, end int) {
			for _, c := range p.columns[start:end] {
				c.swap(p.partners)
			}
		}
	}
	p.Shuffled, p.partners = true, from
	pool.For(len(p.columns), 1, p.swapping)
}
