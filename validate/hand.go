package validate

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The SFPE Handbook's hydraulic method by hand, as docs/sfpe.md sets it out: the time to pass the narrowest component,
// and the time along the route at the speeds that go with that flow.

const levelK, stairK = 1.40, 1.08 // m/s; the second for steps of 7 by 11 inches

// component is a stretch of the route. A door has no length.
type component struct{ k, width, length float64 } // m/s, m, m

func (c component) capacity() float64 { return c.k / (4 * 0.266) * (c.width - 0.3) }

// speed solves flow = (1 − 0.266 D) k D We for the lower density, and returns the speed at it.
func (c component) speed(flow float64) float64 {
	return c.k * min(0.85, (1+math.Sqrt(max(0, 1-flow/c.capacity())))/2)
}

func byHand(people float64, route ...component) (seconds float64) {
	flow := math.Inf(1)
	for _, c := range route {
		flow = min(flow, c.capacity())
	}
	for _, c := range route {
		seconds += c.length / c.speed(flow)
	}
	return seconds + (people-1)/flow
}

// storey is the route from an office door to the exit below it: a landing, two flights with a half turn between them, and a lobby.
func storey(door, stair, exit float64) []component {
	flight, landing := component{stairK, stair, math.Hypot(2.51, 1.6)}, component{levelK, 2*stair + 0.2, 2.4}
	return []component{{levelK, door, 0}, landing, flight, {levelK, stair, stair + 0.2}, flight, landing, {levelK, exit, 0}}
}

func handCases() []definition {
	tags, columns := []string{"hand"}, []string{"dynamic" + pairing + scenario.DesignFlows, "sfpe"}
	wider := breaks("", "settings.sfpe.boundary_layer=0.05")
	define := func(name, title, file string, seconds float64, changes ...scenario.Override) definition {
		return definition{name, title + ", against the hand calculation", tags, columns, func(b *bench) {
			allowed := withinShare(seconds, 0.05)
			if b.flows == scenario.DesignFlows { // bodies may lose a little, but must not gain
				allowed = between(0.95*seconds, 1.1*seconds).beside(seconds)
			}
			b.check("evacuation time (s)", b.vary(file, changes...).each(evacuationTime), allowed)
		}, wider}
	}
	return []definition{
		define("hand-door", "One door", "hand-door", byHand(150, component{levelK, 1, 0})),
		define("hand-corridor", "A corridor", "hand-corridor", byHand(300, component{levelK, 2, 20})),
		define("hand-stair", "A straight stair", "hand-stair", byHand(150, component{stairK, 1.5, math.Hypot(5.03, 3.2)}, component{levelK, 4, 3})),
		define("hand-dog-leg", "A dog-leg stair", "hand-dog-leg", byHand(120, storey(1.6, 1.2, 2.6)...)),
		define("hand-merge", "Two floors that merge on a stair", "hand-dog-leg", byHand(240, storey(1.6, 1.2, 2.6)...), set("floors.0.repeat", "2")),
		define("hand-tower", "Nine storeys with two exit doors", "hand-tower", byHand(1200, storey(0.91, 1.12, 0.91)...)),
	}
}
