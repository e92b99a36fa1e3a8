package force

import (
	"slices"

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
	wanted   []r2.Vec  // by person: the velocity that they chose at the last glance
	packed   [columns][]float32
	packable bool     // a tag can hold everybody
	batches  []*batch // by worker
	kernels  kernels

	packing, deciding, walking parallel.Task
}

// NewMover is for Wayfield's own packages. No other module can make its first argument.
func NewMover(w *crowd.World, p Parameters) crowd.Mover {
	level, _ := simd.Chosen() // a bad value changes the speed only, and the program reports it
	m := &mover{Scene: scene.New(w, nil), Parameters: p, kernels: kernelsFor(level)}
	m.packing, m.deciding, m.walking = m.pack, m.decide, m.walk
	crowd.Attach(&w.People, &m.sways)
	crowd.Attach(&w.People, &m.wanted)
	for range w.Pool.Workers() {
		m.batches = append(m.batches, newBatch(p))
	}
	return m
}

// Move advances everybody's Position and Velocity by one step.
func (m *mover) Move() {
	const peoplePerChunk = 512
	if m.Glances() && m.Len() > 0 {
		m.Sort()
		m.prepareBatches()
		m.Pool.For(m.Len(), peoplePerChunk, m.packing)
		m.Survey(2*batchSize, m.deciding)
	}
	m.Pool.For(m.Len(), peoplePerChunk, m.walking)
	m.Separate()
}

func (m *mover) prepareBatches() {
	m.packable = m.Len() <= indexMask && len(m.Mesh.Levels) <= 1<<(32-levelShift)
	for c := range m.packed {
		m.packed[c] = crowd.Resize(m.packed[c], m.Len()+lanes)
	}
	behind := float32(0)
	if slices.Contains(m.Trailing, true) { // somebody who follows their party is let in from behind
		behind = -2
	}
	for _, b := range m.batches {
		for c := range m.packed {
			b.packed[c] = &m.packed[c][0]
		}
		b.cells, b.cellsInRow, b.rowMask = m.Neighbours.Cells()
		b.behind = behind
	}
}

// decide sets the velocity that some people want.
func (m *mover) decide(worker, start, end int) {
	b := m.batches[worker]
	for start < end {
		b.count, b.listedCount, b.pairs, b.wallEnd = 0, 0, 0, 0
		for ; start < end && b.count < batchSize; start++ {
			if m.Begin(start) {
				m.look(b, start)
			}
		}
		m.kernels.gather(b)
		m.lookAgainIfCrowded(b)
		b.from, b.to = 0, int32(b.count)
		m.kernels.feel(b)
		for k, i := range b.people[:b.count] {
			m.chooseWay(b, k, int(i))
			m.End(worker, int(i))
		}
		m.kernels.turn(b)
		b.from, b.to = 0, int32(b.count)
		m.kernels.headway(b)
		for k, i := range b.people[:b.count] {
			m.wanted[i] = m.wantedVelocity(b, k, int(i))
		}
	}
}

// walk relaxes some people's velocity towards the wanted one, and moves them.
func (m *mover) walk(_, start, end int) {
	const atRest = 1e-6 // m/s; relaxing alone never ends
	share := m.TimeStep / m.Relaxation
	wanted, driven := m.wanted[start:end], m.Driven[start:end]
	for k, velocity := range m.Velocity[start:end] {
		if driven[k] {
			continue
		}
		if velocity = plane.Along(velocity, r2.Sub(wanted[k], velocity), share); r2.Norm2(velocity) < atRest*atRest {
			velocity = r2.Vec{}
		}
		m.Carry(start+k, velocity)
	}
}
