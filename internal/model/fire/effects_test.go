package fire

import (
	"fmt"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
)

func TestSmokeSlowsByFrantzichAndNilsson(t *testing.T) {
	for extinction, want := range map[float64]float64{0: 1, 1: 0.919263, 7.5: 0.394476, 20: 0.1} { // (0.706 − 0.057 K) / 0.706
		mt.Equal(t, fmt.Sprint("K = ", extinction), Sample{fds.Extinction: extinction}.Pace(), want)
	}
}

func TestDoseByTheHandbook(t *testing.T) {
	for _, c := range []struct {
		name string
		air  Sample
		want float64 // a minute
	}{
		{"clean air", Clean, 0},
		{"CO", Sample{fds.CO: 1000, fds.O2: 20.9}, 0.0354457},                      // 2.76417e-5 · 1282.33
		{"CO with CO₂", Sample{fds.CO: 1000, fds.CO2: 5, fds.O2: 20.9}, 0.0955652}, // times exp(2.9519) / 7.1
		{"low oxygen", Sample{fds.O2: 12}, 0.0360085},                              // 1 / exp(8.13 − 0.54 · 8.9)
		{"both", Sample{fds.CO: 1000, fds.O2: 12}, 0.0714542},
		{"FDS's ambient air", Sample{fds.CO2: 0.04, fds.O2: 20.78}, 0},
		{"oxygen at the threshold", Sample{fds.O2: 20}, 0},
		{"oxygen just below it", Sample{fds.O2: 19.9}, 0.00050548}, // 1 / exp(8.13 − 0.54)
		{"CO₂ does not multiply low oxygen", Sample{fds.CO2: 5, fds.O2: 12}, 0.0360085},
	} {
		mt.Within(t, c.name, 60*c.air.DoseRate(), c.want, 2e-4*c.want)
	}
}
