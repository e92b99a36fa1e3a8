package scenario

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Vehicle is a body that is not round. It faces along x, and turns about (0, 0).
type Vehicle struct {
	Origin
	Outline       Points  `key:"outline" required:"true"` // convex
	Places        Points  `key:"places"`                  // where assistants walk; help takes one for each
	Speed         float64 `key:"speed" unit:"m/s" range:"0.05,10"`
	SelfPropelled bool    `key:"self_propelled"` // it moves without help too
}

func (v *Vehicle) setDefaults() { v.Speed = 0.69 }

// Team is people who help those in vehicles. Its members are those whose itinerary has them `assist` it.
type Team struct {
	Origin
	Priority Names `key:"priority"` // people or crowds, most urgent first
}

func rectangle(length, width float64) Points {
	return Points{{X: -length / 2, Y: -width / 2}, {X: length / 2, Y: -width / 2}, {X: length / 2, Y: width / 2}, {X: -length / 2, Y: width / 2}}
}

// builtInVehicles has the wheelchair of the Pathfinder reference, at the mean speed of manual ones (Boyce, Shields and Silcock 1999).
func builtInVehicles() map[string]Vehicle {
	return map[string]Vehicle{
		"wheelchair": {Outline: rectangle(1.32, 0.76), Places: Points{{X: -0.86}}, Speed: 0.69, SelfPropelled: true},
		"bed":        {Outline: rectangle(2, 0.9), Places: Points{{X: -1.2}, {X: 1.2}}, Speed: 0.8},
	}
}

// InnerRadius returns that of the largest circle about the pivot that lies within the outline, m.
func (v *Vehicle) InnerRadius() float64 {
	_, radius := plane.Nearest(plane.Region{{plane.Ring(v.Outline)}}.Edges(), r2.Vec{})
	return radius
}

// OuterRadius returns the distance from the pivot to the farthest corner, m.
func (v *Vehicle) OuterRadius() (radius float64) {
	for _, corner := range v.Outline {
		radius = max(radius, plane.Length(corner))
	}
	return radius
}

func (r *resolver) vehicles() {
	const mostPoints, longest, slimmest = 32, 2.5, 0.1 // m
	for _, name := range slices.Sorted(maps.Keys(r.Vehicles)) {
		v := r.Vehicles[name]
		ring := plane.Ring(v.Outline)
		if len(ring) > 1 && ring[0] == ring[len(ring)-1] {
			ring = ring[:len(ring)-1]
		}
		if ring.SignedArea() < 0 {
			slices.Reverse(ring)
		}
		v.Outline = Points(ring)
		switch r.Vehicles[name] = v; {
		case len(ring) < 3 || len(ring) > mostPoints || len(v.Places) > mostPoints:
			r.problems.Add(v.Origin, "outline", "vehicle `%s` needs an outline of 3 to %d points, and at most as many places", name, mostPoints)
		case v.OuterRadius() > longest || slices.ContainsFunc(v.Places, func(p r2.Vec) bool { return plane.Length(p) > longest }):
			r.problems.Add(v.Origin, "outline", "vehicle `%s` reaches more than %g m from [0, 0], about which it turns; lengths are metres", name, longest)
		case !ring.IsConvex():
			r.problems.Add(v.Origin, "outline", "the outline of vehicle `%s` must be convex, with no point twice", name)
		case !ring.Contains(r2.Vec{}) || v.InnerRadius() < slimmest:
			r.problems.Add(v.Origin, "outline", "vehicle `%s` turns about [0, 0], which must lie at least %g m inside its outline", name, slimmest)
		case !v.SelfPropelled && len(v.Places) == 0:
			r.problems.Add(v.Origin, "places", "vehicle `%s` could never move; give it `places` for assistants, or `self_propelled: true`", name)
		}
	}
}

// useVehicle copies a built-in vehicle into the scenario, where an audit can see it.
func (r *resolver) useVehicle(g *Group, name string) {
	if _, known := r.Vehicles[name]; known {
		return
	}
	v, known := builtInVehicles()[name]
	if !known {
		r.problems.Add(g.Origin, "vehicle", "unknown vehicle `%s`%s", name, Suggest(name, slices.Sorted(maps.Keys(union(builtInVehicles(), r.Vehicles)))))
		return
	}
	r.Vehicles = union(map[string]Vehicle{name: v}, r.Vehicles)
}

func union[T any](into, more map[string]T) map[string]T {
	maps.Copy(into, more)
	return into
}

// teams checks who helps whom.
func (r *resolver) teams() {
	var people []string
	staffed := map[string]bool{}
	for _, g := range r.Groups() {
		people = append(people, g.Name)
		eachLeg(g.Itinerary, func(leg *Leg, _ bool) { staffed[leg.Assist] = true })
	}
	for _, c := range r.Crowds {
		for _, person := range c.People {
			people = append(people, person.Name)
		}
	}
	delete(staffed, "")
	known := func(origin Origin, key, team string) {
		if !staffed[team] {
			r.problems.Add(origin, key, "nobody has the step `assist: %s` in their itinerary%s", team, Suggest(team, slices.Sorted(maps.Keys(staffed))))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.Teams)) {
		team := r.Teams[name]
		known(team.Origin, "", name)
		team.Priority = r.copiesOf(team.Priority)
		r.Teams[name] = team
		for _, client := range team.Priority {
			if !slices.Contains(people, client) {
				r.problems.Add(team.Origin, "priority", "`%s` is no person, crowd or source%s", client, Suggest(client, people))
			}
		}
	}
	for _, g := range r.Groups() {
		kinds := r.Kinds(g)
		eachLeg(g.Itinerary, func(leg *Leg, _ bool) {
			for _, team := range leg.HelpedBy {
				known(leg.Origin, "helped_by", team)
			}
			if leg.HelpedBy != nil && !slices.ContainsFunc(kinds, func(k Kind) bool { return k.Vehicle != nil && len(r.Vehicles[*k.Vehicle].Places) > 0 }) {
				r.problems.Add(leg.Origin, "helped_by", "to be helped, `%s` needs a `vehicle` with `places`, such as bed or wheelchair", g.Name)
			}
			if leg.Assist != "" && slices.ContainsFunc(kinds, func(k Kind) bool { return k.Vehicle != nil }) {
				r.problems.Add(leg.Origin, "assist", "`%s` has people in vehicles, who cannot assist others", g.Name)
			}
		})
	}
}

// inVehicle gives a kind the radius by which its routes are found, and keeps it off stairs unless it says otherwise.
func (s *Scenario) inVehicle(p Profile) Profile {
	if p.Vehicle != nil {
		v := s.Vehicles[*p.Vehicle]
		p.Radius = Constant(plane.Clamp(math.Floor(v.InnerRadius()*100+1e-6)/100, 0.1, 0.6))
		p = p.or(Profile{UsesStairs: new(false)})
	}
	return p
}
