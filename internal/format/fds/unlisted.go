package fds

import (
	"fmt"
	"math"
	"slices"
)

// blank stands in a frame for a value inside a solid.
var blank = float32(math.NaN())

func isBlank(value float32) bool { return math.IsNaN(float64(value)) }

// findUnlistedSolids blanks the solids that the .smv file does not list but the values give away.
// geometry says that the run has &GEOM solids, which no OBST block holds.
func (r *Run) findUnlistedSolids(geometry bool) {
	unlisted, airless := false, ""
	for i := range r.Slices {
		s := &r.Slices[i]
		s.unlisted = geometry || !s.mesh.listed
		unlisted = unlisted || s.unlisted
		switch {
		case s.Quantity != O2:
		case s.unlisted:
			s.blankLeadingZeros()
		case airless == "":
			airless = s.findZeroInGas()
		}
	}
	if airless != "" {
		r.Warnings = append(r.Warnings, "the FDS slices start with no oxygen at "+airless+" of the FDS model, where the .smv file lists no obstruction; people breathe that")
	}
	if !unlisted {
		return
	}
	r.shareBlanks()
	cause := "has a mesh without an OBST block"
	if geometry {
		cause = "has &GEOM solids, whose shapes are not read"
	}
	r.Warnings = append(r.Warnings, "the .smv file "+cause+"; solids are guessed from the plan's walls and from zeros in oxygen or visibility, so smoke may be too thin at others")
}

// blankLeadingZeros blanks each value for as long as it has been exactly 0 since the first frame.
// A fire can use up the oxygen, but not before it has started.
func (s *Slice) blankLeadingZeros() {
	for node := range s.frames[0] {
		for _, frame := range s.frames {
			if frame[node] != 0 {
				break
			}
			frame[node] = blank
		}
	}
}

// shareBlanks copies the blanks of each slice to those of other quantities in the same cells.
func (r *Run) shareBlanks() {
	for i := range r.Slices {
		from := &r.Slices[i]
		if !from.unlisted || from.Quantity != O2 && from.source.name != visibility {
			continue
		}
		for j := range r.Slices {
			if to := &r.Slices[j]; i != j && sameCells(from, to) {
				to.copyBlanks(from)
			}
		}
	}
}

func (s *Slice) copyBlanks(from *Slice) {
	for k, time := range s.times {
		at, _ := slices.BinarySearch(from.times, time)
		for node, value := range from.frames[min(at, len(from.frames)-1)] {
			if isBlank(value) {
				s.frames[k][node] = blank
			}
		}
	}
}

// findZeroInGas describes a cell outside the obstructions that has a 0 in the first frame, if there is one.
func (s *Slice) findZeroInGas() string {
	start := Probe{Z: s.Z, Time: s.times[0]}
	for j := 1; j < len(s.ys); j++ {
		for i := 1; i < len(s.xs); i++ {
			if c := (cell{i, j}); s.frames[0][s.offset(c)] == 0 && !s.survey(c, &start).hidden {
				centre := s.box(c).Center()
				return fmt.Sprintf("(%.2f, %.2f, %.2f)", centre.X, centre.Y, s.Z)
			}
		}
	}
	return ""
}
