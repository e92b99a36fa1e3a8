package fdsdeck

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// steps are the risers from one broad patch up to another. Each faces upwards.
type steps struct {
	foot, head *patch
	risers     []edge
}

// risersFrom returns the borders by which one can step up from a patch, the widest first.
func risersFrom(p *patch) (risers []border) {
	for _, b := range p.neighbours {
		if b.other.z > p.z && b.width() >= narrowest {
			risers = append(risers, b)
		}
	}
	slices.SortStableFunc(risers, func(a, b border) int { return b.width() - a.width() })
	return risers
}

// findSteps follows the narrow patches that lead up from each broad one, and marks those that reach another as treads.
func (d *deck) findSteps(patches []*patch) (found []steps) {
	const highestSingleStep, leastReported = 320, 4 // mm; risers
	broad := map[*patch]bool{}
	for _, p := range patches {
		broad[p] = p.isBroad()
	}
	for _, foot := range patches {
		if !broad[foot] {
			continue
		}
		for _, first := range risersFrom(foot) {
			s, treads := steps{foot, first.other, []edge{first.edge}}, []*patch{}
			for !broad[s.head] && d.spend(10*len(s.head.neighbours)) {
				next, ok := nextRiser(s.head, s.risers[len(s.risers)-1])
				if !ok {
					break
				}
				treads = append(treads, s.head)
				s.head = next.other
				s.risers = append(s.risers, next.edge)
			}
			rise := s.head.z - foot.z
			switch {
			case !broad[s.head] && len(s.risers) >= leastReported:
				d.List(draft.Serious, "steps that are taken as obstacles, since they reach no floor or have under 1.5 m of headroom", "from %s to %s", first.place(), s.head.tiles[0].place())
			case !broad[s.head], len(treads) == 0 && rise > highestSingleStep, len(treads) > 0 && rise <= sameLevel:
			case len(treads) > 0 && treads[0].isTread && !isBeside(found, s):
				d.List(draft.Dropped, "second ways onto a flight, as round a corner of its steps", "%s", first.place())
			default:
				for _, tread := range treads {
					tread.isTread = true
				}
				found = append(found, s)
			}
		}
	}
	return found
}

// isBeside reports whether some steps run beside those found from the same floor, as where a post divides a wide stair.
func isBeside(found []steps, s steps) bool {
	for _, other := range slices.Backward(found) {
		if other.foot != s.foot {
			break
		}
		if other.head == s.head && !other.risers[0].sameWay(s.risers[0]) {
			return false
		}
	}
	return true
}

// nextRiser returns the way up from a tread: straight on if there is one, and else round a corner.
func nextRiser(tread *patch, last edge) (next border, ok bool) {
	risers := slices.DeleteFunc(risersFrom(tread), func(b border) bool { return b.sameWay(last.reversed()) })
	for _, b := range risers {
		if b.sameWay(last) && last.distanceTo(b.edge) > 0 && b.along.common(last.along).length() >= narrowest {
			return b, true
		}
	}
	for _, b := range risers {
		if !b.sameWay(last) {
			return b, true
		}
	}
	return next, false
}

// lines returns those across the flight from its foot to its head. A straight one has the width that all its risers share.
func (s steps) lines() []edge {
	const shortest, steepest = 280, 1.2 // mm; rise over run
	lines := slices.Clone(s.risers)
	first, last := lines[0], lines[len(lines)-1]
	if !slices.ContainsFunc(lines, func(e edge) bool { return !e.sameWay(first) }) {
		for _, e := range lines {
			first.along = first.along.common(e.along)
		}
		last.along = first.along
		lacking := max(0, max(shortest, int(float64(s.head.zone.z-s.foot.zone.z)/steepest))-first.distanceTo(last))
		if len(lines) > 2 {
			lacking = 0
		}
		if first.width() >= narrowest {
			lines = []edge{first.ahead(-lacking), last}
		}
	}
	lines[0].z = s.foot.zone.z
	lines[len(lines)-1].z = s.head.zone.z
	return lines
}

// addSteps writes a flight. Its riser and tread are given only if they are those of a real stair.
func (d *deck) addSteps(s steps) {
	const fewestRisers = 6 // with which the slope of the steps is about that of the flight
	lines := s.lines()
	last := len(lines) - 1
	var via []plane.Segment
	run := 0.0
	for k, e := range lines[1:] {
		run += plane.Distance(lines[k].middle(), e.middle())
		if k+1 < last {
			via = append(via, e.segment())
		}
	}
	it := d.Named("stair", 0).With("from", lines[0].points()).With("via", via).With("to", lines[last].points())
	count := len(s.risers)
	riser, tread := (s.head.z-s.foot.z+count/2)/count, math.Round(run/float64(max(1, count-1))*1000)/1000
	if count >= fewestRisers && riser >= 10 && riser <= sameLevel && tread >= 0.1 {
		it = it.With("riser", metres(riser)).With("tread", tread)
	} else {
		d.noteOnce("a flight with few or coarse steps is given a tread of 0.28 m, and the riser that its slope needs")
	}
	d.AddDerived("stairs", it.Commented("%s, %.2f m wide", plural(count, "riser"), metres(lines[0].width())))
}
