package scenario

import (
	"math"
	"reflect"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// Distribution is a number that may differ from person to person. With no law given it is the constant Value.
// Min and Max truncate it: draws are spread over what is left, not piled up at the limits.
type Distribution struct {
	Value     float64
	Uniform   []float64 `key:"uniform"`   // lowest, highest
	Normal    []float64 `key:"normal"`    // mean, standard deviation
	LogNormal []float64 `key:"lognormal"` // mean, standard deviation: of the value, not of its logarithm
	Weibull   []float64 `key:"weibull"`   // shape, scale
	Gamma     []float64 `key:"gamma"`     // shape, scale
	Table     Shares    `key:"table"`     // values, each with the share of draws up to it, joined by straight lines
	Min       *float64  `key:"min"`
	Max       *float64  `key:"max"`
}

// Shares are values, each with the share of draws up to it.
type Shares Points

func (s *Shares) decode(d *decoder, n *node, f field) { (*Points)(s).decodePairs(d, n, f, "", "1") }

// Constant returns the distribution that always gives value.
func Constant(value float64) *Distribution { return &Distribution{Value: value} }

type invertible interface {
	CDF(x float64) float64
	Quantile(p float64) float64
}

// law returns the untruncated distribution, or nil for a constant.
func (t *Distribution) law() invertible {
	switch {
	case t.Uniform != nil:
		return distuv.Uniform{Min: t.Uniform[0], Max: t.Uniform[1]}
	case t.Normal != nil:
		return distuv.Normal{Mu: t.Normal[0], Sigma: t.Normal[1]}
	case t.LogNormal != nil:
		spread := t.LogNormal[1] / t.LogNormal[0]
		variance := math.Log1p(spread * spread)
		return distuv.LogNormal{Mu: math.Log(t.LogNormal[0]) - variance/2, Sigma: math.Sqrt(variance)}
	case t.Weibull != nil:
		return distuv.Weibull{K: t.Weibull[0], Lambda: t.Weibull[1]}
	case t.Gamma != nil:
		return distuv.Gamma{Alpha: t.Gamma[0], Beta: 1 / t.Gamma[1]}
	case t.Table != nil:
		return table(t.Table)
	}
	return nil
}

// table is a cumulative distribution: X is a value, and Y the share up to it.
type table Points

// CDF leaves out the draws that are exactly the first value, so that truncating there keeps them.
func (t table) CDF(x float64) float64 {
	switch i := sort.Search(len(t), func(i int) bool { return t[i].X > x }); {
	case x <= t[0].X:
		return 0
	case i == len(t):
		return 1
	default:
		return t[i-1].Y + (t[i].Y-t[i-1].Y)*(x-t[i-1].X)/(t[i].X-t[i-1].X)
	}
}

func (t table) Quantile(p float64) float64 {
	i := sort.Search(len(t), func(i int) bool { return t[i].Y >= p })
	if i == 0 {
		return t[0].X
	}
	return t[i-1].X + (t[i].X-t[i-1].X)*(p-t[i-1].Y)/(t[i].Y-t[i-1].Y)
}

// Quantile returns the value that a share p of all draws lie below. A uniform p gives a draw.
func (t *Distribution) Quantile(p float64) float64 {
	switch { // the usual laws by concrete type: going through law allocates
	case t.Uniform != nil:
		return truncatedQuantile(distuv.Uniform{Min: t.Uniform[0], Max: t.Uniform[1]}, t.Min, t.Max, p)
	case t.Normal != nil:
		return truncatedQuantile(distuv.Normal{Mu: t.Normal[0], Sigma: t.Normal[1]}, t.Min, t.Max, p)
	}
	if law := t.law(); law != nil {
		return truncatedQuantile(law, t.Min, t.Max, p)
	}
	return t.Value
}

func truncatedQuantile[Law invertible](law Law, low, high *float64, p float64) float64 {
	from, to := 0.0, 1.0
	if low != nil {
		from = law.CDF(*low)
	}
	if high != nil {
		to = law.CDF(*high)
	}
	x := law.Quantile(min(1, from+p*(to-from)))
	if low != nil {
		x = max(x, *low)
	}
	if high != nil {
		x = min(x, *high)
	}
	return x
}

func (t *Distribution) decode(d *decoder, n *node, f field) {
	if n.kind == listNode {
		d.problems.at(n, "`%s` must be a number or a distribution such as {uniform: [1, 2]}, not a list", f.key)
		return
	}
	if n.kind != mapNode {
		t.Value = d.number(n, f)
		return
	}
	before := len(d.problems)
	d.drawnIn = f.unit
	d.structure(n, reflect.ValueOf(t).Elem(), f.key)
	d.drawnIn = ""
	if len(d.problems) > before {
		return
	}
	fault := t.fault(f)
	if fault == "" && !t.truncate(f) {
		fault = "`min` and `max`, or the limits of " + flow.Number(f.low) + " and " + flow.Number(f.high) + ", leave no values to draw"
	}
	if fault != "" {
		d.problems.at(n, "`%s`: %s", f.key, fault)
	}
}

// fault checks the parameters, and holds them against the key's range.
func (t *Distribution) fault(f field) string {
	limits := "between " + flow.Number(f.low) + " and " + flow.Number(f.high)
	outside := func(x float64) bool { return x < f.low || x > f.high }
	var laws int
	var pair []float64
	for _, parameters := range [][]float64{t.Uniform, t.Normal, t.LogNormal, t.Weibull, t.Gamma} {
		if parameters != nil {
			laws, pair = laws+1, parameters
		}
	}
	switch {
	case laws+min(1, len(t.Table)) != 1:
		return "give one of `uniform`, `normal`, `lognormal`, `weibull`, `gamma` and `table`"
	case t.Min != nil && outside(*t.Min), t.Max != nil && outside(*t.Max):
		return "`min` and `max` must lie " + limits
	case t.Table != nil:
		return table(t.Table).fault(outside, limits)
	case t.Uniform != nil && (len(pair) != 2 || pair[0] > pair[1]):
		return "`uniform` takes [lowest, highest]"
	case t.Uniform != nil && (outside(pair[0]) || outside(pair[1])):
		return "both ends of `uniform` must lie " + limits
	case t.Uniform != nil:
	case t.Weibull != nil || t.Gamma != nil:
		if len(pair) != 2 || pair[0] < 0.1 || pair[0] > 1e4 || pair[1] < 1e-6 || pair[1] > 1e9 {
			return "`weibull` and `gamma` take [shape, scale], with a shape from 0.1 to 10000 and a scale above 0"
		}
	case len(pair) != 2 || pair[1] < 0 || pair[1] > 1e9:
		return "`normal` and `lognormal` take [mean, standard deviation], and the deviation cannot be negative"
	case outside(pair[0]):
		return "the mean must lie " + limits
	case t.LogNormal != nil && pair[0] < 1e-6:
		return "the mean of `lognormal` must be above 0; it is that of the value, not of its logarithm"
	}
	return ""
}

func (t table) fault(outside func(float64) bool, limits string) string {
	for i, p := range t {
		if outside(p.X) {
			return "the values of `table` must lie " + limits
		}
		if p.Y < 0 || i > 0 && (p.X < t[i-1].X || p.Y < t[i-1].Y) || i == len(t)-1 && p.Y != 1 {
			return "`table` takes [value, share up to it] pairs that never fall and end at a share of 1, such as [[0, 0], [60, 0.8], [300, 1]]"
		}
	}
	return ""
}

// truncate cuts an open-ended law to the key's range, makes one without spread a constant, and reports whether anything is left.
func (t *Distribution) truncate(f field) bool {
	low, high := f.low, f.high
	if t.Min != nil {
		low = *t.Min
	}
	if t.Max != nil {
		high = *t.Max
	}
	law := t.law()
	middle := law.Quantile(0.5)
	if t.Gamma == nil && law.Quantile(1e-9) == law.Quantile(1-1e-9) {
		*t = Distribution{Value: middle}
		return middle >= low && middle <= high
	}
	if t.Uniform == nil && t.Table == nil {
		if t.Normal == nil {
			low = max(low, 0)
		}
		t.Min, t.Max = &low, &high
	}
	return high > low && law.CDF(high)-law.CDF(low) >= 1e-9
}
