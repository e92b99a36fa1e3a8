package vadere

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// changer gives people other targets where they pass. Only those that lie on a source or a target can be carried over.
type changer struct {
	*jsontree.Value
	shape      plane.Region
	used, busy bool
}

func (v *reader) readChangers() {
	for _, element := range v.topography.Get("targetChangers").Items() {
		v.changers = append(v.changers, &changer{Value: element, shape: v.shape(element)})
	}
}

// route returns the steps from a point through some targets.
func (v *reader) route(ids []*jsontree.Value, at r2.Vec, depth int) []draft.Item {
	const deepest = 8
	v.budget -= 1 + len(v.changers)/100
	if v.budget < 0 {
		return v.LimitSteps(v.budget, nil)
	}
	for _, c := range v.changers {
		kind := c.Get("changeAlgorithmType").Text()
		if c.busy || depth > deepest || !c.shape.Contains(at) || kind != "" && kind != "SELECT_LIST" && kind != "SELECT_ELEMENT" || c.Get("nextTargetIsPedestrian").BoolOr(false) {
			continue
		}
		c.used, c.busy = true, true
		defer func() { c.busy = false }()
		v.Note("a target changer acts on those who start or stop in it, not on those who pass by")
		next := c.Get("nextTarget").OneOrMore()
		weights := c.Get("probabilityToChangeTarget").Numbers()
		if kind != "SELECT_ELEMENT" {
			share := append(weights, 1)[0]
			return draft.Choice([]draft.Branch{{Weight: share, Steps: v.route(next, at, depth+1)}, {Weight: 1 - share, Steps: v.route(ids, at, depth+1)}})
		}
		if weights == nil {
			weights = slices.Repeat([]float64{1}, len(next))
		}
		var branches []draft.Branch
		for k, weight := range weights {
			targets := ids
			if k < len(next) {
				targets = next[k : k+1]
			}
			branches = append(branches, draft.Branch{Weight: weight, Steps: v.route(targets, at, depth+1)})
		}
		return draft.Choice(branches)
	}
	if len(ids) == 0 {
		return nil
	}
	t := v.targets[ids[0].Text()]
	if t == nil {
		v.Skip("the walk to target %.20s, which does not exist", ids[0].Text())
		return v.route(ids[1:], at, depth)
	}
	if t.absorbs {
		return t.steps
	}
	if t.light != (light{}) && !t.fenced {
		t.fenced = true
		v.addFence(ids[0].Text(), t)
	}
	onwards := v.route(ids[1:], t.shapes[:1].Bounds().Center(), depth)
	if onwards == nil {
		v.Note("a route ends at target %.20s, which does not absorb, so its people then go to the nearest exit; in Vadere they stay", ids[0].Text())
		onwards = v.stepsToExit(t)
	}
	return slices.Concat(t.steps, onwards)
}

// stepsToExit returns the walk to any exit or, if there is none, to the target at which people already are.
func (v *reader) stepsToExit(t *target) []draft.Item {
	if !v.Has("exits") {
		return t.steps[:min(1, len(t.steps)-1)]
	}
	return v.WalkToAnyExit()
}
