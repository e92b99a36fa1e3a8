package floorplan

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Tread is a level face of a stair, which may prove to be hidden, or a landing. A ramp is cut into bands that count as treads.
type Tread struct {
	Z     float64
	Shape plane.Region
	Rise  float64 // within a band, whose Z is that of its upper edge; 0 for a level face
}

// step is the part of a tread that can be walked on.
type step struct {
	Tread
	edges     []plane.Segment
	centre    r2.Vec
	up, down  []*riser
	isLanding bool
}

// riser joins two steps. The upper is on the right of its line.
type riser struct {
	line         plane.Segment
	lower, upper *step
}

// Climb adds the flights and landings that some faces make, however the stair turns. It reports whether there were any.
func (b *Building) Climb(d *draft.Draft, name string, faces []Tread) bool {
	steps := visibleSteps(d, faces)
	if len(steps) == 1 {
		return b.addLoneTread(name, steps[0])
	}
	joinSteps(steps)
	for _, s := range steps {
		s.isLanding = s.Rise == 0 && s.isRoomy()
	}
	flights, landings := len(b.Flights), len(b.Landings)
	for _, s := range steps {
		if s.isLanding {
			b.Landings = append(b.Landings, Landing{name, s.Z, s.Shape})
			b.addSingleSteps(name, s)
			continue
		}
		if below := s.below(); below != nil && !below.lower.isLanding && below.lower.above() == below {
			continue
		}
		chain := []*step{s}
		for next := s.above(); next != nil && !next.upper.isLanding && next.upper.below() == next; next = next.upper.above() {
			chain = append(chain, next.upper)
		}
		b.addChain(d, name, chain)
	}
	if len(b.Flights) == flights {
		b.Landings = b.Landings[:landings]
	}
	return len(b.Flights) > flights
}

// visibleSteps joins the faces of one height, and takes off what is under others: undersides, and the floor under nosings.
func visibleSteps(d *draft.Draft, faces []Tread) (steps []*step) {
	const sameHeight, thickest, leastArea, leastWidth = 0.004, 0.45, 0.03, 0.075 // handrails and strings are narrower
	height := func(t Tread) float64 { return t.Z - min(t.Rise, sameHeight) }     // a band comes before the landing that it leads up to
	faces = slices.SortedStableFunc(slices.Values(faces), func(a, b Tread) int { return cmp.Compare(height(a), height(b)) })
	slight := func(rings []plane.Ring) bool {
		return plane.Region{rings}.Area() < leastArea || draft.MeanWidth(rings) < leastWidth
	}
	var levels []Tread
	for start := 0; start < len(faces); {
		level, end := Tread{Z: faces[start].Z, Rise: faces[start].Rise}, start
		for ; end < len(faces) && faces[end].Z < faces[start].Z+sameHeight && (faces[end].Rise > 0) == (level.Rise > 0); end++ {
			level.Z, level.Shape = faces[end].Z, append(level.Shape, faces[end].Shape...)
		}
		if level.Shape = slices.DeleteFunc(d.Joined(level.Shape), slight); len(level.Shape) > 0 {
			levels = append(levels, level)
		}
		start = end
	}
	for k, level := range levels {
		var above plane.Region
		for next := k + 1; next < len(levels) && levels[next].Z < level.Z+thickest; next++ {
			above = append(above, levels[next].Shape...)
		}
		for _, rings := range slices.DeleteFunc(d.Minus(level.Shape, above), slight) {
			shape := plane.Region{rings[:1]} // holes are where posts stand
			steps = append(steps, &step{Tread: Tread{level.Z, shape, level.Rise}, edges: shape.Edges(), centre: plane.PointIn(shape[0])})
		}
	}
	return steps
}

func joinSteps(steps []*step) {
	const lowestRiser, highestRiser, widestGap, shortest = 0.04, 0.32, 0.08, 0.45
	for k, lower := range steps {
		box := plane.Pad(lower.Shape.Bounds(), widestGap)
		for _, upper := range steps[k+1:] {
			if upper.Z-lower.Z > highestRiser {
				break
			}
			if upper.Z-lower.Z < lowestRiser && max(upper.Rise, lower.Rise) == 0 || !plane.BoxesMeet(box, upper.Shape.Bounds()) {
				continue
			}
			if line := upper.sideTowards(lower, widestGap); line.Length() >= shortest {
				r := &riser{line, lower, upper}
				lower.up, upper.down = append(lower.up, r), append(upper.down, r)
			}
		}
	}
}

// sideTowards returns the part of a step's outline that adjoins another, with the step on its right.
func (s *step) sideTowards(other *step, widestGap float64) (side plane.Segment) {
	const straight = 0.6 // share of the whole that one edge must have to stand for it
	gapAt := func(p r2.Vec) float64 { _, gap := plane.Nearest(other.edges, p); return gap }
	least := math.Inf(1)
	for _, edge := range s.edges {
		least = min(least, gapAt(edge.At(0.5)), gapAt(edge.At(0.25)), gapAt(edge.At(0.75)))
	}
	for _, edge := range other.edges {
		_, gap := plane.Nearest(s.edges, edge.At(0.5))
		least = min(least, gap)
	}
	if least > widestGap {
		return side
	}
	var ends []r2.Vec
	for _, edge := range s.edges {
		if run, near := longestRun(edge, func(p r2.Vec) bool { return gapAt(p) < least+0.015 }); near {
			if ends = append(ends, run.A, run.B); run.Length() > side.Length() {
				side = run
			}
		}
	}
	if ends == nil {
		return side
	}
	if whole := draft.Span(ends); side.Length() < straight*whole.Length() { // a curved nosing
		if whole.Side(s.centre) > 0 {
			return whole.Reversed()
		}
		return whole
	}
	return side.Reversed() // outlines run anticlockwise
}

func widest(risers []*riser) *riser {
	if len(risers) == 0 {
		return nil
	}
	return slices.MaxFunc(risers, func(a, b *riser) int { // and of two that are about as wide, the lower
		return cmp.Compare(a.line.Length()-(a.upper.Z-a.lower.Z), b.line.Length()-(b.upper.Z-b.lower.Z))
	})
}

func (s *step) above() *riser { return widest(s.up) }
func (s *step) below() *riser { return widest(s.down) }

// isRoomy reports whether a step is large enough to be a landing. A winder is not.
func (s *step) isRoomy() bool {
	const square, deep = 0.7, 0.6 // share of a square of its width; m
	in, out := s.below(), s.above()
	if in == nil && out == nil {
		return false
	}
	width, area := cmp.Or(in, out).line.Length(), s.Shape.Area()
	if in == nil || out == nil || len(s.up) > 1 || len(s.down) > 1 {
		return area/width >= deep
	}
	apart := min(in.line.Distance(out.line.A), in.line.Distance(out.line.B), out.line.Distance(in.line.A), out.line.Distance(in.line.B))
	return area >= square*width*out.line.Length() && area/width >= deep || apart >= deep
}

// opposite returns the side of the first or last step that faces a riser, pointing the same way.
func (s *step) opposite(line plane.Segment) (best plane.Segment) {
	const straight = 0.995 // a cosine
	score := 0.0
	for k, edge := range s.edges {
		for next := k + 1; next < k+len(s.edges) && r2.Dot(s.edges[next%len(s.edges)].Direction(), edge.Direction()) > straight; next++ {
			edge.B = s.edges[next%len(s.edges)].B
		}
		away := math.Abs(line.Side(edge.At(0.5))) / line.Length()
		if value := math.Abs(r2.Dot(r2.Sub(edge.B, edge.A), line.Direction())) * min(away, 0.1); value > score {
			best, score = edge, value
		}
	}
	if best.Length() < line.Length()/2 { // a rounded step
		return shifted(line, math.Copysign(s.Shape.Area()/line.Length(), line.Side(s.centre)))
	}
	if r2.Dot(best.Direction(), line.Direction()) < 0 {
		return best.Reversed()
	}
	return best
}

const shortestFlight = 0.27 // in plan

// addSingleSteps joins a landing to those that are one riser above it.
func (b *Building) addSingleSteps(name string, s *step) {
	for _, r := range s.up {
		if r.upper.isLanding {
			b.Flights = append(b.Flights, Flight{Name: name, Lines: []plane.Segment{shifted(r.line, shortestFlight/2), shifted(r.line, -shortestFlight/2)}, Low: s.Z, High: r.upper.Z})
		}
	}
}

// addLoneTread adds the flight of two risers that has one tread, which does not show which way is up. It reports whether the step is a tread.
func (b *Building) addLoneTread(name string, s *step) bool {
	const usualRiser, deepest = 0.17, 0.5 // m
	long, short := draft.Rectangular(s.Shape[0][0])
	if s.Rise > 0 || short.Length() > deepest || long.Length() < narrowStair {
		return false
	}
	half := max(short.Length(), shortestFlight) / 2
	lines := []plane.Segment{shifted(long, half), shifted(long, -half)}
	b.Flights = append(b.Flights, Flight{Name: name, Lines: lines, Low: s.Z - usualRiser, High: s.Z + usualRiser, eitherWay: true})
	return true
}

// addChain adds the flight of some steps that follow each other.
func (b *Building) addChain(d *draft.Draft, name string, chain []*step) {
	first, last := chain[0], chain[len(chain)-1]
	foot, head := first.below(), last.above()
	if foot != nil && !foot.lower.isLanding {
		foot = nil
	}
	if head != nil && !head.upper.isLanding {
		head = nil
	}
	f := Flight{Name: name}
	var heights []float64
	if foot != nil {
		f.Lines, heights = append(f.Lines, foot.line), append(heights, foot.lower.Z)
	}
	for k, s := range chain {
		if heights = append(heights, s.Z); k > 0 {
			f.Lines = append(f.Lines, s.below().line)
		}
	}
	if head != nil {
		f.Lines, heights = append(f.Lines, head.line), append(heights, head.upper.Z)
	}
	if len(f.Lines) == 0 {
		return
	}
	f.Low, f.High = heights[0], heights[len(heights)-1]
	f.Riser = (f.High - f.Low) / float64(len(heights)-1)
	if foot == nil {
		f.Lines, f.Low = slices.Insert(f.Lines, 0, first.opposite(f.Lines[0])), f.Low-cmp.Or(first.Rise, f.Riser)
	}
	if head == nil {
		f.Lines = append(f.Lines, last.opposite(f.Lines[len(f.Lines)-1]))
		if last.Rise == 0 {
			f.High += f.Riser / 2 // the last tread is at the floor, or one riser below it
		}
	}
	if f.run() < shortestFlight {
		f.Lines[len(f.Lines)-1] = shifted(f.Lines[len(f.Lines)-1], f.run()-shortestFlight)
	}
	if f.Tread = f.run() / float64(len(chain)); first.Rise > 0 {
		const steepestRamp = 0.25
		if f.Riser, f.Tread = 0, 0; f.High-f.Low <= steepestRamp*f.run() {
			f.Keys = f.Keys.With("kind", "ramp")
		}
	}
	b.addWinding(d, f)
}

// turn returns the angle through which some lines turn, in degrees.
func turn(lines []plane.Segment) (degrees float64) {
	for k := 1; k < len(lines); k++ {
		a, b := lines[k-1].Direction(), lines[k].Direction()
		degrees += math.Atan2(r2.Cross(a, b), r2.Dot(a, b)) * 180 / math.Pi
	}
	return math.Abs(degrees)
}

// addWinding splits a flight that would lie over itself, by taking a quarter turn in its middle as a landing.
func (b *Building) addWinding(d *draft.Draft, f Flight) {
	const most, landing = 300, 100 // degrees
	count := len(f.Lines)
	from, to := count/2, count/2
	for turn(f.Lines[from:to+1]) < landing && from > 1 && to < count-2 {
		from, to = from-1, to+1
	}
	if turn(f.Lines) <= most || from == to {
		f.Lines = straightened(f.Lines)
		b.Flights = append(b.Flights, f)
		return
	}
	lower, upper := f, f
	z := f.Low + (f.High-f.Low)*float64(from)/float64(from+count-1-to)
	lower.Lines, lower.High, upper.Lines, upper.Low = slices.Clone(f.Lines[:from+1]), z, slices.Clone(f.Lines[to:]), z
	b.Landings = append(b.Landings, Landing{f.Name, z, d.Joined(plane.Region{{plane.Band(f.Lines[from : to+1])}})})
	d.List(draft.Assumed, "stairs that wind a whole turn, of which a quarter is taken as a level landing", "`%.60s`", f.Name)
	b.addWinding(d, lower)
	b.addWinding(d, upper)
}

// straightened keeps the lines that give a flight its shape. One whose treads are parallel gets the width that they all have.
func straightened(lines []plane.Segment) []plane.Segment {
	const parallel, tolerance = 0.998, 0.04 // a cosine; m
	first, last := lines[0], lines[len(lines)-1]
	along := first.Direction()
	from, to := math.Inf(-1), math.Inf(1)
	for _, line := range lines {
		from, to = max(from, r2.Dot(r2.Sub(line.A, first.A), along)), min(to, r2.Dot(r2.Sub(line.B, first.A), along))
		if r2.Dot(line.Direction(), along) < parallel {
			to = math.Inf(-1)
		}
	}
	if to-from > max(narrowStair, 0.7*min(first.Length(), last.Length())) {
		common := plane.Segment{A: plane.Along(first.A, along, from), B: plane.Along(first.A, along, to)}
		return []plane.Segment{common, shifted(common, first.Side(last.At(0.5))/first.Length())}
	}
	kept := lines[:1:1]
	for k := 1; k < len(lines)-1; k++ {
		before, after := kept[len(kept)-1], lines[k+1]
		off := max(plane.Segment{A: before.A, B: after.A}.Distance(lines[k].A), plane.Segment{A: before.B, B: after.B}.Distance(lines[k].B))
		if off > tolerance || r2.Dot(before.Direction(), after.Direction()) < 0.8 {
			kept = append(kept, lines[k])
		}
	}
	return append(kept, last)
}
