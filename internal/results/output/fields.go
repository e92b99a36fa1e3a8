package output

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/npy"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// fieldArrays writes each goal's field on each level as one NumPy array of time × row × column.
type fieldArrays struct {
	folder *Folder
	stride int // frames
	goals  int
	arrays []*fieldArray
	row    []float32
}

// fieldArray is one entry of fields.json.
type fieldArray struct {
	File     string     `json:"file"`
	Goal     string     `json:"goal"`
	Radius   float64    `json:"radius"` // of the bodies that it is for, m
	Z        float64    `json:"z"`
	Stair    string     `json:"stair,omitempty"` // if it is that of a flight; Z is then its lower end's
	Origin   [2]float64 `json:"origin"`          // of row 0 and column 0
	Spacing  float64    `json:"spacing"`
	From     float64    `json:"from"` // the time of the first field, s
	Interval float64    `json:"interval"`

	goal                 int32
	level, rows, columns int
	stack                *npy.Stack
}

func (f *fieldArrays) frame(s *sim.Simulation, frame int) error {
	if frame%f.stride != 0 {
		return nil
	}
	for ; f.goals < len(s.World().Goals); f.goals++ {
		if len(s.World().Goals[f.goals].Places) > 0 {
			if err := f.start(s, int32(f.goals)); err != nil {
				return err
			}
		}
	}
	var times tiles.Values
	for _, a := range f.arrays {
		if a.level == 0 {
			times = s.Field(a.goal)
		}
		for j := range a.rows {
			f.row = f.row[:0]
			for i := range a.columns {
				f.row = append(f.row, times.At(s.Lattice().Node(a.level, i, j)))
			}
			if err := a.stack.WriteRow(f.row); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *fieldArrays) start(s *sim.Simulation, goal int32) error {
	w, spacing := s.World(), s.Lattice().Spacing()
	origin := w.Mesh.World(r2.Vec{})
	for index, level := range w.Mesh.Levels {
		a := &fieldArray{
			File: fmt.Sprintf("field-%d.npy", len(f.arrays)+1), Goal: s.GoalName(goal), Radius: w.Goals[goal].Radius, Z: level.Z,
			Origin: [2]float64{origin.X, origin.Y}, Spacing: spacing, From: thousandths(s.Time()), Interval: thousandths(float64(f.stride) * scenario.FrameInterval),
			goal: goal, level: index, rows: int(level.Bounds.Max.Y/spacing+1e-6) + 1, columns: int(level.Bounds.Max.X/spacing+1e-6) + 1,
		}
		if level.Flight != nil {
			a.Stair = level.Flight.Name
		}
		file, err := f.folder.Create(a.File)
		if err != nil {
			return err
		}
		a.stack, f.arrays = npy.NewStack(file, a.rows, a.columns), append(f.arrays, a)
	}
	return nil
}

func (f *fieldArrays) close() error {
	err := f.folder.WriteJSON("fields.json", f.arrays)
	for _, a := range f.arrays {
		err = errors.Join(err, a.stack.Close())
	}
	return err
}
