package fdsdeck

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"pgregory.net/rapid"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

func TestWhatIsLeftOfASquareAgreesWithCountingItsCells(t *testing.T) {
	const side = 8
	rapid.Check(t, func(t *rapid.T) {
		d := &deck{Draft: draft.New("deck.fds", draft.Options{})}
		cutters := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) (b box) {
			for axis := range up {
				b[axis].lo = 1000 * rapid.IntRange(0, side-1).Draw(t, "from")
				b[axis].hi = b[axis].lo + 1000*rapid.IntRange(1, 3).Draw(t, "length")
			}
			return b.column()
		}), 0, 16).Draw(t, "cutters")
		solids := d.newIndex(cutters)
		region := d.outline(solids.outside(box{{0, 1000 * side}, {0, 1000 * side}, {0, 1}}))
		free := 0.0
		for k := range side * side {
			x, y := k%side*1000+500, k/side*1000+500
			isFree := true
			for _, c := range cutters {
				isFree = isFree && !c.touches(box{{x, x}, {y, y}})
			}
			if region.Contains(r2.Vec{X: metres(x), Y: metres(y)}) != isFree {
				t.Fatalf("(%d, %d) is wrong in %v", x, y, region)
			}
			if isFree {
				free++
			}
		}
		if math.Abs(region.Area()-free) > 1e-9 {
			t.Fatalf("%g m², want %g", region.Area(), free)
		}
		for _, rings := range region {
			for k, ring := range rings {
				corners := map[r2.Vec]bool{}
				for _, p := range ring {
					corners[p] = true
				}
				if len(corners) < len(ring) || (ring.SignedArea() > 0) != (k == 0) {
					t.Fatalf("ring %d touches itself or runs the wrong way in %v", k, rings)
				}
			}
		}
	})
}
