package surface

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// A doorway is a narrowest place between two walls, beyond which the floor opens out on at least one side.
const (
	narrowestDoorway = 0.4 // m
	// A space between two doorways is only the depth of one doorway if it is shallower than this, m.
	shallowestRoom = 1.0
)

// Finding says which doorways a layout has beside those that are drawn.
type Finding struct {
	Doorways bool // the narrow places that people take for doors
	Limits   bool // every other narrowing too. Those limit flow in a hand calculation, but divide no room.

	// Stays says which doors are always open, both ways and with no limit. One that is no narrowing then divides no room. It may be nil.
	Stays func(door int) bool
}

// narrowing says which narrow places count.
type narrowing struct {
	widest   float64 // m
	opensOut float64 // how many times wider the floor must get
}

var (
	likeDoors = narrowing{4, 1.45} // a crossing of corridors or a grid of pillars opens out by only √2
	slightest = narrowing{40, 1.1}
)

// findDoorways returns those between two rooms, and the narrows that can be walked round within one room.
func (l *Level) findDoorways(finding narrowing) (doorways, narrows []plane.Segment) {
	boxes := make([]r2.Box, len(l.Walls))
	for i, w := range l.Walls {
		boxes[i] = plane.Pad(w.Bounds(), finding.widest)
	}
	near, pillars := plane.NewIndex(boxes), l.pillars()
	var candidates, chords []plane.Segment
	for _, corner := range l.Corners {
		for _, i := range near.At(corner) {
			chord := plane.Segment{A: corner, B: l.Walls[i].Closest(corner)}
			if ComparePoints(chord.A, chord.B) > 0 {
				chord.A, chord.B = chord.B, chord.A
			}
			widest := finding.widest
			if pillars[corner] || pillars[l.Walls[i].A] {
				widest = MaxGap // as between the posts of turnstiles
			}
			if width := chord.Length(); l.Walls[i].Gate == NoGate && width >= narrowestDoorway && width <= widest && l.isDoorway(chord, finding.opensOut) {
				candidates = append(candidates, chord)
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b plane.Segment) int {
		return cmp.Compare(math.Round(a.Length()*1e3), math.Round(b.Length()*1e3))
	})
	boxes = boxes[:0]
	for _, chord := range candidates {
		boxes = append(boxes, plane.Pad(chord.Bounds(), max(likeDoors.widest, chord.Length())))
	}
	rivals, kept := plane.NewIndex(boxes), make([]bool, len(candidates))
	for k, chord := range candidates {
		clashes := func(other plane.Segment) bool {
			return other.Distance(chord.At(0.5)) < 0.05 || chord.Shortened(0.01, 0.01).Crosses(other)
		}
		if !slices.ContainsFunc(rivals.At(chord.A), func(i int32) bool { return kept[i] && clashes(candidates[i]) }) &&
			!slices.ContainsFunc(near.At(chord.A), func(i int32) bool { return clashes(l.Walls[i].Segment) }) {
			kept[k], chords = true, append(chords, chord)
		}
	}
	return l.separating(chords)
}

// findLimits returns the narrowings that people must pass, apart from some that are known.
func (l *Level) findLimits(known []plane.Segment) []plane.Segment {
	chords, _ := l.findDoorways(slightest)
	return slices.DeleteFunc(chords, func(chord plane.Segment) bool {
		return slices.ContainsFunc(known, func(other plane.Segment) bool { return other.Distance(chord.At(0.5)) < 0.05 })
	})
}

// pillars marks the wall ends of small obstacles that stand free.
func (l *Level) pillars() map[r2.Vec]bool {
	const largest = 1.5 // m across
	pillars, meeting := map[r2.Vec]bool{}, WallsByEnd(l.Walls)
	for _, first := range l.Walls {
		if _, known := pillars[first.A]; known {
			continue
		}
		ends, box := []r2.Vec{first.A}, plane.EmptyBox()
		pillars[first.A] = false
		for next := 0; next < len(ends); next++ {
			box = plane.Include(box, ends[next])
			for _, i := range meeting[ends[next]] {
				for _, end := range [2]r2.Vec{l.Walls[i].A, l.Walls[i].B} {
					if _, known := pillars[end]; !known {
						pillars[end], ends = false, append(ends, end)
					}
				}
			}
		}
		for _, end := range ends {
			pillars[end] = plane.Length(box.Size()) <= largest
		}
	}
	return pillars
}

// clear reports whether no wall is nearer to p than some distance. Gates count only if they are asked for.
func (l *Level) clear(p r2.Vec, distance float64, gates bool) bool {
	if distance > WallReach {
		return l.clear(p, WallReach, gates) && !slices.ContainsFunc(l.Walls, func(w Wall) bool { return (gates || w.Gate == NoGate) && w.Distance(p) < distance })
	}
	index := &l.wallIndex
	cell := index.at(p)
	for entry := index.first[cell]; entry < index.first[cell+1] && index.nearby[entry] <= float32(distance); entry++ {
		if w := &l.Walls[index.walls[entry]]; (gates || w.Gate == NoGate) && w.Distance(p) < distance {
			return false
		}
	}
	return true
}

func (l *Level) isDoorway(chord plane.Segment, opensOut float64) bool {
	middle, half := chord.At(0.5), chord.Length()/2
	return l.clear(middle, 0.1, true) && l.clear(middle, 0.99*half, false) && l.OnFloor(middle) && l.opensOut(chord, opensOut, nil)
}

// opensOut reports whether the floor gets some times wider than a chord, on at least one side of it.
func (l *Level) opensOut(chord plane.Segment, times float64, open Passable) bool {
	middle, half := chord.At(0.5), chord.Length()/2
	for _, degrees := range [...]float64{90, -90, 55, -55, 125, -125} {
		ray := r2.Rotate(chord.Direction(), degrees*math.Pi/180, r2.Vec{})
		for reach := half / 2; reach <= 3*half; reach += half / 4 {
			p := plane.Along(middle, ray, reach)
			if !l.clear(p, 0.6*half, false) || !l.Visible(middle, p, open) {
				break
			}
			if l.clear(p, times*half, false) {
				return true
			}
		}
	}
	return false
}

// separating returns the chords that lie between two rooms worth the name, and those within one. They come narrowest first.
func (l *Level) separating(chords []plane.Segment) (between, within []plane.Segment) {
	if len(chords) == 0 {
		return nil, nil
	}
	p := l.partition(chords, nil)
	areas, merged := l.floorAreas(p), make([]int32, p.parts+1)
	roomsOf := func(chord plane.Segment) (rooms [2]int32) {
		for side, point := range sidesOf(chord) {
			for rooms[side] = p.partAt(point); merged[rooms[side]] != 0; {
				rooms[side] = merged[rooms[side]]
			}
		}
		return rooms
	}
	var kept []plane.Segment
	for _, chord := range slices.Backward(chords) {
		rooms := roomsOf(chord)
		if rooms[0] != rooms[1] && min(areas[rooms[0]], areas[rooms[1]]) < shallowestRoom*chord.Length() {
			merged[rooms[0]], areas[rooms[1]] = rooms[1], areas[rooms[0]]+areas[rooms[1]]
		} else {
			kept = append(kept, chord)
		}
	}
	for _, chord := range slices.Backward(kept) {
		if rooms := roomsOf(chord); rooms[0] != rooms[1] {
			between = append(between, chord)
		} else if areas[rooms[0]] > 0 {
			within = append(within, chord)
		}
	}
	slices.SortFunc(between, func(a, b plane.Segment) int { return ComparePoints(a.At(0.5), b.At(0.5)) })
	return between, within
}
