package review

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// Spots warns of people who were given the same place, and refuses more than a room can hold.
func Spots(people *roster.Roster, problems, warnings *scenario.Problems) {
	const cell, mostPerArea = 0.15, 8.0 // m: so near, two bodies are half in each other; people/m²
	type spot struct{ level, column, row int32 }
	taken, shared, heads := map[spot][]r2.Vec{}, map[int]int{}, map[int32]float64{}
	for i, p := range people.Position {
		index := people.Record(i).Group
		if people.Groups[index].Floor != nil { // placed at random, and apart
			continue
		}
		at, overlaps := spot{people.Level[i], int32(p.X / cell), int32(p.Y / cell)}, false
		for k := range int32(9) {
			near := taken[spot{at.level, at.column + k%3 - 1, at.row + k/3 - 1}]
			overlaps = overlaps || slices.ContainsFunc(near, func(q r2.Vec) bool { return plane.Distance(p, q) < cell })
		}
		crowd, room := &people.Scenario.Crowds[index], people.Room[i]
		heads[room]++
		if room != surface.NoRoom && overlaps && heads[room] > 1+mostPerArea*people.Layout.Rooms[room].Area {
			problems.Add(crowd.Origin, "", "the people of `%s` cannot fit: more than %.0f are placed on the %.1f m² of floor round %s",
				crowd.Name, heads[room]-1, people.Layout.Rooms[room].Area, people.Mesh.Describe(int(at.level), p))
			return
		}
		if !overlaps {
			taken[at] = append(taken[at], p)
			continue
		}
		shared[index]++
		if shared[index] == 1 {
			warnings.Add(crowd.Origin, "", "people of `%s` stand on one spot, first at %s; is a row repeated? To spread a crowd, give it a `shape` and a `count`",
				crowd.Name, people.Mesh.Describe(int(at.level), p))
		}
	}
}

// TwoSidedExits warns of an exit in a wall that people can come to from both sides.
func TwoSidedExits(people *roster.Roster, entered []bool, warnings *scenario.Problems) {
	sides := map[int32]int{}
	for room, r := range people.Layout.Rooms {
		for _, index := range r.Doorways {
			if d := &people.Layout.Doorways[index]; entered[room] && d.Exit != nil && d.Exit.InWall && len(d.Exit.Edges) == 1 {
				sides[index]++
				if sides[index] == 2 {
					warnings.Add(people.Scenario.Exits[index].Origin, "", "exit `%s` is in a wall with people on both sides, and both can leave by it; if it joins two rooms, it belongs under `doors`", d.Name)
				}
			}
		}
	}
}

// State is which gates are open from some time on.
type State struct {
	From float64 // s
	Open surface.Passable
}

// Events warns of the first change of the gates after which some floor that people use has no way out for good.
func Events(people *roster.Roster, states []State, entered []bool, warnings *scenario.Problems) {
	if len(states) < 2 || len(people.Mesh.Shafts) > 0 { // a lift may be the way out
		return
	}
	leads := make([][]bool, len(states)) // by state and room: out, then or later
	for k := range slices.Backward(states) {
		leads[k] = leadsOut(people, states[k].Open, leads[min(k+1, len(states)-1)])
	}
	for k := 1; k < len(states) && states[k].From < people.Scenario.Settings.MaxTime; k++ {
		for room, r := range people.Layout.Rooms {
			if entered[room] && leads[k-1][room] && !leads[k][room] {
				warnings.Add(people.Scenario.Origin, "events", "from %g s on, whoever is still on the floor round %s has no way out", states[k].From, people.Mesh.Describe(r.Level, r.Inside))
				return
			}
		}
	}
}

// leadsOut marks the rooms from which open gates lead to an exit, or to a room that is marked in later.
func leadsOut(people *roster.Roster, open surface.Passable, later []bool) []bool {
	layout := people.Layout
	marked := make([]bool, len(layout.Rooms))
	var pending []int32
	mark := func(room int32) {
		if room != surface.NoRoom && !marked[room] {
			marked[room], pending = true, append(pending, room)
		}
	}
	for room, r := range layout.Rooms {
		exits := func(index int32) bool { return layout.Doorways[index].Exit != nil && open[layout.Doorways[index].Gate] }
		if later != nil && later[room] || slices.ContainsFunc(r.Doorways, exits) {
			mark(int32(room))
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		for _, index := range layout.Rooms[pending[0]].Doorways {
			d := &layout.Doorways[index]
			for from := range 2 {
				passable := d.Gate == surface.NoGate || open[d.Gate] || d.Flight != nil && from == 1
				if d.Divides() && d.Rooms[1-from] == pending[0] && passable && d.OneWay != float64(2*from-1) {
					mark(d.Rooms[from])
				}
			}
		}
	}
	return marked
}
