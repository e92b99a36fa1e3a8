package importer

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// timing is one of Vadere's laws for the time between events.
type timing struct {
	kind       string
	parameters *value // a list before release 2.0
}

// timingOf reads the object of release 2.4, or else the name and parameters of earlier ones.
func timingOf(object, name, parameters *value) timing {
	if object.exists() {
		name, parameters = object.get("type"), object
	}
	kind := strings.NewReplacer("attributes", "", "distribution", "").Replace(strings.ToLower(className(name.text())))
	if kind == "" {
		kind = "constant"
	}
	return timing{kind, parameters}
}

func (t timing) parameter(key string, position int) *value {
	if t.parameters.isList() && position < len(t.parameters.members) {
		return t.parameters.members[position]
	} else if t.parameters.isList() {
		return t.parameters.missing(key)
	}
	return t.parameters.get(key)
}

func (t timing) isPoisson() bool {
	return t.kind == "poisson" || strings.HasSuffix(t.kind, "exponential")
}

// mean returns the mean interval in seconds, or NaN if the law has none.
func (t timing) mean() float64 {
	switch t.kind {
	case "constant":
		return t.parameter("updateFrequency", 0).numberOr(1) // an interval, despite its name
	case "poisson":
		return 1 / t.parameter("numberPedsPerSecond", 0).number()
	case "negativeexponential", "exponential", "normal":
		return t.parameter("mean", 0).number()
	case "binomial":
		return t.parameter("trials", 0).number() * t.parameter("p", 1).number()
	case "empirical":
		return stat.Mean(t.parameter("values", 0).numbers(), nil)
	}
	return math.NaN()
}
