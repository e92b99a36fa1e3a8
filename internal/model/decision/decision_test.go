package decision

import (
	"math"
	"testing"
)

// history returns when each state was first reached, and how often the state changed, over ten minutes.
func history(seen Seen) (reached [3]float64, changes int) {
	const step = 0.001
	m := New(2, 5, 6, 0)
	m.Bystanders = 5
	for time := step; time < 600; time += step {
		before := m.State()
		m.Advance(step, seen)
		if m.State() != before {
			changes++
			if reached[m.State()] == 0 {
				reached[m.State()] = time
			}
		}
	}
	return reached, changes
}

func TestTheDissertationsCases(t *testing.T) {
	if reached, _ := history(Seen{}); math.Abs(reached[Investigating]-6) > 0.002 || math.Abs(reached[Evacuating]-13.93) > 0.005 {
		t.Errorf("alone: %v", reached)
	}
	if _, changes := history(Seen{Normal: 5}); changes != 0 {
		t.Error("five idlers did not cancel the alarm")
	}
	if reached, changes := history(Seen{Normal: 6, Investigating: 1}); changes != 1 || reached[Evacuating] != 0 {
		t.Errorf("should investigate for ever: %v, %d changes", reached, changes)
	}
	m := New(2, 5, 6, 0)
	m.Bystanders = 5
	for step := range 6000 {
		m.Advance(0.1, Seen{Normal: 7, Investigating: 1})
		if step > 400 && math.Abs(m.Risk()-2) > 0.01 {
			t.Fatalf("risk should waver about 2, but is %.3f", m.Risk())
		}
	}
}
