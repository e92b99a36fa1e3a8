package force

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// view is what one person sees in one step. Its memory is reused for the next person.
type view struct {
	horizon float64 // the widest gap at which others matter, m
	others  []other
	walls   []wall
	found   []crowd.Neighbour
	_       [64]byte // keeps the views of two threads off one cache line
}

// other is somebody in sight.
type other struct {
	towards  r2.Vec  // unit vector to them
	distance float64 // between centres, m
	gap      float64 // between bodies, m
	index    int32
}

// wall is a solid wall nearby.
type wall struct {
	*navmesh.Wall
	away     r2.Vec // from its nearest point to the person
	distance float64
}

// look finds the walls near person i and the people whom no wall hides, and notes whom i may touch.
func (m *Model) look(v *view, i int) {
	const lookAhead = 1.0 // s
	p, radius, level := m.Position[i], m.Radius[i], m.Mesh.Levels[m.Level[i]]
	speed := plane.Length(m.Velocity[i])
	v.horizon = max(m.Range, 0.5) + lookAhead*speed
	reach := v.horizon + radius + m.neighbours.Widest
	b := &m.bodies[i]
	b.contacts, b.clearance = 0, min(reach, navmesh.WallReach)

	v.walls = v.walls[:0]
	for _, index := range level.WallsNear(p, b.clearance) {
		if w := &level.Walls[index]; m.Goals[m.Goal[i]].Passable.Blocks(w) {
			away := r2.Sub(p, w.Closest(p))
			distance := plane.Length(away)
			v.walls = append(v.walls, wall{w, away, distance})
			b.clearance = min(b.clearance, distance)
		}
	}

	v.found = m.neighbours.Near(v.found, m.Level[i], p, reach)
	v.others = v.others[:0]
	mayTouch := contactMargin + 2*speed*m.TimeStep
	for _, n := range v.found {
		distance := math.Sqrt(n.Squared)
		gap := distance - radius - m.Radius[n.Index]
		if int(n.Index) == i || gap >= v.horizon || distance > b.clearance && m.hidden(v, i, n.Index, distance) {
			continue
		}
		towards := m.apart(n.Index, int32(i))
		if distance > 1e-9 {
			towards = r2.Scale(1/distance, n.Offset)
		}
		v.others = append(v.others, other{towards, distance, gap, n.Index})
		if gap < mayTouch {
			b.mayTouch(n.Index, gap)
		}
	}
}

func (m *Model) hidden(v *view, i int, j int32, distance float64) bool {
	sight := plane.Segment{A: m.Position[i], B: m.Position[j]}
	if distance > navmesh.WallReach {
		return !m.Mesh.Levels[m.Level[i]].Visible(sight.A, sight.B, m.Goals[m.Goal[i]].Passable)
	}
	for k := range v.walls {
		if w := &v.walls[k]; w.distance < distance && sight.Crosses(w.Segment) {
			return true
		}
	}
	return false
}

// apart is the way in which person i moves off person j when both stand on the same point.
func (m *Model) apart(i, j int32) r2.Vec {
	if m.ID[i] < m.ID[j] {
		return r2.Vec{X: -0.6, Y: -0.8}
	}
	return r2.Vec{X: 0.6, Y: 0.8}
}
