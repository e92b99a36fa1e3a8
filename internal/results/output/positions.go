package output

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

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

// frame writes many rows at once, and formats the frame and a height only when they change.
func (t positions) frame(s *sim.Simulation, frame int) error {
	const batch = 1 << 16 // bytes
	var frameCell, heightCell [32]byte
	number := append(appendWhole(append(frameCell[:0], t.separator), int64(frame)), t.separator)
	rows, mesh, z, height := t.row, s.World().Mesh, math.NaN(), heightCell[:0]
	for person := range s.Inside() {
		if person.Z != z {
			z, height = person.Z, append(appendNumber(append(height[:0], t.separator), person.Z, 2), '\n')
		}
		p := mesh.World(person.Position)
		rows = appendNumber(append(appendWhole(rows, int64(person.ID)), number...), p.X, 4)
		if rows = append(appendNumber(append(rows, t.separator), p.Y, 4), height...); len(rows) >= batch {
			rows = t.write(rows)
		}
	}
	t.row = t.write(rows)
	return t.Err()
}

func (t positions) close() error { return t.Close() }

// poses is a table of where the vehicles are, and which way they face in degrees.
type poses struct{ *Table }

func (t poses) frame(s *sim.Simulation, frame int) error {
	for person := range s.Inside() {
		p := s.World().Mesh.World(person.Position)
		if s.People()[person.ID-1].Vehicle != "" {
			t.Integer(person.ID).Integer(frame).Number(p.X, 4).Number(p.Y, 4).Number(person.Z, 2).Number(person.Facing, 1).EndRow()
		}
	}
	return t.Err()
}

func (t poses) close() error { return t.Close() }
