package scenario

import (
	"fmt"
	"math"
	"slices"
)

// Floor is contents whose heights count from its own, and which may be repeated upwards.
type Floor struct {
	Element
	Repeat *int     `key:"repeat" range:"1,500"`               // how many there are; each copy's names end in its number
	Height *float64 `key:"height" unit:"m" range:"-1000,1000"` // from one copy to the next
	Number int      `key:"number" range:"-1000,1000"`          // of the first copy
	Contents
}

func (f *Floor) setDefaults() { f.Number = 1 }

// unfoldFloors copies the floors into the scenario's own contents.
func (r *resolver) unfoldFloors() {
	const mostElements = 200_000
	total, values := 0, 0
	for _, floor := range r.Floors {
		copies, height := 1, 0.0
		if floor.Repeat != nil {
			copies = *floor.Repeat
		}
		if floor.Height != nil {
			height = *floor.Height
		}
		values += copies * floor.node.size
		total += copies * len(floor.elements())
		if total > mostElements || values > maxValues {
			r.problems.Add(floor.Origin, "repeat", "the floors are beyond the limit of %d things, or %d values", mostElements, maxValues)
			return
		}
		if copies > 1 && math.Abs(height) < 0.01 {
			r.problems.Add(floor.Origin, "repeat", "a floor that is repeated needs a `height`: from one copy to the next")
			return
		}
		for k := range copies {
			c := floor.clone()
			c.raise(floor.Z + float64(k)*height)
			if floor.Repeat != nil {
				r.number(&c, floor.Number+k)
			}
			r.Contents = r.joined(c)
		}
	}
	r.Floors = nil
}

func (c *Contents) joined(more Contents) Contents {
	return Contents{
		append(c.Rooms, more.Rooms...), append(c.Obstacles, more.Obstacles...), append(c.Doors, more.Doors...), append(c.Barriers, more.Barriers...),
		append(c.Stairs, more.Stairs...), append(c.Exits, more.Exits...), append(c.Areas, more.Areas...), append(c.Lines, more.Lines...),
		append(c.Crowds, more.Crowds...), append(c.Sources, more.Sources...), append(c.Hazards, more.Hazards...), append(c.Trains, more.Trains...),
		append(c.Gates, more.Gates...), append(c.Counters, more.Counters...), append(c.Seating, more.Seating...),
	}
}

// clone copies all that raise, number and the resolver change.
func (c *Contents) clone() Contents {
	copied := new(Contents).joined(*c)
	for _, g := range copied.writtenGroups() {
		g.Itinerary = cloneLegs(g.Itinerary)
	}
	return copied
}

// writtenGroups is Groups with the seating, which loading has yet to turn into crowds.
func (c *Contents) writtenGroups() []*Group {
	groups := c.Groups()
	for i := range c.Seating {
		groups = append(groups, &c.Seating[i].Group)
	}
	return groups
}

func cloneLegs(legs []Leg) []Leg {
	legs = slices.Clone(legs)
	for i := range legs {
		legs[i].Choose = slices.Clone(legs[i].Choose)
		for k, choice := range legs[i].Choose {
			legs[i].Choose[k].Itinerary = cloneLegs(choice.Itinerary)
		}
	}
	return legs
}

func (e *Element) element() *Element { return e }

func elementsOf[T any, P interface {
	*T
	element() *Element
}](list []T) (elements []*Element) {
	for i := range list {
		elements = append(elements, P(&list[i]).element())
	}
	return elements
}

func (c *Contents) elements() []*Element {
	return slices.Concat(elementsOf(c.Rooms), elementsOf(c.Obstacles), elementsOf(c.Doors), elementsOf(c.Barriers), elementsOf(c.Stairs), elementsOf(c.Exits),
		elementsOf(c.Areas), elementsOf(c.Lines), elementsOf(c.Crowds), elementsOf(c.Sources), elementsOf(c.Hazards),
		elementsOf(c.Trains), elementsOf(c.Gates), elementsOf(c.Counters), elementsOf(c.Seating))
}

func (c *Contents) raise(by float64) {
	raised := func(z float64) float64 { return math.Round((z+by)*1e6) / 1e6 }
	for _, e := range c.elements() {
		e.Z = raised(e.Z)
	}
	for _, g := range c.writtenGroups() {
		eachLeg(g.Itinerary, func(leg *Leg, _ bool) {
			if leg.Z != nil {
				leg.Z = new(raised(*leg.Z))
			}
		})
	}
}

// number ends the names of one copy in its number, also where the copy refers to them.
func (r *resolver) number(c *Contents, number int) {
	own, suffix := map[string]string{}, fmt.Sprint("-", number)
	for _, e := range c.elements() {
		if e.Name == "" {
			continue
		}
		if own[e.Name] == "" {
			own[e.Name], r.copies[e.Name] = e.Name+suffix, append(r.copies[e.Name], e.Name+suffix)
		}
		e.Name += suffix
	}
	renamed := func(name string) string {
		if own[name] != "" {
			return own[name]
		}
		return name
	}
	allRenamed := func(names Names) (changed Names) {
		for _, name := range names {
			changed = append(changed, renamed(name))
		}
		return changed
	}
	renamedSide := func(side *Side) *Side {
		if side == nil {
			return nil
		}
		return &Side{renamed(side.Room), side.Point}
	}
	for i, door := range c.Doors {
		c.Doors[i].OneWay = renamedSide(door.OneWay)
	}
	for i, gates := range c.Gates {
		c.Gates[i].OneWay = renamedSide(gates.OneWay)
	}
	for i := range c.Hazards {
		c.Hazards[i].In = renamed(c.Hazards[i].In)
	}
	for i := range c.Crowds {
		if c.Crowds[i].Party != "" {
			c.Crowds[i].Party += suffix
		}
	}
	for i := range c.Trains {
		c.Trains[i].Exits = allRenamed(c.Trains[i].Exits)
	}
	for _, g := range c.writtenGroups() {
		g.In, g.Goal = renamed(g.In), allRenamed(g.Goal)
		eachLeg(g.Itinerary, func(leg *Leg, _ bool) { leg.Goto, leg.Sweep = allRenamed(leg.Goto), allRenamed(leg.Sweep) })
	}
}

// copiesOf replaces each name that stands for many, such as one on a repeated floor or that of a line of gates, with all of theirs.
func (r *resolver) copiesOf(names Names) (all Names) {
	for _, name := range names {
		if copies := r.copies[name]; copies != nil && r.kinds[name] == "" && !slices.ContainsFunc(r.Rooms, func(room Room) bool { return room.Name == name }) {
			all = append(all, r.copiesOf(copies)...)
		} else {
			all = append(all, name)
		}
	}
	return all
}
