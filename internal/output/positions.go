package output

import (
	"iter"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/sim"
)

// onFloor yields the index of everybody who has not left, and where they are in the scenario's coordinates.
func onFloor(w *crowd.World) iter.Seq2[int, r2.Vec] {
	return func(yield func(int, r2.Vec) bool) {
		for i, state := range w.State {
			if state != crowd.Outside && !yield(i, w.Mesh.World(w.Position[i])) {
				return
			}
		}
	}
}

// positions is a table of id, frame, x, y and z.
type positions struct{ *Table }

// newPedPyText has the header that PedPy reads. It looks for substrings, so the header holds no free text.
func newPedPyText(f *Folder, _ *sim.Simulation) (stream, error) {
	t, err := newTable(f, "trajectories.txt", ' ')
	if err == nil {
		_, err = t.out.WriteString("# framerate: 10\n# id frame x/m y/m z/m\n")
	}
	return positions{t}, err
}

func newPositionTable(f *Folder, _ *sim.Simulation) (stream, error) {
	t, err := NewCSV(f, "trajectories.csv", "id", "frame", "x", "y", "z")
	return positions{t}, err
}

func (t positions) frame(s *sim.Simulation, frame int) error {
	w := s.World()
	for i, p := range onFloor(w) {
		t.Integer(int(w.ID[i])).Integer(frame).Number(p.X, 4).Number(p.Y, 4).Number(w.Mesh.Levels[w.Level[i]].Z, 2).EndRow()
	}
	return t.Err()
}

func (t positions) close() error { return t.Close() }
