package scenario

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// Rate is a number of arrivals a second: constant, or [time, rate] points joined by straight lines.
// Before the first point and after the last there are no arrivals.
type Rate struct {
	Constant float64
	Points   Points // X is the time, Y the rate
}

const maxRate = 10_000

func (r *Rate) decode(d *decoder, n *node, f field) {
	if n.kind != listNode {
		f.low, f.high = 0, maxRate
		r.Constant = d.number(n, f)
		return
	}
	before := len(d.problems)
	r.Points.decodePairs(d, n, f, "s", f.unit)
	if len(d.problems) > before {
		return
	}
	if len(r.Points) < 2 {
		d.problems.at(n, "`rate` needs a number or at least two [time, rate] points")
		return
	}
	for i, p := range r.Points {
		if p.X < 0 || i > 0 && p.X < r.Points[i-1].X {
			d.problems.at(n.values[i], "the times of `rate` must start at 0 or later and never fall")
		}
		if p.Y < 0 || p.Y > maxRate {
			d.problems.at(n.values[i], "a rate must lie between 0 and %d, not %s", maxRate, flow.Number(p.Y))
		}
	}
}

// TimeOf returns when the expected number of arrivals reaches count, or +Inf if it never does.
func (s *Source) TimeOf(count float64) float64 {
	until := math.Inf(1)
	if s.Until != nil {
		until = *s.Until
	}
	if s.Rate == nil || s.Rate.Points == nil {
		t := s.From
		if s.Rate != nil {
			t += count / s.Rate.Constant
		} else if s.Every != nil {
			t += math.Floor(count) * *s.Every
		}
		if t <= until+1e-9 {
			return t
		}
		return math.Inf(1)
	}
	for i := 1; i < len(s.Rate.Points); i++ {
		a, b := s.Rate.Points[i-1], s.Rate.Points[i]
		start, end := max(a.X, s.From), min(b.X, until)
		if end <= start {
			continue
		}
		slope := (b.Y - a.Y) / (b.X - a.X)
		rate := a.Y + slope*(start-a.X)
		expected := (rate + slope*(end-start)/2) * (end - start)
		if count <= expected && expected > 0 {
			// The root of rate·t + slope·t²/2 = count, in the form that holds at zero slope.
			return start + 2*count/(rate+math.Sqrt(max(0, rate*rate+2*slope*count)))
		}
		count -= expected
	}
	return math.Inf(1)
}
