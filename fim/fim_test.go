package fim

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/wayfield-sim/wayfield/fmm"
	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

func solve(s tiles.Solver, p *tiles.Problem) []float32 {
	var times tiles.Canvas
	s.SolveTiles(p, &times)
	var flat []float32
	for _, tile := range times.Values {
		flat = append(flat, tile[:]...)
	}
	return flat
}

func newArray(slowness []float64, columns int) *tiles.Array {
	array, err := tiles.NewArray(slowness, columns, 0.2)
	if err != nil {
		panic(err)
	}
	return array
}

// crowded returns a square lattice with people on it, 0.6 to the m², and its target along one edge.
func crowded(side int) *tiles.Array {
	rng := rand.New(rand.NewPCG(1, 2))
	slowness := slices.Repeat([]float64{1}, side*side)
	for range side * side * 1500 / 65536 {
		x, y, value := rng.Float64()*float64(side), rng.Float64()*float64(side), 1.2+1.3*rng.Float64()
		for j := max(0, int(y)-2); j < min(side, int(y)+3); j++ {
			for i := max(0, int(x)-2); i < min(side, int(x)+3); i++ {
				if math.Hypot(float64(i)-x, float64(j)-y) <= 1.5 {
					slowness[j*side+i] = value
				}
			}
		}
	}
	for j := range side {
		slowness[j*side+side-1] = 0
	}
	return newArray(slowness, side)
}

func drawProblem(t *rapid.T) *tiles.Problem {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	columns, rows := rapid.IntRange(1, 70).Draw(t, "columns"), rapid.IntRange(1, 70).Draw(t, "rows")
	walls, contrast := rapid.Float64Range(0, 0.4).Draw(t, "walls"), rapid.Float64Range(0, 0.99).Draw(t, "contrast")
	slowness := make([]float64, columns*rows)
	for i := range slowness {
		slowness[i] = 1 / (1 - contrast*rng.Float64())
		if rng.Float64() < walls {
			slowness[i] = math.Inf(1)
		}
	}
	for range 1 + rng.IntN(3) {
		slowness[rng.IntN(len(slowness))] = 0
	}
	p := &newArray(slowness, columns).Problem
	for range rng.IntN(30) {
		from, to := rng.Int32N(int32(p.Tiling.Nodes())), rng.Int32N(int32(p.Tiling.Nodes()))
		if p.Cost.At(from) < tiles.Infinity && p.Cost.At(to) < tiles.Infinity {
			p.Links = append(p.Links, tiles.Link{From: from, To: to, Cost: 0.1 + rng.Float32()})
		}
	}
	slices.SortFunc(p.Links, func(a, b tiles.Link) int { return cmp.Compare(a.From, b.From) })
	return p
}

func checkAgainstMarching(t interface{ Fatalf(string, ...any) }, p *tiles.Problem) {
	want, scalar := solve(&fmm.Solver{}, p), solve(newSolver(simd.Off), p)
	for node, time := range scalar {
		if time != want[node] && !(math.Abs(float64(time/want[node])-1) <= 1e-4) {
			t.Fatalf("node %d: fim gives %v, fmm %v", node, time, want[node])
		}
	}
	for _, level := range simd.Available()[1:] {
		if !slices.Equal(solve(newSolver(level), p), scalar) {
			t.Fatalf("%v and the scalar kernel give different bits", level)
		}
	}
}

func TestAllPathsAgreeWithMarching(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkAgainstMarching(t, drawProblem(t)) })
	checkAgainstMarching(t, &crowded(512).Problem)
}

// The digest was taken on amd64. Go may fuse multiply-adds on arm64, so the costs are made without arithmetic.
func TestEveryProcessorGivesTheSameBits(t *testing.T) {
	const side, want = 200, "c2baecf4"
	rng, slowness := rand.New(rand.NewPCG(3, 4)), make([]float64, side*side)
	for i := range slowness {
		slowness[i] = []float64{1, 1, 1, 1.1, 1.7, 2.9, 8, math.Inf(1)}[rng.IntN(8)]
	}
	slowness[side*side/2+side/3] = 0
	for _, level := range simd.Available() {
		digest := crc32.NewIEEE()
		if err := binary.Write(digest, binary.LittleEndian, solve(newSolver(level), &newArray(slowness, side).Problem)); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%08x", digest.Sum32()); got != want {
			t.Errorf("%v gives %s, not %s", level, got, want)
		}
	}
}

func TestThreadsShareALargeSolveAndChangeNoBit(t *testing.T) {
	p := &crowded(600).Problem
	want := solve(New(), p)
	for _, threads := range []int{2, 7} {
		p.Pool = parallel.NewPool(threads)
		if !slices.Equal(solve(New(), p), want) {
			t.Errorf("%d threads give other bits than one", threads)
		}
		p.Pool.Close()
	}
}

func TestWarmSolverDoesNotAllocate(t *testing.T) {
	p := &crowded(64).Problem
	for _, s := range []tiles.Solver{New(), &fmm.Solver{}} {
		times := new(tiles.Canvas) // AllocsPerRun warms up with one call
		if n := testing.AllocsPerRun(3, func() { s.SolveTiles(p, times) }); n != 0 {
			t.Errorf("%T allocates %v times", s, n)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, side := range []int{256, 1024} {
		p := &crowded(side).Problem
		for _, level := range simd.Available() {
			b.Run(fmt.Sprintf("%d/%v", side, level), func(b *testing.B) {
				s, times := newSolver(level), new(tiles.Canvas)
				for b.Loop() {
					s.SolveTiles(p, times)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*side*side), "ns/cell")
			})
		}
	}
}
