package force

import (
	"math"
	"unsafe"

	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

//go:generate go run -C ../tools/kernelgen ./force -out ../../force/kernel_amd64.s -pkg force

// The kernels work in single precision, by the functions here or by vector code that gives the same bits.
// The conversions to float32 forbid fused multiply-adds, which would round differently.

// kernels is one code path. In vector code a lane is a pair, but in turn it is a walker.
type kernels struct{ gather, hide, feel, turn, headway func(*batch) }

var scalarKernels = kernels{gather, hide, feel, turn, headway}

// The vector kernels have these too.
const (
	passingRoom = 1.5  // sums of radii within which people step aside for each other
	keepRight   = 0.1  // sums of radii: somebody up to this far to the right is still passed on the right
	sharpestTan = 2.75 // of the angle between the way and the direction walked: 70°
	tiny        = 1e-6

	slowSpeed, usualSpeed, hurriedSpeed = 1.2, 1.34, 1.5 // m/s
	rushing, calmest                    = 4, -0.4        // time gaps more at twice the hurried speed; the least hurry
)

// least and most are the processor's, which differ from Go's at zero and NaN.
func least(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}

func most(a, b float32) float32 {
	if a > b {
		return a
	}
	return b
}

func cross(ax, ay, bx, by float32) float32 { return float32(ax*by) - float32(ay*bx) }

func dot(ax, ay, bx, by float32) float32 { return float32(ax*bx) + float32(ay*by) }

func length(x, y float32) float32 { return most(float32(math.Sqrt(float64(dot(x, y, x, y)))), tiny) }

func (b *batch) mark(k, pair int32) {
	b.marked[b.markedCount] = mark{uint16(pair), uint16(k)}
	b.markedCount++
}

// gather pairs each walker with those on their level and within their circle, up to mostSeen.
func gather(b *batch) {
	cells := unsafe.Slice(b.cells, (b.rowMask+1)*b.cellsInRow+1)
	var from [columns][]float32
	for c := range from {
		from[c] = unsafe.Slice((*float32)(unsafe.Add(unsafe.Pointer(b.packed), c*b.columnBytes)), cells[len(cells)-1])
	}
	b.pairs = 0
	for k := range b.count {
		pair := b.pairs
		for row := b.bottom[k]; row < b.top[k]; row++ {
			start := row & b.rowMask * b.cellsInRow
			for slot := cells[start+b.left[k]]; slot < cells[start+b.right[k]] && pair < b.pairs+mostSeen; slot++ {
				dx, dy, tag := from[columnX][slot]-b.x[k], from[columnY][slot]-b.y[k], math.Float32bits(from[columnTag][slot])
				if ex, ey := dx-b.shiftX[k], dy-b.shiftY[k]; dot(ex, ey, ex, ey) < b.reachSquared[k] && tag != b.tag[k] && tag>>levelShift == b.tag[k]>>levelShift {
					b.add(pair, dx, dy, from[columnRadius][slot], from[columnPaceX][slot], from[columnPaceY][slot], tag)
					pair++
				}
			}
		}
		b.pairs = b.close(k, b.pairs, pair)
	}
}

// hide moves those who are behind a wall far away.
func hide(b *batch) {
	for _, w := range b.walls[:b.wallCount] {
		for pair := b.first[w.walker]; pair < b.end[w.walker]; pair++ {
			if toA, toB := cross(w.ax, w.ay, b.dx[pair], b.dy[pair]), cross(w.bx, w.by, b.dx[pair], b.dy[pair]); toA >= 0 && toB <= 0 && cross(w.ax, w.ay, w.bx, w.by) <= toA-toB {
				b.dx[pair] = far
			}
		}
	}
}

// feel measures where each person is, and adds their repulsion and the wish to step aside for them to the sums.
func feel(b *batch) {
	b.markedCount = 0
	for pair := b.from; pair < b.to; pair++ {
		k, dx, dy, lane := int32(b.owners[pair/lanes]%batchSize), b.dx[pair], b.dy[pair], uint32(pair)%lanes
		if dx == far { // it would add nothing
			b.gap[pair] = far
			continue
		}
		sum, distance := &b.sums[k], length(dx, dy)
		together, perDistance := b.own[k]+b.radius[pair], 1/distance
		x, y, gap, spread := dx*perDistance, dy*perDistance, distance-together, distance/together
		b.towardsX[pair], b.towardsY[pair], b.gap[pair], b.spread[pair] = x, y, gap, spread
		if gap < b.touchGap[k] || gap < scene.NegotiatingGap && b.tags[pair]&claimBit != 0 {
			b.mark(k, pair)
		}

		ahead, beside := dot(x, y, b.wayX[k], b.wayY[k]), cross(b.wayX[k], b.wayY[k], x, y)
		near := least(float32(gap*b.perRange)-1, 0) // negative
		push := near * near * (float32(b.front*ahead) + b.rear)
		sum[sumAside][lane] -= float32(push * beside * b.repulsion)
		sum[sumBack][lane] += float32(push * ahead)
		sum[sumCrowding][lane] -= near
		sum[sumPressure][lane] += float32(near * ahead)

		// People step aside for somebody ahead who is slower or oncoming. These three factors are negative.
		inView, offset := least(float32(gap*b.perHorizon[k])-1, 0), float32(beside*spread)
		slower := least(most(dot(b.wayX[k], b.wayY[k], b.paceX[pair], b.paceY[pair])*b.perWish[k], -1)-1, 0)
		inPath := least(float32(most(offset, -offset)*(1/passingRoom))-1, 0)
		sum[sumBusy][lane] -= float32(inView * most(ahead, 0))
		step := float32(inView * slower * inPath * b.sidestep)
		if ahead >= 0 && offset < -keepRight {
			sum[sumAside][lane] -= step
		} else if ahead >= 0 {
			sum[sumAside][lane] += step
		}
	}
}

// turn finds the direction that each walker takes, and the gaps that they keep to those ahead.
func turn(b *batch) {
	for k := range b.count {
		var sum [sums]float32
		for s := range sum {
			l := &b.sums[k][s]
			sum[s] = ((l[0] + l[1]) + (l[2] + l[3])) + ((l[4] + l[5]) + (l[6] + l[7]))
		}
		aside := (sum[sumAside] + float32(b.sway[k]*least(sum[sumCrowding], 1)*least(b.speed[k]*b.perWish[k], 1))) * b.swerves[k]

		// A near wall fades a turn towards it, and adds one away from it. It never brakes: that would shut narrow doors.
		toLeft, toRight, room := b.toLeft[k], b.toRight[k], 1-b.toLeft[k]
		if aside > 0 {
			room = 1 + toRight
		}
		aside = most(least(float32(aside*room)+float32(b.wall*cross(toLeft, toRight, toRight, toLeft)), sharpestTan), -sharpestTan)
		x, y := b.wayX[k]-float32(aside*b.wayY[k]), b.wayY[k]+float32(aside*b.wayX[k])
		perLength := 1 / length(x, y)
		b.directionX[k], b.directionY[k] = x*perLength, y*perLength
		b.eased[k] = b.wish[k] / (1 + float32(b.caution*sum[sumBusy]))
		b.haste[k], b.braking[k] = 1+float32(b.urge*most(sum[sumPressure], 0)), b.brake*sum[sumBack]*b.wish[k]

		// Gaps are shorter where the way narrows, as real people accept for a few steps, and shorter still for those in a hurry.
		// The desired speed stands for that: laboratory crowds who walk a sixth faster put a quarter more through the same door,
		// but gain less at an opening of several metres.
		desired, narrowing, timeGap := b.desired[k], float32(b.narrowing[k]*(1-b.onSteps[k])), b.timeGap
		if b.onSteps[k] > 0 {
			timeGap = b.stairGap
		}
		hurry := most(least((desired-usualSpeed)*(1/(hurriedSpeed-usualSpeed)), 1), calmest)
		shrinking := 1 + float32(b.press*(narrowing*most(1+float32(b.drive*b.tightness[k]*hurry), 0)))
		merging := float32(b.mergingGap * narrowing * most(1-float32(b.jostle*hurry), 0) * least(desired*(1/slowSpeed), 1)) // the slow need less room to stop
		rush := 1 + float32(narrowing*most(least(float32(desired*(1/hurriedSpeed))-1, 1), 0)*rushing)                       // wanting to run gets no more through a door
		b.perTimeGap[k], b.standoff[k] = shrinking/(timeGap*rush), b.standing/shrinking+merging
		b.merging[k] = merging * b.perTimeGap[k]
	}
}

// headway gives the speed that keeps the time gap to each person, as if they cut in from the side. It rises quickly outside the lane ahead.
// Haste, from 1 up, shrinks the gaps that are kept.
func headway(b *batch) {
	b.markedCount = 0
	for pair := b.from; pair < b.to; pair++ {
		if k := int32(b.owners[pair/lanes] % batchSize); b.dx[pair] != far {
			x, y := b.towardsX[pair], b.towardsY[pair]
			offset := cross(b.directionX[k], b.directionY[k], x, y) * b.spread[pair] * b.perLane
			offset *= offset
			b.allowed[pair] = float32((float32(b.haste[k]*b.gap[pair])-b.standoff[k])*b.perTimeGap[k]) + float32(b.eased[k]*offset*offset)
			if b.allowed[pair] < b.eased[k] && b.eased[k] > 0 && b.behind < most(dot(b.directionX[k], b.directionY[k], x, y), dot(b.wayX[k], b.wayY[k], x, y)) {
				b.mark(k, pair)
			}
		}
	}
}
