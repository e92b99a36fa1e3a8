package scenario

import (
	"reflect"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// Distribution is a number that may differ from person to person. With neither Uniform nor Normal
// it is the constant Value. Min and Max truncate it: draws are spread over what is left, not piled
// up at the limits.
type Distribution struct {
	Value   float64
	Uniform []float64 `key:"uniform"` // lowest, highest
	Normal  []float64 `key:"normal"`  // mean, standard deviation
	Min     *float64  `key:"min"`
	Max     *float64  `key:"max"`
}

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
	}
	return nil
}

// Quantile returns the value that a share p of all draws lie below. A uniform p gives a draw.
func (t *Distribution) Quantile(p float64) float64 {
	switch { // by concrete type: going through law would allocate on every draw
	case t.Uniform != nil:
		return truncatedQuantile(distuv.Uniform{Min: t.Uniform[0], Max: t.Uniform[1]}, t.Min, t.Max, p)
	case t.Normal != nil:
		return truncatedQuantile(distuv.Normal{Mu: t.Normal[0], Sigma: t.Normal[1]}, t.Min, t.Max, p)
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
	if d.structure(n, reflect.ValueOf(t).Elem(), f.key); len(d.problems) > before {
		return
	}
	if fault := t.settle(f); fault != "" {
		d.problems.at(n, "`%s`: %s", f.key, fault)
	}
}

// settle checks the parameters against the key's range, and truncates an open-ended law to that range.
func (t *Distribution) settle(f field) (fault string) {
	limits := "between " + formatNumber(f.low) + " and " + formatNumber(f.high)
	outside := func(x float64) bool { return x < f.low || x > f.high }
	switch {
	case (t.Uniform == nil) == (t.Normal == nil):
		return "give one of `uniform` and `normal`"
	case t.Min != nil && outside(*t.Min), t.Max != nil && outside(*t.Max):
		return "`min` and `max` must lie " + limits
	case t.Uniform != nil && (len(t.Uniform) != 2 || t.Uniform[0] > t.Uniform[1]):
		return "`uniform` takes [lowest, highest]"
	case t.Uniform != nil && (outside(t.Uniform[0]) || outside(t.Uniform[1])):
		return "both ends of `uniform` must lie " + limits
	case t.Normal != nil && (len(t.Normal) != 2 || t.Normal[1] < 0):
		return "`normal` takes [mean, standard deviation], and the deviation cannot be negative"
	case t.Normal != nil && outside(t.Normal[0]):
		return "the mean must lie " + limits
	}
	low, high := f.low, f.high
	if t.Min != nil {
		low = *t.Min
	}
	if t.Max != nil {
		high = *t.Max
	}
	const noValues = "`min` and `max` leave no values to draw"
	if parameters := slices.Concat(t.Uniform, t.Normal); t.Uniform != nil && parameters[0] == parameters[1] || t.Normal != nil && parameters[1] == 0 {
		if *t = (Distribution{Value: parameters[0]}); t.Value < low || t.Value > high {
			return noValues
		}
		return ""
	}
	if t.Normal != nil {
		t.Min, t.Max = &low, &high
	}
	if law := t.law(); law.CDF(high)-law.CDF(low) < 1e-9 {
		return noValues
	}
	return ""
}
