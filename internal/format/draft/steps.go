package draft

import "slices"

// Step returns an itinerary of one step.
func Step(action string, value any) []Item { return []Item{Item{}.With(action, value)} }

// Branch is one of several itineraries.
type Branch struct {
	Weight float64
	Steps  []Item
}

// Choice returns the steps that take one of some branches.
func Choice(branches []Branch) []Item {
	branches = slices.DeleteFunc(branches, func(b Branch) bool { return b.Weight <= 0 })
	if len(branches) == 1 {
		return branches[0].Steps
	}
	var items []Item
	for _, b := range branches {
		items = append(items, Item{}.With("weight", b.Weight).With("itinerary", b.Steps))
	}
	if items == nil {
		return nil
	}
	return Step("choose", items)
}

// Following gives a group its steps, and writes a last walk as its goal.
func (it Item) Following(steps []Item) Item {
	if last := len(steps) - 1; last >= 0 && steps[last].Has("goto") {
		return it.With("itinerary", steps[:last]).With("goal", YAML(steps[last][0].Text))
	}
	return it.With("itinerary", steps)
}

// WalkTo returns the step to one of some places, or nil if there are none.
func WalkTo(names []string) []Item {
	if len(names) == 0 {
		return nil
	} else if len(names) == 1 {
		return Step("goto", names[0])
	}
	return Step("goto", names)
}

// WalkToAnyExit returns the step to one of the exits added so far.
func (d *Draft) WalkToAnyExit() []Item {
	var names []string
	for _, exit := range d.lists["exits"] {
		names = append(names, exit.Name())
	}
	return WalkTo(names)
}

// MaxSteps bounds all the itineraries of an import together.
const MaxSteps = 100_000

// LimitSteps returns the steps, unless the budget for them is spent.
func (d *Draft) LimitSteps(budget int, steps []Item) []Item {
	if budget < 0 {
		d.Fail("the routes are together beyond the limit of %d steps", MaxSteps)
		return nil
	}
	return steps
}
