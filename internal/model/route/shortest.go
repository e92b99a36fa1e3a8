package route

import "github.com/wayfield-sim/wayfield/internal/geom/surface"

// shortest plans each person's way over their level, and again only if they lose sight of it.
type shortest struct {
	*guide
	ends  [][][]surface.Target // by goal and level
	steer func()
}

// NewShortest returns the router that takes the shortest path, on which flights count by the time they take.
func NewShortest(b Brief) Router {
	r := &shortest{guide: newGuide(b, nil)}
	r.steer = b.forWalkers(func(worker, i int) {
		if r.outdated(i) || r.strayed(i) {
			r.plan(r.searchFrom(worker, i), i, r.ends[r.Goal[i]][r.Level[i]])
		}
		r.follow(i)
	})
	return r
}

func (r *shortest) Route() {
	r.ends = r.ends[:r.update()]
	for goal := len(r.ends); goal < len(r.Goals); goal++ {
		ends := make([][]surface.Target, len(r.Mesh.Levels))
		for level, options := range r.newDoorGraph(&r.Goals[goal], r.ways[goal], true).byRoom[:len(ends)] {
			for _, o := range options {
				for _, target := range o.targets {
					target.Rest = o.beyond
					ends[level] = append(ends[level], target)
				}
			}
		}
		r.ends = append(r.ends, ends)
	}
	r.steer()
}
