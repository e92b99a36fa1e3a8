package vehicle

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// resolveBlock frees a vehicle that is deadlocked with another. It looks for a way round. Failing that, one of the two pulls aside
// until the other is past, even if it is parked. Where there is no room for that, both stay, and the run ends as stuck.
func (f *Fleet) resolveBlock(i int) {
	v := f.vehicles[i]
	if v.blocker == none || int(v.stalled/replanAfter) == int((v.stalled-f.TimeStep)/replanAfter) || !f.deadlocked(i) {
		return
	}
	if v.givesWayTo == 0 {
		if path := f.find(i, f.obstacles(i, func(*Vehicle) bool { return true }), fewPoses); path != nil {
			f.follow(i, path)
			return
		}
	}
	first, second := i, v.blocker
	if other := f.vehicles[second]; v.givesWayTo == 0 && other.blocker == i && f.Remaining[i] >= f.Remaining[second] || f.heeds(i, second) {
		first, second = second, first
	}
	if !f.pullAside(second, first) && f.vehicles[second].Underway() && !f.heeds(second, first) {
		f.pullAside(first, second)
	}
}

// deadlocked reports whether the vehicles that person i's waits for end in one that is going nowhere, or in a circle.
func (f *Fleet) deadlocked(i int) bool {
	for range f.Hulls {
		if v := f.vehicles[i]; v.blocker == none {
			return v.givesWayTo != 0 && !v.Underway() || v.givesWayTo == 0 && f.State[i] != crowd.Outside && (f.Wish[i] == 0 || v.Lost())
		}
		i = f.vehicles[i].blocker
	}
	return true
}

// precedents returns person i and those to whom their vehicle gives way, directly or in turn.
func (f *Fleet) precedents(i int) []int {
	rows := []int{i}
	for {
		j, there := f.Row(f.vehicles[rows[len(rows)-1]].givesWayTo)
		if !there || slices.Contains(rows, j) {
			return rows
		}
		rows = append(rows, j)
	}
}

// heeds reports whether person i's vehicle gives way to person j's.
func (f *Fleet) heeds(i, j int) bool { return slices.Contains(f.precedents(i)[1:], j) }

// swept returns what the vehicles of some people have yet to drive over, with a margin.
func (f *Fleet) swept(rows []int) (hulls []crowd.Hull) {
	const margin = 0.06 // m
	for _, i := range rows {
		v := f.vehicles[i]
		poses := []Pose{v.Pose}
		if v.Underway() {
			poses = append(poses, v.path[int(v.progress)+1:]...)
		}
		for _, p := range poses {
			outline := v.outlineAt(nil, p)
			for k, corner := range outline {
				outline[k] = plane.Along(corner, plane.Unit(r2.Sub(corner, p.At)), 2*margin)
			}
			hulls = append(hulls, crowd.Hull{Level: p.Level, Centre: p.At, Reach: v.Reach + 2*margin, Outline: outline})
		}
	}
	return hulls
}

func (f *Fleet) touches(v *Vehicle, p Pose, hulls []crowd.Hull) bool {
	f.ring = v.outlineAt(f.ring, p)
	return slices.ContainsFunc(hulls, func(h crowd.Hull) bool {
		return h.Level == p.Level && plane.Distance(h.Centre, p.At) < h.Reach+v.Reach && h.Outline.Overlaps(f.ring)
	})
}

// pullAside sends person i's vehicle to the nearest place that is off the way of person j's, and reports whether there is one.
// If other vehicles box it in, it sets off regardless, and they pull aside for it in turn.
func (f *Fleet) pullAside(i, j int) bool {
	v, s, precedents := f.vehicles[i], &f.search, f.precedents(j)
	keepClear := f.swept(precedents)
	precedes := func(other *Vehicle) bool {
		return slices.ContainsFunc(precedents, func(row int) bool { return f.vehicles[row] == other })
	}
	for _, counts := range []func(*Vehicle) bool{func(*Vehicle) bool { return true }, precedes} {
		var path []Pose
		s.Design, s.goal, s.obstacles = v.Design, &f.Goals[f.Goal[i]], f.obstacles(i, counts)
		s.explore(v.Pose, fewPoses, func(Pose) float64 { return 0 }, func(index int32) (expand, stop bool) {
			p := s.nodes[index].Pose
			onFloor := f.Mesh.Levels[p.Level].OnFloor(p.At)
			if onFloor && !f.touches(v, p, keepClear) {
				path = s.pathTo(index)
			}
			return onFloor, path != nil
		})
		if path != nil {
			v.path, v.progress, v.before, v.stalled, v.blocker, v.givesWayTo = path, 0, 0, 0, none, f.ID[j]
			f.vehicles[j].stalled = 0
			return true
		}
	}
	return false
}

// resume ends person i's wait once the others are past all the way that their vehicle came.
func (f *Fleet) resume(i int) {
	const interval = 10 // steps
	v := f.vehicles[i]
	if v.givesWayTo == 0 || (f.Steps+int(f.ID[i]))%interval != 0 {
		return
	}
	moving := slices.DeleteFunc(f.precedents(i)[1:], func(j int) bool { return !f.vehicles[j].Underway() || f.State[j] == crowd.Outside })
	keepClear := f.swept(moving)
	if !slices.ContainsFunc(v.path, func(p Pose) bool { return f.touches(v, p, keepClear) }) {
		v.givesWayTo, v.order.planned = 0, false
	}
}
