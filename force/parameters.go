package force

import (
	"fmt"
	"reflect"
)

// Parameters are the constants of the model. Start from [Defaults]. Turns are tangents of an angle.
// Each tag gives the key in a scenario file, and the range that is allowed.
type Parameters struct {
	Relaxation float64 `key:"relaxation" unit:"s" range:"0.05,2"` // τ, s
	TimeGap    float64 `key:"time_gap" unit:"s" range:"0.1,3"`    // kept to the person ahead, s
	StairGap   float64 `key:"stair_gap" unit:"s" range:"0.1,3"`   // the time gap on steps, s
	Standoff   float64 `key:"standoff" unit:"m" range:"0,1"`      // gap kept at a standstill, m
	Lane       float64 `key:"lane" range:"0.3,2"`                 // sideways reach of "ahead", in sums of radii
	Urge       float64 `key:"urge" range:"0,10"`                  // how much people behind shrink those gaps
	Caution    float64 `key:"caution" range:"0,1"`                // how much people ahead lower the speed wanted
	Creep      float64 `key:"creep" range:"0.01,0.5"`             // least speed outside a queue, as a share of the desired one
	Repulsion  float64 `key:"repulsion" range:"0,10"`             // turn away from somebody, at contact
	Range      float64 `key:"range" unit:"m" range:"0.05,1.4"`    // gap at which repulsion ends, m
	Behind     float64 `key:"behind" range:"0,1"`                 // weight of somebody straight behind
	Braking    float64 `key:"braking" range:"0,3"`                // desired speeds lost for a repulsion of 1 against the way
	Sidestep   float64 `key:"sidestep" range:"0,5"`               // turn away from oncoming and slower people
	Overtake   float64 `key:"overtake" range:"0,1"`               // share in "slower" of what they do, against what they want
	Wall       float64 `key:"wall" range:"0,5"`                   // turn away from a wall, at contact
	WallRange  float64 `key:"wall_range" unit:"m" range:"0.01,1"` // gap at which that ends, m
	Noise      float64 `key:"noise" range:"0,1"`                  // deviation of the random turn in a crowd

	Merging float64 `key:"merging" unit:"m" range:"0,1"` // further gap kept to somebody who comes in from the side, m
	Press   float64 `key:"press" range:"0,5"`            // how much the time gap and the standoff shrink where the way narrows
	Drive   float64 `key:"drive" range:"0,10"`           // how much more they do for somebody in a hurry
	Jostle  float64 `key:"jostle" range:"0,3"`           // how much less of the merging gap they keep
}

// Defaults returns the constants that were fitted to laboratory crowds. A later release may fit them anew.
func Defaults() Parameters {
	return Parameters{ // from `make calibrate`, except Creep; StairGap is from the case stair-capacity, and Drive from the Hermes runs
		StairGap: 1.35, Creep: 0.1,
		Relaxation: 0.189, TimeGap: 0.634, Standoff: 0.11, Lane: 0.806, Urge: 0.309, Caution: 0.0601, Repulsion: 1.22, Range: 1.2, Behind: 0.796, Braking: 0.0916,
		Sidestep: 1.59, Overtake: 0.0622, Wall: 0.149, WallRange: 0.255, Noise: 0.18, Merging: 0.404, Press: 1.3, Drive: 1.55, Jostle: 1.21,
	}
}

// check holds each constant to the range in its tag.
func (p Parameters) check() error {
	for field, value := range reflect.ValueOf(p).Fields() {
		var least, most float64
		if _, err := fmt.Sscanf(field.Tag.Get("range"), "%g,%g", &least, &most); err != nil {
			return err
		}
		if !(value.Float() >= least && value.Float() <= most) {
			return fmt.Errorf("the parameter %s must lie between %g and %g, not %g", field.Name, least, most, value.Float())
		}
	}
	return nil
}
