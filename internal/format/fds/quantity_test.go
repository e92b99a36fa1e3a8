package fds_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
)

func TestOutputsAreConverted(t *testing.T) {
	own := fds.Constants{VisibilityFactor: 8, MaxVisibility: 100, MassExtinction: 7600, Density: 1, MolarMass: 29}
	for _, c := range []struct {
		name, unit       string
		q                fds.Quantity
		value            float64
		byDefault, byOwn float64
	}{
		{"SOOT OPTICAL DENSITY", "1/m", fds.Extinction, 0.5, 1.151293, 1.151293},
		{"SOOT VISIBILITY", "m", fds.Extinction, 2, 1.5, 4},
		{"SOOT\u00a0 VISIBILITY", "m", fds.Extinction, 2, 1.5, 4},
		{"VISIBILITY", "m", fds.Extinction, 30, 0, 0.266667},
		{"SOOT DENSITY", "kg/m3", fds.Extinction, 1e-4, 0.87, 0.76},
		{"SOOT DENSITY", "mg/m3", fds.Extinction, 100, 0.87, 0.76},
		{"SOOT MASS FRACTION", "kg/kg", fds.Extinction, 1e-4, 1.044, 0.76},
		{"CARBON MONOXIDE MASS FRACTION", "kg/kg", fds.CO, 1e-3, 1028.201, 1035.341},
		{"CARBON DIOXIDE MASS FRACTION", "kg/kg", fds.CO2, 0.05, 3.272021, 3.294743},
		{"OXYGEN MASS FRACTION", "kg/kg", fds.O2, 0.231, 20.79078, 20.93516},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := newModel(t, []block{{3, 5, 0, 8, 3, 6}}).add("SLCF", c.name, c.unit, 4, uniform(c.value))
			for _, x := range []float64{1, 2} { // in the open, and under the obstruction
				expect(t, m.open(fds.Defaults), c.q, head(x, 2, 5), c.byDefault)
				expect(t, m.open(own), c.q, head(x, 2, 5), c.byOwn)
			}
		})
	}
}

func TestAnotherCapOnVisibilityIsNoticed(t *testing.T) {
	open := func(limit float64) fds.Run {
		return newModel(t, []block{}).add("SLCC", "SOOT VISIBILITY", "m", 4, step(2, 1, limit)).open(fds.Defaults)
	}
	expectWarning(t, open(20), "greatest visibility in the FDS slices is 20 m")
	expectWarning(t, open(100), "greatest visibility in the FDS slices is 100 m")
	if warnings := open(30).Warnings; warnings != nil {
		t.Error(warnings)
	}
}

func TestHeightCountsFirstAndThenTheSource(t *testing.T) {
	m := newModel(t, []block{}).smoke("SLCF", 1, uniform(1))
	probe := head(2, 2, 5)
	expect(t, m.add("SLCF", "SOOT MASS FRACTION", "kg/kg", 3, uniform(1e-3)).open(fds.Defaults), fds.Extinction, probe, 10.44)
	expect(t, m.add("SLCF", "SOOT VISIBILITY", "m", 3, uniform(1)).open(fds.Defaults), fds.Extinction, probe, 3)
	expect(t, m.add("SLCF", "SOOT OPTICAL DENSITY", "1/m", 3, uniform(1)).open(fds.Defaults), fds.Extinction, probe, 2.302585)
	if err := os.Remove(filepath.Join(m.dir, "3.sf")); err != nil { // the visibility is no longer needed
		t.Fatal(err)
	}
	expect(t, m.smoke("SLCC", 4, uniform(7)).open(fds.Defaults), fds.Extinction, probe, 7)
}

func TestACellCentredSliceLiesAtItsCellsMiddle(t *testing.T) {
	run := newModel(t, []block{}).smoke("SLCC", 3, uniform(1)).smoke("SLCC", 4, uniform(2)).open(fds.Defaults)
	if run.Slices[0].Z != 1.25 || run.Slices[1].Z != 1.75 {
		t.Errorf("the slices are at %g and %g m", run.Slices[0].Z, run.Slices[1].Z)
	}
	expect(t, run, fds.Extinction, head(2, 2, 5), 2)
}
