package force

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

// People keep off the path of somebody whom they let out (crowd.World.LetsOut).
const (
	crossing               = 0.5      // the cosine between two ways, below which they cross
	pathLength, pathMargin = 1.2, 0.5 // m; m to either side of the body
	softness               = 0.3      // m, over which the wish to leave that path rises
	asideSpeed             = 0.3      // m/s
	sidling                = 0.5      // the least share of their speed at which those who are let out pass the others
)

// makeWay changes person i's velocity so that it leads off such paths.
func (m *mover) makeWay(b *batch, k, i int, way, velocity r2.Vec) r2.Vec {
	if m.State[i] != crowd.Walking || m.Claims(i) || m.Passages[i].SingleFile && m.Stalled(i) { // with no room to step aside, claims settle it
		return velocity
	}
	var aside r2.Vec
	for pair := b.first[k]; pair < b.end[k]; pair++ {
		j := int(b.other(k, pair))
		if b.gap[pair] > pathLength || m.Goal[j] == m.Goal[i] || m.State[j] != crowd.Walking || m.Wish[j] == 0 || r2.Dot(m.Heading[j], way) >= crossing || !m.LetsOut(i, j) {
			continue
		}
		aside = r2.Add(aside, m.offPath(i, j, r2.Vec{X: float64(-b.dx[pair]), Y: float64(-b.dy[pair])}, float64(b.gap[pair])))
	}
	if aside == (r2.Vec{}) {
		return velocity
	}
	return scene.AtLeast(velocity, plane.Unit(aside), asideSpeed*min(1, plane.Length(aside)))
}

// offPath returns how person i, who is at some offset from person j, would leave their path: to the side, and back if j is close.
func (m *mover) offPath(i, j int, offset r2.Vec, gap float64) r2.Vec {
	path := m.Heading[j]
	before, toTheLeft := r2.Dot(offset, path), r2.Cross(path, offset)
	overlap := m.Radius[i] + m.Radius[j] - math.Abs(toTheLeft)
	if before <= 0 || before >= pathLength || overlap+pathMargin <= 0 {
		return r2.Vec{}
	}
	side := r2.Scale(math.Copysign(1, toTheLeft), plane.Left(path))
	if needed := overlap + m.Radius[i]; overlap > 0 && m.WallsOf(i).FreeLength(m.Position[i], side, needed, m.Goals[m.Goal[i]].Passable) < needed {
		side = r2.Scale(-1, side) // a wall leaves no room on the nearer side
	}
	return r2.Scale(min(1, (overlap+pathMargin)/softness), plane.Along(side, path, max(0, 1-gap/softness)))
}
