package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// GateLine is a barrier of turnstiles, spread evenly along a line.
type GateLine struct {
	Element
	Line    Points  `key:"line" required:"true"`
	Count   int     `key:"count" range:"1,200" required:"true"`
	MaxFlow float64 `key:"max_flow" unit:"/s" range:"0.001,1000"` // of each, people a second
	Width   float64 `key:"width" unit:"m" range:"0.46,3"`         // of each aisle
	Length  float64 `key:"length" unit:"m" range:"0.1,5"`         // likewise
	OneWay  *Side   `key:"one_way"`                               // that people may pass into
}

func (g *GateLine) setDefaults() { g.MaxFlow, g.Width, g.Length = 25.0/60, 0.55, 1.5 }

// CounterLine is desks along a line, which share one queue.
type CounterLine struct {
	Element
	Line    Points        `key:"line" required:"true"`
	Count   int           `key:"count" range:"1,200"`
	Service *Distribution `key:"service" unit:"s" range:"0,1e6" required:"true"` // of one person, s
}

func (c *CounterLine) setDefaults() { c.Count = 1 }

// unfoldFittings turns what is written once with a count into doors, obstacles, areas and the like.
func (r *resolver) unfoldFittings() {
	const mostParts = 200_000
	taken := map[string]string{}
	within := func(e *Element, kind string, position int) bool {
		r.name(e, kind, position, taken)
		if len(r.Obstacles)+len(r.Areas)+len(r.Exits)+r.seats > mostParts {
			r.problems.Add(e.Origin, "", "with `%s`, the gates, counters, seats and doors of trains are beyond the limit of %d", e.Name, mostParts)
		}
		return len(r.problems) == 0
	}
	for i := range r.Gates {
		if within(&r.Gates[i].Element, "gates", i) {
			r.unfoldGates(&r.Gates[i])
		}
	}
	for i := range r.Counters {
		if within(&r.Counters[i].Element, "counters", i) {
			r.unfoldCounters(&r.Counters[i])
		}
	}
	for i := range r.Seating {
		if within(&r.Seating[i].Element, "seating", i) {
			r.unfoldSeating(&r.Seating[i])
		}
	}
	for i := range r.Trains {
		if within(&r.Trains[i].Element, "train", i) {
			r.unfoldDoors(&r.Trains[i])
		}
	}
	r.Gates, r.Counters, r.Seating = nil, nil, nil
}

// row is a line along which some things stand, each in the middle of an equal share.
type row struct {
	plane.Segment
	count int
}

// rowOf returns false, and says why, unless the line leaves each thing some metres.
func (r *resolver) rowOf(e Element, line Points, count int, things string, each float64) (row, bool) {
	before := len(r.problems)
	r.straightLine(e, line)
	if len(r.problems) > before {
		return row{}, false
	}
	s := plane.Segment{A: line[0], B: line[1]}
	if needed := float64(count) * each; s.Length() < needed-1e-6 {
		r.problems.Add(e.Origin, "line", "the line of `%s` is %.2f m long, but %d %s need %.2f m", e.Name, s.Length(), count, things, needed)
	}
	return row{s, count}, len(r.problems) == before
}

// span returns where the thing of some number from 0 begins and ends, in metres along the line.
func (w row) span(number int, width float64) (from, to float64) {
	middle := w.Length() * (float64(number) + 0.5) / float64(w.count)
	return middle - width/2, middle + width/2
}

func (w row) point(along, left float64) r2.Vec {
	return toMicrometres(plane.Along(plane.Along(w.A, w.Direction(), along), plane.Left(w.Direction()), left))
}

func (w row) part(from, to float64) Points { return Points{w.point(from, 0), w.point(to, 0)} }

// rectangle lies evenly to both sides of a part of the line.
func (w row) rectangle(from, to, depth float64) Shape {
	return Shape{{{w.point(from, -depth/2), w.point(to, -depth/2), w.point(to, depth/2), w.point(from, depth/2)}}}
}

func toMicrometres(p r2.Vec) r2.Vec {
	return r2.Vec{X: math.Round(p.X*1e6) / 1e6, Y: math.Round(p.Y*1e6) / 1e6}
}

// partOf returns an element that is named after a whole.
func partOf(whole Element, suffix ...any) Element {
	for _, word := range suffix {
		whole.Name += fmt.Sprint("-", word)
	}
	return whole
}

// member is partOf for a part that the name of the whole stands for too, in goals and events.
func (r *resolver) member(whole Element, number int) Element {
	part := partOf(whole, number+1)
	if number == 0 {
		r.wholes = append(r.wholes, whole)
	}
	r.copies[whole.Name] = append(r.copies[whole.Name], part.Name)
	return part
}

func (r *resolver) unfoldGates(g *GateLine) {
	const thinnest = 0.1 // cabinet, m
	line, ok := r.rowOf(g.Element, g.Line, g.Count, "gates", g.Width+thinnest)
	if !ok {
		return
	}
	solidFrom := 0.0
	for k := range g.Count + 1 {
		from, to := line.span(k, g.Width)
		r.Obstacles = append(r.Obstacles, Obstacle{Element: partOf(g.Element, "cabinet", k), Shape: line.rectangle(solidFrom, min(from, line.Length()), g.Length)})
		if k < g.Count {
			r.Doors = append(r.Doors, Door{Element: r.member(g.Element, k), Line: line.part(from, to), OneWay: g.OneWay, MaxFlow: new(g.MaxFlow)})
		}
		solidFrom = to
	}
}

func (r *resolver) unfoldCounters(c *CounterLine) {
	const width, depth = 0.8, 1.4 // of where a customer stands, m; along a wall, half of it is floor
	line, ok := r.rowOf(c.Element, c.Line, c.Count, "desks", width)
	for k := 0; ok && k < c.Count; k++ {
		from, to := line.span(k, width)
		r.Areas = append(r.Areas, Area{Element: r.member(c.Element, k), Shape: line.rectangle(from, to, depth), Cost: 1, SpeedFactor: 1, Capacity: new(1), Service: c.Service})
	}
}

// checkWholes refuses a name that stands both for many parts and for something else: a goal would silently mean the latter.
func (r *resolver) checkWholes() {
	for _, e := range r.wholes {
		if kind := r.kinds[e.Name]; kind != "" || slices.ContainsFunc(r.Rooms, func(room Room) bool { return room.Name == e.Name }) {
			r.problems.Add(e.Origin, "name", "the name `%s` already belongs to another %s; rename one of them", e.Name, cmp.Or(kind, "room"))
		}
	}
}
