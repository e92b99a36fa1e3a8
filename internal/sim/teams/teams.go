// Package teams sends assistants to the people in beds and wheelchairs who ask for them.
package teams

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
	"github.com/wayfield-sim/wayfield/internal/sim/goals"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// Teams is who wants help, and who gives it to whom. Its maps are by id, so that they outlast a ride in a lift.
type Teams struct {
	*roster.Roster
	wanted   map[int32][]string // the teams whose help somebody now wants
	meetings map[int32]int      // the destination at which assistants meet them
	clients  map[int32]int32    // by assistant: the person with whom they have reserved a place
	toCome   func(group int) bool
	staffed  bool // somebody's itinerary has them assist
}

// New returns the teams of a roster's groups. toCome reports whether a source has yet to let in people of a group.
func New(people *roster.Roster, toCome func(group int) bool) *Teams {
	t := &Teams{Roster: people, wanted: map[int32][]string{}, meetings: map[int32]int{}, clients: map[int32]int32{}, toCome: toCome}
	for _, g := range people.Groups {
		t.staffed = t.staffed || slices.ContainsFunc(g.Journey.Legs, func(l itinerary.Leg) bool { return l.Action == itinerary.Assist })
	}
	return t
}

// Ask has person i want the help of some teams from now on.
func (t *Teams) Ask(i int, teams []string) { t.wanted[t.ID[i]] = teams }

// Release ends that.
func (t *Teams) Release(i int) { delete(t.wanted, t.ID[i]) }

// WantsHelp reports whether person i has asked for help, and not released it.
func (t *Teams) WantsHelp(i int) bool { return t.wanted[t.ID[i]] != nil }

// Assists reports whether person j has reserved a place with a client.
func (t *Teams) Assists(j int) bool { return t.clients[t.ID[j]] != 0 }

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

// Run attaches assistants who have reached their client and, twice a second, gives work to the idle.
func (t *Teams) Run() {
	const interval = 0.5 // s
	w, f := t.World, t.Fleet
	if f == nil {
		if t.staffed && t.Every(interval) {
			t.disband()
		}
		return
	}
	f.Survey()
	for j := range t.Occupants {
		a := &t.Occupants[j]
		if !t.Assists(j) {
			continue
		}
		i, there := f.Row(t.clients[w.ID[j]])
		switch {
		case !there || w.State[i] == crowd.Outside || !t.WantsHelp(i) || t.Occupants[i].Incapacitated() || a.Incapacitated():
			t.letGo(j)
		case !w.Driven[j] && f.Approach(i, j):
			t.SendTo(j, goals.Nowhere)
			t.NoteProgress()
		}
	}
	for _, h := range w.Hulls {
		if i := int(h.Person); t.Occupants[i].Leg >= 0 && t.LegOf(i).Action == itinerary.AskHelp && f.Of(i).Crewed() {
			t.Occupants[i].Until = t.Time()
		}
	}
	if t.Every(interval) {
		for t.reserve() {
		}
		t.disband()
	}
}

// letGo frees an assistant's place, and leaves them idle where they are.
func (t *Teams) letGo(j int) {
	w, a := t.World, &t.Occupants[j]
	if i, there := t.Fleet.Row(t.clients[w.ID[j]]); there {
		crew := t.Fleet.Of(i).Crew
		crew[slices.IndexFunc(crew, func(other vehicle.Attendant) bool { return other.ID == w.ID[j] })] = vehicle.Attendant{}
	}
	delete(t.clients, w.ID[j])
	a.Spot, w.Driven[j] = w.Position[j], false
	t.SendTo(j, goals.Nowhere)
}

// serves reports whether person j is now a member of one of some teams.
func (t *Teams) serves(j int, teams []string) bool {
	a := &t.Occupants[j]
	return a.Leg >= 0 && !a.Incapacitated() && t.LegOf(j).Action == itinerary.Assist && slices.Contains(teams, t.LegOf(j).Assist)
}

func freePlaces(v *vehicle.Vehicle) (free int) {
	for _, a := range v.Crew {
		if a.ID == 0 {
			free++
		}
	}
	return free
}

// assistantsFor returns the members of person i's teams who are with them or have a way to them.
func (t *Teams) assistantsFor(i int) (members []int) {
	for j := range t.Occupants {
		if t.serves(j, t.wanted[t.ID[i]]) && (t.Assists(j) || !math.IsInf(t.DistanceTo(j, t.beside(i)), 1)) {
			members = append(members, j)
		}
	}
	return members
}

// reserve settles the best offer, and reports whether there was one. Nobody waits with a client whose teams are too few.
func (t *Teams) reserve() bool {
	w, best := t.World, offer{assistant: -1}
	for _, h := range w.Hulls {
		i, v := int(h.Person), t.Fleet.Of(int(h.Person))
		free := freePlaces(v)
		if !t.WantsHelp(i) || t.Occupants[i].Incapacitated() || w.State[i] == crowd.Outside || free == 0 {
			continue
		}
		members := t.assistantsFor(i)
		for _, j := range members {
			switch {
			case len(members) < len(v.Crew) && t.clients[w.ID[j]] == w.ID[i]:
				t.letGo(j)
			case len(members) >= len(v.Crew) && !t.Assists(j):
				if o := (offer{j, i, len(v.Crew) - free, t.rank(i, t.LegOf(j).Assist), t.DistanceTo(j, t.beside(i))}); best.assistant < 0 || o.before(best) {
					best = o
				}
			}
		}
	}
	if best.assistant < 0 {
		return false
	}
	crew := t.Fleet.Of(best.client).Crew
	crew[slices.IndexFunc(crew, func(a vehicle.Attendant) bool { return a.ID == 0 })].ID = w.ID[best.assistant]
	t.clients[w.ID[best.assistant]] = w.ID[best.client]
	t.SendTo(best.assistant, t.beside(best.client))
	return true
}

// rank returns where person i stands in a team's list; after all of it if they are not there.
func (t *Teams) rank(i int, team string) int {
	person := t.Record(i)
	if at := slices.IndexFunc(t.Scenario.Teams[team].Priority, func(name string) bool { return name == person.Name || name == t.Groups[person.Group].Name }); at >= 0 {
		return at
	}
	return math.MaxInt32
}

// beside returns the destination that is where person i waits for help.
func (t *Teams) beside(i int) int {
	w, id := t.World, t.ID[i]
	p, half := w.Position[i], 0.7*w.Radius[i]
	if t.meetings[id] != goals.Nowhere {
		if place := t.Book.PlacesOf(t.meetings[id])[0]; place.Level == int(w.Level[i]) && place.Region.Contains(p) {
			return t.meetings[id]
		}
	}
	region := plane.Region{{plane.Ring(r2.Box{Min: r2.Sub(p, r2.Vec{X: half, Y: half}), Max: r2.Add(p, r2.Vec{X: half, Y: half})}.Vertices())}}
	place := t.Book.Add(&surface.Place{Name: "a client", Level: int(w.Level[i]), Region: region, Edges: region.Edges(), Bounds: region.Bounds(), Gate: surface.NoGate})
	t.meetings[id] = t.Book.Destination([]int{place})
	return t.meetings[id]
}

// disband sends on their way the idle members of teams that nobody will ask any more.
func (t *Teams) disband() {
	needed := map[string]bool{}
	for j := range t.Occupants {
		if a := &t.Occupants[j]; a.Leg >= 0 && !a.Incapacitated() && t.LegOf(j).Action == itinerary.Assist && !t.Assists(j) {
			team := t.LegOf(j).Assist
			if _, known := needed[team]; !known {
				needed[team] = t.needs(team)
			}
			if !needed[team] {
				a.Until = t.Time()
			}
		}
	}
}

// needs reports whether anybody who is here or yet to come asks a team for help, or may.
func (t *Teams) needs(team string) bool {
	asks := func(id int32, a *roster.Occupant) bool {
		person := &t.Records[id-1]
		g := &t.Groups[person.Group]
		return !a.Incapacitated() && t.KindOf(person).TakesHelp() && (slices.Contains(t.wanted[id], team) || slices.Contains(g.Journey.Legs[g.Journey.After(a.Leg)].MayAsk, team))
	}
	for i := range t.Occupants {
		if t.State[i] != crowd.Outside && asks(t.ID[i], &t.Occupants[i]) {
			return true
		}
	}
	for _, cabin := range t.Cabins {
		if slices.ContainsFunc(cabin.Passengers, func(p roster.Passenger) bool { return asks(p.ID, &p.Occupant) }) {
			return true
		}
	}
	for index := range t.Groups {
		if g := &t.Groups[index]; slices.Contains(g.Journey.Legs[g.Journey.First].MayAsk, team) && t.toCome(index) {
			return true
		}
	}
	return false
}

// Lacks says why person i's vehicle does not move, or nothing if that is not for want of help or room.
func (t *Teams) Lacks(i int) string {
	v := t.VehicleOf(i)
	switch {
	case v == nil || t.Occupants[i].Incapacitated():
	case t.WantsHelp(i) && !v.Crewed():
		return fmt.Sprintf("whose %s needs %d assistants; %d can come", v.Name, len(v.Crew), len(t.assistantsFor(i)))
	case t.State[i] == crowd.Walking && !v.Mobile():
		return fmt.Sprintf("whose %s cannot move without help, for which they have not asked", v.Name)
	case v.Lost():
		return fmt.Sprintf("whose %s fits through no way to their goal", v.Name)
	}
	return ""
}

// Check reports vehicles that will be left without help. Sizes gives how many people each group should have in the whole run.
func (t *Teams) Check(sizes []int, problems, warnings *scenario.Problems) {
	for _, g := range t.Groups {
		teams, members := g.Journey.Legs[g.Journey.First].MayAsk, 0
		for index, other := range t.Groups {
			if !slices.ContainsFunc(other.Journey.Legs, func(l itinerary.Leg) bool { return l.Action == itinerary.Assist && slices.Contains(teams, l.Assist) }) {
				continue
			}
			members += sizes[index]
		}
		for _, k := range g.Kinds {
			switch d := k.Design; {
			case d == nil:
			case teams == nil && !d.SelfPropelled:
				problems.Add(g.Origin, "vehicle", "a %s cannot move by itself; start the itinerary of `%s` with `helped_by: TEAM`", d.Name, g.Name)
			case teams != nil && members < len(d.Places):
				warnings.Add(g.Origin, "vehicle", "a %s of `%s` needs %d assistants, but its teams have %d; it will not be moved", d.Name, g.Name, len(d.Places), members)
			}
		}
	}
}
