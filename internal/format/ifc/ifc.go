// Package ifc imports a building model in IFC 2x3, 4 or 4.3: its storeys, spaces, doors, stairs and ramps.
package ifc

import (
	"bytes"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
)

// Import adds a model to the draft.
func Import(d *draft.Draft, data []byte) {
	if bytes.IndexByte(data[:min(len(data), 4)], 0) >= 0 { // UTF-16 or UTF-32
		data = []byte(d.Decode(data))
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if !bytes.HasPrefix(data[skipBlanks(data, 0):], []byte("ISO-10303-21")) {
		d.Fail("this is no IFC file in the STEP form, which starts with ISO-10303-21; export it as .ifc, not as ifcXML or JSON")
		return
	}
	f, err := parse(data)
	if !d.Check(err) {
		return
	}
	m := newModel(d, f)
	parts := m.readParts()
	var building floorplan.Building
	m.readStairs(&building)
	levels := m.findLevels(parts)
	if len(levels) == 0 && !d.Failed() {
		d.Fail("the model has neither spaces nor floor slabs; export it with its rooms (IfcSpace), or with its slabs and walls")
	}
	for _, l := range levels {
		if !d.Failed() {
			m.drawLevel(l, parts)
			building.Storeys = append(building.Storeys, l.Storey)
		}
	}
	if d.Failed() {
		return
	}
	m.completeLevels(levels, parts.doors)
	m.listTheRest()
	d.Furnished = true
	floorplan.Add(d, building)
}

// readStairs takes the flights and landings of one stair together, whether they are parts of it or one mesh.
func (m *model) readStairs(building *floorplan.Building) {
	var wholes []*entity
	solids := map[*entity][]*solid{}
	for _, e := range m.all("STAIR", "STAIRFLIGHT", "RAMP", "RAMPFLIGHT", "SLAB", "SLABSTANDARDCASE", "TRANSPORTELEMENT") {
		whole := e
		if m.parent[e].is("STAIR", "RAMP") {
			whole = m.parent[e]
		} else if strings.HasPrefix(e.kind, "SLAB") && !m.slopes(e) || e.kind == "TRANSPORTELEMENT" && e.get(8).text != "ESCALATOR" {
			continue
		}
		if _, known := solids[whole]; !known {
			wholes = append(wholes, whole)
		}
		solids[whole] = append(solids[whole], m.bodyOf(e).solids...)
	}
	for _, whole := range wholes {
		name, stepped := nameOf(whole), whole.is("STAIR", "STAIRFLIGHT", "TRANSPORTELEMENT")
		switch {
		case m.Failed():
		case stepped && building.Climb(m.Draft, name, treadsOf(m.Draft, solids[whole], false)), building.Climb(m.Draft, name, treadsOf(m.Draft, solids[whole], true)):
			if whole.is("TRANSPORTELEMENT") {
				m.List(draft.Assumed, "escalators, which are taken as stopped", "`%s`", name)
			}
		default:
			m.List(draft.Serious, "stairs and ramps that are left out, since no treads or slope could be found in them", "`%s`", name)
		}
	}
}

// listTheRest names the kinds of element that could block or carry people, and are not read.
func (m *model) listTheRest() {
	for _, kind := range []struct{ what, kinds string }{
		{"furniture", "FURNISHINGELEMENT FURNITURE SYSTEMFURNITUREELEMENT"},
		{"elements of no stated kind (IfcBuildingElementProxy)", "BUILDINGELEMENTPROXY"},
		{"fixtures and equipment", "SANITARYTERMINAL FLOWTERMINAL ELECTRICAPPLIANCE EQUIPMENTELEMENT ENERGYCONVERSIONDEVICE UNITARYEQUIPMENT TANK BOILER"},
		{"beams and braces, even low ones", "BEAM BEAMSTANDARDCASE"},
	} {
		if count := len(m.all(strings.Fields(kind.kinds)...)); count > 0 {
			m.List(draft.Dropped, "what may stand in the way, and can be added under `obstacles`", "%s × %d", kind.what, count)
		}
	}
	for _, e := range m.byKind["TRANSPORTELEMENT"] {
		if e.get(8).text != "ESCALATOR" {
			m.List(draft.Dropped, "lifts and walkways, which can be added under `lifts` and `stairs`", "`%s`", nameOf(e))
		}
	}
	if m.missing > 0 {
		m.Warn("%d references lead to entities that the file does not hold, so parts of the model may be missing", m.missing)
	}
}

// parts are the elements that make a storey.
type parts struct {
	spaces   []*space
	slabs    []slab
	walls    []*body
	glazing  []*body // windows, which fill holes that may be cut into the walls' own meshes
	roofs    []*body
	railings []*body
	doors    []*door
}

func (m *model) readParts() (p parts) {
	p.spaces, p.slabs, p.doors = m.readSpaces(), m.readSlabs(), m.readDoors()
	walls := m.all("WALL", "WALLSTANDARDCASE", "WALLELEMENTEDCASE", "COLUMN", "COLUMNSTANDARDCASE", "CURTAINWALL", "CHIMNEY")
	for _, e := range m.all("PLATE", "PLATESTANDARDCASE", "MEMBER", "MEMBERSTANDARDCASE", "BUILDINGELEMENTPART") {
		if whole := m.parent[e]; whole.is("CURTAINWALL", "WALL", "WALLSTANDARDCASE", "WALLELEMENTEDCASE", "COLUMN") || whole == nil && strings.HasPrefix(e.kind, "PLATE") {
			walls = append(walls, e)
		}
	}
	p.walls, p.railings = m.bodiesOf(walls), m.bodiesOf(m.byKind["RAILING"])
	p.roofs = m.bodiesOf(slices.DeleteFunc(m.all("ROOF", "SLAB", "SLABSTANDARDCASE"), func(e *entity) bool { return !m.isRoof(e) }))
	p.glazing = m.bodiesOf(m.all("WINDOW", "WINDOWSTANDARDCASE"))
	return p
}
