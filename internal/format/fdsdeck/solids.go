package fdsdeck

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// Lengths in mm.
const (
	headroom  = 1800 // over a floor, and in an exit
	stoop     = 1500 // over a tread, since the underside of the flight above is stepped too
	sameLevel = 220  // a threshold or single step, as floorplan.SameStorey
	skin      = 10   // given to each side of a wall of no thickness
	narrowest = 500  // of a flight
)

// mesh is a block of FDS's grid.
type mesh struct {
	box
	record *record
	cells  [3]int
}

// snap returns the grid line that is nearest to a coordinate, going on beyond the mesh.
func (m *mesh) snap(axis, at int) int {
	size := float64(m.box[axis].length()) / float64(m.cells[axis])
	return m.box[axis].lo + int(math.Round(math.Round(float64(at-m.box[axis].lo)/size)*size))
}

func (m *mesh) snapSpan(axis int, s span) span { return span{m.snap(axis, s.lo), m.snap(axis, s.hi)} }

// readMeshes returns those of the fire, and those on which people walk.
func (d *deck) readMeshes() (fire, evacuation []*mesh) {
	var guiding []*mesh // of FDS+Evac, without people
	for _, r := range d.all("MESH") {
		var cells [3]int
		for axis, count := range r.numbers("IJK", 3, 10) {
			if count < 1 || count > 1e6 {
				r.fail("IJK has %g, and each must be from 1 to 1000000", count)
				return nil, nil
			}
			cells[axis] = int(count)
		}
		list := &fire
		if r.logical("EVACUATION", false) {
			list = &guiding
			if r.logical("EVAC_HUMANS", false) {
				list = &evacuation
			}
		}
		for _, b := range d.boxes(r) {
			if b.area() == 0 || list == &fire && !b.hasVolume() {
				r.fail("its XB encloses no space")
				return nil, nil
			}
			*list = append(*list, &mesh{b, r, cells})
		}
		if len(fire)+len(evacuation)+len(guiding) > maxMeshes {
			r.fail("the deck is beyond the limit of %d meshes", maxMeshes)
			return nil, nil
		}
	}
	if evacuation == nil {
		evacuation = guiding
	}
	d.checkExtent(slices.Concat(fire, evacuation))
	return fire, evacuation
}

func boxesOf(meshes []*mesh) (boxes []box) {
	for _, m := range meshes {
		boxes = append(boxes, m.box)
	}
	return boxes
}

func (d *deck) checkExtent(meshes []*mesh) {
	const highest = 10_000 // m, as for a scenario
	if len(meshes) == 0 {
		return
	}
	hull := hullOf(boxesOf(meshes))
	if across := metres(max(hull[0].length(), hull[1].length())); across > draft.MaxExtent {
		meshes[0].record.fail("the meshes span %.0f m, and the limit is %d m", across, draft.MaxExtent)
	} else if metres(max(-hull[up].lo, hull[up].hi)) > highest {
		meshes[0].record.fail("the meshes reach beyond the limit of %d m in height", highest)
	}
}

// block is an OBST or a HOLE, or one copy of it.
type block struct {
	box
	*role
}

// role is what the copies of a block have in common.
type role struct {
	record           *record
	inFire, inEvac   bool
	meshID           string
	permitsHole      bool
	onlyInEvacuation bool
}

func roleOf(r *record) *role {
	only := r.logical("EVACUATION", false)
	return &role{
		record: r, inFire: !only, inEvac: r.logical("EVACUATION", true), onlyInEvacuation: only,
		meshID: r.text("MESH_ID"), permitsHole: r.logical("PERMIT_HOLE", true),
	}
}

// readSolids returns the obstructions that stand in people's way.
func (d *deck) readSolids() (solids []block) {
	for _, r := range d.all("OBST", "GEOM") {
		if r.group == "GEOM" && (!r.has("XB") || r.has("ZVALS") || r.has("MOVE_ID") || r.has("VERTS") || r.has("BINARY_FILE")) {
			d.List(draft.Serious, "solids that are not read, since they are no boxes; where they block or carry people, add them under `obstacles`, `rooms` or `stairs`", "%s", r)
			continue
		}
		if r.text("SHAPE") != "" {
			d.List(draft.Assumed, "obstructions with a SHAPE, which are taken as the whole array of boxes", "%s", r)
		}
		role, control := roleOf(r), d.controlOf(r)
		for _, b := range d.boxes(r) {
			if control != nil && isDoor(b, control) {
				d.List(draft.Serious, doorsHeading, "%s", r)
				continue
			}
			if control != nil {
				d.List(draft.Serious, "obstructions that come or go in the fire, which are taken as standing throughout", "%s", r)
			}
			solids = append(solids, block{b, role})
		}
	}
	return solids
}

const doorsHeading = "door-sized obstructions and holes with a DEVC_ID or CTRL_ID, which are taken as doors that people can open at any time"

// readHoles returns those that people can pass.
func (d *deck) readHoles() (holes []block) {
	for _, r := range d.all("HOLE") {
		role, control := roleOf(r), d.controlOf(r)
		for _, b := range d.boxes(r) {
			switch {
			case control == nil:
			case isDoor(b, control):
				d.List(draft.Serious, doorsHeading, "%s", r)
			case control.logical("INITIAL_STATE", false):
				d.List(draft.Serious, "holes that close in the fire, which are taken as open throughout", "%s", r)
			default:
				d.List(draft.Serious, "holes that open in the fire, which are taken as shut throughout", "%s", r)
				continue
			}
			holes = append(holes, block{b, role})
		}
	}
	return holes
}

// controlOf returns the device or control that makes something come or go, or nil.
func (d *deck) controlOf(r *record) *record {
	for _, group := range []string{"DEVC", "CTRL"} {
		if id := r.text(group + "_ID"); id != "" {
			control := d.find(id, group)
			if control == nil {
				r.fail("%s_ID is `%.60s`, and no &%s has that ID", group, id, group)
			}
			return control
		}
	}
	return nil
}

// isDoor reports whether something that comes or goes has a door's size. What heat removes is glass that breaks.
func isDoor(b box, control *record) bool {
	const thickest, widest, highest = 700, 3000, 3000
	thickness, width := min(b[0].length(), b[1].length()), max(b[0].length(), b[1].length())
	quantity := strings.ToUpper(control.text("QUANTITY"))
	byHeat := strings.Contains(quantity, "TEMPERATURE") || strings.Contains(quantity, "HEAT") || quantity == "THERMOCOUPLE"
	return !byHeat && thickness <= thickest && width >= narrowestExit && width <= widest && b[up].length() >= headroom && b[up].length() <= highest
}

// thickened gives some volume to a box that has none. A floor of no thickness keeps its top.
func thickened(b box) box {
	for axis := range up {
		if b[axis].length() == 0 {
			b[axis] = b[axis].padded(skin)
		}
	}
	if b[up].length() == 0 {
		b[up].lo -= skin
	}
	return b
}

// thinnestAxis returns the one across a wall or slab.
func thinnestAxis(b box) int {
	return slices.MinFunc([]int{0, 1, up}, func(p, q int) int { return cmp.Compare(b[p].length(), b[q].length()) })
}

// pierce appends what some holes leave of a solid. FDS moves both to the grid of a mesh, if one is given,
// so a hole goes through if it does there, although as written it may stop a little short.
func (d *deck) pierce(parts []box, solid box, holes *index, grid *mesh) []box {
	across, whole := thinnestAxis(solid), thickened(solid)
	snapped, near := solid[across], solid
	if grid != nil {
		snapped = grid.snapSpan(across, snapped)
		near[across] = near[across].padded(grid.box[across].length() / grid.cells[across])
	}
	var cutters []box
	for _, k := range holes.touching(near) {
		hole := holes.boxes[k]
		depth := hole[across]
		if grid != nil {
			depth = grid.snapSpan(across, depth)
		}
		// A slab that only touches a doorway stays, even if the grid makes it thin.
		isUnder := across == up && !hole[up].overlaps(solid[up]) && thinnestAxis(hole) != up
		if depth.covers(snapped) && !isUnder {
			hole[across] = hole[across].hull(whole[across])
		}
		if hole.hasVolume() {
			cutters = append(cutters, hole)
		}
	}
	return d.subtract(parts, whole, cutters)
}
