package scenario

import (
	"path/filepath"
	"reflect"
	"sort"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// Hazard is smoke and gases in one place. Where hazards overlap, the worst value of each quantity holds.
type Hazard struct {
	Element
	Shape      Shape   `key:"shape"`
	In         string  `key:"in"`                                  // a room or area whose shape to use; resolved on loading
	Height     float64 `key:"height" unit:"m" range:"0.01,10000"`  // it holds on floors and stairs from Z up to, but not at, Z + Height
	Extinction Curve   `key:"extinction" unit:"/m" range:"0,1000"` // K, 1/m
	CO         Curve   `key:"co" unit:"ppm" range:"0,1e6"`         // ppm
	CO2        Curve   `key:"co2" unit:"%" range:"0,100"`          // %
	O2         Curve   `key:"o2" unit:"%" range:"0,21"`            // %

	Temperature Curve `key:"temperature" unit:"C" range:"-50,2000"` // °C
}

func (h *Hazard) setDefaults() { h.Height = 2 }

// Curve is a value over time: a number, or [time, value] points joined by straight lines.
// The first and last value hold before and after them.
type Curve Points

func (c *Curve) decode(d *decoder, n *node, f field) {
	if n.kind != listNode {
		*c = Curve{{Y: d.number(n, f)}}
		return
	}
	before := len(d.problems)
	(*Points)(c).decodePairs(d, n, f, "s", f.unit)
	if len(*c) == 0 && len(d.problems) == before {
		d.problems.at(n, "`%s` needs a number or some [time, value] points", f.key)
	}
	for i, p := range *c {
		if i > 0 && p.X < (*c)[i-1].X {
			d.problems.at(n, "the times of `%s` must never fall", f.key)
		}
		if p.Y < f.low || p.Y > f.high {
			d.problems.at(n, "`%s` is %s, but must lie between %s and %s", f.key, flow.Number(p.Y), flow.Number(f.low), flow.Number(f.high))
		}
	}
}

// At returns the value at a time. The curve must have a point.
func (c Curve) At(time float64) float64 {
	i := sort.Search(len(c), func(i int) bool { return c[i].X > time })
	if i == 0 || i == len(c) {
		return c[max(0, i-1)].Y
	}
	return c[i-1].Y + (c[i].Y-c[i-1].Y)*(time-c[i-1].X)/(c[i].X-c[i-1].X)
}

// FDS is the slices of a Fire Dynamics Simulator run.
type FDS struct {
	Origin
	File   string    `key:"file" required:"true"`             // its .smv; absolute after loading
	Offset []float64 `key:"offset" unit:"m" range:"-1e8,1e8"` // where its origin lies in the scenario: x, y, z
	Start  float64   `key:"start" unit:"s" range:"-1e6,1e6"`  // its time when this run starts
	SHA256 string    `key:"sha256"`                           // of what was read; other data is refused

	// What conversions need and FDS's output does not record.
	VisibilityFactor float64 `key:"visibility_factor" range:"0.1,100"`
	MaxVisibility    float64 `key:"max_visibility" unit:"m" range:"1,1e6"`
	MassExtinction   float64 `key:"mass_extinction" range:"100,1e5"` // of soot, m²/kg
	Density          float64 `key:"density" range:"0.1,10"`          // of the gas, kg/m³
	MolarMass        float64 `key:"molar_mass" range:"2,200"`        // of the gas, g/mol

	Slices   []fds.Slice
	Warnings []string // of the reader
}

func (s *FDS) setDefaults() {
	c := fds.Defaults
	s.VisibilityFactor, s.MaxVisibility = c.VisibilityFactor, c.MaxVisibility
	s.MassExtinction, s.Density, s.MolarMass = c.MassExtinction, c.Density, c.MolarMass
}

func (s *FDS) decode(d *decoder, n *node, f field) {
	before := len(d.problems)
	s.Offset = make([]float64, 3)
	d.structure(n, reflect.ValueOf(s).Elem(), f.key)
	if len(d.problems) > before {
		return
	}
	if len(s.Offset) != 3 {
		d.problems.Add(s.Origin, "offset", "`offset` must be [x, y, z]")
	}
	s.File = d.pathTo(s.File)
	if absolute, err := filepath.Abs(s.File); err == nil {
		s.File = absolute
	}
	run, err := fds.Open(s.File, fds.Constants{
		VisibilityFactor: s.VisibilityFactor, MaxVisibility: s.MaxVisibility,
		MassExtinction: s.MassExtinction, Density: s.Density, MolarMass: s.MolarMass,
	})
	if err != nil {
		d.problems.Add(s.Origin, "file", "%v", err)
	} else if s.SHA256 != "" && s.SHA256 != run.Digest {
		d.problems.Add(s.Origin, "sha256", "the slices of %s are not those that this scenario was run with; remove `sha256` to use them", s.File)
	}
	s.Slices, s.SHA256, s.Warnings = run.Slices, run.Digest, run.Warnings
}

func (r *resolver) hazards() {
	names := map[string]string{}
	for i := range r.Hazards {
		h := &r.Hazards[i]
		r.name(&h.Element, "hazard", i, names)
		r.borrowShape(&h.Element, &h.Shape, &h.In)
		if h.Shape == nil && h.In == "" {
			r.problems.Add(h.Origin, "", "hazard `%s` needs a `shape` or an `in`", h.Name)
		}
		if len(h.Extinction)+len(h.CO)+len(h.CO2)+len(h.O2)+len(h.Temperature) == 0 {
			r.problems.Add(h.Origin, "", "hazard `%s` needs some of `extinction`, `co`, `co2`, `o2` and `temperature`", h.Name)
		}
	}
}

// HasFire reports whether any smoke, gas or heat is given.
func (sc *Scenario) HasFire() bool { return sc.Hazards != nil || sc.FDS != nil }
