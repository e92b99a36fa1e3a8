// Package roster holds what all the features of a simulation share: who the people are, and where each is in their journey.
package roster

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/route"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/goals"
)

// Roster is the people of one run, and the plan that they are on. Person i is the one at index i of the World.
type Roster struct {
	*crowd.World
	Scenario *scenario.Scenario
	Book     *goals.Book
	Atlas    *route.Atlas
	Fleet    *vehicle.Fleet // nil without vehicles

	Groups    []Group    // as the scenario lists them
	Records   []Person   // by ID, less 1
	Occupants []Occupant // a column of the World
	Cabins    []*Cabin
	Counts    Counts
	Services  []Service
	Crossings []Crossing // of the last step

	LastMove, LastGain float64 // when somebody last moved, and last got nearer to their goal, s
}

// New returns a roster with nobody on it. The caller adds the Atlas and the Groups.
func New(sc *scenario.Scenario, w *crowd.World) *Roster {
	r := &Roster{World: w, Scenario: sc, Book: goals.NewBook(w, sc.WaysOut())}
	crowd.Attach(&w.People, &r.Occupants)
	return r
}

// NoteProgress says that the run is not stuck now.
func (r *Roster) NoteProgress() { r.LastMove, r.LastGain = r.Time(), r.Time() }

// ClockSlack makes something set for a whole number of steps happen in that step despite rounding, s.
const ClockSlack = 1e-9

// Due reports whether a time has come.
func (r *Roster) Due(at float64) bool { return at <= r.Time()+ClockSlack }

// Every reports whether this step starts one of the intervals of so many seconds.
func (r *Roster) Every(seconds float64) bool {
	return r.Steps%max(1, int(math.Round(seconds/r.TimeStep))) == 0
}

// TimeWithinStep returns the time after some share of the step that has just been made.
func (r *Roster) TimeWithinStep(share float64) float64 {
	return r.Time() - (1-share)*r.TimeStep
}

// Sees reports whether no wall lies between person i and a point of their level.
func (r *Roster) Sees(i int, p r2.Vec) bool {
	return r.World.Mesh.Levels[r.World.Level[i]].Visible(r.Position[i], p, r.OpenDoors())
}

// ClearOfWalls reports whether a body at p overlaps no wall, closed door or exit in a wall.
func (r *Roster) ClearOfWalls(level int32, p r2.Vec, radius float64) bool {
	return r.World.Mesh.Levels[level].Clearance(p, radius, r.OpenDoors()) >= radius
}

// OpenDoors returns the gates that everybody may pass within a level.
func (r *Roster) OpenDoors() surface.Passable { return r.Open[:r.Mesh.LevelDoors()] }
