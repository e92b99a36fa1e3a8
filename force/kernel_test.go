package force

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/base/whole"
)

// drawnBatch has walkers among people who lie in four rows of three cells, of any number.
func drawnBatch(seed uint64) *batch {
	r := rand.New(rand.NewPCG(seed, 1))
	between := func(low, high float32) float32 { return low + (high-low)*r.Float32() }
	b := newBatch(Defaults())
	cells := []int32{0}
	for range 12 {
		cells = append(cells, cells[len(cells)-1]+r.Int32N([]int32{3, 12, 40, 600}[seed%4]))
	}
	b.cells, b.cellsInRow, b.rowMask, b.behind = &cells[0], 3, 3, float32(-2*r.IntN(2))
	for c, limits := range [columns][2]float32{{2, 8}, {2, 8}, {0.1, 0.3}, {-2, 2}, {-2, 2}} {
		column := make([]float32, cells[12]+lanes)
		for k := range column {
			column[k] = between(limits[0], limits[1])
			if c == columnTag {
				column[k] = math.Float32frombits(uint32(r.IntN(5)/4<<levelShift | k))
			}
		}
		b.packed[c] = &column[0]
	}
	b.count = 1 + r.IntN(batchSize)
	b.to, b.listedCount = int32(b.count), int32(b.count)
	for k := range b.to {
		b.listed[k], b.tag[k], b.left[k], b.right[k], b.bottom[k], b.top[k] = k, uint32(k), r.Int32N(2), 2+r.Int32N(2), 2, 3+r.Int32N(4)
		b.x[k], b.y[k], b.shiftX[k], b.shiftY[k], b.reachSquared[k] = between(4, 6), between(4, 6), between(-1, 1), between(-1, 1), between(1, 9)
		b.own[k], b.touchGap[k], b.perHorizon[k], b.wish[k], b.perWish[k] = 0.2, 0.1, between(0.3, 1), between(0.3, 2), between(0.5, 3)
		y, x := math.Sincos(7 * r.Float64())
		b.wayX[k], b.wayY[k], b.desired[k], b.speed[k], b.narrowing[k] = float32(x), float32(y), between(0.5, 4), between(0, 2), r.Float32()
		b.toLeft[k], b.toRight[k], b.sway[k], b.swerves[k], b.onSteps[k] = r.Float32(), -r.Float32(), between(-1, 1), float32(min(1, r.IntN(9))), float32(r.IntN(2))
		b.firstWall[k], b.endWall[k], b.tightness[k] = 3*k, 3*k+r.Int32N(4), r.Float32()
	}
	for k := range b.walls {
		b.walls[k] = [4]float32{between(0.3, 2), between(-2, 0), between(0.3, 2), between(0, 2)}
	}
	for k := range b.dx { // what an earlier batch may leave
		b.dx[k], b.dy[k] = float32(math.NaN()), float32(math.Inf(1))
	}
	return b
}

func TestVectorKernelsGiveTheSameBits(t *testing.T) {
	if simd.Supported() < simd.AVX2 {
		t.Skip("this processor has no vector kernels")
	}
	var hidden, full, limited int
	for seed := range uint64(200) {
		s, v := drawnBatch(seed), drawnBatch(seed)
		for b, path := range map[*batch]kernels{s: scalarKernels, v: kernelsFor(simd.AVX2)} {
			path.gather(b)
			path.feel(b)
			path.turn(b)
			path.headway(b)
		}
		results := func(b *batch, k int) []float32 {
			return append([]float32{b.directionX[k], b.directionY[k], b.eased[k], b.braking[k], b.merging[k]}, b.allowed[b.first[k]:b.end[k]]...)
		}
		for k := range s.count {
			first, end := s.first[k], s.end[k]
			if v.first[k] != first || v.end[k] != end || !slices.Equal(v.tags[first:end], s.tags[first:end]) || !slices.Equal(results(v, k), results(s, k)) ||
				v.marks(&v.touches, k, first) != s.marks(&s.touches, k, first) || v.marks(&v.limits, k, first) != s.marks(&s.limits, k, first) {
				t.Fatalf("seed %d, walker %d: %v, and on the vector path %v", seed, k, results(s, k), results(v, k))
			}
			hidden += whole.OneIf(slices.ContainsFunc(s.gap[first:end], func(gap float32) bool { return gap > far/2 }))
			full, limited = full+whole.OneIf(end-first == mostSeen), limited+whole.OneIf(s.marks(&s.limits, k, first) != 0)
		}
	}
	if min(hidden, full, limited) < 100 {
		t.Errorf("walls hid somebody from only %d walkers, %d had all the pairs that they may, and %d were limited", hidden, full, limited)
	}
}
