package force

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/plane"
)

// Forces alone can balance for ever: two people wedged in a door, or face to face in a row of seats.
// So those who get nowhere settle it by a drawn rank. Whoever is in the way of a higher rank takes it on
// and, if opposed, backs off (priority inheritance; Okumura et al. 2022, Artificial Intelligence 310).
const (
	stallRadius  = 0.2  // m; somebody who stays within it ...
	stallAfter   = 2.0  // ... while they could have walked this far, m, is stalled
	redrawAfter  = 20.0 // m, likewise: a rank that achieves nothing is drawn again
	urgencyLasts = 2.0  // s
	yieldLasts   = 0.5  // s
	yieldSpeed   = 0.6  // share of the speed wanted
	closeGap     = 0.3  // m, within which a claim is made
	holdGap      = 0.8  // m, within which it is kept up
	touchGap     = 0.02 // m
	inTheWay     = 0.3  // a cosine
	longestChain = 100  // people; ends a rank that is passed round in a circle
)

// patience tracks whether somebody is getting anywhere.
type patience struct {
	anchor  r2.Vec
	forgone float64 // distance they could have walked since they were at the anchor, m
	rank    float32 // their own
	insists bool    // stalled, and of the highest rank among those around
}

// claim is what others see of somebody's wish to get by.
type claim struct {
	way      r2.Vec
	rank     float32 // their own or one taken on
	chain    int32   // how many people the rank has passed through
	urgency  float32 // s left; the claim holds while above 0
	yielding float32 // s left
	wedged   bool    // stalled with nobody ahead
}

func (c *claim) outranks(other *claim) bool {
	return c.rank > other.rank || c.rank == other.rank && c.chain < other.chain
}

// negotiate returns the way and speed that person i wants, which are their own unless they must give way.
func (m *Model) negotiate(v *view, i int) (way r2.Vec, wish float64) {
	old, next, heading := &m.claims[i], &m.nextClaims[i], m.Heading[i]
	if m.State[i] != crowd.Walking {
		*next, m.minds[i].patience = claim{}, patience{}
		return heading, m.Wish[i]
	}
	stalled, step := m.stalled(i), float32(m.TimeStep)
	*next = claim{way: heading, rank: m.minds[i].rank, urgency: max(0, old.urgency-step), yielding: max(0, old.yielding-step)}
	if stalled {
		next.urgency = urgencyLasts
	}
	if next.yielding > 0 {
		next.way = old.way
	}
	m.minds[i].insists, next.wedged = stalled, stalled
	for k := range v.others {
		if o := &v.others[k]; o.gap < holdGap && (next.urgency > 0 || m.claims[o.index].urgency > 0) {
			m.weigh(i, o)
		}
	}
	if next.yielding > 0 {
		return next.way, yieldSpeed * m.Wish[i]
	}
	return heading, m.Wish[i]
}

func (m *Model) stalled(i int) bool {
	mind := &m.minds[i]
	mind.forgone += m.Wish[i] * m.TimeStep
	if mind.rank == 0 || mind.forgone > redrawAfter {
		mind.rank, mind.forgone = float32(mind.random.Float()), min(mind.forgone, stallAfter)
	}
	if r2.Norm2(r2.Sub(m.Position[i], mind.anchor)) > stallRadius*stallRadius || m.Heading[i] == (r2.Vec{}) {
		mind.anchor, mind.forgone = m.Position[i], 0
	}
	return mind.forgone >= stallAfter
}

// weigh updates person i's claim in the light of one neighbour's.
func (m *Model) weigh(i int, o *other) {
	next, theirs, heading := &m.nextClaims[i], &m.claims[o.index], m.Heading[i]
	if ahead := r2.Dot(o.towards, heading); ahead > inTheWay {
		next.wedged = next.wedged && (o.gap > closeGap || ahead < 0.7)
		if next.urgency > 0 && r2.Dot(m.Heading[o.index], heading) < 0 {
			next.urgency = urgencyLasts // keep it up until they have passed each other
		}
	}
	if theirs.urgency == 0 || o.gap > closeGap && m.claims[i].yielding == 0 {
		return
	}
	if m.minds[i].insists && theirs.chain == 0 && theirs.rank > m.minds[i].rank && o.gap < touchGap {
		m.minds[i].insists = false
	}
	blocking := -r2.Dot(o.towards, theirs.way)
	wedging := theirs.wedged && m.claims[i].wedged && o.gap < touchGap && blocking > -inTheWay
	taken := claim{rank: theirs.rank, chain: theirs.chain + 1}
	if blocking <= inTheWay && !wedging || taken.chain > longestChain || !taken.outranks(next) {
		return
	}
	next.rank, next.chain = taken.rank, taken.chain
	switch {
	case wedging:
		next.way, next.yielding = plane.Unit(r2.Scale(-1, r2.Add(heading, o.towards))), yieldLasts
	case r2.Dot(heading, theirs.way) < 0:
		aside := plane.Left(theirs.way)
		if r2.Dot(aside, o.towards) > 0 {
			aside = r2.Scale(-1, aside)
		}
		next.way, next.yielding = plane.Unit(plane.Along(r2.Scale(-1, o.towards), aside, 0.6)), yieldLasts
	}
	next.urgency = max(next.urgency, theirs.urgency-float32(m.TimeStep))
}
