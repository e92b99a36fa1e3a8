package steering

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

const (
	nearbyGap = 0.15 // m beyond the comfort distance, within which somebody is in the way
	lingering = 5.0  // m not walked
	inFront   = 0.0  // a cosine
	// After this many persist times, somebody stops waiting for people who go another way. Those may be queueing.
	longestWait = 3
	// After this many, they suspect that people with different goals wait for each other in a circle.
	longestCircle = 20
)

// choose picks a direction and speed, by the reference's steps for resolving conflicts.
func (m *Model) choose(s *seeker, mind *mind) {
	mind.chosen, mind.raised, mind.passing = true, max(0, mind.raised-s.interval), max(0, mind.passing-s.interval)
	mind.squeezed = mind.raised > 0 || s.nearRaised
	s.noteHeadway(mind)
	if s.way == (r2.Vec{}) || s.overruled && mind.passing == 0 && !s.lingers(mind) {
		s.size(false, mind.squeezed, false)
		mind.direction, mind.speed = s.idle()
		mind.raised, mind.blocked, mind.insisted = 0, 0, 0
		return
	}
	if s.lingers(mind) && !slices.ContainsFunc(s.view.Others, s.inTheWay) { // walls alone hold them: slide along
		mind.direction, mind.speed = s.way, s.top
		return
	}
	s.size(mind.raised > 0, mind.squeezed, mind.passing > 0)
	mind.direction, mind.speed = s.seek()
	if s.progresses(mind) {
		mind.blocked, mind.insisted = 0, 0
		return
	}
	mind.blocked += s.interval
	if !s.hasFreePass(mind.blocked / m.PersistTime) {
		mind.insisted = 0
		return
	}
	mind.raised, mind.squeezed = m.PersistTime, true
	s.size(true, true, mind.passing > 0)
	mind.direction, mind.speed = s.seek()
	if s.progresses(mind) {
		return
	}
	if mind.passing > 0 {
		mind.direction, mind.speed = s.way, s.top
	} else if !s.lingers(mind) {
		mind.direction, mind.speed = r2.Vec{}, 0
	}
	mind.insisted += s.interval
	if mind.insisted > m.PersistTime {
		mind.passing = m.PersistTime
	}
}

// progresses reports whether a choice leads somebody on. One that has long led nowhere does not.
func (s *seeker) progresses(mind *mind) bool {
	return mind.speed > 0 && r2.Dot(mind.direction, s.way) > 0.1 && !s.lingers(mind)
}

func (s *seeker) lingers(mind *mind) bool { return mind.forgone > lingering }

// noteHeadway adds up how far somebody could have walked while they stayed in one place.
func (s *seeker) noteHeadway(mind *mind) {
	const place = 0.3 // m
	mind.forgone += s.Wish[s.i] * s.interval
	if s.way == (r2.Vec{}) || s.Held[s.i] > 0 || plane.Distance(s.Position[s.i], mind.anchor) > place {
		mind.anchor, mind.forgone = s.Position[s.i], 0
	}
}

func (s *seeker) inTheWay(o scene.Other) bool {
	return o.Gap <= s.Comfort+nearbyGap && r2.Dot(o.Towards, s.way) > inFront
}

// hasFreePass reports whether there are people in the way, and the seeker goes before them all.
func (s *seeker) hasFreePass(waited float64) (free bool) {
	for k := range s.view.Others {
		o := &s.view.Others[k]
		if !s.inTheWay(*o) {
			continue
		}
		j, i := o.Index, s.i
		switch merges := s.Merges(i, j, s.way); {
		case s.State[j] == crowd.Outside || s.Driven[j]:
			free = false
		case s.State[j] == crowd.Standing || waited > longestWait && (!merges || r2.Dot(s.Heading[j], s.way) < 0):
			free = true
		case s.Priority[j] != s.Priority[i] && !merges:
			free = s.Priority[j] < s.Priority[i]
		case merges && s.Goal[j] != s.Goal[i]:
			free = s.GoesFirst(i, o, s.way) || waited > longestCircle && s.leads(i, int(j))
		default:
			free = s.leads(i, int(j))
		}
		if !free {
			return false
		}
	}
	return free
}

// leads stands for reaching the crossing of two paths first. It orders everybody, so nobody waits in a circle.
func (m *Model) leads(i, j int) bool {
	return m.Remaining[i] < m.Remaining[j] || m.Remaining[i] == m.Remaining[j] && m.ID[i] < m.ID[j]
}

// outranks reports whether person j's priority, or else their raised one, is above person i's.
func (m *Model) outranks(j, i int) bool {
	if m.Priority[j] != m.Priority[i] {
		return m.Priority[j] > m.Priority[i] && m.State[j] == crowd.Walking
	}
	return m.shown[j].raised > 0 && m.shown[i].raised == 0
}
