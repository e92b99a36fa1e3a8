package tiles

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Stencil is the nodes from which a field is read at one point, with their weights.
// It holds for every field over the same terrain.
type Stencil struct {
	Point   r2.Vec
	Nodes   [4]int32
	Open    bool       // no wall runs through the cell
	Plain   bool       // nor is a corner near, or the edge of an area
	Weights [4]float64 // sum to 1; all 0 where no node is in sight
}

// Value interpolates a value given by node. It is +Inf where there is none.
func (s *Stencil) Value(values Values) float64 {
	if s.Open { // its nodes are joined, so all have a value or none
		return s.Weights[0]*float64(values.At(s.Nodes[0])) + s.Weights[1]*float64(values.At(s.Nodes[1])) +
			s.Weights[2]*float64(values.At(s.Nodes[2])) + s.Weights[3]*float64(values.At(s.Nodes[3]))
	}
	sum, weight := 0.0, 0.0
	for k, node := range s.Nodes {
		if value := values.At(node); value < Infinity {
			sum += s.Weights[k] * float64(value)
			weight += s.Weights[k]
		}
	}
	if weight == 0 {
		return math.Inf(1)
	}
	return sum / weight
}

// AtOnce is the most points in one set of Readings.
const AtOnce = 64

// Readings is what Field.Read gives, for several points.
type Readings struct {
	Time                         [AtOnce]float64
	Cost, DirectionX, DirectionY [AtOnce]float32
}

// Direction returns that of one point.
func (r *Readings) Direction(k int) r2.Vec {
	return r2.Vec{X: float64(r.DirectionX[k]), Y: float64(r.DirectionY[k])}
}
