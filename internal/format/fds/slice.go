package fds

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"gonum.org/v1/gonum/spatial/r2"
)

// Slice is one quantity at one height over time, within one mesh.
type Slice struct {
	Quantity Quantity
	Z        float64 // of its nodes, or of the middle of its cells

	source   *source
	mesh     *mesh
	layers   [2]int  // the lower and upper layer of cells that its values come from, which may be the same
	unlisted bool    // its mesh may have solids that the .smv file does not list
	largest  float64 // of its values before conversion
	path     string
	bounds   [6]int32
	xs, ys   []float64 // of its nodes
	centred  bool      // value i is that of the cell between nodes i − 1 and i
	times    []float64
	frames   [][]float32 // x runs fastest
}

// Source returns what FDS calls the output that the slice was converted from.
func (s *Slice) Source() string { return s.source.name }

func (s *Slice) setHeight() {
	k, nodes := int(s.bounds[4]), s.mesh.nodes[2]
	if s.centred {
		s.layers = [2]int{max(k, 1), max(k, 1)}
		s.Z = (nodes[max(k-1, 0)] + nodes[k]) / 2
		return
	}
	s.layers = [2]int{max(k, 1), min(k+1, len(nodes)-1)}
	s.Z = nodes[k]
}

// record reads one of Fortran's, which has its length before and after it.
func record(in io.Reader, payload []byte) error {
	var before, after [4]byte
	for _, part := range [][]byte{before[:], payload, after[:]} {
		if _, err := io.ReadFull(in, part); err != nil {
			return err
		}
	}
	if before != after || int(binary.LittleEndian.Uint32(before[:])) != len(payload) {
		return fmt.Errorf("a record does not have the %d bytes that the .smv file implies; is the file damaged, or from another run?", len(payload))
	}
	return nil
}

func cutShort(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

func (s *Slice) load(hash io.Writer) error {
	const largest = 2 << 30 // bytes
	file, err := os.Open(s.path)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer func() { _ = file.Close() }()
	frameSize := 4 * len(s.xs) * len(s.ys)
	if info, err := file.Stat(); err != nil || info.Size() > largest {
		return errors.New("the file is larger than 2 GB; write fewer frames with DT_SLCF")
	} else if info.Size() >= int64(frameSize) {
		in := bufio.NewReader(io.TeeReader(file, hash))
		if err = s.readHeader(in); err == nil {
			err = s.readFrames(in, make([]byte, frameSize))
		}
		if !cutShort(err) { // FDS may still be writing the last frame
			return err
		}
	}
	if len(s.frames) == 0 {
		return errors.New("there is no whole frame in it")
	}
	return nil
}

func (s *Slice) readHeader(in io.Reader) error {
	var label [30]byte
	var bounds [24]byte
	for _, payload := range [][]byte{label[:], label[:], label[:], bounds[:]} {
		if err := record(in, payload); err != nil {
			return err
		}
	}
	for i, bound := range s.bounds {
		if int32(binary.LittleEndian.Uint32(bounds[4*i:])) != bound {
			return errors.New("it covers other cells than the .smv file says; are they from the same run?")
		}
	}
	return nil
}

// readFrames goes on until it meets an error.
func (s *Slice) readFrames(in io.Reader, payload []byte) error {
	float := func(bytes []byte) float32 { return math.Float32frombits(binary.LittleEndian.Uint32(bytes)) }
	for {
		var stamp [4]byte
		for _, part := range [][]byte{stamp[:], payload} {
			if err := record(in, part); err != nil {
				return err
			}
		}
		time, values := float64(float(stamp[:])), make([]float32, len(payload)/4)
		for i := range values {
			written := float64(float(payload[4*i:]))
			values[i] = float32(s.source.convert(max(0, written)))
			if !(math.Abs(written) < 1e9) || values[i] >= 1e9 || !(math.Abs(time) < 1e9) {
				return fmt.Errorf("the frame at %g s holds a value that is not a number", time)
			}
			s.largest = max(s.largest, written)
		}
		for len(s.times) > 0 && s.End() >= time { // a restarted run writes some times again
			s.times, s.frames = s.times[:len(s.times)-1], s.frames[:len(s.frames)-1]
		}
		s.times, s.frames = append(s.times, time), append(s.frames, values)
	}
}

// End returns the time of the last frame, s.
func (s *Slice) End() float64 { return s.times[len(s.times)-1] }

// Bounds returns what the slice covers.
func (s *Slice) Bounds() r2.Box {
	return r2.NewBox(s.xs[0], s.ys[0], s.xs[len(s.xs)-1], s.ys[len(s.ys)-1])
}
