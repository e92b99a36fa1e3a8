package vadere

import (
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

type target struct {
	shapes  plane.Region
	steps   []draft.Item
	absorbs bool
	light   light
	fenced  bool
}

func (v *reader) readTargets() {
	var ids []string
	elements := map[string][]*jsontree.Value{}
	for _, element := range v.topography.Get("targets").Items() {
		id := element.Get("id").Text()
		elements[id] = append(elements[id], element)
		if len(elements[id]) == 1 {
			ids = append(ids, id)
		}
	}
	for _, id := range ids {
		t := &target{}
		var wait any
		for _, element := range elements[id] {
			absorber := element.Get("absorber")
			absorbs := absorber.Get("enabled").Or(element.Get("absorbing")).BoolOr(true)
			signal := v.lightOf(element)
			var dwell any
			if signal == (light{}) {
				dwell = v.dwell(element)
			}
			if element.Get("parallelEvents", "parallelWaiters").NumberOr(0) > 0 {
				v.Skip("a target's limit on the people who wait at once")
			}
			if element.Get("leavingSpeed", "nextSpeed").NumberOr(-1) >= 0 {
				v.Skip("the speed at which people leave a target")
			}
			if absorber.Get("deletionDistance").Or(element.Get("deletionDistance")).NumberOr(0) > 0.3 {
				v.Skip("a target's `deletionDistance`: people must reach the target itself")
			}
			if t.shapes == nil {
				t.absorbs, t.light, wait = absorbs, signal, dwell
			} else if absorbs != t.absorbs || signal != t.light || draft.Format(dwell) != draft.Format(wait) {
				v.Note("the targets with id %.20s differ, and all act as the first does", id)
			}
			t.shapes = append(t.shapes, v.onFloor(element, "target")...)
			element.SkipUnread("a target", "visible", "individualWaiting")
		}
		if t.shapes != nil {
			v.addTarget(id, t, wait)
		}
	}
}

func (v *reader) addTarget(id string, t *target, wait any) {
	visit := func(section, name string) {
		var names []string
		shapes := []plane.Region{t.shapes}
		if section == "exits" { // each may be an opening of its own
			shapes = slices.Collect(slices.Chunk(t.shapes, 1))
		}
		for _, shape := range shapes {
			it := v.Named(name, 0).With("shape", shape)
			if section == "exits" {
				it = it.With("absorbs", true).Unless(false, "closed", t.light.startsRed)
			}
			v.Add(section, it)
			names = append(names, it.Name())
		}
		t.steps = append(t.steps, draft.WalkTo(names)...)
		if section == "exits" && t.light != (light{}) {
			v.addPhases(t.light, names)
			v.Note("target %.20s is a traffic light, and becomes an exit that is open only at green", id)
		}
	}
	if !t.absorbs || wait != nil {
		visit("areas", "target-"+id)
	}
	if wait != nil {
		t.steps = append(t.steps, draft.Step("wait", wait)...)
	}
	if t.absorbs {
		visit("exits", "exit-"+id)
	}
	v.targets[id] = t
}

// dwell returns how long people wait at a target, or nil.
func (v *reader) dwell(element *jsontree.Value) any {
	if time := element.Get("waitingTime").NumberOr(0); time > 0 {
		return time
	}
	waiter := element.Get("waiter")
	old := element.Get("waitingBehaviour").Text()
	timing := timingOf(waiter.Get("distribution"), element.Get("waitingTimeDistribution"), element.Get("distributionParameters"))
	if !waiter.Get("enabled").BoolOr(old != "" && !strings.Contains(strings.ToUpper(old), "NO")) {
		return nil
	}
	switch mean := timing.mean(); {
	case math.IsNaN(mean):
		v.Skip("a target's waiting time, of the law `%.40s`", timing.kind)
	case mean <= 0:
	case timing.isPoisson():
		return draft.Distribution("gamma", 1, mean)
	case timing.kind == "normal":
		return draft.Distribution("normal", mean, timing.parameter("sd", 1).Number())
	case timing.kind != "constant":
		v.Note("a waiting time of the law `%s` is replaced by its mean", timing.kind)
		fallthrough
	default:
		return mean
	}
	return nil
}
