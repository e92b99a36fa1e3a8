// Package decision is the Evacuation Decision Model for one continuous alarm (Reneke 2013; Isenhour 2016, chapter 4).
// Its equations are reconstructions that fit the dissertation's worked values.
package decision

import "math"

// State is what somebody does about the alarm.
type State int

// People pass from one to the next as their perceived risk rises.
const (
	Normal State = iota
	Investigating
	Evacuating
)

// Seen counts the neighbours in each State.
type Seen [3]float64

// Mind is one person's perceived risk R, which follows dR/dt = rate · (1 + knowledge + social cue) · R from 1 up.
type Mind struct {
	Knowledge  float64 // k
	Bystanders float64 // N_O

	risk   float64    // ln R
	limits [2]float64 // ln R_I and ln R_E
	rates  [2]float64 // by State, 1/s
}

// New returns the mind of somebody who, alone and with no prior knowledge, would investigate after so many seconds and
// for so many. If the second is 0, their risk rises at an unchanged rate.
func New(investigateRisk, evacuateRisk, after, lasting float64) Mind {
	m := Mind{limits: [2]float64{math.Log(investigateRisk), math.Log(evacuateRisk)}}
	m.rates = [2]float64{m.limits[0] / after, m.limits[0] / after}
	if lasting > 0 {
		m.rates[Investigating] = (m.limits[1] - m.limits[0]) / lasting
	}
	return m
}

// Risk returns R.
func (m *Mind) Risk() float64 { return math.Exp(m.risk) }

// State returns what the person now does.
func (m *Mind) State() State {
	switch {
	case m.risk >= m.limits[1]:
		return Evacuating
	case m.risk >= m.limits[0]:
		return Investigating
	}
	return Normal
}

// Advance lets some seconds pass. Somebody who is evacuating does not change their mind.
func (m *Mind) Advance(seconds float64, seen Seen) {
	state := m.State()
	if state == Evacuating {
		return
	}
	alarmed := seen[Evacuating]
	if state == Normal {
		alarmed += seen[Investigating]
	}
	cue := (2*alarmed - seen[Normal]) / (seen[Evacuating] + seen[Investigating] + m.Bystanders)
	growth := m.rates[state] * (1 + m.Knowledge + cue)
	if left := m.limits[state] - m.risk; growth*seconds > left {
		m.risk = m.limits[state]
		m.Advance(seconds-left/growth, seen)
		return
	}
	m.risk = max(0, m.risk+growth*seconds)
}
