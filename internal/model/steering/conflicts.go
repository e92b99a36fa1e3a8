package steering

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

const (
	nearbyGap  = 0.15 // m beyond the comfort distance, within which somebody is in the way
	stuckAfter = 5.0  // m not walked
	inFront    = 0.0  // a cosine
	// After this many persist times, somebody stops waiting for people who go another way. Those may be queueing.
	longestWait = 3
	// After this many, they suspect that people with different goals wait for each other in a circle.
	longestCircle = 20
)

// choose picks a direction and speed, by the reference's steps for resolving conflicts.
func (m *Model) choose(s *seeker, state *state) {
	state.chosen, state.raised, state.passing = true, max(0, state.raised-s.interval), max(0, state.passing-s.interval)
	state.squeezed = state.raised > 0 || s.nearRaised
	s.trackProgress(state)
	if s.way == (r2.Vec{}) || s.overruled && state.passing == 0 && !s.isStuck(state) {
		s.setRadii(false, state.squeezed, false)
		state.direction, state.speed = s.idle()
		state.raised, state.blocked, state.freePassFor = 0, 0, 0
		return
	}
	if s.isStuck(state) && !slices.ContainsFunc(s.view.Others, s.inTheWay) { // walls alone hold them: slide along
		state.direction, state.speed = s.way, s.top
		return
	}
	s.setRadii(state.raised > 0, state.squeezed, state.passing > 0)
	state.direction, state.speed = s.seek()
	if s.progresses(state) {
		state.blocked, state.freePassFor = 0, 0
		return
	}
	state.blocked += s.interval
	if !s.hasFreePass(state.blocked / s.PersistTime) {
		state.freePassFor = 0
		return
	}
	state.raised, state.squeezed = s.PersistTime, true
	s.setRadii(true, true, state.passing > 0)
	state.direction, state.speed = s.seek()
	if s.progresses(state) {
		return
	}
	if state.passing > 0 {
		state.direction, state.speed = s.way, s.top
	} else if !s.isStuck(state) {
		state.direction, state.speed = r2.Vec{}, 0
	}
	state.freePassFor += s.interval
	if state.freePassFor > s.PersistTime {
		state.passing = s.PersistTime
	}
}

// progresses reports whether a choice leads somebody on. One that has long led nowhere does not.
func (s *seeker) progresses(state *state) bool {
	return state.speed > 0 && r2.Dot(state.direction, s.way) > 0.1 && !s.isStuck(state)
}

func (s *seeker) isStuck(state *state) bool { return state.unwalked > stuckAfter }

// trackProgress adds up how far somebody could have walked while they stayed in one place.
func (s *seeker) trackProgress(state *state) {
	const place = 0.3 // m
	state.unwalked += s.Wish[s.i] * s.interval
	if s.way == (r2.Vec{}) || s.Held[s.i] > 0 || plane.Distance(s.Position[s.i], state.anchor) > place {
		state.anchor, state.unwalked = s.Position[s.i], 0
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
