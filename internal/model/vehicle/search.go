package vehicle

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/minheap"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Paths are found by hybrid A* (Dolgov et al. 2010): poses are exact, and each cell of place and facing keeps one.
const (
	stride          = 0.2           // m
	degree          = math.Pi / 180 // radians
	mostPoses       = 400_000       // of a search for the goal; beyond it there is taken to be no way
	fewPoses        = 40_000        // of a search for a way round other vehicles, or for a place to park
	heuristicWeight = 2.0           // weight of the distance left
	turnCost        = 1.0           // metres a radian
	reverseCost     = 3.0           // metres a metre
	wallCost        = 1.0           // more, for a metre with no room beside the vehicle
)

// manoeuvre is a step along an arc, or a turn on the spot.
type manoeuvre struct{ length, turn float64 }

var manoeuvres = []manoeuvre{
	{stride, 0}, {stride, -5 * degree}, {stride, 5 * degree}, {stride, -15 * degree}, {stride, 15 * degree},
	{0, -15 * degree}, {0, 15 * degree}, {-stride, 0}, {-stride, -10 * degree}, {-stride, 10 * degree},
}

type node struct {
	Pose
	parent     int32
	cost, left float64
	done       bool
}

type cell struct{ level, column, row, facing int32 }

// search holds one vehicle's problem. Its memory is reused.
type search struct {
	*crowd.World
	*Design
	goal      *crowd.Goal
	obstacles []crowd.Hull

	nodes  []node
	cells  map[cell]int32
	open   minheap.Heap
	edges  []plane.Segment // of the obstacles near the pose in hand
	margin float64         // kept to them, m
}

// explore visits poses from the cheapest on, until visit ends it or so many are known.
// Left estimates the way to go, and is +Inf where it cannot.
func (s *search) explore(from Pose, limit int, left func(Pose) float64, visit func(index int32) (expand, stop bool)) {
	s.nodes = append(s.nodes[:0], node{Pose: from, parent: -1, left: min(left(from), 1e4)})
	clear(s.cells)
	s.open.Reset(limit + 2*len(manoeuvres))
	s.open.Offer(0, 0)
	for s.open.Len() > 0 && len(s.nodes) < limit {
		index, _ := s.open.Pop()
		s.nodes[index].done = true
		expand, stop := visit(index)
		if stop {
			return
		}
		if !expand {
			continue
		}
		at := s.nodes[index].Pose
		s.gatherEdges(at)
		s.margin = skin
		if s.grazes(at, skin) { // two that stand this close could never part
			s.margin = 0
		}
		clearance := s.Mesh.Levels[at.Level].Clearance(at.At, s.Reach+stride, s.goal.Passable)
		for _, m := range manoeuvres {
			s.try(index, m, clearance, left)
		}
		if square, ok := s.alongWall(s.Mesh, at); ok && math.Abs(square-at.Facing) < 10*degree && math.Abs(square-at.Facing) > 1e-6 {
			s.try(index, manoeuvre{stride, square - at.Facing}, clearance, left)
		}
	}
}

func (s *search) gatherEdges(at Pose) {
	s.edges = s.edges[:0]
	for _, h := range s.obstacles {
		if h.Level == at.Level && plane.Distance(h.Centre, at.At) < s.Reach+h.Reach+stride {
			for k := range h.Outline {
				s.edges = append(s.edges, h.Outline.Edge(k))
			}
		}
	}
}

func (s *search) grazes(p Pose, margin float64) bool {
	forwards := unit(p.Facing)
	return slices.ContainsFunc(s.edges, func(edge plane.Segment) bool { return s.hits(p.At, forwards, margin, edge) })
}

func (s *search) try(parent int32, m manoeuvre, clearance float64, left func(Pose) float64) {
	const checks = 3 // poses along a manoeuvre: enough for other vehicles, while walls are also swept
	from := s.nodes[parent]
	to := Pose{from.Level, plane.Along(from.At, unit(from.Facing+m.turn/2), m.length), from.Facing + m.turn}
	tight := clearance < s.Reach+stride || len(s.edges) > 0
	cost := math.Abs(m.length) * (1 + wallCost*plane.Clamp(2-clearance/s.goal.Radius, 0, 1))
	if m.length < 0 {
		cost *= reverseCost
	}
	cost += from.cost + turnCost*math.Abs(m.turn)
	if !s.passes(from.Pose, &to) {
		return
	}
	key := cellOf(to, tight)
	index, known := s.cells[key]
	if known && (s.nodes[index].done || s.nodes[index].cost <= cost) {
		return
	}
	for k := checks; k > 0 && (tight || to.Level != from.Level); k-- {
		if p := from.towards(to, float64(k)/checks); !s.fits(s.Mesh, p, s.goal.Passable) || s.grazes(p, s.margin) {
			return
		}
	}
	if to.Level != from.Level && !s.fits(s.Mesh, to, s.goal.Passable) || tight && !s.sweeps(s.Mesh, from.Pose, to, s.goal.Passable) {
		return
	}
	n := node{Pose: to, parent: parent, cost: cost, left: left(to)}
	if math.IsInf(n.left, 1) {
		n.left = from.left + stride
	}
	if !known {
		index, s.nodes = int32(len(s.nodes)), append(s.nodes, n)
	}
	s.nodes[index], s.cells[key] = n, index
	s.open.Offer(index, float32(n.cost+heuristicWeight*n.left))
}

// cellOf gives finer cells where there is little room.
func cellOf(p Pose, tight bool) cell {
	size, sector, level := 0.14, 15*degree, 2*p.Level
	if tight {
		size, sector, level = 0.1, 5*degree, level+1
	}
	sectors := int32(math.Round(2 * math.Pi / sector))
	return cell{level, int32(math.Floor(p.At.X / size)), int32(math.Floor(p.At.Y / size)), (int32(math.Round(p.Facing/sector))%sectors + sectors) % sectors}
}

// passes reports whether the doors on a move allow it, and gives it the level on which it ends.
func (s *search) passes(from Pose, to *Pose) bool {
	level, move := s.Mesh.Levels[from.Level], plane.Segment{A: from.At, B: to.At}
	for _, index := range level.WallsNear(from.At, stride) {
		w := &level.Walls[index]
		if !s.Mesh.IsDoor(w.Gate) {
			continue
		}
		door := &s.Mesh.Doors[w.Gate]
		if !move.Crosses(door.Segment) {
			continue
		}
		side := 0
		if door.Side(from.At) <= 0 {
			side = 1
		}
		f := door.Flight
		if door.OneWay == float64(2*side-1) || f != nil && side == 0 && (!s.Open[w.Gate] || math.IsInf(s.goal.Slowness[f.Index][f.End(w.Gate)], 1)) {
			return false
		}
		to.Level = int32(door.LevelOn(1 - side))
	}
	return true
}

func (s *search) pathTo(index int32) (path []Pose) {
	for ; index >= 0; index = s.nodes[index].parent {
		path = append(path, s.nodes[index].Pose)
	}
	slices.Reverse(path)
	return path
}

// toGoal returns the poses from one to the first whose move arrives, or nil.
func (s *search) toGoal(from Pose, limit int, left func(Pose) float64, arrives func(level int32, move plane.Segment) bool) (path []Pose) {
	s.explore(from, limit, left, func(index int32) (expand, stop bool) {
		n := &s.nodes[index]
		if arrives(n.Level, plane.Segment{A: s.nodes[max(0, n.parent)].At, B: n.At}) {
			path = s.pathTo(index)
		}
		return true, path != nil
	})
	return path
}

// Berth is an area in which vehicles park, as far from the ways in as they can.
type Berth struct {
	Region    plane.Region
	Entrances []plane.Segment
}

// park returns the poses from one within a berth to the best that the search finds.
func (s *search) park(from Pose, berth *Berth) []Pose {
	const effort, far = 0.03, 100 // metres of depth that a metre of driving is worth; m
	depth := func(p r2.Vec) float64 {
		_, distance := plane.Nearest(berth.Entrances, p)
		return min(distance, far)
	}
	best, most := int32(0), math.Inf(-1)
	s.explore(from, fewPoses, func(p Pose) float64 { return far - depth(p.At) }, func(index int32) (expand, stop bool) {
		n := &s.nodes[index]
		if n.Level != from.Level || !berth.Region.Contains(n.At) {
			return false, false
		}
		if worth := depth(n.At) - effort*n.cost; worth > most {
			best, most = index, worth
		}
		return true, false
	})
	return s.pathTo(best)
}
