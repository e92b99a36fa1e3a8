// Command calibrate fits the constants of the social force model to the experiments, and prints them.
// The same flags give the same result. Run it with `make calibrate`.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/wayfield-sim/wayfield/scenario"
	"github.com/wayfield-sim/wayfield/validate"
)

// parameter is a key of settings.social_force, with the limits and the start of its search.
type parameter struct {
	key              string
	low, start, high float64
}

var parameters = []parameter{
	{"relaxation", 0.12, 0.17, 0.5},
	{"time_gap", 0.2, 0.5, 1.0},
	{"standoff", 0, 0.1, 0.3},
	{"lane", 0.5, 0.8, 1.2},
	{"merge", 0, 0.25, 1},
	{"urge", 0, 1.3, 4},
	{"caution", 0, 0.1, 0.35},
	{"repulsion", 0.5, 2.8, 5},
	{"range", 0.4, 0.8, 1.1},
	{"behind", 0, 0.4, 1},
	{"braking", 0, 0.04, 0.2},
	{"sidestep", 0.3, 0.7, 2},
	{"overtake", 0, 0.4, 0.9},
	{"wall", 0, 0.3, 1.5},
	{"wall_range", 0.03, 0.12, 0.35},
}

// value maps the whole number line onto a parameter's range, and 0 onto its start.
func (p parameter) value(x float64) float64 {
	odds := (p.start - p.low) / (p.high - p.start) * math.Exp(x)
	return p.low + (p.high-p.low)*odds/(1+odds)
}

// misfit sums the errors of the calibration runs, each in units of its tolerance.
// The fourth power makes one large error cost more than several small ones; the cap tames a run that jams.
func misfit(x []float64, seed int) float64 {
	options := validate.Options{Seeds: 1, FirstSeed: seed, OnlyTuned: true}
	for i, p := range parameters {
		options.Overrides = append(options.Overrides, scenario.Override{Key: "settings.social_force." + p.key, Value: strconv.FormatFloat(p.value(x[i]), 'f', 4, 64)})
	}
	cases, err := validate.Select("experiments")
	if err != nil {
		log.Fatal(err)
	}
	results, err := validate.Run(context.Background(), cases, options)
	if err != nil {
		log.Fatal(err)
	}
	sum := 0.0
	for _, result := range results {
		for _, f := range result.Findings {
			squared := min(4, f.Strain*f.Strain)
			switch {
			case f.Tuned && f.Verdict == validate.Report:
				sum += squared / 3
			case f.Tuned:
				sum += squared + squared*squared
			}
		}
	}
	return sum
}

func main() {
	generations := flag.Int("generations", 20, "of the evolution strategy")
	population := flag.Int("population", 14, "parameter sets in each generation")
	flag.Parse()

	// Each generation meets new people, from seeds that the published table does not use.
	const firstSeed = 1000
	var tried [][]float64
	var misfits []float64
	problem := optimize.Problem{Func: func(x []float64) float64 {
		f := misfit(x, firstSeed + len(tried) / *population)
		if tried, misfits = append(tried, append([]float64(nil), x...)), append(misfits, f); len(tried)%*population == 0 {
			last := len(tried) - *population
			log.Printf("generation %d: mean misfit %.1f at %s", len(tried) / *population, floats.Sum(misfits[last:])/float64(*population), centre(tried[last:]))
		}
		return f
	}}
	method := &optimize.CmaEsChol{InitStepSize: 1, InitCholesky: spread(0.5), Population: *population, Src: rand.NewPCG(1, 1)}
	settings := &optimize.Settings{FuncEvaluations: *generations * *population, Converger: optimize.NeverTerminate{}}
	if _, err := optimize.Minimize(problem, make([]float64, len(parameters)), settings, method); err != nil {
		log.Fatal(err)
	}
	// The best single set was partly lucky in its seed; the centre of the last generations is not.
	fmt.Printf("social_force: %s\n", centre(tried[max(0, len(tried)-3**population):]))
}

// spread returns the covariance of independent steps of the given size.
func spread(deviation float64) *mat.Cholesky {
	variances := slices.Repeat([]float64{deviation * deviation}, len(parameters))
	var factor mat.Cholesky
	factor.Factorize(mat.NewDiagDense(len(variances), variances))
	return &factor
}

// centre gives the mean of some points as YAML.
func centre(points [][]float64) string {
	mean := make([]float64, len(parameters))
	for _, x := range points {
		floats.AddScaled(mean, 1/float64(len(points)), x)
	}
	var entries []string
	for i, p := range parameters {
		entries = append(entries, fmt.Sprintf("%s: %.3g", p.key, p.value(mean[i])))
	}
	return "{" + strings.Join(entries, ", ") + "}"
}
