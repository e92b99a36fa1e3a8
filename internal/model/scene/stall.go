package scene

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

const (
	stallRadius = 0.2  // m; somebody is stalled if they stay within this of one point for too long
	stallAfter  = 2.0  // m; too long is the time in which they could have walked this far
	redrawAfter = 12.0 // m not walked, after which a rank that has achieved nothing is drawn again
)

// progress tracks whether somebody is getting anywhere.
type progress struct {
	anchor   r2.Vec
	unwalked float64 // distance they could have walked since they were at the anchor, m
	rank     float32 // their own, between 0 and 1, or that of somebody in whose wake they follow
	redrawn  bool    // since they were at the anchor
}

// stance is the little that is kept of everybody at each glance. Most people's claims stay blank, and are not touched.
type stance struct {
	highestID int32 // among those they wait for
	hops      uint8 // how far ahead that is
	stalled   bool
	waiting   bool  // stands back for somebody ahead
	unsettled uint8 // glances until both their claims are blank; claiming if they have a rank
}

const claiming = 3

func (s *Scene) negotiates(i int) bool {
	return s.State[i] == crowd.Walking && s.Heading[i] != r2.Vec{} && !s.Driven[i]
}

// NoteStall finds whether person i is stalled, once they have looked at the walls. It reports whether they must Settle
// even if nobody near has Claimed. Otherwise they go their own way.
func (s *Scene) NoteStall(i int) (troubled bool) {
	old, next, p := &s.stances[i], &s.nextStances[i], &s.progress[i]
	*next = stance{}
	if !s.negotiates(i) {
		*p = progress{}
		return old.unsettled > 0
	}
	p.unwalked += s.Wish[i] * s.GlanceTime()
	if s.bodies[i].inStairwell && s.Wish[i] > 0 {
		p.unwalked += max(0, s.Speed[i]-s.Wish[i]) * s.GlanceTime() // slow steps make nobody more patient
	}
	if p.rank == 0 || p.unwalked > redrawAfter {
		p.redrawn, p.rank, p.unwalked = p.rank > 0, 0, min(p.unwalked, stallAfter)
	}
	if r2.Norm2(r2.Sub(s.Position[i], p.anchor)) > stallRadius*stallRadius {
		p.anchor, p.unwalked, p.redrawn = s.Position[i], 0, false
	}
	next.stalled = p.unwalked >= stallAfter || s.Wish[i] == 0
	return p.rank == 0 || old.unsettled > 0 || s.Wish[i] > 0 && next.stalled && !old.waiting
}

// WaitsFor reports whether person i stands back for a leader, rather than pressing on slowly.
// The highest id travels back along a queue: somebody who meets their own is waiting in a circle.
func (s *Scene) WaitsFor(i int, leader int32, way r2.Vec) bool {
	next := &s.nextStances[i]
	if leader == Nobody || s.State[i] != crowd.Walking || next.unsettled > 1 && s.nextClaims[i].yielding > 0 || !s.Merges(i, leader, way) {
		return false
	}
	theirs := &s.stances[leader]
	if next.stalled {
		next.highestID = s.ID[i]
		if theirs.highestID == s.ID[i] {
			return false
		}
		if theirs.highestID > s.ID[i] && theirs.hops < longestChain {
			next.highestID, next.hops = theirs.highestID, theirs.hops+1
		}
	}
	next.waiting = true
	return true
}

// Stalled reports whether person i has got nowhere for a while. It holds once they have negotiated in this step.
func (s *Scene) Stalled(i int) bool { return s.nextStances[i].stalled }

// Dithers reports whether person i has been stalled for long, although they move and wait for nobody.
func (s *Scene) Dithers(i int) bool {
	const long, moving = 8.0, 0.1 // m not walked; m/s
	return s.progress[i].unwalked > long && !s.stances[i].waiting && r2.Norm2(s.Velocity[i]) > moving*moving
}

// WasStalled is the same for somebody else, in the last step.
func (s *Scene) WasStalled(j int32) bool { return s.stances[j].stalled }
