package queues

import (
	"cmp"
	"iter"
	"math"

	"github.com/wayfield-sim/wayfield/internal/base/minheap"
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
	order   minheap.Heap
}

// queue lists when people arrive at a doorway and when they pass it, in s from now.
type queue struct {
	arrivals, departures []float64
	joined               float64 // people who have changed their course to it since, less those who have left it
}

// before returns how many arrive before some time. It halves by the sign of a difference, with no branch to mispredict.
func (q *queue) before(time float64) int {
	first, size := 0, len(q.arrivals)
	if size > 0 && q.arrivals[size-1] < time {
		return size
	}
	for ; size > 1; size -= size / 2 {
		first += size / 2 & int(int64(math.Float64bits(q.arrivals[first+size/2]-time))>>63)
	}
	if size == 1 && q.arrivals[first] < time {
		first++
	}
	return first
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
		*q = queue{arrivals: q.arrivals[:0], departures: q.departures[:0]}
	}
	f.busy, f.pending, f.waits = f.busy[:0], crowd.Resize(f.pending, len(trips)), crowd.Resize(f.waits, len(trips))
	clear(f.waits)
	f.order.Reset(len(trips))
	for i, t := range trips {
		f.expect(int32(i), t.Course, t.Length/t.Speed)
	}
	for f.order.Len() > 0 {
		i, _ := f.order.Pop()
		course, arrival := f.pending[i].course, f.pending[i].arrival
		doorway := course.Passage.Doorway()
		q, departure := &f.queues[doorway], arrival
		if last := len(q.departures) - 1; last >= 0 {
			departure = max(arrival, q.departures[last]+1/f.Of(doorway))
		} else {
			f.busy = append(f.busy, doorway)
		}
		q.arrivals, q.departures = append(q.arrivals, arrival), append(q.departures, departure)
		f.waits[i] += departure - arrival
		if departure < horizon {
			f.expect(i, course.Onward, departure+course.free(trips[i].Speed))
		}
	}
	return f.waits
}

func (f *Forecast) expect(i int32, course *Course, arrival float64) {
	if course != nil && course.Passage != surface.NoPassage && !math.IsInf(arrival, 1) {
		f.pending[i] = pending{course, arrival}
		f.order.Offer(i, float32(arrival))
	}
}

// Busy returns the doorways that somebody will pass.
func (f *Forecast) Busy() []int32 { return f.busy }

// Departure returns when somebody would pass a doorway who arrives there at some time, both in s from now.
func (f *Forecast) Departure(doorway int32, arrival float64) float64 {
	const self = 1e-3 // s; keeps somebody who is in the forecast from queueing behind themselves
	q, departure, gap := &f.queues[doorway], arrival, 1/f.Of(doorway)
	if ahead := q.before(arrival - self); ahead > 0 {
		departure = max(arrival, q.departures[ahead-1]+gap)
	}
	return max(arrival, departure+q.joined*gap)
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
