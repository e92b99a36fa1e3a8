package draft

import (
	"errors"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

var planSections = []string{"rooms", "obstacles", "doors", "stairs", "exits"}

// settle meshes the plan, if there is a reason to. It leaves out the derived items that the plan does not take, and fills the rooms.
func (d *Draft) settle() {
	const rounds = 8 // a round finds the faults of one stage of meshing
	fills := d.Has("rooms") && (d.Occupancy > 0 || d.Furnished && !d.Has("crowds") && !d.Has("sources"))
	derived := slices.ContainsFunc(planSections, func(section string) bool {
		return slices.ContainsFunc(d.lists[section], func(it Item) bool { return it.Has(derivedKey) })
	})
	for round := 0; round < rounds && (fills || derived); round++ {
		sc, mesh, faults := d.meshPlan()
		if faults == nil && fills {
			d.fillRooms(sc, mesh)
		}
		if !d.leaveOut(faults) {
			if faults != nil && fills {
				d.Warn("nobody is placed, since the plan has faults")
			}
			return
		}
	}
}

func (d *Draft) meshPlan() (sc *scenario.Scenario, mesh *surface.Mesh, faults scenario.Problems) {
	var text strings.Builder
	d.writeSections(&text, planSections)
	sc, err := scenario.ParsePart(d.Path, text.String())
	if err == nil {
		mesh, _, err = building.Mesh(sc)
	}
	errors.As(err, &faults)
	return sc, mesh, faults
}

// leaveOut removes the derived items that have a fault, and reports whether there were any.
func (d *Draft) leaveOut(faults scenario.Problems) (found bool) {
	byLine := map[int]string{}
	for _, fault := range slices.Backward(faults) {
		if !fault.Doubt {
			byLine[fault.Line], _, _ = strings.Cut(fault.Message, ";")
		}
	}
	line := 0
	for _, section := range planSections {
		line += min(1, len(d.lists[section]))
		d.lists[section] = slices.DeleteFunc(d.lists[section], func(it Item) bool {
			line++
			if byLine[line] == "" || !it.Has(derivedKey) {
				return false
			}
			d.List(Serious, "left out, since the plan does not take it", "%s", byLine[line])
			found = true
			return true
		})
	}
	return found
}
