package importer

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// changer gives people other targets where they pass. Only those that lie on a source or a target can be carried over.
type changer struct {
	*value
	shape      plane.Region
	used, busy bool
}

func (v *vadere) readChangers() {
	for _, element := range v.topography.get("targetChangers").items() {
		v.changers = append(v.changers, &changer{value: element, shape: v.shape(element)})
	}
}

// route returns the steps from a point through some targets.
func (v *vadere) route(ids []*value, at r2.Vec, depth int) []item {
	const deepest = 8
	v.budget -= 1 + len(v.changers)/100
	if v.budget < 0 {
		return v.within(v.budget, nil)
	}
	for _, c := range v.changers {
		kind := c.get("changeAlgorithmType").text()
		if c.busy || depth > deepest || !c.shape.Contains(at) || kind != "" && kind != "SELECT_LIST" && kind != "SELECT_ELEMENT" || c.get("nextTargetIsPedestrian").truthOr(false) {
			continue
		}
		c.used, c.busy = true, true
		defer func() { c.busy = false }()
		v.note("a target changer acts on those who start or stop in it, not on those who pass by")
		next := c.get("nextTarget").oneOrMore()
		weights := c.get("probabilityToChangeTarget").numbers()
		if kind != "SELECT_ELEMENT" {
			share := append(weights, 1)[0]
			return choice([]branch{{weight: share, steps: v.route(next, at, depth+1)}, {weight: 1 - share, steps: v.route(ids, at, depth+1)}})
		}
		if weights == nil {
			weights = slices.Repeat([]float64{1}, len(next))
		}
		var branches []branch
		for k, weight := range weights {
			targets := ids
			if k < len(next) {
				targets = next[k : k+1]
			}
			branches = append(branches, branch{weight: weight, steps: v.route(targets, at, depth+1)})
		}
		return choice(branches)
	}
	if len(ids) == 0 {
		return nil
	}
	t := v.targets[ids[0].text()]
	if t == nil {
		v.skip("the walk to target %.20s, which does not exist", ids[0].text())
		return v.route(ids[1:], at, depth)
	}
	if t.absorbs {
		return t.steps
	}
	onwards := v.route(ids[1:], t.shapes[:1].Bounds().Center(), depth)
	if onwards == nil {
		v.note("a route ends at target %.20s, which does not absorb, so its people then go to the nearest exit; in Vadere they stay", ids[0].text())
		onwards = v.wayOut(t)
	}
	return slices.Concat(t.steps, onwards)
}

// wayOut returns the walk to any exit or, if there is none, to the target at which people already are.
func (v *vadere) wayOut(t *target) []item {
	if !v.has("exits") {
		return t.steps[:min(1, len(t.steps)-1)]
	}
	return v.walkToAnyExit()
}
