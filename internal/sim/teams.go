package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// offer is an assistant who could reserve a place with a client. Reservations are settled one at a time,
// on one thread, in the order of the Pathfinder reference: the client who has most already, the team's list, the nearest.
type offer struct {
	assistant, client int
	reserved, rank    int
	distance          float64
}

func (o offer) before(other offer) bool {
	return cmp.Or(other.reserved-o.reserved, o.rank-other.rank, cmp.Compare(o.distance, other.distance)) < 0
}

// runTeams attaches assistants who have reached their client and, twice a second, gives work to the idle.
func (s *Simulation) runTeams() {
	const interval = 0.5 // s
	w, f := s.world, s.fleet
	if f == nil {
		if s.every(interval) {
			s.disband()
		}
		return
	}
	f.Survey()
	for j := range s.agents {
		a := &s.agents[j]
		if a.client == 0 {
			continue
		}
		i, there := f.Row(a.client)
		switch {
		case !there || w.State[i] == crowd.Outside || s.agents[i].helpers == nil || s.agents[i].smokePace == 0 || a.smokePace == 0:
			s.letGo(j)
		case !w.Driven[j] && f.Approach(i, j):
			s.sendTo(j, nowhere)
			s.progress.note(s.Time())
		}
	}
	for _, h := range w.Hulls {
		if i := int(h.Person); s.agents[i].leg >= 0 && s.legOf(i).action == askHelp && f.Of(i).Crewed() {
			s.agents[i].until = s.Time()
		}
	}
	if s.every(interval) {
		for s.reserve() {
		}
		s.disband()
	}
}

// letGo frees an assistant's place, and leaves them idle where they are.
func (s *Simulation) letGo(j int) {
	w, a := s.world, &s.agents[j]
	if i, there := s.fleet.Row(a.client); there {
		crew := s.fleet.Of(i).Crew
		crew[slices.IndexFunc(crew, func(other vehicle.Attendant) bool { return other.ID == w.ID[j] })] = vehicle.Attendant{}
	}
	a.client, a.spot, w.Driven[j] = 0, w.Position[j], false
	s.sendTo(j, nowhere)
}

// serves reports whether person j is now a member of one of some teams.
func (s *Simulation) serves(j int, teams []string) bool {
	a := &s.agents[j]
	return a.leg >= 0 && a.smokePace > 0 && s.legOf(j).action == assist && slices.Contains(teams, s.legOf(j).Assist)
}

func freePlaces(v *vehicle.Vehicle) (free int) {
	for _, a := range v.Crew {
		free += oneIf(a.ID == 0)
	}
	return free
}

// assistantsFor returns the members of person i's teams who are with them or have a way to them.
func (s *Simulation) assistantsFor(i int) (members []int) {
	for j := range s.agents {
		if s.serves(j, s.agents[i].helpers) && (s.agents[j].client != 0 || !math.IsInf(s.distanceTo(j, s.beside(i)), 1)) {
			members = append(members, j)
		}
	}
	return members
}

// reserve settles the best offer, and reports whether there was one. Nobody waits with a client whose teams are too few.
func (s *Simulation) reserve() bool {
	w, best := s.world, offer{assistant: -1}
	for _, h := range w.Hulls {
		i, v := int(h.Person), s.fleet.Of(int(h.Person))
		free := freePlaces(v)
		if s.agents[i].helpers == nil || s.agents[i].smokePace == 0 || w.State[i] == crowd.Outside || free == 0 {
			continue
		}
		members := s.assistantsFor(i)
		for _, j := range members {
			switch a := &s.agents[j]; {
			case len(members) < len(v.Crew) && a.client == w.ID[i]:
				s.letGo(j)
			case len(members) >= len(v.Crew) && a.client == 0:
				if o := (offer{j, i, len(v.Crew) - free, s.rank(i, s.legOf(j).Assist), s.distanceTo(j, s.beside(i))}); best.assistant < 0 || o.before(best) {
					best = o
				}
			}
		}
	}
	if best.assistant < 0 {
		return false
	}
	crew := s.fleet.Of(best.client).Crew
	crew[slices.IndexFunc(crew, func(a vehicle.Attendant) bool { return a.ID == 0 })].ID = w.ID[best.assistant]
	s.agents[best.assistant].client = w.ID[best.client]
	s.sendTo(best.assistant, s.beside(best.client))
	return true
}

// rank returns where person i stands in a team's list; after all of it if they are not there.
func (s *Simulation) rank(i int, team string) int {
	person := s.record(i)
	if at := slices.IndexFunc(s.scenario.Teams[team].Priority, func(name string) bool { return name == person.Name || name == s.groups[person.Group].Name }); at >= 0 {
		return at
	}
	return math.MaxInt32
}

// beside returns the destination that is where person i waits for help.
func (s *Simulation) beside(i int) int {
	w, a := s.world, &s.agents[i]
	p, half := w.Position[i], 0.7*w.Radius[i]
	if a.meeting != nowhere {
		if place := s.goals.destinations[a.meeting][0]; place.Level == int(w.Level[i]) && place.Region.Contains(p) {
			return a.meeting
		}
	}
	region := plane.Region{{plane.Ring(r2.Box{Min: r2.Sub(p, r2.Vec{X: half, Y: half}), Max: r2.Add(p, r2.Vec{X: half, Y: half})}.Vertices())}}
	s.places.all = append(s.places.all, &surface.Place{Name: "a client", Level: int(w.Level[i]), Region: region, Edges: region.Edges(), Bounds: region.Bounds(), Gate: surface.NoGate})
	a.meeting = s.destination([]int{len(s.places.all) - 1})
	return a.meeting
}

// disband sends on their way the idle members of teams that nobody will ask any more.
func (s *Simulation) disband() {
	needed := map[string]bool{}
	for j := range s.agents {
		if a := &s.agents[j]; a.leg >= 0 && a.client == 0 && a.smokePace > 0 && s.legOf(j).action == assist {
			team := s.legOf(j).Assist
			if _, known := needed[team]; !known {
				needed[team] = s.needs(team)
			}
			if !needed[team] {
				a.until = s.Time()
			}
		}
	}
}

// needs reports whether anybody who is here or yet to come asks a team for help, or may.
func (s *Simulation) needs(team string) bool {
	asks := func(id int32, a *agent) bool {
		person := &s.records[id-1]
		g := &s.groups[person.Group]
		next := g.first
		if a.leg >= 0 {
			next = g.legs[a.leg].next
		}
		return a.smokePace > 0 && s.kindOf(person).takesHelp() && (slices.Contains(a.helpers, team) || slices.Contains(g.legs[next].mayAsk, team))
	}
	for i := range s.agents {
		if s.world.State[i] != crowd.Outside && asks(s.world.ID[i], &s.agents[i]) {
			return true
		}
	}
	return slices.ContainsFunc(s.lifts, func(l lift) bool {
		return slices.ContainsFunc(l.riders, func(r rider) bool { return asks(r.id, &r.agent) })
	}) || slices.ContainsFunc(s.sources, func(src source) bool {
		g := &s.groups[src.group]
		return (len(src.queue) > 0 || !math.IsInf(src.next, 1)) && slices.Contains(g.legs[g.first].mayAsk, team)
	})
}

// lacks says why person i's vehicle does not move, or nothing if that is not for want of help or room.
func (s *Simulation) lacks(i int) string {
	v := s.vehicleOf(i)
	switch {
	case v == nil || s.agents[i].smokePace == 0:
	case s.agents[i].helpers != nil && !v.Crewed():
		return fmt.Sprintf("whose %s needs %d assistants; %d can come", v.Name, len(v.Crew), len(s.assistantsFor(i)))
	case s.world.State[i] == crowd.Walking && !v.Mobile():
		return fmt.Sprintf("whose %s cannot move without help, for which they have not asked", v.Name)
	case v.Lost():
		return fmt.Sprintf("whose %s fits through no way to their goal", v.Name)
	}
	return ""
}

// surveyTeams reports vehicles that will be left without help.
func (s *Simulation) surveyTeams(problems *scenario.Problems) {
	for _, g := range s.groups {
		teams, members := g.legs[g.first].mayAsk, 0
		for index, other := range s.groups {
			if !slices.ContainsFunc(other.legs, func(l leg) bool { return l.action == assist && slices.Contains(teams, l.Assist) }) {
				continue
			}
			members += other.members
			if index >= len(s.scenario.Crowds) {
				members += s.expectedOf(&s.scenario.Sources[index-len(s.scenario.Crowds)])
			}
		}
		for _, k := range g.kinds {
			switch d := k.design; {
			case d == nil:
			case teams == nil && !d.SelfPropelled:
				problems.Add(g.Origin, "vehicle", "a %s cannot move by itself; start the itinerary of `%s` with `helped_by: TEAM`", d.Name, g.Name)
			case teams != nil && members < len(d.Places):
				s.warnings.Add(g.Origin, "vehicle", "a %s of `%s` needs %d assistants, but its teams have %d; it will not be moved", d.Name, g.Name, len(d.Places), members)
			}
		}
	}
}
