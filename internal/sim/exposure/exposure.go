// Package exposure slows people in smoke, adds up their dose, and tells the routers where the smoke is.
package exposure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/fire"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// Exposure is what a fire does to the people of one run.
type Exposure struct {
	*roster.Roster
	air        *fire.Air // nil without fire
	lattice    tiles.Lattice
	smokeCost  []float32       // by node: the metres that one metre counts as
	doseLimits map[int]float64 // by id, where it is not 1
	fallen     []int
}

// New returns the exposure to some air, which is nil without fire.
func New(people *roster.Roster, air *fire.Air, lattice tiles.Lattice) *Exposure {
	return &Exposure{Roster: people, air: air, lattice: lattice, doseLimits: map[int]float64{}}
}

// Burning reports whether there is any fire or smoke.
func (e *Exposure) Burning() bool { return e.air != nil }

// Air is nil without fire.
func (e *Exposure) Air() *fire.Air { return e.air }

// SliceUses says which FDS slices are read on each floor.
func (e *Exposure) SliceUses() []fire.SliceUse {
	if e.air == nil {
		return nil
	}
	return e.air.SliceUses()
}

// SetDoseLimit gives the dose that incapacitates somebody, which is otherwise 1.
func (e *Exposure) SetDoseLimit(id int, limit float64) { e.doseLimits[id] = limit }

// Smoke returns the extinction coefficient at head height over a point of a level, 1/m.
func (e *Exposure) Smoke(level int, p r2.Vec) float64 {
	if e.air == nil {
		return 0
	}
	return e.air.At(p, e.World.Mesh.Levels[level].HeightAt(p), e.Time())[fds.Extinction]
}

// SpreadSmoke tells the routers where the smoke now is, if it has changed enough to matter.
func (e *Exposure) SpreadSmoke() {
	const noticed = 0.02 // change in the cost of a node
	settings := e.Scenario.Settings.Smoke
	if e.air == nil || !e.Every(settings.Interval) {
		return
	}
	if e.smokeCost == nil {
		e.smokeCost = make([]float32, e.lattice.Tiling().Nodes())
		tiles.Fill(e.smokeCost, 1)
	}
	changed := false
	for index, level := range e.Mesh.Levels {
		reach := e.air.Reach(level)
		if reach.Min.X > reach.Max.X {
			continue
		}
		e.lattice.NodesIn(index, plane.Common(reach, level.Bounds), func(node int32, p r2.Vec) {
			air := e.air.At(p, level.HeightAt(p), e.Time())
			// The cap keeps a way through smoke apart from one through a closed door, which costs tiles.WaitCost.
			if cost := float32(min((1+settings.Aversion*air[fds.Extinction])/air.Pace(), thickest)); math.Abs(float64(cost/e.smokeCost[node])-1) > noticed {
				e.smokeCost[node], changed = cost, true
			}
		})
	}
	if changed {
		e.Atlas.SetSmokeCost(e.smokeCost)
		e.ForgetProgress()
	}
}

// thickest is the most metres that one in smoke counts as.
const thickest = 20

// Expose gives everybody the dose of this step, and returns those on the floor whom it incapacitates.
// The next call reuses the memory.
func (e *Exposure) Expose() (fallen []int) {
	if e.air == nil {
		return nil
	}
	e.fallen = e.fallen[:0]
	for i, state := range e.State {
		if p := e.Position[i]; state != crowd.Outside && e.breathe(e.Record(i), &e.Occupants[i], p, e.Mesh.Levels[e.Level[i]].HeightAt(p)) {
			e.fallen = append(e.fallen, i)
		}
	}
	for _, cabin := range e.Cabins {
		for k := range cabin.Passengers {
			p := &cabin.Passengers[k]
			e.breathe(&e.Records[p.ID-1], &p.Occupant, p.Position, cabin.Z)
		}
	}
	return e.fallen
}

// breathe reports whether somebody becomes incapacitated in this step. From then on their SmokePace is 0.
func (e *Exposure) breathe(person *roster.Person, a *roster.Occupant, p r2.Vec, z float64) bool {
	air := e.air.At(p, z, e.TimeWithinStep(0.5))
	gain := air.DoseRate() * e.TimeStep
	person.Dose += gain
	if a.Incapacitated() {
		return false
	}
	a.SmokePace = air.Pace()
	limit, own := e.doseLimits[person.ID]
	if !own {
		limit = 1
	}
	if person.Dose < limit {
		return false
	}
	e.Counts.Incapacitated++
	if !math.IsNaN(person.Arrived) {
		e.Counts.Arrived--
	}
	a.SmokePace, person.Arrived, person.Incapacitated = 0, math.NaN(), e.TimeWithinStep(1-(person.Dose-limit)/gain)
	return true
}
