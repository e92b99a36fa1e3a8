package jupedsim

import (
	"cmp"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
)

// route follows a start area's weighted journeys, else those of the older form, else all checkpoints to the nearest exit.
func (w *reader) route(start *jsontree.Value) []draft.Item {
	var branches []draft.Branch
	for _, weighted := range start.Get("journey_weights").Items() {
		id := weighted.Get("journey_id")
		journeys := w.root.Get("journeys_v2").Items()
		at := slices.IndexFunc(journeys, func(j *jsontree.Value) bool { return j.Get("id").Text() == id.Text() })
		if at < 0 {
			w.Skip("a start area's journey `%.60s`, which does not exist", id.Text())
			continue
		}
		branches = append(branches, draft.Branch{Weight: weighted.Get("weight").NumberOr(0), Steps: w.endAtExit(w.visit(journeys[at].Get("sequence").Items()))})
	}
	if steps := draft.Choice(branches); steps != nil {
		return steps
	}
	branches = nil
	for _, journey := range w.root.Get("journeys").Items() {
		if stages := journey.Get("stages").Items(); slices.ContainsFunc(stages, func(s *jsontree.Value) bool { return s.Text() == start.Key }) {
			w.Note("a journey of the older form is followed, which JuPedSim's newer runner does not do")
			branches = append(branches, draft.Branch{Weight: 1, Steps: w.stepsAfter(journey, start.Key, 0)})
		}
	}
	if branches != nil {
		return draft.Choice(branches)
	}
	w.budget -= len(w.checkpoints)
	if w.checkpoints != nil {
		w.Note("a start area has no journey, so its people visit all checkpoints in the order of the file, as in the app")
	}
	return w.LimitSteps(w.budget, w.endAtExit(w.checkpoints))
}

// endAtExit returns steps that end at an exit: the nearest, if they name none.
func (w *reader) endAtExit(steps []draft.Item) []draft.Item {
	if len(steps) > 0 && slices.ContainsFunc(w.exits, func(id string) bool { return slices.Equal(w.stages[id][0], steps[len(steps)-1]) }) {
		return steps
	}
	return slices.Concat(steps, w.WalkToAnyExit())
}

// visit returns the steps through some stages, up to the first exit.
func (w *reader) visit(stages []*jsontree.Value) (steps []draft.Item) {
	for _, stage := range stages {
		w.budget--
		if w.stages[stage.Text()] == nil && !w.root.Get("distributions").Has(stage.Text()) {
			w.Skip("the stage `%.60s` of a journey, which does not exist", stage.Text())
		}
		steps = append(steps, w.stages[stage.Text()]...)
		if slices.Contains(w.exits, stage.Text()) || w.budget < 0 {
			break
		}
	}
	return w.LimitSteps(w.budget, steps)
}

// stepsAfter returns the steps after one stage of an older journey: by its percentages, else its transitions, else its list.
func (w *reader) stepsAfter(journey *jsontree.Value, stage string, depth int) []draft.Item {
	const deepest = 12
	id := journey.Get("id").Text()
	var branches []draft.Branch
	follow := func(weight float64, next *jsontree.Value) {
		steps := w.visit([]*jsontree.Value{next})
		if depth > deepest {
			w.Skip("the rest of journey `%.60s`, which has a loop or more than %d stages", id, deepest)
		} else if !slices.Contains(w.exits, next.Text()) && w.budget > 0 {
			steps = append(steps, w.stepsAfter(journey, next.Text(), depth+1)...)
		}
		branches = append(branches, draft.Branch{Weight: weight, Steps: steps})
	}
	for _, destination := range w.root.Get("waypoint_routing").Get(stage).Get(id).Get("destinations").Items() {
		follow(destination.Get("percentage").NumberOr(0), destination.Get("target"))
	}
	if branches == nil {
		for _, t := range w.root.Get("transitions").Or(journey.Get("transitions")).Items() {
			if t.Get("from").Text() == stage && cmp.Or(t.Get("journey_id").Text(), id) == id {
				follow(1, t.Get("to"))
			}
		}
		if len(branches) > 1 {
			w.Note("a journey forks with no percentages, and people take each way equally often")
		}
	}
	stages := journey.Get("stages").Items()
	if branches == nil {
		if at := slices.IndexFunc(stages, func(s *jsontree.Value) bool { return s.Text() == stage }); at >= 0 && at+1 < len(stages) {
			follow(1, stages[at+1])
		}
	}
	if branches == nil {
		return w.WalkToAnyExit()
	}
	return draft.Choice(branches)
}
