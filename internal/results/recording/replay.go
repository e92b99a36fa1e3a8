package recording

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// StrideFor returns how many frames of a trajectory go to one of a playback, so that some positions fit a page.
func StrideFor(positions int) int { return max(2, positions/pagePositions+1) }

// Follow gives a person the track of their trajectory, which starts at some frame, in the scenario's coordinates.
func (p *Person) Follow(mesh *surface.Mesh, storeys Storeys, first int, path []r3.Vec, stride int) {
	var last [3]int32
	p.First = (first + stride - 1) / stride
	for k := p.First*stride - first; k < len(path); k += stride {
		level, local, found := mesh.Find(path[k])
		if n := len(p.Stages); found && (n == 0 || p.Stages[n-1].Level != storeys.Of[level]) {
			p.Stages = append(p.Stages, Stage{From: hundredths(float64(first+k) * scenario.FrameInterval), Level: storeys.Of[level]})
		} else if !found {
			local = mesh.Local(r2.Vec{X: path[k].X, Y: path[k].Y})
		}
		at := [3]int32{int32(math.Round(local.X * 100)), int32(math.Round(local.Y * 100)), int32(math.Round(path[k].Z * 100))}
		p.Track.add(at[0] - last[0])
		p.Track.add(at[1] - last[1])
		p.Heights.add(at[2] - last[2])
		last = at
	}
}
