// Package npy reads and writes two-dimensional NumPy arrays.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
	"gonum.org/v1/gonum/mat"
)

// Decode returns the values of a float32 or float64 array, row by row.
func Decode(data []byte) (values []float64, columns int, err error) {
	defer func() {
		if recover() != nil { // the library indexes into a damaged header unchecked
			err = errors.New("the header of the array is damaged; save it again with numpy.save")
		}
	}()
	if !bytes.HasPrefix(data, npy.Magic[:]) {
		return nil, 0, errors.New("this is not a NumPy array file; write one with numpy.save")
	}
	if len(data) < 12 || data[6] > 1 && int64(binary.LittleEndian.Uint32(data[8:])) > int64(len(data)) {
		return nil, 0, errors.New("the file ends within its header")
	}
	switch version := data[6]; version {
	case 1, 2:
	case 3: // differs from 2 only in allowing UTF-8 in the header, and the library does not know it
		data = slices.Concat(npy.Magic[:], []byte{2}, data[7:])
	default:
		return nil, 0, fmt.Errorf("the file has NumPy format %d.%d, and only 1.0, 2.0 and 3.0 can be read", version, data[7])
	}
	rest := bytes.NewReader(data)
	reader, err := npy.NewReader(rest)
	if err != nil {
		return nil, 0, fmt.Errorf("the header of the array is damaged: %w", err)
	}
	description := reader.Header.Descr
	description.Type = strings.Trim(description.Type, "'")
	size := map[string]int{"<f4": 4, ">f4": 4, "<f8": 8, ">f8": 8}[description.Type]
	if size == 0 {
		return nil, 0, fmt.Errorf("the array has type %q; convert it with astype(float)", description.Type)
	}
	if len(description.Shape) != 2 || min(description.Shape[0], description.Shape[1]) < 1 {
		return nil, 0, fmt.Errorf("the array has shape %v, but it needs rows and columns", description.Shape)
	}
	rows, columns := description.Shape[0], description.Shape[1]
	if rows > rest.Len() || columns > rest.Len() || rows*columns*size != rest.Len() {
		return nil, 0, fmt.Errorf("the file holds %d bytes of data, which is not %d × %d values; is it cut short?", rest.Len(), rows, columns)
	}
	if values, err = readValues(reader, size); err != nil || !description.Fortran {
		return values, columns, err
	}
	return mat.DenseCopyOf(mat.NewDense(columns, rows, values).T()).RawMatrix().Data, columns, nil
}

func readValues(reader *npy.Reader, size int) (values []float64, err error) {
	if size == 8 {
		err = reader.Read(&values)
		return values, err
	}
	var single []float32
	err = reader.Read(&single)
	for _, x := range single {
		values = append(values, float64(x))
	}
	return values, err
}

// Encode writes values, row by row, as a float64 array.
func Encode(out io.Writer, values []float64, columns int) error {
	return npy.Write(out, mat.NewDense(len(values)/columns, columns, values))
}
