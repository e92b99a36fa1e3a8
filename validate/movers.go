package validate

import (
	"cmp"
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

func moverCases() []definition {
	tags := []string{"movers"}
	return []definition{
		{"movers", "Every movement model on the experiments, and its cost", tags,
			under("static", "social-force", "helbing", "steering", "gcfm", "pedflow", "sfpe"), reportMover, nil},
		{"mover-standards", "The other movement models in the corridor, corner, counterflow and exit tests", tags,
			under("static", "helbing", "steering", "gcfm", "pedflow"), checkMoverStandards, breaks("^40 m at 1.33", "crowds.0.speed=1")},
		{"steering-cabins", "IMO test 10 beside Pathfinder's steering mode", append(tags, quick), under("locally-quickest", "steering"),
			checkSteeringCabins, breaks("", "settings.steering.spacing_ratio=4")},
		{"gcfm-hall", "Jam size at four unequal exits, on the paper's own model (Kemloh Wagoum et al. 2012, table 1)", tags,
			slices.Concat(under("lsp", "gcfm"), under("gsp", "gcfm")), checkGCFMHall, breaks("5 m exit", "crowds.0.count=100")},
		{"gcfm-hall-quickest", "The same where people change doors", tags, slices.Concat(under("lsq", "gcfm"), under("gsq", "gcfm")),
			func(b *bench) { measureHallJams(b, noLimit.beside(1)) }, nil},
		{"helbing-benchmarks", "The four benchmarks of Kretz et al. 2011, on the paper's own pairing", tags, under("kretz", "helbing"), checkEmptied,
			breaks("^corner", "settings.max_time=30")},
	}
}

// pathfindersCabins follows Pathfinder's account of IMO test 10, which sends only cabins 5 and 6 to the secondary exit.
var pathfindersCabins = trial{file: "cabins", set: []scenario.Override{set("crowds.10.goal", "main"), set("crowds.11.goal", "main")}}

func checkSteeringCabins(b *bench) {
	b.fitted = true
	b.check("evacuation time (s)", b.run(pathfindersCabins).each(evacuationTime), withinShare(18.0, 0.15))
}

func checkGCFMHall(b *bench) {
	b.fitted = true
	measureHallJams(b, withinShare(1, jamTolerance))
}

// checkEmptied runs each benchmark once: they are long, and nobody may be left in any run.
func checkEmptied(b *bench) {
	for _, name := range []string{"u-turn", "station-hall", "two-doors", "corner"} {
		r := b.vary("examples/" + name)
		b.checkOnce(name+": people left behind", func() float64 {
			left, _ := r.each(leftBehind)(0)
			return left
		}, exactly(0))
	}
}

func checkMoverStandards(b *bench) {
	const belowEveryDoorFlow = 0.7 // people/s: a cap shows nothing unless the mover would exceed it
	for _, check := range []func(*bench){
		checkWalkingSpeed, checkLeftTurn, checkCounterflow, checkLargeRoom, checkAssignedExits, checkExitCloses, checkFlowCap(belowEveryDoorFlow), checkStairSpeed,
	} {
		check(b)
	}
	b.figures = nil
}

// reportMover sums up the experiments. It sets no limits: only `social-force` was fitted to them.
func reportMover(b *bench) {
	const seeds = 2
	if b.only != nil {
		return
	}
	b.seeds = cmp.Or(b.seeds, seeds)
	for _, check := range []func(*bench){checkBottlenecks, checkPlainExits, checkCorridor, checkTwoWay, checkRightAngle, checkQueue} {
		check(b)
	}
	all := b.findings
	b.findings, b.figures, b.fitted = nil, nil, false
	each := func(name string, value func(result, reference float64) float64) (values []float64) {
		for _, f := range all {
			if strings.Contains(f.Quantity, name) {
				values = append(values, value(orNaN(f.Result), orNaN(f.Reference)))
			}
		}
		return values
	}
	report := func(quantity string, value float64) { b.checkValue(quantity, value, noLimit) }
	percent := func(result, reference float64) float64 { return 100 * (result/reference - 1) }
	itself := func(result, _ float64) float64 { return result }
	size := func(errors []float64) float64 { return floats.Norm(errors, 1) / float64(len(errors)) }
	bottlenecks := each("flow at ", percent)
	report("bottleneck flow: mean size of the error (%)", size(bottlenecks))
	report("the same: mean error (%)", stat.Mean(bottlenecks, nil))
	report("the same: largest error (%)", floats.Norm(bottlenecks, math.Inf(1)))
	for i, width := range []string{"0.8", "1.0", "1.2"} {
		report("flow out of a plain exit of "+width+" m (1/s)", each("flow out of ", itself)[i])
	}
	report("one-way corridor flow: mean size of the error (%)", size(each("0 flow (", percent)))
	report("its speed, likewise (m/s)", size(each("0 speed (", func(result, reference float64) float64 { return result - reference })))
	report("two-way corridor flow: error (%)", each("flow, both ways", percent)[0])
	report("its lane order (0 mixed, 1 in lanes)", each("lane order", itself)[0])
	report("flow round a corner: error (%)", each("flow after the corner", percent)[0])
	report("speed in a standing queue (m/s)", each("from frame to frame", itself)[0])
	report("cost of moving, on this machine (µs a person and simulated second)", 1e6*b.moving.Seconds()/b.personSeconds)
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}
