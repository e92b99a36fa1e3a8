package validate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func vehicleCases() []definition {
	return []definition{{"vehicles", "A wheelchair and a bed keep to their speed, their outline and the doors that fit", []string{"buildings", quick}, bothFields, checkVehicles,
		slices.Concat(breaks("^20 m in", "crowds.0.speed=0.5"), breaks("wider door", "doors.narrow.line=[[10, 0.5], [10, 1.7]]"))}}
}

// bedIntoWalls measures how far the outline of a bed, 2 by 0.9 m, reaches out of a floor.
func bedIntoWalls(floor plane.Ring) func(body) float64 {
	const bed, step = 1, 0.05 // the id; m along the outline
	outline := ring(-1, -0.45, 1, -0.45, 1, 0.45, -1, 0.45)
	return func(seen body) (deepest float64) {
		if seen.id != bed {
			return 0
		}
		for i := range outline {
			side := outline.Edge(i)
			for along := 0.0; along < side.Length(); along += step {
				point := r2.Rotate(side.At(along/side.Length()), seen.facing*math.Pi/180, r2.Vec{})
				deepest = max(deepest, beyond(floor, r2.Add(seen.at, point)))
			}
		}
		return deepest
	}
}

func checkVehicles(b *bench) {
	const middle = "[{name: start, line: [[10, 0], [10, 2]]}, {name: end, line: [[30, 0], [30, 2]]}]"
	chair := b.vary("straight", set("crowds.0", "{at: [[0, 1]], vehicle: wheelchair, speed: 1.3}"), set("lines", middle))
	b.check("20 m in a wheelchair, at its 0.69 m/s (s)", chair.each(timeBetween("start", "end")), withinShare(20/0.69, 0.01))

	b.check("wheelchairs that go round to the wider door, of 1", b.vary("narrow-door").each(countAt("wide")), exactly(1))
	b.check("the same of a walker", b.vary("narrow-door", set("crowds.0", "{at: [[2, 1.1]]}")).each(countAt("wide")), exactly(0))

	// The floor goes on beyond the exit, through which the bed's head leaves first.
	bed := b.run(trial{file: "bed", intoWalls: bedIntoWalls(ring(0, 0, 30, 0, 30, 20, 28, 20, 28, 2, 0, 2))})
	b.check("10 m in a bed with two assistants, at its 0.8 m/s (s)", bed.each(timeBetween("start", "end")), withinShare(10/0.8, 0.01))
	b.check("deepest reach of the bed into a wall, round a corner (mm)", bed.each(millimetresIntoWalls), atMost(10).inEveryRun())
}

func checkWheelchair(b *bench) {
	down := []scenario.Override{set("rooms.second.z", "-1"), set("exits.out.z", "-1"), set("stairs.ramp.to", "[[17, 1.25, -1], [17, 2.75, -1]]")}
	for i, changes := range [2][]scenario.Override{nil, down} {
		behind := b.vary("wheelchair", changes...)
		alike := b.vary("wheelchair", append(changes, set("crowds.first", "{name: first, at: [[4.2, 2]], speed: 1.25}"))...)
		b.check(upAndDown[i].name+": time of the 24 behind a wheelchair, over that behind a walker", ratio(behind, alike, lastToCross("out")), clearlyMore)
	}
}
