package vadere

import (
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// light is the timing of a target that is a traffic light. Green and red last a phase each, with yellow after both, and people go on only at green.
// The zero value is no light.
type light struct {
	phase, yellow float64 // s
	startsRed     bool
}

func (v *reader) lightOf(element *jsontree.Value) light {
	const shortest = 0.1 // s
	l := light{element.Get("waitingTime").NumberOr(0), max(0, element.Get("waitingTimeYellowPhase").NumberOr(0)), element.Get("startingWithRedLight").BoolOr(false)}
	if strings.HasPrefix(strings.ToUpper(element.Get("waitingBehaviour").Text()), "TRAFFIC") { // release 2.3
		l.phase = timingOf(element.Missing("waiter"), element.Get("waitingTimeDistribution"), element.Get("distributionParameters")).mean()
	} else if element.Get("individualWaiting").BoolOr(true) {
		return light{}
	}
	if !(l.phase >= shortest) {
		return light{}
	}
	return l
}

// addPhases opens some exits or barriers at each green, and closes them after it.
func (v *reader) addPhases(l light, names []string) {
	cycle := 2 * (l.phase + l.yellow)
	opens, closes := cycle, l.phase
	if l.startsRed {
		opens = l.phase + l.yellow
		closes = opens + l.phase
	}
	add := func(action string, at float64) {
		if at <= min(v.finish, 1e6) {
			v.Add("events", draft.Item{}.With("at", at).With(action, names).With("every", min(cycle, 1e6)))
		}
	}
	add("open", opens)
	add("close", closes)
}

// addFence puts barriers round a target that is a light and does not absorb, since no step of an itinerary waits for a phase.
func (v *reader) addFence(id string, t *target) {
	const mostSides, shortest = 8, 0.05 // m
	var names []string
	for _, rings := range v.Joined(t.shapes) {
		outline := plane.Region{rings[:1]}
		if len(rings[0]) > mostSides {
			long, short := draft.Rectangular(rings[0])
			outline = draft.Strip(long, -short.Length()/2, short.Length()/2)
		}
		for _, side := range outline.Edges() {
			for _, part := range v.partsOnFloor(side) {
				if part.Length() >= shortest {
					it := v.Named("light-"+id, 0).With("line", part).With("closed", t.light.startsRed)
					v.Add("barriers", it)
					names = append(names, it.Name())
				}
			}
		}
	}
	if names != nil {
		v.addPhases(t.light, names)
	}
	v.List(draft.Serious, "traffic lights, which become barriers round their targets, and so also hold whoever is crossing one or is bound elsewhere", "target %.20s", id)
}

// partsOnFloor returns the parts of a line that have floor on both sides.
func (v *reader) partsOnFloor(line plane.Segment) (parts []plane.Segment) {
	const step, beside, mostSamples = 0.01, 0.01, 10_000 // m
	samples := int(min(line.Length()/step+1, mostSamples))
	left := plane.Left(line.Direction())
	isFloor := func(p r2.Vec) bool { return v.floor.Levels[0].OnFloor(v.floor.Local(p)) }
	start := 0
	for k := range samples + 1 {
		p := line.At((float64(k) + 0.5) / float64(samples))
		if k < samples && isFloor(plane.Along(p, left, beside)) && isFloor(plane.Along(p, left, -beside)) {
			continue
		}
		if k > start {
			parts = append(parts, plane.Segment{A: line.At(float64(start) / float64(samples)), B: line.At(float64(k) / float64(samples))})
		}
		start = k + 1
	}
	return parts
}
