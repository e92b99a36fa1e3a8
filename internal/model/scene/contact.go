package scene

import (
	"cmp"
	"iter"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Overlaps are removed by moving positions (Müller et al. 2007, "Position Based Dynamics"), everybody at once.
const (
	contactRounds = 4
	contactMargin = 0.04 // m by which others may close a gap in one step, beyond what one's own speed explains
	closingSpeed  = 1.2  // m/s at which they may go on closing it until the next glance
	briskSpeed    = 1.5  // m/s; those who want more may close it faster, even from a stand
	leaning       = 0.15 // m by which somebody who keeps their post gives way
	shoveSpeed    = 0.3  // m/s; being pushed leaves nobody faster than this or their own speed
)

// body is what a person knows of their surroundings, from one glance to the next.
type body struct {
	clearance   float32 // at least this far from all walls at the glance, m
	leeway      float32 // how much farther they can move before they could touch a wall or a gate, m
	inStairwell bool    // on a flight, or near the end of one
}

// BlockSize is how many people in a row keep their contacts together. One thread at a time works on them.
const BlockSize = 128

// Contact is somebody and another whom they may touch before the next glance.
type Contact struct{ Person, Other int32 }

type block struct {
	*Scene
	Contacts    []Contact
	nearHulls   []Contact // Other is an index in Hulls
	overlapping []int32   // indices in Contacts
	shifts      [BlockSize]r2.Vec
	moving      members // in this round; their shifts become where they move to
	moved       members // in this step
}

// members has a bit for each person of a block.
type members [BlockSize / 64]uint64

// ContactsOf returns the list that holds person i's contacts. A mover that looks at people itself adds to it.
func (s *Scene) ContactsOf(i int) *[]Contact { return &s.blocks[i/BlockSize].Contacts }

// Unpressed limits the part of person i's velocity towards somebody whom they overlap, to nothing where that is deep.
// Otherwise a file of runners would press those in front into each other.
func (s *Scene) Unpressed(i int, j int32, gap float64, velocity r2.Vec) r2.Vec {
	const pressing, deep = 0.8, 0.06 // m/s; m
	return AtLeast(velocity, plane.Unit(r2.Sub(s.Position[i], s.Position[j])), -pressing*max(0, 1+gap/deep))
}

// CarryAll moves some people for one step as they Meant to, as if nobody else were there.
func (s *Scene) CarryAll(worker, start, end int) {
	v := &s.views[worker]
	v.listed = s.carryEach(start, end, v.listed[:0])
	for _, i := range v.listed {
		s.Position[i] = s.slide(int(i), s.From[i], plane.Along(s.From[i], s.Meant[i], s.TimeStep))
		s.Velocity[i] = s.velocityAfter(int(i), s.From[i], s.Meant[i])
	}
}

// carry reports whether person i has yet to be moved, since a wall or their post may stop them.
//
//wayfield:vector
func (s *Scene) carry(i int) (hindered bool) {
	if s.Driven[i] {
		return false
	}
	b, velocity := &s.bodies[i], s.Meant[i]
	s.From[i] = s.Position[i]
	move := float32((math.Abs(velocity.X) + math.Abs(velocity.Y)) * s.TimeStep)
	if move >= b.leeway || s.Posts[i].Kept {
		return true
	}
	b.leeway -= move
	s.Position[i], s.Velocity[i] = plane.Along(s.Position[i], velocity, s.TimeStep), velocity
	return false
}

// Separate removes the overlaps that the moves of a step have made.
func (s *Scene) Separate() {
	const chunk = 2
	rounds := 0
	for ; rounds < contactRounds && s.changes(len(s.blocks), chunk, s.separating); rounds++ {
		s.Pool.For(len(s.blocks), 4*chunk, s.shifting)
	}
	if rounds > 0 {
		s.Pool.For(len(s.blocks), 4*chunk, s.settling)
	}
}

// all yields the indices of the members of block number k.
func (m *members) all(k int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for word, marks := range m {
			for ; marks != 0 && yield(k*BlockSize+64*word+bits.TrailingZeros64(marks)); marks &= marks - 1 {
			}
		}
	}
}

// findShifts works out where each person is after taking their share of each overlap.
func (s *Scene) findShifts(worker, start, end int) {
	for k := start; k < end; k++ {
		b := &s.blocks[k]
		b.overlapping = b.overlapsEach(0, len(b.Contacts), b.overlapping[:0])
		for _, at := range b.overlapping {
			b.push(b.Contacts[at].Person, s.wayOff(b.Contacts[at]))
		}
		for _, c := range b.nearHulls {
			if int(c.Other) < len(s.Hulls) {
				away, distance := s.Hulls[c.Other].Outline.Escape(s.Position[c.Person])
				b.push(c.Person, r2.Scale(max(0, s.Radius[c.Person]-distance), away))
			}
		}
		for i := range b.moving.all(k) {
			p, shift := s.Position[i], &b.shifts[i%BlockSize]
			to := p
			if *shift != (r2.Vec{}) && !s.Driven[i] { // they may have mounted since the glance
				to = s.slide(i, p, plane.Along(p, *shift, plane.Clamp(cmp.Or(s.Core[i], s.Radius[i])/4/plane.Length(*shift), 0, 1)))
			}
			if *shift = to; to == p {
				*shift = r2.Vec{}
				b.moving[i%BlockSize/64] &^= 1 << (i % 64)
			}
		}
		if b.moving != (members{}) {
			s.views[worker].changed = true
		}
	}
}

//wayfield:vector
func (b *block) overlaps(k int) bool {
	c := b.Contacts[k]
	mine, theirs := b.Core[c.Person], b.Core[c.Other]
	return r2.Norm2(r2.Sub(b.Position[c.Person], b.Position[c.Other])) < (mine+theirs)*(mine+theirs) && mine > 0 && theirs > 0
}

func (b *block) push(i int32, shift r2.Vec) {
	at := uint32(i) % BlockSize
	b.shifts[at] = r2.Add(b.shifts[at], shift)
	b.moving[at/64] |= 1 << (at % 64)
}

// wayOff returns a person's share of the move that ends an overlap.
func (s *Scene) wayOff(c Contact) r2.Vec {
	away, reach := r2.Sub(s.Position[c.Person], s.Position[c.Other]), s.Core[c.Person]+s.Core[c.Other]
	squared := r2.Norm2(away)
	if squared < 1e-18 {
		return r2.Scale(reach/2, s.apart(c.Person, c.Other))
	}
	return r2.Scale((reach/math.Sqrt(squared)-1)*s.shareOf(int(c.Person), int(c.Other)), away)
}

func (s *Scene) makeShifts(_, start, end int) {
	for k := start; k < end; k++ {
		b := &s.blocks[k]
		for i := range b.moving.all(k) {
			s.Position[i], b.shifts[i%BlockSize] = b.shifts[i%BlockSize], r2.Vec{}
		}
		for word, marks := range b.moving {
			b.moved[word], b.moving[word] = b.moved[word]|marks, 0
		}
	}
}

func (s *Scene) settleVelocities(_, start, end int) {
	for k := start; k < end; k++ {
		for i := range s.blocks[k].moved.all(k) {
			if !s.Driven[i] {
				s.Velocity[i] = s.velocityAfter(i, s.From[i], s.Meant[i])
			}
		}
		s.blocks[k].moved = members{}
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
