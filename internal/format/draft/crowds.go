package draft

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// addCrowds adds a storey's people. As in JuPedSim, a journey's first point picks a start area, its last an exit, and the others waypoints.
func (d *Draft) addCrowds(s storey) {
	const assumedDensity, mostMatched = 1.0, 100_000_000
	if points := func(roles ...string) int { return len(slices.Concat(s.polylines(roles...)...)) }; points(Parameters, Journeys)*points("crowds", "exits", Waypoints) > mostMatched {
		d.Fail("there are too many journeys and notes to match with start areas: the product of their points is beyond the limit of %d", mostMatched)
		return
	}
	stops := slices.Clone(s[Waypoints])
	for _, f := range stops {
		if len(f.Line) == 1 {
			f.Rings = Disc(f.Line[0], 0.5)[0]
			f.Line = nil
		}
		d.addFigure(f, nil)
	}
	for _, f := range s[Parameters] {
		if start := nearest(s["crowds"], Bounds(f.Polylines()).Center(), 2); start != nil && f.Keys != nil {
			start.Keys = start.Keys.And(f.Keys)
		} else {
			d.Skip("what belongs to no start area %s", f.Where)
		}
	}
	routes := d.routes(s)
	var standing []*Figure
	for _, f := range s["crowds"] {
		f.Keys = f.Keys.Following(Choice(routes[f])).And(f.Keys)
		switch sized := f.Keys.Has("count") || f.Keys.Has("density"); {
		case len(f.Line) == 1:
			standing = append(standing, f)
			continue
		case !sized && len(d.Tables) > 0:
			f.Role = "areas"
			f.Keys = nil
			f.Name = cmp.Or(f.Name, "start")
		case !sized && f.Rings != nil:
			d.Note("a start area does not say how many people it holds, and is given %g per m²; set its `count`", assumedDensity)
			f.Keys = f.Keys.With("density", assumedDensity)
		}
		d.addFigure(f, nil)
	}
	d.AddPeople(standing)
}

func (d *Draft) routes(s storey) map[*Figure][]Branch {
	const reach = 1.0 // m
	routes := map[*Figure][]Branch{}
	for _, journey := range s[Journeys] {
		var start, exit *Figure
		last := len(journey.Line) - 1
		if last > 0 {
			start = nearest(s["crowds"], journey.Line[0], reach)
			exit = nearest(s["exits"], journey.Line[last], reach)
		}
		if start == nil || exit == nil || exit.Name == "" {
			d.Skip("a journey that does not lead from a start area to an exit, %s", journey.Where)
			continue
		}
		var steps []Item
		for _, p := range journey.Line[1:last] {
			if stop := nearest(s[Waypoints], p, 0); stop != nil && stop.Name != "" {
				steps = append(steps, Step("goto", stop.Name)...)
			} else {
				d.Skip("the point (%.2f, %.2f) of a journey, which is in no waypoint", p.X, p.Y)
			}
		}
		routes[start] = append(routes[start], Branch{1, append(steps, Step("goto", exit.Name)...)})
		if len(routes[start]) == 2 {
			d.Note("a start area has several journeys, and its people take each equally often")
		}
	}
	return routes
}

// AddPeople makes a crowd of the people at points who differ only in what each may have of their own.
func (d *Draft) AddPeople(people []*Figure) {
	var order []*Figure
	members := map[string][]Item{}
	for _, f := range people {
		person := Item{}.Unless("", "name", f.Name).With("at", f.Line[0])
		shared := Item{}
		for _, e := range f.Keys {
			if slices.Contains([]string{"speed", "radius", "delay"}, e.Key) && e.Text[0] != '{' {
				person = append(person, e)
			} else {
				shared = append(shared, e)
			}
		}
		key := Format(shared) + Format(f.Z)
		if members[key] == nil {
			order = append(order, &Figure{Name: key, Z: f.Z, Keys: shared})
		}
		members[key] = append(members[key], person)
	}
	for _, f := range order {
		d.Add("crowds", d.Named("people", f.Z).And(f.Keys).With("people", members[f.Name]))
	}
}

// Person returns a figure for AddPeople.
func Person(p r2.Vec, z float64, name string, keys Item) *Figure {
	return &Figure{Role: "crowds", Name: name, Line: []r2.Vec{p}, Z: z, Keys: keys}
}
