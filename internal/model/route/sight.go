package route

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

const (
	mostInTheWay    = 2 // bodies that somebody can still see past (Kemloh Wagoum et al. 2012, algorithm 1)
	referencesTried = 6 // the nearest of a queue, who are the likeliest to be in sight
)

// pickReferences lists person i's own door and the others in their visibility range, each with its reference person.
func (r *observing) pickReferences(worker, i int) {
	w, own := &r.observers[i], r.choices[i].option
	mine, _ := r.referenceAt(worker, i, own)
	w.references = append(w.references[:0], mine)
	for _, o := range r.options(i) {
		if o != own && r.considers(i, o) {
			if ref, visible := r.referenceAt(worker, i, o); visible {
				w.references = append(w.references, ref)
			}
		}
	}
}

// referenceAt returns the nearest person in sight in a door's queue (definition 2.2), and whether the door can be judged.
func (r *observing) referenceAt(worker, i int, o *option) (ref reference, visible bool) {
	var queue []int32
	if o.passage != surface.NoPassage {
		queue = r.queues[o.passage]
	}
	type candidate struct {
		squared float64
		index   int32
	}
	var nearest [referencesTried]candidate
	count := 0
	for _, j := range queue {
		c := candidate{r2.Norm2(r2.Sub(r.Position[j], r.Position[i])), j}
		if int(j) == i || count == len(nearest) && c.squared >= nearest[count-1].squared {
			continue
		}
		count = min(count+1, len(nearest))
		at := count - 1
		for ; at > 0 && nearest[at-1].squared > c.squared; at-- {
			nearest[at] = nearest[at-1]
		}
		nearest[at] = c
	}
	for _, c := range nearest[:count] {
		if o == r.choices[i].option || r.inSight(worker, i, r.Position[c.index], c.index) { // people feel how their own queue moves
			return reference{o, r.ID[c.index], r.odometers[c.index]}, true
		}
	}
	door := &o.targets[0]
	return reference{option: o}, count == 0 && r.inSight(worker, i, r2.Add(door.Line.At(0.5), door.Front), -1)
}

// inSight reports whether no wall and few bodies lie between person i and a point, at which somebody may stand.
func (r *observing) inSight(worker, i int, p r2.Vec, standing int32) bool {
	const stride = 1.5 // m of the line that one search for bodies covers
	line := plane.Segment{A: r.Position[i], B: p}
	length, direction, inTheWay := line.Length(), line.Direction(), 0
	for from := 0.0; from < length; from += stride {
		r.near[worker] = r.neighbours.Near(r.near[worker], r.Level[i], plane.Along(line.A, direction, from+stride/2), stride/2+r.neighbours.Widest)
		for _, n := range r.near[worker] {
			along := r2.Dot(n.Offset, direction) + stride/2
			if along < 0 || along >= min(stride, length-from) || int(n.Index) == i || n.Index == standing || math.Abs(r2.Cross(direction, n.Offset)) >= r.Radius[n.Index] {
				continue
			}
			inTheWay++
			if inTheWay > mostInTheWay {
				return false
			}
		}
	}
	return r.Mesh.Levels[r.Level[i]].Visible(line.A, p, r.Open)
}
