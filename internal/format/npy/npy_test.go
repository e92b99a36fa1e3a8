package npy

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"
)

func TestEveryFormatVersionIsReadOrNamed(t *testing.T) {
	const header = "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2), }    \n"
	want := []float64{0, 1.5, 2, 3}
	for version := byte(1); version <= 4; version++ {
		data := binary.LittleEndian.AppendUint16(append([]byte("\x93NUMPY"), version, 0), uint16(len(header)))
		if version > 1 {
			data = append(data, 0, 0) // the length has four bytes
		}
		data, _ = binary.Append(append(data, header...), binary.LittleEndian, want)
		values, columns, err := Decode(data)
		if version == 4 {
			if err == nil || !strings.Contains(err.Error(), "format 4.0") {
				t.Errorf("format 4.0 gives %v", err)
			}
		} else if err != nil || columns != 2 || !slices.Equal(values, want) {
			t.Errorf("format %d.0 gives %v in %d columns, %v", version, values, columns, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	var seed bytes.Buffer
	if err := Encode(&seed, []float64{0, 1, 2, 3, 4, 5}, 3); err != nil {
		f.Fatal(err)
	}
	f.Add(seed.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		if values, columns, err := Decode(data); err == nil && (columns < 1 || len(values)%columns != 0) {
			t.Errorf("%d values in %d columns", len(values), columns)
		}
	})
}
