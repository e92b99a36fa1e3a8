package recording

import (
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// mostTicks bounds the counts that are kept; beyond it, every second one is dropped.
const mostTicks = 600

// Tally is the counts over time from which a run's charts are drawn.
type Tally struct {
	Ticks       []Tick
	JamAreas    map[string][]float64 // by door and second, m²
	TravelTimes []float64            // of those whose journey ended, s
	JamTimes    []float64
	Doses       []float64 // of everybody

	stride int // frames between ticks
}

// Tick is the counts at one time.
type Tick struct {
	Time    float64
	Through int // who have left or arrived
	Down    int // who are incapacitated
}

func (t *Tally) observe(s *sim.Simulation) {
	if frame, ok := s.Frame(); ok && frame%t.stride == 0 {
		t.tick(s)
		if len(t.Ticks) > mostTicks {
			for k := 0; k < len(t.Ticks); k += 2 {
				t.Ticks[k/2] = t.Ticks[k]
			}
			t.Ticks, t.stride = t.Ticks[:(len(t.Ticks)+1)/2], 2*t.stride
		}
	}
}

func (t *Tally) tick(s *sim.Simulation) {
	tick := Tick{Time: float64(hundredths(s.Time())), Through: s.Counts().Exited + s.Counts().Arrived, Down: s.Counts().Incapacitated}
	if last := len(t.Ticks) - 1; last < 0 || t.Ticks[last].Time < tick.Time {
		t.Ticks = append(t.Ticks, tick)
	}
}

func (t *Tally) finish(s *sim.Simulation) {
	t.tick(s)
	t.JamAreas = s.JamAreas()
	for _, p := range s.People() {
		t.Doses = append(t.Doses, p.Dose)
		if time := p.TravelTime(); time >= 0 {
			t.TravelTimes, t.JamTimes = append(t.TravelTimes, time), append(t.JamTimes, p.JamTime)
		}
	}
}
