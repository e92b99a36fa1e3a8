package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// View is what one person sees at one glance. Its memory is reused for the next person.
type View struct {
	Worker int // the number of the thread, for movers that keep memory of their own
	Sight
	Others                 []Other
	Walls                  []Wall
	found                  []crowd.Neighbour
	nearPorch, nearVehicle bool
	ends                   []surface.Gate // of the flights nearby
	passed                 []*surface.Line
	beyond                 []crowd.Neighbour
	listed                 []int32
	changed                bool
	_                      [64]byte // keeps the views of two threads off one cache line
}

// Sight is how far somebody looks.
type Sight struct {
	Speed    float64 // their own, m/s
	Horizon  float64 // the widest gap at which others matter, m
	Reach    float64 // the farthest centre in sight, m
	Shift    r2.Vec  // from the person to the centre of the circle in sight
	Radius   float64 // of that circle, m
	TouchGap float64 // within which somebody may be touched before the next glance, m
}

// Other is somebody in sight.
type Other struct {
	Towards r2.Vec  // unit vector to them
	Gap     float64 // between bodies, m
	Spread  float64 // distance between centres, in sums of radii
	Index   int32
}

// Wall is a solid wall nearby.
type Wall struct {
	*surface.Wall
	Away     r2.Vec // from its nearest point to the person
	Distance float64
}

// Look finds the walls near person i and the people whom no wall hides, and notes whom i may touch.
// People look over a circle that ends at a gap of so many metres behind them, and so many seconds' walk farther ahead.
func (s *Scene) Look(v *View, i int, behind, lookAhead float64) {
	s.LookAtWalls(v, i, behind, lookAhead)
	s.LookAtPeople(v, i)
	contacts := s.ContactsOf(i)
	for k := range v.Others {
		if o := &v.Others[k]; o.Gap < v.TouchGap && !s.Driven[o.Index] {
			*contacts = append(*contacts, Contact{int32(i), o.Index})
		}
	}
}

// SightOf returns person i's, given what Look is.
func (s *Scene) SightOf(i int, behind, lookAhead float64) (v Sight) {
	const leastRange = 0.5 // m
	v.Speed = plane.Length(s.Velocity[i])
	v.Horizon = plane.Clamp(behind, leastRange, math.MaxFloat64) + lookAhead*v.Speed
	v.Reach = v.Horizon + s.Radius[i] + s.Neighbours.Widest
	v.TouchGap = contactMargin + closingSpeed*(s.GlanceTime()-s.TimeStep) + (2*v.Speed+plane.Clamp(s.Wish[i]-briskSpeed, 0, math.MaxFloat64))*s.GlanceTime()
	v.Shift, v.Radius = r2.Scale(lookAhead/2, s.Velocity[i]), plane.Clamp(v.Reach-lookAhead*v.Speed/2, 0, crowd.MaxReach)
	return v
}

// NoteVehicles takes the Clearance of those who may have a vehicle in sight, so that they Look. The Neighbours must be sorted.
func (s *Scene) NoteVehicles() {
	v := &s.views[0]
	for _, h := range s.Hulls {
		v.found = s.Neighbours.Near(v.found, h.Level, h.Centre, crowd.MaxReach)
		for _, n := range v.found {
			s.Clearance[n.Index] = 0
		}
	}
}

// Plain reports whether the walls in the view say who is hidden: no end of a flight, porch or vehicle is in sight.
func (v *View) Plain() bool { return len(v.ends) == 0 && !v.nearPorch && !v.nearVehicle }

// LookAtWalls is the first half of a Look.
func (s *Scene) LookAtWalls(v *View, i int, behind, lookAhead float64) {
	p, radius, level := s.Position[i], s.Radius[i], s.WallsOf(i)
	v.Sight, v.Walls, v.ends = s.SightOf(i, behind, lookAhead), v.Walls[:0], v.ends[:0]
	clearance := plane.Clamp(v.Reach, 0, surface.WallReach)
	open := clearance // of gates too
	for _, index := range level.WallsNear(p, clearance) {
		w := &level.Walls[index]
		away := r2.Sub(p, w.Closest(p))
		distance := plane.Length(away)
		if distance < open {
			open = distance
		}
		if s.Goals[s.Goal[i]].Passable.Blocks(w) {
			v.Walls = append(v.Walls, Wall{w, away, distance})
			if distance < clearance {
				clearance = distance
			}
		} else if s.Mesh.IsFlightEnd(w.Gate) && !slices.Contains(v.ends, w.Gate) {
			v.ends = append(v.ends, w.Gate)
		}
	}

	v.nearPorch = s.Porches != nil && s.Porches.At(p) != nil
	v.nearVehicle = len(s.Hulls) > 0 && slices.ContainsFunc(s.Hulls, func(h crowd.Hull) bool { return s.mayMeet(v, i, &h) })
	b := &s.bodies[i]
	b.clearance, b.leeway, b.inStairwell = float32(clearance), float32(open-radius), len(v.ends) > 0 || level.Flight != nil
}

func (s *Scene) mayMeet(v *View, i int, h *crowd.Hull) bool {
	reach := h.Reach + s.Radius[i] + v.Horizon
	return h.Level == s.Level[i] && r2.Norm2(r2.Sub(h.Centre, s.Position[i])) <= reach*reach
}

// LookAtPeople is the second half, but notes no contacts with people.
func (s *Scene) LookAtPeople(v *View, i int) {
	p, radius, shift, b := s.Position[i], s.Radius[i], v.Shift, &s.bodies[i]
	v.found = s.Neighbours.Near(v.found, s.Level[i], r2.Add(p, shift), v.Radius)
	for _, gate := range v.ends {
		s.lookThrough(v, i, int(s.Level[i]), &s.Mesh.Doors[gate], r2.Add(p, shift), v.Radius)
	}
	others, count := crowd.Resize(v.Others, len(v.found)), 0
	clearance, radii := float64(b.clearance), s.Radius
	for k := range v.found {
		j := v.found[k].Index
		offset, together := r2.Add(v.found[k].Offset, shift), radius+radii[j]
		distance := plane.Length(offset)
		if int(j) == i || s.Driven[j] || s.Posts[j].LetsBy || v.nearPorch && s.hiddenAtPorch(v, i, j, distance) || !v.nearPorch && distance > clearance && s.hidden(v, i, j, distance) {
			continue
		}
		o := &others[count]
		count++
		o.Gap, o.Spread, o.Index = distance-together, distance/together, j
		o.Towards = r2.Scale(1/distance, offset)
		if distance < 1e-9 {
			o.Towards = s.apart(j, int32(i))
		}
	}
	v.Others = others[:count]
	if v.nearVehicle && !s.Squeezing[i] {
		s.lookAtVehicles(v, i)
	}
}

// lookAtVehicles shows each vehicle as a round body that touches its outline at the nearest point.
// Those who hold one are not felt: they would shut in people whom the vehicle lets by.
func (s *Scene) lookAtVehicles(v *View, i int) {
	p, radius, nearest, mayTouch := s.Position[i], s.Radius[i], Nobody, v.TouchGap
	for k := range s.Hulls {
		h := &s.Hulls[k]
		if !s.mayMeet(v, i, h) {
			continue
		}
		away, distance := h.Outline.Escape(p)
		gap, together := distance-radius, radius+s.Radius[h.Person]
		if gap < v.Horizon && s.Mesh.Levels[h.Level].Visible(p, plane.Along(p, away, -distance), s.Goals[s.Goal[i]].Passable) {
			v.Others = append(v.Others, Other{r2.Scale(-1, away), gap, 1 + gap/together, h.Person})
			if gap < mayTouch {
				nearest, mayTouch = k, gap
			}
		}
	}
	if b := &s.blocks[i/BlockSize]; nearest != Nobody {
		b.nearHulls = append(b.nearHulls, Contact{int32(i), int32(nearest)})
	}
}

// lookThrough adds those whom person i sees from some level, through the end of a flight. People see on over single steps:
// the ends that the view has already passed are in v.passed.
func (s *Scene) lookThrough(v *View, i int, from int, end *surface.Line, centre r2.Vec, reach float64) {
	const mostPassed = 4
	level, passable := end.Level+end.Flight.Level-from, s.Goals[s.Goal[i]].Passable
	v.passed = append(v.passed, end)
	v.beyond = s.Neighbours.Near(v.beyond, int32(level), centre, reach)
	for _, n := range v.beyond {
		sight := plane.Segment{A: s.Position[i], B: s.Position[n.Index]}
		share, ok := sight.Crossing(end.Segment)
		if ok && s.Mesh.Levels[level].Visible(sight.At(share), sight.B, passable) &&
			!slices.ContainsFunc(v.passed[:len(v.passed)-1], func(earlier *surface.Line) bool { return !sight.Crosses(earlier.Segment) }) {
			v.found = append(v.found, n)
		}
	}
	if floor := s.Mesh.Levels[level]; end.Flight.IsStep() && len(v.passed) < mostPassed {
		for _, index := range floor.WallsNear(end.Closest(centre), min(reach, surface.WallReach)) {
			if gate := floor.Walls[index].Gate; s.Mesh.IsFlightEnd(gate) && s.Mesh.Doors[gate].Flight.IsStep() && !slices.Contains(v.passed, &s.Mesh.Doors[gate]) &&
				s.Mesh.Doors[gate].Distance(centre) < reach {
				s.lookThrough(v, i, level, &s.Mesh.Doors[gate], centre, reach)
			}
		}
	}
	v.passed = v.passed[:len(v.passed)-1]
}

func (s *Scene) hidden(v *View, i int, j int32, distance float64) bool {
	sight := plane.Segment{A: s.Position[i], B: s.Position[j]}
	if distance > surface.WallReach {
		return !s.Mesh.Levels[s.Level[i]].Visible(sight.A, sight.B, s.Goals[s.Goal[i]].Passable)
	}
	for k := range v.Walls {
		if w := &v.Walls[k]; w.Distance < distance && sight.Crosses(w.Segment) {
			return true
		}
	}
	return false
}

// hiddenAtPorch is hidden where somebody may have left by an exit with floor behind it. They are outside, not on that floor,
// and in sight only through the exit.
func (s *Scene) hiddenAtPorch(v *View, i int, j int32, distance float64) bool {
	left := func(k int32) bool { return s.State[k] == crowd.Outside && s.Porch[k] != nil }
	inner, outer, passable := int32(i), j, s.Goals[s.Goal[i]].Passable
	switch {
	case left(inner) && left(outer):
		return s.Porch[i] != s.Porch[j]
	case left(inner):
		inner, outer = outer, inner
	case left(outer):
	case s.Porch[i] != nil && s.Level[j] == s.Level[i]: // the view lacks the walls behind the exit
		return !s.Mesh.Levels[s.Level[i]].Visible(s.Position[i], s.Position[j], passable)
	default:
		return s.hidden(v, i, j, distance)
	}
	porch := s.Porch[outer]
	return porch.Depth(s.Position[inner]) < 0 || !porch.Visible(s.Position[inner], s.Position[outer], passable)
}

// apart is the way in which person i moves off person j when both stand on the same point.
func (s *Scene) apart(i, j int32) r2.Vec {
	if s.ID[i] < s.ID[j] {
		return r2.Vec{X: -0.6, Y: -0.8}
	}
	return r2.Vec{X: 0.6, Y: 0.8}
}
