package navmesh

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/base/minheap"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// ErrNoPath says that no way between two points is wide enough, or leads in the right direction.
var ErrNoPath = errors.New("there is no path")

// Path returns the shortest way between two points, as a string pulled taut: its ends and the corners that it touches.
// It leads through no gap that a body of the given radius does not fit through, obeys one-way doors and stairs,
// and passes the middle of each end of a stair. The radius is at most 0.6 m.
func (m *Mesh) Path(from, to r3.Vec, radius float64) (points []r3.Vec, length float64, err error) {
	if !(radius >= 0 && radius <= surface.MaxRadius) {
		return nil, 0, fmt.Errorf("the radius must lie between 0 and %g m, not %g", surface.MaxRadius, radius)
	}
	f := pathFinder{mesh: m.surface, ways: m.waysFor(radius)}
	for _, p := range [2]r3.Vec{from, to} {
		level, at, ok := m.surface.Find(p)
		if !ok {
			return nil, 0, fmt.Errorf("(%g, %g, %g) is not on the floor", p.X, p.Y, p.Z)
		}
		f.stops = append(f.stops, stop{level: level, at: at, across: none})
	}
	f.addFlights(radius)
	if !f.link() {
		return nil, 0, ErrNoPath
	}
	points = f.trace()
	for k := 1; k < len(points); k++ {
		length += r3.Norm(r3.Sub(points[k], points[k-1]))
	}
	return points, length, nil
}

func (m *Mesh) waysFor(radius float64) *surface.Ways {
	const mostKept = 8
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.ways[radius] == nil {
		if m.ways == nil || len(m.ways) == mostKept {
			m.ways = map[float64]*surface.Ways{}
		}
		m.ways[radius] = m.surface.NewWays(radius, m.surface.OpenGates(), nil)
	}
	return m.ways[radius]
}

// stop is the start, the goal, or a point just on one side of the end of a flight.
type stop struct {
	level  int
	at     r2.Vec
	across int // the stop on the other side, if one may step there

	length float64 // of the shortest way here so far, m
	before int
}

// The first two stops.
const start, goal, none = 0, 1, -1

// pathFinder joins taut strings on single levels into a path, by Dijkstra's method.
type pathFinder struct {
	mesh   *surface.Mesh
	ways   *surface.Ways
	search surface.Search
	stops  []stop
}

func (f *pathFinder) addFlights(radius float64) {
	for _, flight := range f.mesh.Flights {
		for end, gate := range flight.Ends {
			door := f.mesh.Doors[gate]
			if !surface.Fits(radius, door.Length()) {
				continue
			}
			left, first := plane.Left(door.Direction()), len(f.stops)
			before := stop{level: door.Level, at: plane.Along(door.At(0.5), left, surface.Beside), across: first + 1}
			if flight.OneWay && end == 1 {
				before.across = none
			}
			f.stops = append(f.stops, before, stop{level: flight.Level, at: plane.Along(door.At(0.5), left, -surface.Beside), across: first})
		}
	}
}

// link finds the way from the start, and reports whether it reaches the goal.
func (f *pathFinder) link() bool {
	var open minheap.Heap
	open.Reset(len(f.stops))
	open.Offer(start, 0)
	for k := goal; k < len(f.stops); k++ {
		f.stops[k].length = math.Inf(1)
	}
	for open.Len() > 0 {
		index, _ := open.Pop()
		if index == goal {
			return true
		}
		here := f.stops[index]
		f.search.From(f.ways, here.level, here.at)
		for k := range f.stops {
			next, hop := &f.stops[k], math.Inf(1)
			if k == here.across {
				hop = 0
			} else if level := f.mesh.Levels[here.level]; next.level == here.level && next.length > here.length {
				hop = math.Hypot(f.search.To(next.target()), level.HeightAt(next.at)-level.HeightAt(here.at))
			}
			if here.length+hop < next.length {
				next.length, next.before = here.length+hop, int(index)
				open.Offer(int32(k), float32(next.length))
			}
		}
	}
	return false
}

func (s *stop) target() []surface.Target {
	return []surface.Target{{Level: s.level, Line: plane.Segment{A: s.at, B: s.at}}}
}

// trace lists the points of the way that link found.
func (f *pathFinder) trace() []r3.Vec {
	chain := []stop{f.stops[goal]}
	for k := goal; k != start; k = f.stops[k].before {
		chain = append(chain, f.stops[f.stops[k].before])
	}
	slices.Reverse(chain)
	points := []r3.Vec{f.mesh.Point(chain[0].level, chain[0].at)}
	for k, to := range chain[1:] {
		if from := chain[k]; from.level == to.level {
			points = f.appendString(points, from, to)
		} else { // the two sides of an end make one point
			points[len(points)-1] = f.mesh.Point(min(from.level, to.level), plane.Segment{A: from.at, B: to.at}.At(0.5))
		}
	}
	return points
}

// appendString adds the points after from on the way to another stop of its level. A search traces only as far as a one-way door.
func (f *pathFinder) appendString(points []r3.Vec, from, to stop) []r3.Vec {
	var path surface.Path
	for at := from.at; ; at = path.End.Beyond() {
		f.search.From(f.ways, from.level, at)
		f.search.To(to.target())
		f.search.Trace(&path)
		for _, bend := range slices.Backward(path.Bends) {
			points = append(points, f.mesh.Point(from.level, bend.Corner))
		}
		points = append(points, f.mesh.Point(from.level, path.End.Line.At(0.5)))
		if path.End.Front == (r2.Vec{}) {
			return points
		}
	}
}
