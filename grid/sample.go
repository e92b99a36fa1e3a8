package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

func (t *terrain) Locate(s *tiles.Stencil, level int, p r2.Vec) {
	const least = 1e-9 // keeps a corner in use when p lies on the opposite edge
	x, y := p.X*t.perMetre, p.Y*t.perMetre
	i, j := int(x), int(y)
	u, v := plane.Clamp(x-float64(i), least, 1-least), plane.Clamp(y-float64(j), least, 1-least)
	sheet := &t.sheets[level]
	s.Point = p
	s.Nodes[0], s.Nodes[1], s.Nodes[2], s.Nodes[3] = sheet.Node(i, j), sheet.Node(i+1, j), sheet.Node(i, j+1), sheet.Node(i+1, j+1)
	s.Weights[0], s.Weights[1], s.Weights[2], s.Weights[3] = (1-u)*(1-v), u*(1-v), (1-u)*v, u*v
	a, b, c, d := t.cost.At(s.Nodes[0]), t.cost.At(s.Nodes[1]), t.cost.At(s.Nodes[2]), t.cost.At(s.Nodes[3])
	s.Open = a+b+c+d < tiles.Infinity
	s.Plain = s.Open && a == b && a == c && a == d
	if s.Open {
		return // a wall through the cell would have blocked a corner
	}
	sum := 0.0
	for k, node := range s.Nodes {
		if t.cost.At(node) == tiles.Infinity || !t.sees(level, p, t.position(i+k%2, j+k/2), t.open) {
			s.Weights[k] = 0
		}
		sum += s.Weights[k]
	}
	if sum == 0 {
		t.locateFarther(s, level, i, j)
		return
	}
	for k := range s.Weights {
		s.Weights[k] /= sum
	}
}

func (t *terrain) locateFarther(s *tiles.Stencil, level, column, row int) {
	nearest := math.Inf(1)
	for j := row - 1; j <= row+2; j++ {
		for i := column - 1; i <= column+2; i++ {
			node, q := t.sheets[level].Node(i, j), t.position(i, j)
			if distance := plane.Distance(s.Point, q); t.cost.At(node) < tiles.Infinity && distance < nearest && t.sees(level, s.Point, q, t.open) {
				s.Nodes[0], s.Weights[0], nearest = node, 1, distance
			}
		}
	}
}

func (t *terrain) ValueAt(values tiles.Values, level int, p r2.Vec) float64 {
	var s tiles.Stencil
	t.Locate(&s, level, p)
	return s.Value(values)
}

func (f *field) Read(times tiles.Values, level int, p r2.Vec) (time, cost float64, direction r2.Vec) {
	var s tiles.Stencil
	f.Locate(&s, level, p)
	return s.Value(times), s.Value(f.cost), f.Direction(&s, times)
}

// Direction takes one side of a ridge: the mean of two ways round an obstacle would lead into it.
func (f *field) Direction(s *tiles.Stencil, times tiles.Values) r2.Vec {
	const agrees = -0.2   // the least cosine between two directions that are blended
	const diverging = 0.5 // the most by which they may point apart
	if s.Plain && !f.nearAims(s.Nodes[0]) {
		corners := cell{float64(times.At(s.Nodes[0])), float64(times.At(s.Nodes[1])), float64(times.At(s.Nodes[2])), float64(times.At(s.Nodes[3]))}
		if direction, ok := corners.downhill(s.Weights[1]+s.Weights[3], s.Weights[2]+s.Weights[3], float64(f.cost.At(s.Nodes[0]))); ok {
			return direction
		}
	}
	var directions [4]r2.Vec
	lead := -1
	for k, node := range s.Nodes {
		if s.Weights[k] > 0 && times.At(node) < tiles.Infinity {
			directions[k] = f.directionAt(node, s.Point, times)
			if lead < 0 || s.Weights[k] > s.Weights[lead] {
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
			sum = plane.Along(sum, direction, s.Weights[k])
		}
	}
	return plane.Unit(sum)
}

// smoothShare is the least share of the slope that the cost leads one to expect, in a cell without a crease.
const smoothShare = 0.8

// cell is the times at four neighbouring nodes. A point within it is so many spacings east and north of the first.
type cell struct{ southWest, southEast, northWest, northEast float64 }

// downhill reads the slope from the cell's own corners, unless the field has a crease there.
// Most cells have none, and this is several times quicker than a direction for each corner.
// The centre decides for the whole cell: where the two readings met within one, they could lead towards each other.
func (c cell) downhill(east, north, cost float64) (direction r2.Vec, ok bool) {
	fall := r2.Vec{X: (c.southWest-c.southEast)*(1-north) + (c.northWest-c.northEast)*north, Y: (c.southWest-c.northWest)*(1-east) + (c.southEast-c.northEast)*east}
	rising, falling, least := c.southWest-c.northEast, c.northWest-c.southEast, smoothShare*cost
	slope, atCentre := plane.Length(fall), (rising*rising+falling*falling)/2 // squared
	return r2.Scale(1/slope, fall), atCentre > least*least && slope > 0 && slope < math.MaxFloat32
}

// nearAims reports whether there is an aim at a node, or at another corner of the cell to its north-east.
func (f *field) nearAims(node int32) bool {
	return f.aimed[node>>5]>>(node&31)&1 != 0
}

func (f *field) directionAt(node int32, p r2.Vec, times tiles.Values) r2.Vec {
	if !f.nearAims(node) {
		return f.descent(node, times)
	}
	first := f.firstAimAt(node)
	k := f.chooseAim(first, node, times)
	if k >= 0 && !f.aimKeys[k].guides {
		return f.aims[k].directionFrom(p)
	}
	way := f.descent(node, times)
	switch {
	case k < 0:
		return f.pastEnds(first, node, p, way)
	case r2.Dot(f.aims[k].guide, way) > 0:
		return f.aims[k].guide
	}
	return way
}

// pastEnds turns a way that does not lead on to a flight away from its end. To the lattice that is a wall,
// but a body does not slide along it, and would step on and off for ever.
func (f *field) pastEnds(first, node int32, p, way r2.Vec) r2.Vec {
	for k := first; f.aimKeys[k].node == node; k++ {
		if a := &f.aims[k]; f.aimKeys[k].sided && r2.Dot(way, a.target.Front) < 0 {
			front := plane.Unit(a.target.Front)
			if depth := r2.Dot(r2.Sub(p, a.target.Line.A), front); depth >= 0 && depth < f.radius {
				return plane.Unit(plane.Along(way, front, (1-depth/f.radius)/2))
			}
		}
	}
	return way
}

// descent takes the same one-sided differences as the solvers, so it never points into a wall.
func (f *field) descent(node int32, times tiles.Values) r2.Vec {
	around, here := f.tiling.Around(node), times.At(node)
	return plane.Unit(r2.Vec{
		X: fall(here, times.At(around[tiles.West]), times.At(around[tiles.East])),
		Y: fall(here, times.At(around[tiles.South]), times.At(around[tiles.North])),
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

// firstAimAt returns the index of a node's first aim, if it has one. It halves with no branch to mispredict.
func (f *field) firstAimAt(node int32) int32 {
	low := f.firstAim[node/tiles.TileNodes]
	for size := f.firstAim[node/tiles.TileNodes+1] - low; size > 0; size /= 2 {
		low += (size - size/2) * int32(whole.OneIf(f.aimKeys[low+size/2].node < node))
	}
	return low
}

// aimAt returns the key of the aim from which a node has its time, or else of its guide, or nil.
func (f *field) aimAt(node int32, times tiles.Values) *aimKey {
	if k := f.chooseAim(f.firstAimAt(node), node, times); k >= 0 {
		return &f.aimKeys[k]
	}
	return nil
}

// chooseAim returns the index of that aim, or −1, given that of the node's first.
func (f *field) chooseAim(first, node int32, times tiles.Values) int32 {
	best, guide, margin := int32(-1), int32(-1), float32(f.spacing/100)
	least := times.At(node) + margin
	for k := first; f.aimKeys[k].node == node; k++ {
		a := &f.aimKeys[k]
		time := a.time
		if a.from != 0 {
			time += times.At(a.from)
		}
		if f.tolls != nil && a.passage != surface.NoPassage {
			time += f.tolls[a.passage]
		}
		if a.guides {
			guide = k
		} else if time <= least && (best < 0 || time < least-margin) { // on a step, both ends are near
			best, least = k, time
		}
	}
	if best < 0 {
		return guide
	}
	return best
}
