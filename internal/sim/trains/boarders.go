package trains

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim/goals"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
)

// Lengths in metres. They are our choices.
const (
	choosesWithin = 12.0 // of some door, from where somebody picks theirs
	perRival      = 8.0  // that they walk to have one person fewer at it
	waitsWithin   = 4.5  // of that door, from where they take a spot beside it
	spotsApart    = 0.6
)

// boarder is somebody's progress towards a train.
type boarder struct {
	door   *door // nil until they are on the platform
	spot   *spot // or nil
	ticket int   // from 1, in the order in which people came up to their doors; 0 before
	called bool  // has a place on the train that is at the platform
}

// spot is a place to wait.
type spot struct {
	at    r2.Vec
	rank  float64 // the lower, the better, m
	taken bool
}

// Guides reports whether person i has chosen a door, so that nothing else may redirect them.
func (s *Service) Guides(i int) bool { return s.boarders[i].door != nil }

// Waits reports whether person i waits on the platform for a train.
func (s *Service) Waits(i int) bool { return s.boarders[i].ticket > 0 && !s.boarders[i].called }

// Boarded notes that person i has left by an exit, which may be a train's door.
func (s *Service) Boarded(i int) {
	if b := &s.boarders[i]; b.called {
		b.door.standing.Boarded++
		s.release(i)
	}
}

func (s *Service) release(i int) {
	b := &s.boarders[i]
	if b.spot != nil {
		b.spot.taken = false
	}
	if b.door != nil {
		b.door.bound--
	}
	*b = boarder{}
}

func (s *Service) active(i int) bool {
	return s.State[i] != crowd.Outside && !s.Occupants[i].Incapacitated()
}

// placesOf returns the doors by which person i may get on, or nil if they are not bound for a train.
func (s *Service) placesOf(i int) []int {
	if leg := s.LegOf(i); s.Occupants[i].Leg >= 0 && leg.Action == itinerary.Walk {
		if places := s.Book.Indices(leg.Destination); len(places) > 0 && s.doors[places[0]] != nil {
			return places
		}
	}
	return nil
}

func (s *Service) guideBoarders() {
	s.ready, s.Counts.Waiting, s.Counts.Stranded = s.ready[:0], 0, 0
	for i := range s.boarders {
		b, places := &s.boarders[i], s.placesOf(i)
		if places == nil || !s.active(i) {
			s.release(i)
			continue
		}
		if b.ticket == 0 {
			s.approach(i, places)
		}
		if b.ticket > 0 && !b.called {
			s.ready = append(s.ready, i)
		}
	}
	slices.SortFunc(s.ready, func(i, j int) int { return s.boarders[i].ticket - s.boarders[j].ticket })
	for _, i := range s.ready {
		b := &s.boarders[i]
		if d := b.door; d.standing != nil && d.room > 0 && len(d.alighters) == 0 {
			b.called = true
			d.room--
			s.SendTo(i, d.destination)
			continue
		}
		s.stand(i)
		s.Counts.Waiting++
		if math.IsInf(b.door.nextCall(), 1) {
			s.Counts.Stranded++
		} else if !b.door.unloading() {
			s.NoteProgress()
		}
	}
}

// approach has person i choose a door once they are on the platform, and join those who wait there once they are near it.
// Whoever passes the open door of a train with room takes that.
func (s *Service) approach(i int, places []int) {
	b, nearest, least := &s.boarders[i], (*door)(nil), math.Inf(1)
	for _, place := range places {
		if d := s.doors[place]; d.level == int(s.Level[i]) && d.edge.Distance(s.Position[i]) < least {
			nearest, least = d, d.edge.Distance(s.Position[i])
		}
	}
	if b.door == nil && least < choosesWithin {
		s.sendTo(i, s.choose(i, places))
	}
	if b.door == nil || least > waitsWithin {
		return
	}
	if nearest != b.door && nearest.standing != nil && nearest.room > 0 && s.Record(i).Party == 0 && s.Sees(i, nearest.before(0, 0.1)) {
		s.sendTo(i, nearest)
	}
	left := b.door.edge.Distance(s.Position[i])
	if b.door.level == int(s.Level[i]) && (left < waitsWithin && s.Sees(i, b.door.before(0, 0.1)) || left < s.Reach(i)+spotsApart) {
		s.tickets++
		b.ticket = s.tickets
	}
}

func (s *Service) sendTo(i int, d *door) {
	s.release(i)
	s.boarders[i].door = d
	d.bound++
	s.SendTo(i, d.destination)
}

// choose returns a door of the train that comes first: a near one, unless more people have chosen it.
// An exit that the person or their party has settled on goes before that.
func (s *Service) choose(i int, places []int) *door {
	if own := s.doors[s.Occupants[i].Exit]; own != nil {
		return own
	}
	cost := func(d *door) float64 { return s.DistanceTo(i, d.destination) + perRival*float64(d.bound) }
	shut := func(d *door) float64 { return max(0, cost(d)-math.MaxFloat32) } // +Inf if there is no way to it, else 0
	return s.doors[slices.MinFunc(places, func(one, other int) int {
		a, b := s.doors[one], s.doors[other]
		return cmp.Or(cmp.Compare(shut(a), shut(b)), cmp.Compare(a.nextCall(), b.nextCall()), cmp.Compare(cost(a), cost(b)))
	})]
}

// stand has person i wait at their spot. Somebody who gives up on the way to it does not do so before the door.
func (s *Service) stand(i int) {
	b, a := &s.boarders[i], &s.Occupants[i]
	if s.State[i] == crowd.Standing && !b.door.faces(s.Position[i]) {
		return
	}
	if b.spot == nil {
		b.spot = s.takeSpot(i)
	}
	s.SendTo(i, goals.Nowhere)
	a.Spot, a.Hindered = s.Position[i], 0
	if b.spot != nil {
		a.Spot = b.spot.at
	}
}

// faces reports whether a point lies on the way of those who get off.
func (d *door) faces(p r2.Vec) bool {
	const margin, widening = 0.25, 0.15 // m; m a metre
	offset := r2.Sub(p, d.edge.At(0.5))
	return math.Abs(r2.Dot(offset, d.edge.Direction())) < d.edge.Length()/2+margin+widening*r2.Cross(d.edge.Direction(), offset)
}

// takeSpot returns the best free one in person i's sight, or nil.
func (s *Service) takeSpot(i int) (best *spot) {
	const walking = 0.3 // metres of rank that a metre's walk is worth
	d, least := s.boarders[i].door, math.Inf(1)
	if d.spots == nil {
		s.markSpots(d)
	}
	for k := range d.spots {
		if p := &d.spots[k]; !p.taken && p.rank+walking*plane.Distance(p.at, s.Position[i]) < least && s.Sees(i, p.at) {
			best, least = p, p.rank+walking*plane.Distance(p.at, s.Position[i])
		}
	}
	if best != nil {
		best.taken = true
	}
	return best
}

// markSpots lays them out to both sides of a door. People line the edge before they stand behind each other.
func (s *Service) markSpots(d *door) {
	const fromEdge, radius, depthWeight = 0.7, 0.25, 1.5 // m; m
	d.spots = []spot{}
	for depth := fromEdge; depth < waitsWithin; depth += spotsApart {
		for along := -waitsWithin; along <= waitsWithin; along += spotsApart {
			p := d.before(along, depth)
			another := slices.ContainsFunc(d.doors, func(other *door) bool { return other.edge.Distance(p) < d.edge.Distance(p) })
			if !another && !d.faces(p) && s.Mesh.Levels[d.level].OnFloor(p) && s.ClearOfWalls(int32(d.level), p, radius) {
				d.spots = append(d.spots, spot{at: p, rank: math.Hypot(along, depthWeight*depth)})
			}
		}
	}
}
