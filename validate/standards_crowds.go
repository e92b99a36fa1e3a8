package validate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func checkCounterflow(b *bench) {
	model, peer := Series{Name: b.strategy, Joined: true}, Series{Name: "FDS+Evac", Joined: true}
	var before sample
	for i, opposing := range []float64{0, 10, 50, 100} {
		time := b.vary("counterflow", set("crowds.opposing.count", "%g", opposing)).each(lastToCross("second-room"))
		reference := [...]float64{50, 75, 107, 136}[i]
		model.add(opposing, b.report(fmt.Sprintf("last in the second room against %g; FDS+Evac's (s)", opposing), time, reference))
		peer.add(opposing, reference)
		if before != nil {
			b.check(fmt.Sprintf("against %g, over the time before", opposing), time.over(before), clearlyMore)
		}
		before = time
	}
	b.figure("Counterflow", "opposing people", "time (s)", peer, model)
}

func checkLargeRoom(b *bench) {
	four := b.vary("large-room")
	two := b.vary("large-room", set("exits.north-west.closed", "true"), set("exits.north-east.closed", "true"))
	b.report("time with four exits; FDS+Evac's (s)", four.each(evacuationTime), 221)
	b.check("time with two exits over that", ratio(two, four, evacuationTime), between(1.7, 2.3).beside(2))
}

func checkTwoRooms(b *bench) {
	barrier := func(x, length, width float64) string {
		return fmt.Sprintf("{shape: %s}, {shape: %s}", box(x, -6, x+length, -width/2), box(x, width/2, x+length, 6))
	}
	with := func(barriers string, more ...scenario.Override) *runs {
		return b.vary("two-rooms", append(more, set("obstacles", "[%s]", barriers))...)
	}
	door, cleared, flow := barrier(10, 0.2, 1), lastToCross("first"), wholeFlow("first")
	short, long, both := with(door), with(barrier(10, 5, 1)), with(door+", "+barrier(20.2, 0.2, 1))
	b.report("first room clear, goal just behind the door (s)", with(door, set("exits.0.line", "[[10.5, -5], [10.5, 5]]")).each(cleared), math.NaN())
	b.report("the same, goal far behind (s)", short.each(cleared), math.NaN())
	b.check("the same with a passage of 5 m, over that", ratio(long, short, cleared), clearlyMore)
	b.report("flow at the first of two doors (1/s)", both.each(flow), math.NaN())
	b.report("flow at the second (1/s)", both.each(wholeFlow("second")), math.NaN())
	b.check("flow of a passage of 1.0 m over one of 0.8", ratio(long, with(barrier(10, 5, 0.8)), flow), clearlyMore)
	b.check("flow of a passage of 1.2 m over one of 1.0", ratio(with(barrier(10, 5, 1.2)), long, flow), clearlyMore)
}

func checkWideCorner(b *bench) {
	straight := func(length float64) sample {
		return b.vary("straight", straightCorridor(length, 20, fmt.Sprintf("{shape: %s, count: 500}", box(0, 0, 6, 20)))...).each(evacuationTime)
	}
	corner, short, long := b.vary("wide-corner").each(evacuationTime), straight(44), straight(75.4)
	b.report("time over 44 m straight (s)", short, math.NaN())
	b.report("time over 75.4 m straight (s)", long, math.NaN())
	b.report("time with the corner (s)", corner, math.NaN())
	b.check("over the shorter straight", corner.over(short), atLeast(1))
	b.check("round the corner, over the longer straight", corner.over(long), atMost(1))
}

func checkAssignedExits(b *bench) {
	cabins := b.vary("cabins")
	b.check("people who take the exit they were given", cabins.each(func(o *outcome) (count float64) {
		for _, p := range o.people {
			given := "main"
			if cabin := p.Group + 1; slices.Contains([]int{5, 6, 11, 12}, cabin) {
				given = "secondary"
			}
			count += oneIf(p.Exit >= 0 && o.scenario.Exits[p.Exit].Name == given)
		}
		return count
	}), exactly(23))
	b.report("evacuation time (s)", cabins.each(evacuationTime), math.NaN())
}

func checkExitChoice(b *bench) {
	room := b.vary("large-room", set("crowds.0", "{shape: %s, count: 1000}", box(2, 2, 18, 18)),
		set("exits", "[{name: nearer, line: [[21, 20], [22, 20]]}, {name: farther, line: [[27, 20], [28, 20]]}]"))
	b.check("share by the farther exit (%)", room.each(shareOf("farther")), between(5, 50))
}

func checkExitCloses(b *bench) {
	room := b.run(trial{file: "exit-closes", tracks: true})
	b.check("people by the exit that closes", room.each(countAt("first")), exactly(0))
	b.check("share of the way before that which leads to it", room.each(func(o *outcome) float64 {
		const closes = 10 // frame
		if len(o.Tracks) == 0 || len(o.Tracks[0].Points) <= closes {
			return math.NaN()
		}
		exit, from, to := r2.Vec{Y: 12}, o.Tracks[0].Points[0], o.Tracks[0].Points[closes]
		return (plane.Distance(from, exit) - plane.Distance(to, exit)) / plane.Distance(from, to)
	}), atLeast(0.9))
}
