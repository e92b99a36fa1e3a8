package importer

import (
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

type target struct {
	shapes  plane.Region
	steps   []item
	absorbs bool
}

func (v *vadere) readTargets() {
	var ids []string
	elements := map[string][]*value{}
	for _, element := range v.topography.get("targets").items() {
		id := element.get("id").text()
		elements[id] = append(elements[id], element)
		if len(elements[id]) == 1 {
			ids = append(ids, id)
		}
	}
	for _, id := range ids {
		t := &target{}
		var wait any
		for _, element := range elements[id] {
			absorber := element.get("absorber")
			absorbs := absorber.get("enabled").or(element.get("absorbing")).truthOr(true)
			dwell := v.dwell(element)
			if element.get("parallelEvents", "parallelWaiters").numberOr(0) > 0 {
				v.skip("a target's limit on the people who wait at once")
			}
			if element.get("leavingSpeed", "nextSpeed").numberOr(-1) >= 0 {
				v.skip("the speed at which people leave a target")
			}
			if absorber.get("deletionDistance").or(element.get("deletionDistance")).numberOr(0) > 0.3 {
				v.skip("a target's `deletionDistance`: people must reach the target itself")
			}
			if t.shapes == nil {
				t.absorbs, wait = absorbs, dwell
			} else if absorbs != t.absorbs || format(dwell) != format(wait) {
				v.note("the targets with id %.20s differ, and all act as the first does", id)
			}
			t.shapes = append(t.shapes, v.onFloor(element, "target")...)
			element.listRest("a target", "visible", "individualWaiting")
		}
		if t.shapes != nil {
			v.addTarget(id, t, wait)
		}
	}
}

func (v *vadere) addTarget(id string, t *target, wait any) {
	visit := func(section, name string) {
		var names []string
		shapes := []plane.Region{t.shapes}
		if section == "exits" { // each may be an opening of its own
			shapes = slices.Collect(slices.Chunk(t.shapes, 1))
		}
		for _, shape := range shapes {
			it := v.named(name, 0).with("shape", shape)
			v.add(section, it)
			names = append(names, it.name())
		}
		t.steps = append(t.steps, walkTo(names)...)
	}
	if !t.absorbs || wait != nil {
		visit("areas", "target-"+id)
	}
	if wait != nil {
		t.steps = append(t.steps, step("wait", wait)...)
	}
	if t.absorbs {
		visit("exits", "exit-"+id)
	}
	v.targets[id] = t
}

// dwell returns how long people wait at a target, or nil.
func (v *vadere) dwell(element *value) any {
	if time := element.get("waitingTime").numberOr(0); time > 0 {
		return time
	}
	waiter := element.get("waiter")
	old := element.get("waitingBehaviour").text()
	timing := timingOf(waiter.get("distribution"), element.get("waitingTimeDistribution"), element.get("distributionParameters"))
	if !waiter.get("enabled").truthOr(old != "" && !strings.Contains(strings.ToUpper(old), "NO")) {
		return nil
	}
	switch mean := timing.mean(); {
	case math.IsNaN(mean):
		v.skip("a target's waiting time, of the law `%.40s`", timing.kind)
	case mean <= 0:
	case timing.isPoisson():
		return law("gamma", 1, mean)
	case timing.kind == "normal":
		return law("normal", mean, timing.parameter("sd", 1).number())
	case timing.kind != "constant":
		v.note("a waiting time of the law `%s` is replaced by its mean", timing.kind)
		fallthrough
	default:
		return mean
	}
	return nil
}
