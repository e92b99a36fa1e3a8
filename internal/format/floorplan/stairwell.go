package floorplan

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Stop is a storey that a stairwell serves, with the doors by which it is entered there.
type Stop struct {
	*Storey
	Entries []r2.Vec
}

// well is a rectangle, seen from one of its ends.
type well struct {
	end           plane.Segment // the rest is on its right
	width, length float64
}

// line returns the one across it at some depth, between two shares of its width.
func (w well) line(depth, from, to float64) plane.Segment {
	whole := shifted(w.end, -depth)
	return plane.Segment{A: whole.At(from), B: whole.At(to)}
}

func (w well) depthOf(p r2.Vec) float64 { return -w.end.Side(p) / w.width }

// AddStairwell draws flights into a room of which a file says only that it holds a stair. The stops run upwards.
// It reports whether they fit.
func (b *Building) AddStairwell(d *draft.Draft, name string, outline plane.Ring, stops []Stop, keys draft.Item) bool {
	const inset, leastForTwo, steepest = 0.02, 1.6, 1.2 // m; m; rise over run
	long, short := draft.Rectangular(outline)
	var wells []well
	for _, axes := range [][2]plane.Segment{{long, short}, {long.Reversed(), short}, {short, long}, {short.Reversed(), long}} {
		half := r2.Scale(axes[1].Length()/2-inset, plane.Left(axes[0].Direction()))
		wells = append(wells, well{plane.Segment{A: r2.Sub(axes[0].A, half), B: r2.Add(axes[0].A, half)}, axes[1].Length() - 2*inset, axes[0].Length()})
	}
	tallest := 0.0
	for k := 1; k < len(stops); k++ {
		tallest = max(tallest, stops[k].Z-stops[k-1].Z)
	}
	farthest := func(w well, stops []Stop) (depth float64) {
		for _, stop := range stops {
			for _, p := range stop.Entries {
				depth = max(depth, w.depthOf(p))
			}
		}
		return depth
	}
	best, bestFloor, longest := well{}, 0.0, tallest/2/steepest
	for _, w := range wells {
		floor := max(plane.Clamp(w.width/2, 1, w.length/4), farthest(w, stops)+0.5)
		if run := w.length - floor - w.landing(); w.width >= leastForTwo && run > longest {
			best, bestFloor, longest = w, floor, run
		}
	}
	if best.width > 0 {
		b.addDogLegs(d, name, best, bestFloor, stops)
		return true
	}
	w := slices.MinFunc(wells[:2], func(a, b well) int { return int(math.Copysign(1, farthest(a, stops[:1])-farthest(b, stops[:1]))) })
	floor := plane.Clamp((w.length-tallest/0.65)/2, 0.6, 1.5)
	if len(stops) != 2 || w.width < narrowStair || w.length-2*floor < tallest/steepest {
		return false
	}
	b.Flights = append(b.Flights, Flight{Name: name, Lines: []plane.Segment{w.line(floor, 0, 1), w.line(w.length-floor, 0, 1)}, Low: stops[0].Z, High: stops[1].Z, Keys: keys})
	stops[1].Voids = append(stops[1].Voids, Void{"over a stair", draft.Strip(w.end.Shortened(-0.05, -0.05), -w.length+floor, -floor)})
	return true
}

func (w well) landing() float64 { return min(w.width/2, w.length/4) }

func (b *Building) addDogLegs(d *draft.Draft, name string, w well, floor float64, stops []Stop) {
	const between = 0.05 // the flights
	turn, half := w.length-w.landing(), 0.5-between/2/w.width
	for k, stop := range stops {
		stop.Voids = append(stop.Voids, Void{"a stairwell", d.Joined(draft.Strip(w.end.Shortened(-0.05, -0.05), -w.length-0.05, -floor))})
		if k == 0 {
			continue
		}
		middle := (stops[k-1].Z + stop.Z) / 2
		b.Landings = append(b.Landings, Landing{name, middle, d.Joined(draft.Strip(w.end, -w.length, -turn))})
		b.Flights = append(b.Flights,
			Flight{Name: name, Lines: []plane.Segment{w.line(floor, 0, half), w.line(turn, 0, half)}, Low: stops[k-1].Z, High: middle},
			Flight{Name: name, Lines: []plane.Segment{w.line(turn, 1, 1-half), w.line(floor, 1, 1-half)}, Low: middle, High: stop.Z})
	}
}
