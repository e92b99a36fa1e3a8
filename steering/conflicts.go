package steering

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
)

const (
	nearbyGap = 0.15 // m beyond the comfort distance, within which somebody is in the way
	inFront   = 0.0  // a cosine
	// After this many persist times, somebody stops waiting for people who go another way. Those may be queueing.
	longestWait = 3
)

// choose picks a direction and speed, by the reference's steps for resolving conflicts.
func (m *Model) choose(s *seeker, mind *mind) {
	mind.chosen, mind.raised, mind.passing = true, max(0, mind.raised-s.interval), max(0, mind.passing-s.interval)
	mind.squeezed = mind.raised > 0 || s.nearRaised
	if s.way == (r2.Vec{}) || s.overruled && mind.passing == 0 {
		s.size(false, mind.squeezed, false)
		mind.direction, mind.speed = s.idle()
		mind.raised, mind.blocked, mind.insisted = 0, 0, 0
		return
	}
	s.size(mind.raised > 0, mind.squeezed, mind.passing > 0)
	if mind.direction, mind.speed = s.seek(); s.progresses(mind) {
		mind.blocked, mind.insisted = 0, 0
		return
	}
	if mind.blocked += s.interval; !s.hasFreePass(mind.blocked > longestWait*m.PersistTime) {
		mind.insisted = 0
		return
	}
	mind.raised, mind.squeezed = m.PersistTime, true
	s.size(true, true, mind.passing > 0)
	if mind.direction, mind.speed = s.seek(); s.progresses(mind) {
		return
	}
	mind.direction, mind.speed = r2.Vec{}, 0
	if mind.insisted += s.interval; mind.insisted > m.PersistTime {
		mind.passing = m.PersistTime
	}
}

// progresses reports whether a choice leads somebody on.
func (s *seeker) progresses(mind *mind) bool {
	return mind.speed > 0 && r2.Dot(mind.direction, s.way) > 0.1
}

// hasFreePass reports whether there are people in the way, and the seeker goes before them all.
func (s *seeker) hasFreePass(impatient bool) (free bool) {
	for k := range s.view.Others {
		o := &s.view.Others[k]
		if o.Gap > s.Comfort+nearbyGap || r2.Dot(o.Towards, s.way) <= inFront {
			continue
		}
		j, i := o.Index, s.i
		switch merges := s.Merges(i, j, s.way); {
		case s.State[j] == crowd.Outside:
			free = false
		case s.State[j] == crowd.Standing || impatient && (!merges || r2.Dot(s.Heading[j], s.way) < 0):
			free = true
		case s.Priority[j] != s.Priority[i] && !merges:
			free = s.Priority[j] < s.Priority[i]
		case merges && s.Goal[j] != s.Goal[i]:
			free = s.GoesFirst(i, o, s.way)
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
