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
	maxContacts   = 8
	leaning       = 0.15 // m by which somebody who keeps their post gives way
	shoveSpeed    = 0.3  // m/s; being pushed leaves nobody faster than this or their own speed
)

// body is a person's state between wanting a velocity and getting one.
type body struct {
	velocity    r2.Vec  // the mean over the step
	gain        r2.Vec  // the velocity at the end of the step, less the mean
	clearance   float64 // at least this far from all walls at the start of the step, m
	contacts    int
	free        float64
	seenFrom    r2.Vec
	hull        *crowd.Hull // of a vehicle that they may touch
	inStairwell bool        // on a flight, or near the end of one
	touches     [maxContacts]int32
	gaps        [maxContacts]float32
}

// MayTouch is for movers that look at people themselves.
func (s *Scene) MayTouch(i int, j int32, gap float64) { s.bodies[i].mayTouch(j, gap) }

// mayTouch keeps the closest candidates for contact.
func (b *body) mayTouch(index int32, gap float64) {
	at := b.contacts
	if at == maxContacts {
		at = 0
		for k := range b.gaps {
			if b.gaps[k] > b.gaps[at] {
				at = k
			}
		}
		if b.gaps[at] <= float32(gap) {
			return
		}
	} else {
		b.contacts++
	}
	b.touches[at], b.gaps[at] = index, float32(gap)
}

// velocityAfter limits the velocity that contact has given somebody, so that nobody is flung away.
func (b *body) velocityAfter(moved r2.Vec) r2.Vec {
	if squared := r2.Norm2(moved); squared > shoveSpeed*shoveSpeed {
		if limit := max(r2.Norm2(b.velocity), shoveSpeed*shoveSpeed); squared > 1.000001*limit { // the margin is for rounding, which a free walker would meet half the time
			return r2.Scale(math.Sqrt(limit/squared), moved)
		}
	}
	return moved
}

// resolveOverlaps returns where person i is after taking their share of each overlap.
func (s *Scene) resolveOverlaps(i int) r2.Vec {
	b, p, radius := &s.bodies[i], s.trial[i], s.Core[i]
	var shift r2.Vec
	for _, j := range b.touches[:b.contacts] {
		away, reach := r2.Sub(p, s.trial[j]), radius+s.Core[j]
		squared := r2.Norm2(away)
		if s.Core[j] == 0 || radius == 0 {
			continue
		}
		if squared < 1e-18 {
			shift = plane.Along(shift, s.apart(int32(i), j), reach/2)
		} else if squared < reach*reach {
			shift = plane.Along(shift, away, (reach/math.Sqrt(squared)-1)*s.shareOf(i, int(j)))
		}
	}
	if b.hull != nil {
		away, distance := b.hull.Outline.Escape(p)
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
	if free := s.bodies[i].free - s.Radius[i]; free > 0 && r2.Norm2(r2.Sub(to, s.bodies[i].seenFrom)) < free*free {
		return to
	}
	return s.WallsOf(i).Slide(from, to, s.Radius[i], s.Goals[s.Goal[i]].Passable)
}
