package importer

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// addCrowds adds a storey's people. As in JuPedSim, a journey's first point picks a start area, its last an exit, and the others waypoints.
func (d *draft) addCrowds(s storey) {
	const assumedDensity, mostMatched = 1.0, 100_000_000
	if points := func(roles ...string) int { return len(slices.Concat(s.strokes(roles...)...)) }; points(parameters, journeys)*points("crowds", "exits", waypoints) > mostMatched {
		d.fail("there are too many journeys and notes to match with start areas: the product of their points is beyond the limit of %d", mostMatched)
		return
	}
	stops := slices.Clone(s[waypoints])
	for _, f := range stops {
		if len(f.line) == 1 {
			f.rings, f.line = disc(f.line[0], 0.5)[0], nil
		}
		d.addFigure(f, nil)
	}
	for _, f := range s[parameters] {
		if start := nearest(s["crowds"], boundsOf(f.strokes()).Center(), 2); start != nil && f.keys != nil {
			start.keys = start.keys.and(f.keys)
		} else {
			d.skip("what belongs to no start area %s", f.where)
		}
	}
	routes := d.routes(s)
	var standing []*figure
	for _, f := range s["crowds"] {
		f.keys = f.keys.following(choice(routes[f])).and(f.keys)
		switch sized := f.keys.has("count") || f.keys.has("density"); {
		case len(f.line) == 1:
			standing = append(standing, f)
			continue
		case !sized && len(d.Tables) > 0:
			f.role, f.keys, f.name = "areas", nil, cmp.Or(f.name, "start")
		case !sized && f.rings != nil:
			d.note("a start area does not say how many people it holds, and is given %g per m²; set its `count`", assumedDensity)
			f.keys = f.keys.with("density", assumedDensity)
		}
		d.addFigure(f, nil)
	}
	d.addStanding(standing)
}

func (d *draft) routes(s storey) map[*figure][]branch {
	const reach = 1.0 // m
	routes := map[*figure][]branch{}
	for _, journey := range s[journeys] {
		var start, exit *figure
		last := len(journey.line) - 1
		if last > 0 {
			start = nearest(s["crowds"], journey.line[0], reach)
			exit = nearest(s["exits"], journey.line[last], reach)
		}
		if start == nil || exit == nil || exit.name == "" {
			d.skip("a journey that does not lead from a start area to an exit, %s", journey.where)
			continue
		}
		var steps []item
		for _, p := range journey.line[1:last] {
			if stop := nearest(s[waypoints], p, 0); stop != nil && stop.name != "" {
				steps = append(steps, step("goto", stop.name)...)
			} else {
				d.skip("the point (%.2f, %.2f) of a journey, which is in no waypoint", p.X, p.Y)
			}
		}
		routes[start] = append(routes[start], branch{1, append(steps, step("goto", exit.name)...)})
		if len(routes[start]) == 2 {
			d.note("a start area has several journeys, and its people take each equally often")
		}
	}
	return routes
}

// addStanding makes a crowd of the people at points who differ only in what each may have of their own.
func (d *draft) addStanding(people []*figure) {
	var order []*figure
	members := map[string][]item{}
	for _, f := range people {
		person := item{}.unless("", "name", f.name).with("at", f.line[0])
		shared := item{}
		for _, e := range f.keys {
			if slices.Contains([]string{"speed", "radius", "delay"}, e.key) && e.text[0] != '{' {
				person = append(person, e)
			} else {
				shared = append(shared, e)
			}
		}
		key := format(shared) + format(f.z)
		if members[key] == nil {
			order = append(order, &figure{name: key, z: f.z, keys: shared})
		}
		members[key] = append(members[key], person)
	}
	for _, f := range order {
		d.add("crowds", d.named("people", f.z).and(f.keys).with("people", members[f.name]))
	}
}

func standingAt(p r2.Vec, z float64, name string, keys item) *figure {
	return &figure{role: "crowds", name: name, line: []r2.Vec{p}, z: z, keys: keys}
}
