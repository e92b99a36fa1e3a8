package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// dispatcher is what the fleet asks about goals.
type dispatcher struct{ *Simulation }

func (d dispatcher) Distance(goal, level int32, p r2.Vec) float64 {
	return d.atlas.Distance(goal, level, p)
}

func (d dispatcher) Arrives(i int, level int32, move plane.Segment) bool {
	goal := &d.world.Goals[d.world.Goal[i]]
	return slices.ContainsFunc(goal.Places, func(place *surface.Place) bool {
		switch {
		case place.Level != int(level) || place.Gate != surface.NoGate && !goal.Passable[place.Gate]:
			return false
		case place.InWall || place.Region == nil:
			return slices.ContainsFunc(place.Edges, move.Crosses)
		case place.Inner:
			return place.Region.Contains(move.B)
		}
		return d.within(move.B, place, d.reach(i))
	})
}

func (d dispatcher) Berth(i int, level int32, p r2.Vec) *vehicle.Berth {
	for _, place := range d.goals.indices[d.agents[i].destination] {
		if a := d.areaOf(place); a != nil && a.fills && a.holds(int(level), p) {
			if a.spots == nil {
				d.markSpots(a)
			}
			return &vehicle.Berth{Region: a.Region, Entrances: a.entrances}
		}
	}
	return nil
}

// designOf returns the vehicle of a kind, or nil. The first one starts the fleet.
func (s *Simulation) designOf(k *scenario.Kind) *vehicle.Design {
	if k.Vehicle == nil {
		return nil
	}
	if s.fleet == nil {
		s.fleet = vehicle.NewFleet(s.world, dispatcher{s})
	}
	return vehicle.NewDesign(*k.Vehicle, s.scenario.Vehicles[*k.Vehicle])
}

func (s *Simulation) vehicleOf(i int) *vehicle.Vehicle {
	if !s.world.Driven[i] {
		return nil
	}
	return s.fleet.Of(i)
}

// reach returns how near to a place person i's centre must come to touch it, m.
func (s *Simulation) reach(i int) float64 {
	if v := s.vehicleOf(i); v != nil {
		return v.Reach
	}
	return s.world.Radius[i]
}

// poseFor returns how somebody's vehicle would stand at a point, or false if it has no room there.
func (s *Simulation) poseFor(person *Person, level int32, p r2.Vec) (vehicle.Pose, bool) {
	k, direction := s.kindOf(person), r2.Vec{X: 1}
	if len(k.hops) > 0 {
		goal := s.goal(k.hops[0].to, s.bodyOf(person))
		direction = s.atlas.Direction(goal, level, p)
	}
	passable := slices.Clone(s.world.Open[:len(s.world.Mesh.Doors)])
	return s.fleet.Fit(k.design, level, p, s.groups[person.Group].Facing, direction, passable)
}

// hasRoom reports whether somebody needs no vehicle, or it fits at a point.
func (s *Simulation) hasRoom(person *Person, p r2.Vec) (ok bool) {
	if s.kindOf(person).design == nil {
		return true
	}
	_, ok = s.poseFor(person, s.groups[person.Group].level, p)
	return ok
}

// mount puts person i in their vehicle, if they have one, and reports whether it has room.
func (s *Simulation) mount(i int) bool {
	person := s.record(i)
	if s.kindOf(person).design == nil {
		return true
	}
	pose, ok := s.poseFor(person, s.world.Level[i], s.world.Position[i])
	s.fleet.Mount(i, s.kindOf(person).design, pose)
	s.agents[i].from = pose.At
	return ok
}

// surveyVehicles refuses a vehicle that could not make its first trip. With gates to open later, that cannot be known.
func (s *Simulation) surveyVehicles(problems *scenario.Problems) {
	w := s.world
	for i := 0; i < w.Len() && len(*problems) == 0 && !slices.Contains(w.Reopens, true); i++ {
		v, g := s.vehicleOf(i), &s.groups[s.record(i).Group]
		if v == nil {
			continue
		}
		for _, hop := range s.kindOf(s.record(i)).hops {
			if hop.from != nowhere {
				continue
			}
			s.sendTo(i, hop.to)
			if !s.fleet.HasWay(i) {
				problems.Add(g.Origin, "vehicle", "the %s of `%s` at %s finds no way to %s: a door or bend is too tight for it",
					v.Name, g.Name, w.Mesh.Describe(int(w.Level[i]), w.Position[i]), listed(s.goals.destinations[hop.to]))
			}
		}
		s.sendTo(i, nowhere)
	}
}

// drive moves the vehicles at the pace of the slowest who is with them. Those that wait for help stay still.
func (s *Simulation) drive() {
	w, f := s.world, s.fleet
	if f == nil {
		return
	}
	f.Survey()
	for _, h := range w.Hulls {
		i, v := int(h.Person), f.Of(int(h.Person))
		if w.State[i] == crowd.Walking && (!v.Mobile() || s.agents[i].helpers != nil && !v.Crewed()) {
			w.Wish[i] = 0
		}
		for _, a := range v.Crew {
			if j, there := f.Row(a.ID); there && a.Attached {
				w.Wish[i] = math.Min(w.Wish[i], w.Speed[j]*s.agents[j].smokePace+w.Carried[i])
			}
		}
	}
	before := f.Overlaps
	f.Drive()
	if before == 0 && f.Overlaps > 0 {
		s.warnings.Add(s.scenario.Origin, "", "from %.0f s, a vehicle that another blocked for good passed through it; real ones would take longer", s.Time())
	}
}

func (s *Simulation) facing(i int) float64 {
	if v := s.vehicleOf(i); v != nil {
		return math.Remainder(v.Facing*180/math.Pi, 360)
	}
	return 0
}
