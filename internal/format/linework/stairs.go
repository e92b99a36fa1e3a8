package linework

import (
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// run is some parallel lines, a tread apart. Its head is on the right of both of its ends.
type run struct {
	foot, head plane.Segment
	risers     int
}

func (r run) turned() run { return run{r.head.Reversed(), r.foot.Reversed(), r.risers} }

func (r run) outline() plane.Region {
	return plane.Region{{plane.Band([]plane.Segment{r.foot, r.head})}}
}

func (r run) axis() plane.Segment { return plane.Segment{A: r.foot.At(0.5), B: r.head.At(0.5)} }

func findRuns(segments []plane.Segment) (runs []run) {
	const narrowest, widest, fewest = 0.6, 12.0, 3 // m; m; risers
	all := newLines(slices.DeleteFunc(segments, func(s plane.Segment) bool { return s.Length() < narrowest || s.Length() > widest }))
	used := map[int32]bool{}
	for k, first := range all.all {
		if used[int32(k)] {
			continue
		}
		risers := slices.Concat([]plane.Segment{first}, all.following(first, 1, used), all.following(first, -1, used))
		if len(risers) < fewest {
			continue
		}
		along := first.Direction()
		var starts, ends, depths []float64
		for _, s := range risers {
			a, b := r2.Dot(r2.Sub(s.A, first.A), along), r2.Dot(r2.Sub(s.B, first.A), along)
			starts, ends, depths = append(starts, min(a, b)), append(ends, max(a, b)), append(depths, r2.Cross(along, r2.Sub(s.At(0.5), first.A)))
		}
		slices.Sort(starts)
		slices.Sort(ends)
		at := func(depth float64) plane.Segment {
			base := plane.Along(first.A, plane.Left(along), depth)
			return plane.Segment{A: plane.Along(base, along, starts[len(starts)/2]), B: plane.Along(base, along, ends[len(ends)/2])}
		}
		r := run{at(slices.Max(depths)), at(slices.Min(depths)), len(risers)}
		area := draft.Strip(r.foot, -r.axis().Length()-0.1, 0.1)
		for other, s := range all.near(r.axis(), r.foot.Length()) {
			used[other] = used[other] || area.Contains(s.At(0.5))
		}
		runs = append(runs, r)
	}
	return runs
}

// following returns the lines that come one after another on one side of a riser.
func (l lines) following(riser plane.Segment, side float64, used map[int32]bool) (found []plane.Segment) {
	const shortest, longest, most = 0.18, 0.45, 100 // m of a tread; risers
	for last := riser; len(found) < most; found = append(found, last) {
		next, least := last, longest
		for k, s := range l.near(last, longest) {
			depth := side * r2.Cross(riser.Direction(), r2.Sub(s.At(0.5), last.At(0.5)))
			shared := plane.Distance(riser.Closest(s.A), riser.Closest(s.B))
			if !used[k] && depth > shortest && depth < least && areParallel(s, riser) && shared > 0.6*max(s.Length(), riser.Length()) {
				next, least = s, depth
			}
		}
		if least == longest {
			break
		}
		last = next
	}
	return found
}

// stairsOf groups the runs whose ends are near enough to share a landing.
func stairsOf(runs []run) (stairs [][]run) {
	var axes []plane.Segment
	for _, r := range runs {
		axes = append(axes, r.axis())
	}
	all, used := newLines(axes), map[int32]bool{}
	for k, r := range runs {
		if used[int32(k)] {
			continue
		}
		used[int32(k)] = true
		stair := []run{r}
		for next := 0; next < len(stair); next++ {
			own, reach := stair[next].axis(), 1.2+1.5*stair[next].foot.Length()
			for at, other := range all.near(own, reach) {
				if !used[at] && min(plane.Distance(own.A, other.A), plane.Distance(own.A, other.B), plane.Distance(own.B, other.A), plane.Distance(own.B, other.B)) < reach {
					used[at], stair = true, append(stair, runs[at])
				}
			}
		}
		stairs = append(stairs, stair)
	}
	return stairs
}

// stop is a traced sheet, with what says where a stair meets it.
type stop struct {
	*Sheet
	floor                *draft.Finder
	walls, treads, doors lines
	words                [2]lines // up, and down
}

var directions = [2]*regexp.Regexp{regexp.MustCompile(`(?i)^(up|auf|sube|op)\b`), regexp.MustCompile(`(?i)^(dn|down|ab|baja)\b`)}

func newStop(s *Sheet) *stop {
	var floor plane.Region
	var doors []plane.Segment
	for _, room := range s.Storey.Rooms {
		floor = append(floor, room.Shape...)
	}
	for _, door := range s.Storey.Doors {
		doors = append(doors, door.Line)
	}
	st := &stop{Sheet: s, floor: draft.NewFinder(floor), walls: newLines(floor.Edges()), treads: newLines(segmentsOf(s.Stairs)), doors: newLines(doors)}
	for k, word := range directions {
		var places []plane.Segment
		for _, label := range s.Labels {
			if word.MatchString(label.Text) {
				places = append(places, point(label.At))
			}
		}
		st.words[k] = newLines(places)
	}
	return st
}

func (s *stop) shows(stair []run) bool {
	return slices.ContainsFunc(stair, func(r run) bool {
		return s.treads.reach(r.axis().At(0.3), 0.25) || s.treads.reach(r.axis().At(0.7), 0.25)
	})
}

// misfit says how unlikely it is that a stair starts from a line, which has the floor on its left, upwards (0) or downwards (1).
func (s *stop) misfit(edge plane.Segment, direction int) float64 {
	const far = 4.0 // m
	start := beside(edge, 0.1)
	free := s.walls.freeDistance(plane.Segment{A: start, B: beside(edge, far)})
	misfit := 1 - free/far
	if s.floor.At(start) < 0 || free < 0.4 {
		misfit += 100
	}
	for _, door := range s.doors.near(edge, far) {
		way := plane.Segment{A: start, B: door.At(0.5)}
		if edge.Side(way.B) > 0 && way.Length() < far && s.walls.freeDistance(way) > way.Length()-0.6 {
			misfit--
			break
		}
	}
	if s.words[direction].reach(start, 0.3+edge.Length()/2) {
		misfit -= 3
	}
	if s.treads.cover(edge, 0.1) > 0.5 { // a plan breaks a stair off some way from its own floor
		misfit -= 0.5
	}
	return misfit
}

// climb puts the runs of a stair in order from the foot, and reports whether the other way round fits as well.
func climb(stair []run, lower, upper *stop) (best []run, inDoubt bool) {
	const clearly = 0.3
	misfit := func(order []run) float64 {
		sum := lower.misfit(order[0].foot, 0) + upper.misfit(order[len(order)-1].head.Reversed(), 1)
		for k := 1; k < len(order); k++ {
			sum += 3 * plane.Distance(order[k-1].head.At(0.5), order[k].foot.At(0.5))
		}
		return sum
	}
	least := math.Inf(1)
	var extend func(order, rest []run)
	extend = func(order, rest []run) {
		if len(rest) == 0 && misfit(order) < least {
			best, least = slices.Clone(order), misfit(order)
		}
		for k, r := range rest {
			others := slices.Concat(rest[:k], rest[k+1:])
			extend(append(order, r), others)
			extend(append(order, r.turned()), others)
		}
	}
	extend(nil, stair)
	var back []run
	for _, r := range slices.Backward(best) {
		back = append(back, r.turned())
	}
	const beside = 3.0 // m within which the two ends lead to the same place
	return best, misfit(back) < least+clearly && plane.Distance(best[0].foot.At(0.5), back[0].foot.At(0.5)) > beside
}

// JoinStoreys adds the stairs between sheets that have been traced, and are listed upwards.
func JoinStoreys(d *draft.Draft, sheets []*Sheet, b *floorplan.Building) {
	const mostRuns = 4
	var stops []*stop
	for _, s := range sheets {
		stops = append(stops, newStop(s))
	}
	for k := 1; k < len(stops); k++ {
		lower, upper, joined := stops[k-1], stops[k], false
		for _, stair := range stairsOf(findRuns(slices.Concat(lower.treads.all, upper.treads.all))) {
			where := floorplan.Place(stair[0].axis().At(0.5), lower.Z)
			switch {
			case !upper.shows(stair) && k > 1 && stops[k-2].shows(stair), !lower.shows(stair) && k+1 < len(stops) && stops[k+1].shows(stair): // of other storeys
			case len(stair) > mostRuns || (upper.Z-lower.Z)/float64(risersOf(stair)) > 0.3:
				d.List(draft.Serious, "steps that do not make one stair from storey to storey, and are taken as level floor", "%s", where)
			default:
				order, inDoubt := climb(stair, lower, upper)
				if joined = true; inDoubt {
					d.List(draft.Serious, "stairs that may rise the other way; write UP at the foot", "%s", where)
				}
				addStair(d, b, order, lower, upper)
			}
		}
		if !joined {
			d.Warn("no stair joins z = %g and z = %g; name the layer of treads with --layer stairs=NAME, and see that the storeys lie over each other", lower.Z, upper.Z)
		}
	}
}

func risersOf(stair []run) (count int) {
	for _, r := range stair {
		count += r.risers
	}
	return count
}

func addStair(d *draft.Draft, b *floorplan.Building, order []run, lower, upper *stop) {
	riser, z := (upper.Z-lower.Z)/float64(risersOf(order)), lower.Z
	var well plane.Region
	for k, r := range order {
		top := z + riser*float64(r.risers)
		b.Flights = append(b.Flights, floorplan.Flight{Lines: []plane.Segment{r.foot, r.head}, Low: z, High: top, Riser: riser, Tread: r.axis().Length() / float64(r.risers-1)})
		if well, z = append(well, r.outline()...), top; k+1 < len(order) {
			landing := d.Minus(landingBetween(r, order[k+1], upper.walls), slices.Concat(r.outline(), order[k+1].outline()))
			if landing = slices.DeleteFunc(landing, func(rings []plane.Ring) bool { return draft.MeanWidth(rings) < 0.2 }); len(landing) > 0 {
				b.Landings, well = append(b.Landings, floorplan.Landing{Name: "stair", Z: z, Shape: landing}), append(well, landing...)
			}
		}
	}
	upper.Storey.Voids = append(upper.Storey.Voids, floorplan.Void{What: "over a stair", Shape: d.Joined(well)})
}

// landingBetween returns the rectangle that holds the ends of two runs and, where the stair turns, the room to do so.
func landingBetween(before, after run, walls lines) plane.Region {
	ends := []plane.Segment{before.head.Reversed(), after.foot}
	along, box := before.axis().Direction(), plane.EmptyBox()
	for _, end := range ends {
		depth := 0.0
		if r2.Dot(along, after.axis().Direction()) < 0.7 {
			depth = max(0.5, walls.freeDistance(plane.Segment{A: beside(end, 0), B: beside(end, min(ends[0].Length(), ends[1].Length()))}))
		}
		for _, p := range draft.Strip(end, 0, depth)[0][0] {
			box = plane.Include(box, r2.Vec{X: r2.Dot(r2.Sub(p, ends[0].A), along), Y: r2.Cross(along, r2.Sub(p, ends[0].A))})
		}
	}
	return draft.Strip(plane.Segment{A: plane.Along(ends[0].A, along, box.Min.X), B: plane.Along(ends[0].A, along, box.Max.X)}, box.Min.Y, box.Max.Y)
}
