package sim

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// area is who is in one of the scenario's areas, and where they stand.
type area struct {
	*surface.Place
	fills    bool
	capacity int // 0 for no limit
	heads    int
	full     bool

	entrances []plane.Segment
	spots     []spot // of one that fills, farthest from the entrances first; made when first needed
}

type spot struct {
	at    r2.Vec
	depth float64 // from the nearest entrance, m
	owner int32   // an id, or 0
}

func (s *Simulation) prepareAreas() {
	for i, spec := range s.scenario.Areas {
		a := &area{Place: &s.world.Mesh.Areas[i], fills: spec.Fill}
		s.areas = append(s.areas, a)
		if spec.Capacity != nil {
			a.capacity, s.capped = *spec.Capacity, append(s.capped, a)
		}
	}
}

// areaOf returns the area with an index among the places, or nil.
func (s *Simulation) areaOf(place int) *area {
	if index := place - len(s.world.Mesh.Exits); index >= 0 && index < len(s.areas) {
		return s.areas[index]
	}
	return nil
}

func (a *area) holds(level int, p r2.Vec) bool {
	return level == a.Level && plane.InBox(a.Bounds, p) && a.Region.Contains(p)
}

// nearEntrance reports whether somebody who stopped at p would be in the way of those who come in.
func (a *area) nearEntrance(p r2.Vec) bool {
	const clear = 1.5 // m
	if a == nil {
		return false
	}
	_, distance := plane.Nearest(a.entrances, p)
	return distance < clear
}

// reachArea ends person i's walk to an area. Those who stay spread over it, or they would block its edge.
func (s *Simulation) reachArea(i int, area *area) {
	const tries = 30
	w, a := s.world, &s.agents[i]
	s.nextLeg(i)
	if w.State[i] != crowd.Standing {
		return
	}
	if w.Driven[i] {
		a.area = area
		return
	}
	a.spot, a.hindered, a.area = w.Position[i], 0, area
	if area.fills && s.takeSpot(i, 0) {
		return
	}
	size := area.Bounds.Size()
	for range tries {
		p := r2.Vec{X: area.Bounds.Min.X + a.random.Float()*size.X, Y: area.Bounds.Min.Y + a.random.Float()*size.Y}
		if area.Region.Contains(p) && s.sees(i, p) && s.clearOfWalls(w.Level[i], p, w.Radius[i]) {
			a.spot = p
			return
		}
	}
}

// sees reports whether no wall lies between person i and a point of their level.
func (s *Simulation) sees(i int, p r2.Vec) bool {
	return s.world.Mesh.Levels[s.world.Level[i]].Visible(s.world.Position[i], p, s.openDoors())
}

// takeSpot gives person i the deepest free spot in sight, if there is one beyond some depth.
func (s *Simulation) takeSpot(i int, beyond float64) bool {
	a, area := &s.agents[i], s.agents[i].area
	if area.spots == nil {
		s.markSpots(area)
	}
	for k := 0; k < len(area.spots) && area.spots[k].depth > beyond; k++ {
		if spot := &area.spots[k]; spot.owner == 0 && s.sees(i, spot.at) {
			s.vacate(i)
			a.area, a.spot, spot.owner = area, spot.at, s.world.ID[i]
			return true
		}
	}
	return false
}

// markSpots lays a hexagonal pattern over an area, as open as leaves room for all who may come.
func (s *Simulation) markSpots(a *area) {
	const closest, widest, usable, radius = 0.45, 0.8, 0.7, 0.22 // m, m, share of the floor, m
	for _, target := range s.world.Layout.Targets(a.Place, radius) {
		a.entrances = append(a.entrances, target.Line)
	}
	floor, rowShare := s.world.Mesh.Levels[a.Level].FloorIn(a.Region).Area(), math.Sqrt(3)/2
	apart := plane.Clamp(math.Sqrt(usable*floor/rowShare/float64(cmp.Or(a.capacity, s.counts.Expected))), closest, widest)
	a.spots = []spot{}
	for row := 0.0; a.Bounds.Min.Y+row*apart*rowShare < a.Bounds.Max.Y; row++ {
		for x := a.Bounds.Min.X + apart*math.Mod(row, 2)/2; x < a.Bounds.Max.X; x += apart {
			p := r2.Vec{X: x + closest/2, Y: a.Bounds.Min.Y + row*apart*rowShare + closest/2}
			if a.Region.Contains(p) && s.world.Mesh.Levels[a.Level].OnFloor(p) && s.clearOfWalls(int32(a.Level), p, radius) {
				_, depth := plane.Nearest(a.entrances, p)
				a.spots = append(a.spots, spot{at: p, depth: depth})
			}
		}
	}
	slices.SortStableFunc(a.spots, func(p, q spot) int { return cmp.Compare(q.depth, p.depth) })
}

// vacate gives up person i's place in the area where they stand.
func (s *Simulation) vacate(i int) {
	if area := s.agents[i].area; area != nil {
		if at := slices.IndexFunc(area.spots, func(p spot) bool { return p.owner == s.world.ID[i] }); at >= 0 {
			area.spots[at].owner = 0
		}
		s.agents[i].area = nil
	}
}

// moveUp sends those who have reached their spot on to a deeper one that has come into sight, as round a corner.
func (s *Simulation) moveUp() {
	const worthwhile = 1.5 // m
	for i := range s.agents {
		if a := &s.agents[i]; a.area != nil && a.area.fills && s.world.Wish[i] == 0 && !s.world.Driven[i] && a.smokePace > 0 {
			_, depth := plane.Nearest(a.area.entrances, s.world.Position[i])
			s.takeSpot(i, depth+worthwhile)
		}
	}
}

// guardAreas undoes the moves into areas that are full, and sends those who have another to go to there.
func (s *Simulation) guardAreas() {
	w, changed := s.world, false
	for _, area := range s.capped {
		within := func(i int) bool { return s.agents[i].area == area || area.holds(int(w.Level[i]), s.agents[i].from) }
		area.heads = 0
		for i, state := range w.State {
			area.heads += oneIf(state != crowd.Outside && within(i) && s.agents[i].client == 0) // assistants come and go
		}
		for i, p := range w.Position {
			if w.State[i] == crowd.Outside || !plane.InBox(area.Bounds, p) || within(i) || !area.holds(s.levelAfter(i, plane.Segment{A: s.agents[i].from, B: p}), p) {
				continue
			}
			if area.heads < area.capacity || s.agents[i].client != 0 {
				area.heads += oneIf(s.agents[i].client == 0)
			} else {
				s.holdBack(attempt{person: int32(i)})
			}
		}
		full := area.heads >= area.capacity
		changed, area.full = changed || full != area.full, full
	}
	s.redirects = s.redirects || changed
}

// searchAreas has each warden send off everybody in their area, and go on once no one is left on the way out of it.
func (s *Simulation) searchAreas() {
	w := s.world
	for warden := range s.agents {
		if a := &s.agents[warden]; a.area == nil || s.legOf(warden).action != search || a.smokePace == 0 {
			continue
		}
		left := 0
		for i, state := range w.State {
			if state == crowd.Outside || s.agents[i].smokePace == 0 || !s.agents[warden].area.holds(int(w.Level[i]), w.Position[i]) {
				continue
			}
			if s.agents[i].leg < 0 {
				s.rouse(i)
			}
			left += oneIf(s.agents[i].leg < 0 || state == crowd.Walking && !s.legOf(i).sweeps && s.legOf(i).destination != s.legOf(warden).destination)
		}
		if left == 0 {
			s.agents[warden].until = s.Time()
		}
	}
}

// rouse ends the delay or doubt of person i, and of their party.
func (s *Simulation) rouse(i int) {
	party := s.record(i).Party
	for j := range s.agents {
		if a := &s.agents[j]; a.leg < 0 && a.smokePace > 0 && (j == i || party > 0 && s.record(j).Party == party) {
			a.until, a.doubt = min(a.until, s.Time()), nil
		}
	}
}
