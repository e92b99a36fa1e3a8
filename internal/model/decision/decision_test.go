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

func TestNeighboursAndKnowledgeSetTheRate(t *testing.T) {
	// ln R grows at ln 2 / 6 · (1 + k + cue), where cue = (2 · alarmed − calm) / (not calm + 5).
	for _, c := range []struct {
		knowledge float64
		seen      Seen
		factor    float64
	}{
		{0.5, Seen{}, 1.5},
		{0, Seen{Normal: 2}, 0.6},
		{0, Seen{Investigating: 3}, 1.75},
		{0, Seen{Normal: 1, Investigating: 2, Evacuating: 3}, 1.9},
	} {
		m := New(2, 5, 6, 0)
		m.Knowledge, m.Bystanders = c.knowledge, 5
		m.Advance(1, c.seen)
		if want := math.Pow(2, c.factor/6); math.Abs(m.Risk()-want) > 1e-9 {
			t.Errorf("%+v: the risk is %g, not %g", c, m.Risk(), want)
		}
	}
}
