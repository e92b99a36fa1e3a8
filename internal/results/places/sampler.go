package places

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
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
	scratch    []scratch // by worker
	heads      []int     // by room of the layout
	sight      *recording.Sight
	byRoom     bool // a room's density sets the speed in it
}

type scratch struct {
	near     []crowd.Neighbour
	underway []int32
	readings tiles.Readings
}

func newSampler(l *Ledger) sampler {
	settings := l.sim.Scenario().Settings
	s := sampler{Ledger: l, scratch: make([]scratch, l.world.Pool.Workers()), heads: make([]int, len(l.world.Layout.Rooms))}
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
	for i := 0; s.byRoom && i < w.Len(); i++ {
		if room := w.Room[i]; room != surface.NoRoom && w.State[i] != crowd.Outside {
			s.heads[room]++
		}
	}
	s.neighbours.Sort(w)
	w.Pool.For(w.Len(), peoplePerChunk, func(worker, start, end int) {
		own := &s.scratch[worker]
		own.underway = own.underway[:0]
		for i := start; i < end; i++ {
			if w.State[i] != crowd.Outside {
				s.lookAt(i, own)
			}
		}
		s.sim.WaysAlone(own.underway, &own.readings, func(i int32, way r2.Vec) { s.seen[i].way = way })
	})
	return s.seen
}

func (s *sampler) lookAt(i int, own *scratch) {
	const hindersWithin = 2.0 // m
	w, seen := s.world, &s.seen[i]
	level, p := w.Mesh.Levels[w.Level[i]], w.Position[i]
	seen.speed, seen.room, seen.density = s.sim.SpeedAlone(i), s.spaces.roomAt(int(w.Level[i]), w.Room[i], p), 0
	if seen.underway = seen.speed > 0; seen.underway {
		own.underway = append(own.underway, int32(i))
	}
	own.near = s.neighbours.Near(own.near, w.Level[i], p, recording.DensityRadius+s.neighbours.Widest)
	if len(own.near) <= 1 {
		sharesRoom := s.byRoom && w.Room[i] != surface.NoRoom && s.heads[w.Room[i]] > 1
		own.near = s.neighbours.Near(own.near, w.Level[i], p, hindersWithin)
		seen.alone = len(own.near) <= 1 && w.Held[i] == 0 && !sharesRoom
		return
	}
	share, heads := s.sight.FloorShare(level, p), 0.0
	for _, n := range own.near {
		// A body on the rim counts in part, as on the maps.
		radius := w.Radius[n.Index]
		part := max(0, min(1, (recording.DensityRadius+radius-math.Sqrt(n.Squared))/(2*radius)))
		if w.State[n.Index] != crowd.Outside && (share == 1 || part > 0 && level.Visible(p, w.Position[n.Index], w.Open)) {
			heads += part
		}
	}
	if seen.alone = false; heads > 1 {
		seen.density = heads / (share * math.Pi * recording.DensityRadius * recording.DensityRadius)
	}
}
