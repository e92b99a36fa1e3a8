package importer

import (
	"cmp"
	"slices"
)

// route follows a start area's weighted journeys, else those of the older form, else all checkpoints to the nearest exit.
func (w *web) route(start *value) []item {
	var branches []branch
	for _, weighted := range start.get("journey_weights").items() {
		id := weighted.get("journey_id")
		journeys := w.root.get("journeys_v2").items()
		at := slices.IndexFunc(journeys, func(j *value) bool { return j.get("id").text() == id.text() })
		if at < 0 {
			w.skip("a start area's journey `%.60s`, which does not exist", id.text())
			continue
		}
		branches = append(branches, branch{weight: weighted.get("weight").numberOr(0), steps: w.leaving(w.visit(journeys[at].get("sequence").items()))})
	}
	if steps := choice(branches); steps != nil {
		return steps
	}
	branches = nil
	for _, journey := range w.root.get("journeys").items() {
		if stages := journey.get("stages").items(); slices.ContainsFunc(stages, func(s *value) bool { return s.text() == start.key }) {
			w.note("a journey of the older form is followed, which JuPedSim's newer runner does not do")
			branches = append(branches, branch{weight: 1, steps: w.onwards(journey, start.key, 0)})
		}
	}
	if branches != nil {
		return choice(branches)
	}
	w.budget -= len(w.checkpoints)
	if w.checkpoints != nil {
		w.note("a start area has no journey, so its people visit all checkpoints in the order of the file, as in the app")
	}
	return w.within(w.budget, w.leaving(w.checkpoints))
}

// leaving returns steps that end at an exit: the nearest, if they name none.
func (w *web) leaving(steps []item) []item {
	if len(steps) > 0 && slices.ContainsFunc(w.exits, func(id string) bool { return slices.Equal(w.stages[id][0], steps[len(steps)-1]) }) {
		return steps
	}
	return slices.Concat(steps, w.walkToAnyExit())
}

// visit returns the steps through some stages, up to the first exit.
func (w *web) visit(stages []*value) (steps []item) {
	for _, stage := range stages {
		w.budget--
		if w.stages[stage.text()] == nil && !w.root.get("distributions").has(stage.text()) {
			w.skip("the stage `%.60s` of a journey, which does not exist", stage.text())
		}
		steps = append(steps, w.stages[stage.text()]...)
		if slices.Contains(w.exits, stage.text()) || w.budget < 0 {
			break
		}
	}
	return w.within(w.budget, steps)
}

// onwards returns the steps after one stage of an older journey: by its percentages, else its transitions, else its list.
func (w *web) onwards(journey *value, stage string, depth int) []item {
	const deepest = 12
	id := journey.get("id").text()
	var branches []branch
	follow := func(weight float64, next *value) {
		steps := w.visit([]*value{next})
		if depth > deepest {
			w.skip("the rest of journey `%.60s`, which has a loop or more than %d stages", id, deepest)
		} else if !slices.Contains(w.exits, next.text()) && w.budget > 0 {
			steps = append(steps, w.onwards(journey, next.text(), depth+1)...)
		}
		branches = append(branches, branch{weight: weight, steps: steps})
	}
	for _, destination := range w.root.get("waypoint_routing").get(stage).get(id).get("destinations").items() {
		follow(destination.get("percentage").numberOr(0), destination.get("target"))
	}
	if branches == nil {
		for _, t := range w.root.get("transitions").or(journey.get("transitions")).items() {
			if t.get("from").text() == stage && cmp.Or(t.get("journey_id").text(), id) == id {
				follow(1, t.get("to"))
			}
		}
		if len(branches) > 1 {
			w.note("a journey forks with no percentages, and people take each way equally often")
		}
	}
	stages := journey.get("stages").items()
	if branches == nil {
		if at := slices.IndexFunc(stages, func(s *value) bool { return s.text() == stage }); at >= 0 && at+1 < len(stages) {
			follow(1, stages[at+1])
		}
	}
	if branches == nil {
		return w.walkToAnyExit()
	}
	return choice(branches)
}
