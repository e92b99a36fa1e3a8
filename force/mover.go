package force

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

// mover moves the people of one world.
type mover struct {
	*scene.Scene
	Parameters

	sways    []float64 // by person, of unit variance
	wanted   []r2.Vec
	packed   [columns][]float32
	packable bool     // a tag can hold everybody, and there are no vehicles
	sights   []*sight // by worker
	kernels  kernels
	packing  parallel.Task
}

// NewMover is for Wayfield's own packages. No other module can make its first argument.
func NewMover(w *crowd.World, p Parameters) crowd.Mover {
	level, _ := simd.Chosen() // a bad value changes the speed only, and the program reports it
	m := &mover{Parameters: p, kernels: kernelsFor(level)}
	m.Scene, m.packing = scene.New(w, m.stride), m.pack
	crowd.Attach(&w.People, &m.sways)
	crowd.Attach(&w.People, &m.wanted)
	for range w.Pool.Workers() {
		m.sights = append(m.sights, &sight{
			perRange: float32(1 / m.Range), perPassing: 1 / passingRoom, keepRight: -keepRight, front: float32(1-m.Behind) / 2, rear: float32(1+m.Behind) / 2,
			perLane: float32(1 / m.Lane),
		})
	}
	return m
}

// Move advances everybody's Position and Velocity by one step.
func (m *mover) Move() {
	const peoplePerChunk = 512
	if !m.Glances() {
		m.Advance()
		return
	}
	m.Sort()
	m.packable = m.Len() <= indexMask && len(m.Mesh.Levels) <= 1<<(32-levelShift) && len(m.Hulls) == 0
	for c := range m.packed {
		m.packed[c] = crowd.Resize(m.packed[c], m.Len()+lanes)
		for _, s := range m.sights {
			s.from[c] = &m.packed[c][0]
		}
	}
	m.Pool.For(m.Len(), peoplePerChunk, m.packing)
	m.Advance()
}

// stride relaxes person i's velocity towards the wanted one.
func (m *mover) stride(v *scene.View, i int) {
	if !m.Glances() {
		velocity := plane.Along(m.Velocity[i], r2.Sub(m.wanted[i], m.Velocity[i]), m.TimeStep/m.Relaxation)
		m.Propose(i, velocity, velocity)
		return
	}
	s := m.sights[v.Worker]
	whole := m.look(s, v, i)
	m.feel(s, m.Heading[i], m.Wish[i])
	if !whole {
		m.share(s, v, i)
	}
	var wanted r2.Vec
	if way, wish := m.Negotiate(v, i); wish > 0 && way != (r2.Vec{}) {
		if way != m.Heading[i] || wish != m.Wish[i] {
			m.feel(s, way, wish)
		}
		wanted = m.wantedVelocity(s, v, whole, i, way, wish)
	}
	m.wanted[i] = wanted
	velocity := plane.Along(m.Velocity[i], r2.Sub(wanted, m.Velocity[i]), m.TimeStep/m.Relaxation)
	m.Propose(i, velocity, velocity)
}

func (m *mover) feel(s *sight, way r2.Vec, wish float64) {
	s.wayX, s.wayY, s.perWish = float32(way.X), float32(way.Y), 1/float32(max(wish, 1e-6))
	m.kernels.feel(s)
}
