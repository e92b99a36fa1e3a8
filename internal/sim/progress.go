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

// judge says whether the run goes on after this step.
func (s *Simulation) judge() Status {
	settings, c := &s.scenario.Settings, s.people.Counts
	if frame, ok := s.Frame(); ok && frame%10 == 0 {
		s.trackProgress()
	}
	switch {
	case c.Underway() == 0 && !s.moreToCome() && c.Incapacitated > 0:
		return Incapacitated
	case c.Underway() == 0 && !s.moreToCome():
		return Finished
	case s.Time()-s.people.LastMove > settings.StuckAfter || s.Time()-s.people.LastGain > milling*settings.StuckAfter:
		return Stuck
	case s.people.Due(settings.MaxTime):
		return TimeLimit
	}
	return Running
}

// trackProgress counts waiting for a set time as progress, since that will end by itself.
func (s *Simulation) trackProgress() {
	w, now := s.world, s.Time()
	if len(s.gates) > 0 || s.awaitsControl() || s.moreToCome() && s.people.Counts.Queued == 0 || s.lifts.Working() {
		s.people.NoteProgress()
	}
	for i, state := range w.State {
		a := &s.people.Occupants[i]
		if state == crowd.Standing && !math.IsInf(a.Until, 1) && !s.people.Due(a.Until) {
			s.people.NoteProgress()
		}
		if w.Held[i] > 0 && s.waitsForTimer() {
			s.people.NoteProgress()
		}
		if state != crowd.Walking || a.Boarding {
			continue
		}
		stride := min(1, w.Wish[i]*s.scenario.Settings.StuckAfter/4) // m
		if plane.Distance(w.Position[i], a.Anchor) > stride {
			a.Anchor, s.people.LastMove = w.Position[i], now
			if left := s.atlas.Distance(w.Goal[i], w.Level[i], w.Position[i]); left < a.Nearest-stride/2 {
				a.Nearest, s.people.LastGain = left, now
			}
		}
	}
}

// waitsForTimer reports whether some door's flow limit has yet to let the next person through.
func (s *Simulation) waitsForTimer() bool {
	return slices.ContainsFunc(s.thresholds.nextTurn, func(turn float64) bool { return !s.people.Due(turn) })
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

// Stragglers returns those who are on the floor and walking, undecided or waiting for help, in order of ID.
func (s *Simulation) Stragglers() []Straggler {
	w := s.world
	var stragglers []Straggler
	for i, state := range w.State {
		if undecided := s.alarm.Undecided(i); state == crowd.Walking || undecided || s.teams.Lacks(i) != "" {
			p := w.Mesh.World(w.Position[i])
			stragglers = append(stragglers, Straggler{
				ID: int(w.ID[i]), Group: s.people.Groups[s.people.Record(i).Group].Name, X: p.X, Y: p.Y, Z: w.Mesh.Levels[w.Level[i]].HeightAt(w.Position[i]),
				Undecided: undecided, Vehicle: s.teams.Lacks(i), NoWay: state == crowd.Walking && !s.atlas.Reaches(w.Goal[i], w.Level[i], w.Position[i]),
			})
			if v := s.people.VehicleOf(i); v != nil && v.Blocked() {
				stragglers[len(stragglers)-1].Vehicle = "whose vehicle has no room to get past another"
			}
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
