package validate

import (
	"fmt"
	"math"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

var (
	doorChoosers = []string{"locally-quickest", "sfpe"}
	kemlohsFour  = []string{"lsp", "gsp", "lsq", "gsq"}
)

func strategyCases() []definition {
	tags, short := []string{"strategies"}, []string{"strategies", quick}
	const queuesIgnored = "settings.door_choice.queue_factor=0"
	neverChange := []string{"settings.kemloh.familiar_threshold=1", "settings.kemloh.unfamiliar_threshold=1"}
	return []definition{
		{"sfpe-door", "SFPE against the hand calculation", short, []string{"sfpe"}, checkSFPE, breaks("flow", "settings.sfpe.boundary_layer=0.1")},
		{"divided-door", "Both halves of a divided door are used (Thornton et al. 2012)", short, doorChoosers, checkDividedDoor, breaks("^share|^evacuation", queuesIgnored)},
		{"turnstiles", "A crowd spreads over twelve turnstiles (Thornton et al. 2012)", tags, doorChoosers, checkTurnstiles, breaks("^evacuation", queuesIgnored)},
		{"room-in-room", "No detours to dodge a queue, and no walking back and forth (Thornton et al. 2012)", tags, doorChoosers, checkRoomInRoom,
			breaks("small room", "crowds.people.itinerary=[{via: [4.5, 7.5], within: 1}]")},
		{"hall-jams", "Jam size at four unequal exits (Kemloh Wagoum et al. 2012, table 1)", tags, kemlohsFour, checkHallJams,
			breaks("next narrower", "exits.3.max_flow=2")},
		{"arena", "Quickest against shortest paths in a grandstand (Kemloh Wagoum et al. 2012)", tags, []string{"lsq", "gsq"}, checkArena,
			breaks("^exits of 1.2", neverChange...)},
		{"wide-and-narrow", "A wide exit relieves a nearer, narrow one", tags, []string{"lsq", "gsq", "dynamic", "locally-quickest"}, checkWideAndNarrow,
			breaks("^evacuation", queuesIgnored)},
	}
}

// counterpart gives for each quickest-path strategy the shortest-path one of the same family.
var counterpart = map[string]string{"dynamic": "static", "kretz": "static", "locally-quickest": "shortest", "sfpe": "shortest", "lsq": "lsp", "gsq": "gsp"}

// runBoth runs a trial with the bench's strategy and with its counterpart, on the same movement model.
func (b *bench) runBoth(t trial) (quickest, shortest *runs) {
	quickest = b.run(t)
	t.strategy = counterpart[b.strategy]
	if b.strategy == "sfpe" {
		t.set = append(t.set, set("settings.movement", "sfpe"))
	}
	return quickest, b.run(t)
}

func (b *bench) hundredInSmallRoom(more ...scenario.Override) *runs {
	return b.vary("small-room", append(more, set("crowds.0", "{in: room, count: 100}"))...)
}

func checkSFPE(b *bench) {
	const width, roomArea = 1 - 2*0.15, 8*5 - 25*0.15 // m and m², less the boundary layer
	specificFlow := func(density float64) float64 { return (1 - 0.266*density) * 1.4 * density }
	span := func(o *outcome) float64 { return 99 / o.passings("out").WholeFlow() }
	b.check("100 people through 1 m at the peak flow (s)",
		b.hundredInSmallRoom(set("settings.sfpe.max_specific_flow", "true")).each(span), withinShare(99/(1.316*width), 0.02))
	byHand := 0.0
	for left := 100.0; left > 1; left-- {
		byHand += 1 / (specificFlow(min(3, max(1.9, left/roomArea))) * width)
	}
	b.check("the same at the flow of the room's density (s)", b.hundredInSmallRoom().each(span), withinShare(byHand, 0.02))
	b.report("IMO test 10, against Pathfinder's SFPE mode (s)", b.run(pathfindersCabins).each(evacuationTime), 21.2)
}

func checkDividedDoor(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "divided-door"})
	b.check("share by the upper half (%)", quickest.each(shareOf("upper")), between(35, 55))
	b.check("the same on the shortest path, over that", ratio(shortest, quickest, shareOf("upper")), atMost(0.5))
	b.check("evacuation time over that on the shortest path", ratio(quickest, shortest, evacuationTime), atMost(0.75))
}

func turnstileShares(o *outcome, name string) Series {
	curve := Series{Name: name, Joined: true}
	for number := 1; number <= 12; number++ {
		curve.add(float64(number), shareOf(fmt.Sprint("turnstile-", number))(o))
	}
	return curve
}

func checkTurnstiles(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "turnstiles"})
	inUse := func(o *outcome) (count float64) {
		for _, point := range turnstileShares(o, "").Points {
			count += oneIf(point[1] >= 2)
		}
		return count
	}
	b.report("turnstiles that take 2 % or more, on the shortest path", shortest.each(inUse), math.NaN())
	b.report("the same with door choice", quickest.each(inUse), math.NaN())
	b.check("the second over the first", ratio(quickest, shortest, inUse), atLeast(2))
	b.check("evacuation time over that on the shortest path", ratio(quickest, shortest, evacuationTime), clearlyLess)
	b.figure("Use of the turnstiles, "+b.strategy, "turnstile, from the corner", "people (%)",
		turnstileShares(quickest.drawn(), "door choice"), turnstileShares(shortest.drawn(), "shortest path"))
}

func checkRoomInRoom(b *bench) {
	b.check("people who go through the small room", b.vary("room-in-room").each(func(o *outcome) float64 {
		return countAt("booth-south")(o) + countAt("booth-east")(o)
	}), exactly(0))
	rooms := b.run(trial{file: "two-queues", tracks: true})
	b.report("people who change rooms for the other queue", rooms.each(countAt("between")), math.NaN())
	b.check("people who walk there and back", rooms.each(func(o *outcome) (count float64) {
		const door, wellInside = 10, 1.0 // m
		for _, t := range o.Tracks {
			changes, side := 0, math.Copysign(1, t.Points[0].X-door)
			for _, p := range t.Points {
				if (p.X-door)*side < -wellInside {
					changes++
					side = -side
				}
			}
			count += oneIf(changes > 1)
		}
		return count
	}), exactly(0))
}

// tableOne gives the mean jam area, m², at the exits of 0.9, 1.2, 2.4 and 5 m.
var tableOne = map[string][4]float64{
	"lsp": {53.7, 52.8, 27.4, 13.2}, "gsp": {53.7, 52.8, 27.4, 13.2}, "gsq": {48.8, 48.2, 31.3, 20.3}, "lsq": {49.3, 42.5, 28.1, 18.1},
}

func jamAt(exit int) func(*outcome) float64 {
	return func(o *outcome) float64 { return o.jams[exit].MeanArea(o.evacuation) }
}

func checkHallJams(b *bench) {
	hall := measureHallJams(b, withinShare(1, jamTolerance))
	b.check("exits with a larger jam than the next narrower one", hall.each(func(o *outcome) (count float64) {
		for exit := range 3 {
			count += oneIf(jamAt(exit+1)(o) > jamAt(exit)(o))
		}
		return count
	}), exactly(0))
}

func measureHallJams(b *bench, l limit) *runs {
	hall := b.vary("examples/four-exits")
	model, paper := Series{Name: b.strategy, Joined: true}, Series{Name: "paper, " + b.strategy, Measured: true}
	for exit, width := range []float64{0.9, 1.2, 2.4, 5} {
		published := tableOne[b.strategy][exit]
		share := b.check(fmt.Sprintf("mean jam at the %g m exit, over the paper's", width),
			hall.each(func(o *outcome) float64 { return jamAt(exit)(o) / published }), l)
		model.add(width, share*published)
		paper.add(width, published)
	}
	b.report("evacuation time (s)", hall.each(evacuationTime), math.NaN())
	b.figure("Mean jam size", "exit width (m)", "area of bodies (m²)", paper, model)
	return hall
}

func checkArena(b *bench) {
	compare := func(name string, evacuation, jam limit, changes ...scenario.Override) {
		quickest, shortest := b.runBoth(trial{file: "examples/arena", set: changes})
		b.check(name+": evacuation time over that on the shortest path", ratio(quickest, shortest, evacuationTime), evacuation)
		b.check(name+": jam time, likewise", ratio(quickest, shortest, jamTime), jam)
	}
	compare("one block", clearlyLess, clearlyLess)
	var capped []scenario.Override // at SFPE's flow, which gives queues as long as the paper's
	for exit := range 8 {
		capped = append(capped, set(fmt.Sprintf("exits.%d.max_flow", exit), "1.2"))
	}
	compare("exits of 1.2 people/s", clearlyLess, clearlyLess, capped...)
	full := []scenario.Override{set("crowds.0.count", "250"), set("crowds.2.count", "250"), set("crowds.3.count", "250")}
	compare("four blocks", within(1, 0.1), noLimit, full...) // with every exit loaded, the paper finds no gain
	compare("two exits closed", clearlyLess, clearlyLess, append(full, set("exits.E2.closed", "true"), set("exits.E8.closed", "true"))...)
}

func checkWideAndNarrow(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "wide-and-narrow"})
	b.check("evacuation time over that on the shortest path", ratio(quickest, shortest, evacuationTime), clearlyLess)
	b.report("share by the wide exit (%)", quickest.each(shareOf("wide")), math.NaN())
}

func checkFlowCap(most float64) func(*bench) {
	return func(b *bench) {
		capped := b.hundredInSmallRoom(set("exits.out.max_flow", "%g", most))
		b.check(fmt.Sprintf("flow with `max_flow: %g` (1/s)", most), capped.each(wholeFlow("out")), between(0.9*most, 1.01*most).beside(most).inEveryRun())
	}
}
