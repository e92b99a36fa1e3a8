package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/trains"
)

// source sends people in. Those for whom there is no room queue outside, in order.
type source struct {
	*scenario.Source
	group    int
	random   random.Stream
	sent     int
	expected float64 // the expected number of arrivals at which the next one falls
	next     float64 // its time, or +Inf
	queue    []int   // ids
	spots    random.Stream
	lastIn   float64 // s
}

func (s *Simulation) prepareSources(*scenario.Problems) {
	s.people.Counts.Expected = s.people.Counts.Total
	for i := range s.scenario.Sources {
		spec := &s.scenario.Sources[i]
		src := source{Source: spec, group: len(s.scenario.Crowds) + i, random: random.New(s.world.Seed, i, random.Arrival), expected: -0.5}
		src.spots = random.New(s.world.Seed, -1-i, random.Place)
		if spec.Poisson {
			src.expected = 0
		}
		src.schedule()
		s.sources = append(s.sources, src)

		count := s.expectedOf(spec)
		s.people.Counts.Expected += count
		if count == 0 {
			s.warnings.Add(spec.Origin, "rate", "source `%s` is not expected to send anybody before `max_time`", spec.Name)
		}
	}
	s.people.Records = slices.Grow(s.people.Records, min(s.people.Counts.Expected-s.people.Counts.Total, 1<<18))
}

func (s *Simulation) prepareTrains(*scenario.Problems) {
	s.trains = trains.New(s.people, func(person *Person, p r2.Vec) (int, bool) {
		level := s.people.Groups[person.Group].Level
		if !s.hasRoom(person, p) || s.scenario.Settings.Movement != "sfpe" && !s.vacant(level, p, person.Radius, 0) {
			return 0, false
		}
		return s.letIn(person, p), true
	})
}

// letIn puts somebody on the floor who comes in walking.
func (s *Simulation) letIn(person *Person, p r2.Vec) int {
	i := s.enter(person, p)
	s.people.Occupants[i].Running = true
	s.mount(i)
	return i
}

// schedule finds the time of the next arrival. Even arrivals fall in the middle of their intervals.
func (src *source) schedule() {
	switch {
	case src.sent%src.Batch > 0:
	case src.Poisson:
		src.expected -= math.Log(src.random.Float())
	default:
		src.expected++
	}
	src.next = src.TimeOf(src.expected)
	if src.Count != nil && src.sent >= *src.Count {
		src.next = math.Inf(1)
	}
}

// hasMoreOf reports whether a source or a train has yet to let in people of a group.
func (s *Simulation) hasMoreOf(group int) bool {
	return s.trains.HasMoreOf(group) || slices.ContainsFunc(s.sources, func(src source) bool { return src.group == group && (len(src.queue) > 0 || !math.IsInf(src.next, 1)) })
}

func (s *Simulation) moreToCome() bool {
	return s.trains.Brings() || slices.ContainsFunc(s.sources, func(src source) bool { return !math.IsInf(src.next, 1) })
}

// admitArrivals numbers the arrivals in order of their time, which no strategy changes, and lets in those who fit.
func (s *Simulation) admitArrivals() {
	for {
		var first *source
		for i := range s.sources {
			if src := &s.sources[i]; s.people.Due(src.next) && (first == nil || src.next < first.next) {
				first = src
			}
		}
		if first == nil {
			break
		}
		first.queue = append(first.queue, s.people.Enrol(first.group, first.next, nil).ID)
		first.sent++
		s.people.Counts.Queued++
		first.schedule()
	}
	if s.people.Counts.Queued == 0 {
		return
	}
	const worthSorting = 16 // arrivals
	sorted := 0
	if s.people.Counts.Queued >= worthSorting {
		s.neighbours.Sort(s.world)
		sorted = s.world.Len()
	}
	for turn := range s.sources { // sources that share floor take turns at going first
		src := &s.sources[(turn+s.world.Steps/s.world.Glance)%len(s.sources)]
		admitted := 0
		for admitted < len(src.queue) && s.admit(src, &s.people.Records[src.queue[admitted]-1], sorted) {
			admitted++
		}
		src.queue = slices.Delete(src.queue, 0, admitted)
		s.people.Counts.Queued -= admitted
	}
}

// admit looks for room for one person. The people from index sorted on are not among the neighbours.
func (s *Simulation) admit(src *source, person *Person, sorted int) bool {
	const tries, givesWayFor = 12, 10.0 // s
	g := &s.people.Groups[src.group]
	considerate := s.Time() < max(src.lastIn, person.Due)+givesWayFor
	for range tries {
		if p, ok := s.drawSpot(person, &src.spots); ok && s.vacant(g.Level, p, person.Radius, sorted) && (!considerate || !s.hindersCounterflow(person, p, sorted)) {
			src.lastIn = s.Time()
			s.letIn(person, p)
			return true
		}
	}
	return false
}

// hindersCounterflow reports whether somebody who appeared at p would stand in the way of a walker who comes the other way,
// or would crowd the stream beside theirs so that it spreads into it.
func (s *Simulation) hindersCounterflow(person *Person, p r2.Vec, sorted int) bool {
	const lookAhead, laneWidth, elbowRoom, opposed = 3.0, 0.7, 0.6, -0.5 // m; m to either side; m; a cosine
	w, level, hops := s.world, s.people.Groups[person.Group].Level, s.people.KindOf(person).Hops
	if len(hops) == 0 || !w.Mixed {
		return false
	}
	goal := s.people.Book.Goal(hops[0].To, s.people.BodyOf(person))
	way := s.atlas.Direction(goal, level, p)
	var twoWay, crowded bool
	return s.anybodyNear(level, p, lookAhead, sorted, func(i int) bool {
		offset := r2.Sub(p, w.Position[i])
		oncoming := w.State[i] == crowd.Walking && w.Goal[i] != goal && r2.Dot(w.Heading[i], way) < opposed
		twoWay, crowded = twoWay || oncoming, crowded || r2.Norm2(offset) < elbowRoom*elbowRoom
		return twoWay && crowded || oncoming && r2.Dot(offset, way) < laneWidth && math.Abs(r2.Cross(offset, way)) < laneWidth
	})
}

func (s *Simulation) vacant(level int32, p r2.Vec, radius float64, sorted int) bool {
	w := s.world
	return !s.anybodyNear(level, p, radius+surface.MaxRadius, sorted, func(i int) bool {
		return r2.Norm2(r2.Sub(p, w.Position[i])) < (radius+w.Radius[i])*(radius+w.Radius[i])
	})
}

// anybodyNear reports whether something holds for anybody within reach of a point.
func (s *Simulation) anybodyNear(level int32, p r2.Vec, reach float64, sorted int, holds func(i int) bool) bool {
	w := s.world
	s.near = s.near[:0]
	if sorted > 0 {
		s.near = s.neighbours.Near(s.near, level, p, reach)
	}
	for _, n := range s.near {
		if holds(int(n.Index)) {
			return true
		}
	}
	s.rows = w.Within(sorted, level, p, reach, s.rows[:0])
	return slices.ContainsFunc(s.rows, func(i int32) bool { return holds(int(i)) })
}
