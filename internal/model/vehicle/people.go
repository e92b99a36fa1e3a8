package vehicle

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Attendant is the assistant who has reserved one of a vehicle's places.
type Attendant struct {
	ID       int32 // 0 while the place is free
	Attached bool

	near     bool    // has reached the vehicle, and is Driven
	deadline float64 // by which they take hold wherever they are, as when a wall blocks their place, s
	lastSeen r2.Vec  // where the vehicle was when no wall hid it
}

// Crewed reports whether somebody is attached at every place.
func (v *Vehicle) Crewed() bool {
	return !slices.ContainsFunc(v.Crew, func(a Attendant) bool { return !a.Attached })
}

// Mobile reports whether a vehicle can move, by itself or by its crew.
func (v *Vehicle) Mobile() bool { return v.SelfPropelled || v.Crewed() }

// Near reports whether an attendant has reached the vehicle.
func (a *Attendant) Near() bool { return a.near }

// Approach has the assistant j, who has reserved a place of person i's vehicle, take the nearest that is not taken
// if they have come close enough to see it. It reports whether they have.
func (f *Fleet) Approach(i, j int) bool {
	const closeEnough, takingHold = 1.2, 2.0 // m, s
	v, p := f.vehicles[i], f.Position[j]
	if f.Level[j] != f.Level[i] || plane.Distance(p, v.At) > v.Reach+closeEnough || !f.sees(j, v.At) {
		return false
	}
	own := slices.IndexFunc(v.Crew, func(a Attendant) bool { return a.ID == f.ID[j] })
	best := own
	for k := range v.Crew {
		if !v.Crew[k].near && plane.Distance(p, v.place(v.Places[k])) < plane.Distance(p, v.place(v.Places[best])) {
			best = k
		}
	}
	v.Crew[own] = v.Crew[best]
	v.Crew[best] = Attendant{ID: f.ID[j], near: true, lastSeen: v.At, deadline: f.Time() + takingHold + 1.5*plane.Distance(p, v.place(v.Places[best]))/f.Speed[j]}
	f.Driven[j] = true
	return true
}

func (f *Fleet) sees(j int, p r2.Vec) bool {
	return f.Mesh.Levels[f.Level[j]].Visible(f.Position[j], p, f.Goals[f.Goal[j]].Passable)
}

// moveCrew keeps each attendant as near to their place as the walls allow. The vehicle's path leaves them no room of their own.
func (f *Fleet) moveCrew(i int) {
	const inPlace, catchUp = 0.15, 1.5 // m; share of their speed
	v := f.vehicles[i]
	for k := range v.Crew {
		a := &v.Crew[k]
		j, there := f.Row(a.ID)
		if !a.near || !there {
			continue
		}
		from, target, speed := f.Position[j], v.place(v.Places[k]), f.Speed[j]
		if f.sees(j, v.At) {
			a.lastSeen = v.At
		}
		a.Attached = a.Attached || plane.Distance(from, target) < inPlace || f.Time() > a.deadline
		if a.Attached {
			speed *= catchUp
		}
		if !f.sees(j, target) || !f.Mesh.Levels[f.Level[j]].Visible(a.lastSeen, target, f.Goals[f.Goal[j]].Passable) {
			target = a.lastSeen
		}
		way := plane.Unit(r2.Sub(target, from))
		if !a.Attached {
			way = f.wayRound(j, v.outline, way, plane.Distance(from, target)-f.Radius[j]/2)
		}
		to := plane.Along(from, way, min(speed*f.TimeStep, plane.Distance(from, target)))
		to = f.Mesh.Levels[f.Level[j]].Slide(from, to, f.Radius[j], f.Goals[f.Goal[j]].Passable)
		f.Position[j], f.Velocity[j] = to, r2.Scale(1/f.TimeStep, r2.Sub(to, from))
	}
}

// wayRound returns the direction in which person j clears an outline that lies within some distance along their way.
// They take the side that is nearer, unless a wall leaves it no room.
func (f *Fleet) wayRound(j int, outline plane.Ring, way r2.Vec, within float64) r2.Vec {
	const margin = 0.05 // m
	p, radius, free := f.Position[j], f.Radius[j], math.Inf(1)
	for k := range outline {
		free = min(free, outline.Edge(k).Sweep(p, way, radius))
	}
	if free >= within {
		return way
	}
	away, _ := outline.Escape(p)
	facing, best, least := r2.Scale(-1, away), way, math.Inf(1)
	for _, side := range [2]float64{-1, 1} {
		widest, beside := math.Inf(-1), r2.Vec{}
		for _, corner := range outline {
			offset := r2.Sub(corner, p)
			if angle := math.Atan2(side*r2.Cross(facing, offset), r2.Dot(facing, offset)); angle > widest {
				widest, beside = angle, plane.Along(corner, plane.Left(plane.Unit(offset)), side*(radius+margin))
			}
		}
		direction := plane.Unit(r2.Sub(beside, p))
		if cost := -r2.Dot(direction, way); cost < least && f.sees(j, beside) &&
			f.Mesh.Levels[f.Level[j]].Clearance(beside, radius, f.Goals[f.Goal[j]].Passable) >= radius-margin {
			best, least = direction, cost
		}
	}
	return best
}

// deflectWalkers turns people aside for the vehicles in their way, of which routers know nothing.
// Those who stay blocked squeeze past, soon if the vehicle is parked or coming at them, and late if they queue behind it.
func (f *Fleet) deflectWalkers() {
	const notice, touching, soon, late, clear = 1.5, 0.15, 4.0, 30.0, 0.3 // m, m, s, s, m
	for j, p := range f.Position {
		if f.Driven[j] {
			continue
		}
		nearest, gap := none, notice
		for k := range f.Hulls {
			if h := &f.Hulls[k]; h.Level == f.Level[j] && r2.Norm2(r2.Sub(p, h.Centre)) < (h.Reach+notice)*(h.Reach+notice) {
				if _, distance := h.Outline.Escape(p); distance-f.Radius[j] < gap {
					nearest, gap = int(h.Person), distance-f.Radius[j]
				}
			}
		}
		if gap > clear {
			f.Squeezing[j], f.hindered[j] = false, 0
		}
		if nearest == none || f.Squeezing[j] {
			continue
		}
		v, way := f.vehicles[nearest], f.Heading[j]
		away, _ := v.outline.Escape(p)
		moving := v.Underway() && f.Wish[nearest] > 0
		follows := moving && r2.Dot(way, f.Heading[nearest]) > 0 && r2.Dot(away, f.Heading[nearest]) < 0.5
		ahead := moving && f.State[j] == crowd.Walking && r2.Dot(way, away) > 0
		f.Heading[j] = f.wayRound(j, v.outline, way, notice)
		if gap < touching && (!moving && f.Wish[j] > 0 || v.stalled > 0) && f.Held[j] == 0 {
			f.hindered[j] += f.TimeStep
		}
		f.Squeezing[j] = f.hindered[j] > late || f.hindered[j] > soon && !follows && !ahead
	}
}
