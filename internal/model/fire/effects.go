package fire

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
)

// Sample is the air at one place and time, by fds.Quantity.
type Sample [fds.Quantities]float64

// Clean is air without smoke.
var Clean = Sample{fds.O2: 20.9, fds.Temperature: 20}

// Pace returns the share of their speed that people keep: Frantzich and Nilsson's relation, as FDS+Evac applies it.
func (s Sample) Pace() float64 { return max(0.1, 1-0.057/0.706*s[fds.Extinction]) }

// DoseRate returns the fractional effective dose a second of somebody doing light work
// (SFPE Handbook, 5th edition, equations 63.18, 63.27, 63.30 and 63.34).
// As in FDS's function FED, only CO₂ quickens breathing, and only oxygen below 20 % counts as low.
func (s Sample) DoseRate() float64 {
	const breathed, incapacitating = 25, 30 // l/min; % COHb
	const lowOxygen = 20                    // %
	perMinute := 0.0
	if s[fds.CO] > 0 {
		perMinute = 3.317e-5 * math.Pow(s[fds.CO], 1.036) * breathed / incapacitating
	}
	if s[fds.CO2] > 0 {
		perMinute *= math.Exp(0.1903*s[fds.CO2]+2.0004) / 7.1
	}
	if s[fds.O2] < lowOxygen {
		perMinute += math.Exp(0.54*(Clean[fds.O2]-s[fds.O2]) - 8.13)
	}
	return perMinute / 60
}

// worsen takes on a value if it is worse than the present one.
func (s *Sample) worsen(q fds.Quantity, value float64) {
	if (value > s[q]) != (q == fds.O2) {
		s[q] = value
	}
}
