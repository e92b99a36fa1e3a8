package fdsdeck

import (
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// domain is the space of the fire's meshes, with what stands in it.
type domain struct {
	*deck
	meshes       []*mesh
	meshIndex    *index
	whole, world box // round all meshes; the same with a margin

	solids         *index // the obstructions, then the floor that fills cracks, then all of the world that is in no mesh
	obstructions   int    // how many of them there are
	firstBeyond    int
	sides, tall    *index // open vents in the domain's sides, just beyond it; those that reach the top of their mesh
	lids, floorGap *index // open vents in its top and bottom
	ventOf         []*record
}

func (d *deck) newDomain(meshes []*mesh, solids, holes []block) *domain {
	const margin = 2 * headroom
	alignMeshes(meshes)
	m := &domain{deck: d, meshes: meshes, meshIndex: d.newIndex(boxesOf(meshes))}
	m.whole = hullOf(m.meshIndex.boxes)
	m.world = m.whole.padded(margin)
	m.world[up] = m.world[up].padded(margin)
	parts := m.cutHoles(solids, holes)
	m.obstructions = len(parts)
	parts = append(parts, d.crackFillers(parts)...)
	m.firstBeyond = len(parts)
	m.solids = d.newIndex(append(parts, m.meshIndex.outside(m.world)...))
	m.readVents()
	return m
}

// alignMeshes closes the gaps that rounded coordinates leave between meshes.
func alignMeshes(meshes []*mesh) {
	for axis := range 3 {
		var faces []*int
		for _, m := range meshes {
			if m.box[axis].length() > 2*skin {
				faces = append(faces, &m.box[axis].lo, &m.box[axis].hi)
			}
		}
		slices.SortFunc(faces, func(a, b *int) int { return *a - *b })
		for k := 1; k < len(faces); k++ {
			if *faces[k]-*faces[k-1] <= skin {
				*faces[k] = *faces[k-1]
			}
		}
	}
}

func (m *domain) cutHoles(solids, holes []block) (parts []box) {
	var cutters []box
	for _, hole := range holes {
		if hole.inFire {
			cutters = append(cutters, hole.box)
		}
	}
	all, none := m.newIndex(cutters), m.newIndex(nil)
	for _, solid := range solids {
		var grid *mesh
		m.meshIndex.search(solid.box, func(k int) bool {
			grid = m.meshes[k]
			return false
		})
		switch {
		case !solid.inFire:
			m.List(draft.Serious, "obstructions with EVACUATION=.TRUE. that are not read, since there is no evacuation mesh", "%s", solid.record)
		case grid == nil:
			m.List(draft.Dropped, "obstructions outside all meshes", "%s", solid.record)
		case solid.permitsHole:
			parts = m.pierce(parts, solid.common(m.world), all, grid)
		default:
			parts = m.pierce(parts, solid.common(m.world), none, grid)
		}
	}
	return parts
}

// crackFillers returns floor for the cracks between slabs of one height. The grid closes some, and a doorway's HOLE cuts others.
func (d *deck) crackFillers(solids []box) (fillers []box) {
	const widestCrack, leastSlab = 400, 500
	var tops []box
	for _, s := range solids {
		if max(s[0].length(), s[1].length()) >= leastSlab {
			tops = append(tops, s.between(s[up].hi-1, s[up].hi))
		}
	}
	index := d.newIndex(tops)
	for _, a := range tops {
		for axis := range up {
			if a[axis].length() < leastSlab {
				continue
			}
			side := a.side(axis, 1)
			for _, k := range index.overlapping(side.strip(0, widestCrack+1)) {
				filler := side.strip(0, tops[k][axis].lo-side.at)
				filler[1-axis] = side.along.common(tops[k][1-axis])
				if tops[k][axis].lo > side.at && tops[k][axis].length() >= leastSlab && d.spend(100) {
					fillers = append(fillers, filler)
				}
			}
		}
	}
	return fillers
}

// readVents finds the parts of the domain's boundary that are open.
func (m *domain) readVents() {
	var sides, tall, lids, floors []box
	for _, r := range m.all("VENT") {
		if !strings.EqualFold(r.text("SURF_ID"), "OPEN") || r.logical("EVACUATION", false) {
			continue
		}
		if m.controlOf(r) != nil {
			m.List(draft.Serious, "open vents with a DEVC_ID or CTRL_ID, which are taken as open throughout", "%s", r)
		}
		before := len(sides) + len(lids) + len(floors)
		m.eachFace(r, func(grid *mesh, face box, axis, sign int) {
			face[axis] = span{face[axis].lo + min(0, sign), face[axis].hi + max(0, sign)}
			for _, part := range m.meshIndex.outside(face) {
				switch {
				case axis == up && sign > 0:
					lids = append(lids, part)
				case axis == up:
					floors = append(floors, part)
				default:
					sides = append(sides, part)
					m.ventOf = append(m.ventOf, r)
					if grid.snap(up, part[up].hi) >= grid.box[up].hi {
						tall = append(tall, part)
					}
				}
			}
		})
		if len(sides)+len(lids)+len(floors) == before {
			m.List(draft.Serious, "open vents that are not on the outside of a mesh, and are no exits", "%s", r)
		}
	}
	m.sides, m.tall = m.newIndex(sides), m.newIndex(tall)
	m.lids, m.floorGap = m.newIndex(lids), m.newIndex(floors)
}

var faceNames = []string{"XMIN", "XMAX", "YMIN", "YMAX", "ZMIN", "ZMAX"}

// eachFace visits the parts of the meshes' faces that a vent covers.
func (m *domain) eachFace(r *record, visit func(grid *mesh, face box, axis, sign int)) {
	meshID := r.text("MESH_ID")
	offer := func(grid *mesh, vent box, side int) {
		axis, sign := side/2, side%2*2-1
		face := grid.common(vent)
		at := [2]int{grid.box[axis].lo, grid.box[axis].hi}[side%2]
		face[axis] = span{at, at}
		isOnFace := grid.snapSpan(axis, vent[axis]) == face[axis]
		if isOnFace && face[(axis+1)%3].length() > 0 && face[(axis+2)%3].length() > 0 && (meshID == "" || meshID == grid.record.id()) {
			visit(grid, face, axis, sign)
		}
	}
	if name := strings.ToUpper(r.text("MB")); name != "" {
		side := slices.Index(faceNames, name)
		if side < 0 {
			r.fail("MB is `%.20s`, and must be one of %s", name, strings.Join(faceNames, ", "))
			return
		}
		for k := 0; k < len(m.meshes) && m.spend(20); k++ {
			offer(m.meshes[k], flattened(m.meshes[k].box, side), side)
		}
		return
	}
	for _, vent := range m.ventBoxes(r) {
		const reach = 1000 // mm: half of any likely cell
		near := vent.padded(reach)
		near[up] = near[up].padded(reach)
		for _, k := range m.meshIndex.touching(near) {
			for side := range faceNames {
				offer(m.meshes[k], vent, side)
			}
		}
	}
}

// flattened returns a face of a box, numbered as in faceNames.
func flattened(b box, side int) box {
	at := [2]int{b[side/2].lo, b[side/2].hi}[side%2]
	b[side/2] = span{at, at}
	return b
}

// ventBoxes returns where a vent lies that is given by DB, by a plane or by XB.
func (m *domain) ventBoxes(r *record) []box {
	whole := m.whole
	if name := strings.ToUpper(r.text("DB")); name != "" {
		side := slices.Index(faceNames, name)
		if side < 0 {
			r.fail("DB is `%.20s`, and must be one of %s", name, strings.Join(faceNames, ", "))
			return nil
		}
		return []box{flattened(whole, side)}
	}
	for axis, key := range []string{"PBX", "PBY", "PBZ"} {
		if r.has(key) {
			at := millimetres(r.within(key, 0, -maxCoordinate, maxCoordinate))
			whole[axis] = span{at, at}
			return []box{whole}
		}
	}
	return m.boxes(r)
}

// openParts returns the parts of a floor's edge at which some vents are open from a step up to head height.
func (m *domain) openParts(e edge, vents *index) (open []edge) {
	probe := e.strip(0, 1).between(e.z+sameLevel, e.z+headroom)
	if !vents.meets(probe) {
		return nil
	}
	shut := vents.outside(probe)
	for k := range shut {
		shut[k] = shut[k].column()
	}
	for _, part := range m.subtract(nil, probe, shut) {
		e.along = part[1-e.axis]
		open = append(open, e)
	}
	return open
}
