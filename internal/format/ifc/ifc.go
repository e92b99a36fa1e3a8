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
	if len(bytes.TrimSpace(data)) == 0 {
		d.Fail("the file is empty")
		return
	}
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
	for k, l := range levels {
		m.addVoids(l, k == 0)
	}
	for k, l := range levels {
		if !d.Failed() {
			m.drawLevel(l, parts, m.floorsOver(l, levels[k+1:]))
			building.Storeys = append(building.Storeys, l.Storey)
		}
	}
	if d.Failed() {
		return
	}
	m.completeLevels(levels, parts.doors)
	m.listTheRest(parts.railings)
	d.Furnished = true
	floorplan.Add(d, building)
}

// parts are the elements that make a storey.
type parts struct {
	spaces   []*space
	slabs    []slab
	walls    []*body
	glazing  []*body // windows, which fill holes that may be cut into the walls' own meshes
	roofs    []*body
	railings []*railing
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
	p.walls = m.bodiesOf(walls)
	m.listBodiless(walls)
	for _, e := range m.byKind["RAILING"] {
		p.railings = append(p.railings, &railing{body: m.bodyOf(e)})
	}
	p.roofs = m.bodiesOf(slices.DeleteFunc(m.all("ROOF", "SLAB", "SLABSTANDARDCASE"), func(e *entity) bool { return !m.isRoof(e) }))
	p.glazing = m.bodiesOf(m.all("WINDOW", "WINDOWSTANDARDCASE"))
	return p
}
