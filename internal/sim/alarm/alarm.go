// Package alarm runs pre-movement under the Evacuation Decision Model: who notices, investigates and decides to go.
package alarm

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/decision"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// Alarm is the response of those people who follow the decision model.
type Alarm struct {
	*roster.Roster
	minds      []*mind // by person; nil unless they have yet to decide to go
	pending    bool    // somebody may be undecided
	neighbours crowd.Neighbours
	near       []crowd.Neighbour
}

// New returns an alarm at which nobody is undecided.
func New(people *roster.Roster) *Alarm {
	a := &Alarm{Roster: people}
	crowd.Attach(&people.People, &a.minds)
	return a
}

// Undecided reports whether person i has yet to decide to go.
func (a *Alarm) Undecided(i int) bool { return a.minds[i] != nil }

// Convince ends that.
func (a *Alarm) Convince(i int) { a.minds[i] = nil }

// mind is somebody who has yet to decide to go.
type mind struct {
	decision.Mind
	seen    decision.Seen
	highest float64 // risk so far
}

// Add has person i follow the decision model.
func (a *Alarm) Add(i int, spec *scenario.Decision, stream *random.Stream) {
	const usualBystanders = 5 // Isenhour 2016, section 4.3
	draw := func(d *scenario.Distribution, otherwise float64) float64 {
		p := stream.Float()
		if d != nil {
			return d.Quantile(p)
		}
		return otherwise
	}
	model := a.Scenario.Settings.Decision
	d := &mind{Mind: decision.New(model.InvestigateRisk, model.EvacuateRisk, draw(spec.InvestigateAfter, 0), draw(spec.InvestigateFor, 0))}
	d.Knowledge, d.Bystanders = draw(spec.Knowledge, 0), draw(spec.Bystanders, usualBystanders)
	a.minds[i], a.pending = d, true
}

// Decide lets the step that has just passed work on the undecided. Their delay is the time until they hear the alarm.
func (a *Alarm) Decide() {
	const glanceInterval = 0.5 // s
	if !a.pending {
		return
	}
	w := a.World
	if a.Every(glanceInterval) {
		a.glance()
	}
	a.pending = false
	for i := range a.Occupants {
		d := a.minds[i]
		if d == nil {
			continue
		}
		a.pending = true
		d.Advance(min(max(a.Time()-a.Occupants[i].Until, 0), w.TimeStep), d.seen)
		if d.Risk() > d.highest*(1+1e-6) {
			d.highest = d.Risk()
			a.NoteProgress()
		}
		if person := a.Record(i); d.State() > decision.Normal && math.IsNaN(person.Investigated) {
			person.Investigated = a.Time()
		}
		if d.State() == decision.Evacuating {
			a.minds[i] = nil
		}
	}
}

// glance counts what the neighbours in sight of each undecided person do.
func (a *Alarm) glance() {
	w := a.World
	a.neighbours.Sort(w)
	for i := range a.Occupants {
		d := a.minds[i]
		if d == nil {
			continue
		}
		d.seen, a.near = decision.Seen{}, a.neighbours.Near(a.near, w.Level[i], w.Position[i], a.Scenario.Settings.Decision.Radius)
		for _, n := range a.near {
			switch other := &a.Occupants[n.Index]; {
			case int(n.Index) == i || w.State[n.Index] == crowd.Outside || !a.Sees(i, w.Position[n.Index]):
			case a.minds[n.Index] != nil:
				d.seen[a.minds[n.Index].State()]++
			case a.Due(other.Until) || other.Leg >= 0:
				d.seen[decision.Evacuating]++
			default:
				d.seen[decision.Normal]++
			}
		}
	}
}
