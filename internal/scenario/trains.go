package scenario

import (
	"cmp"
	"slices"
)

// Train is all the trains, buses or ferries that stop at one place. Its Group is the people who get off them.
// Those who get on have it as their goal.
type Train struct {
	Group
	Line      Points   `key:"line"`                // along the platform's edge; loading turns it into Exits
	Doors     *int     `key:"doors" range:"1,100"` // spread evenly along it
	DoorWidth *float64 `key:"door_width" unit:"m" range:"0.6,20"`
	Exits     Names    `key:"exits"` // that are its doors

	Every     *float64 `key:"every" unit:"s" range:"5,1e6"` // the headway
	From      float64  `key:"from" unit:"s" range:"0,1e6"`  // when the first arrives
	Until     *float64 `key:"until" unit:"s" range:"0,1e6"`
	Timetable []Call   `key:"timetable"` // in place of those three

	Stop
}

// Stop is what happens while a train stands at the platform.
type Stop struct {
	Dwell     *float64 `key:"dwell" unit:"s" range:"1,1e6"` // for which its doors are open, or longer while people get off
	Alighting *int     `key:"alighting" range:"0,100000"`   // people who get off
	Load      *int     `key:"load" range:"0,100000"`        // people on board as it arrives
	Capacity  *int     `key:"capacity" range:"0,100000"`    // nil for no limit
}

// Call is one train's stop. What it does not say is as for all.
type Call struct {
	Origin
	Name string  `key:"name"`
	Time float64 `key:"time" unit:"s" range:"0,1e6" required:"true"`
	Stop
}

// Call returns that of some number from 0, with a Dwell, Alighting and Load, or false if there are no more.
func (t *Train) Call(number int) (call Call, ok bool) {
	switch {
	case t.Timetable != nil && number < len(t.Timetable):
		call, ok = t.Timetable[number], true
	case t.Timetable == nil && (t.Every != nil || number == 0):
		call = Call{Origin: t.Origin, Time: t.From + float64(number)**cmp.Or(t.Every, new(0.0))}
		ok = t.Until == nil || call.Time <= *t.Until+1e-9
	}
	const usualDwell = 30.0 // s
	call.Dwell, call.Capacity = cmp.Or(call.Dwell, t.Dwell, new(usualDwell)), cmp.Or(call.Capacity, t.Capacity)
	call.Alighting = cmp.Or(call.Alighting, t.Alighting, call.Load, t.Load, new(0))
	call.Load = cmp.Or(call.Load, t.Load, call.Alighting)
	return call, ok
}

// AlightingBy returns how many get off the trains that are due up to some time.
func (t *Train) AlightingBy(time float64) (people int) {
	for number := 0; ; number++ {
		call, ok := t.Call(number)
		if !ok || call.Time > time {
			return people
		}
		people += *call.Alighting
	}
}

// TrainAt returns the train of which an exit is a door, or nil.
func (c *Contents) TrainAt(exit string) *Train {
	if at := slices.IndexFunc(c.Trains, func(t Train) bool { return slices.Contains(t.Exits, exit) }); at >= 0 {
		return &c.Trains[at]
	}
	return nil
}

// WaysOut returns what "any exit" means: all but the doors of trains.
func (c *Contents) WaysOut() (names Names) {
	for _, exit := range c.Exits {
		if c.TrainAt(exit.Name) == nil {
			names = append(names, exit.Name)
		}
	}
	return names
}

func (r *resolver) unfoldDoors(t *Train) {
	const usualWidth, between = 1.4, 0.2 // m
	switch {
	case t.Shape != nil || t.In != "" || t.Facing != nil:
		r.problems.Add(t.Origin, "", "people get off train `%s` at its doors, so it takes no `shape`, `in` or `facing`", t.Name)
	case t.Exits != nil && t.Line == nil && t.Doors == nil && t.DoorWidth == nil:
		r.wholes, r.copies[t.Name] = append(r.wholes, t.Element), t.Exits
	case t.Exits != nil || t.Line == nil || t.Doors == nil:
		r.problems.Add(t.Origin, "", "train `%s` needs either a `line` along the platform's edge and a number of `doors`, or the `exits` that are its doors", t.Name)
	default:
		width := *cmp.Or(t.DoorWidth, new(usualWidth))
		line, ok := r.rowOf(t.Element, t.Line, *t.Doors, "doors", width+between*float64(min(1, *t.Doors-1)))
		for k := 0; ok && k < *t.Doors; k++ {
			door := Exit{Element: r.member(t.Element, k), Line: line.part(line.span(k, width))}
			r.Exits, t.Exits = append(r.Exits, door), append(t.Exits, door.Name)
		}
		t.Line, t.Doors, t.DoorWidth = nil, nil, nil
	}
}

func (r *resolver) trains() {
	for i := range r.Trains {
		t := &r.Trains[i]
		for k, name := range t.Exits {
			r.checkTrainDoor(t, name, slices.Contains(t.Exits[:k], name))
		}
		if t.Timetable != nil && (t.Every != nil || t.Until != nil || t.From != 0 || len(t.Timetable) == 0) {
			r.problems.Add(t.Origin, "timetable", "train `%s` takes either a `timetable` with some calls, or `every`, `from` and `until`", t.Name)
		}
		if t.Until != nil && *t.Until < t.From {
			r.problems.Add(t.Origin, "until", "train `%s` ends at %g s, before it starts at %g s", t.Name, *t.Until, t.From)
		}
		t.Timetable = slices.Clone(t.Timetable) // copies of a floor share it
		slices.SortStableFunc(t.Timetable, func(a, b Call) int { return cmp.Compare(a.Time, b.Time) })
		for number := range max(1, len(t.Timetable)) {
			switch call, _ := t.Call(number); {
			case *call.Alighting > *call.Load:
				r.problems.Add(call.Origin, "alighting", "%d people get off train `%s`, but its `load` is only %d", *call.Alighting, t.Name, *call.Load)
			case call.Capacity != nil && *call.Load > *call.Capacity:
				r.problems.Add(call.Origin, "load", "train `%s` brings %d people, but its `capacity` is only %d", t.Name, *call.Load, *call.Capacity)
			}
		}
	}
}

func (r *resolver) checkTrainDoor(t *Train, name string, repeated bool) {
	if r.known(t.Origin, "exits", name, "exit") == "" {
		return
	}
	exit := r.Exits[slices.IndexFunc(r.Exits, func(e Exit) bool { return e.Name == name })]
	switch {
	case repeated || r.TrainAt(name) != t:
		r.problems.Add(t.Origin, "exits", "exit `%s` is given twice as the door of a train; trains that share a platform go in one `timetable`", name)
	case exit.Closed || exit.Line == nil:
		r.problems.Add(exit.Origin, "", "exit `%s` is a door of train `%s`, so it must be a `line`, and cannot be `closed`", name, t.Name)
	case name != t.Exits[0] && exit.Z != t.Z:
		r.problems.Add(exit.Origin, "z", "the doors of train `%s` must all be at one height", t.Name)
	default:
		t.Z = exit.Z
	}
}
