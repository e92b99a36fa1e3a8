// Package maps computes the occupant contours of the Pathfinder Technical Reference ("Results") from a recording.
// The viewer's maps.js does the same as the playback goes, and a browser test holds the two together.
package maps

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// Kind is one map. Limits are the values at which its colour changes.
type Kind struct {
	Key      string    `json:"key"`
	Title    string    `json:"title"`
	Unit     string    `json:"unit"`
	Quantity string    `json:"quantity"` // density, speed, normalised, usage or exit
	Limits   []float64 `json:"limits"`   // nil for even steps up to the largest value
	Graded   bool      `json:"graded"`   // the steps are the levels of service A to F
	Summed   bool      `json:"summed"`   // over all the time so far
}

// fruin turns Fruin's (1971) limits, in square feet a person, into people/m².
func fruin(key string, squareFeet ...float64) Kind {
	kind := Kind{Key: key, Title: "Level of service, " + key, Unit: "people/m²", Quantity: "density", Graded: true, Limits: []float64{0}}
	for _, area := range squareFeet {
		kind.Limits = append(kind.Limits, 1/(area*0.3048*0.3048))
	}
	return kind
}

// Scales are Fruin's levels of service on walkways, on stairs and in queues.
var Scales = [...]Kind{fruin("walkway", 35, 25, 15, 10, 5), fruin("stair", 20, 15, 10, 7, 4), fruin("queue", 13, 10, 7, 3, 2)}

// Kinds lists the maps.
var Kinds = []Kind{
	{Key: "density", Title: "Density", Unit: "people/m²", Quantity: "density", Limits: []float64{0, 0.5, 1, 2, 3, 4, 5}},
	Scales[0], Scales[1], Scales[2],
	{Key: "speed", Title: "Speed", Unit: "m/s", Quantity: "speed", Limits: []float64{0, 0.2, 0.4, 0.6, 0.8, 1, 1.2}},
	{Key: "normalised-speed", Title: "Normalised speed", Unit: "of the desired", Quantity: "normalised", Limits: []float64{0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9}},
	{Key: "usage", Title: "Usage", Unit: "0 to 1", Quantity: "usage", Limits: []float64{0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9}},
	{Key: "accumulated-usage", Title: "Accumulated usage", Unit: "s", Quantity: "usage", Summed: true},
	{Key: "time-to-exit", Title: "Time to exit", Unit: "s", Quantity: "exit"},
}

// Steps returns a map's limits: its own, or seven round ones that reach the largest value.
func (k Kind) Steps(largest float64) []float64 {
	if k.Limits != nil {
		return k.Limits
	}
	power := math.Pow(10, math.Floor(math.Log10(max(largest, 1)/7)))
	step := math.Ceil(max(largest, 1)/7/power) * power
	return []float64{0, step, 2 * step, 3 * step, 4 * step, 5 * step, 6 * step}
}

// Painter computes the maps of one level of one run.
type Painter struct {
	plan    *recording.Plan
	play    *recording.Playback
	level   int
	walls   []plane.Segment
	near    *plane.Index
	walkers []recording.Walker
}

// NewPainter prepares a level.
func NewPainter(plan *recording.Plan, play *recording.Playback, level int) *Painter {
	const widestBody = 0.6 // m
	p := &Painter{plan: plan, play: play, level: level, walls: plan.Levels[level].Walls.Segments()}
	boxes := make([]r2.Box, len(p.walls))
	for i, wall := range p.walls {
		boxes[i] = plane.Pad(wall.Bounds(), plan.DensityRadius+widestBody)
	}
	p.near = plane.NewIndex(boxes)
	return p
}

// At returns a quantity at each vertex of the plan, at one time.
func (p *Painter) At(quantity string, time float64) []float64 {
	values, shares := make([]float64, p.plan.Columns*p.plan.Rows), p.plan.Levels[p.level].Shares
	p.walkers = p.play.Walkers(p.walkers[:0], p.level, time)
	for _, w := range p.walkers {
		radius, body := p.plan.DensityRadius, float64(w.Radius)
		if quantity == "density" {
			p.around(w.At, radius+body, func(vertex int, distance float64) {
				values[vertex] += min(1, 1-(distance-radius+body)/(2*body)) / (math.Pi * radius * radius * float64(shares[vertex]) / 255)
			})
			continue
		}
		peak := 1.0
		switch quantity {
		case "speed":
			peak = w.Now
		case "normalised":
			peak = w.Now / float64(w.Speed)
		case "exit":
			peak = max(0, float64(w.Ended)-time)
		}
		p.around(w.At, p.plan.InfluenceRadius, func(vertex int, distance float64) {
			values[vertex] = max(values[vertex], peak*(1-distance/p.plan.InfluenceRadius))
		})
	}
	return values
}

// around visits the vertices on the floor that are within reach and in sight of a point.
func (p *Painter) around(at r2.Vec, reach float64, visit func(vertex int, distance float64)) {
	var walls []plane.Segment
	for _, i := range p.near.At(at) {
		if p.walls[i].Distance(at) < reach {
			walls = append(walls, p.walls[i])
		}
	}
	cell, shares := p.plan.Cell, p.plan.Levels[p.level].Shares
	for row := max(0, int((at.Y-reach)/cell)); row <= min(p.plan.Rows-1, int((at.Y+reach)/cell)); row++ {
	vertices:
		for column := max(0, int((at.X-reach)/cell)); column <= min(p.plan.Columns-1, int((at.X+reach)/cell)); column++ {
			sight, vertex := plane.Segment{A: at, B: p.plan.Vertex(column, row)}, row*p.plan.Columns+column
			if distance := sight.Length(); distance < reach && shares[vertex] > 0 {
				for _, wall := range walls {
					if sight.Crosses(wall) {
						continue vertices
					}
				}
				visit(vertex, distance)
			}
		}
	}
}

// Over returns the integral (in the quantity's unit times seconds), the mean and the maximum over the whole run.
func (p *Painter) Over(quantity string) (integral, mean, maximum []float64) {
	step, frames := max(1, p.play.Interval), 0.0
	size := p.plan.Columns * p.plan.Rows
	integral, mean, maximum = make([]float64, size), make([]float64, size), make([]float64, size)
	for ; frames*step <= p.play.Duration; frames++ {
		for vertex, value := range p.At(quantity, frames*step) {
			integral[vertex], maximum[vertex] = integral[vertex]+value*step, max(maximum[vertex], value)
		}
	}
	for vertex := range mean {
		mean[vertex] = integral[vertex] / (frames * step)
	}
	return integral, mean, maximum
}

// LastVisits returns when somebody was last within the radius of influence of each vertex, or −1, s.
func (p *Painter) LastVisits() []float64 {
	const longestStep = 0.4 // s
	times := slices.Repeat([]float64{-1}, p.plan.Columns*p.plan.Rows)
	step := p.play.Interval / math.Ceil(p.play.Interval/longestStep)
	for frame := 0.0; frame*step <= p.play.Duration; frame++ {
		p.walkers = p.play.Walkers(p.walkers[:0], p.level, frame*step)
		for _, w := range p.walkers {
			p.around(w.At, p.plan.InfluenceRadius, func(vertex int, _ float64) { times[vertex] = frame * step })
		}
	}
	return times
}
