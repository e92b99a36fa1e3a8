package force

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/base/simd"
)

func TestVectorKernelsGiveTheSameBits(t *testing.T) {
	if simd.Supported() < simd.AVX2 {
		t.Skip("this processor has no vector kernels")
	}
	hidden := 0
	for seed := range uint64(2000) {
		r := rand.New(rand.NewPCG(seed, 1))
		between := func(low, high float32) float32 { return low + (high-low)*r.Float32() }
		slots := int32(1 + r.IntN(150))
		s := &sight{x: 5, y: 5, shiftX: between(-1, 1), reachSquared: 5, tag: 3, spanCount: 2, wallCount: int32(r.IntN(4)), own: 0.2, touchGap: 0.1,
			wayX: 0.6, wayY: -0.8, perRange: 0.9, perHorizon: 0.4, perWish: between(0.5, 3), perPassing: 0.7, keepRight: -0.1, front: 0.1, rear: 0.9,
			perLane: 1.4, haste: 1.1, standoff: 0.05, perTimeGap: 1.8, wish: 1.3, spans: [mostSpans][2]int32{{0, slots}, {slots + 3, 2*slots + 3}}}
		for c, limits := range [columns][2]float32{{2, 8}, {2, 8}, {0.1, 0.3}, {-2, 2}, {-2, 2}} {
			column := make([]float32, 2*slots+3+lanes)
			for k := range column {
				column[k] = between(limits[0], limits[1])
				if c == columnTag {
					column[k] = math.Float32frombits(uint32(r.IntN(5)/4<<levelShift | k))
				}
			}
			s.from[c] = &column[0]
		}
		for k := range s.walls {
			s.walls[k] = [4]float32{between(0.3, 2), between(-2, 0), between(0.3, 2), between(0, 2)}
		}
		vector := *s
		for on, path := range map[*sight]kernels{s: scalarKernels, &vector: kernelsFor(simd.AVX2)} {
			path.gather(on)
			path.feel(on)
			path.headway(on)
		}
		n := s.count
		if vector.count != n || vector.sums != s.sums || !slices.Equal(vector.tags[:n], s.tags[:n]) || !slices.Equal(vector.allowed[:n], s.allowed[:n]) ||
			vector.marks(&vector.touches, 0) != s.marks(&s.touches, 0) || vector.marks(&vector.limits, 0) != s.marks(&s.limits, 0) {
			t.Fatalf("seed %d: %d people give %v, and %d on the vector path %v", seed, n, s.sums, vector.count, vector.sums)
		}
		if slices.ContainsFunc(s.gap[:n], func(gap float32) bool { return gap > far/2 }) {
			hidden++
		}
	}
	if hidden < 500 {
		t.Errorf("walls hid somebody in only %d cases", hidden)
	}
}
