package validate

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func evacuationTime(o *outcome) float64 { return o.evacuation }

func millimetresIntoWalls(o *outcome) float64 { return 1000 * o.intoWalls }

func leftBehind(o *outcome) (count float64) {
	for _, p := range o.people {
		count += oneIf(p.Exit < 0 && math.IsNaN(p.Arrived)) // an area may be their goal
	}
	return count
}

// meanOf returns the mean of a measure over the people of whom it is not NaN.
func (o *outcome) meanOf(value func(sim.Person) float64) float64 {
	var values []float64
	for _, p := range o.people {
		if x := value(p); !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	return stat.Mean(values, nil)
}

func perPerson(value func(sim.Person) float64) func(*outcome) float64 {
	return func(o *outcome) float64 { return o.meanOf(value) }
}

// passings are the first crossings of a line.
func (o *outcome) passings(line string) measure.Passings {
	var crossings []measure.Passing
	for _, c := range o.crossings {
		if c.Line == line {
			crossings = append(crossings, measure.Passing{ID: c.ID, Time: c.Time, Direction: c.Direction})
		}
	}
	return measure.FirstPassings(crossings)
}

// firstCrossings returns when each person first crossed a line, by id.
func (o *outcome) firstCrossings(line string) map[int]float64 {
	first := map[int]float64{}
	for _, p := range o.passings(line) {
		first[p.ID] = p.Time
	}
	return first
}

// cumulative returns how many have passed a line by each time.
func (o *outcome) cumulative(line, name string) Series {
	return Series{Name: name, Joined: true, Points: o.passings(line).Curve(200)}
}

func countAt(line string) func(*outcome) float64 {
	return func(o *outcome) float64 { return float64(len(o.passings(line))) }
}

// shareOf measures the percentage of people who cross a line.
func shareOf(line string) func(*outcome) float64 {
	return func(o *outcome) float64 { return 100 * countAt(line)(o) / float64(len(o.people)) }
}

func wholeFlow(line string) func(*outcome) float64 {
	return func(o *outcome) float64 { return o.passings(line).WholeFlow() }
}

func steadyFlow(line string) func(*outcome) float64 {
	return func(o *outcome) float64 { return o.passings(line).Flow(o.passings(line).Middle()) }
}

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

// timeBetween measures the mean time between two lines, of those who cross both.
func timeBetween(one, other string) func(*outcome) float64 {
	return func(o *outcome) float64 {
		first, second := o.firstCrossings(one), o.firstCrossings(other)
		return o.meanOf(func(p sim.Person) float64 {
			if first[p.ID] == 0 || second[p.ID] == 0 {
				return math.NaN()
			}
			return math.Abs(second[p.ID] - first[p.ID])
		})
	}
}

// window picks the span of a run in which to measure.
type window func(*outcome) measure.Window

func during(from, to float64) measure.Window { return measure.Window{From: from, To: to} }

func fixed(from, to float64) window {
	return func(*outcome) measure.Window { return during(from, to) }
}

// steadyAt is the span from the 10 % to the 90 % crossing of a line.
func steadyAt(line string) window {
	return func(o *outcome) measure.Window { return o.passings(line).Middle() }
}

func regionOf(area r2.Box) plane.Region { return plane.Region{{area.Vertices()}} }

// densityAndSpeed measures an area that is all floor, by the classic method.
func (o *outcome) densityAndSpeed(area r2.Box, w measure.Window) (density, speed float64) {
	return o.Classic(regionOf(area), area.Size().X*area.Size().Y, w)
}

func densityIn(area r2.Box, when window) func(*outcome) float64 {
	return func(o *outcome) float64 {
		density, _ := o.densityAndSpeed(area, when(o))
		return density
	}
}

func speedIn(area r2.Box, when window) func(*outcome) float64 {
	return func(o *outcome) float64 {
		_, speed := o.densityAndSpeed(area, when(o))
		return speed
	}
}

// beyond returns how far a point lies outside a floor, m; within it, that is minus the distance to the nearest wall.
// Checks state the floor themselves, so that they do not rest on the mesh that they test.
func beyond(floor plane.Ring, p r2.Vec) float64 {
	nearest := math.Inf(1)
	for i := range floor {
		nearest = min(nearest, floor.Edge(i).Distance(p))
	}
	if (plane.Region{{floor}}).Contains(p) {
		return -nearest
	}
	return nearest
}

// ring takes its corners as x, y, x, y, ...
func ring(xy ...float64) (corners plane.Ring) {
	for i := 0; i < len(xy); i += 2 {
		corners = append(corners, r2.Vec{X: xy[i], Y: xy[i+1]})
	}
	return corners
}

func distanceWalked(o *outcome) float64 {
	return o.meanOf(func(p sim.Person) float64 { return p.Distance })
}

func jamTime(o *outcome) float64 { return o.meanOf(func(p sim.Person) float64 { return p.JamTime }) }

// ratio divides the mean of a measure in one trial by that in another.
func ratio(one, other *runs, measure func(*outcome) float64) sample {
	return one.each(measure).over(other.each(measure))
}
