// Package fds reads the horizontal slices of smoke and gases that the Fire Dynamics Simulator writes,
// and finds the gas in them that is nearest to somebody's head.
package fds

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// Run is the output of one simulation.
type Run struct {
	Slices   []Slice
	Digest   string // of the slices
	Warnings []string
}

// Read returns the slices that a .smv file lists, converted with the Defaults, and a digest of them.
func Read(path string) (found []Slice, digest string, err error) {
	run, err := Open(path, Defaults)
	return run.Slices, run.Digest, err
}

// Open reads a .smv file and the slices that it lists.
func Open(path string, constants Constants) (Run, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return Run{}, fmt.Errorf("cannot read %s: %w", path, err)
	}
	x := index{path: path, lines: strings.Split(text.Body, "\n"), sources: constants.sources()}
	if err := x.parse(); err != nil {
		return Run{}, fmt.Errorf("%s:%d: %w", path, min(x.at+1, len(x.lines)), err)
	}
	if len(x.slices) == 0 {
		return Run{}, fmt.Errorf("%s lists no horizontal slice of soot, CO, CO₂, O₂ or temperature; it should be the .smv file of a run with &SLCF lines "+
			"that give PBZ and EXTINCTION COEFFICIENT, OPTICAL DENSITY, VISIBILITY, VOLUME FRACTION, MASS FRACTION or TEMPERATURE", path)
	}
	run, hash := Run{Slices: preferred(x.slices)}, sha256.New()
	for i := range run.Slices {
		s := &run.Slices[i]
		if s.Quantity == Temperature {
			continue
		}
		_, _ = fmt.Fprintln(hash, int(s.Quantity), s.mesh.nodes[2][s.bounds[4]], s.xs, s.ys, s.centred) // a hash takes all
		if err := s.load(hash); err != nil {
			return Run{}, fmt.Errorf("%s: %w", s.path, err)
		}
	}
	if run.loadTemperatures(); run.Slices == nil {
		return Run{}, errors.New(run.Warnings[0])
	}
	run.Digest = fmt.Sprintf("%x", hash.Sum(nil))
	for _, m := range x.meshes {
		m.indexObstructions()
	}
	run.findUnlistedSolids(x.geometry)
	run.checkVisibilityCap(constants.MaxVisibility)
	return run, nil
}

// loadTemperatures drops those that cannot be read. Heat changes no run, so it neither stops one nor enters the digest.
func (r *Run) loadTemperatures() {
	var kept []Slice
	for _, s := range r.Slices {
		if s.Quantity == Temperature {
			if err := s.load(io.Discard); err != nil {
				r.Warnings = []string{fmt.Sprintf("slices of temperature that cannot be read are left out, such as %s: %v", filepath.Base(s.path), err)}
				continue
			}
		}
		kept = append(kept, s)
	}
	r.Slices = kept
}

// sameCells reports whether two slices hold values for the same places.
func sameCells(a, b *Slice) bool {
	return a.mesh == b.mesh && a.bounds == b.bounds && a.centred == b.centred
}

// preferred leaves out each slice whose places another gives from a better source. Its file need not exist.
func preferred(all []Slice) (kept []Slice) {
	for _, s := range all {
		better := func(other Slice) bool {
			return other.Quantity == s.Quantity && other.source.rank < s.source.rank && sameCells(&other, &s)
		}
		if !slices.ContainsFunc(all, better) {
			kept = append(kept, s)
		}
	}
	return kept
}

// checkVisibilityCap warns if the clearest air in the slices does not have the visibility that is taken for clean.
func (r *Run) checkVisibilityCap(limit float64) {
	largest := 0.0
	for i := range r.Slices {
		if s := &r.Slices[i]; s.source.name == visibility {
			largest = max(largest, s.largest)
		}
	}
	if largest > 0 && (largest < limit*(1-capTolerance) || largest > limit*(1+capTolerance)) {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the greatest visibility in the FDS slices is %.4g m, but %g m or more is taken as clean air; "+
			"set `max_visibility` and `visibility_factor` as they were in the FDS run", largest, limit))
	}
}
