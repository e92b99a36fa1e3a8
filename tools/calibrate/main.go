// Command calibrate fits the constants of the social force model to the experiments, and prints them.
// Runs are slow and noisy, so it works on a response surface: it samples round the present constants,
// fits a plane to each error, and steps to the best point of those planes.
// The same flags give the same result. Run it with `make calibrate`.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/wayfield-sim/wayfield/internal/study"
	"github.com/wayfield-sim/wayfield/validate"
)

// parameter is a key of settings.social_force, with the limits and the start of its search.
type parameter struct {
	key              string
	low, start, high float64
}

// The starts come from wider searches on the same rows.
var parameters = []parameter{
	{"relaxation", 0.08, 0.19, 0.5},
	{"time_gap", 0.3, 0.649, 1.5},
	{"standoff", 0, 0.11, 0.3},
	{"lane", 0.5, 0.801, 1.2},
	{"urge", 0, 0.325, 4},
	{"caution", 0, 0.063, 0.35},
	{"repulsion", 0.1, 1.22, 3},
	{"range", 0.4, 1.2, 1.4},
	{"behind", 0, 0.798, 1},
	{"braking", 0, 0.0933, 0.8},
	{"sidestep", 0.3, 1.55, 4},
	{"overtake", 0, 0.0621, 0.9},
	{"wall", 0, 0.159, 2},
	{"wall_range", 0.03, 0.256, 0.5},
	{"noise", 0, 0.182, 0.5},
	{"merging", 0, 0.4, 1},
	{"press", 0, 1.3, 5},
	{"drive", 0, 1.55, 10},
	{"jostle", 0, 1.24, 3},
}

// value maps the whole number line onto a parameter's range, and 0 onto its start.
func (p parameter) value(x float64) float64 {
	odds := (p.start - p.low) / (p.high - p.start) * math.Exp(x)
	return p.low + (p.high-p.low)*odds/(1+odds)
}

// target is one calibration finding's place in the results.
type target string

// strains runs the calibration cases with one seed, and returns each error in units of its tolerance.
func strains(x []float64, seed int) map[target]float64 {
	const most = 4 // tames a run that jams
	options := validate.Options{Seeds: 1, FirstSeed: seed, FittedOnly: true, Threads: 1, Columns: strings.Split(*strategies, ",")}
	for i, p := range parameters {
		options.Set = append(options.Set, fmt.Sprintf("settings.social_force.%s=%.4f", p.key, p.value(x[i])))
	}
	results, err := validate.Run(context.Background(), options, strings.Split(*cases, ",")...)
	if err != nil {
		log.Fatal(err)
	}
	found := map[target]float64{}
	for _, result := range results {
		for _, f := range result.Findings {
			if f.Fitted && f.Result != nil && f.Verdict != validate.Report && (result.Name != "circle" || f.Strategy == "dynamic") { // only that strategy foresees a jam
				found[target(result.Name+", "+f.Strategy+": "+f.Quantity)] = max(-most, min(most, strain(f)))
			}
		}
	}
	return found
}

// strain is a finding's signed error in tolerances. With a limit on one side only, it is 0 until that is passed.
func strain(f validate.Finding) float64 {
	switch {
	case f.Low != nil && f.High != nil && *f.High > *f.Low:
		return (2**f.Result - *f.Low - *f.High) / (*f.High - *f.Low)
	case f.Verdict == validate.Miss:
		return 2
	}
	return 0
}

// sample is one set of parameters and what it gave.
type sample struct {
	x       []float64
	strains map[target]float64
}

// plane is one error as a linear function of the step from a centre.
type plane struct {
	target
	coefficients []float64 // the slopes, then the value at the centre
}

func (p plane) at(step []float64) float64 {
	return floats.Dot(p.coefficients[:len(step)], step) + p.coefficients[len(step)]
}

// fitPlanes regresses each error on the parameters. Samples count for less the farther they are from the centre.
func fitPlanes(samples []sample, centre []float64) []plane {
	const ridge = 0.2 // keeps slopes that are only noise small
	n := len(parameters)
	var planes []plane
	for _, t := range slices.Sorted(maps.Keys(samples[len(samples)-1].strains)) {
		design, observed := mat.NewDense(len(samples)+n, n+1, nil), mat.NewVecDense(len(samples)+n, nil)
		for row, s := range samples {
			if strain, ok := s.strains[t]; ok {
				step := floats.SubTo(make([]float64, n), s.x, centre)
				weight := 1 / (1 + floats.Dot(step, step)/(2*float64(n)*(*spread)*(*spread)))
				design.SetRow(row, floats.ScaleTo(make([]float64, n+1), weight, append(step, 1)))
				observed.SetVec(row, weight*strain)
			}
		}
		for i := range n {
			design.Set(len(samples)+i, i, ridge)
		}
		var fit mat.VecDense
		if err := fit.SolveVec(design, observed); err != nil {
			log.Fatal(err)
		}
		planes = append(planes, plane{t, fit.RawVector().Data})
	}
	return planes
}

// misfit sums the errors. A near miss costs more than several small errors.
func misfit(planes []plane, step []float64) (sum float64) {
	for _, p := range planes {
		sum += math.Pow(p.at(step), 2) + 10*math.Pow(max(0, math.Abs(p.at(step))-0.7), 2)
	}
	return sum
}

// bestStep minimises the misfit that the planes predict, at a price on going where they may not hold.
func bestStep(planes []plane) []float64 {
	price := (1 + misfit(planes, make([]float64, len(parameters)))/50) / (*spread * *spread) / 2
	cost := func(step []float64) float64 { return misfit(planes, step) + price*floats.Dot(step, step) }
	problem := optimize.Problem{Func: cost, Grad: func(gradient, step []float64) { fd.Gradient(gradient, cost, step, &fd.Settings{Formula: fd.Central}) }}
	result, err := optimize.Minimize(problem, make([]float64, len(parameters)), &optimize.Settings{GradientThreshold: 1e-3}, &optimize.BFGS{})
	if err != nil {
		log.Fatal(err)
	}
	return result.X
}

var (
	spread     = flag.Float64("spread", 0.15, "how far from the centre the samples lie, in each parameter")
	strategies = flag.String("strategies", "dynamic", "under which they are run")
	from       = flag.String("from", "", "constants to start from, as a round prints them")
	cases      = flag.String("cases", "experiments,circle", "whose fitted rows are the targets")
)

func main() {
	rounds := flag.Int("rounds", 1, "of sampling, fitting and stepping")
	runs := flag.Int("samples", 48, "parameter sets in each round")
	flag.Parse()
	startFrom(*from)

	const firstSeed = 1000 // every sample meets new people, and none of those in the published table
	rng, centre := rand.New(rand.NewPCG(1, 1)), make([]float64, len(parameters))
	var samples []sample
	for round := 1; round <= *rounds; round++ {
		drawn := len(samples)
		for range *runs {
			x := slices.Clone(centre)
			for i := range x {
				x[i] += *spread * float64(2*rng.IntN(2)-1)
			}
			samples = append(samples, sample{x: x})
		}
		study.Spread(context.Background(), *runs, 0, func(k int) { samples[drawn+k].strains = strains(samples[drawn+k].x, firstSeed+drawn+k) })
		planes := fitPlanes(samples, centre)
		step := bestStep(planes)
		floats.Add(centre, step)
		log.Printf("round %d: misfit %.1f, and %.1f predicted at %s", round, misfit(planes, make([]float64, len(step))), misfit(planes, step), asYAML(centre))
		for _, p := range planes {
			if math.Abs(p.at(step)) > 0.8 {
				log.Printf("  %+.2f tolerances: %s", p.at(step), p.target)
			}
		}
	}
	fmt.Println("social_force:", asYAML(centre))
}

// startFrom replaces the starts of the parameters that some text gives.
func startFrom(text string) {
	for entry := range strings.SplitSeq(strings.Trim(text, "{}"), ", ") {
		key, value, _ := strings.Cut(entry, ": ")
		if at := slices.IndexFunc(parameters, func(p parameter) bool { return p.key == key }); at >= 0 {
			if _, err := fmt.Sscan(value, &parameters[at].start); err != nil {
				log.Fatal(err)
			}
		}
	}
}

func asYAML(x []float64) string {
	var entries []string
	for i, p := range parameters {
		entries = append(entries, fmt.Sprintf("%s: %.3g", p.key, p.value(x[i])))
	}
	return "{" + strings.Join(entries, ", ") + "}"
}
