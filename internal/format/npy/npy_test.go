package npy

import (
	"bytes"
	"testing"
)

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
