package force

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/plane"
)

// Forces alone can balance for ever: two people wedged in a door, or face to face in a row of seats.
// Such people make a claim, of a drawn rank. Whoever is in the way of a higher claim takes it on and,
// if opposed, backs off (priority inheritance; Okumura et al. 2022, Artificial Intelligence 310).
// An ordinary queue makes no claims, however long it stands.
const (
	stallRadius  = 0.2  // m; somebody who stays within it ...
	stallAfter   = 2.0  // ... while they could have walked this far, m, is stalled
	redrawAfter  = 12.0 // m, likewise: a rank that achieves nothing is drawn again
	urgencyLasts = 2.0  // s
	yieldLasts   = 0.5  // s
	yieldSpeed   = 0.5  // share of the speed wanted
	touchGap     = 0.03 // m
	closeGap     = 0.3  // m, within which a claim is made
	holdGap      = 0.8  // m, within which it is kept up
	inTheWay     = 0.3  // a cosine; below its negative, two ways are opposed
	longestChain = 100  // people; ends what is passed round in a circle
)

// patience tracks whether somebody is getting anywhere.
type patience struct {
	anchor  r2.Vec
	forgone float64 // distance they could have walked since they were at the anchor, m
	rank    float32 // their own, between 0 and 1
}

// claim is what others see of somebody's wish to get by.
type claim struct {
	way      r2.Vec
	rank     float32 // their own or one taken on; 0 for no claim
	goal     int32   // of the person whose rank it is
	chain    int32   // how many people the rank has passed through
	urgency  float32 // s left of a claim of their own
	yielding float32 // s left
	stalled  bool
	wedged   bool // stalled between a wall and somebody's side
	confined bool // has walls close by on both sides
	against  bool // their own claim is against people bound elsewhere

	waiting      bool  // stands back for somebody ahead
	eldest, hops int32 // the highest id among those they wait for, and how far ahead that is
}

func (c *claim) outranks(other *claim) bool {
	return c.rank > other.rank || c.rank == other.rank && c.chain < other.chain
}

// negotiate returns the way and speed that person i wants, which are their own unless they must give way.
func (m *Model) negotiate(v *view, i int) (way r2.Vec, wish float64) {
	old, next, heading := &m.claims[i], &m.nextClaims[i], m.Heading[i]
	if m.State[i] != crowd.Walking || heading == (r2.Vec{}) {
		*next, m.minds[i].patience = claim{}, patience{}
		return heading, m.Wish[i]
	}
	step := float32(m.TimeStep)
	*next = claim{way: heading, goal: m.Goal[i], urgency: max(0, old.urgency-step), yielding: max(0, old.yielding-step), stalled: m.stalled(i)}
	if next.against = old.against && next.urgency > 0; next.stalled || next.urgency > 0 {
		m.raiseClaim(v, i)
	}
	if next.urgency > 0 {
		next.rank = m.minds[i].rank
	}
	if next.yielding > 0 {
		next.way = old.way
	}
	if m.contested {
		for k := range v.others {
			if o := &v.others[k]; o.gap < holdGap && m.claims[o.index].rank > 0 {
				m.answerClaim(i, o)
			}
		}
	}
	if next.yielding > 0 {
		return next.way, yieldSpeed * m.Wish[i]
	}
	return heading, m.Wish[i]
}

func (m *Model) stalled(i int) bool {
	mind := &m.minds[i]
	if mind.forgone += m.Wish[i] * m.TimeStep; m.bodies[i].inStairwell && m.Wish[i] > 0 {
		mind.forgone += max(0, m.Speed[i]-m.Wish[i]) * m.TimeStep // slow steps make nobody more patient
	}
	if mind.rank == 0 || mind.forgone > redrawAfter {
		mind.rank, mind.forgone = float32(mind.random.Float()), min(mind.forgone, stallAfter)
	}
	if r2.Norm2(r2.Sub(m.Position[i], mind.anchor)) > stallRadius*stallRadius {
		mind.anchor, mind.forgone = m.Position[i], 0
	}
	return mind.forgone >= stallAfter
}

// waitsFor reports whether person i stands back for a leader, rather than pressing on slowly.
// The highest id travels back along a queue: somebody who meets their own is waiting in a circle.
func (m *Model) waitsFor(i int, leader int32, way r2.Vec) bool {
	next := &m.nextClaims[i]
	if leader == nobody || m.State[i] != crowd.Walking || next.yielding > 0 || !m.merges(i, leader, way) {
		return false
	}
	theirs := &m.claims[leader]
	if next.stalled {
		if next.eldest = m.ID[i]; theirs.eldest == m.ID[i] {
			return false
		}
		if theirs.eldest > m.ID[i] && theirs.hops < longestChain {
			next.eldest, next.hops = theirs.eldest, theirs.hops+1
		}
	}
	next.waiting = true
	return true
}

// raiseClaim gives person i urgency if they are deadlocked, and keeps it up until they are past their opponents.
func (m *Model) raiseClaim(v *view, i int) {
	next, heading := &m.nextClaims[i], m.Heading[i]
	next.confined = m.confined(v, i)
	var faced, touching, flowing, opponents bool
	for k := range v.others {
		o := &v.others[k]
		if o.gap >= holdGap {
			continue
		}
		theirs, ahead, sameGoal := &m.claims[o.index], r2.Dot(o.towards, heading), m.Goal[o.index] == m.Goal[i]
		opposed := ahead > 0 && r2.Dot(m.Heading[o.index], heading) < 0
		opponents = opponents || opposed && !sameGoal && (next.confined || o.gap < closeGap && ahead > 0.7)
		if o.gap < closeGap {
			faced = faced || opposed && ahead > inTheWay && theirs.stalled
			touching = touching || o.gap < touchGap && ahead > -inTheWay && theirs.stalled
		}
		flowing = flowing || ahead > 0 && sameGoal && !theirs.stalled
	}
	blocked := next.stalled && m.Held[i] == 0 && !flowing && !m.claims[i].waiting
	next.wedged = blocked && touching && m.bodies[i].clearance < m.Radius[i]+closeGap
	if blocked && faced || next.wedged || opponents && next.against {
		next.urgency, next.against = urgencyLasts, opponents
	}
}

// confined reports whether person i has walls close by on two opposite sides.
func (m *Model) confined(v *view, i int) bool {
	const elbowRoom = 0.5 // m
	for k, a := range v.walls {
		for _, b := range v.walls[:k] {
			if max(a.distance, b.distance) < m.Radius[i]+elbowRoom && r2.Dot(a.away, b.away) < 0 {
				return true
			}
		}
	}
	return false
}

// answerClaim has person i take on a neighbour's claim, and give way, if they block somebody who outranks them.
func (m *Model) answerClaim(i int, o *other) {
	next, theirs, heading := &m.nextClaims[i], &m.claims[o.index], m.Heading[i]
	taken := claim{rank: theirs.rank, chain: theirs.chain + 1}
	if !taken.outranks(next) || taken.chain > longestChain {
		return
	}
	sameGoal, opposed := theirs.goal == m.Goal[i], r2.Dot(heading, theirs.way) < 0
	if m.bodies[i].inStairwell && !sameGoal && theirs.yielding > 0 && r2.Dot(heading, o.towards) > inTheWay && o.gap < closeGap {
		// Round a landing, somebody who backs off does not face those whom they must move.
		next.rank, next.goal, next.chain = taken.rank, theirs.goal, taken.chain
		next.way, next.yielding = r2.Scale(-1, heading), yieldLasts
		return
	}
	if sameGoal && theirs.against && theirs.confined && theirs.chain == 0 && !theirs.stalled && !opposed && r2.Dot(o.towards, heading) > inTheWay {
		// Follow in their wake, so that a narrow place is passed by many from one side, then many from the other.
		m.minds[i].rank, next.rank, next.goal, next.chain = theirs.rank, theirs.rank, theirs.goal, 0
		next.urgency, next.against = theirs.urgency-float32(m.TimeStep), true
		return
	}
	reach := closeGap
	if m.claims[i].yielding > 0 {
		reach = holdGap
	}
	if theirs.chain > 0 {
		reach /= 3 // a claim at second hand reaches less far, or it would scatter a whole crowd
	}
	blocking := -r2.Dot(o.towards, theirs.way)
	wedging := theirs.wedged && o.gap < touchGap && blocking > -inTheWay
	if !wedging && (o.gap >= reach || blocking <= inTheWay) {
		return
	}
	if sameGoal && !next.stalled && m.claims[i].yielding == 0 && (opposed || wedging) {
		return
	}
	if merging := sameGoal && (opposed || wedging); !merging { // those who merge need only half a step
		next.rank, next.goal, next.chain = taken.rank, theirs.goal, taken.chain
	}
	switch {
	case opposed && blocking > inTheWay:
		const sideways = 0.6 // against 1 backwards: step out of the way where there is room
		aside := plane.Left(theirs.way)
		if r2.Dot(aside, o.towards) > 0 {
			aside = r2.Scale(-1, aside)
		}
		back := r2.Scale(-1, o.towards)
		if m.bodies[i].inStairwell { // the way they came, which leads round the landings
			back = plane.Along(back, heading, -2)
		}
		next.way, next.yielding = plane.Unit(plane.Along(back, aside, sideways)), yieldLasts
	case wedging:
		next.way, next.yielding = plane.Unit(r2.Scale(-1, r2.Add(heading, o.towards))), yieldLasts
	}
}
