package route

import (
	"cmp"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/queues"
)

// What it takes to change somebody's mind: so many seconds, and a share of the wait on the other course, which is only a forecast.
const (
	openMind, openDoubt = 0.3, 0.02 // for a change beyond their next doorway, or while they are new in a room
	setMind, setDoubt   = 0.5, 0.2  // for another next doorway after that
	settlingTime        = 1.0       // s for which they are new

	perChange     = 3.0  // s more for each change that they have made in this room
	turningBack   = 10.0 // s more for the doorway by which they came
	doubtPerQueue = 0.07 // for each standing queue on the course after the first: merging streams share a flow by chance
	stepsAway     = 1.5  // m within which somebody passes another doorway than theirs
	mostQueues    = 4
)

// tripOf returns person i's trip. Of somebody whom this router does not lead, only the next doorway can be guessed.
func (r *dynamic) tripOf(i int) queues.Trip {
	if r.steers(i) && !r.Driven[i] {
		r.keepUp(i)
		return r.walks[i].Trip
	}
	r.walks[i], r.bearings[i] = walk{}, bearing{}
	p := r.queueJoinedBy(i)
	if p == surface.NoPassage {
		return queues.Trip{}
	}
	_, length := r.Layout.Bottlenecks[p.Doorway()].Nearest(r.Position[i])
	return queues.Trip{Course: &r.strangers[p], Length: length, Cost: length, Speed: r.Speed[i]}
}

func (r *dynamic) learnFlows(seconds float64) {
	for i := range r.walks {
		if t := r.tripOf(i); t.Course != nil && t.Course.Passage != surface.NoPassage {
			r.forecast.Note(i, t.Course.Passage, t.Length)
		}
	}
	r.forecast.Update(seconds)
}

// inTurn sets the length of a trip to person i's own next doorway so that they arrive in their turn. Those who are held up
// go at the crowd's pace, however quick they are, and those held at a threshold pass in the order in which they came.
func (r *dynamic) inTurn(i int, t queues.Trip) queues.Trip {
	const common, fullyHeldUp = 1.34, 0.5 // m/s; share of their speed that they have lost
	if r.Wish[i] > 0 && r.Time() > r.walks[i].since+settlingTime {
		heldUp := plane.Clamp((1-plane.Length(r.Velocity[i])/r.Wish[i])/fullyHeldUp, 0, 1)
		t.Length *= 1 + heldUp*(t.Speed/common-1)
	}
	t.Length -= r.Held[i] * t.Speed
	return t
}

// foresee runs the forecast, and returns how many walkers are new to it.
func (r *dynamic) foresee() (newcomers int) {
	r.trips = crowd.Resize(r.trips, r.Len())
	for i := range r.trips {
		r.trips[i] = r.inTurn(i, r.tripOf(i))
		if w := &r.walks[i]; w.fresh && w.Course != nil {
			w.fresh = false
			newcomers++
		}
	}
	clear(r.tails)
	for i, wait := range r.forecast.Run(r.trips) {
		r.noteTail(r.trips[i], wait)
	}
	return newcomers
}

// offer is a course that would save somebody time.
type offer struct {
	person int
	gain   float64 // s
}

// review lets people take the field's course, those who gain most first. Each counts those who have changed before them,
// so no more go than the other way can take. It returns how many changed.
func (r *dynamic) review() (changed int) {
	r.offers, r.gains = r.offers[:0], crowd.Resize(r.gains, r.Len())
	for i := range r.walks {
		r.takeDoorwayAtHand(i)
	}
	clear(r.gains)
	r.weighOffers()
	for i, gain := range r.gains {
		if gain > 0 {
			r.offers = append(r.offers, offer{i, gain})
		}
	}
	slices.SortStableFunc(r.offers, func(a, b offer) int { return cmp.Compare(b.gain, a.gain) })
	for _, o := range r.offers {
		if !(r.gain(o.person) > 0) {
			continue
		}
		w := &r.walks[o.person]
		r.forecast.Move(w.Course, w.proposed.Course)
		if r.wouldTurn(w) {
			w.changes++
		}
		w.Trip, w.planned = w.proposed, false
		_, wait := r.forecast.Time(w.Trip)
		r.noteTail(w.Trip, wait)
		changed++
	}
	return changed
}

func (r *dynamic) weighOffer(_, i int) {
	if w := &r.walks[i]; w.Course != nil && w.proposed.Course != nil && w.proposed.Course != w.Course && r.WaitWeight[i] > 0 {
		r.gains[i] = r.gain(i)
	}
}

// takeDoorwayAtHand has person i take one that they are passing, unless it is clearly slower than theirs.
// In a queue at a line of gates, whoever pushes past one gate to get to the next blocks it.
func (r *dynamic) takeDoorwayAtHand(i int) {
	const clearly = 3.0 // s
	w := &r.walks[i]
	if !r.steers(i) || w.Course == nil || w.atHand.Course == nil || w.atHand.Course.Passage == w.cameBy.Back() {
		return
	}
	ownWalk, ownWait := r.forecast.Time(r.inTurn(i, w.Trip))
	if walk, wait := r.forecast.Time(w.atHand); walk+wait < ownWalk+ownWait+clearly {
		r.forecast.Move(w.Course, w.atHand.Course)
		w.Trip, w.atHand, w.shortest, w.planned = w.atHand, queues.Trip{}, true, false
		w.changes++
	}
}

// wouldTurn reports whether the field's course would take somebody from a doorway that they have settled on.
func (r *dynamic) wouldTurn(w *walk) bool {
	return w.proposed.Course.Passage != w.Course.Passage && r.Time() > w.since+settlingTime
}

// gain returns the time that person i would save by the field's course, less what it takes to change their mind, s.
func (r *dynamic) gain(i int) float64 {
	w, weight := &r.walks[i], r.WaitWeight[i]
	reluctance, doubt := openMind, openDoubt
	if r.wouldTurn(w) {
		reluctance, doubt = setMind+perChange*float64(w.changes), setDoubt
	}
	if w.proposed.Course.Passage == w.cameBy.Back() {
		reluctance += turningBack
	}
	doubt += doubtPerQueue * plane.Clamp(float64(r.forecast.StandingQueues(w.proposed.Course)-1), 0, mostQueues-1)
	other := w.proposed
	if other.Course.Passage == w.Course.Passage {
		other = r.inTurn(i, other)
	}
	ownWalk, ownWait := r.forecast.Time(r.inTurn(i, w.Trip))
	otherWalk, otherWait := r.forecast.Time(other)
	return ownWalk + weight*ownWait - otherWalk - weight*(1+doubt)*otherWait - reluctance
}
