package route

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// With many goals, `dynamic` solves most fields only once a courseInterval, unless the scenario sets `field_interval`.
const (
	fewGoals     = 4
	leastCrowd   = 100  // people; fewer are cheap to route, and meet as single walkers rather than as streams
	companyReach = 20.0 // m
)

// isDue reports whether a goal's field is to be solved in this update.
func (r *dynamic) isDue(goal int32) bool {
	const mainShare = 1.0 / (fewGoals + 1)
	walkers := r.walkers[goal]
	switch {
	case len(r.active) <= fewGoals || r.Settings.FieldInterval != nil || r.allDue:
		return true
	case r.Len() < leastCrowd:
		return slices.ContainsFunc(walkers, r.hasCompany)
	}
	return float64(len(walkers)) > mainShare*float64(r.Len())
}

// hasCompany reports whether walker i could meet somebody within a few seconds.
func (r *dynamic) hasCompany(i int32) bool {
	for j, p := range r.Position {
		if j != int(i) && r2.Norm2(r2.Sub(p, r.Position[i])) < companyReach*companyReach {
			return true
		}
	}
	return false
}

// isMinor reports whether a goal is one of many and has only a small share of a large crowd, as each door of a train has.
// Such fields hold no meetings.
func (r *dynamic) isMinor(goal int32) bool {
	const share = 0.05
	return len(r.active) > fewGoals && r.Len() >= leastCrowd && float64(len(r.walkers[goal])) < share*float64(r.Len())
}
