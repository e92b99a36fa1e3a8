package npy

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
)

// Stack streams a float32 array of three dimensions, the first of which is known only at the end.
// The library can write only arrays that are whole in memory.
type Stack struct {
	file                   *os.File
	out                    *bufio.Writer
	rows, columns, written int
}

// NewStack starts an array in an empty file, which Close closes.
func NewStack(file *os.File, rows, columns int) *Stack {
	s := &Stack{file: file, out: bufio.NewWriterSize(file, 1<<16), rows: rows, columns: columns}
	_, _ = s.out.Write(s.header()) // the writer keeps its first error
	return s
}

// header is 128 bytes, whatever the shape.
func (s *Stack) header() []byte {
	const length = 118
	description := fmt.Sprintf("{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d, %d), }", s.written/s.rows, s.rows, s.columns)
	return fmt.Appendf([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, length, 0}, "%-*s\n", length-1, description)
}

// WriteRow adds the next row.
func (s *Stack) WriteRow(row []float32) error {
	s.written++
	return binary.Write(s.out, binary.LittleEndian, row)
}

// Close writes the final shape.
func (s *Stack) Close() error {
	err := s.out.Flush()
	if err == nil {
		_, err = s.file.WriteAt(s.header(), 0)
	}
	return errors.Join(err, s.file.Close())
}
