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
	"github.com/wayfield-sim/wayfield/internal/sim/goals"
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
		return d.within(move.B, place, d.people.Reach(i))
	})
}

func (d dispatcher) Berth(i int, level int32, p r2.Vec) *vehicle.Berth {
	for _, place := range d.people.Book.Indices(d.people.Occupants[i].Destination) {
		if berth := d.areas.Berth(place, level, p); berth != nil {
			return berth
		}
	}
	return nil
}

// designOf returns the vehicle of a kind, or nil. The first one starts the fleet.
func (s *Simulation) designOf(k *scenario.Kind) *vehicle.Design {
	if k.Vehicle == nil {
		return nil
	}
	if s.people.Fleet == nil {
		s.people.Fleet = vehicle.NewFleet(s.world, dispatcher{s})
	}
	return vehicle.NewDesign(*k.Vehicle, s.scenario.Vehicles[*k.Vehicle])
}

// poseFor returns how somebody's vehicle would stand at a point, or false if it has no room there.
func (s *Simulation) poseFor(person *Person, level int32, p r2.Vec) (vehicle.Pose, bool) {
	k, direction := s.people.KindOf(person), r2.Vec{X: 1}
	if len(k.Hops) > 0 {
		goal := s.people.Book.Goal(k.Hops[0].To, s.people.BodyOf(person))
		direction = s.atlas.Direction(goal, level, p)
	}
	passable := slices.Clone(s.world.Open[:len(s.world.Mesh.Doors)])
	return s.people.Fleet.Fit(k.Design, level, p, s.people.Groups[person.Group].Facing, direction, passable)
}

// hasRoom reports whether somebody needs no vehicle, or it fits at a point.
func (s *Simulation) hasRoom(person *Person, p r2.Vec) (ok bool) {
	if s.people.KindOf(person).Design == nil {
		return true
	}
	_, ok = s.poseFor(person, s.people.Groups[person.Group].Level, p)
	return ok
}

// mount puts person i in their vehicle, if they have one, and reports whether it has room.
func (s *Simulation) mount(i int) bool {
	person := s.people.Record(i)
	if s.people.KindOf(person).Design == nil {
		return true
	}
	pose, ok := s.poseFor(person, s.world.Level[i], s.world.Position[i])
	s.people.Fleet.Mount(i, s.people.KindOf(person).Design, pose)
	s.world.From[i] = pose.At
	return ok
}

// surveyVehicles refuses a vehicle that could not make its first trip. With gates to open later, that cannot be known.
func (s *Simulation) surveyVehicles(problems *scenario.Problems) {
	w := s.world
	for i := 0; i < w.Len() && len(*problems) == 0 && !slices.Contains(w.Reopens, true); i++ {
		v, g := s.people.VehicleOf(i), &s.people.Groups[s.people.Record(i).Group]
		if v == nil {
			continue
		}
		for _, hop := range s.people.KindOf(s.people.Record(i)).Hops {
			if hop.From != goals.Nowhere {
				continue
			}
			s.people.SendTo(i, hop.To)
			if !s.people.Fleet.HasWay(i) {
				problems.Add(g.Origin, "vehicle", "the %s of `%s` at %s finds no way to %s: a door or bend is too tight for it",
					v.Name, g.Name, w.Mesh.Describe(int(w.Level[i]), w.Position[i]), goals.Listed(s.people.Book.PlacesOf(hop.To)))
			}
		}
		s.people.SendTo(i, goals.Nowhere)
	}
}

// drive moves the vehicles at the pace of the slowest who is with them. Those that wait for help stay still.
func (s *Simulation) drive() {
	w, f := s.world, s.people.Fleet
	if f == nil {
		return
	}
	f.Survey()
	for _, h := range w.Hulls {
		i, v := int(h.Person), f.Of(int(h.Person))
		if w.State[i] == crowd.Walking && (!v.Mobile() || s.teams.WantsHelp(i) && !v.Crewed()) {
			w.Wish[i] = 0
		}
		for _, a := range v.Crew {
			if j, there := f.Row(a.ID); there && a.Attached {
				w.Wish[i] = math.Min(w.Wish[i], w.Speed[j]*s.people.Occupants[j].SmokePace+w.Carried[i])
			}
		}
	}
	f.Drive()
}

func (s *Simulation) facing(i int) float64 {
	if v := s.people.VehicleOf(i); v != nil {
		return math.Remainder(v.Facing*180/math.Pi, 360)
	}
	return 0
}

func (s *Simulation) checkTeams(problems *scenario.Problems) {
	sizes := make([]int, len(s.people.Groups))
	for index, g := range s.people.Groups {
		sizes[index] = g.Members
	}
	for _, src := range s.sources {
		sizes[src.group] += s.expectedOf(src.Source)
	}
	for k, t := range s.scenario.Trains {
		sizes[len(sizes)-len(s.scenario.Trains)+k] += t.AlightingBy(s.scenario.Settings.MaxTime)
	}
	s.teams.Check(sizes, problems, &s.warnings)
}
