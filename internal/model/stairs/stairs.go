// Package stairs gives walking speeds on stairs, ramps, escalators and walkways.
package stairs

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Gait is somebody's speeds, m/s. Those along a slope are 0 where they follow from the level one.
type Gait struct {
	Level, Up, Down, Ramp float64
	WalksOn               float64 // escalators and walkways: 1 or 0, or for a kind the share who do
}

// GaitAt returns the gait at one quantile of all of a kind's speeds, so that the quick are quick everywhere.
func GaitAt(k *scenario.Kind, p float64) Gait {
	at := func(d *scenario.Distribution) float64 {
		if d == nil {
			return 0
		}
		return d.Quantile(p)
	}
	g := Gait{Level: at(k.Speed), Up: at(k.SpeedUp), Down: at(k.SpeedDown), Ramp: at(k.SpeedRamp)}
	if k.WalksOn != nil {
		g.WalksOn = *k.WalksOn
	}
	return g
}

// Passage is one flight taken in one direction. Speeds are in plan.
type Passage struct {
	Stepped, upwards bool
	cos              float64 // of the slope that is drawn
	share            float64 // of the level speed
	Belt             float64 // m/s
}

// NewPassage is a flight entered at one of its ends. The rule is that of the setting `stair_speed`.
func NewPassage(stair *surface.Flight, end int, rule string) Passage {
	const strideUp, strideDown = 0.5, 0.66 // m (Isenhour 2016, chapter 8)
	p := Passage{Stepped: stair.Riser > 0, upwards: (stair.Rise > 0) == (end == 0), cos: stair.Run / math.Hypot(stair.Run, stair.Rise)}
	p.Belt = stair.Belt * p.cos
	p.share = p.cos * sfpe.Pace(stair)
	if rule == scenario.SFPEStairs {
		return p
	}
	sin, cos := math.Sincos(math.Acos(p.cos))
	up, down := 1.0, 1.0
	if p.Stepped {
		sin, cos = math.Sincos(math.Atan2(stair.Riser, stair.Tread))
		up, down = stair.Tread/strideUp, stair.Tread/strideDown
	}
	p.share = cos * up
	if !p.upwards {
		p.share = cos * (1 + sin*cos) * down
	}
	if p.Stepped { // the formula is fitted to ordinary steps, and would make long ones quicker than the level
		p.share = min(p.share, p.cos)
	}
	return p
}

// Walk returns how fast somebody walks, on top of the belt.
func (p *Passage) Walk(person *Gait) float64 {
	own := person.Ramp
	if p.Stepped {
		own = person.Down
		if p.upwards {
			own = person.Up
		}
	}
	speed := own * p.cos
	if own == 0 {
		speed = person.Level * p.share
	}
	if p.Belt > 0 {
		speed *= person.WalksOn
	}
	return speed
}
