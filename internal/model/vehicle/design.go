// Package vehicle moves wheelchairs and beds: convex polygons that turn, never slide sideways, and go only where they fit.
// It works beside any mover, which leaves alone those who are Driven.
package vehicle

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// skin is the gap that a vehicle keeps from walls, m.
const skin = 0.01

// Design is a kind of vehicle.
type Design struct {
	scenario.Vehicle
	Name  string
	Reach float64 // from the pivot to the farthest corner, m

	sides []side
}

// side is the half-plane Dot(normal, p) ≤ offset, in the vehicle's own coordinates.
type side struct {
	normal r2.Vec
	offset float64
}

// NewDesign takes a vehicle that the scenario has checked.
func NewDesign(name string, v scenario.Vehicle) *Design {
	d := &Design{Vehicle: v, Name: name, Reach: v.OuterRadius()}
	for i := range v.Outline {
		edge := plane.Ring(v.Outline).Edge(i)
		normal := r2.Scale(-1, plane.Left(edge.Direction()))
		d.sides = append(d.sides, side{normal, r2.Dot(normal, edge.A)})
	}
	return d
}

// Pose is where a vehicle is.
type Pose struct {
	Level  int32
	At     r2.Vec
	Facing float64 // radians anticlockwise from x
}

func unit(angle float64) r2.Vec {
	sin, cos := math.Sincos(angle)
	return r2.Vec{X: cos, Y: sin}
}

// place returns a point of the vehicle on the plan.
func (p Pose) place(own r2.Vec) r2.Vec {
	forwards := unit(p.Facing)
	return plane.Along(plane.Along(p.At, forwards, own.X), plane.Left(forwards), own.Y)
}

// towards returns the pose at a share of the way to another.
func (p Pose) towards(q Pose, share float64) Pose {
	return Pose{p.Level, plane.Segment{A: p.At, B: q.At}.At(share), p.Facing + share*(q.Facing-p.Facing)}
}

// outlineAt reuses the memory of ring.
func (d *Design) outlineAt(ring plane.Ring, p Pose) plane.Ring {
	ring = ring[:0]
	for _, corner := range d.Outline {
		ring = append(ring, p.place(corner))
	}
	return ring
}

// hits reports whether a segment of the plan comes within a margin of the vehicle's sides (Cyrus and Beck 1978).
func (d *Design) hits(at, forwards r2.Vec, margin float64, s plane.Segment) bool {
	own := func(p r2.Vec) r2.Vec {
		p = r2.Sub(p, at)
		return r2.Vec{X: r2.Dot(forwards, p), Y: r2.Cross(forwards, p)}
	}
	a, b, enters, leaves := own(s.A), own(s.B), 0.0, 1.0
	for _, side := range d.sides {
		switch from, to := r2.Dot(side.normal, a)-side.offset-margin, r2.Dot(side.normal, b)-side.offset-margin; {
		case from > 0 && to > 0:
			return false
		case from > 0:
			enters = max(enters, from/(from-to))
		case to > 0:
			leaves = min(leaves, from/(from-to))
		}
	}
	return enters < leaves
}

// fits reports whether a pose is clear of the walls.
func (d *Design) fits(mesh *surface.Mesh, p Pose, passable surface.Passable) bool {
	return d.clears(mesh, p, skin, passable)
}

// sweeps reports whether all poses between two that fit are clear of the walls. A jamb could slip between any few that are tried.
func (d *Design) sweeps(mesh *surface.Mesh, from, to Pose, passable surface.Passable) bool {
	half := (plane.Distance(from.At, to.At) + d.Reach*math.Abs(to.Facing-from.Facing)) / 2 // the most that a point moves from the middle, m
	middle := from.towards(to, 0.5)
	return half <= skin || d.clears(mesh, middle, half, passable) ||
		d.fits(mesh, middle, passable) && d.sweeps(mesh, from, middle, passable) && d.sweeps(mesh, middle, to, passable)
}

func (d *Design) clears(mesh *surface.Mesh, p Pose, margin float64, passable surface.Passable) bool {
	level, forwards := mesh.Levels[p.Level], unit(p.Facing)
	for _, index := range level.WallsNear(p.At, d.Reach+margin+skin) {
		if w := &level.Walls[index]; passable.Blocks(w) && d.hits(p.At, forwards, margin, w.Segment) {
			return false
		}
	}
	return true
}

// alongWall returns the facing nearest to a pose's that is square to the nearest wall within reach.
func (d *Design) alongWall(mesh *surface.Mesh, p Pose) (facing float64, ok bool) {
	level, least := mesh.Levels[p.Level], d.Reach+1
	for _, index := range level.WallsNear(p.At, min(least, surface.WallReach)) {
		if w := &level.Walls[index]; w.Distance(p.At) < least {
			least, facing, ok = w.Distance(p.At), p.Facing+math.Remainder(math.Atan2(w.B.Y-w.A.Y, w.B.X-w.A.X)-p.Facing, math.Pi/2), true
		}
	}
	return facing, ok
}
