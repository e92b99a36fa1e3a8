package places

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// sighting is one person's surroundings at a sample.
type sighting struct {
	way      r2.Vec  // that they would take alone
	speed    float64 // likewise, m/s
	density  float64 // round them, people/m²; 0 if nobody else is there
	room     *Space
	underway bool
	alone    bool // nobody is near enough to hinder them
}

// sampler takes the sightings on all threads.
type sampler struct {
	*Ledger
	seen       []sighting
	neighbours crowd.Neighbours
	near       [][]crowd.Neighbour // by worker
	heads      []int               // by room of the layout
	sight      *recording.Sight
	byRoom     bool // a room's density sets the speed in it
}

func newSampler(l *Ledger) sampler {
	settings := l.sim.Scenario().Settings
	s := sampler{Ledger: l, near: make([][]crowd.Neighbour, l.world.Pool.Workers()), heads: make([]int, len(l.world.Layout.Rooms))}
	s.sight, s.byRoom = recording.NewSight(l.world.Mesh, recording.DensityRadius), settings.HasDesignFlows()
	s.sight.EndsAtFlights = true
	return s
}

// look returns a sighting for each person of the world. The next call reuses the memory.
func (s *sampler) look() []sighting {
	const peoplePerChunk = 256
	w := s.world
	s.seen = crowd.Resize(s.seen, w.Len())
	clear(s.heads)
	for i, room := range w.Room {
		if room != surface.NoRoom && w.State[i] != crowd.Outside {
			s.heads[room]++
		}
	}
	s.neighbours.Sort(&w.People)
	w.Pool.For(w.Len(), peoplePerChunk, func(worker, start, end int) {
		for i := start; i < end; i++ {
			if w.State[i] != crowd.Outside {
				s.seen[i] = s.lookAt(i, worker)
			}
		}
	})
	return s.seen
}

func (s *sampler) lookAt(i, worker int) (seen sighting) {
	const hindersWithin = 2.0 // m
	w := s.world
	level, p := w.Mesh.Levels[w.Level[i]], w.Position[i]
	seen.way, seen.speed, seen.underway = s.sim.Alone(i)
	seen.room = s.spaces.roomAt(int(w.Level[i]), w.Room[i], p)
	s.near[worker] = s.neighbours.Near(s.near[worker], w.Level[i], p, hindersWithin)
	sharesRoom := s.byRoom && w.Room[i] != surface.NoRoom && s.heads[w.Room[i]] > 1
	seen.alone = len(s.near[worker]) <= 1 && w.Held[i] == 0 && !sharesRoom
	if len(s.near[worker]) <= 1 {
		return seen
	}
	share, heads := s.sight.FloorShare(level, p), 0.0
	for _, n := range s.near[worker] {
		// A body on the rim counts in part, as on the maps.
		radius := w.Radius[n.Index]
		part := min(1, (recording.DensityRadius+radius-math.Sqrt(n.Squared))/(2*radius))
		if part > 0 && w.State[n.Index] != crowd.Outside && (share == 1 || level.Visible(p, w.Position[n.Index], w.Open)) {
			heads += part
		}
	}
	if heads > 1 {
		seen.density = heads / (share * math.Pi * recording.DensityRadius * recording.DensityRadius)
	}
	return seen
}
