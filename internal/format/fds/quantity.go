package fds

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Quantity is something in the air.
type Quantity int

// Extinction is in 1/m, CO in ppm, CO2 and O2 in %, and Temperature in °C.
const (
	Extinction Quantity = iota
	CO
	CO2
	O2
	Temperature
	Quantities
)

// Names gives what FDS calls each Quantity.
var Names = [Quantities]string{"SOOT EXTINCTION COEFFICIENT", "CARBON MONOXIDE VOLUME FRACTION", "CARBON DIOXIDE VOLUME FRACTION", "OXYGEN VOLUME FRACTION", "TEMPERATURE"}

// String returns the short name.
func (q Quantity) String() string {
	return [Quantities]string{"smoke", "CO", "CO₂", "O₂", "temperature"}[q]
}

// Constants are what conversions need and FDS's output does not record.
type Constants struct {
	VisibilityFactor float64 // C in visibility = C / K
	MaxVisibility    float64 // what FDS writes for clean air, m
	MassExtinction   float64 // of soot, m²/kg
	Density          float64 // of the gas, kg/m³
	MolarMass        float64 // of the gas, g/mol
}

// Defaults are FDS's own, and its humid air at 20 °C.
var Defaults = Constants{VisibilityFactor: 3, MaxVisibility: 30, MassExtinction: 8700, Density: 1.2, MolarMass: 28.8}

const visibility = "SOOT VISIBILITY"

// capTolerance is the share by which a visibility may miss its cap through rounding.
const capTolerance = 1e-5

// source is an output of FDS from which a Quantity follows.
type source struct {
	quantity   Quantity
	rank       int // in the order of preference, from 0
	name, unit string
	convert    func(value float64) float64
}

func (c Constants) sources() []source {
	const ppm, percent = 1e6, 100
	const molarCO, molarCO2, molarO2 = 28.0101, 44.0095, 31.9988 // g/mol
	times := func(factor float64) func(float64) float64 {
		return func(value float64) float64 { return factor * value }
	}
	return []source{
		{Extinction, 0, Names[Extinction], "1/m", times(1)},
		{Extinction, 1, "SOOT OPTICAL DENSITY", "1/m", times(math.Ln10)},
		{Extinction, 2, visibility, "m", c.extinctionAt},
		{Extinction, 3, "SOOT DENSITY", "kg/m3", times(c.MassExtinction)},
		{Extinction, 3, "SOOT DENSITY", "mg/m3", times(c.MassExtinction / 1e6)},
		{Extinction, 4, "SOOT MASS FRACTION", "kg/kg", times(c.MassExtinction * c.Density)},
		{CO, 0, Names[CO], "mol/mol", times(ppm)},
		{CO, 1, "CARBON MONOXIDE MASS FRACTION", "kg/kg", times(ppm * c.MolarMass / molarCO)},
		{CO2, 0, Names[CO2], "mol/mol", times(percent)},
		{CO2, 1, "CARBON DIOXIDE MASS FRACTION", "kg/kg", times(percent * c.MolarMass / molarCO2)},
		{O2, 0, Names[O2], "mol/mol", times(percent)},
		{O2, 1, "OXYGEN MASS FRACTION", "kg/kg", times(percent * c.MolarMass / molarO2)},
		{Temperature, 0, Names[Temperature], "C", times(1)},
	}
}

// extinctionAt converts a visibility. Gas never has one of 0, so that marks a solid.
func (c Constants) extinctionAt(visibility float64) float64 {
	switch {
	case visibility <= 0:
		return math.NaN()
	case visibility >= c.MaxVisibility*(1-capTolerance):
		return 0
	}
	return c.VisibilityFactor / visibility
}

// findSource returns nil for an output that is of no use here, such as a velocity.
func findSource(sources []source, name, unit string) (*source, error) {
	name = strings.Join(strings.Fields(name), " ") // an editor may have changed the spaces
	if slices.Contains([]string{"EXTINCTION COEFFICIENT", "OPTICAL DENSITY", "VISIBILITY"}, name) {
		name = "SOOT " + name
	}
	var units []string
	for i, s := range sources {
		if s.name != name {
			continue
		}
		if s.unit == unit {
			return &sources[i], nil
		}
		units = append(units, s.unit)
	}
	if units != nil && name != Names[Temperature] {
		return nil, fmt.Errorf("%s is in `%.30s`, not in %s", name, unit, strings.Join(units, " or "))
	}
	return nil, nil
}
