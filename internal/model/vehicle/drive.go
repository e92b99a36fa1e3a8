package vehicle

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

const (
	acceleration = 0.5         // m/s²
	turnRate     = 45 * degree // a second, at the vehicle's full speed
	reversing    = 0.5         // share of the speed
	timeGap      = 0.8         // kept to somebody ahead, s
	nudge        = 0.03        // by which a vehicle may press on somebody, m
	lookAhead    = 0.6         // along the path, for other vehicles, m
	replanAfter  = 3.0         // s at a standstill behind another vehicle, and again at that interval
)

// Drive moves the vehicles and their crews by one step, and turns walkers aside for them. It goes before the mover.
// Somebody's Wish of 0 keeps their vehicle still.
func (f *Fleet) Drive() {
	f.Survey()
	if len(f.Hulls) == 0 {
		clear(f.Squeezing)
		return
	}
	for k := range f.Hulls {
		i := int(f.Hulls[k].Person)
		f.drive(i)
		f.Hulls[k] = f.vehicles[i].hull(i)
	}
	for _, h := range f.Hulls {
		f.resolveBlock(int(h.Person))
		f.moveCrew(int(h.Person))
	}
	f.deflectWalkers()
}

func (f *Fleet) drive(i int) {
	const heldBack = 2e-3 // m
	v, from := f.vehicles[i], f.Position[i]
	v.blocker = none
	if v.path != nil && (f.Held[i] > 0 || plane.Distance(from, v.At) > heldBack) && (f.State[i] == crowd.Walking || v.givesWayTo != 0) {
		v.progress, v.speed = v.before, 0 // a threshold undid the last move
		v.Pose = v.poseAt(v.progress)
	}
	v.before = v.progress
	f.resume(i)
	switch {
	case f.State[i] == crowd.Outside:
		v.At = plane.Along(v.At, f.Heading[i], max(v.speed, v.Speed/2)*f.TimeStep)
	case v.givesWayTo != 0:
		f.Wish[i] = f.Speed[i]
		f.roll(i)
	case f.State[i] != crowd.Walking:
		v.order.planned, v.speed, v.stalled = false, 0, 0
	case f.Wish[i] == 0:
		v.speed, v.stalled = 0, 0
	default:
		if v.order != (order{f.Goal[i], f.Changes, true}) {
			f.plan(i)
		}
		f.roll(i)
	}
	v.outline = v.outlineAt(v.outline, v.Pose)
	f.Position[i], f.Velocity[i] = v.At, r2.Scale(1/f.TimeStep, r2.Sub(v.At, from))
}

func (v *Vehicle) poseAt(progress float64) Pose {
	k := int(progress)
	if k >= len(v.path)-1 {
		return v.path[len(v.path)-1]
	}
	return v.path[k].towards(v.path[k+1], progress-float64(k))
}

// reverses reports whether a move of the path is backwards.
func (v *Vehicle) reverses(k int) bool {
	return r2.Dot(r2.Sub(v.path[k+1].At, v.path[k].At), unit(v.path[k].Facing)) < 0
}

// after returns the progress once the vehicle has gone on for as long as a straight run of some length would take.
func (v *Vehicle) after(length float64) float64 {
	progress := v.progress
	for k := int(progress); k < len(v.path)-1 && length > 0; k++ {
		cost := plane.Distance(v.path[k+1].At, v.path[k].At)
		if v.reverses(k) {
			cost /= reversing
		}
		cost = max(cost, math.Abs(v.path[k+1].Facing-v.path[k].Facing)*v.Speed/turnRate)
		next := min(float64(k+1), progress+length/cost)
		length -= (next - progress) * cost
		if next < float64(k+1) {
			return next
		}
		progress = next
	}
	return progress
}

// roll moves a vehicle along its path as fast as what is ahead allows.
func (f *Fleet) roll(i int) {
	const creeping = 0.02 // m/s
	v := f.vehicles[i]
	if !v.Underway() {
		v.speed, v.stalled = 0, 0
		return
	}
	v.speed = min(v.speed+acceleration*f.TimeStep, f.Wish[i], f.amongWalkers(i))
	v.blocker = f.vehicleAhead(i)
	if v.blocker != none {
		v.speed = 0
	}
	v.stalled += f.TimeStep
	if v.speed > creeping && f.Held[i] == 0 || f.Held[i] > 0 {
		v.stalled = 0
	}
	k := int(v.progress)
	v.progress = v.after(v.speed * f.TimeStep)
	if int(v.progress) > k && k+2 < len(v.path) && v.reverses(k) != v.reverses(k+1) {
		v.progress, v.speed = float64(k+1), 0
	}
	v.Pose = v.poseAt(v.progress)
	if v.speed > 0 && v.At != f.Position[i] {
		f.Heading[i] = plane.Unit(r2.Sub(v.At, f.Position[i]))
	}
}

// amongWalkers returns the speed that keeps the time gap to those whom the vehicle is getting nearer to.
func (f *Fleet) amongWalkers(i int) float64 {
	const probe = 0.1 // m
	v, speed := f.vehicles[i], math.Inf(1)
	f.ring = v.outlineAt(f.ring, v.poseAt(v.after(probe)))
	reach := v.Reach + timeGap*f.Wish[i] + 1
	for j, p := range f.Position {
		if f.Driven[j] || f.Squeezing[j] || f.Level[j] != f.Level[i] || r2.Norm2(r2.Sub(p, v.At)) > reach*reach {
			continue
		}
		away, now := v.outline.Escape(p)
		_, then := f.ring.Escape(p)
		if closing := (now - then) / probe; closing > 0.2 {
			speed = min(speed, max(0, (now-f.Radius[j]+nudge)/timeGap+max(0, r2.Dot(f.Velocity[j], away))/2)/closing)
		}
	}
	return speed
}

// vehicleAhead returns the row of a vehicle that person i's would soon run into, or none.
func (f *Fleet) vehicleAhead(i int) int {
	v, ahead := f.vehicles[i], none
	for _, h := range f.Hulls {
		if int(h.Person) == i || h.Level != v.Level || plane.Distance(h.Centre, v.At) > v.Reach+h.Reach+lookAhead || h.Outline.Overlaps(v.outline) {
			continue
		}
		for _, share := range [3]float64{0.15, 0.5, 1} {
			f.ring = v.outlineAt(f.ring, v.poseAt(v.after(share*lookAhead)))
			if h.Outline.Overlaps(f.ring) {
				ahead = int(h.Person)
			}
		}
	}
	return ahead
}
