package navmesh

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// Mesh is a built plan. Several goroutines may use it at once.
type Mesh struct {
	surface  *surface.Mesh
	warnings Faults

	mutex sync.Mutex
	ways  map[float64]*surface.Ways // by radius
}

// Warnings returns the doubts about the plan that did not stop it from being built.
func (m *Mesh) Warnings() Faults { return slices.Clone(m.warnings) }

// Triangles returns the floor at height z, each triangle anticlockwise. It returns none if no room is at that height.
func (m *Mesh) Triangles(z float64) [][3]r2.Vec {
	level, ok := m.surface.LevelAt(z)
	if !ok {
		return nil
	}
	var triangles [][3]r2.Vec
	for _, t := range m.surface.Levels[level].Triangles {
		triangles = append(triangles, [3]r2.Vec{m.surface.World(t.Corners[0]), m.surface.World(t.Corners[1]), m.surface.World(t.Corners[2])})
	}
	return triangles
}

// Surface is for Wayfield's own packages. No other module can make its argument.
func (m *Mesh) Surface(surface.Key) *surface.Mesh { return m.surface }
