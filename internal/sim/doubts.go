package sim

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/decision"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// doubt is somebody making up their mind to go.
type doubt struct {
	decision.Mind
	seen    decision.Seen
	highest float64 // risk so far
}

func (s *Simulation) newDoubt(spec *scenario.Decision, stream *random.Stream) *doubt {
	const usualBystanders = 5 // Isenhour 2016, section 4.3
	draw := func(d *scenario.Distribution, otherwise float64) float64 {
		p := stream.Float()
		if d != nil {
			return d.Quantile(p)
		}
		return otherwise
	}
	model := s.scenario.Settings.Decision
	d := &doubt{Mind: decision.New(model.InvestigateRisk, model.EvacuateRisk, draw(spec.InvestigateAfter, 0), draw(spec.InvestigateFor, 0))}
	d.Knowledge, d.Bystanders = draw(spec.Knowledge, 0), draw(spec.Bystanders, usualBystanders)
	s.doubts = true
	return d
}

// decide lets the step that has just passed work on those in doubt. Their delay is the time until they hear the alarm.
func (s *Simulation) decide() {
	const glanceInterval = 0.5 // s
	if !s.doubts {
		return
	}
	w := s.world
	if s.every(glanceInterval) {
		s.glance()
	}
	s.doubts = false
	for i := range s.agents {
		a, d := &s.agents[i], s.agents[i].doubt
		if d == nil {
			continue
		}
		s.doubts = true
		d.Advance(min(max(s.Time()-a.until, 0), w.TimeStep), d.seen)
		if d.Risk() > d.highest*(1+1e-6) {
			d.highest = d.Risk()
			s.progress.note(s.Time())
		}
		if person := s.record(i); d.State() > decision.Normal && math.IsNaN(person.Investigated) {
			person.Investigated = s.Time()
		}
		if d.State() == decision.Evacuating {
			a.doubt = nil
		}
	}
}

// glance counts what the neighbours in sight of each doubter do.
func (s *Simulation) glance() {
	w := s.world
	s.neighbours.Sort(&w.People)
	for i := range s.agents {
		d := s.agents[i].doubt
		if d == nil {
			continue
		}
		d.seen, s.near = decision.Seen{}, s.neighbours.Near(s.near, w.Level[i], w.Position[i], s.scenario.Settings.Decision.Radius)
		for _, n := range s.near {
			switch other := &s.agents[n.Index]; {
			case int(n.Index) == i || w.State[n.Index] == crowd.Outside || !s.sees(i, w.Position[n.Index]):
			case other.doubt != nil:
				d.seen[other.doubt.State()]++
			case s.due(other.until) || other.leg >= 0:
				d.seen[decision.Evacuating]++
			default:
				d.seen[decision.Normal]++
			}
		}
	}
}
