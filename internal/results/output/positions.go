package output

import (
	"encoding/binary"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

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
		if rows = t.appendRow(rows, person.ID, number, p, height); len(rows) >= batch {
			rows = t.write(rows)
		}
	}
	t.row = t.write(rows)
	return t.Err()
}

// appendRow writes the usual row without a check for room at each cell: trajectories are millions of them.
func (t positions) appendRow(rows []byte, id int, frame []byte, p r2.Vec, height []byte) []byte {
	const most, word = 9999, 8
	if id > most*most || !(p.X >= 0 && p.X < most && p.Y >= 0 && p.Y < most) || len(frame) > word || len(height) > word {
		rows = appendNumber(append(appendWhole(rows, int64(id)), frame...), p.X, 4)
		return append(appendNumber(append(rows, t.separator), p.Y, 4), height...)
	}
	rows = slices.Grow(rows, len(line{}))
	l, x, y := (*line)(rows[len(rows):][:len(line{})]), uint32(p.X*1e4+0.5), uint32(p.Y*1e4+0.5)
	var at uint8
	if id > most {
		at = l.digits(l.whole(0, uint32(id)/10000), uint32(id)%10000)
	} else {
		at = l.whole(0, uint32(id))
	}
	*(*[word]byte)(l[at&63:]) = [word]byte(frame[:word])
	at = l.digits(l.mark(l.whole(at+uint8(len(frame)), x/10000), '.'), x%10000)
	at = l.digits(l.mark(l.whole(l.mark(at, t.separator), y/10000), '.'), y%10000)
	*(*[word]byte)(l[at&63:]) = [word]byte(height[:word])
	return rows[:len(rows)+int(at)+len(height)]
}

// line is room for a row. Its methods write at a place, and return the next.
type line [72]byte

func (l *line) mark(at, character byte) uint8 {
	l[at&63] = character
	return at + 1
}

func (l *line) digits(at uint8, n uint32) uint8 {
	binary.LittleEndian.PutUint32(l[at&63:], fourDigits[n])
	return at + 4
}

func (l *line) whole(at uint8, n uint32) uint8 {
	zeros := leadingZeros(n)
	binary.LittleEndian.PutUint32(l[at&63:], fourDigits[n]>>(8*zeros&31))
	return at + 4 - uint8(zeros)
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
