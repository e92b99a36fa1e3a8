package recording

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/sim"
)

const (
	mostFieldGoals = 4
	mostFieldNodes = 16_000
	farthest       = 4000 // m; a longer way leads through a closed gate, and is drawn as what is left behind it
)

// fieldRecorder takes snapshots of the fields of the first few goals that people walk to.
type fieldRecorder struct {
	stride   int     // frames of the simulation between snapshots
	goals    []int32 // of the world
	last     [][]int32
	values   int
	snapshot []int32
}

func (r *Recorder) recordFields(s *sim.Simulation) {
	w, f := s.World(), &r.fields
	for i, goal := range w.Goal {
		if len(f.goals) < mostFieldGoals && w.State[i] == crowd.Walking && !slices.ContainsFunc(f.goals, func(g int32) bool { return r.goals[g] == r.goals[goal] }) {
			f.goals = append(f.goals, goal)
			for level := range w.Mesh.Levels {
				field := NewField(s, level, mostFieldNodes)
				field.Goal = r.goals[goal]
				r.Fields, f.last = append(r.Fields, field), append(f.last, make([]int32, field.Columns*field.Rows))
			}
		}
	}
	for k, goal := range f.goals {
		times := s.Field(goal)
		for level := range w.Mesh.Levels {
			at := k*len(w.Mesh.Levels) + level
			if f.snapshot = r.Fields[at].sample(s, times, f.snapshot[:0]); !slices.Equal(f.snapshot, f.last[at]) {
				r.Fields[at].append(hundredths(s.Time()), f.snapshot, f.last[at])
				f.values += len(f.snapshot)
			}
		}
	}
	if float64(f.values) > r.share*pageFieldValues {
		r.thinFields()
	}
}

// NewField returns a field without snapshots, on every so-many-th node of a level's lattice.
func NewField(s *sim.Simulation, level, mostNodes int) *Field {
	size, spacing := s.World().Mesh.Levels[level].Bounds.Max, s.Lattice().Spacing
	spacing *= math.Ceil(math.Sqrt(size.X*size.Y/float64(mostNodes)) / spacing)
	return &Field{Level: level, Spacing: spacing, Columns: int(size.X/spacing) + 1, Rows: int(size.Y/spacing) + 1}
}

// Take adds the first snapshot, from times by node of the lattice.
func (f *Field) Take(s *sim.Simulation, times []float32) {
	snapshot := f.sample(s, times, nil)
	f.append(hundredths(s.Time()), snapshot, make([]int32, len(snapshot)))
}

func (f *Field) sample(s *sim.Simulation, times []float32, values []int32) []int32 {
	lattice := s.Lattice()
	step := int(math.Round(f.Spacing / lattice.Spacing))
	for row := range f.Rows {
		for column := range f.Columns {
			value := int32(0)
			if time := times[lattice.Node(f.Level, column*step, row*step)]; time < farthest {
				value = 1 + int32(time/FieldUnit+0.5)
			} else if !math.IsInf(float64(time), 1) {
				value = 1 + int32(math.Mod(float64(time), grid.WaitCost)/FieldUnit+0.5)
			}
			values = append(values, value)
		}
	}
	return values
}

// append adds a snapshot, and makes last a copy of it.
func (f *Field) append(time float32, snapshot, last []int32) {
	f.Times = append(f.Times, time)
	for node, value := range snapshot {
		f.Values.add(value - last[node])
	}
	copy(last, snapshot)
}

func (r *Recorder) thinFields() {
	f := &r.fields
	f.stride, f.values = 2*f.stride, 0
	for at, field := range r.Fields {
		times, values := field.Times, field.Values.sums(len(f.last[at]))
		field.Times, field.Values = nil, Span{}
		clear(f.last[at])
		for k := 0; k < len(times); k += 2 {
			field.append(times[k], values[k*len(f.last[at]):][:len(f.last[at])], f.last[at])
			f.values += len(f.last[at])
		}
	}
}
