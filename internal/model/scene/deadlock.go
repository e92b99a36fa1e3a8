package scene

import (
	"cmp"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Forces alone can balance for ever: two people wedged in a door, or face to face in a row of seats.
// Such people make a claim, of a drawn rank. Whoever is in the way of a higher claim takes it on and,
// if opposed, backs off (priority inheritance; Okumura et al. 2022, Artificial Intelligence 310).
// An ordinary queue makes no claims, however long it stands.
const (
	urgencyLasts = 2.0  // s
	yieldLasts   = 0.5  // s
	yieldSpeed   = 0.5  // share of the speed wanted
	touchGap     = 0.03 // m
	closeGap     = 0.3  // m, within which a claim is made
	inTheWay     = 0.3  // a cosine; below its negative, two ways are opposed
	longestChain = 100  // people; stops a claim from being passed round a circle for ever
)

// NegotiatingGap is the gap within which a claim is kept up, m. Negotiate heeds nobody beyond it.
const NegotiatingGap = 0.8

// claim is what others see of somebody's wish to get by.
type claim struct {
	way      r2.Vec
	rank     float32 // their own or one taken on; 0 for no claim
	goal     int32   // of the person whose rank it is
	chain    int32   // how many people the rank has passed through
	urgency  float32 // s left of a claim of their own
	yielding float32 // s left
	wedged   bool    // stalled between a wall and somebody's side
	confined bool    // has walls close by on both sides
	against  bool    // their own claim is against people bound elsewhere
}

func (c *claim) outranks(other *claim) bool {
	return c.rank > other.rank || c.rank == other.rank && c.chain < other.chain
}

// Negotiate returns the way and speed that person i wants, which are their own unless they must give way.
func (s *Scene) Negotiate(v *View, i int) (way r2.Vec, wish float64) {
	s.NoteStall(i)
	return s.Settle(v, i)
}

// Settle is Negotiate after NoteStall.
func (s *Scene) Settle(v *View, i int) (way r2.Vec, wish float64) {
	old, next, heading, step := &s.claims[i], &s.nextClaims[i], s.Heading[i], float32(s.GlanceTime())
	*next = claim{} // and then by field: a literal would be built on the stack and copied, which stalls the processor
	if s.stances[i].unsettled > 1 {
		s.nextStances[i].unsettled = 1
	}
	if !s.negotiates(i) {
		return heading, s.Wish[i]
	}
	next.way, next.goal, next.urgency, next.yielding = heading, s.Goal[i], max(0, old.urgency-step), max(0, old.yielding-step)
	if s.progress[i].rank == 0 {
		s.progress[i].rank = float32(s.Random(i).Float())
	}
	next.against = old.against && next.urgency > 0
	if s.Wish[i] == 0 { // somebody who waits their turn claims nothing, but gives way
		next.urgency, next.against = 0, false
	} else if s.Stalled(i) && !s.stances[i].waiting || next.urgency > 0 {
		s.raiseClaim(v, i)
	}
	if next.urgency > 0 {
		next.rank = s.progress[i].rank
		if next.rank < 1 && !s.progress[i].redrawn && s.Outnumbered(i) { // a crowd parts for the few, unless it cannot
			next.rank++
		}
	}
	if next.yielding > 0 {
		next.way = old.way
	}
	if s.Contested {
		for k := range v.Others {
			if o := &v.Others[k]; o.Gap < NegotiatingGap && s.Claimed(int(o.Index)) {
				s.answerClaim(i, o)
			}
		}
	}
	if next.rank > 0 {
		s.nextStances[i].unsettled = claiming
	} else if next.urgency > 0 || next.yielding > 0 {
		s.nextStances[i].unsettled = 2
	}
	if next.yielding > 0 {
		return next.way, yieldSpeed * cmp.Or(s.Wish[i], s.Speed[i])
	}
	return heading, s.Wish[i]
}

// raiseClaim gives person i urgency if they are deadlocked, and keeps it up until they are past their opponents.
func (s *Scene) raiseClaim(v *View, i int) {
	next, heading := &s.nextClaims[i], s.Heading[i]
	next.confined = s.confined(v, i)
	var faced, touching, flowing, opponents bool
	for k := range v.Others {
		o := &v.Others[k]
		if o.Gap >= NegotiatingGap {
			continue
		}
		theirs, ahead, sameGoal := &s.stances[o.Index], r2.Dot(o.Towards, heading), s.Goal[o.Index] == s.Goal[i]
		opposed := ahead > 0 && r2.Dot(s.Heading[o.Index], heading) < 0
		opponents = opponents || opposed && !sameGoal && (next.confined || o.Gap < closeGap && ahead > 0.7)
		if o.Gap < closeGap {
			faced = faced || opposed && ahead > inTheWay && theirs.stalled
			touching = touching || o.Gap < touchGap && ahead > -inTheWay && theirs.stalled
		}
		flowing = flowing || ahead > 0 && sameGoal && !theirs.stalled
	}
	blocked := s.Stalled(i) && s.Held[i] == 0 && !flowing && !s.stances[i].waiting
	next.wedged = blocked && touching && float64(s.bodies[i].clearance) < s.Radius[i]+closeGap
	if blocked && faced || next.wedged || opponents && next.against {
		next.urgency, next.against = urgencyLasts, opponents
	}
}

// confined reports whether person i has walls close by on two opposite sides.
func (s *Scene) confined(v *View, i int) bool {
	const elbowRoom = 0.5 // m
	for k, a := range v.Walls {
		for _, b := range v.Walls[:k] {
			if max(a.Distance, b.Distance) < s.Radius[i]+elbowRoom && r2.Dot(a.Away, b.Away) < 0 {
				return true
			}
		}
	}
	return false
}

// answerClaim has person i take on a neighbour's claim, and give way, if they block somebody who outranks them.
func (s *Scene) answerClaim(i int, o *Other) {
	next, theirs, heading := &s.nextClaims[i], &s.claims[o.Index], s.Heading[i]
	taken := claim{rank: theirs.rank, chain: theirs.chain + 1}
	if !taken.outranks(next) || taken.chain > longestChain {
		return
	}
	sameGoal, opposed := theirs.goal == s.Goal[i], r2.Dot(heading, theirs.way) < 0
	if s.bodies[i].inStairwell && !sameGoal && theirs.yielding > 0 && r2.Dot(heading, o.Towards) > inTheWay && o.Gap < closeGap {
		// Round a landing, somebody who backs off does not face those whom they must move.
		next.rank, next.goal, next.chain = taken.rank, theirs.goal, taken.chain
		next.way, next.yielding = r2.Scale(-1, heading), yieldLasts
		return
	}
	if sameGoal && theirs.against && theirs.confined && theirs.chain == 0 && !s.WasStalled(o.Index) && !opposed && r2.Dot(o.Towards, heading) > inTheWay {
		// Follow in their wake, so that a narrow place is passed by many from one side, then many from the other.
		s.progress[i].rank, next.rank, next.goal, next.chain = theirs.rank, theirs.rank, theirs.goal, 0
		next.urgency, next.against = theirs.urgency-float32(s.GlanceTime()), true
		return
	}
	reach := closeGap
	if s.claims[i].yielding > 0 {
		reach = NegotiatingGap
	}
	if theirs.chain > 0 {
		reach /= 3 // a claim at second hand reaches less far, or it would scatter a whole crowd
	}
	blocking := -r2.Dot(o.Towards, theirs.way)
	wedging := theirs.wedged && o.Gap < touchGap && blocking > -inTheWay
	if !wedging && (o.Gap >= reach || blocking <= inTheWay) {
		return
	}
	if sameGoal && !s.Stalled(i) && s.claims[i].yielding == 0 && (opposed || wedging) {
		return
	}
	if merging := sameGoal && (opposed || wedging); !merging { // those who merge need only half a step
		next.rank, next.goal, next.chain = taken.rank, theirs.goal, taken.chain
	}
	switch {
	case opposed && blocking > inTheWay:
		const sideways = 0.6 // against 1 backwards: step out of the way where there is room
		aside := plane.Left(theirs.way)
		if r2.Dot(aside, o.Towards) > 0 {
			aside = r2.Scale(-1, aside)
		}
		back := r2.Scale(-1, o.Towards)
		if s.bodies[i].inStairwell { // the way they came, which leads round the landings
			back = plane.Along(back, heading, -2)
		}
		next.way, next.yielding = plane.Unit(plane.Along(back, aside, sideways)), yieldLasts
	case wedging && r2.Dot(heading, o.Towards) > -inTheWay: // whoever is ahead frees them by going on
		next.way, next.yielding = plane.Unit(r2.Scale(-1, r2.Add(heading, o.Towards))), yieldLasts
	}
}

// Claimed reports whether somebody made a claim in the last step.
func (s *Scene) Claimed(i int) bool { return s.stances[i].unsettled == claiming }

// Claims reports whether person i is party to settling a deadlock. It holds once they have negotiated in this step.
func (s *Scene) Claims(i int) bool { return s.nextStances[i].unsettled == claiming }
