package validate

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/model/route"
)

func solverCases() []definition {
	return []definition{{"convergence", "The solvers against exact travel times", []string{"solver", quick}, nil, checkConvergence,
		[]control{{rows: "mean error", blur: 4}}}}
}

// exactSolution is a medium on a square of 40 m, in which the travel time is known. The target is where it is 0.
type exactSolution struct {
	name           string
	slowness, time func(x, y float64) float64
}

var exactSolutions = []exactSolution{
	{"disc on plain floor",
		func(_, _ float64) float64 { return 1 },
		func(x, y float64) float64 { return max(0, math.Hypot(x-20, y-20)-4) }},
	{"speed rising at 45°", // from 0.5 m/s by 0.02 m/s a metre; the target is the corner
		func(x, y float64) float64 { return 1 / (0.5 + 0.02*(x+y)/math.Sqrt2) },
		risingSpeedTime},
}

// risingSpeedTime is the time along a circular ray in a linear speed gradient k: acosh(1 + k²d² / (2 v₀ v)) / k.
func risingSpeedTime(x, y float64) float64 {
	const k, start = 0.02, 0.5
	return math.Acosh(1+k*k*(x*x+y*y)/(2*start*(start+k*(x+y)/math.Sqrt2))) / k
}

// solve returns one solver's times and the exact ones, row by row.
func (e exactSolution) solve(solver string, spacing float64) (times, exact []float64, err error) {
	side := int(math.Round(40/spacing)) + 1
	slowness := make([]float64, side*side)
	for at := range slowness {
		x, y := float64(at%side)*spacing, float64(at/side)*spacing
		if exact = append(exact, e.time(x, y)); exact[at] > 0 {
			slowness[at] = e.slowness(x, y)
		}
	}
	solved, err := grid.Raster{Columns: side, Spacing: spacing, Slowness: slowness}.Solve(route.NewSolver(solver))
	if err != nil {
		return nil, nil, err
	}
	return solved.Values(), exact, nil
}

func checkConvergence(b *bench) {
	for _, e := range exactSolutions {
		errors, disagreement := Series{Name: e.name, Joined: true}, 0.0
		for _, spacing := range []float64{0.4, 0.2, 0.1, 0.05} {
			spacing *= 1 + b.blur
			times, exact, err := e.solve("fim", spacing)
			marched, _, errMarching := e.solve("fmm", spacing)
			if err = cmp.Or(err, errMarching); err != nil {
				b.abort(err)
				return
			}
			for i := range times {
				disagreement = max(disagreement, math.Abs(times[i]-marched[i])/max(marched[i], spacing))
			}
			errors.add(spacing, 100*floats.Distance(times, exact, 1)/floats.Sum(exact))
		}
		order := math.Log2(errors.Points[0][1]/errors.Points[3][1]) / 3
		b.checkValue(e.name+": mean error at 0.2 m (%)", errors.Points[1][1], atMost(2))
		b.checkValue(e.name+": order of convergence", order, between(0.7, 1.3).beside(1))
		b.checkValue(e.name+": fim against fmm, at worst (millionths)", 1e6*disagreement, atMost(100))
		b.figure("Error of the travel time", "spacing (m)", "mean error (%)", errors)
	}
}
