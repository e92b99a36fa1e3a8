package validate

import (
	"fmt"
	"math"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func checkDecision(b *bench) {
	alone := func(keys string, value func(sim.Person) float64) sample {
		person := set("crowds.0", "{at: [[2, 2]], decision: {investigate_after: 6, %s}}", keys)
		return b.run(trial{file: "small-room", strategy: "static", set: []scenario.Override{person}}).each(perPerson(value))
	}
	started := func(p sim.Person) float64 { return p.Started }
	b.check("starts to investigate (s)", alone("knowledge: 0", func(p sim.Person) float64 { return p.Investigated }), withinShare(6, 0.01))
	b.check("investigates for (s)", alone("knowledge: 0", func(p sim.Person) float64 { return p.Started - p.Investigated }), withinShare(7.93, 0.01))
	b.check("sets off, if investigating takes 4 s (s)", alone("investigate_for: 4", started), withinShare(10, 0.01))
	b.check("the same with a prior knowledge of −0.5 (s)", alone("investigate_for: 4, knowledge: -0.5", started), withinShare(20, 0.01))
}

func checkSmokeSpeed(b *bench) {
	for _, smoke := range []struct{ speed, extinction float64 }{{1.25, 1}, {1, 0.5}, {0.75, 3}, {0.5, 7.5}, {0.25, 10}} {
		corridor := b.vary("straight", append(straightCorridor(100.5, 2, fmt.Sprintf("{at: [[0.5, 1]], speed: %g}", smoke.speed)),
			set("exits.0.line", "[[100.5, 0.5], [100.5, 1.5]]"), set("hazards", "[{in: corridor, extinction: %g}]", smoke.extinction))...)
		byHand := 100 / (smoke.speed * (0.706 - 0.057*smoke.extinction) / 0.706)
		b.check(fmt.Sprintf("100 m at %g m/s in smoke of %g/m (s)", smoke.speed, smoke.extinction), corridor.each(evacuationTime), within(byHand, 0.5))
	}
}

func checkDose(b *bench) {
	// By hand, from the SFPE Handbook's equations. As in FDS, there is no hyperventilation without CO₂.
	for _, hazard := range []struct {
		name, keys string
		seconds    float64
	}{
		{"5000 ppm CO", "co: 5000", 319.5},
		{"10 % O₂", "o2: 10", 565.8},
		{"5000 ppm CO, 2 % CO₂ and 18 % O₂", "co: 5000, co2: 2, o2: 18", 208.7},
		{"CO rising by 20 ppm a second", "co: [[0, 0], [1000, 20000]]", 399.8},
	} {
		room := b.run(trial{file: "hazard", fatal: true, set: []scenario.Override{set("hazards.fire", "{in: room, %s}", hazard.keys)}})
		b.check("incapacitated in "+hazard.name+" (s)", room.each(perPerson(func(p sim.Person) float64 { return p.Incapacitated })), withinShare(hazard.seconds, 0.01))
	}
}

func checkSmokyWay(b *bench) {
	b.check("share by the longer way in clean air (%)", b.vary("smoky-way", set("hazards", "[]"), set("crowds.0.count", "3")).each(shareOf("long")), exactly(0))
	b.check("the same in smoke", b.vary("smoky-way").each(shareOf("long")), atLeast(75))
}

func checkLift(b *bench) {
	const toDoor, ride, doors, open = 4.3, 3.5/1 + 1.0/1, 2, 5 // m to within 0.7 m of it; then s
	const inside = open + 2*doors + ride
	lift := b.vary("lift")
	// Stage 0 ends on getting in, 1 on getting out and 2 on leaving.
	stage := func(number int) sample {
		return lift.each(func(o *outcome) float64 {
			if len(o.crossings) != 3 {
				return math.NaN()
			}
			ends := [...]float64{0, o.crossings[0].Time, o.crossings[1].Time, o.evacuation}
			return ends[number+1] - ends[number]
		})
	}
	b.check("gets in: the walk, the car's way up, its door (s)", stage(0), within(toDoor+ride+doors, 0.5))
	b.check("gets out, after that: the wait, doors and ride, and up to 2 s to step out (s)", stage(1), between(inside, inside+2).beside(inside))
	b.check("leaves, after that: 5.8 m (s)", stage(2), within(5.8, 0.5))
}

func checkParty(b *bench) {
	const size = 5
	spread := func(o *outcome) float64 {
		first, last := math.Inf(1), 0.0
		for _, p := range o.people[:min(size, len(o.people))] {
			first, last = min(first, p.Exited), max(last, p.Exited)
		}
		return last - first
	}
	b.check("first to last of the party (s)", b.vary("party").each(spread), atMost(10).inEveryRun())
	b.check("the same if they are no party (s)", b.vary("party", set("crowds.slow.party", "another")).each(spread), atLeast(10))
}

// checkSwayed holds a share against chance: alone, half take each exit, and 60 % of the others are swayed.
func checkSwayed(quantity string, change scenario.Override) func(*bench) {
	const batch = 20
	bySecondExit := func(o *outcome) float64 { return 100 * oneIf(len(o.people) > 0 && o.people[0].Exit == 1) }
	return func(b *bench) {
		b.check("share by the second exit, unswayed (%)", b.vary("two-exits").each(bySecondExit).inBatches(batch), within(50, 12.5))
		b.check(quantity, b.vary("two-exits", change).each(bySecondExit).inBatches(batch), within(80, 10))
	}
}

var (
	checkSocialInfluence = checkSwayed("the same with `follows: 0.6`, behind somebody bound there", set("crowds.other.count", "1"))
	checkAffiliation     = checkSwayed("the same with `familiar: {second: 0.6}`", set("crowds.chooser.familiar", "{second: 0.6}"))
)
