package scenario

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
)

// resolver fills in names and profiles, and checks how the parts of a scenario refer to each other.
type resolver struct {
	*Scenario
	problems Problems
	kinds    map[string]string // of the doors, exits, areas and lines, which share their names
}

func (s *Scenario) resolve() Problems {
	r := resolver{Scenario: s, kinds: map[string]string{}}
	r.plan()
	r.people()
	r.events()
	r.settings()
	return r.problems
}

// name gives e a name if it has none, and claims that name among the taken ones.
func (r *resolver) name(e *Element, kind string, position int, taken map[string]string) {
	if e.Name == "" {
		e.Name = fmt.Sprintf("%s-%d", kind, position+1)
	}
	if other, used := taken[e.Name]; used {
		r.problems.Add(e.Origin, "name", "the name `%s` already belongs to another %s; rename this %s", e.Name, other, kind)
	}
	taken[e.Name] = kind
}

func (r *resolver) plan() {
	if len(r.Rooms) == 0 {
		r.problems.Add(r.Origin, "rooms", "`rooms` is empty; there must be floor to walk on")
	}
	rooms, obstacles := map[string]string{}, map[string]string{}
	for i := range r.Rooms {
		r.name(&r.Rooms[i].Element, "room", i, rooms)
	}
	for i := range r.Obstacles {
		o := &r.Obstacles[i]
		r.name(&o.Element, "obstacle", i, obstacles)
		if r.shapeOrLine(o.Element, "obstacle", o.Shape, o.Line) && o.Shape == nil && len(o.Line) < 2 {
			r.problems.Add(o.Origin, "line", "the line of obstacle `%s` needs at least two points", o.Name)
		}
	}
	for i := range r.Doors {
		r.name(&r.Doors[i].Element, "door", i, r.kinds)
		r.straightLine(r.Doors[i].Element, r.Doors[i].Line)
	}
	for i := range r.Exits {
		e := &r.Exits[i]
		r.name(&e.Element, "exit", i, r.kinds)
		if r.shapeOrLine(e.Element, "exit", e.Shape, e.Line) && e.Shape == nil {
			r.straightLine(e.Element, e.Line)
		}
	}
	for i := range r.Areas {
		r.name(&r.Areas[i].Element, "area", i, r.kinds)
	}
	for i := range r.Lines {
		r.name(&r.Lines[i].Element, "line", i, r.kinds)
		r.straightLine(r.Lines[i].Element, r.Lines[i].Line)
	}
}

func (r *resolver) shapeOrLine(e Element, kind string, shape Shape, line Points) bool {
	ok := (shape == nil) != (line == nil)
	if !ok {
		r.problems.Add(e.Origin, "", "%s `%s` needs either a `line` or a `shape`", kind, e.Name)
	}
	return ok
}

func (r *resolver) straightLine(e Element, line Points) {
	if len(line) != 2 {
		r.problems.Add(e.Origin, "line", "the line of `%s` must have two points, not %d", e.Name, len(line))
	} else if math.Hypot(line[0].X-line[1].X, line[0].Y-line[1].Y) < 0.01 {
		r.problems.Add(e.Origin, "line", "the line of `%s` is shorter than a centimetre; give its two ends", e.Name)
	}
}

func (r *resolver) people() {
	if len(r.Crowds)+len(r.Sources) == 0 {
		r.problems.Add(r.Origin, "", "there is nobody to simulate; add `crowds` or `sources`")
	}
	groups := map[string]string{}
	for i := range r.Crowds {
		c := &r.Crowds[i]
		r.name(&c.Element, "crowd", i, groups)
		r.group(&c.Group)
		switch {
		case (c.Shape == nil && c.In == "") == (c.At == nil):
			r.problems.Add(c.Origin, "", "crowd `%s` needs one of `shape`, `in` and `at`", c.Name)
		case c.At == nil && (c.Count == nil) == (c.Density == nil):
			r.problems.Add(c.Origin, "", "crowd `%s` needs either a `count` or a `density`", c.Name)
		case c.At != nil && (c.Density != nil || c.Count != nil && *c.Count != len(c.At)):
			r.problems.Add(c.Origin, "count", "crowd `%s` has one person at each of its %d points; remove `count` or `density`", c.Name, len(c.At))
		}
	}
	for i := range r.Sources {
		s := &r.Sources[i]
		r.name(&s.Element, "source", i, groups)
		r.group(&s.Group)
		if s.Shape == nil && s.In == "" {
			r.problems.Add(s.Origin, "", "source `%s` needs a `shape` or an `in`", s.Name)
		}
		if s.Until != nil && *s.Until < s.From {
			r.problems.Add(s.Origin, "until", "source `%s` ends at %g s, before it starts at %g s", s.Name, *s.Until, s.From)
		}
	}
}

func (r *resolver) group(g *Group) {
	named, known := r.Profiles[g.ProfileName]
	if g.ProfileName != "" && !known {
		r.problems.Add(g.Origin, "profile", "unknown profile `%s`%s", g.ProfileName, Suggest(g.ProfileName, slices.Sorted(maps.Keys(r.Profiles))))
	}
	fallback := defaultProfile()
	g.Speed = cmp.Or(g.Speed, named.Speed, fallback.Speed)
	g.Radius = cmp.Or(g.Radius, named.Radius, fallback.Radius)
	g.Delay = cmp.Or(g.Delay, named.Delay, fallback.Delay)
	if g.In != "" {
		r.borrowShape(g)
	}
	legs := g.Legs()
	for i, leg := range legs {
		key := "goto"
		if i == len(g.Itinerary) {
			key = "goal"
		} else if (leg.Goto == nil) == (leg.Wait == nil) {
			r.problems.Add(leg.Origin, "", "each step of an itinerary is either {goto: NAME} or {wait: SECONDS}")
			continue
		}
		if leg.Wait == nil {
			r.destination(g, leg, key, i == len(legs)-1)
		}
	}
}

func (r *resolver) borrowShape(g *Group) {
	if g.Shape != nil {
		r.problems.Add(g.Origin, "in", "`%s` has both `shape` and `in`; keep one", g.Name)
		return
	}
	var names []string
	found := 0
	consider := func(e Element, shape Shape) {
		if names = append(names, e.Name); e.Name == g.In {
			g.Shape, g.Z = shape, e.Z
			found++
		}
	}
	for _, room := range r.Rooms {
		consider(room.Element, room.Shape)
	}
	for _, area := range r.Areas {
		consider(area.Element, area.Shape)
	}
	switch found {
	case 0:
		r.problems.Add(g.Origin, "in", "unknown room or area `%s`%s", g.In, Suggest(g.In, names))
	case 1:
		g.In = ""
	default:
		r.problems.Add(g.Origin, "in", "`%s` is both a room and an area; rename one", g.In)
	}
}

func (r *resolver) destination(g *Group, leg Leg, key string, last bool) {
	if leg.Goto == nil && len(r.Exits) == 0 {
		r.problems.Add(g.Origin, "", "`%s` has nowhere to go; add `exits`, or give it an area as its `goal`", g.Name)
	}
	for _, name := range leg.Goto {
		switch kind := r.known(leg.Origin, key, name, "exit", "area"); {
		case kind == "exit" && !last:
			r.problems.Add(leg.Origin, key, "people leave at exit `%s`, so nothing can follow it in the journey of `%s`", name, g.Name)
		case kind != "" && kind != r.kinds[leg.Goto[0]] && r.kinds[leg.Goto[0]] != "":
			r.problems.Add(leg.Origin, key, "`%s` lists both exits and areas; give one kind", key)
		}
	}
}

// known returns the kind of the named thing if it is one of the two kinds, and reports it otherwise.
func (r *resolver) known(origin Origin, key, name, kindA, kindB string) string {
	kind := r.kinds[name]
	if kind == kindA || kind == kindB {
		return kind
	}
	var candidates []string
	for other, kind := range r.kinds {
		if kind == kindA || kind == kindB {
			candidates = append(candidates, other)
		}
	}
	slices.Sort(candidates)
	if kind != "" {
		r.problems.Add(origin, key, "`%s` takes %ss and %ss, not the %s `%s`", key, kindA, kindB, kind, name)
	} else {
		r.problems.Add(origin, key, "unknown %s or %s `%s`%s", kindA, kindB, name, Suggest(name, candidates))
	}
	return ""
}

func (r *resolver) events() {
	for _, event := range r.Events {
		if event.Open == nil && event.Close == nil {
			r.problems.Add(event.Origin, "", "the event at %g s does nothing; add `open` or `close`", event.At)
		}
		for _, name := range event.Open {
			r.known(event.Origin, "open", name, "door", "exit")
			if slices.Contains(event.Close, name) {
				r.problems.Add(event.Origin, "open", "the event at %g s both opens and closes `%s`", event.At, name)
			}
		}
		for _, name := range event.Close {
			r.known(event.Origin, "close", name, "door", "exit")
		}
	}
}

func (r *resolver) settings() {
	s := r.Settings
	divides := func(part, whole float64) bool {
		return whole >= part && math.Abs(whole/part-math.Round(whole/part)) < 1e-6
	}
	if !divides(s.TimeStep, FrameInterval) {
		r.problems.Add(s.Origin, "time_step", "`time_step` must divide the %g s between frames: try 0.05, 0.025 or 0.01", FrameInterval)
	} else if !divides(s.TimeStep, s.FieldInterval) {
		r.problems.Add(s.Origin, "field_interval", "`field_interval` must be a whole number of time steps of %g s", s.TimeStep)
	}
}
