package scene

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Overlaps are removed by moving positions (Müller et al. 2007, "Position Based Dynamics"), everybody at once.
const (
	contactRounds = 4
	contactMargin = 0.04 // m by which others may close a gap in one step, beyond what one's own speed explains
	closingSpeed  = 1.2  // m/s at which they may go on closing it until the next glance
	maxContacts   = 8
	leaning       = 0.15 // m by which somebody who keeps their post gives way
	shoveSpeed    = 0.3  // m/s; being pushed leaves nobody faster than this or their own speed
)

// body is what a person knows of their surroundings, from one glance to the next.
type body struct {
	clearance   float32 // at least this far from all walls at the glance, m
	leeway      float32 // how much farther they can move before they could touch a wall or a gate, m
	hull        int32   // one more than the index of a vehicle that they may touch, or 0
	contacts    uint8
	inStairwell bool // on a flight, or near the end of one
}

// contacts is the people whom somebody may touch, and their own move while overlaps are removed.
type contacts struct {
	touches               [maxContacts]int32
	gaps                  [maxContacts]float32
	start, velocity, next r2.Vec // where the step began; the velocity that they meant to have; where the next round puts them
}

// MayTouch keeps the closest candidates for contact. It is for movers that look at people themselves.
func (s *Scene) MayTouch(i int, j int32, gap float64) {
	b, c := &s.bodies[i], &s.contacts[i]
	at := int(b.contacts)
	if at == maxContacts {
		at = 0
		for k := range c.gaps {
			if c.gaps[k] > c.gaps[at] {
				at = k
			}
		}
		if c.gaps[at] <= float32(gap) {
			return
		}
	} else {
		b.contacts++
	}
	c.touches[at], c.gaps[at] = j, float32(gap)
}

// Unpressed limits the part of a velocity towards those whom person i overlaps, to nothing where that is deep.
// Otherwise a file of runners would press those in front into each other.
func (s *Scene) Unpressed(i int, velocity r2.Vec) r2.Vec {
	const pressing, deep = 0.8, 0.06 // m/s; m
	for k := range s.bodies[i].contacts {
		if c := &s.contacts[i]; c.gaps[k] < 0 {
			velocity = AtLeast(velocity, plane.Unit(r2.Sub(s.Position[i], s.Position[c.touches[k]])), -pressing*max(0, 1+float64(c.gaps[k])/deep))
		}
	}
	return velocity
}

// Carry moves person i for one step at some velocity, as if nobody else were there.
func (s *Scene) Carry(i int, velocity r2.Vec) {
	b, from := &s.bodies[i], s.Position[i]
	if b.contacts > 0 || b.hull > 0 {
		s.contacts[i].start, s.contacts[i].velocity = from, velocity
	}
	to := plane.Along(from, velocity, s.TimeStep)
	if move := float32((math.Abs(velocity.X) + math.Abs(velocity.Y)) * s.TimeStep); move < b.leeway && !s.Posts[i].Kept {
		b.leeway -= move
		s.Position[i], s.Velocity[i] = to, velocity
		return
	}
	s.Position[i] = s.slide(i, from, to)
	s.Velocity[i] = s.velocityAfter(i, from, velocity)
}

// Separate removes the overlaps that the moves of a step have made.
func (s *Scene) Separate() {
	const chunk = 2 * peoplePerChunk
	rounds := 0
	for ; rounds < contactRounds && s.changes(len(s.touching), chunk, s.separate); rounds++ {
		s.Pool.For(len(s.touching), 4*chunk, s.shift)
	}
	if rounds > 0 {
		s.Pool.For(len(s.touching), 4*chunk, s.settle)
	}
}

func (s *Scene) findShifts(worker, start, end int) {
	changed := false
	for _, i := range s.touching[start:end] {
		s.contacts[i].next = s.resolveOverlaps(int(i))
		changed = changed || s.contacts[i].next != s.Position[i]
	}
	s.views[worker].changed = s.views[worker].changed || changed
}

func (s *Scene) makeShifts(_, start, end int) {
	for _, i := range s.touching[start:end] {
		s.Position[i] = s.contacts[i].next
	}
}

func (s *Scene) settleVelocities(_, start, end int) {
	for _, i := range s.touching[start:end] {
		if !s.Driven[i] {
			s.Velocity[i] = s.velocityAfter(int(i), s.contacts[i].start, s.contacts[i].velocity)
		}
	}
}

// velocityAfter returns that of person i's move from a point, but limits what contact has added to the one they meant to have,
// so that nobody is flung away.
func (s *Scene) velocityAfter(i int, from, meant r2.Vec) r2.Vec {
	moved := r2.Scale(1/s.TimeStep, r2.Sub(s.Position[i], from))
	if squared := r2.Norm2(moved); squared > shoveSpeed*shoveSpeed {
		if limit := max(r2.Norm2(meant), shoveSpeed*shoveSpeed); squared > 1.000001*limit { // the margin is for rounding, which a free walker would meet half the time
			return r2.Scale(math.Sqrt(limit/squared), moved)
		}
	}
	return moved
}

// resolveOverlaps returns where person i is after taking their share of each overlap.
func (s *Scene) resolveOverlaps(i int) r2.Vec {
	b, p, radius := &s.bodies[i], s.Position[i], s.Core[i]
	if s.Driven[i] { // since the glance
		return p
	}
	var shift r2.Vec
	for _, j := range s.contacts[i].touches[:b.contacts] {
		away, reach := r2.Sub(p, s.Position[j]), radius+s.Core[j]
		squared := r2.Norm2(away)
		switch {
		case squared >= reach*reach || s.Core[j] == 0 || radius == 0:
		case squared < 1e-18:
			shift = plane.Along(shift, s.apart(int32(i), j), reach/2)
		default:
			shift = plane.Along(shift, away, (reach/math.Sqrt(squared)-1)*s.shareOf(i, int(j)))
		}
	}
	if b.hull > 0 && int(b.hull) <= len(s.Hulls) {
		away, distance := s.Hulls[b.hull-1].Outline.Escape(p)
		shift = plane.Along(shift, away, max(0, s.Radius[i]-distance))
	}
	if shift == (r2.Vec{}) {
		return p
	}
	return s.slide(i, p, plane.Along(p, shift, min(1, cmp.Or(radius, s.Radius[i])/4/plane.Length(shift))))
}

// shareOf returns how much of an overlap person i gives way by. A crowd parts for the few who must get through it.
func (s *Scene) shareOf(i, j int) float64 {
	const shouldering = 0.1
	switch {
	case !s.Mixed || s.State[i] != crowd.Walking || s.State[j] != crowd.Walking:
	case s.Outnumbers(i, j):
		return 1 - shouldering
	case s.Outnumbers(j, i):
		return shouldering
	}
	return 0.5
}

// slide moves person i as far as the walls, and their post, let them.
func (s *Scene) slide(i int, from, to r2.Vec) r2.Vec {
	if post := &s.Posts[i]; post.Kept && plane.Distance(post.At, to) > leaning {
		to = plane.Along(post.At, plane.Unit(r2.Sub(to, post.At)), leaning)
	}
	b := &s.bodies[i]
	if b.leeway -= float32(math.Abs(to.X-from.X) + math.Abs(to.Y-from.Y)); b.leeway > 0 {
		return to
	}
	return s.WallsOf(i).Slide(from, to, s.Radius[i], s.Goals[s.Goal[i]].Passable)
}
