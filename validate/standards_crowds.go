package validate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// lastToCross measures when the last of the first crowd crosses a line.
func lastToCross(line string) func(*outcome) float64 {
	return func(o *outcome) (last float64) {
		for id, time := range o.firstCrossings(line) {
			if o.people[id-1].Group == 0 {
				last = max(last, time)
			}
		}
		return last
	}
}

func checkCounterflow(b *bench) {
	model, peer, before := Series{Name: b.strategy, Joined: true}, Series{Name: "FDS+Evac", Joined: true}, 0.0
	for i, opposing := range []float64{0, 10, 50, 100} {
		time := b.run(trial{file: "counterflow", seeds: 6, set: []scenario.Override{set("crowds.opposing.count", "%g", opposing)}}).mean(lastToCross("second-room"))
		reference, quantity := [...]float64{50, 75, 107, 136}[i], fmt.Sprintf("last in the second room against %g; FDS+Evac's (s)", opposing)
		if i == 0 {
			b.report(quantity, reference, time, 0)
		} else {
			b.between(quantity, reference, time, before, math.Inf(1))
			b.findings[len(b.findings)-1].Tolerance = "above the last"
		}
		before = time
		model.add(opposing, time)
		peer.add(opposing, reference)
	}
	b.figure("Counterflow", "opposing people", "time (s)", peer, model)
}

func checkLargeRoom(b *bench) {
	four := b.run(trial{file: "large-room"}).mean(evacuationTime)
	two := b.run(trial{file: "large-room", set: []scenario.Override{set("exits.north-west.closed", "true"), set("exits.north-east.closed", "true")}}).mean(evacuationTime)
	b.report("time with four exits; FDS+Evac's (s)", 221, four, 0)
	b.between("time with two exits over that", 2, two/four, 1.7, 2.3)
}

func checkTwoRooms(b *bench) {
	barrier := func(x, length, width float64) string {
		return fmt.Sprintf("{shape: %s}, {shape: %s}", box(x, -6, x+length, -width/2), box(x, width/2, x+length, 6))
	}
	run := func(barriers string, more ...scenario.Override) outcomes {
		return b.run(trial{file: "two-rooms", seeds: 2, set: append(more, set("obstacles", "[%s]", barriers))})
	}
	flow := func(line string) func(*outcome) float64 {
		return func(o *outcome) float64 { return o.passings(line).WholeFlow() }
	}
	door, cleared := barrier(10, 0.2, 1), lastToCross("first")
	b.report("first room clear, goal just behind the door (s)", math.NaN(), run(door, set("exits.0.line", "[[10.5, -5], [10.5, 5]]")).mean(cleared), 0)
	short := run(door).mean(cleared)
	b.report("the same, goal far behind (s)", math.NaN(), short, 0)
	long := run(barrier(10, 5, 1))
	b.atLeast("the same with a passage of 5 m, over that", long.mean(cleared)/short, 1)
	both := run(door + ", " + barrier(20.2, 0.2, 1))
	b.report("flow at the first of two doors (1/s)", math.NaN(), both.mean(flow("first")), 0)
	b.report("flow at the second (1/s)", math.NaN(), both.mean(flow("second")), 0)
	b.atLeast("flow of a passage of 1.0 m over one of 0.8", long.mean(flow("first"))/run(barrier(10, 5, 0.8)).mean(flow("first")), 1)
	b.atLeast("flow of a passage of 1.2 m over one of 1.0", run(barrier(10, 5, 1.2)).mean(flow("first"))/long.mean(flow("first")), 1)
}

func checkWideCorner(b *bench) {
	straight := func(length float64) float64 {
		crowd := fmt.Sprintf("{shape: %s, count: 500}", box(0, 0, 6, 20))
		return b.run(trial{file: "straight", seeds: 2, set: straightCorridor(length, 20, crowd)}).mean(evacuationTime)
	}
	corner, short, long := b.run(trial{file: "wide-corner", seeds: 2}).mean(evacuationTime), straight(44), straight(75.4)
	b.report("time over 44 m straight (s)", math.NaN(), short, 0)
	b.report("time over 75.4 m straight (s)", math.NaN(), long, 0)
	if b.strategy == "static" { // which sends everybody to the inner corner, by its definition
		b.report("time round the corner (s)", math.NaN(), corner, 0)
	} else {
		b.between("time round the corner (s)", math.NaN(), corner, short, long)
	}
}

func checkAssignedExits(b *bench) {
	runs := b.run(trial{file: "cabins", seeds: 4})
	b.exactly("people who take the exit they were given", runs.mean(func(o *outcome) (count float64) {
		for _, p := range o.people {
			count += oneIf(p.Exit >= 0 && slices.Contains(o.scenario.Crowds[p.Group].Goal, o.scenario.Exits[p.Exit].Name))
		}
		return count
	}), 23)
	b.report("evacuation time (s)", math.NaN(), runs.mean(evacuationTime), 0)
}

func checkExitChoice(b *bench) {
	runs := b.run(trial{file: "large-room", seeds: 2, set: []scenario.Override{
		set("exits", "[{name: nearer, line: [[21, 20], [22, 20]]}, {name: farther, line: [[27, 20], [28, 20]]}]"),
		set("crowds.0", "{shape: %s, count: 1000}", box(2, 2, 18, 18)),
	}})
	b.between("share by the farther exit (%)", math.NaN(), runs.mean(func(o *outcome) float64 {
		return 100 * o.meanOf(func(p sim.Person) float64 { return oneIf(p.Exit == 1) })
	}), 5, 50)
}

func checkExitCloses(b *bench) {
	o := b.run(trial{file: "exit-closes", tracks: true})[0]
	b.exactly("people by the exit that closes", float64(len(o.passings("first"))), 0)
	gain := math.NaN()
	if len(o.Tracks) > 0 && len(o.Tracks[0].Points) > 10 {
		closing := r2.Vec{Y: 12}
		from, to := o.Tracks[0].Points[0], o.Tracks[0].Points[10]
		gain = (plane.Distance(from, closing) - plane.Distance(to, closing)) / plane.Distance(from, to)
	}
	b.atLeast("share of the way before that which leads to it", gain, 0.9)
}
