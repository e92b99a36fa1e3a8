package validate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func checkDecision(b *bench) {
	alone := func(keys string) sim.Person {
		runs := b.run(trial{file: "small-room", strategy: "static", set: []scenario.Override{set("crowds.0", "{at: [[2, 2]], decision: {investigate_after: 6, %s}}", keys)}})
		return append(runs[0].people, sim.Person{})[0]
	}
	p := alone("knowledge: 0")
	b.withinShare("starts to investigate (s)", 6, p.Investigated, 0.01)
	b.withinShare("investigates for (s)", 7.93, p.Started-p.Investigated, 0.01)
	b.withinShare("sets off, if investigating takes 4 s (s)", 10, alone("investigate_for: 4").Started, 0.01)
	b.withinShare("the same with a prior knowledge of −0.5 (s)", 20, alone("investigate_for: 4, knowledge: -0.5").Started, 0.01)
}

func checkSmokeSpeed(b *bench) {
	worst := 0.0
	over100m := func(speed, extinction float64) float64 {
		return b.run(trial{file: "straight", set: append(straightCorridor(100.5, 2, fmt.Sprintf("{at: [[0.5, 1]], speed: %g}", speed)),
			set("exits.0.line", "[[100.5, 0.5], [100.5, 1.5]]"), set("hazards", "[{in: corridor, extinction: %g}]", extinction))}).mean(evacuationTime)
	}
	b.within("100 m at 1.25 m/s in smoke of 1/m (s)", 87.0, over100m(1.25, 1), 0.5)
	for i, extinction := range []float64{0.5, 3, 7.5, 10} {
		speed := 1 - 0.25*float64(i)
		worst = max(worst, math.Abs(over100m(speed, extinction)-100/(speed*(0.706-0.057*extinction)/0.706)))
	}
	b.atMost("0.25 to 1 m/s in 0.5 to 10/m: worst error (s)", worst, 0.5)
}

func checkDose(b *bench) {
	// By hand, from the SFPE Handbook's equations.
	for _, hazard := range []struct {
		name, keys string
		seconds    float64
	}{
		{"5000 ppm CO", "co: 5000", 306.8},
		{"10 % O₂", "o2: 10", 565.8},
		{"5000 ppm CO, 2 % CO₂ and 18 % O₂", "co: 5000, co2: 2, o2: 18", 208.7},
		{"CO rising by 20 ppm a second", "co: [[0, 0], [1000, 20000]]", 392.0},
	} {
		runs := b.run(trial{file: "hazard", fatal: true, set: []scenario.Override{set("hazards.fire", "{in: room, %s}", hazard.keys)}})
		b.withinShare("incapacitated in "+hazard.name+" (s)", hazard.seconds, runs[0].meanOf(func(p sim.Person) float64 { return p.Incapacitated }), 0.01)
	}
}

func checkSmokyWay(b *bench) {
	b.exactly("share by the longer way in clean air (%)", b.run(trial{file: "smoky-way", set: []scenario.Override{set("hazards", "[]"), set("crowds.0.count", "3")}}).mean(shareOf("long")), 0)
	b.atLeast("the same in smoke", b.run(trial{file: "smoky-way", seeds: 2}).mean(shareOf("long")), 75)
}

func checkLift(b *bench) {
	const toDoor, ride, doors, open = 4.3, 3.5/1 + 1.0/1, 2, 5 // m to within 0.7 m of it; then s
	o := b.run(trial{file: "lift"})[0]
	in, out := math.NaN(), math.NaN()
	if passings := o.crossings; len(passings) == 3 {
		in, out = passings[0].Time, passings[1].Time
	}
	b.within("gets in: the walk, the car's way up, its door (s)", toDoor+ride+doors, in, 0.5)
	b.between("gets out, after that: the wait, doors and ride, and up to 2 s to step out (s)", open+2*doors+ride, out-in, open+2*doors+ride, open+2*doors+ride+2)
	b.within("leaves, after that: 5.8 m (s)", 5.8, o.evacuation-out, 0.5)
}

func checkParty(b *bench) {
	spread := func(o *outcome) float64 {
		var times []float64
		for _, p := range o.people[:min(5, len(o.people))] {
			times = append(times, p.Exited)
		}
		return floats.Max(append(times, 0)) - floats.Min(append(times, math.Inf(1)))
	}
	b.atMost("first to last of the party, at worst (s)", floats.Max(b.run(trial{file: "party", seeds: 6}).each(spread)), 10)
	b.atLeast("the same if they are no party (s)", b.run(trial{file: "party", set: []scenario.Override{set("crowds.slow.party", "another")}}).mean(spread), 10)
}

func checkWheelchair(b *bench) {
	lastOfTheOthers := lastToCross("out")
	down := []scenario.Override{set("rooms.second.z", "-1"), set("exits.out.z", "-1"), set("stairs.ramp.to", "[[17, 1.25, -1], [17, 2.75, -1]]")}
	for i, changes := range [2][]scenario.Override{nil, down} {
		behind := b.run(trial{file: "wheelchair", seeds: 4, set: changes}).mean(lastOfTheOthers)
		alike := b.run(trial{file: "wheelchair", seeds: 4, set: append(changes, set("crowds.first", "{at: [[4.5, 2]], speed: 1.25}"))}).mean(lastOfTheOthers)
		b.atLeast(upAndDown[i].name+": time of the 24 behind a wheelchair, over that behind a walker", behind/alike, 1)
	}
}

// secondExit returns the share of 100 runs in which the chooser takes the second exit, %. One more run moves it by 1 % at most.
func (b *bench) secondExit(changes ...scenario.Override) float64 {
	return 100 * b.run(trial{file: "two-exits", seeds: 100, set: changes}).mean(func(o *outcome) float64 { return oneIf(len(o.people) > 0 && o.people[0].Exit == 1) })
}

// risesTo checks a share against chance: alone, half take each exit, and 60 % of the others are swayed. The margins are 2.5 standard errors.
func (b *bench) risesTo(quantity string, change scenario.Override) {
	b.within("share by the second exit, unswayed (%)", 50, b.secondExit(), 12.5)
	b.within(quantity, 80, b.secondExit(change), 10)
}

func checkSocialInfluence(b *bench) {
	b.risesTo("the same with `follows: 0.6`, behind somebody bound there", set("crowds.other.count", "1"))
}

func checkAffiliation(b *bench) {
	b.risesTo("the same with `familiar: {second: 0.6}`", set("crowds.chooser.familiar", "{second: 0.6}"))
}
