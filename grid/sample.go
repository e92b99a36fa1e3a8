package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/plane"
)

// Stencil is the nodes from which a field is read at one point, with their weights.
// It holds for every field over the same terrain.
type Stencil struct {
	point   r2.Vec
	nodes   [4]int32
	weights [4]float64 // sum to 1; all 0 where no node is in sight
}

// Locate fills s with the corners of the cell around p that can be seen from p,
// or else with the nearest node that can.
func (t *Terrain) Locate(s *Stencil, level int, p r2.Vec) {
	const least = 1e-9 // keeps a corner in use when p lies on the opposite edge
	x, y := p.X/t.Spacing, p.Y/t.Spacing
	i, j := int(x), int(y)
	u, v := plane.Clamp(x-float64(i), least, 1-least), plane.Clamp(y-float64(j), least, 1-least)
	sheet := &t.sheets[level]
	s.point = p
	s.nodes = [4]int32{sheet.node(i, j), sheet.node(i+1, j), sheet.node(i, j+1), sheet.node(i+1, j+1)}
	s.weights = [4]float64{(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v}
	if t.Cost[s.nodes[0]]+t.Cost[s.nodes[1]]+t.Cost[s.nodes[2]]+t.Cost[s.nodes[3]] < Infinity {
		return // a wall through the cell would have blocked a corner
	}
	sum := 0.0
	for k, node := range s.nodes {
		if t.Cost[node] == Infinity || !t.sees(level, p, t.position(i+k%2, j+k/2), t.open) {
			s.weights[k] = 0
		}
		sum += s.weights[k]
	}
	if sum == 0 {
		t.locateFarther(s, level, i, j)
		return
	}
	for k := range s.weights {
		s.weights[k] /= sum
	}
}

func (t *Terrain) locateFarther(s *Stencil, level, column, row int) {
	nearest := math.Inf(1)
	for j := row - 1; j <= row+2; j++ {
		for i := column - 1; i <= column+2; i++ {
			node, q := t.sheets[level].node(i, j), t.position(i, j)
			if distance := plane.Distance(s.point, q); t.Cost[node] < Infinity && distance < nearest && t.sees(level, s.point, q, t.open) {
				s.nodes[0], s.weights[0], nearest = node, 1, distance
			}
		}
	}
}

// Value interpolates a value given by node. It is +Inf where there is none.
func (s *Stencil) Value(values []float32) float64 {
	sum, weight := 0.0, 0.0
	for k, node := range s.nodes {
		if value := values[node]; value < Infinity {
			sum += s.weights[k] * float64(value)
			weight += s.weights[k]
		}
	}
	if weight == 0 {
		return math.Inf(1)
	}
	return sum / weight
}

// Direction returns the unit vector down the field's times, or zero where there is nowhere to go.
// On a ridge it takes one side: the mean of two ways round an obstacle would lead into it.
func (f *Field) Direction(s *Stencil, times []float32) r2.Vec {
	const agrees = -0.2   // the least cosine between two directions that are blended
	const diverging = 0.5 // the most by which they may point apart
	var directions [4]r2.Vec
	lead := -1
	for k, node := range s.nodes {
		if s.weights[k] > 0 && times[node] < Infinity {
			directions[k] = f.directionAt(node, s.point, times)
			if lead < 0 || s.weights[k] > s.weights[lead] {
				lead = k
			}
		}
	}
	if lead < 0 {
		return r2.Vec{}
	}
	var sum r2.Vec
	for k, direction := range directions {
		step := r2.Vec{X: float64(k%2 - lead%2), Y: float64(k/2 - lead/2)}
		if r2.Dot(direction, directions[lead]) > agrees && r2.Dot(r2.Sub(direction, directions[lead]), step) < diverging {
			sum = plane.Along(sum, direction, s.weights[k])
		}
	}
	return plane.Unit(sum)
}

func (f *Field) directionAt(node int32, p r2.Vec, times []float32) r2.Vec {
	if tile := node / TileNodes; f.firstAim[tile] != f.firstAim[tile+1] {
		switch a := f.aimAt(node, times); {
		case a == nil:
		case a.guide == r2.Vec{}:
			return a.directionFrom(p)
		case r2.Dot(a.guide, f.descent(node, times)) > 0:
			return a.guide
		}
	}
	return f.descent(node, times)
}

// descent takes the same one-sided differences as the solvers, so it never points into a wall.
func (f *Field) descent(node int32, times []float32) r2.Vec {
	around, here := f.Tiling.Around(node), times[node]
	return plane.Unit(r2.Vec{
		X: fall(here, times[around[West]], times[around[East]]),
		Y: fall(here, times[around[South]], times[around[North]]),
	})
}

// fall is the drop from a node to the lower of its neighbours on one axis, signed by the way to it.
func fall(here, before, after float32) float64 {
	drop, sign := here-after, 1.0
	if before < after {
		drop, sign = here-before, -1
	}
	if drop > 0 {
		return sign * float64(drop)
	}
	return 0
}

func (f *Field) aimAt(node int32, times []float32) *aim {
	low, high := f.firstAim[node/TileNodes], f.firstAim[node/TileNodes+1]
	for low < high {
		if middle := (low + high) / 2; f.aims[middle].node < node {
			low = middle + 1
		} else {
			high = middle
		}
	}
	for ; int(low) < len(f.aims) && f.aims[low].node == node; low++ {
		a := &f.aims[low]
		time := a.time
		if a.from != 0 {
			time += times[a.from]
		}
		if time <= times[node]+float32(f.Spacing/100) {
			return a
		}
	}
	return nil
}

// Stamp raises the cost of the nodes within radius of p to at least factor times the terrain's.
// It does not reach through walls.
func (t *Terrain) Stamp(cost []float32, level int, p r2.Vec, radius float64, factor float32) {
	if factor == 1 {
		return
	}
	floor, sheet := t.Mesh.Levels[level], &t.sheets[level]
	nearWall := len(floor.WallsNear(p, radius)) > 0 && floor.Clearance(p, radius, t.open) < radius
	x, y, r := p.X/t.Spacing, p.Y/t.Spacing, radius/t.Spacing
	for j := int(y-r+1024) - 1023; float64(j) <= y+r; j++ { // the offset makes the conversion round down
		dy := float64(j) - y
		half := math.Sqrt(max(0, r*r-dy*dy))
		for i, last := int(x-half+1024)-1023, int(x+half); i <= last; i++ {
			node := sheet.node(i, j)
			if raised := t.Cost[node] * factor; raised > cost[node] && (!nearWall || floor.Visible(p, t.position(i, j), t.open)) {
				cost[node] = raised
			}
		}
	}
}
