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
	length := int(cells[12] + lanes)
	packed := make([]float32, columns*length)
	b.packed, b.columnBytes = &packed[0], 4*length
	for c, limits := range [columns][2]float32{{2, 8}, {2, 8}, {0.1, 0.3}, {-2, 2}, {-2, 2}} {
		column := packed[c*length:][:length]
		for k := range column {
			column[k] = between(limits[0], limits[1])
			if c == columnTag {
				column[k] = math.Float32frombits(uint32(r.IntN(5)/4<<levelShift | r.IntN(9)/8*claimBit | k))
			}
		}
	}
	b.count = 1 + r.IntN(batchSize)
	for k := range int32(b.count) {
		b.tag[k], b.left[k], b.right[k], b.bottom[k], b.top[k] = uint32(k), r.Int32N(2), 2+r.Int32N(2), 2, 3+r.Int32N(4)
		b.x[k], b.y[k], b.shiftX[k], b.shiftY[k], b.reachSquared[k] = between(4, 6), between(4, 6), between(-1, 1), between(-1, 1), between(1, 9)
		b.own[k], b.touchGap[k], b.perHorizon[k], b.wish[k], b.perWish[k] = 0.2, 0.1, between(0.3, 1), between(0.3, 2), between(0.5, 3)
		y, x := math.Sincos(7 * r.Float64())
		b.wayX[k], b.wayY[k], b.desired[k], b.speed[k], b.narrowing[k] = float32(x), float32(y), between(0.5, 4), between(0, 2), r.Float32()
		b.toLeft[k], b.toRight[k], b.sway[k], b.swerves[k], b.onSteps[k] = r.Float32(), -r.Float32(), between(-1, 1), float32(min(1, r.IntN(9))), float32(r.IntN(2))
		b.tightness[k] = r.Float32()
		for range r.IntN(4) {
			b.walls[b.wallCount] = screen{between(0.3, 2), between(-2, 0), between(0.3, 2), between(0, 2), k}
			b.wallCount++
		}
	}
	for k := range b.dx { // what an earlier batch may leave
		b.dx[k], b.dy[k], b.radius[k], b.paceX[k], b.tags[k] = between(-1, 1), between(-1, 1), 0.2, 1, claimBit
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
		marked := map[*batch][]mark{}
		for b, path := range map[*batch]kernels{s: scalarKernels, v: kernelsFor(simd.AVX2)} {
			path.gather(b)
			path.hide(b)
			b.to = b.pairs
			path.feel(b)
			marked[b] = slices.Clone(b.marked[:b.markedCount])
			path.turn(b)
			path.headway(b)
			marked[b] = append(marked[b], b.marked[:b.markedCount]...)
		}
		if !slices.Equal(marked[s], marked[v]) {
			t.Fatalf("seed %d: the vector path marks other pairs", seed)
		}
		results := func(b *batch, k int) []float32 {
			values := []float32{b.directionX[k], b.directionY[k], b.eased[k], b.braking[k], b.merging[k]}
			for pair := b.first[k]; pair < b.end[k]; pair++ {
				if b.gap[pair] < far/2 {
					values = append(values, b.gap[pair], b.allowed[pair])
				}
			}
			return values
		}
		for k := range s.count {
			first, end := s.first[k], s.end[k]
			if v.first[k] != first || v.end[k] != end || !slices.Equal(v.tags[first:end], s.tags[first:end]) || !slices.Equal(results(v, k), results(s, k)) {
				t.Fatalf("seed %d, walker %d: %v, and on the vector path %v", seed, k, results(s, k), results(v, k))
			}
			hidden += whole.OneIf(slices.ContainsFunc(s.gap[first:end], func(gap float32) bool { return gap > far/2 }))
			full, limited = full+whole.OneIf(end-first == mostSeen), limited+whole.OneIf(slices.ContainsFunc(s.marked[:s.markedCount], func(m mark) bool { return int(m.walker) == k }))
		}
	}
	if min(hidden, full, limited) < 100 {
		t.Errorf("walls hid somebody from only %d walkers, %d had all the pairs that they may, and %d were limited", hidden, full, limited)
	}
}
