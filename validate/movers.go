package validate

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// under pairs a strategy with movement models, for the columns of a case.
func under(strategy string, movements ...string) (pairs []string) {
	for _, movement := range movements {
		pairs = append(pairs, strategy+pairing+movement)
	}
	return pairs
}

func moverCases() []Case {
	const belowEveryDoorFlow = 0.7 // people/s: a cap shows nothing unless the mover would exceed it
	tags, others := []string{"movers"}, under("static", "steering", "gcfm", "pedflow")
	return []Case{
		{"movers", "Every movement model on the experiments, and its cost", tags, under("static", "social-force", "steering", "gcfm", "pedflow", "sfpe"), checkMover},
		{"mover-standards", "The other movement models in the corridor, corner, counterflow and exit tests", tags, others, func(b *bench) {
			for _, check := range []func(*bench){checkWalkingSpeed, checkLeftTurn, checkCounterflow, checkLargeRoom, checkAssignedExits, checkExitCloses, checkFlowCap(belowEveryDoorFlow), checkStairSpeed} {
				check(b)
			}
			b.figures = nil
		}},
		{"steering-cabins", "IMO test 10 beside Pathfinder's steering mode", append(tags, "quick"), under("locally-quickest", "steering"), func(b *bench) {
			b.report("evacuation time (s)", 18.0, b.run(pathfindersCabins).mean(evacuationTime), 0)
		}},
		{"gcfm-hall", "Jam size at four unequal exits, on the paper's own model (Kemloh Wagoum et al. 2012, table 1)", tags,
			slices.Concat(under("lsp", "gcfm"), under("gsp", "gcfm"), under("lsq", "gcfm"), under("gsq", "gcfm")), func(b *bench) { reportHallJams(b) }},
	}
}

// pathfindersCabins follows Pathfinder's account of IMO test 10, which sends only cabins 5 and 6 to the secondary exit.
var pathfindersCabins = trial{file: "cabins", seeds: 10, set: []scenario.Override{set("crowds.10.goal", "main"), set("crowds.11.goal", "main")}}

// checkMover sums up the experiments. It sets no limits: only `social-force` was fitted to them.
func checkMover(b *bench) {
	const seeds = 2
	if b.options.Seeds == 0 {
		b.options.Seeds = seeds
	}
	for _, check := range []func(*bench){checkBottlenecks, checkCorridor, checkTwoWay, checkRightAngle, checkQueue} {
		check(b)
	}
	all, nothing := b.findings, math.NaN()
	b.findings, b.figures, b.tuned = nil, nil, false
	each := func(name string, value func(result, reference float64) float64) (values []float64) {
		for _, f := range all {
			if strings.Contains(f.Quantity, name) {
				values = append(values, value(orNaN(f.Result), orNaN(f.Reference)))
			}
		}
		return values
	}
	percent := func(result, reference float64) float64 { return 100 * (result/reference - 1) }
	itself := func(result, _ float64) float64 { return result }
	size := func(errors []float64) float64 { return floats.Norm(errors, 1) / float64(len(errors)) }
	bottlenecks := each("flow at ", percent)
	b.report("bottleneck flow: mean size of the error (%)", nothing, size(bottlenecks), 0)
	b.report("the same: mean error (%)", nothing, stat.Mean(bottlenecks, nil), 0)
	b.report("the same: largest error (%)", nothing, floats.Norm(bottlenecks, math.Inf(1)), 0)
	b.report("one-way corridor flow: mean size of the error (%)", nothing, size(each("0 flow (", percent)), 0)
	b.report("its speed, likewise (m/s)", nothing, size(each("0 speed (", func(result, reference float64) float64 { return result - reference })), 0)
	b.report("two-way corridor flow: error (%)", nothing, each("flow, both ways", percent)[0], 0)
	b.report("its lane order (0 mixed, 1 in lanes)", nothing, each("lane order", itself)[0], 0)
	b.report("flow round a corner: error (%)", nothing, each("flow after the corner", percent)[0], 0)
	b.report("speed in a standing queue (m/s)", nothing, each("from frame to frame", itself)[0], 0)
	b.report("cost of moving, on this machine (µs a person and simulated second)", nothing, 1e6*b.moving.Seconds()/b.personSeconds, 0)
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}
