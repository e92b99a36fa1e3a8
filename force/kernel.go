package force

import (
	"math"
	"unsafe"
)

//go:generate go run -C ../tools/kernelgen ./force -out ../../force/kernel_amd64.s -pkg force

// The sums over neighbours are made in single precision, by the functions here or by vector code that gives the same bits.
// The conversions to float32 forbid fused multiply-adds, which would round differently.

const (
	lanes     = 8
	mostSeen  = 512
	mostSpans = 16
	mostWalls = 24
	far       = 1000 // m: the distance of somebody who is hidden

	// A tag is a person's level, a bit that says whether they make a claim, and their index.
	levelShift = 22
	claimBit   = 1 << 21
	indexMask  = claimBit - 1
)

// The columns of everybody, in the order of the cells that they stand in.
const (
	columnX = iota
	columnY
	columnRadius
	columnPaceX
	columnPaceY
	columnTag
	columns
)

// The sums of what the people around do to a walker.
const (
	sumAside = iota
	sumSidestep
	sumBack
	sumCrowding
	sumPressure
	sumBusy
	sums
)

type plate = [mostSeen + lanes]float32

// sight is the people whom one person sees, and the kernels' arguments. Lengths are metres.
type sight struct {
	dx, dy, radius, paceX, paceY             plate
	tags                                     [mostSeen + lanes]uint32
	towardsX, towardsY, gap, spread, allowed plate
	touches, limits                          [mostSeen / 64]uint64 // a bit for each: they may touch; they limit the speed
	count                                    int32

	// For gather.
	from                               [columns]*float32
	spans                              [mostSpans][2]int32 // of slots, none empty
	spanCount                          int32
	tag                                uint32
	x, y, shiftX, shiftY, reachSquared float32

	// For feel. The ends of a wall are relative to the walker, who sees them anticlockwise.
	walls                                                             [mostWalls][4]float32
	wallCount                                                         int32
	own, touchGap, wayX, wayY                                         float32
	perRange, perHorizon, perWish, perPassing, keepRight, front, rear float32
	sums                                                              [sums]float32

	// For headway, which takes the way to be the direction walked.
	perLane, haste, standoff, perTimeGap, wish float32
}

// kernels is one code path.
type kernels struct{ gather, feel, headway func(*sight) }

var scalarKernels = kernels{gather, feel, headway}

// gather copies those of the spans who are on the walker's level and within the circle.
func gather(s *sight) {
	s.count = 0
	for _, span := range s.spans[:s.spanCount] {
		var from [columns][]float32
		for c := range from {
			from[c] = unsafe.Slice(s.from[c], span[1])
		}
		for slot := span[0]; slot < span[1]; slot++ {
			dx, dy, tag := from[columnX][slot]-s.x, from[columnY][slot]-s.y, math.Float32bits(from[columnTag][slot])
			if ex, ey := dx-s.shiftX, dy-s.shiftY; float32(ex*ex)+float32(ey*ey) < s.reachSquared && tag != s.tag && tag>>levelShift == s.tag>>levelShift {
				s.add(dx, dy, from[columnRadius][slot], from[columnPaceX][slot], from[columnPaceY][slot], tag)
			}
		}
	}
}

func (s *sight) add(dx, dy, radius, paceX, paceY float32, tag uint32) {
	k := s.count
	s.dx[k], s.dy[k], s.radius[k], s.paceX[k], s.paceY[k], s.tags[k] = dx, dy, radius, paceX, paceY, tag
	s.count++
}

func cross(ax, ay, bx, by float32) float32 { return float32(ax*by) - float32(ay*bx) }

func dot(ax, ay, bx, by float32) float32 { return float32(ax*bx) + float32(ay*by) }

// feel measures where each person is, and sums their repulsion and the wish to step aside for them.
func feel(s *sight) {
	var sum [sums][lanes]float32
	clear(s.touches[:])
	for k := range s.count {
		dx, dy, lane := s.dx[k], s.dy[k], k%lanes
		distance := max(float32(math.Sqrt(float64(dot(dx, dy, dx, dy)))), 1e-6)
		for _, w := range s.walls[:s.wallCount] {
			if toA, toB := cross(w[0], w[1], dx, dy), cross(w[2], w[3], dx, dy); toA >= 0 && toB <= 0 && cross(w[0], w[1], w[2], w[3]) <= toA-toB {
				distance = far
			}
		}
		together, perDistance := s.own+s.radius[k], 1/distance
		x, y, gap, spread := dx*perDistance, dy*perDistance, distance-together, distance/together
		s.towardsX[k], s.towardsY[k], s.gap[k], s.spread[k] = x, y, gap, spread
		if gap < s.touchGap {
			s.touches[k/64] |= 1 << (k % 64)
		}

		ahead, beside := dot(x, y, s.wayX, s.wayY), cross(s.wayX, s.wayY, x, y)
		near := min(float32(gap*s.perRange)-1, 0) // negative
		push := near * near * (float32(s.front*ahead) + s.rear)
		sum[sumAside][lane] -= float32(push * beside)
		sum[sumBack][lane] += float32(push * ahead)
		sum[sumCrowding][lane] -= near
		sum[sumPressure][lane] += float32(near * ahead)

		// People step aside for somebody ahead who is slower or oncoming. These three factors are negative.
		inView, offset := min(float32(gap*s.perHorizon)-1, 0), float32(beside*spread)
		slower := min(max(dot(s.wayX, s.wayY, s.paceX[k], s.paceY[k])*s.perWish, -1)-1, 0)
		inPath := min(float32(max(offset, -offset)*s.perPassing)-1, 0)
		sum[sumBusy][lane] -= float32(inView * max(ahead, 0))
		step := float32(inView * slower * inPath)
		if ahead >= 0 && offset < s.keepRight {
			sum[sumSidestep][lane] -= step
		} else if ahead >= 0 {
			sum[sumSidestep][lane] += step
		}
	}
	for i, l := range sum {
		s.sums[i] = ((l[0] + l[4]) + (l[2] + l[6])) + ((l[1] + l[5]) + (l[3] + l[7]))
	}
}

// headway gives the speed that keeps the time gap to each person, which rises quickly outside the lane ahead.
func headway(s *sight) {
	clear(s.limits[:])
	for k := range s.count {
		offset := cross(s.wayX, s.wayY, s.towardsX[k], s.towardsY[k]) * s.spread[k] * s.perLane
		offset *= offset
		s.allowed[k] = float32((float32(s.haste*s.gap[k])-s.standoff)*s.perTimeGap) + float32(s.wish*offset*offset)
		if s.allowed[k] < s.wish {
			s.limits[k/64] |= 1 << (k % 64)
		}
	}
}

// marks returns one word of a set of bits, without those beyond the count.
func (s *sight) marks(set *[mostSeen / 64]uint64, first int32) uint64 {
	return set[first/64] & (1<<uint(min(s.count-first, 64)) - 1)
}
