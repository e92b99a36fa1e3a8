package vadere

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
)

// timing is one of Vadere's laws for the time between events.
type timing struct {
	kind       string
	parameters *jsontree.Value // a list before release 2.0
}

// timingOf reads the object of release 2.4, or else the name and parameters of earlier ones.
func timingOf(object, name, parameters *jsontree.Value) timing {
	if object.Exists() {
		name = object.Get("type")
		parameters = object
	}
	kind := strings.NewReplacer("attributes", "", "distribution", "").Replace(strings.ToLower(className(name.Text())))
	if kind == "" {
		kind = "constant"
	}
	return timing{kind, parameters}
}

func (t timing) parameter(key string, position int) *jsontree.Value {
	if t.parameters.IsList() && position < len(t.parameters.Members) {
		return t.parameters.Members[position]
	} else if t.parameters.IsList() {
		return t.parameters.Missing(key)
	}
	return t.parameters.Get(key)
}

func (t timing) isPoisson() bool {
	return t.kind == "poisson" || strings.HasSuffix(t.kind, "exponential")
}

// mean returns the mean interval in seconds, or NaN if the law has none.
func (t timing) mean() float64 {
	switch t.kind {
	case "constant":
		return t.parameter("updateFrequency", 0).NumberOr(1) // an interval, despite its name
	case "poisson":
		return 1 / t.parameter("numberPedsPerSecond", 0).Number()
	case "negativeexponential", "exponential", "normal":
		return t.parameter("mean", 0).Number()
	case "binomial":
		return t.parameter("trials", 0).Number() * t.parameter("p", 1).Number()
	case "empirical":
		return stat.Mean(t.parameter("values", 0).Numbers(), nil)
	}
	return math.NaN()
}
