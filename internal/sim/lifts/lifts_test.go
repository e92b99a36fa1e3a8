package lifts

import (
	"math"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func newCar(height float64) *car {
	return &car{Lift: &scenario.Lift{Speed: 2, Acceleration: 1, DoorTime: 3, CloseDelay: 4, Capacity: 10}, Shaft: &surface.Shaft{}, heights: []float64{0, height}, stop: 1}
}

func TestTravelTime(t *testing.T) {
	const step = 0.01
	for height, want := range map[float64]float64{
		30:  17, // 30 / 2 + 2 / 1
		-30: 17,
		1:   2, // never at full speed: 2 √(1 / 1)
	} {
		c, seconds := newCar(height), 0.0
		for ; !c.travel(step) && seconds < 100; seconds += step {
			if math.Abs(c.climb) > 2 {
				t.Fatalf("the car goes at %g m/s", c.climb)
			}
		}
		if math.Abs(seconds-want) > 5*step || c.Z != height {
			t.Errorf("%g m take %.2f s and end at %g, want %g s", height, seconds, c.Z, want)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	if got, want := newCar(30).roundTrip(30), 2*17.0+4*3+4+2*10; got != want {
		t.Errorf("%g s, want %g", got, want)
	}
}
