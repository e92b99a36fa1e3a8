package route

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// The four strategies of Kemloh Wagoum, Seyfried and Holl 2012, "Modelling dynamic route choice of pedestrians
// to assess the criticality of building evacuation". Those familiar with the building know the global shortest path.

// backAgain is added, in metres, to the way back into the room that somebody has just left.
// The graph measures from the middles of doors, so a step back can look a little shorter.
const backAgain = 4

// shortestDoors is the local and the global shortest path.
type shortestDoors struct {
	*doors
	familiar bool
}

// NewShortestDoors returns the router `gsp` for people familiar with the building, and `lsp` for strangers.
func NewShortestDoors(b Brief, familiar bool) Router {
	r := &shortestDoors{familiar: familiar}
	r.doors = newDoors(b, r)
	return r
}

func (r *shortestDoors) survey() {}

func (r *shortestDoors) review(int, int) *option { return nil }

// choose gives a stranger the nearest door that they would consider. One who has none, or sees smoke before or behind it, asks the way.
func (r *shortestDoors) choose(worker, i int) *option {
	if !r.familiar {
		if o := r.cheapest(worker, i, func(o *option, length, smoke float64) float64 {
			if r.considers(i, o) {
				return length + smoke
			}
			return math.Inf(1)
		}); o != nil && !r.meetsSmoke(worker, i, o) {
			return o
		}
	}
	visited := r.choices[i].visited
	return r.cheapest(worker, i, func(o *option, length, smoke float64) float64 {
		if len(visited) > 0 && o.into == visited[len(visited)-1] {
			length += backAgain
		}
		return length + smoke + o.beyond
	})
}

// considers rules out the doors that lead back, and for a stranger all doors once the goal is in the room.
// Stairs are signposted, so a stranger prefers them to doors too.
func (r *shortestDoors) considers(i int, o *option) bool {
	goalIsHere := r.options(i)[0].into == surface.NoRoom // such options come first
	signposted := o.climbs || !slices.ContainsFunc(r.options(i), func(other *option) bool { return other.climbs })
	return o.into == surface.NoRoom || (r.familiar || !goalIsHere && signposted) && o.again == nil && r.onward(i, o) && !r.lost(i)
}

// lost reports whether a stranger has come back to a room, and so asks the way from here on.
func (r *shortestDoors) lost(i int) bool {
	c := &r.choices[i]
	c.asked = c.asked || slices.Contains(c.visited, r.Room[i])
	return c.asked && !r.familiar
}

// observing is the shortest path combined with the quickest: people change doors by what they see of the queues.
type observing struct {
	shortestDoors
	threshold  float64
	observers  []observer // by person
	queues     [][]int32  // by passage: those who are bound there and as good as standing (definition 2.3)
	indexOf    []int32    // by id, or −1
	neighbours crowd.Neighbours
	sorted     bool // neighbours is up to date
	near       [][]crowd.Neighbour
	odometers  []float64 // by person: m, up to the last survey
}

// observer holds one person's patience, and the queues that they are observing.
type observer struct {
	slowFor, patience float64 // s
	changedAt         float64 // when they last looked round since changing doors in this room, s; 0 if they have not
	looksRound        bool    // at the next survey
	impatient         bool    // a jam, not a new room, started the observation
	from, until       float64 // of the observation, s; until is 0 if there is none
	references        []reference
}

// reference is the person by whom a door's queue is judged, or a door in sight that has no queue (id 0).
type reference struct {
	*option
	id       int32
	odometer float64
}

// NewObserving returns the router `gsq` for people familiar with the building, and `lsq` for strangers.
func NewObserving(b Brief, familiar bool) Router {
	r := &observing{threshold: b.Settings.Kemloh.UnfamiliarThreshold, queues: make([][]int32, 2*len(b.Layout.Doorways)), near: make([][]crowd.Neighbour, b.Pool.Workers())}
	r.familiar = familiar
	if familiar {
		r.threshold = b.Settings.Kemloh.FamiliarThreshold
	}
	r.doors = newDoors(b, r)
	crowd.Attach(&b.People, &r.observers)
	crowd.Attach(&b.People, &r.odometers)
	return r
}

func (r *observing) choose(worker, i int) *option {
	w := &r.observers[i]
	*w = observer{patience: r.Settings.Kemloh.Patience, looksRound: true, references: w.references[:0]}
	return r.shortestDoors.choose(worker, i)
}

func (r *observing) survey() {
	interval, anybodyLooks := float64(r.surveySteps)*r.TimeStep, false
	for p := range r.queues {
		r.queues[p] = r.queues[p][:0]
	}
	for i, id := range r.ID {
		if int(id) >= len(r.indexOf) {
			r.indexOf = crowd.Resize(r.indexOf, int(id)+1)
		}
		speed, w := plane.Length(r.Velocity[i]), &r.observers[i]
		r.indexOf[id], r.odometers[i] = int32(i), r.odometers[i]+speed*interval
		w.slowFor += interval
		if speed > crowd.JamSpeed || r.State[i] != crowd.Walking {
			w.slowFor = 0
		} else if p := r.passageOf(i); p != surface.NoPassage {
			r.queues[p] = append(r.queues[p], int32(i))
		}
		if r.steers(i) && w.until == 0 && w.slowFor > w.patience {
			w.looksRound, w.impatient = true, true
		}
		// Somebody who has changed doors keeps looking round, or they would pass empty exits on the way to a distant one.
		if r.steers(i) && w.until == 0 && w.changedAt > 0 && r.Time() > w.changedAt+w.patience && r.Remaining[i] > w.patience*r.Speed[i] {
			w.looksRound, w.changedAt = true, r.Time()
		}
		anybodyLooks = anybodyLooks || w.looksRound
	}
	if anybodyLooks {
		r.neighbours.Sort(r.World)
	}
	r.sorted = anybodyLooks
}

func (r *observing) passageOf(i int) surface.Passage {
	if c := &r.choices[i]; r.steers(i) && c.option != nil {
		return c.passage
	}
	if r.steers(i) {
		return surface.NoPassage
	}
	return r.queueJoinedBy(i)
}

func (r *observing) review(worker, i int) *option {
	w := &r.observers[i]
	switch {
	case w.looksRound && r.sorted:
		w.looksRound, w.slowFor = false, 0
		r.pickReferences(worker, i)
		if len(w.references) > 1 {
			w.from, w.until = r.Time(), r.Time()+1+2*r.choices[i].random.Float()
			return nil
		}
	case w.until == 0 || r.Time() < w.until:
		return nil
	}
	better := r.quickerDoor(worker, i)
	if better == nil && w.impatient {
		w.patience++ // s
	}
	if better != nil {
		w.changedAt = r.Time()
	}
	w.until, w.slowFor, w.impatient = 0, 0, false
	return better
}

// quickerDoor returns the door whose gain, one over the estimated time, beats the present one's by the threshold (eq. 3, 4).
// A few seconds of watching can make any queue look endless, so that sends nobody into smoke.
func (r *observing) quickerDoor(worker, i int) *option {
	references := r.observers[i].references
	if len(references) < 2 {
		return nil
	}
	s := r.searchFrom(worker, i)
	best, present := references[0].option, r.estimatedTime(s, i, references[0])
	least := present
	for _, other := range references[1:] {
		if time := r.estimatedTime(s, i, other); time < least && !r.smokier(worker, i, other.option, references[0].option) {
			best, least = other.option, time
		}
	}
	if (present-least)/(present+least) > r.threshold {
		return best
	}
	return nil
}

// estimatedTime is eq. 1: the time to walk up to the reference person, and theirs to the door at the speed observed.
// Those familiar with the building add the way beyond the door; the paper leaves it out.
func (r *observing) estimatedTime(s *search, i int, ref reference) float64 {
	const leastSpeed = 0.01 // m/s
	length, smoke := r.lengthAndSmoke(s, r.Level[i], r.Position[i], ref.targets)
	time := length / r.Speed[i]
	if j := int(r.indexOf[ref.id]); ref.id != 0 && j < r.Len() && r.ID[j] == ref.id && r.Room[j] == r.Room[i] && r.State[j] == crowd.Walking {
		_, left := r.Layout.Doorways[ref.passage.Doorway()].Nearest(r.Position[j])
		observed := (r.odometers[j] - ref.odometer) / (r.Time() - r.observers[i].from)
		time = max(time, plane.Distance(r.Position[i], r.Position[j])/r.Speed[i]+left/max(observed, leastSpeed))
	}
	if r.familiar {
		return time + (smoke+ref.beyond)/r.Speed[i]
	}
	return time + (smoke+ref.smokeNext)/r.Speed[i]
}
