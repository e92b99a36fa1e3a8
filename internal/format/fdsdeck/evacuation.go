package fdsdeck

import (
	"cmp"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// evacuation is the part of a deck that FDS+Evac reads (Korhonen, FDS+Evac Technical Reference and User's Guide).
type evacuation struct {
	*deck
	sheets     []*sheet
	sheetIndex *index
	named      map[string]*sheet
	portals    map[*record]*portal
	ways       []*way
	reserved   []box   // floor and ramps of the ways drawn so far
	floors     *index  // of all sheets
	started    float64 // FDS's time at the start, s

	up, down, ramp float64 // share of the level speed that is walked along a slope; 0 if the deck gives none
	profiles       map[*record]*profile
	delays         map[[2]law]any
	pace           float64 // mean time for a metre, s; 0 until it is needed
	steps          int     // of itineraries so far
}

// sheet is the floor of one evacuation mesh, or the landings of one staircase.
type sheet struct {
	*mesh
	z       int // of the floor, mm
	walls   []box
	portals []*portal
	tiles   *index
	parts   []*part // by tile
	lost    *index  // floor with no exit or door
}

// part is floor of one sheet that hangs together.
type part struct {
	outlets []*outlet
}

// outlet is a way off a part: an exit, or a door to another part.
type outlet struct {
	portal *portal
	name   string // of the exit, or of an area just beyond the door
	to     *part  // nil for an exit
	beyond edge   // where that area goes, if it is needed and has no name yet
}

func (s *sheet) isStaircase() bool { return s.record.group == "STRS" }

// addEvacuation writes the floors, ways and people of a deck that has evacuation meshes.
func (d *deck) addEvacuation(meshes []*mesh, solids, holes []block) {
	e := &evacuation{
		deck: d, named: map[string]*sheet{}, portals: map[*record]*portal{}, started: d.start(),
		profiles: map[*record]*profile{}, delays: map[[2]law]any{},
	}
	for _, stage := range []func(){
		func() { e.readSheets(meshes) },
		e.readPortals,
		e.followDoors,
		e.backPortals,
		func() { e.layFloors(solids, holes) },
		e.layInclines,
		e.layStaircases,
		e.addFloors,
		e.addPortals,
		e.addWays,
		e.addCrowds,
		e.addEntries,
	} {
		if !d.Failed() {
			stage()
		}
	}
	d.Note("the floors are those of the evacuation meshes, with walls and doors moved to their grids, as in FDS+Evac")
	for _, r := range d.all("EDEV") {
		d.List(draft.Serious, "alarms and cues from devices, which are not carried over; set the `delay` of the profiles", "%s", r)
	}
	if d.merged("MISC").logical("NO_EVACUATION", false) {
		d.Note("the evacuation is read, although NO_EVACUATION switches it off in FDS")
	}
}

func (e *evacuation) readSheets(meshes []*mesh) {
	ofStairs := map[string]bool{} // older versions need a mesh for each staircase
	for _, r := range e.all("STRS") {
		b, ok := r.box()
		if !ok {
			return
		}
		s := &sheet{mesh: &mesh{box: b, record: r}}
		e.sheets = append(e.sheets, s)
		for _, id := range []string{r.id(), "Emesh_" + r.id(), r.text("MESH_ID")} {
			e.named[id] = s
			ofStairs[id] = id != ""
		}
	}
	for _, m := range meshes {
		if id := m.record.id(); !ofStairs[id] {
			e.named[id] = &sheet{mesh: m, z: m.box[up].middle() - millimetres(m.record.within("EVAC_Z_OFFSET", 1, -1000, 1000))}
			e.sheets = append(e.sheets, e.named[id])
		}
	}
	var boxes []box
	for _, s := range e.sheets {
		boxes = append(boxes, s.box)
	}
	e.sheetIndex = e.newIndex(boxes)
}

// sheetOf returns the one that a record names, or else the one that holds most of a box. It is nil if there is none.
func (e *evacuation) sheetOf(r *record, b box) *sheet {
	if id := cmp.Or(r.text("MESH_ID"), r.text("EVAC_MESH")); id != "" {
		if e.named[id] == nil {
			r.fail("MESH_ID is `%.60s`, and no evacuation mesh has that ID", id)
		}
		return e.named[id]
	}
	var found []*sheet
	for _, k := range e.sheetIndex.touching(b) {
		if e.sheets[k].overlapsInPlan(b) {
			found = append(found, e.sheets[k])
		}
	}
	if slices.ContainsFunc(found, func(s *sheet) bool { return !s.isStaircase() }) {
		found = slices.DeleteFunc(found, (*sheet).isStaircase)
	}
	fit := func(p, q *sheet) int {
		off := func(s *sheet) int { return max(0, s.box[up].lo-b[up].middle(), b[up].middle()-s.box[up].hi) }
		return cmp.Or(off(p)-off(q), cmp.Compare(q.common(b).area(), p.common(b).area()))
	}
	slices.SortStableFunc(found, fit)
	if len(found) > 1 && fit(found[0], found[1]) == 0 {
		r.fail("it lies in both %s and %s; give it a MESH_ID", found[0].record, found[1].record)
	}
	if len(found) == 0 {
		return nil
	}
	return found[0]
}

// mustSheetOf refuses a record that is in no evacuation mesh.
func (e *evacuation) mustSheetOf(r *record, b box) *sheet {
	s := e.sheetOf(r, b)
	if s == nil && r.text("MESH_ID") == "" {
		r.fail("its XB is in no evacuation mesh; its heights must meet those of one")
	}
	return s
}

func (e *evacuation) indexBlocks(blocks []block) *index {
	boxes := make([]box, len(blocks))
	for k, b := range blocks {
		boxes[k] = b.box
	}
	return e.newIndex(boxes)
}

// layFloors takes what stands at the height of each mesh out of it, and keeps the parts that have an exit, a door or an entry.
func (e *evacuation) layFloors(solids, holes []block) {
	solidIndex, holeIndex := e.indexBlocks(solids), e.indexBlocks(holes)
	for _, s := range e.sheets {
		if s.isStaircase() {
			continue
		}
		var cutters []box
		for _, k := range holeIndex.touching(s.box) {
			if b, ok := s.section(holes[k]); ok && !e.isWindow(s, holes[k]) {
				cutters = append(cutters, b)
			}
		}
		all, none := e.newIndex(cutters), e.newIndex(nil)
		for _, k := range solidIndex.touching(s.box) {
			if b, ok := s.section(solids[k]); ok && solids[k].permitsHole {
				s.walls = e.pierce(s.walls, b, all, nil)
			} else if ok {
				s.walls = e.pierce(s.walls, b, none, nil)
			}
		}
		e.keepParts(s, e.subtract(nil, s.between(s.z, s.z+1), s.walls))
	}
}

// section returns a block as a column on the mesh's grid, and whether it is in that mesh at all.
func (s *sheet) section(b block) (box, bool) {
	isFloor := b.box[up].hi <= s.box[up].lo && b.box[up].hi <= s.z+sameLevel
	isAbove := b.box[up].lo >= s.box[up].hi && s.box[up].length() > 0
	onGrid := box{s.snapSpan(0, b.box[0]), s.snapSpan(1, b.box[1]), anyHeight}
	if onGrid[0].length()+onGrid[1].length() == 0 { // a post
		onGrid = b.column()
	}
	return onGrid, b.inEvac && (b.meshID == "" || b.meshID == s.record.id()) && !isFloor && !isAbove
}

// isWindow reports whether a hole of the fire's geometry has a sill that stands in the mesh.
func (e *evacuation) isWindow(s *sheet, hole block) bool {
	if hole.onlyInEvacuation || hole.box[up].lo <= max(s.box[up].lo, s.z+highestRiser) {
		return false
	}
	e.List(draft.Assumed, "holes with a sill over 0.5 m, which are taken as windows; EVACUATION=.TRUE. makes one a doorway", "%s", hole.record)
	return true
}

func (e *evacuation) keepParts(s *sheet, tiles []box) {
	all := e.newIndex(tiles)
	of, count := components(len(tiles), all.contacts(0), func(contact) bool { return true })
	parts := make([]*part, count)
	for _, p := range s.portals {
		for _, k := range all.overlapping(p.probe()) {
			parts[of[k]] = cmp.Or(parts[of[k]], &part{})
		}
	}
	var kept, lost []box
	for k, tile := range tiles {
		if parts[of[k]] == nil {
			lost = append(lost, tile)
			continue
		}
		kept = append(kept, tile)
		s.parts = append(s.parts, parts[of[k]])
	}
	s.tiles, s.lost = e.newIndex(kept), e.newIndex(lost)
	if kept == nil {
		e.List(draft.Serious, "evacuation meshes that are left out, since no exit, door or entry is on their floor", "%s", s.record)
	}
}

// addFloors writes a room for each piece of each sheet.
func (e *evacuation) addFloors() {
	var all []box
	var owners []*sheet
	for _, s := range e.sheets {
		byHeight := map[int][]box{}
		var heights []int
		for _, tile := range s.tiles.boxes {
			z := tile[up].lo
			if byHeight[z] == nil {
				heights = append(heights, z)
			}
			byHeight[z] = append(byHeight[z], tile)
			all = append(all, tile)
			owners = append(owners, s)
		}
		slices.Sort(heights)
		for _, z := range heights {
			for _, rings := range e.outline(byHeight[z]) {
				it := e.Named(s.record.name(), metres(z))
				if s.isStaircase() {
					e.Let(it.Name(), draft.Tenancy{Use: "stair"})
				}
				e.Add("rooms", it.With("shape", plane.Region{rings}))
			}
		}
	}
	e.floors = e.newIndex(all)
	for k, tile := range all {
		for _, other := range e.floors.overlapping(tile) {
			if owners[other] != owners[k] && other > k {
				e.List(draft.Serious, "meshes whose floors overlap at one height, where the smaller takes the floor of the larger", "%s and %s", owners[k].record, owners[other].record)
			}
		}
	}
	if all == nil {
		e.Fail("no &EXIT or &DOOR lies on the floor of an evacuation mesh")
	}
}
