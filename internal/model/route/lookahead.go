package route

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Real people go round a jam that has not formed yet. These constants of `dynamic` were fitted to the validation
// cases `diagonal` (the footprint) and `circle` at 5 m (the meetings).
const (
	wideFootprint = 2.0 // body radii
	meetingRadius = 1.0 // m
	meetingWeight = 0.3 // of a footprint's, at the centre
	meetingTime   = 2.5 // s; nobody is foreseen farther on their way
	fadeTime      = 0.5 // s; for a meeting sooner than this, the footprint takes over
)

// lookAhead adds to the cost at each meeting: where somebody bound elsewhere will be when the goal's walkers come by.
// Unlike footprints these add up, so a place where many paths cross stands out.
func (f *fieldSolver) lookAhead() {
	if f.dynamic == nil || !f.Mixed || f.dynamic.isMinor(f.goal) {
		return
	}
	box := f.focus.Walkers
	for _, i := range f.stamped {
		if f.Goal[i] == f.goal || f.State[i] != crowd.Walking || plane.InBox(box, f.Position[i]) {
			continue
		}
		p, level := f.Position[i], f.Level[i]
		apart := plane.Distance(p, r2.Vec{X: plane.Clamp(p.X, box.Min.X, box.Max.X), Y: plane.Clamp(p.Y, box.Min.Y, box.Max.Y)})
		time := apart / (f.Speed[i] + f.meanSpeed)
		at := plane.Along(p, f.Velocity[i], min(time, meetingTime))
		if time > 2*meetingTime || !f.Mesh.Levels[level].Visible(p, at, f.Open) {
			continue
		}
		withThem := r2.Dot(plane.Unit(f.Velocity[i]), f.goalField.directionAt(level, at))
		weight := meetingWeight * min(1, time/fadeTime) * f.g * max(0, 1-f.h*withThem)
		f.goalField.Shade(&f.cost, int(level), at, meetingRadius, float32(weight))
	}
}
