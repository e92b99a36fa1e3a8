package ifc

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// sharedModels is a folder beside the repository, with real models that are not part of it.
const sharedModels = "../../../../shared/buildings"

func sharedPlan(t *testing.T, name string) plan {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(sharedModels, name))
	if err != nil {
		t.Skipf("no real model to read: %v", err)
	}
	return importPlan(t, data, 10)
}

// passage is a door or an exit.
type passage struct {
	scenario.Element
	line scenario.Points
}

// doors returns those that stand for an IfcDoor, and not for an opening or the end of an outside stair.
func (p plan) doors() (all []passage) {
	for _, door := range p.Doors {
		all = append(all, passage{door.Element, door.Line})
	}
	for _, exit := range p.Exits {
		all = append(all, passage{exit.Element, exit.Line})
	}
	return slices.DeleteFunc(all, func(d passage) bool {
		return strings.HasPrefix(d.Name, "opening") || strings.HasSuffix(d.Name, " exit")
	})
}

// The areas and door counts are IfcOpenShell's.
func TestRealBuildingsEmpty(t *testing.T) {
	for name, c := range map[string]struct {
		areas          map[float64]float64 // by height
		doors, flights int
	}{
		"AC11-Institute-Var-2.ifc": {map[float64]float64{-3: 452, 0: 456, 3: 442, 6: 442, 9: 476}, 77, 12},
		"AC20-FZK-Haus.ifc":        {map[float64]float64{0: 101, 2.7: 107}, 5, 1},
		"Duplex_A.ifc":             {map[float64]float64{0: 126, 3.1: 114}, 14, 2},
	} {
		t.Run(name, func(t *testing.T) {
			p := sharedPlan(t, name)
			for z, want := range c.areas {
				t.Logf("z = %g: %.1f m², against %g", z, p.roomArea(z), want)
				drafttest.Near(t, p.roomArea(z), want, 0.03*want)
				if !slices.ContainsFunc(p.Crowds, func(crowd scenario.Crowd) bool { return crowd.Z == z && *crowd.Count > 0 }) {
					t.Errorf("nobody starts at z = %g", z)
				}
			}
			if len(p.doors()) != c.doors || len(p.Stairs) != c.flights {
				t.Errorf("%d doors and %d flights, want %d and %d", len(p.doors()), len(p.Stairs), c.doors, c.flights)
			}
			if !testing.Short() || p.people() < 50 {
				drafttest.Evacuate(t, p.Source, p.people())
			}
		})
	}
}

func TestIncompleteBuildingsSayWhatTheyLack(t *testing.T) {
	for name, parts := range map[string][]string{
		"Jesse.1.ifc":          {"floor with no space on it is the slabs less the walls", "doors that lead to no floor", "not at ground level", "rooms with no way out"},
		"creative-freedom.ifc": {"they meet no floor: `StairFlight` at its foot", "rooms with no way out, which get nobody: `living-space/0`"},
	} {
		t.Run(name, func(t *testing.T) {
			p := sharedPlan(t, name)
			p.says(t, parts...)
			if !testing.Short() {
				drafttest.Evacuate(t, p.Source, p.people())
			}
		})
	}
}
