package route

import "github.com/wayfield-sim/wayfield/navmesh"

// shortest plans each person's whole way through the navmesh, and again only if they lose sight of it.
type shortest struct {
	*guide
	ends  [][]navmesh.Target // by goal
	steer func()
}

// NewShortest returns the router that takes the geometrically shortest path.
func NewShortest(b Brief) Router {
	r := &shortest{guide: newGuide(b, nil)}
	r.steer = b.forWalkers(func(worker, i int) {
		if r.outdated(i) || r.strayed(i) {
			r.plan(r.searchFrom(worker, i), i, r.ends[r.Goal[i]])
		}
		r.follow(i)
	})
	return r
}

func (r *shortest) Route() {
	r.ends = r.ends[:r.update()]
	for _, goal := range r.Goals[len(r.ends):] {
		var ends []navmesh.Target
		for _, place := range goal.Places {
			ends = append(ends, r.targets(place, goal.Radius)...)
		}
		r.ends = append(r.ends, ends)
	}
	r.steer()
}
