package sim

import (
	"slices"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

type action uint8

const (
	stay action = iota // the journey is over
	walk
	wait
	waitUntil
	ride
	search // an area, until everybody has left it
	tag
	choose
	assist
	askHelp
	release
)

// leg is one step of a journey. A group's legs are a graph that ends at leg 0.
type leg struct {
	*scenario.Leg
	action      action
	next        int
	destination int      // of a walk; of a search, its area
	sweeps      bool     // the walk leads to a search
	lifts       []int    // of a ride
	branches    []int    // of a choice: the first leg of each
	mayAsk      []string // the teams that this leg or a later one asks for help
}

// compile adds steps to a group's legs, with next to follow them, and returns the first.
func (s *Simulation) compile(g *group, steps []scenario.Leg, next int) int {
	add := func(l leg) {
		l.next, l.mayAsk = next, slices.Concat(l.HelpedBy, g.legs[next].mayAsk)
		for _, branch := range l.branches {
			l.mayAsk = slices.Concat(l.mayAsk, g.legs[branch].mayAsk)
		}
		slices.Sort(l.mayAsk)
		l.mayAsk = slices.Compact(l.mayAsk)
		next, g.legs = len(g.legs), append(g.legs, l)
	}
	for k := range slices.Backward(steps) {
		switch step := &steps[k]; {
		case step.Wait != nil:
			add(leg{Leg: step, action: wait})
		case step.WaitUntil != nil:
			add(leg{Leg: step, action: waitUntil})
		case step.Tag != "":
			add(leg{Leg: step, action: tag})
		case step.Assist != "":
			add(leg{Leg: step, action: assist})
		case step.HelpedBy != nil:
			add(leg{Leg: step, action: askHelp})
		case step.Release:
			add(leg{Leg: step, action: release})
		case step.Lift != nil:
			l := leg{Leg: step, action: ride}
			for _, name := range step.Lift {
				l.lifts = append(l.lifts, slices.IndexFunc(s.lifts, func(car lift) bool { return car.Name == name }))
			}
			add(l)
		case step.Sweep != nil:
			for _, name := range slices.Backward(step.Sweep) {
				area := s.destinationNamed(scenario.Names{name})
				add(leg{Leg: step, action: search, destination: area})
				add(leg{Leg: step, action: walk, destination: area, sweeps: true})
			}
		case step.Choose != nil:
			l := leg{Leg: step, action: choose}
			for _, choice := range step.Choose {
				l.branches = append(l.branches, s.compile(g, choice.Itinerary, next))
			}
			add(l)
		default:
			add(leg{Leg: step, action: walk, destination: s.destinationNamed(step.Goto)})
		}
	}
	return next
}

// branch returns the first leg of the branch that a uniform draw picks for somebody.
func (l *leg) branch(tagged func(name string) bool, draw float64) int {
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

// hop is a walk that a journey may hold: from a destination, or from the start if that is nowhere.
type hop struct {
	from, to int
	ridden   bool // a lift comes before it
}

// hops lists the walks that people of one kind may have to make.
func (s *Simulation) hops(g *group, kind string) (all []hop) {
	type state struct {
		leg, from int
		ridden    bool
	}
	seen := map[state]bool{}
	given := func(name string) bool {
		return slices.ContainsFunc(g.legs, func(l leg) bool { return l.action == tag && l.Tag == name })
	}
	for todo := []state{{leg: g.first}}; len(todo) > 0; todo = todo[1:] {
		at := todo[0]
		if seen[at] {
			continue
		}
		seen[at] = true
		l, level := &g.legs[at.leg], int(g.level)
		if at.from != nowhere {
			level = s.goals.destinations[at.from][0].Level
		}
		switch {
		case l.action == stay:
		case l.action == walk:
			all, todo = append(all, hop{at.from, l.destination, at.ridden}), append(todo, state{l.next, l.destination, at.ridden})
		case l.action == ride && !s.discharges(l.lifts, level):
			all = append(all, hop{at.from, s.pickups(l.lifts...), at.ridden})
			for _, car := range l.lifts {
				todo = append(todo, state{l.next, s.destination([]int{s.lifts[car].firstPlace + s.lifts[car].Shaft.Discharge}), true})
			}
		case l.action == choose:
			special := slices.ContainsFunc(l.Choose, func(c scenario.Choice) bool { return c.If != "" && c.If == kind && c.Weight > 0 })
			for k, c := range l.Choose {
				if c.Weight > 0 && (c.If == "" && !special || c.If != "" && (c.If == kind || given(c.If))) {
					todo = append(todo, state{l.branches[k], at.from, at.ridden})
				}
			}
		default:
			todo = append(todo, state{l.next, at.from, at.ridden})
		}
	}
	return all
}
