package scenario

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

func moments(d *Distribution) (mean, deviation float64) {
	const draws = 20_000
	for k := 0.5; k < draws; k++ {
		x := d.Quantile(k / draws)
		mean, deviation = mean+x/draws, deviation+x*x/draws
	}
	return mean, math.Sqrt(deviation - mean*mean)
}

func TestDistributionsHaveTheirMoments(t *testing.T) {
	for law, want := range map[string][2]float64{
		"{lognormal: [171, 124]}":                  {171, 124},
		"{gamma: [1.902, 89.92]}":                  {171, 124},
		"{weibull: [1, 30]}":                       {30, 30},
		"{table: [[10, 0.5], [20, 0.5], [20, 1]]}": {15, 5},
		"{table: [[0, 0], [60, 1]], max: 12}":      {6, 12 / math.Sqrt(12)},
	} {
		mean, deviation := moments(parse(t, small, Override{Key: "crowds.visitors.delay", Value: law}).Crowds[0].Delay)
		if math.Abs(mean/want[0]-1) > 0.005 || math.Abs(deviation/want[1]-1) > 0.01 {
			t.Errorf("%s has %.2f ± %.2f", law, mean, deviation)
		}
	}
}

func TestBuiltInPopulations(t *testing.T) {
	root, err := parseTree("populations.yaml", populationsText, true)
	if err != nil {
		t.Fatal(err)
	}
	var profiles map[string]Profile
	d := decoder{}
	d.value(root, reflect.ValueOf(&profiles).Elem(), field{})
	if d.problems != nil {
		t.Fatal(d.problems)
	}
	for name, want := range map[string]float64{"imo-passengers": 0.91075, "imo-crew": 1.36, "imo-male-30-50": 1.295, "rimea": 1.349} {
		s, speed := parse(t, small, Override{Key: "crowds.visitors.profile", Value: name}), 0.0
		for _, kind := range s.Kinds(&s.Crowds[0].Group) {
			mean, _ := moments(kind.Speed)
			speed += kind.Share * mean
			if kind.SpeedUp.Quantile(0.5) > kind.SpeedDown.Quantile(0.5) {
				t.Errorf("%s is quicker up than down", kind.Name)
			}
		}
		if math.Abs(speed-want) > 0.005 || !strings.Contains(string(s.YAML()), "speed_down") {
			t.Errorf("%s walks at %.4f m/s, or is not written out", name, speed)
		}
	}
}
