package sim

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/format/fds"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Smoke returns the extinction coefficient at head height over a point of a level, 1/m.
func (s *Simulation) Smoke(level int, p r2.Vec) float64 {
	if s.air == nil {
		return 0
	}
	return s.air.At(p, s.world.Mesh.Levels[level].HeightAt(p), s.Time())[fds.Extinction]
}

// spreadSmoke tells the routers where the smoke now is, if it has changed enough to matter.
func (s *Simulation) spreadSmoke() {
	const noticed = 0.02 // change in the cost of a node
	settings := s.scenario.Settings.Smoke
	if s.air == nil || !s.every(settings.Interval) {
		return
	}
	if s.haze == nil {
		s.haze = make([]float32, s.lattice.Tiling.Nodes())
		grid.Fill(s.haze, 1)
	}
	changed := false
	for index, level := range s.world.Mesh.Levels {
		reach := s.air.Reach(level)
		if reach.Min.X > reach.Max.X {
			continue
		}
		s.lattice.NodesIn(index, plane.Common(reach, level.Bounds), func(node int32, p r2.Vec) {
			air := s.air.At(p, level.HeightAt(p), s.Time())
			// The cap keeps a way through smoke apart from one through a closed door, which costs grid.WaitCost.
			if haze := float32(min((1+settings.Aversion*air[fds.Extinction])/air.Pace(), thickest)); math.Abs(float64(haze/s.haze[node])-1) > noticed {
				s.haze[node], changed = haze, true
			}
		})
	}
	if changed {
		s.atlas.SetSmokeCost(s.haze)
		s.forgetProgress()
	}
}

// thickest is the most metres that one in smoke counts as.
const thickest = 20

// expose gives everybody the dose of this step. Somebody whom it incapacitates stays where they are, and in the way.
func (s *Simulation) expose() {
	if s.air == nil {
		return
	}
	w := s.world
	for i, state := range w.State {
		if state != crowd.Outside && s.breathe(s.record(i), &s.agents[i], w.Position[i], w.Mesh.Levels[w.Level[i]].HeightAt(w.Position[i])) {
			s.gathered(i)
			s.agents[i].until, s.agents[i].doubt = math.Inf(1), nil
			s.sendTo(i, nowhere)
		}
	}
	for k := range s.lifts {
		for n := range s.lifts[k].riders {
			r := &s.lifts[k].riders[n]
			s.breathe(&s.records[r.id-1], &r.agent, r.position, s.lifts[k].z)
		}
	}
}

// breathe reports whether somebody becomes incapacitated in this step. From then on their smokePace is 0.
func (s *Simulation) breathe(person *Person, a *agent, p r2.Vec, z float64) bool {
	air := s.air.At(p, z, s.timeWithinStep(0.5))
	gain := air.DoseRate() * s.world.TimeStep
	person.Dose += gain
	if a.smokePace == 0 {
		return false
	}
	a.smokePace = air.Pace()
	if person.Dose < a.doseLimit {
		return false
	}
	s.counts.Incapacitated++
	s.counts.Arrived -= oneIf(!math.IsNaN(person.Arrived))
	a.smokePace, person.Arrived, person.Incapacitated = 0, math.NaN(), s.timeWithinStep(1-(person.Dose-a.doseLimit)/gain)
	return true
}
