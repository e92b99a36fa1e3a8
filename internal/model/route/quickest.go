package route

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/queues"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

const (
	choiceInterval = 1.0  // s
	flowCutoff     = 0.05 // of the filter on a door's flow, Hz
)

// locallyQuickest is Pathfinder's door choice (Technical Reference, "Paths"; Thornton et al. 2012):
// people know the queues in their own room, and only the distances beyond it.
type locallyQuickest struct {
	*doors
	queues  [][]float64   // by passage: the places of those who have chosen it, in order
	flows   []lowPass     // by doorway, people/s
	steady  *queues.Flows // the same over a longer time, and only while there was a queue
	counted []int         // by doorway: passages up to the last survey
	due     []float64     // by person: the time of their next choice
}

// NewLocallyQuickest returns the router that weighs each door's queue against the way beyond it.
func NewLocallyQuickest(b Brief) Router {
	doorways := len(b.Layout.Doorways)
	r := &locallyQuickest{queues: make([][]float64, 2*doorways), counted: make([]int, doorways)}
	r.doors, r.steady = newDoors(b, r), queues.NewFlows(b.World, b.Settings)
	r.flows = slices.Repeat([]lowPass{newLowPass(flowCutoff, float64(r.surveySteps)*b.TimeStep)}, doorways)
	crowd.Attach(&b.People, &r.due)
	return r
}

// constants returns person i's own, or else the scenario's.
func (r *locallyQuickest) constants(i int) *scenario.DoorChoice {
	if r.Profiles != nil && r.Profiles[r.Kind[i]].DoorChoice != nil {
		return &r.Profiles[r.Kind[i]].DoorChoice.DoorChoice
	}
	return &r.Settings.DoorChoice
}

// lowPass is a second-order Butterworth filter, as a biquad.
type lowPass struct{ gain, a1, a2, state1, state2, value float64 }

func newLowPass(cutoff, interval float64) lowPass {
	k := math.Tan(math.Pi * cutoff * interval)
	scale := 1 / (1 + math.Sqrt2*k + k*k)
	return lowPass{gain: k * k * scale, a1: 2 * (k*k - 1) * scale, a2: (1 - math.Sqrt2*k + k*k) * scale}
}

func (f *lowPass) feed(x float64) {
	f.value = f.gain*x + f.state1
	f.state1, f.state2 = 2*f.gain*x-f.a1*f.value+f.state2, f.gain*x-f.a2*f.value
}

// queuePlace orders a queue: by distance, and those held at the door itself by how long they have waited.
func (r *locallyQuickest) queuePlace(i int) float64 { return r.choices[i].local - r.Held[i] }

func (r *locallyQuickest) survey() {
	for d, passed := range r.Passed[:len(r.flows)] {
		r.flows[d].feed(float64(passed-r.counted[d]) / (float64(r.surveySteps) * r.TimeStep))
		r.counted[d], r.queues[2*d], r.queues[2*d+1] = passed, r.queues[2*d][:0], r.queues[2*d+1][:0]
	}
	for i := range r.choices {
		if c := &r.choices[i]; r.steers(i) && c.option != nil && c.passage != surface.NoPassage {
			r.queues[c.passage] = append(r.queues[c.passage], r.queuePlace(i))
			r.steady.Note(i, c.passage, c.local)
		} else if p := r.queueJoinedBy(i); p != surface.NoPassage && !r.steers(i) {
			_, distance := r.Layout.Doorways[p.Doorway()].Nearest(r.Position[i])
			r.queues[p] = append(r.queues[p], distance-r.Held[i])
			r.steady.Note(i, p, distance)
		}
	}
	r.steady.Update(float64(r.surveySteps) * r.TimeStep)
	for _, queue := range r.queues {
		slices.Sort(queue)
	}
}

// queueTime is the wait for those ahead of a place in the queue for a passage, s.
func (r *locallyQuickest) queueTime(i int, p surface.Passage, place float64) float64 {
	if p == surface.NoPassage {
		return 0
	}
	ahead, _ := slices.BinarySearch(r.queues[p], place)
	d := &r.Layout.Doorways[p.Doorway()]
	least := r.constants(i).LeastFlow * min(d.Limit(), sfpe.PeakFlow(d.Width, r.Settings.SFPE.BoundaryLayer))
	if len(r.queues[p^1]) > 0 { // counterflow may all but stop a door
		least = min(least, 0.01)
	}
	return float64(ahead) / max(least, r.flows[p.Doorway()].value)
}

// cost is Pathfinder's, with smoke on top: time in a queue hides the walk to it, but not the smoke on the way.
func (r *locallyQuickest) cost(i int, o *option, length, smoke float64) float64 {
	c, speed, k := &r.choices[i], r.Speed[i], r.constants(i)
	distanceFactor := math.Exp2(min(c.walked/k.DoublingDistance, 100))
	wait := r.queueTime(i, o.passage, length)
	if o == c.option {
		wait = (1 - k.Preference) * r.queueTime(i, o.passage, r.queuePlace(i))
	}
	global := distanceFactor * k.GlobalFactor * o.tied / speed
	if o.again != nil && o.again.passage != surface.NoPassage { // a downstream queue in this very room is known too
		_, distance := r.Layout.Doorways[o.again.passage.Doorway()].Nearest(r.Position[i])
		global += max(0, k.QueueFactor*r.queueTime(i, o.again.passage, distance)-distanceFactor*k.GlobalFactor*o.againLength/speed)
	}
	return max(distanceFactor*k.TravelFactor*length/speed, k.QueueFactor*wait) + global + distanceFactor*k.TravelFactor*smoke/speed
}

// best returns the door of least cost, unless the change to it would gain nothing.
func (r *locallyQuickest) best(worker, i int) *option {
	best := r.cheapestOnward(worker, i, func(o *option, length, smoke float64) float64 { return r.cost(i, o, length, smoke) })
	own := r.choices[i].option
	if best == nil || best == own || !r.meetsTrouble(worker, i, best) {
		return best
	}
	const doubt = 1.5 // on the waits of the other way: two queues that are alike differ by chance
	if own == nil {
		own = r.cheapestOnward(worker, i, func(o *option, length, smoke float64) float64 { return length + smoke + o.beyond })
	}
	if own == best || r.steadyTime(worker, i, best, doubt) < r.steadyTime(worker, i, own, 1) {
		return best
	}
	return own
}

// meetsTrouble reports whether the way by an option leads through smoke, or to a standing queue in this room or beyond.
func (r *locallyQuickest) meetsTrouble(worker, i int, first *option) bool {
	for o := first; o != nil; o = o.next {
		if o.passage != surface.NoPassage && r.steady.Queued(o.passage.Doorway()) {
			return true
		}
	}
	return r.smokeTo(worker, i, first)+first.smokeBeyond >= noticedSmoke
}

// steadyTime is a second opinion on an option, s. Pathfinder's cost knows no queue beyond the room, and its flows start at nothing
// and swing widely at a slow door. This counts the queues all the way, at their steady flows, with some weight.
func (r *locallyQuickest) steadyTime(worker, i int, first *option, weight float64) float64 {
	length, smoke := r.lengthAndSmoke(r.searchFrom(worker, i), r.Level[i], r.Position[i], first.targets)
	place, speed := length, r.Speed[i]
	if first == r.choices[i].option {
		place = r.queuePlace(i)
	}
	time := length / speed
	for o := first; o != nil && o.passage != surface.NoPassage; o = o.next {
		ahead, _ := slices.BinarySearch(r.queues[o.passage], place)
		wait := weight * r.constants(i).QueueFactor * float64(ahead) / r.steady.Of(o.passage.Doorway()) * r.Atlas.smokeAt(o.passage)
		if o == first {
			time = max(time, wait) + smoke/speed
		} else {
			time += wait // those there now will be gone, but as many will have come
		}
		time += o.hop / speed
		place = math.Inf(1)
	}
	return time
}

func (r *locallyQuickest) choose(worker, i int) *option {
	r.due[i] = r.Time() + choiceInterval*r.choices[i].random.Float()
	return r.best(worker, i)
}

func (r *locallyQuickest) review(worker, i int) *option {
	if r.Time() < r.due[i] || len(r.options(i)) < 2 {
		return nil
	}
	r.due[i] += choiceInterval
	return r.best(worker, i)
}
