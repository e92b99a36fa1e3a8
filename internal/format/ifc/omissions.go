package ifc

import (
	"maps"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// commonNames are those of the kinds of element that are not read, and that most models have.
var commonNames = []struct{ what, kinds string }{
	{"furniture", "FURNISHINGELEMENT FURNITURE SYSTEMFURNITUREELEMENT"},
	{"elements of no stated kind (IfcBuildingElementProxy)", "BUILDINGELEMENTPROXY"},
	{"fixtures and equipment", "SANITARYTERMINAL FLOWTERMINAL ELECTRICAPPLIANCE EQUIPMENTELEMENT ENERGYCONVERSIONDEVICE UNITARYEQUIPMENT TANK BOILER"},
	{"beams and braces, even low ones", "BEAM BEAMSTANDARDCASE MEMBER MEMBERSTANDARDCASE"},
}

// harmless are the kinds that are accounted for elsewhere, are no bodies, or lie under the floor or within other elements.
var harmless = strings.Fields(`SITE BUILDING BUILDINGSTOREY SPATIALZONE EXTERNALSPATIALELEMENT ANNOTATION GRID VIRTUALELEMENT DISTRIBUTIONPORT
	OPENINGELEMENT OPENINGSTANDARDCASE DOOR DOORSTANDARDCASE TRANSPORTELEMENT COVERING FOOTING PILE REINFORCINGBAR REINFORCINGMESH`)

// listTheRest names whatever could block or carry people, and has not been read.
func (m *model) listTheRest(railings []*railing) {
	counts := m.countUnread()
	list := func(what string, count int) {
		if count > 0 {
			m.List(draft.Dropped, "what may stand in the way, and can be added under `obstacles`", "%s × %d", what, count)
		}
	}
	for _, common := range commonNames {
		count := 0
		for kind := range strings.FieldsSeq(common.kinds) {
			count += counts[kind]
			delete(counts, kind)
		}
		list(common.what, count)
	}
	list("railings that are not level or stand on no floor", len(slices.DeleteFunc(railings, func(r *railing) bool { return r.drawn })))
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		list("IFC"+kind[:min(len(kind), 40)], counts[kind])
	}
	for _, e := range m.byKind["TRANSPORTELEMENT"] {
		if m.predefinedType(e, 8) != "ESCALATOR" {
			m.List(draft.Dropped, "lifts and walkways, which can be added under `lifts` and `stairs`", "`%s`", nameOf(e))
		}
	}
	if m.missing > 0 {
		m.Warn("%d references lead to entities that the file does not hold, so parts of the model may be missing", m.missing)
	}
}

// countUnread returns the number of products of each kind that have a shape which nothing has asked for.
func (m *model) countUnread() map[string]int {
	counts := map[string]int{}
	for kind, all := range m.byKind {
		isAbstract := slices.ContainsFunc([]string{"REL", "PROPERTY", "STRUCTURAL"}, func(start string) bool { return strings.HasPrefix(kind, start) })
		if isAbstract || slices.Contains(harmless, kind) || all[0].get(0).text == "" { // products start with their id, and geometry does not
			continue
		}
		for _, e := range all {
			if m.bodies[e] == nil && e.ref(atRepresentation).is("PRODUCTDEFINITIONSHAPE") && !m.parent[e].is("STAIR", "RAMP", "ROOF", "RAILING") {
				counts[kind]++
			}
		}
	}
	return counts
}

// listBodiless names the walls or slabs that have no body, and no parts that might.
func (m *model) listBodiless(elements []*entity) {
	for _, e := range elements {
		if m.bodyOf(e).solids == nil && m.parts[e] == nil {
			m.List(draft.Serious, "walls, columns and slabs that have no body, and are left out", "`%s`", nameOf(e))
		}
	}
}
