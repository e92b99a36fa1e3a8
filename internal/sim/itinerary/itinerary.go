// Package itinerary turns the steps of a scenario into legs that people follow.
package itinerary

import (
	"slices"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/goals"
)

// Action is what somebody does on one leg.
type Action uint8

// The actions. Tag, Choose and Release take no time.
const (
	Stay Action = iota // the journey is over
	Walk
	Wait
	WaitUntil
	Ride
	Search // an area, until everybody has left it
	Tag
	Choose
	Assist
	AskHelp
	Release
)

// Leg is one step of a journey.
type Leg struct {
	*scenario.Leg
	Action      Action
	Next        int
	Destination int      // of a walk; of a search, its area
	Sweeps      bool     // the walk leads to a search
	Lifts       []int    // of a ride
	branches    []int    // of a choice: the first leg of each
	MayAsk      []string // the teams that this leg or a later one asks for help
}

// Itinerary is the legs of a group: a graph that ends at leg 0.
type Itinerary struct {
	Legs  []Leg
	First int

	book  *goals.Book
	lifts Lifts
}

// Lifts is what an itinerary needs to know of them. Lifts are numbered as in the scenario, and destinations as in the book.
type Lifts interface {
	Number(name string) int
	// Pickups returns the destination that is the doors at which some lifts take people in.
	Pickups(lifts ...int) int
	// DropOff returns the destination that is the door at which a lift lets people out.
	DropOff(lift int) int
	// Discharges reports whether one of some lifts would take people to a level.
	Discharges(lifts []int, level int) bool
}

// Compile ties a scenario's steps to the plan.
func Compile(steps []scenario.Leg, book *goals.Book, lifts Lifts) Itinerary {
	it := Itinerary{Legs: []Leg{{Action: Stay}}, book: book, lifts: lifts}
	it.First = it.compile(steps, 0)
	return it
}

// After returns the index of the leg that follows one, or of the first for somebody who has not set off (−1).
func (it *Itinerary) After(leg int) int {
	if leg < 0 {
		return it.First
	}
	return it.Legs[leg].Next
}

// compile adds steps to the legs, with next to follow them, and returns the first.
func (it *Itinerary) compile(steps []scenario.Leg, next int) int {
	add := func(l Leg) {
		l.Next, l.MayAsk = next, slices.Concat(l.HelpedBy, it.Legs[next].MayAsk)
		for _, branch := range l.branches {
			l.MayAsk = slices.Concat(l.MayAsk, it.Legs[branch].MayAsk)
		}
		slices.Sort(l.MayAsk)
		l.MayAsk = slices.Compact(l.MayAsk)
		next, it.Legs = len(it.Legs), append(it.Legs, l)
	}
	for k := range slices.Backward(steps) {
		switch step := &steps[k]; {
		case step.Wait != nil:
			add(Leg{Leg: step, Action: Wait})
		case step.WaitUntil != nil:
			add(Leg{Leg: step, Action: WaitUntil})
		case step.Tag != "":
			add(Leg{Leg: step, Action: Tag})
		case step.Assist != "":
			add(Leg{Leg: step, Action: Assist})
		case step.HelpedBy != nil:
			add(Leg{Leg: step, Action: AskHelp})
		case step.Release:
			add(Leg{Leg: step, Action: Release})
		case step.Lift != nil:
			l := Leg{Leg: step, Action: Ride}
			for _, name := range step.Lift {
				l.Lifts = append(l.Lifts, it.lifts.Number(name))
			}
			add(l)
		case step.Sweep != nil:
			for _, name := range slices.Backward(step.Sweep) {
				area := it.book.DestinationNamed(scenario.Names{name})
				add(Leg{Leg: step, Action: Search, Destination: area})
				add(Leg{Leg: step, Action: Walk, Destination: area, Sweeps: true})
			}
		case step.Choose != nil:
			l := Leg{Leg: step, Action: Choose}
			for _, choice := range step.Choose {
				l.branches = append(l.branches, it.compile(choice.Itinerary, next))
			}
			add(l)
		default:
			add(Leg{Leg: step, Action: Walk, Destination: it.book.DestinationNamed(step.Goto)})
		}
	}
	return next
}

// Branch returns the first leg of the branch that a uniform draw picks for somebody.
func (l *Leg) Branch(tagged func(name string) bool, draw float64) int {
	special := slices.ContainsFunc(l.Choose, func(c scenario.Choice) bool { return c.If != "" && c.Weight > 0 && tagged(c.If) })
	weight := func(c scenario.Choice) float64 {
		if (c.If != "") != special || special && !tagged(c.If) {
			return 0
		}
		return c.Weight
	}
	total, picked := 0.0, 0
	for _, c := range l.Choose {
		total += weight(c)
	}
	for k, left := 0, draw*total; k < len(l.Choose) && left >= 0; k++ {
		if weight(l.Choose[k]) > 0 {
			picked, left = k, left-weight(l.Choose[k])
		}
	}
	return l.branches[picked]
}

// Hop is a walk that a journey may hold: from a destination, or from the start if that is nowhere.
type Hop struct {
	From, To int
	Ridden   bool // a lift comes before it
}

// Hops lists the walks that people of one kind may have to make, if they start on a level.
func (it *Itinerary) Hops(kind string, start int) (all []Hop) {
	type state struct {
		leg, from int
		ridden    bool
	}
	seen := map[state]bool{}
	given := func(name string) bool {
		return slices.ContainsFunc(it.Legs, func(l Leg) bool { return l.Action == Tag && l.Tag == name })
	}
	for todo := []state{{leg: it.First}}; len(todo) > 0; todo = todo[1:] {
		at := todo[0]
		if seen[at] {
			continue
		}
		seen[at] = true
		l, level := &it.Legs[at.leg], start
		if at.from != goals.Nowhere {
			level = it.book.PlacesOf(at.from)[0].Level
		}
		switch {
		case l.Action == Stay:
		case l.Action == Walk:
			all, todo = append(all, Hop{at.from, l.Destination, at.ridden}), append(todo, state{l.Next, l.Destination, at.ridden})
		case l.Action == Ride && !it.lifts.Discharges(l.Lifts, level):
			all = append(all, Hop{at.from, it.lifts.Pickups(l.Lifts...), at.ridden})
			for _, car := range l.Lifts {
				todo = append(todo, state{l.Next, it.lifts.DropOff(car), true})
			}
		case l.Action == Choose:
			special := slices.ContainsFunc(l.Choose, func(c scenario.Choice) bool { return c.If != "" && c.If == kind && c.Weight > 0 })
			for k, c := range l.Choose {
				if c.Weight > 0 && (c.If == "" && !special || c.If != "" && (c.If == kind || given(c.If))) {
					todo = append(todo, state{l.branches[k], at.from, at.ridden})
				}
			}
		default:
			todo = append(todo, state{l.Next, at.from, at.ridden})
		}
	}
	return all
}
