package recording

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

const (
	mostFieldGoals = 4
	mostFieldNodes = 16_000
	farthest       = 4000 // m; a longer way leads through a closed gate, and is drawn as what is left behind it
)

// fieldRecorder takes snapshots of the smoke, and of the fields of the first few goals that people walk to.
type fieldRecorder struct {
	stride   int     // frames of the simulation between snapshots
	goals    []int32 // of the world, or Smoke; each has a field for every storey
	last     [][]int32
	values   int
	snapshot []int32
}

func (r *Recorder) startFields(s *sim.Simulation, goal int32, shownAs int) {
	f := &r.fields
	f.goals = append(f.goals, goal)
	for storey := range r.storeys.Levels {
		field := NewField(s, r.storeys, storey, mostFieldNodes*4/max(4, len(r.storeys.Levels)))
		field.Goal = shownAs
		r.Fields, f.last = append(r.Fields, field), append(f.last, make([]int32, field.Columns*field.Rows))
	}
}

func (r *Recorder) recordFields(s *sim.Simulation) {
	w, f := s.World(), &r.fields
	if f.goals == nil && s.Scenario().HasFire() {
		r.startFields(s, Smoke, Smoke)
	}
	for i, goal := range w.Goal {
		if len(f.goals) < mostFieldGoals && w.State[i] == crowd.Walking && !slices.ContainsFunc(f.goals, func(g int32) bool { return g != Smoke && r.goals[g] == r.goals[goal] }) {
			r.startFields(s, goal, r.goals[goal])
		}
	}
	for k, goal := range f.goals {
		var times tiles.Values
		if goal != Smoke {
			times = s.Field(goal)
		}
		for storey, levels := range r.storeys.Levels {
			at := k*len(r.storeys.Levels) + storey
			f.snapshot = r.Fields[at].sample(s, levels, times, f.snapshot)
			if !slices.Equal(f.snapshot, f.last[at]) {
				r.Fields[at].append(hundredths(s.Time()), f.snapshot, f.last[at])
				f.values += len(f.snapshot)
			}
		}
	}
	if float64(f.values) > r.share*pageFieldValues {
		r.thinFields()
	}
}

// NewField returns a field without snapshots, on every so-many-th node of a storey's lattice.
func NewField(s *sim.Simulation, storeys Storeys, storey, mostNodes int) *Field {
	size, spacing := r2.Vec{}, s.Lattice().Spacing()
	for _, level := range storeys.Levels[storey] {
		size = plane.Include(r2.Box{Max: size}, s.World().Mesh.Levels[level].Bounds.Max).Max
	}
	spacing *= math.Ceil(math.Sqrt(size.X*size.Y/float64(mostNodes)) / spacing)
	return &Field{Level: storey, Spacing: spacing, Columns: int(size.X/spacing) + 1, Rows: int(size.Y/spacing) + 1}
}

// Take adds the first snapshot, from times by node of the lattice.
func (f *Field) Take(s *sim.Simulation, storeys Storeys, times tiles.Values) {
	snapshot := f.sample(s, storeys.Levels[f.Level], times, nil)
	f.append(hundredths(s.Time()), snapshot, make([]int32, len(snapshot)))
}

// sample reads the times, or the smoke if there are none, on the levels of a storey. It reuses the memory of values.
func (f *Field) sample(s *sim.Simulation, levels []int, times tiles.Values, values []int32) []int32 {
	lattice := s.Lattice()
	step := int(math.Round(f.Spacing / lattice.Spacing()))
	values = crowd.Resize(values, f.Columns*f.Rows)
	clear(values)
	for _, level := range levels {
		bounds := s.World().Mesh.Levels[level].Bounds
		for row := max(0, int(bounds.Min.Y/f.Spacing)); row <= int(bounds.Max.Y/f.Spacing); row++ {
			for column := max(0, int(bounds.Min.X/f.Spacing)); column <= int(bounds.Max.X/f.Spacing); column++ {
				switch node, value := lattice.Node(level, column*step, row*step), &values[row*f.Columns+column]; {
				case !lattice.IsFloor(node):
				case times == nil:
					*value = 1 + int32(s.Smoke(level, r2.Scale(f.Spacing, r2.Vec{X: float64(column), Y: float64(row)}))/FieldUnit+0.5)
				case times.At(node) < farthest:
					*value = 1 + int32(times.At(node)/FieldUnit+0.5)
				case times.At(node) < tiles.Infinity:
					*value = 1 + int32(math.Mod(float64(times.At(node)), tiles.WaitCost)/FieldUnit+0.5)
				}
			}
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
