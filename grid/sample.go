package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Stencil is the nodes from which a field is read at one point, with their weights.
// It holds for every field over the same terrain.
type Stencil struct {
	point   r2.Vec
	nodes   [4]int32
	open    bool       // no wall runs through the cell
	plain   bool       // nor is a corner near, or the edge of an area
	weights [4]float64 // sum to 1; all 0 where no node is in sight
}

// Locate fills s with the corners of the cell around p that can be seen from p,
// or else with the nearest node that can.
func (t *Terrain) Locate(s *Stencil, level int, p r2.Vec) {
	const least = 1e-9 // keeps a corner in use when p lies on the opposite edge
	x, y := p.X*t.perMetre, p.Y*t.perMetre
	i, j := int(x), int(y)
	u, v := plane.Clamp(x-float64(i), least, 1-least), plane.Clamp(y-float64(j), least, 1-least)
	sheet := &t.sheets[level]
	s.point = p
	s.nodes[0], s.nodes[1], s.nodes[2], s.nodes[3] = sheet.node(i, j), sheet.node(i+1, j), sheet.node(i, j+1), sheet.node(i+1, j+1)
	s.weights[0], s.weights[1], s.weights[2], s.weights[3] = (1-u)*(1-v), u*(1-v), (1-u)*v, u*v
	a, b, c, d := t.Cost[s.nodes[0]], t.Cost[s.nodes[1]], t.Cost[s.nodes[2]], t.Cost[s.nodes[3]]
	s.open = a+b+c+d < Infinity
	s.plain = s.open && a == b && a == c && a == d
	if s.open {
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
	if s.open { // its nodes are joined, so all have a value or none
		return s.weights[0]*float64(values[s.nodes[0]]) + s.weights[1]*float64(values[s.nodes[1]]) +
			s.weights[2]*float64(values[s.nodes[2]]) + s.weights[3]*float64(values[s.nodes[3]])
	}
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
	if s.plain && !f.hasAims(s.nodes[0]) && !f.hasAims(s.nodes[3]) && !f.hasAims(s.nodes[1]) && !f.hasAims(s.nodes[2]) {
		if direction, ok := f.smoothDirection(s, times); ok {
			return direction
		}
	}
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

// smoothDirection reads the slope from the cell's own corners, unless the field has a crease there.
// Most cells have none, and this is several times quicker than a direction for each corner.
func (f *Field) smoothDirection(s *Stencil, times []float32) (direction r2.Vec, ok bool) {
	const smooth = 0.8 // least share of the slope that the cost there leads one to expect
	southWest, southEast, northWest, northEast := float64(times[s.nodes[0]]), float64(times[s.nodes[1]]), float64(times[s.nodes[2]]), float64(times[s.nodes[3]])
	east, north := s.weights[1]+s.weights[3], s.weights[2]+s.weights[3]
	fall := r2.Vec{X: (southWest-southEast)*(1-north) + (northWest-northEast)*north, Y: (southWest-northWest)*(1-east) + (southEast-northEast)*east}
	slope := plane.Length(fall)
	return r2.Scale(1/slope, fall), slope > smooth*float64(f.Cost[s.nodes[0]]) && slope < math.MaxFloat32
}

func (f *Field) hasAims(node int32) bool {
	return f.aimed[node>>6]>>(node&63)&1 != 0
}

func (f *Field) directionAt(node int32, p r2.Vec, times []float32) r2.Vec {
	if f.hasAims(node) {
		switch a := f.aimAt(node, times); {
		case a == nil:
			return f.pastEnds(node, p, f.descent(node, times))
		case a.guide == r2.Vec{}:
			return a.directionFrom(p)
		case r2.Dot(a.guide, f.descent(node, times)) > 0:
			return a.guide
		}
	}
	return f.descent(node, times)
}

// pastEnds turns a way that does not lead on to a flight away from its end. To the lattice that is a wall,
// but a body does not slide along it, and would step on and off for ever.
func (f *Field) pastEnds(node int32, p, way r2.Vec) r2.Vec {
	for k := f.firstAimAt(node); int(k) < len(f.aims) && f.aims[k].node == node; k++ {
		if a := &f.aims[k]; a.sided && r2.Dot(way, a.target.Front) < 0 {
			front := plane.Unit(a.target.Front)
			if depth := r2.Dot(r2.Sub(p, a.target.Line.A), front); depth >= 0 && depth < f.radius {
				return plane.Unit(plane.Along(way, front, (1-depth/f.radius)/2))
			}
		}
	}
	return way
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

func (f *Field) firstAimAt(node int32) int32 {
	low, high := f.firstAim[node/TileNodes], f.firstAim[node/TileNodes+1]
	for low < high {
		if middle := (low + high) / 2; f.aims[middle].node < node {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// aimAt returns the aim from which a node has its time, or else its guide, or nil.
func (f *Field) aimAt(node int32, times []float32) (guide *aim) {
	for k := f.firstAimAt(node); int(k) < len(f.aims) && f.aims[k].node == node; k++ {
		a := &f.aims[k]
		time := a.time
		if a.from != 0 {
			time += times[a.from]
		}
		if a.guide != (r2.Vec{}) {
			guide = a
		} else if time <= times[node]+float32(f.Spacing/100) {
			return a
		}
	}
	return guide
}
