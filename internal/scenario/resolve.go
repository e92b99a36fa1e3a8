package scenario

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/force"
)

// resolver fills in names and profiles, and checks how the parts of a scenario refer to each other.
type resolver struct {
	*Scenario
	problems Problems
	warnings *Problems
	part     bool                // of a scenario, which may lack whole sections
	kinds    map[string]string   // of the doors, exits, areas and the like, which share their names
	copies   map[string][]string // by a name within a repeated floor, or that of a whole
	wholes   []Element           // lines of gates and the like, whose names stand for their parts
	seats    int                 // so far
	mixed    int                 // profiles in the present group
}

func (s *Scenario) resolve(part bool, warnings *Problems) Problems {
	r := resolver{Scenario: s, warnings: warnings, part: part, kinds: map[string]string{}, copies: map[string][]string{}}
	for _, unfold := range []func(){r.unfoldFloors, r.unfoldFittings} {
		unfold()
		if len(r.problems) > 0 {
			return r.problems
		}
	}
	r.plan()
	r.checkWholes()
	r.trains()
	r.ownConstants()
	r.hazards()
	r.vehicles()
	r.people()
	if len(r.problems) == 0 && !part {
		r.teams()
	}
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
	if len(r.Rooms) == 0 && !r.part {
		r.problems.Add(r.Origin, "rooms", "`rooms` is missing or empty; there must be floor to walk on")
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
			if e.Absorbs {
				r.problems.Add(e.Origin, "absorbs", "only an exit with a `shape` absorbs")
			}
		}
	}
	for i := range r.Areas {
		r.name(&r.Areas[i].Element, "area", i, r.kinds)
	}
	for i := range r.Lines {
		r.name(&r.Lines[i].Element, "line", i, r.kinds)
		r.straightLine(r.Lines[i].Element, r.Lines[i].Line)
	}
	for i := range r.Barriers {
		b := &r.Barriers[i]
		r.name(&b.Element, "barrier", i, r.kinds)
		if len(b.Line) < 2 {
			r.problems.Add(b.Origin, "line", "the line of barrier `%s` needs at least two points", b.Name)
		}
	}
	for i := range r.Stairs {
		r.name(&r.Stairs[i].Element, "stair", i, r.kinds)
		r.stair(&r.Stairs[i])
	}
	for i, lift := range r.Lifts {
		e := Element{Origin: lift.Origin, Name: lift.Name}
		r.name(&e, "lift", i, r.kinds)
		r.straightLine(e, lift.Line)
		r.Lifts[i].Name = e.Name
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
	if len(r.Groups()) == 0 && !r.part {
		r.problems.Add(r.Origin, "", "there is nobody to simulate; add `crowds` or `sources`")
	}
	groups := map[string]string{}
	for i := range r.Crowds {
		c := &r.Crowds[i]
		r.name(&c.Element, "crowd", i, groups)
		r.borrowShape(&c.Element, &c.Shape, &c.In)
		switch placed := len(c.At) + len(c.People); {
		case (c.Shape == nil && c.In == "") == (placed == 0) || c.At != nil && c.People != nil:
			r.problems.Add(c.Origin, "", "crowd `%s` needs one of `shape`, `in`, `at`, `people` and `file`", c.Name)
		case slices.ContainsFunc(c.People, func(p Individual) bool { return len(p.At) != 1 }):
			r.problems.Add(c.Origin, "people", "each of the `people` of `%s` is `at` one point [x, y]", c.Name)
		case placed == 0 && (c.Count == nil) == (c.Density == nil):
			r.problems.Add(c.Origin, "", "crowd `%s` needs either a `count` or a `density`", c.Name)
		case placed > 0 && (c.Density != nil || c.Count != nil && *c.Count != placed):
			r.problems.Add(c.Origin, "count", "crowd `%s` has one person at each of its %d points; remove `count` or `density`", c.Name, placed)
		case c.Together != nil && c.Party != "":
			r.problems.Add(c.Origin, "party", "crowd `%s` has both `together` and `party`; keep one", c.Name)
		}
	}
	for i := range r.Sources {
		s := &r.Sources[i]
		r.name(&s.Element, "source", i, groups)
		r.borrowShape(&s.Element, &s.Shape, &s.In)
		if s.Shape == nil && s.In == "" {
			r.problems.Add(s.Origin, "", "source `%s` needs a `shape` or an `in`", s.Name)
		}
		if s.Rate != nil && s.Every != nil || s.Rate == nil && (s.Poisson || s.Every == nil && s.Count == nil) {
			r.problems.Add(s.Origin, "", "source `%s` needs either a `rate` or an `every`, or only a `count` of people who come at once; `poisson` goes with a `rate`", s.Name)
		}
		if s.Until != nil && *s.Until < s.From {
			r.problems.Add(s.Origin, "until", "source `%s` ends at %g s, before it starts at %g s", s.Name, *s.Until, s.From)
		}
	}
	for i := range r.Trains {
		r.name(&r.Trains[i].Element, "train", i, groups)
	}
	for _, g := range r.Groups() {
		r.profile(g)
		r.journey(g)
	}
	for i, room := range r.Rooms {
		if room.Capacity == nil {
			continue
		}
		r.roomAsArea(room.Name)
		if r.Rooms[i].Capacity != nil {
			r.problems.Add(room.Origin, "capacity", "room `%s` has a `capacity`, so it cannot share its name with that %s", room.Name, r.kinds[room.Name])
		}
	}
}

// borrowShape gives e the shape and height of the room or area that it is in, if it names one.
func (r *resolver) borrowShape(e *Element, shape *Shape, in *string) {
	if *in == "" {
		return
	}
	if *shape != nil {
		r.problems.Add(e.Origin, "in", "`%s` has both `shape` and `in`; keep one", e.Name)
		return
	}
	var names []string
	found := 0
	consider := func(other Element, theirs Shape) {
		names = append(names, other.Name)
		if other.Name == *in && (other.Z != e.Z || !reflect.DeepEqual(*shape, theirs)) {
			*shape, e.Z = theirs, other.Z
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
		r.problems.Add(e.Origin, "in", "unknown room or area `%s`%s", *in, Suggest(*in, names))
	case 1:
		*in = ""
	default:
		r.problems.Add(e.Origin, "in", "`%s` is both a room and an area; rename one", *in)
	}
}

// known returns the kind of the named thing if it is one of the given kinds, and reports it otherwise.
func (r *resolver) known(origin Origin, key, name string, kinds ...string) string {
	kind := r.kinds[name]
	if slices.Contains(kinds, kind) {
		return kind
	}
	var candidates []string
	for other, kind := range r.kinds {
		if slices.Contains(kinds, kind) {
			candidates = append(candidates, other)
		}
	}
	if slices.Contains(kinds, "area") {
		for _, room := range r.Rooms {
			candidates = append(candidates, room.Name)
		}
	}
	slices.Sort(candidates)
	if kind != "" {
		r.problems.Add(origin, key, "`%s` takes %ss, not the %s `%s`", key, listed(kinds, "s, ", "s and "), kind, name)
	} else {
		r.problems.Add(origin, key, "unknown %s `%s`%s", listed(kinds, ", ", " or "), name, Suggest(name, slices.Compact(candidates)))
	}
	return ""
}

func listed(words []string, separator, lastSeparator string) string {
	last := len(words) - 1
	return strings.TrimPrefix(strings.Join(words[:last], separator)+lastSeparator, lastSeparator) + words[last]
}

func (r *resolver) events() {
	const mostChanges = 200_000
	gates, changes := []string{"door", "exit", "barrier", "stair"}, 0
	for i := range r.Events {
		event := &r.Events[i]
		event.Open, event.Close = r.copiesOf(event.Open), r.copiesOf(event.Close)
		if event.Open == nil && event.Close == nil {
			r.problems.Add(event.Origin, "", "the event at %g s does nothing; add `open` or `close`", event.At)
		}
		if event.Until != nil && (event.Every == nil || *event.Until < event.At) {
			r.problems.Add(event.Origin, "until", "`until` ends an event that recurs: it needs an `every`, and cannot come before `at`")
		}
		changes += len(event.Times(r.Settings.MaxTime)) * (len(event.Open) + len(event.Close))
		if changes > mostChanges {
			r.problems.Add(event.Origin, "every", "the events are beyond the limit of %d changes; set `until`, or lower `max_time`", mostChanges)
			return
		}
		for _, name := range slices.Concat(event.Open, event.Close) {
			if train := r.TrainAt(name); train != nil {
				r.problems.Add(event.Origin, "", "`%s` is a door of train `%s`, and follows its times; no event can open or close it", name, train.Name)
			}
		}
		for _, name := range event.Open {
			r.known(event.Origin, "open", name, gates...)
			if slices.Contains(event.Close, name) {
				r.problems.Add(event.Origin, "open", "the event at %g s both opens and closes `%s`", event.At, name)
			}
		}
		for _, name := range event.Close {
			r.known(event.Origin, "close", name, gates...)
		}
	}
}

func (r *resolver) settings() {
	if r.Settings.SocialForce == firstConstants() {
		r.Settings.SocialForce = force.Defaults()
		r.warnings.Add(r.Settings.Origin, "social_force", "`social_force` holds the defaults of the first release, which put too many people through an exit; today's are used in their place")
	}
	if r.Settings.GCFM == firstGCFM && r.Settings.Movement != "gcfm" {
		r.Settings.GCFM = DefaultSettings().GCFM
	}
	s := r.Settings
	divides := func(part, whole float64) bool {
		return whole >= part && math.Abs(whole/part-math.Round(whole/part)) < 1e-6
	}
	if !divides(s.TimeStep, FrameInterval) {
		r.problems.Add(s.Origin, "time_step", "`time_step` must divide the %g s between frames: try 0.05, 0.025 or 0.01", FrameInterval)
	} else if s.FieldInterval != nil && !divides(s.TimeStep, *s.FieldInterval) {
		r.problems.Add(s.Origin, "field_interval", "`field_interval` must be a whole number of time steps of %g s", s.TimeStep)
	}
	if rules := []string{AutoMovement, IsenhourStairs, SFPEStairs}; !slices.Contains(rules, s.StairSpeed) {
		r.problems.Add(s.Origin, "stair_speed", "unknown `stair_speed` `%s`%s", s.StairSpeed, Suggest(s.StairSpeed, rules))
	}
	if s.Decision.EvacuateRisk <= s.Decision.InvestigateRisk {
		r.problems.Add(s.Origin, "decision", "`evacuate_risk` must be above `investigate_risk`")
	}
}
