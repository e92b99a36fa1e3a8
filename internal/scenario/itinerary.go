package scenario

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Leg is one step of an itinerary. It does one thing.
type Leg struct {
	Origin
	Goto      Names         `key:"goto"` // the nearest of some exits, or of some areas and rooms
	Wait      *Distribution `key:"wait" unit:"s" range:"0,1e6"`
	WaitUntil *float64      `key:"wait_until" unit:"s" range:"0,1e6"`
	Lift      Names         `key:"lift"`  // ride one of these to its discharge floor
	Sweep     Names         `key:"sweep"` // visit these rooms in turn, and send everybody out
	Tag       string        `key:"tag"`
	Choose    []Choice      `key:"choose"`

	Assist   string `key:"assist"`    // be one of this team until nobody needs it any more
	HelpedBy Names  `key:"helped_by"` // wait for assistants of these teams, who then stay
	Release  bool   `key:"release"`   // the assistants

	// A waypoint, which loading turns into an area.
	Via    Points   `key:"via"`
	Within *float64 `key:"within" unit:"m" range:"0.1,1000"` // its radius
	Z      *float64 `key:"z" unit:"m" range:"-10000,10000"`  // the default is the group's
}

// Choice is one branch of an itinerary. Branches whose If a person is tagged with go before those with none.
type Choice struct {
	Origin
	Weight    float64 `key:"weight" range:"0,1e9"`
	If        string  `key:"if"`
	Itinerary []Leg   `key:"itinerary"`
}

func (c *Choice) setDefaults() { c.Weight = 1 }

// actions returns how many things a leg does.
func (l *Leg) actions() (count int) {
	for _, given := range []bool{l.Goto != nil, l.Wait != nil, l.WaitUntil != nil, l.Lift != nil, l.Sweep != nil, l.Tag != "", l.Choose != nil, l.Via != nil,
		l.Assist != "", l.HelpedBy != nil, l.Release} {
		if given {
			count++
		}
	}
	return count
}

// Legs returns the group's whole journey: its itinerary, then its goal. A leg that does nothing else
// leads to any exit. A journey that ends at an area ends with the person staying there.
func (g *Group) Legs() []Leg {
	if len(g.Goal) > 0 {
		return append(slices.Clone(g.Itinerary), Leg{Origin: g.Origin, Goto: g.Goal})
	}
	return ended(g.Itinerary, g.Origin)
}

// lastToTakeTime returns the index of a leg, or −1.
func lastToTakeTime(legs []Leg) int {
	last := len(legs) - 1
	for last >= 0 && (legs[last].Tag != "" || legs[last].Release) {
		last--
	}
	return last
}

// ended returns legs of which every branch ends somewhere.
func ended(legs []Leg, origin Origin) []Leg {
	legs = slices.Clone(legs)
	last := lastToTakeTime(legs)
	if last < 0 || legs[last].Goto == nil && legs[last].Choose == nil {
		return append(legs, Leg{Origin: origin})
	}
	legs[last].Choose = slices.Clone(legs[last].Choose)
	for i, choice := range legs[last].Choose {
		legs[last].Choose[i].Itinerary = ended(choice.Itinerary, origin)
	}
	return legs
}

// eachLeg visits legs and their branches, and says whether each is the last of its list.
func eachLeg(legs []Leg, visit func(leg *Leg, last bool)) {
	for i := range legs {
		visit(&legs[i], i == len(legs)-1)
		for _, choice := range legs[i].Choose {
			eachLeg(choice.Itinerary, visit)
		}
	}
}

// AnyLift stands for all lifts, unless one has that name.
const AnyLift = "any"

// journey checks a group's itinerary and goal, and makes areas of their waypoints and rooms.
func (r *resolver) journey(g *Group) {
	tags := slices.Sorted(maps.Keys(r.Profiles)) // people carry the name of their profile from the start
	before := len(r.problems)
	if r.serves(g.Goal) {
		g.Itinerary, g.Goal = append(g.Itinerary, Leg{Origin: g.Origin, Goto: g.Goal}), nil
	}
	if len(g.Goal) == 0 {
		g.Itinerary = r.passOn(g.Itinerary)
	}
	eachLeg(g.Itinerary, func(leg *Leg, _ bool) {
		switch {
		case leg.actions() != 1:
			r.problems.Add(leg.Origin, "", "each step of an itinerary has one of `goto`, `via`, `wait`, `wait_until`, `lift`, `sweep`, `tag`, `choose`, `assist`, `helped_by` and `release`")
		case leg.Via != nil:
			r.waypoint(g, leg)
		case leg.Within != nil || leg.Z != nil:
			r.problems.Add(leg.Origin, "", "`within` and `z` belong to a step with `via`")
		case leg.Tag != "":
			tags = append(tags, leg.Tag)
		case leg.Choose != nil:
			r.choice(leg, tags)
		case leg.Lift != nil:
			r.liftNames(leg)
		}
		leg.Goto, leg.Sweep = r.copiesOf(leg.Goto), r.copiesOf(leg.Sweep)
		for _, name := range leg.Sweep {
			r.roomAsArea(name)
			r.known(leg.Origin, "sweep", name, "area")
		}
	})
	g.Goal = r.copiesOf(g.Goal)
	if len(r.problems) > before {
		return
	}
	eachLeg(g.Legs(), func(leg *Leg, last bool) {
		if leg.Goto != nil || leg.actions() == 0 {
			r.destination(g, leg, last)
		}
	})
}

// serves reports whether one of some names is that of an area with a time of service.
func (r *resolver) serves(names Names) bool {
	names = r.copiesOf(names)
	return len(names) > 0 && slices.ContainsFunc(r.Areas, func(a Area) bool { return a.Service != nil && slices.Contains(names, a.Name) })
}

// passOn leads a journey that ends with a waypoint or a counter on to any exit. At an area, people would otherwise stay.
func (r *resolver) passOn(legs []Leg) []Leg {
	last := lastToTakeTime(legs)
	if last < 0 || len(r.WaysOut()) == 0 {
		return legs
	}
	for i, choice := range legs[last].Choose {
		legs[last].Choose[i].Itinerary = r.passOn(choice.Itinerary)
	}
	if legs[last].Via != nil || r.serves(legs[last].Goto) {
		legs = append(legs, Leg{Origin: legs[last].Origin, Goto: r.WaysOut()})
	}
	return legs
}

func (r *resolver) waypoint(g *Group, leg *Leg) {
	if len(leg.Via) != 1 {
		r.problems.Add(leg.Origin, "via", "`via` takes one point [x, y]; give each waypoint a step")
		return
	}
	radius := 0.5
	area := Area{Element: Element{Origin: leg.Origin, Z: *cmp.Or(leg.Z, &g.Z)}, Shape: circle(leg.Via[0], *cmp.Or(leg.Within, &radius)), Cost: 1, SpeedFactor: 1}
	for number := 1; area.Name == "" || r.kinds[area.Name] != ""; number++ {
		area.Name = fmt.Sprint("waypoint-", number)
	}
	r.Areas, r.kinds[area.Name] = append(r.Areas, area), "area"
	*leg = Leg{Origin: leg.Origin, Goto: Names{area.Name}}
}

// roomAsArea gives a room an area of its name and shape, unless that name is taken.
func (r *resolver) roomAsArea(name string) {
	if at := slices.IndexFunc(r.Rooms, func(room Room) bool { return room.Name == name }); at >= 0 && r.kinds[name] == "" {
		room := &r.Rooms[at]
		r.Areas = append(r.Areas, Area{Element: room.Element, Shape: room.Shape, Cost: 1, SpeedFactor: 1, Fill: true, Capacity: room.Capacity})
		r.kinds[name], room.Capacity = "area", nil
	}
}

func (r *resolver) choice(leg *Leg, tags []string) {
	if !slices.ContainsFunc(leg.Choose, func(c Choice) bool { return c.If == "" && c.Weight > 0 }) {
		r.problems.Add(leg.Origin, "choose", "`choose` needs a branch for everybody: one with no `if`, and a `weight` above 0")
	}
	for _, c := range leg.Choose {
		if c.If != "" && !slices.Contains(tags, c.If) {
			r.problems.Add(c.Origin, "if", "`%s` is no profile, and no earlier step gives that tag%s", c.If, Suggest(c.If, tags))
		}
	}
}

func (r *resolver) liftNames(leg *Leg) {
	if slices.Equal(leg.Lift, Names{AnyLift}) && r.kinds[AnyLift] != "lift" && len(r.Lifts) > 0 {
		leg.Lift = nil
		for _, lift := range r.Lifts {
			leg.Lift = append(leg.Lift, lift.Name)
		}
	}
	for _, name := range leg.Lift {
		r.known(leg.Origin, "lift", name, "lift")
	}
}

func (r *resolver) destination(g *Group, leg *Leg, last bool) {
	key := "goto"
	if leg.Origin == g.Origin {
		key = "goal"
	}
	if leg.Goto == nil && len(r.WaysOut()) == 0 {
		r.problems.Add(g.Origin, "", "`%s` has nowhere to go; add `exits`, or give it an area as its `goal`", g.Name)
	}
	for _, name := range leg.Goto {
		r.roomAsArea(name)
		switch kind := r.known(leg.Origin, key, name, "exit", "area"); {
		case kind == "exit" && !last:
			r.problems.Add(leg.Origin, key, "people leave at exit `%s`, so nothing can follow it in the journey of `%s`", name, g.Name)
		case kind != "" && (r.TrainAt(name) == nil) != (r.TrainAt(leg.Goto[0]) == nil):
			r.problems.Add(leg.Origin, key, "`%s` lists both trains and other places; give one kind, or `choose` between them", key)
		case kind != "" && kind != r.kinds[leg.Goto[0]] && r.kinds[leg.Goto[0]] != "":
			r.problems.Add(leg.Origin, key, "`%s` lists both exits and areas; give one kind", key)
		}
	}
}
