package fdsdeck

import (
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// exitsBeyond returns the exits to which an outlet leads, without coming back over the part that it leaves.
func (e *evacuation) exitsBeyond(start *outlet, from *part) (exits []*outlet) {
	seen := map[*part]bool{from: true}
	for todo := []*outlet{start}; len(todo) > 0 && e.spend(20); todo = todo[1:] {
		switch o := todo[0]; {
		case o.to == nil:
			exits = append(exits, o)
		case !seen[o.to]:
			seen[o.to] = true
			todo = append(todo, o.to.outlets...)
		}
	}
	return exits
}

// knownDoors returns the chance that somebody of a crowd knows each door or exit that it lists.
func (e *evacuation) knownDoors(r *record) map[*record]float64 {
	const most = 51 // as in FDS+Evac
	known, chances := map[*record]float64{}, r.numbers("KNOWN_DOOR_PROBS", most, 1)
	for k, id := range r.texts("KNOWN_DOOR_NAMES", most) {
		door := e.find(id, "EXIT", "DOOR")
		if door != nil {
			known[door] = min(1, max(0, chances[k]))
		} else if id != "" && id != "null" {
			e.List(draft.Serious, "known doors that are no &EXIT or &DOOR, and are ignored", "`%.60s`", id)
		}
	}
	return known
}

// itinerary sends a crowd through the doors that it knows. In clean air FDS+Evac's usual agent prefers those to any other.
func (e *evacuation) itinerary(r *record, from *part) []draft.Item {
	const mostUncertain, rational = 6, 1
	chances, kind := e.knownDoors(r), r.number("AGENT_TYPE", 2)
	if kind == rational {
		e.List(draft.Assumed, "crowds of AGENT_TYPE=1, which take any exit", "%s", r)
		return nil
	}
	if kind != 2 {
		e.List(draft.Serious, "crowds that herd or follow (AGENT_TYPE), which take a known door or else any; `follows` in a profile comes nearest", "%s", r)
	}
	ways, uncertain := e.waysOut(from, chances)
	if len(uncertain) > mostUncertain {
		e.List(draft.Serious, "crowds with over 6 doors that only some know, of which those that half know are taken as known to all", "%s", r)
		uncertain = nil
	}
	var branches []draft.Branch
	for subset := range 1 << len(uncertain) {
		weight := 1.0
		knows := func(o *outlet) bool {
			if k := slices.Index(uncertain, o.portal.record); k >= 0 {
				return subset>>k&1 == 1
			}
			return chances[o.portal.record] >= 0.5
		}
		for k, door := range uncertain {
			weight *= [2]float64{1 - chances[door], chances[door]}[subset>>k&1]
		}
		steps := e.stepsFor(r, ways, knows)
		if k := slices.IndexFunc(branches, func(b draft.Branch) bool { return draft.Format(b.Steps) == draft.Format(steps) }); k >= 0 {
			branches[k].Weight += weight
		} else {
			branches = append(branches, draft.Branch{Weight: weight, Steps: steps})
		}
		e.steps += len(steps)
	}
	if len(branches) > 1 || branches[0].Steps != nil {
		e.noteOnce("people keep to the doors that they know on their own floor, and then to the exits that they know, even through smoke; remove `goal` and `itinerary` to let them take any")
	}
	return e.LimitSteps(draft.MaxSteps-e.steps, draft.Choice(branches))
}

// wayOut is an outlet, and the exits that it leads to.
type wayOut struct {
	*outlet
	exits []*outlet
}

// waysOut returns those of a part, and the doors on them that only some people know. It adds the doors that all know to the chances.
func (e *evacuation) waysOut(from *part, chances map[*record]float64) (ways []wayOut, uncertain []*record) {
	for _, o := range from.outlets {
		exits := e.exitsBeyond(o, from)
		if exits == nil {
			continue
		}
		ways = append(ways, wayOut{o, exits})
		for _, door := range append([]*outlet{o}, exits...) {
			r := door.portal.record
			if r.logical("KNOWN_DOOR", false) {
				chances[r] = 1
			}
			if chances[r] > 0 && chances[r] < 1 && !slices.Contains(uncertain, r) {
				uncertain = append(uncertain, r)
			}
		}
	}
	return ways, uncertain
}

// stepsFor returns those of somebody who knows some doors. There are none if any exit will do.
func (e *evacuation) stepsFor(r *record, ways []wayOut, knows func(*outlet) bool) (steps []draft.Item) {
	// known keeps those that are known, or else all. If each of them closes, people need the others.
	known := func(outlets []*outlet) []*outlet {
		some := slices.DeleteFunc(slices.Clone(outlets), func(o *outlet) bool { return !knows(o) })
		if slices.ContainsFunc(some, func(o *outlet) bool { return !e.closesForGood(o.portal.record) }) {
			return some
		}
		if len(some) > 0 {
			e.List(draft.Serious, "crowds whose known doors all close, and that take any door from the start", "%s", r)
		}
		return outlets
	}
	var doors []*outlet
	for _, w := range ways {
		doors = append(doors, w.outlet)
	}
	doors = known(doors)
	var goals, all []string
	for _, w := range ways {
		e.spend(20 * (len(w.exits) + len(doors)))
		all = append(all, names(w.exits)...)
		if slices.Contains(doors, w.outlet) {
			goals = append(goals, names(known(w.exits))...)
		}
	}
	goals, all = slices.Compact(slices.Sorted(slices.Values(goals))), slices.Compact(slices.Sorted(slices.Values(all)))
	if len(doors) < len(ways) && slices.ContainsFunc(doors, func(o *outlet) bool { return o.to != nil }) {
		for _, o := range doors {
			o.name = e.addAreaBeyond(o)
		}
		steps = draft.WalkTo(names(doors))
	}
	if len(goals) < len(all) || steps != nil {
		steps = append(steps, draft.WalkTo(goals)...)
	}
	return steps
}

func names(outlets []*outlet) (names []string) {
	for _, o := range outlets {
		names = append(names, o.name)
	}
	return names
}

func (e *evacuation) closesForGood(r *record) bool {
	const never = 1e6 // s
	opens, closes := r.number("TIME_OPEN", -never), r.number("TIME_CLOSE", never)
	return opens >= never || closes < never && opens <= closes
}

// addAreaBeyond returns the name of a new area just past a door, unless the outlet has one.
func (e *evacuation) addAreaBeyond(o *outlet) string {
	if o.name != "" {
		return o.name
	}
	it := e.Named("beyond "+o.portal.record.name(), metres(o.beyond.z))
	e.Add("areas", it.With("shape", o.beyond.strip(0, padDepth).region()))
	return it.Name()
}
