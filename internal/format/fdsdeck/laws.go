package fdsdeck

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// The distributions of FDS+Evac, by their index.
const (
	constant = iota
	uniform
	truncatedNormal
	gamma
	normal
	logNormal
	beta
	triangular
	weibull
	gumbel
)

// law is a distribution, with its parameters as a deck names them.
type law struct {
	kind                         int
	mean, para, para2, low, high float64
}

func uniformLaw(low, high float64) law {
	return law{kind: uniform, mean: (low + high) / 2, low: low, high: high}
}

// readLaw reads one such as PRE_EVAC_DIST with PRE_MEAN, PRE_LOW and so on, over some defaults.
func readLaw(r *record, key, prefix string, l law) law {
	const largest = 1e6
	l.kind = r.integer(key, l.kind, constant, gumbel)
	l.mean = r.within(prefix+"_MEAN", l.mean, -largest, largest)
	l.para = r.within(prefix+"_PARA", l.para, 0, largest)
	l.para2 = r.within(prefix+"_PARA2", l.para2, -largest, largest)
	l.low = r.within(prefix+"_LOW", l.low, -largest, largest)
	l.high = r.number(prefix+"_HIGH", l.high)
	if needs := l.lacks(prefix); needs != "" {
		r.fail("%s=%d needs %s", key, l.kind, needs)
		return law{mean: 1}
	}
	return l
}

// lacks says what is wrong with the parameters.
func (l law) lacks(prefix string) string {
	const leastShape, mostShape = 0.1, 1e4
	isShape := func(x float64) bool { return x >= leastShape && x <= mostShape }
	switch bounded := l.low <= l.high && l.high <= 1e6; {
	case l.kind == uniform && !bounded:
		return prefix + "_LOW and a " + prefix + "_HIGH that is not below it"
	case l.kind == triangular && !(bounded && l.low < l.high && l.low <= l.mean && l.mean <= l.high):
		return prefix + "_MEAN between " + prefix + "_LOW and " + prefix + "_HIGH"
	case (l.kind == gamma || l.kind == weibull) && !(isShape(l.para) && l.para2 >= 1e-6), l.kind == beta && !(isShape(l.para) && isShape(l.para2)):
		return "a " + prefix + "_PARA from 0.1 to 10000, and a " + prefix + "_PARA2 above 0"
	case l.kind == gumbel && l.para == 0:
		return "a " + prefix + "_PARA above 0"
	case math.IsNaN(l.quantile(0.5)) || math.IsInf(l.quantile(0.5), 0):
		return prefix + "_LOW and " + prefix + "_HIGH to leave some values to draw"
	}
	return ""
}

// cutNormal returns a quantile of the part of a normal distribution between two values, or NaN if there is none.
func cutNormal(mean, deviation, low, high, p float64) float64 {
	if deviation == 0 {
		return mean
	}
	n := distuv.Normal{Mu: mean, Sigma: deviation}
	from, to := n.CDF(low), n.CDF(high)
	if !(to-from > 1e-9) {
		return math.NaN()
	}
	return n.Quantile(min(1, from+p*(to-from)))
}

// quantile returns the value that a share of the draws lie below, by the definitions in the FDS+Evac guide.
func (l law) quantile(p float64) float64 {
	switch l.kind {
	case uniform:
		return l.low + p*(l.high-l.low)
	case truncatedNormal:
		return cutNormal(l.mean, l.para, l.low, l.high, p)
	case gamma:
		return distuv.Gamma{Alpha: l.para, Beta: 1 / l.para2}.Quantile(p)
	case normal:
		return l.mean + l.para*distuv.UnitNormal.Quantile(p)
	case logNormal: // of the logarithm of what is over PARA2
		return l.para2 + math.Exp(cutNormal(l.mean, l.para, math.Inf(-1), math.Log(l.high-l.para2), p))
	case beta:
		return distuv.Beta{Alpha: l.para, Beta: l.para2}.Quantile(p)
	case triangular:
		return distuv.NewTriangle(l.low, l.high, l.mean, nil).Quantile(p)
	case weibull: // PARA2 is a rate
		return distuv.Weibull{K: l.para, Lambda: 1 / l.para2}.Quantile(p)
	case gumbel:
		return -math.Log(-math.Log(p)) / l.para
	}
	return l.mean
}

// draw is a value that stands for a share of all.
type draw struct{ value, weight float64 }

// shareAt spaces some shares more closely towards both tails, where the last person to leave is.
func shareAt(k float64, count int) float64 { return (1 - math.Cos(math.Pi*k/float64(count))) / 2 }

func (l law) draws() (draws []draw) {
	const count = 160
	if l.kind == constant {
		return []draw{{l.mean, 1}}
	}
	for k := range count {
		at := float64(k)
		draws = append(draws, draw{l.quantile(shareAt(at+0.5, count)), shareAt(at+1, count) - shareAt(at, count)})
	}
	return draws
}

// limits are the least and greatest value that a scenario takes.
type limits struct{ low, high float64 }

func (m limits) clamp(x float64) float64 { return math.Round(min(m.high, max(m.low, x))*1e4) / 1e4 }

// linear returns a law, scaled and shifted, as a scenario writes it.
func (l law) linear(scale, shift float64, m limits) any {
	at := func(x float64) float64 { return m.clamp(scale*x + shift) }
	switch {
	case l.kind == constant:
		return at(l.mean)
	case l.kind == uniform:
		return draft.Distribution("uniform", at(l.low), at(l.high))
	case l.kind == truncatedNormal && l.para > 0 && at(l.mean) > m.low && at(l.low) < at(l.high):
		return draft.Distribution("normal", at(l.mean), scale*l.para).With("min", at(l.low)).Unless(m.high, "max", at(l.high))
	}
	draws := l.draws()
	for k := range draws {
		draws[k].value = scale*draws[k].value + shift
	}
	return table(draws, m)
}

// sum returns the distribution of two independent draws together, neither of which counts below 0.
func sum(a, b law, m limits) any {
	if b.kind == constant {
		a, b = b, a
	}
	if a.kind == constant && a.mean >= 0 && b.quantile(1e-9) >= 0 {
		return b.linear(1, a.mean, m)
	}
	var draws []draw
	second := b.draws()
	for _, x := range a.draws() {
		for _, y := range second {
			draws = append(draws, draw{max(0, x.value) + max(0, y.value), x.weight * y.weight})
		}
	}
	return table(draws, m)
}

// table returns the cumulative distribution of some draws.
func table(draws []draw, m limits) draft.Item {
	const rows, tail = 32, 1e-4 // the share beyond the first row, and beyond the last
	slices.SortFunc(draws, func(a, b draw) int { return cmp.Compare(a.value, b.value) })
	var points [][]float64
	k, below := 0, draws[0].weight/2
	for row := range rows + 1 {
		share := math.Round(shareAt(float64(row), rows)*1e4) / 1e4
		wanted, value := min(1-tail, max(tail, share)), draws[len(draws)-1].value
		for ; k+1 < len(draws); k++ {
			step := (draws[k].weight + draws[k+1].weight) / 2
			if below+step >= wanted {
				value = draws[k].value + (draws[k+1].value-draws[k].value)*max(0, wanted-below)/step
				break
			}
			below += step
		}
		if math.IsNaN(value) { // between two that overflow
			value = m.high
		}
		points = append(points, []float64{m.clamp(value), share})
	}
	return draft.Item{}.With("table", points)
}
