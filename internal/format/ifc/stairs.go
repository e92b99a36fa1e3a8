package ifc

import (
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
)

// readStairs takes the flights and landings of one stair together, whether they are parts of it or one mesh.
func (m *model) readStairs(building *floorplan.Building) {
	var wholes []*entity
	solids := map[*entity][]*solid{}
	for _, e := range m.all("STAIR", "STAIRFLIGHT", "RAMP", "RAMPFLIGHT", "SLAB", "SLABSTANDARDCASE", "TRANSPORTELEMENT") {
		whole := e
		if m.parent[e].is("STAIR", "RAMP") {
			whole = m.parent[e]
		} else if strings.HasPrefix(e.kind, "SLAB") && !m.slopes(e) || e.kind == "TRANSPORTELEMENT" && m.predefinedType(e, 8) != "ESCALATOR" {
			continue
		}
		if _, known := solids[whole]; !known {
			wholes = append(wholes, whole)
		}
		solids[whole] = append(solids[whole], m.bodyOf(e).solids...)
	}
	for _, whole := range wholes {
		name, stepped := nameOf(whole), whole.is("STAIR", "STAIRFLIGHT", "TRANSPORTELEMENT")
		climb := func(treads []floorplan.Tread) bool { return building.Climb(m.Draft, name, treads) }
		switch {
		case m.Failed():
		case stepped && (climb(treadsOf(m.Draft, solids[whole])) || climb(treadsOf(m.Draft, m.solidsWithin(whole)))), climb(bandsOf(m.Draft, solids[whole])):
			if whole.is("TRANSPORTELEMENT") {
				m.List(draft.Assumed, "escalators, which are taken as stopped", "`%s`", name)
			}
		default:
			m.List(draft.Serious, "stairs and ramps that are left out, since no treads or slope could be found in them", "`%s`", name)
		}
	}
}

// solidsWithin returns those of a whole and of all its parts but railings. Some programs write treads as members, plates or coverings.
func (m *model) solidsWithin(whole *entity) (solids []*solid) {
	seen := map[*entity]bool{}
	for todo := []*entity{whole}; len(todo) > 0; todo = todo[1:] {
		if e := todo[0]; !seen[e] && !e.is("RAILING") && (e == whole || !e.is("STAIR", "RAMP")) {
			seen[e] = true
			solids = append(solids, m.bodyOf(e).solids...)
			todo = append(todo, m.parts[e]...)
		}
	}
	return solids
}
