package crowd

import (
	"slices"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/base/simd"
)

func TestVectorCodeListsWhatGoDoes(t *testing.T) {
	for count := range 40 {
		w, want := &World{Vector: simd.Vector()}, []int32{-1}
		for i := range int32(count) {
			w.ID, w.State = append(w.ID, i), append(w.State, State(i*i%5%3))
			if w.State[i] == Walking {
				want = append(want, i)
			}
		}
		if got := w.InState(Walking, []int32{-1}); !slices.Equal(got, want) {
			t.Errorf("%v, want %v", got, want)
		}
	}
}

func TestVectorCodeReadsNothingBeyondAColumn(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a column that is too short was read")
		}
	}()
	w := &World{Vector: simd.Vector(), People: People{ID: make([]int32, 32), State: make([]State, 31, 32)}}
	w.InState(Walking, nil)
}
