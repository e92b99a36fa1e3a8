package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// letsByAfter is for how long somebody who stays put holds a walker up before letting everybody squeeze past, s.
const letsByAfter = 10

// staysPut reports whether person i has not set off, or waits their turn.
func (s *Simulation) staysPut(i int) bool { return s.people.Occupants[i].Leg < 0 || s.queues.Waits(i) }

// notePost tells the mover how person i gives way. People who were placed on one spot first have a moment to come apart.
func (s *Simulation) notePost(i int) {
	const settling = 0.5 // s
	a := &s.people.Occupants[i]
	kept := a.Leg < 0 && !a.Incapacitated()
	if kept && s.Time() < settling {
		a.Spot, kept = s.world.Position[i], false
	}
	post := &s.world.Posts[i]
	if post.Kept, post.LetsBy = kept, a.Blocking >= letsByAfter; kept {
		post.At = a.Spot
	}
}

// closeUp ends the letting by of those who no longer stay put, once nobody is squeezing past them.
func (s *Simulation) closeUp() {
	w := s.world
	for i := range s.people.Occupants {
		if a := &s.people.Occupants[i]; a.Blocking > 0 && !s.staysPut(i) && !s.anybodyNear(w.Level[i], w.Position[i], w.Radius[i]+s.neighbours.Widest, w.Len(), func(j int) bool { return j != i }) {
			a.Blocking = 0
		}
	}
}

// letBy counts a second against each of those who is the next in the way of a walker who has come to a stand.
func (s *Simulation) letBy() {
	const standing, reach, ahead = 0.1, 1.2, 0.5 // share of the speed wanted; m; a cosine
	w := s.world
	if s.thresholds.throttle != nil || !s.areas.Capped() && !slices.ContainsFunc(w.Posts, func(p crowd.Post) bool { return p.Kept || p.LetsBy }) {
		return
	}
	s.neighbours.Sort(w)
	s.closeUp()
	s.rows = s.rows[:0]
	for i, state := range w.State {
		if state != crowd.Walking || w.Driven[i] || s.queues.Waits(i) || r2.Dot(w.Velocity[i], w.Heading[i]) >= standing*w.Wish[i] {
			continue
		}
		next, least := int32(-1), math.Inf(1)
		s.near = s.neighbours.Near(s.near, w.Level[i], w.Position[i], reach)
		for _, n := range s.near {
			if n.Squared < least && r2.Dot(plane.Unit(n.Offset), w.Heading[i]) > ahead && !w.Posts[n.Index].LetsBy && s.people.Sees(i, w.Position[n.Index]) {
				next, least = n.Index, n.Squared
			}
		}
		if next >= 0 && s.staysPut(int(next)) && !w.Driven[next] {
			s.rows = append(s.rows, next)
		}
	}
	slices.Sort(s.rows)
	for _, j := range slices.Compact(s.rows) {
		s.people.Occupants[j].Blocking++
	}
}

// breakDeadlock is the last resort, when nobody at all has got nearer to their goal for long. Those who then stand face to face, or wedged,
// turn sideways and squeeze past each other, as real people can where two discs cannot. The run warns of it.
func (s *Simulation) breakDeadlock() {
	const patience, gap = 30.0, 0.4 // s; m
	w := s.world
	if s.thresholds.throttle != nil || s.Time()-s.people.LastGain < patience {
		return
	}
	presses := func(i int) bool {
		return w.State[i] == crowd.Walking && w.Wish[i] > 0 && !w.Driven[i] && w.Remaining[i] < math.MaxFloat32
	}
	s.neighbours.Sort(w)
	for i, p := range w.Position {
		s.near = s.neighbours.Near(s.near, w.Level[i], p, 2*w.Radius[i]+gap)
		if !presses(i) || !slices.ContainsFunc(s.near, func(n crowd.Neighbour) bool {
			faced := r2.Dot(n.Offset, w.Heading[i]) > 0 && r2.Dot(w.Heading[n.Index], w.Heading[i]) < 0
			wedged := int(n.Index) != i && w.Held[n.Index] == 0 && math.Sqrt(n.Squared) < w.Radius[i]+w.Radius[n.Index] && s.Time()-s.people.LastMove > patience
			return presses(int(n.Index)) && (faced || wedged) && s.people.Sees(i, w.Position[n.Index])
		}) {
			continue
		}
		s.people.Occupants[i].Blocking = letsByAfter
		if !s.deadlocked {
			s.deadlocked = true
			s.warnings.Add(s.scenario.Origin, "", "at %.0f s people at %s had blocked each other for %g s, and were let squeeze past; real people would lose less time there",
				s.Time(), w.Mesh.Describe(int(w.Level[i]), p), patience)
		}
	}
}
