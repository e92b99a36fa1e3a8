package force

import (
	"slices"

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
	ends    []navmesh.Gate // of the flights nearby
	beyond  []crowd.Neighbour
	_       [64]byte // keeps the views of two threads off one cache line
}

// other is somebody in sight.
type other struct {
	towards r2.Vec  // unit vector to them
	gap     float64 // between bodies, m
	spread  float64 // distance between centres, in sums of radii
	index   int32
}

// wall is a solid wall nearby.
type wall struct {
	*navmesh.Wall
	away     r2.Vec // from its nearest point to the person
	distance float64
}

// look finds the walls near person i and the people whom no wall hides, and notes whom i may touch.
// People look over a circle that ends at the range of repulsion behind them, and a second's walk farther ahead.
func (m *Model) look(v *view, i int) {
	const lookAhead, leastRange = 1.0, 0.5 // s, m
	p, radius, level := m.Position[i], m.Radius[i], m.Mesh.Levels[m.Level[i]]
	speed, behind := plane.Length(m.Velocity[i]), max(m.Range, leastRange)
	v.horizon = behind + lookAhead*speed
	reach := v.horizon + radius + m.neighbours.Widest
	b := &m.bodies[i]
	b.contacts, b.clearance = 0, min(reach, navmesh.WallReach)

	v.walls, v.ends = v.walls[:0], v.ends[:0]
	for _, index := range level.WallsNear(p, b.clearance) {
		if w := &level.Walls[index]; m.Goals[m.Goal[i]].Passable.Blocks(w) {
			away := r2.Sub(p, w.Closest(p))
			distance := plane.Length(away)
			v.walls = append(v.walls, wall{w, away, distance})
			b.clearance = min(b.clearance, distance)
		} else if m.Mesh.IsFlightEnd(w.Gate) && !slices.Contains(v.ends, w.Gate) {
			v.ends = append(v.ends, w.Gate)
		}
	}

	b.inStairwell = len(v.ends) > 0 || level.Flight != nil
	shift := r2.Scale(lookAhead/2, m.Velocity[i])
	v.found = m.neighbours.Near(v.found, m.Level[i], r2.Add(p, shift), reach-lookAhead*speed/2)
	for _, gate := range v.ends {
		m.lookThrough(v, i, &m.Mesh.Doors[gate], r2.Add(p, shift), reach-lookAhead*speed/2)
	}
	others, count := crowd.Resize(v.others, len(v.found)), 0
	mayTouch, clearance, radii := contactMargin+2*speed*m.TimeStep, b.clearance, m.Radius
	for k := range v.found {
		j := v.found[k].Index
		offset, together := r2.Add(v.found[k].Offset, shift), radius+radii[j]
		distance := plane.Length(offset)
		if int(j) == i || distance > clearance && m.hidden(v, i, j, distance) {
			continue
		}
		o := &others[count]
		count++
		o.gap, o.spread, o.index = distance-together, distance/together, j
		if o.towards = r2.Scale(1/distance, offset); distance < 1e-9 {
			o.towards = m.apart(j, int32(i))
		}
		if o.gap < mayTouch {
			b.mayTouch(j, o.gap)
		}
	}
	v.others = others[:count]
}

// lookThrough adds those whom person i sees on the other level, through the end of a flight.
func (m *Model) lookThrough(v *view, i int, end *navmesh.Line, centre r2.Vec, reach float64) {
	level := end.Level + end.Flight.Level - int(m.Level[i])
	v.beyond = m.neighbours.Near(v.beyond, int32(level), centre, reach)
	for _, n := range v.beyond {
		sight := plane.Segment{A: m.Position[i], B: m.Position[n.Index]}
		if share, ok := sight.Crossing(end.Segment); ok && m.Mesh.Levels[level].Visible(sight.At(share), sight.B, m.Goals[m.Goal[i]].Passable) {
			v.found = append(v.found, n)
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
