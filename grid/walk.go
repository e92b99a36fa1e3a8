package grid

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// Walk is the way through a building to the nearest of some exits or areas.
// All doors are open and all barriers stand. One-way doors and stairs are obeyed.
type Walk struct {
	Mesh    *navmesh.Mesh
	To      []string // names of exits and areas; none means every exit
	Radius  float64  // of the body, m, up to 0.6; the way leads through no gap that is too narrow for it
	Spacing float64  // of the lattice, m, from 0.02 to 1; 0 means 0.2
	// Slowness says, by the name of an area, how many metres a metre there counts as, from 0.01 to 100.
	Slowness map[string]float64
}

// Field is a solved Walk. Several goroutines may read it at once.
type Field struct {
	mesh  *surface.Mesh
	field tiles.Field
	times tiles.Canvas
}

// Solve rasterises the building and solves the field.
func (w Walk) Solve(solver Solver) (*Field, error) {
	w.Spacing = cmp.Or(w.Spacing, 0.2)
	switch {
	case solver == nil:
		return nil, errNoSolver
	case w.Mesh == nil:
		return nil, errors.New("the walk has no mesh")
	case !(w.Radius >= 0 && w.Radius <= surface.MaxRadius):
		return nil, fmt.Errorf("the radius must lie between 0 and %g m, not %g", surface.MaxRadius, w.Radius)
	case !(w.Spacing >= 0.02 && w.Spacing <= 1):
		return nil, fmt.Errorf("the spacing must lie between 0.02 and 1 m, not %g", w.Spacing)
	}
	mesh := w.Mesh.Surface(surface.Key{})
	places, err := w.places(mesh)
	if err != nil {
		return nil, err
	}
	slowness, err := w.areaSlowness(mesh)
	if err != nil {
		return nil, err
	}
	lattice, err := Rasterise(tiles.Plan{Mesh: mesh, Spacing: w.Spacing, Slowness: slowness})
	if err != nil {
		return nil, err
	}
	terrain := lattice.NewTerrain(w.Radius, slopes(mesh), mesh.OpenGates(), make(surface.Passable, mesh.Gates()))
	f := &Field{mesh: mesh, field: terrain.NewField(places)}
	f.field.Solve(solver, &f.times, new(tiles.Canvas), nil)
	return f, nil
}

func (w Walk) places(mesh *surface.Mesh) ([]*surface.Place, error) {
	var places []*surface.Place
	all := slices.Concat(mesh.Exits, mesh.Areas)
	for k := range all {
		if slices.Contains(w.To, all[k].Name) || len(w.To) == 0 && k < len(mesh.Exits) {
			places = append(places, &all[k])
		}
	}
	for _, name := range w.To {
		if !slices.ContainsFunc(places, func(p *surface.Place) bool { return p.Name == name }) {
			return nil, fmt.Errorf("the plan has no exit or area `%s`", name)
		}
	}
	if len(places) == 0 {
		return nil, errors.New("the plan has no exit; add one, or name an area to go to")
	}
	return places, nil
}

func (w Walk) areaSlowness(mesh *surface.Mesh) ([]float64, error) {
	for _, name := range slices.Sorted(maps.Keys(w.Slowness)) {
		if !slices.ContainsFunc(mesh.Areas, func(p surface.Place) bool { return p.Name == name }) {
			return nil, fmt.Errorf("the plan has no area `%s`", name)
		}
		if value := w.Slowness[name]; !(value >= 0.01 && value <= 100) {
			return nil, fmt.Errorf("the slowness of `%s` must lie between 0.01 and 100, not %g", name, value)
		}
	}
	slowness := make([]float64, len(mesh.Areas))
	for k, area := range mesh.Areas {
		slowness[k] = cmp.Or(w.Slowness[area.Name], 1)
	}
	return slowness, nil
}

// slopes counts each flight by its length along the slope.
func slopes(mesh *surface.Mesh) surface.Slowness {
	slowness := make(surface.Slowness, len(mesh.Flights))
	for k, flight := range mesh.Flights {
		slope := math.Hypot(flight.Run, flight.Rise) / flight.Run
		slowness[k] = [2]float64{slope, slope}
		if flight.OneWay {
			slowness[k][1] = math.Inf(1)
		}
	}
	return slowness
}

// At returns the length of the way from a point, m, and the unit vector in plan along which it starts.
// Stairs count by their slope, and slow areas by their slowness. The way keeps about 0.3 m from corners.
// The length is +Inf and the vector zero if the point is not on the floor, or if there is no way from it.
func (f *Field) At(p r3.Vec) (length float64, direction r2.Vec) {
	level, local, ok := f.mesh.Find(p)
	if !ok {
		return math.Inf(1), r2.Vec{}
	}
	length, _, direction = f.field.Read(f.times.Values, level, local)
	return length, direction
}
