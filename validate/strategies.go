package validate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

var (
	doorChoosers = []string{"locally-quickest", "sfpe"}
	kemlohsFour  = []string{"lsp", "gsp", "lsq", "gsq"}
)

func strategyCases() []Case {
	tags, quick := []string{"strategies"}, []string{"strategies", "quick"}
	return []Case{
		{"sfpe-door", "SFPE against the hand calculation", quick, []string{"sfpe"}, checkSFPE},
		{"divided-door", "Both halves of a divided door are used (Thornton et al. 2012)", quick, doorChoosers, checkDividedDoor},
		{"turnstiles", "A crowd spreads over twelve turnstiles (Thornton et al. 2012)", tags, doorChoosers, checkTurnstiles},
		{"room-in-room", "No detours to dodge a queue, and no walking back and forth (Thornton et al. 2012)", tags, doorChoosers, checkRoomInRoom},
		{"hall-jams", "Jam size at four unequal exits (Kemloh Wagoum et al. 2012, table 1)", tags, kemlohsFour, checkHallJams},
		{"arena", "Quickest against shortest paths in a grandstand (Kemloh Wagoum et al. 2012)", tags, []string{"lsq", "gsq"}, checkArena},
		{"wide-and-narrow", "A wide exit relieves a nearer, narrow one", tags, []string{"dynamic", "locally-quickest", "lsq", "gsq"}, checkWideAndNarrow},
	}
}

// counterpart gives for each quickest-path strategy the shortest-path one of the same family.
var counterpart = map[string]string{"dynamic": "static", "locally-quickest": "shortest", "sfpe": "shortest", "lsq": "lsp", "gsq": "gsp"}

// runBoth runs a trial with the bench's strategy and with its counterpart, on the same movement model.
func (b *bench) runBoth(t trial) (quickest, shortest outcomes) {
	quickest = b.run(t)
	t.strategy = counterpart[b.strategy]
	if b.strategy == "sfpe" {
		t.set = append(t.set, set("settings.movement", "sfpe"))
	}
	return quickest, b.run(t)
}

func hundredInSmallRoom(more ...scenario.Override) trial {
	return trial{file: "small-room", seeds: 2, set: append(more, set("crowds.0", "{in: room, count: 100}"))}
}

func checkSFPE(b *bench) {
	const width, roomArea = 1 - 2*0.15, 8*5 - 25*0.15 // m and m², less the boundary layer
	specificFlow := func(density float64) float64 { return (1 - 0.266*density) * 1.4 * density }
	span := func(o *outcome) float64 { return 99 / o.passings("out").WholeFlow() }
	b.withinShare("100 people through 1 m at the peak flow (s)", 99/(1.316*width),
		b.run(hundredInSmallRoom(set("settings.sfpe.max_specific_flow", "true"))).mean(span), 0.02)
	byHand := 0.0
	for left := 100.0; left > 1; left-- {
		byHand += 1 / (specificFlow(min(3, max(1.9, left/roomArea))) * width)
	}
	b.withinShare("the same at the flow of the room's density (s)", byHand, b.run(hundredInSmallRoom()).mean(span), 0.02)
	b.report("IMO test 10, against Pathfinder's SFPE mode (s)", 21.2, b.run(pathfindersCabins).mean(evacuationTime), 0)
}

// shareOf measures the percentage of people who leave by an exit.
func shareOf(exit string) func(*outcome) float64 {
	return func(o *outcome) float64 { return 100 * float64(len(o.passings(exit))) / float64(len(o.people)) }
}

func checkDividedDoor(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "divided-door", seeds: 2})
	b.between("share by the upper half (%)", math.NaN(), quickest.mean(shareOf("upper")), 35, 55)
	b.atMost("the same on the shortest path, over that", shortest.mean(shareOf("upper"))/quickest.mean(shareOf("upper")), 0.5)
	b.atMost("evacuation time over that on the shortest path", quickest.mean(evacuationTime)/shortest.mean(evacuationTime), 0.75)
}

func checkTurnstiles(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "turnstiles", seeds: 2})
	shares := func(name string, runs outcomes) (used float64) {
		curve := Series{Name: name, Joined: true}
		for number := 1; number <= 12; number++ {
			share := runs.mean(shareOf(fmt.Sprint("turnstile-", number)))
			curve.add(float64(number), share)
			used += oneIf(share >= 2)
		}
		b.figure("Use of the turnstiles, "+b.strategy, "turnstile, from the corner", "people (%)", curve)
		return used
	}
	chosen, nearest := shares("door choice", quickest), shares("shortest path", shortest)
	b.report("turnstiles that take 2 % or more, on the shortest path", math.NaN(), nearest, 0)
	b.report("the same with door choice", math.NaN(), chosen, 0)
	b.atLeast("the second over the first", chosen/nearest, 2)
	b.atMost("evacuation time over that on the shortest path", quickest.mean(evacuationTime)/shortest.mean(evacuationTime), 1)
}

func checkRoomInRoom(b *bench) {
	booth := b.run(trial{file: "room-in-room", seeds: 2})
	b.exactly("people who go through the small room", booth.mean(func(o *outcome) float64 {
		return float64(len(o.passings("booth-south")) + len(o.passings("booth-east")))
	}), 0)
	rooms := b.run(trial{file: "two-queues", seeds: 2, tracks: true})
	b.report("people who change rooms for the other queue", math.NaN(), rooms.mean(func(o *outcome) float64 { return float64(len(o.passings("between"))) }), 0)
	b.exactly("people who walk there and back", floats.Sum(rooms.each(func(o *outcome) (count float64) {
		const door, wellInside = 10, 1.0 // m
		for _, t := range o.Tracks {
			changes, side := 0, math.Copysign(1, t.Points[0].X-door)
			for _, p := range t.Points {
				if (p.X-door)*side < -wellInside {
					changes, side = changes+1, -side
				}
			}
			count += oneIf(changes > 1)
		}
		return count
	})), 0)
}

// tableOne gives the mean jam area, m², at the exits of 0.9, 1.2, 2.4 and 5 m.
var tableOne = map[string][4]float64{
	"lsp": {53.7, 52.8, 27.4, 13.2}, "gsp": {53.7, 52.8, 27.4, 13.2}, "gsq": {48.8, 48.2, 31.3, 20.3}, "lsq": {49.3, 42.5, 28.1, 18.1},
}

func checkHallJams(b *bench) {
	areas := reportHallJams(b)
	b.exactly("exits with a larger jam than the next narrower one", oneIf(areas[1] > areas[0])+oneIf(areas[2] > areas[1])+oneIf(areas[3] > areas[2]), 0)
}

func reportHallJams(b *bench) (areas [4]float64) {
	runs := b.run(trial{file: "examples/four-exits"})
	model, paper := Series{Name: b.strategy, Joined: true}, Series{Name: "paper, " + b.strategy, Measured: true}
	for exit, width := range []float64{0.9, 1.2, 2.4, 5} {
		areas[exit] = runs.mean(func(o *outcome) float64 { return o.jams[exit].MeanArea(o.evacuation) })
		b.report(fmt.Sprintf("mean jam at the %g m exit (m²)", width), math.NaN(), areas[exit], 0)
		b.report(fmt.Sprintf("the paper's at %g m (m²)", width), math.NaN(), tableOne[b.strategy][exit], 0)
		model.add(width, areas[exit])
		paper.add(width, tableOne[b.strategy][exit])
	}
	b.report("evacuation time (s)", math.NaN(), runs.mean(evacuationTime), 0)
	b.figure("Mean jam size", "exit width (m)", "area of bodies (m²)", paper, model)
	return areas
}

func jamTime(o *outcome) float64 { return o.meanOf(func(p sim.Person) float64 { return p.JamTime }) }

func checkArena(b *bench) {
	ratios := func(changes ...scenario.Override) (evacuation, jam float64) {
		quickest, shortest := b.runBoth(trial{file: "examples/arena", seeds: 6, set: changes})
		return quickest.mean(evacuationTime) / shortest.mean(evacuationTime), quickest.mean(jamTime) / shortest.mean(jamTime)
	}
	evacuation, jam := ratios()
	b.atMost("one block: evacuation time over that on the shortest path", evacuation, 1)
	b.atMost("one block: jam time, likewise", jam, 1)
	var capped []scenario.Override // at SFPE's flow, which gives queues as long as the paper's
	for exit := range 8 {
		capped = append(capped, set(fmt.Sprintf("exits.%d.max_flow", exit), "1.2"))
	}
	evacuation, jam = ratios(capped...)
	b.atMost("the same with exits of 1.2 people/s: evacuation time", evacuation, 0.9)
	b.atMost("the same: jam time", jam, 0.9)
	full := []scenario.Override{set("crowds.0.count", "250"), set("crowds.2.count", "250"), set("crowds.3.count", "250")}
	evacuation, jam = ratios(full...)
	b.within("four blocks: evacuation time, likewise", 1, evacuation, 0.1)
	b.report("four blocks: jam time, likewise", math.NaN(), jam, 0)
	evacuation, jam = ratios(append(full, set("exits.E2.closed", "true"), set("exits.E8.closed", "true"))...)
	b.atMost("two exits closed: evacuation time, likewise", evacuation, 1)
	b.atMost("two exits closed: jam time, likewise", jam, 1)
}

func checkWideAndNarrow(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "wide-and-narrow", seeds: 30})
	b.atMost("evacuation time over that on the shortest path", quickest.mean(evacuationTime)/shortest.mean(evacuationTime), 0.9)
	b.report("share by the wide exit (%)", math.NaN(), quickest.mean(shareOf("wide")), 0)
}

func checkFlowCap(limit float64) func(*bench) {
	return func(b *bench) {
		runs := b.run(hundredInSmallRoom(set("exits.out.max_flow", "%g", limit)))
		flows := runs.each(func(o *outcome) float64 { return o.passings("out").WholeFlow() })
		b.between(fmt.Sprintf("flow with `max_flow: %g` (1/s)", limit), limit, floats.Max(flows), 0.9*limit, 1.01*limit)
	}
}
