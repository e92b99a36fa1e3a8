// Package areas spreads the people who stay in an area over it, and keeps it to its capacity.
package areas

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// area is who is in one of the scenario's areas, and where they stand.
type area struct {
	*surface.Place
	fills    bool
	capacity int            // 0 for no limit
	index    int            // among the book's places
	taken    int            // of its capacity, by those in it and those called to it
	counts   map[int32]bool // the ids of those, if it is sought
	full     bool
	sought   bool // it is where somebody's walk ends

	entrances []plane.Segment
	spots     []spot // of one that fills, farthest from the entrances first; made when first needed
}

type spot struct {
	at    r2.Vec
	depth float64 // from the nearest entrance, m
	owner int32   // an id, or 0
}

// Areas is all the areas of a run.
type Areas struct {
	*roster.Roster
	all, capped []*area
	standsIn    []*area // by person; nil for those who stand in none
	neighbours  crowd.Neighbours
	near        []crowd.Neighbour
}

// New returns the scenario's areas, all empty.
func New(people *roster.Roster) *Areas {
	s := &Areas{Roster: people}
	crowd.Attach(&people.People, &s.standsIn)
	for i, spec := range s.Scenario.Areas {
		a := &area{Place: &s.Mesh.Areas[i], fills: spec.Fill, index: len(s.Mesh.Exits) + i}
		s.all = append(s.all, a)
		if spec.Capacity != nil {
			a.counts = map[int32]bool{}
			a.capacity, s.capped = *spec.Capacity, append(s.capped, a)
		}
	}
	return s
}

// areaOf returns the area with an index among the places, or nil.
func (s *Areas) areaOf(place int) *area {
	if index := place - len(s.Mesh.Exits); index >= 0 && index < len(s.all) {
		return s.all[index]
	}
	return nil
}

// IsArea reports whether one of the book's places is an area.
func (s *Areas) IsArea(place int) bool { return s.areaOf(place) != nil }

// Standing reports whether person i has been settled in an area.
func (s *Areas) Standing(i int) bool { return s.standsIn[i] != nil }

// Shares reports whether person j is within the area in which person i is standing.
func (s *Areas) Shares(i, j int) bool { return s.standsIn[i].holds(int(s.Level[j]), s.Position[j]) }

func (a *area) holds(level int, p r2.Vec) bool {
	return level == a.Level && plane.InBox(a.Bounds, p) && a.Region.Contains(p)
}

// BlocksEntrance reports whether person i, if they stopped now, would be in the way of those who come into their area.
func (s *Areas) BlocksEntrance(i int) bool {
	const clear = 1.5 // m
	if s.standsIn[i] == nil {
		return false
	}
	_, distance := plane.Nearest(s.standsIn[i].entrances, s.Position[i])
	return distance < clear
}

// Berth returns where a vehicle parks that has come to a point of some place, or nil unless that is an area which fills.
func (s *Areas) Berth(place int, level int32, p r2.Vec) *vehicle.Berth {
	a := s.areaOf(place)
	if a == nil || !a.fills || !a.holds(int(level), p) {
		return nil
	}
	if a.spots == nil {
		s.markSpots(a)
	}
	return &vehicle.Berth{Region: a.Region, Entrances: a.entrances}
}

// Settle gives person i, who stays in the area that they have reached, a spot there: at its edge they would block it.
func (s *Areas) Settle(i, place int) {
	const tries = 30
	w, a, area := s.World, &s.Occupants[i], s.areaOf(place)
	if w.Driven[i] {
		s.standsIn[i] = area
		return
	}
	a.Spot, a.Hindered, s.standsIn[i] = w.Position[i], 0, area
	if area.fills && s.takeSpot(i, 0) {
		return
	}
	size := area.Bounds.Size()
	for range tries {
		p := r2.Vec{X: area.Bounds.Min.X + a.Random.Float()*size.X, Y: area.Bounds.Min.Y + a.Random.Float()*size.Y}
		if area.Region.Contains(p) && s.Sees(i, p) && s.ClearOfWalls(w.Level[i], p, w.Radius[i]) {
			a.Spot = p
			return
		}
	}
}

// takeSpot gives person i the deepest free spot in sight, if there is one beyond some depth.
func (s *Areas) takeSpot(i int, beyond float64) bool {
	a, area := &s.Occupants[i], s.standsIn[i]
	if area.spots == nil {
		s.markSpots(area)
	}
	for k := 0; k < len(area.spots) && area.spots[k].depth > beyond; k++ {
		if spot := &area.spots[k]; spot.owner == 0 && s.Sees(i, spot.at) {
			s.Vacate(i)
			s.standsIn[i], a.Spot, spot.owner = area, spot.at, s.ID[i]
			return true
		}
	}
	return false
}

// markSpots lays a hexagonal pattern over an area, as open as leaves room for all who may come.
func (s *Areas) markSpots(a *area) {
	const closest, widest, usable, radius = 0.45, 0.8, 0.7, 0.22 // m, m, share of the floor, m
	for _, target := range s.Layout.Targets(a.Place, radius) {
		a.entrances = append(a.entrances, target.Line)
	}
	floor, rowShare := s.World.Mesh.Levels[a.Level].FloorIn(a.Region).Area(), math.Sqrt(3)/2
	apart := plane.Clamp(math.Sqrt(usable*floor/rowShare/float64(cmp.Or(a.capacity, s.Counts.Expected))), closest, widest)
	a.spots = []spot{}
	for row := 0.0; a.Bounds.Min.Y+row*apart*rowShare < a.Bounds.Max.Y; row++ {
		for x := a.Bounds.Min.X + apart*math.Mod(row, 2)/2; x < a.Bounds.Max.X; x += apart {
			p := r2.Vec{X: x + closest/2, Y: a.Bounds.Min.Y + row*apart*rowShare + closest/2}
			if a.Region.Contains(p) && s.World.Mesh.Levels[a.Level].OnFloor(p) && s.ClearOfWalls(int32(a.Level), p, radius) {
				_, depth := plane.Nearest(a.entrances, p)
				a.spots = append(a.spots, spot{at: p, depth: depth})
			}
		}
	}
	slices.SortStableFunc(a.spots, func(p, q spot) int { return cmp.Compare(q.depth, p.depth) })
}

// Vacate gives up person i's place in the area where they stand.
func (s *Areas) Vacate(i int) {
	if area := s.standsIn[i]; area != nil {
		if at := slices.IndexFunc(area.spots, func(p spot) bool { return p.owner == s.ID[i] }); at >= 0 {
			area.spots[at].owner = 0
		}
		s.standsIn[i] = nil
	}
}

// MoveUp sends those who have reached their spot on to a deeper one: one that has come into sight, as round a corner,
// or that of somebody whom they hold up.
func (s *Areas) MoveUp() {
	const worthwhile, heldUp = 1.5, 0.5 // m; s
	sorted := false
	for i, area := range s.standsIn {
		switch {
		case area == nil || !area.fills || s.Driven[i]:
		case s.atRest(i):
			_, depth := plane.Nearest(area.entrances, s.Position[i])
			s.takeSpot(i, depth+worthwhile)
		case s.Wish[i] > 0 && s.Occupants[i].Hindered > heldUp:
			if !sorted {
				s.neighbours.Sort(s.World)
				sorted = true
			}
			s.tradeSpots(i)
		}
	}
}

func (s *Areas) atRest(i int) bool {
	return s.Wish[i] == 0 && !s.Driven[i] && !s.Occupants[i].Incapacitated()
}

// tradeSpots hands person i's spot to the neighbour who stands nearest to it, in return for theirs.
func (s *Areas) tradeSpots(i int) {
	const reach, nearer = 1.0, 0.2 // m
	area, mine := s.standsIn[i], &s.Occupants[i]
	best, least := -1, plane.Distance(s.Position[i], mine.Spot)-nearer
	s.near = s.neighbours.Near(s.near, s.Level[i], s.Position[i], reach)
	for _, n := range s.near {
		j := int(n.Index)
		if left := plane.Distance(s.Position[j], mine.Spot); left < least && s.standsIn[j] == area && s.atRest(j) && s.Sees(j, mine.Spot) && s.Sees(i, s.Occupants[j].Spot) {
			best, least = j, left
		}
	}
	if best < 0 {
		return
	}
	for k := range area.spots {
		switch owner := &area.spots[k].owner; *owner {
		case s.ID[i]:
			*owner = s.ID[best]
		case s.ID[best]:
			*owner = s.ID[i]
		}
	}
	theirs := &s.Occupants[best]
	mine.Spot, theirs.Spot, mine.Hindered, s.Wish[best] = theirs.Spot, mine.Spot, 0, s.Speed[best]
}
