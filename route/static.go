package route

import "github.com/wayfield-sim/wayfield/crowd"

// static follows the distance field.
type static struct {
	atlas *Atlas
	steer func(worker, start, end int)
}

// NewStatic returns the router that takes the shortest way, whoever else is on it.
func NewStatic(atlas *Atlas) Router {
	w := atlas.world
	return &static{atlas, func(_, start, end int) {
		for i := start; i < end; i++ {
			if w.State[i] == crowd.Walking {
				w.Heading[i] = atlas.lead(i)
			}
		}
	}}
}

func (r *static) Route() { r.atlas.world.Pool.For(r.atlas.world.Len(), peoplePerChunk, r.steer) }
