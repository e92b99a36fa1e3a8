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

	sways     []float64 // by person, of unit variance
	wanted    []r2.Vec  // by person: the velocity that they chose at the last glance
	packed    [columns][]float32
	packedAll []float32 // holds those
	packable  bool      // a tag can hold everybody
	batches   []*batch  // by worker
	kernels   kernels

	packing, deciding, walking parallel.Task
}

// NewMover is for Wayfield's own packages. No other module can make its first argument.
func NewMover(w *crowd.World, p Parameters) crowd.Mover {
	level, _ := simd.Chosen() // a bad value changes the speed only, and the program reports it
	m := &mover{Scene: scene.New(w, nil), Parameters: p, kernels: kernelsFor(level)}
	m.packing, m.deciding, m.walking = func(_, start, end int) { m.packEach(start, end) }, m.decide, m.walk
	crowd.Attach(&w.People, &m.sways)
	crowd.Attach(&w.People, &m.wanted)
	for worker := range w.Pool.Workers() {
		m.batches = append(m.batches, newBatch(p))
		m.batches[worker].mover = m
	}
	return m
}

// Move advances everybody's Position and Velocity by one step.
func (m *mover) Move() {
	const peoplePerChunk = 512
	if m.Glances() {
		m.Sort()
		m.NoteVehicles()
		m.prepareBatches()
		m.Pool.For(m.Len(), peoplePerChunk, m.packing)
		m.Survey(m.deciding)
	}
	m.Pool.For(m.Len(), peoplePerChunk, m.walking)
	m.Separate()
}

func (m *mover) prepareBatches() {
	m.packable = m.Len() <= indexMask && len(m.Mesh.Levels) <= 1<<(32-levelShift)
	length := m.Len() + lanes
	m.packedAll = crowd.Resize(m.packedAll, columns*length)
	for c := range m.packed {
		m.packed[c] = m.packedAll[c*length:][:length]
		clear(m.packed[c][m.Len():]) // the kernels read past the end
	}
	behind := float32(0)
	if slices.Contains(m.Trailing, true) { // somebody who follows their party is let in from behind
		behind = -2
	}
	for _, b := range m.batches {
		b.packed, b.columnBytes = &m.packedAll[0], 4*length
		b.cells, b.cellsInRow, b.rowMask = m.Neighbours.Cells()
		b.behind = behind
	}
}

// decide sets the velocity that some people want.
func (m *mover) decide(worker, start, end int) {
	b := m.batches[worker]
	for b.start = start; b.start < end; b.start += batchSize {
		b.count = min(batchSize, end-b.start)
		b.look()
		clear(b.sums[:b.count])
		b.from, b.to = 0, b.pairs
		m.kernels.feel(b)
		b.noteContacts()
		b.chooseWays(worker)
		m.kernels.turn(b)
		b.from, b.to = 0, b.pairs
		m.kernels.headway(b)
		b.follow()
		b.chooseVelocities()
	}
}

func (m *mover) walk(worker, start, end int) {
	m.relaxEach(start, end)
	m.CarryAll(worker, start, end)
}

// relax brings person i's velocity nearer to the wanted one.
//
//wayfield:vector
func (m *mover) relax(i int) {
	const atRest = 1e-6 // m/s; relaxing alone never ends
	velocity := plane.Along(m.Velocity[i], r2.Sub(m.wanted[i], m.Velocity[i]), m.TimeStep/m.Relaxation)
	if r2.Norm2(velocity) < atRest*atRest {
		velocity = r2.Vec{}
	}
	m.Meant[i] = velocity
}
