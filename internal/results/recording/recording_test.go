package recording

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func TestThinnedRecordingsStayBoundedAndTrue(t *testing.T) {
	const share = 0.001
	sc, err := examples.Load("two-doors")
	if err != nil {
		t.Fatal(err)
	}
	s, err := sim.New(sc, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	r, truth := NewRecorder(share), map[int]r2.Vec{} // at 102.4 s, a frame of every thinning
	err = s.Run(context.Background(), r.Observe, func(s *sim.Simulation) error {
		for i, id := range s.World().ID {
			if s.World().Steps == 2048 && s.World().State[i] != crowd.Outside {
				truth[int(id)] = s.World().Position[i]
			}
		}
		return nil
	})
	r.Finish(s, func(int) float64 { return 0 })
	if err != nil || r.Interval <= FullInterval || r.positions > share*pagePositions {
		t.Fatalf("%d positions, %g s apart: %v", r.positions, r.Interval, err)
	}
	stored, err := (&Document{Plan: NewPlan(s.World()), Runs: []*Run{r.Run}}).Encode()
	if err != nil {
		t.Fatal(err)
	}
	d, err := Decode(stored)
	if err != nil {
		t.Fatal(err)
	}
	play := d.Runs[0].Play()
	walkers := play.Walkers(nil, 0, 102.4)
	for _, w := range walkers {
		if miss := plane.Distance(w.At, truth[w.ID]); miss > 0.01/math.Sqrt2 {
			t.Errorf("person %d is %.3f m from where they were", w.ID, miss)
		}
	}
	if len(walkers) != len(truth) || len(walkers) < 20 || len(play.Contours(0, 0, 2)) < 100 {
		t.Errorf("%d of %d people, and %d contour pieces", len(walkers), len(truth), len(play.Contours(0, 0, 2)))
	}
	for _, length := range []int{0, 10, len(stored) / 2, len(stored) - 1} {
		if _, err := Decode(stored[:length]); err == nil {
			t.Errorf("the first %d bytes read as a whole file", length)
		}
	}
}
