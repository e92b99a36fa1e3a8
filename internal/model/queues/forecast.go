package queues

import (
	"cmp"
	"iter"
	"math"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// horizon is how far ahead people are followed from one doorway to the next, s. It bounds the work in a tall building.
const horizon = 600.0

// Course is a way to a goal, as the doorways that it leads through.
type Course struct {
	Passage surface.Passage // the first; NoPassage if the goal is reached without one
	Onward  *Course         // nil if Passage is the last
	Length  float64         // from Passage to that of Onward, m of free walking
	Cost    float64         // the same through the crowd
	Ride    float64         // in place of both, on an escalator: it takes the slow no longer than the quick, s
}

// free and crowded return the seconds from a course's first passage to its second.
func (c *Course) free(speed float64) float64 { return cmp.Or(c.Ride, c.Length/speed) }

func (c *Course) crowded(speed float64) float64 { return cmp.Or(c.Ride, c.Cost/speed) }

// Doorways yields the course from each of its doorways on. A nil course has none.
func (c *Course) Doorways() iter.Seq[*Course] {
	return func(yield func(*Course) bool) {
		for rest := c; rest != nil && rest.Passage != surface.NoPassage && yield(rest); {
			rest = rest.Onward
		}
	}
}

// Trip is somebody on a course.
type Trip struct {
	Course *Course
	Length float64 // to its first passage, m of free walking
	Cost   float64 // the same through the crowd
	Speed  float64 // m/s
}

// Forecast is the queues that will form if everybody keeps to their course.
// Each doorway serves people in the order in which they arrive, one every 1/flow seconds.
type Forecast struct {
	*Flows
	smoke   func(surface.Passage) float64 // what a second of waiting there counts for
	queues  []queue                       // by doorway
	busy    []int32                       // the doorways that somebody will pass
	pending []pending
	waits   []float64 // by trip, s
	order   agenda
}

type pending struct {
	course  *Course
	arrival float64
}

// NewForecast returns one without queues. Smoke says what a second of waiting at a passage counts for.
func NewForecast(flows *Flows, smoke func(surface.Passage) float64) *Forecast {
	return &Forecast{Flows: flows, smoke: smoke, queues: make([]queue, len(flows.doorways))}
}

// Run replaces the forecast with that for some trips, and returns the sum of each one's waits, s. Trips may lack a course.
func (f *Forecast) Run(trips []Trip) []float64 {
	for index := range f.queues {
		q := &f.queues[index]
		*q = queue{turns: q.turns[:0], starts: q.starts[:0], gap: 1 / f.Of(int32(index))}
	}
	f.busy, f.pending, f.waits, f.order = f.busy[:0], crowd.Resize(f.pending, len(trips)), crowd.Resize(f.waits, len(trips)), f.order[:0]
	clear(f.waits)
	for i, t := range trips {
		if f.pending[i] = (pending{t.Course, t.Length / t.Speed}); f.pending[i].comes() {
			f.order = append(f.order, entryOf(f.pending[i].arrival, int32(i)))
		}
	}
	for f.order.arrange(); len(f.order) > 0; {
		i := f.order.first()
		p := &f.pending[i]
		doorway := p.course.Passage.Doorway()
		q, departure := &f.queues[doorway], p.arrival
		if last := len(q.turns) - 1; last >= 0 {
			departure = max(p.arrival, q.turns[last].departure+q.gap)
		} else {
			f.busy = append(f.busy, doorway)
		}
		q.turns = append(q.turns, turn{p.arrival, departure})
		f.waits[i] += departure - p.arrival
		if *p = (pending{p.course.Onward, departure + p.course.free(trips[i].Speed)}); departure < horizon && p.comes() {
			f.order.replaceFirst(entryOf(p.arrival, i))
		} else {
			f.order.dropFirst()
		}
	}
	for _, doorway := range f.busy {
		f.queues[doorway].index()
	}
	return f.waits
}

func (p *pending) comes() bool {
	return p.course != nil && p.course.Passage != surface.NoPassage && p.arrival < math.MaxFloat32
}

// Busy returns the doorways that somebody will pass.
func (f *Forecast) Busy() []int32 { return f.busy }

// Departure returns when somebody would pass a doorway who arrives there at some time, both in s from now.
func (f *Forecast) Departure(doorway int32, arrival float64) float64 {
	const self = 1e-3 // s; keeps somebody who is in the forecast from queueing behind themselves
	q, departure := &f.queues[doorway], arrival
	if ahead := q.before(arrival - self); ahead > 0 {
		departure = max(arrival, q.turns[ahead-1].departure+q.gap)
	}
	return max(arrival, departure+q.joined*q.gap)
}

// Time returns the seconds that a trip would spend walking, and those in queues.
// A place in a queue goes by free walking, as in Run. Being slowed on the way there is then no loss.
func (f *Forecast) Time(t Trip) (walking, waiting float64) {
	arrival := t.Length / t.Speed
	walking = t.Cost / t.Speed
	waited := 0.0 // by the clock
	for c := range t.Course.Doorways() {
		departure := f.Departure(c.Passage.Doorway(), arrival)
		if more := departure - walking - waited; more > 0 {
			waited += more
			waiting += more * f.smoke(c.Passage)
		}
		arrival = departure + c.free(t.Speed)
		walking += c.crowded(t.Speed)
	}
	return walking, waiting
}

// Move notes that somebody changes from one course to another.
func (f *Forecast) Move(from, to *Course) {
	f.join(from, -1)
	f.join(to, 1)
}

func (f *Forecast) join(course *Course, people float64) {
	for c := range course.Doorways() {
		f.queues[c.Passage.Doorway()].joined += people
	}
}

// Wait returns the seconds in queues along a course, of somebody who reaches its first passage at some time.
func (f *Forecast) Wait(course *Course, arrival, speed float64) (wait float64) {
	for c := range course.Doorways() {
		departure := f.Departure(c.Passage.Doorway(), arrival)
		wait += (departure - arrival) * f.smoke(c.Passage)
		arrival = departure + c.free(speed)
	}
	return wait
}

// StandingQueues returns at how many doorways of a course people have lately queued.
func (f *Forecast) StandingQueues(course *Course) (count int) {
	for c := range course.Doorways() {
		if f.Queued(c.Passage.Doorway()) {
			count++
		}
	}
	return count
}
