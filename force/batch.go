package force

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

// People decide in batches. Each stage runs over the whole batch before the next begins, so that the processor
// has many people's work in hand and waits for no one person's square roots and branches.

const (
	lanes     = 8
	batchSize = 32
	mostSeen  = 512
	mostWalls = 24   // that the kernels look past for one person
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
	sumAside    = iota // tangent of the turn to the left
	sumBack            // repulsion against the way
	sumCrowding        // nearness of all
	sumPressure        // nearness of those behind, less that of those ahead
	sumBusy            // nearness of those ahead, out to the horizon
	sums
)

const mostPairs = batchSize*mostSeen + 6*lanes // the margin keeps two plates off one set of the cache

type (
	byWalker = [batchSize]float32
	plate    = [mostPairs]float32
)

// batch is some walkers, the people whom they see, and so the kernels' arguments. Lengths are metres.
type batch struct {
	// A pair is a walker and somebody in their sight. Walker k has those from first[k], a multiple of lanes, up to end[k].
	// The rest of their last vector is far away.
	dx, dy, radius, paceX, paceY             plate
	tags                                     [mostPairs]uint32
	towardsX, towardsY, gap, spread, allowed plate
	first, end                               [batchSize]int32
	owners                                   [mostPairs/lanes + 2*mostSeen/lanes]uint8 // by vector of pairs: their walker
	from, to                                 int32                                     // the pairs that feel and headway work on

	// From feel, the pairs who may touch or in which the other makes a claim nearby. From headway, those that limit a speed.
	marked      [mostPairs]mark
	markedCount int32

	// For gather, which finds the pairs of the walkers up to count.
	packed                             *float32 // the columns, one after the other
	columnBytes                        int
	cells                              *int32 // by cell, and one more: its first slot
	cellsInRow, rowMask                int32
	pairs                              int32
	left, right, bottom, top           [batchSize]int32 // the cells in sight; right and top are one past them
	tag                                [batchSize]uint32
	x, y, shiftX, shiftY, reachSquared byWalker

	// For hide. The ends of a wall are relative to the walker, who sees them anticlockwise.
	walls     [batchSize * mostWalls]screen
	wallCount int32

	// For feel.
	own, touchGap, wayX, wayY, perHorizon, perWish byWalker
	sums                                           [batchSize][sums][lanes]float32

	// For turn, and its results.
	wish, desired, speed, narrowing, tightness, toLeft, toRight, sway   byWalker
	swerves, onSteps                                                    byWalker // 1 or 0
	directionX, directionY, eased, haste, braking, perTimeGap, standoff byWalker
	merging                                                             byWalker // the speed that the gap to somebody who cuts in costs, m/s

	// The Parameters, as the kernels use them.
	perRange, front, rear, repulsion, sidestep                    float32
	wall, caution, urge, brake                                    float32
	timeGap, stairGap, standing, mergingGap, press, drive, jostle float32
	perLane                                                       float32
	behind                                                        float32 // the cosine below which nobody limits a walker's speed

	*mover
	start, count int // walker k is person start + k
	listed       []int32
	pressed      []mark // the pairs who overlap
	views        [batchSize]scene.View
	looked       [batchSize]bool    // at the walls, so that the view is theirs
	whole        [batchSize]bool    // the view has everybody in sight, in the order of the pairs
	challenged   [batchSize]bool    // somebody near makes a claim
	troubled     [batchSize]bool    // they must negotiate
	gapSpeed     [batchSize]float64 // that keeps their gaps, m/s
	leader       [batchSize]int32   // who limits it
}

// screen is a wall in a walker's sight.
type screen struct {
	ax, ay, bx, by float32
	walker         int32
}

// mark is a walker and one of their pairs.
type mark struct{ pair, walker uint16 }

func newBatch(p Parameters) *batch {
	return &batch{
		perRange: float32(1 / p.Range), front: float32(1-p.Behind) / 2, rear: float32(1+p.Behind) / 2, repulsion: float32(p.Repulsion), sidestep: float32(p.Sidestep),
		wall: float32(p.Wall), caution: float32(p.Caution), urge: float32(p.Urge), brake: float32(p.Braking * p.Repulsion),
		timeGap: float32(p.TimeGap), stairGap: float32(p.StairGap), standing: float32(p.Standoff), mergingGap: float32(p.Merging),
		press: float32(p.Press), drive: float32(p.Drive), jostle: float32(p.Jostle), perLane: float32(1 / p.Lane),
	}
}

func (b *batch) add(pair int32, dx, dy, radius, paceX, paceY float32, tag uint32) {
	b.dx[pair], b.dy[pair], b.radius[pair], b.paceX[pair], b.paceY[pair], b.tags[pair] = dx, dy, radius, paceX, paceY, tag
}

// close gives walker k the pairs up to an end, and returns where the next walker's start.
func (b *batch) close(k int, first, end int32) int32 {
	b.first[k], b.end[k] = first, end
	for pair := end; pair < wholeVectors(end); pair++ {
		b.dx[pair] = far
	}
	for vector := first / lanes; vector*lanes < end; vector++ {
		b.owners[vector] = uint8(k)
	}
	return wholeVectors(end)
}

func (b *batch) way(k int) r2.Vec { return r2.Vec{X: float64(b.wayX[k]), Y: float64(b.wayY[k])} }

func (b *batch) direction(k int) r2.Vec {
	return r2.Vec{X: float64(b.directionX[k]), Y: float64(b.directionY[k])}
}

func wholeVectors(count int32) int32 { return (count + lanes - 1) &^ (lanes - 1) }
