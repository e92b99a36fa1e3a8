package output

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func TestARowOfATrajectoryIsWhatPrintfWrites(t *testing.T) {
	r, table := rand.New(rand.NewPCG(1, 1)), positions{&Table{separator: ' '}}
	coordinate := func() float64 { return float64(r.IntN([]int{10, 1e5, 1e8, 1e11}[r.IntN(4)])-r.IntN(2)*5) / 1e4 }
	for range 20_000 {
		id, p := r.IntN([]int{10, 20_000, 2e8}[r.IntN(3)]), r2.Vec{X: coordinate(), Y: coordinate()}
		frame, height := fmt.Appendf(make([]byte, 0, 32), " %d ", r.IntN(2e6)), fmt.Appendf(make([]byte, 0, 32), " %d.25\n", r.IntN(2000))
		if got, want := string(table.appendRow([]byte("#"), id, frame, p, height)), fmt.Sprintf("#%d%s%.4f %.4f%s", id, frame, p.X, p.Y, height); got != want {
			t.Fatalf("%q, want %q", got, want)
		}
	}
}
