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
		{"CO", Sample{fds.CO: 1000, fds.O2: 20.9}, 0.0369036},                      // 2.76417e-5 · 1282.33 · 1.04113
		{"CO with CO₂", Sample{fds.CO: 1000, fds.CO2: 5, fds.O2: 20.9}, 0.0955652}, // times exp(0.9515)
		{"low oxygen", Sample{fds.O2: 12}, 0.0360085},                              // 1 / exp(8.13 − 0.54 · 8.9)
		{"both", Sample{fds.CO: 1000, fds.O2: 12}, 0.0729121},
	} {
		mt.Within(t, c.name, 60*c.air.DoseRate(), c.want, 2e-4*c.want)
	}
}
