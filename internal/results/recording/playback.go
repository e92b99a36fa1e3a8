package recording

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Playback is a run with its tracks and fields unpacked. The viewer's playback.js does the same.
type Playback struct {
	*Run
	Tracks    [][]r2.Vec // by index in People
	snapshots [][]int32  // by index in Fields
}

// Walker is somebody at one moment.
type Walker struct {
	*Person
	Stage
	At    r2.Vec
	Now   float64 // their speed, m/s
	Frame int     // from their first
}

// Play unpacks a run.
func (r *Run) Play() *Playback {
	p := &Playback{Run: r, Tracks: make([][]r2.Vec, len(r.People)), snapshots: make([][]int32, len(r.Fields))}
	for i := range r.People {
		p.Tracks[i] = r.People[i].Positions()
	}
	return p
}

// Positions returns where a person is in each frame from their first on.
func (p *Person) Positions() []r2.Vec {
	values := p.Track.sums(2)
	positions := make([]r2.Vec, len(values)/2)
	for k := range positions {
		positions[k] = r2.Vec{X: float64(values[2*k]) / 100, Y: float64(values[2*k+1]) / 100}
	}
	return positions
}

// Hull returns the edges of a person's vehicle at a point, as it faces in one of their frames; none for somebody on foot.
func (p *Person) Hull(at r2.Vec, frame int) []plane.Segment {
	if frame >= len(p.Facings) {
		return nil
	}
	var ring plane.Ring
	for _, corner := range p.Outline {
		ring = append(ring, r2.Add(at, r2.Rotate(r2.Vec{X: float64(corner[0]), Y: float64(corner[1])}, float64(p.Facings[frame])*math.Pi/180, r2.Vec{})))
	}
	return plane.Region{{ring}}.Edges()
}

// StageAt returns a person's goal and level at a time.
func (p *Person) StageAt(time float64) Stage {
	return p.Stages[max(0, sort.Search(len(p.Stages), func(i int) bool { return float64(p.Stages[i].From) > time+1e-3 })-1)]
}

// Walkers appends those who are on a level at a time.
func (p *Playback) Walkers(walkers []Walker, level int, time float64) []Walker {
	const speedWindow = 0.4 // s each way, which evens out the rounding to centimetres
	reach := max(1, int(math.Round(speedWindow/p.Interval)))
	for i, track := range p.Tracks {
		person := &p.People[i]
		frame := time/p.Interval - float64(person.First)
		if frame < -1e-6 || frame > float64(len(track)-1)+1e-6 || person.StageAt(time).Level != level {
			continue
		}
		k := int(frame + 1e-6)
		w := Walker{Frame: k, Person: person, Stage: person.StageAt(time), At: plane.Segment{A: track[k], B: track[min(k+1, len(track)-1)]}.At(frame - float64(k))}
		if before, after := max(0, k-reach), min(len(track)-1, k+reach); after > before {
			w.Now = plane.Distance(track[before], track[after]) / (float64(after-before) * p.Interval)
		}
		walkers = append(walkers, w)
	}
	return walkers
}

// Contours returns the lines of equal travel time of a field at a time, so many metres of free walking apart.
func (p *Playback) Contours(field int, time, apart float64) []plane.Segment {
	f := p.Fields[field]
	nodes := f.Columns * f.Rows
	if p.snapshots[field] == nil {
		p.snapshots[field] = f.Values.sums(nodes)
	}
	k := max(0, sort.Search(len(f.Times), func(i int) bool { return float64(f.Times[i]) > time })-1)
	if (k+1)*nodes > len(p.snapshots[field]) {
		return nil
	}
	values := p.snapshots[field][k*nodes:]
	var lines []plane.Segment
	for node := range nodes - f.Columns - 1 {
		if node%f.Columns < f.Columns-1 {
			corners := [4]int32{values[node], values[node+1], values[node+f.Columns+1], values[node+f.Columns]}
			lines = f.march(lines, node, corners, apart/FieldUnit)
		}
	}
	return lines
}

// march adds the contours of one square (marching squares), unless a wall runs through it.
func (f *Field) march(lines []plane.Segment, node int, values [4]int32, apart float64) []plane.Segment {
	const steepest = 8 // slowness; a greater step is between the two sides of a wall
	low, high := float64(min(values[0], values[1], values[2], values[3])), float64(max(values[0], values[1], values[2], values[3]))
	if low == 0 || (high-low)*FieldUnit > steepest*f.Spacing {
		return lines
	}
	offsets := [4]r2.Vec{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}
	origin := r2.Vec{X: float64(node % f.Columns), Y: float64(node / f.Columns)}
	for level := math.Ceil((low-0.5)/apart)*apart + 0.5; level < high; level += apart {
		var ends []r2.Vec
		for k, value := range values {
			if a, b := float64(value), float64(values[(k+1)%4]); (a < level) != (b < level) {
				ends = append(ends, r2.Scale(f.Spacing, r2.Add(origin, plane.Segment{A: offsets[k], B: offsets[(k+1)%4]}.At((level-a)/(b-a)))))
			}
		}
		for k := 0; k+1 < len(ends); k += 2 {
			lines = append(lines, plane.Segment{A: ends[k], B: ends[k+1]})
		}
	}
	return lines
}

// ContourStep returns a round distance between contours that suits a plan, m.
func (p *Plan) ContourStep() float64 { return max(1, math.Round(max(p.Size[0], p.Size[1])/30)) }
