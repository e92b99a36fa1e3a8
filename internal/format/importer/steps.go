package importer

import "slices"

func step(action string, value any) []item { return []item{item{}.with(action, value)} }

// branch is one of several itineraries.
type branch struct {
	weight float64
	steps  []item
}

// choice returns the steps that take one of some branches.
func choice(branches []branch) []item {
	branches = slices.DeleteFunc(branches, func(b branch) bool { return b.weight <= 0 })
	if len(branches) == 1 {
		return branches[0].steps
	}
	var items []item
	for _, b := range branches {
		items = append(items, item{}.with("weight", b.weight).with("itinerary", b.steps))
	}
	if items == nil {
		return nil
	}
	return step("choose", items)
}

// following gives a group its steps, and writes a last walk as its goal.
func (it item) following(steps []item) item {
	if last := len(steps) - 1; last >= 0 && steps[last].has("goto") {
		return it.with("itinerary", steps[:last]).with("goal", written(steps[last][0].text))
	}
	return it.with("itinerary", steps)
}

func walkTo(names []string) []item {
	if len(names) == 0 {
		return nil
	} else if len(names) == 1 {
		return step("goto", names[0])
	}
	return step("goto", names)
}

func (d *draft) walkToAnyExit() []item {
	var names []string
	for _, exit := range d.lists["exits"] {
		names = append(names, exit.name())
	}
	return walkTo(names)
}

// mostSteps bounds all the itineraries of an import together.
const mostSteps = 100_000

// within returns the steps, unless the budget for them is spent.
func (d *draft) within(budget int, steps []item) []item {
	if budget < 0 {
		d.fail("the routes are together beyond the limit of %d steps", mostSteps)
		return nil
	}
	return steps
}
