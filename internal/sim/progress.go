package sim

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// milling is how many times `stuck_after` people may move about without anybody getting nearer to their goal.
const milling = 10

// progress is when the run last got anywhere, s.
type progress struct{ moved, gained float64 }

func (p *progress) note(now float64) { p.moved, p.gained = now, now }

func (a *agent) forgetProgress() { a.nearest = math.Inf(1) }

// forgetProgress is for when the fields change, and distances can no longer be compared with earlier ones.
func (s *Simulation) forgetProgress() {
	for i := range s.agents {
		s.agents[i].forgetProgress()
	}
}

// judge says whether the run goes on after this step.
func (s *Simulation) judge() Status {
	settings, c := &s.scenario.Settings, s.counts
	if frame, ok := s.Frame(); ok && frame%10 == 0 {
		s.trackProgress()
	}
	switch {
	case c.Underway() == 0 && !s.moreToCome() && c.Incapacitated > 0:
		return Incapacitated
	case c.Underway() == 0 && !s.moreToCome():
		return Finished
	case s.Time()-s.progress.moved > settings.StuckAfter || s.Time()-s.progress.gained > milling*settings.StuckAfter:
		return Stuck
	case s.due(settings.MaxTime):
		return TimeLimit
	}
	return Running
}

// trackProgress counts waiting for a set time as progress, since that will end by itself.
func (s *Simulation) trackProgress() {
	w, now := s.world, s.Time()
	if len(s.gates) > 0 || s.awaitsControl() || s.moreToCome() && s.counts.Queued == 0 || slices.ContainsFunc(s.lifts, func(l lift) bool { return l.busy() || l.loading() }) {
		s.progress.note(now)
	}
	for i, state := range w.State {
		a := &s.agents[i]
		if state == crowd.Standing && !math.IsInf(a.until, 1) && !s.due(a.until) {
			s.progress.note(now)
		}
		if w.Held[i] > 0 && s.waitsForTimer() {
			s.progress.note(now)
		}
		if state != crowd.Walking || a.atLift {
			continue
		}
		stride := min(1, w.Wish[i]*s.scenario.Settings.StuckAfter/4) // m
		if plane.Distance(w.Position[i], a.anchor) > stride {
			a.anchor, s.progress.moved = w.Position[i], now
			if left := s.atlas.Distance(w.Goal[i], w.Level[i], w.Position[i]); left < a.nearest-stride/2 {
				a.nearest, s.progress.gained = left, now
			}
		}
	}
}

// waitsForTimer reports whether some door's flow limit has yet to let the next person through.
func (s *Simulation) waitsForTimer() bool {
	return slices.ContainsFunc(s.thresholds.nextTurn, func(turn float64) bool { return !s.due(turn) })
}

// Straggler is somebody who is still on their way.
type Straggler struct {
	ID        int
	Group     string
	X, Y, Z   float64 // in the scenario's coordinates
	NoWay     bool    // closed doors or exits cut them off from their goal
	Vehicle   string  // why theirs does not move, if that is known
	Undecided bool    // they have not made up their mind to go
}

// Stragglers returns those who are on the floor and walking, in doubt or waiting for help, in order of ID.
func (s *Simulation) Stragglers() []Straggler {
	w := s.world
	var stragglers []Straggler
	for i, state := range w.State {
		if undecided := s.agents[i].doubt != nil; state == crowd.Walking || undecided || s.lacks(i) != "" {
			p := w.Mesh.World(w.Position[i])
			stragglers = append(stragglers, Straggler{
				ID: int(w.ID[i]), Group: s.groups[s.record(i).Group].Name, X: p.X, Y: p.Y, Z: w.Mesh.Levels[w.Level[i]].HeightAt(w.Position[i]),
				Undecided: undecided, Vehicle: s.lacks(i), NoWay: state == crowd.Walking && math.IsInf(s.atlas.Distance(w.Goal[i], w.Level[i], w.Position[i]), 1),
			})
		}
	}
	slices.SortFunc(stragglers, func(a, b Straggler) int { return a.ID - b.ID })
	return stragglers
}

// String says who and where.
func (p Straggler) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "person %d of `%s` at (%.2f, %.2f)", p.ID, p.Group, p.X, p.Y)
	if p.Z != 0 {
		fmt.Fprintf(&text, ", z = %.4g", p.Z)
	}
	if p.NoWay {
		text.WriteString(", with no open way to their goal")
	}
	if p.Vehicle != "" {
		text.WriteString(", " + p.Vehicle)
	}
	if p.Undecided {
		text.WriteString(", who never decides to go")
	}
	return text.String()
}
