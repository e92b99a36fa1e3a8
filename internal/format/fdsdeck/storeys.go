package fdsdeck

import (
	"cmp"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const leastStorey = 10.0 // m²: a smaller top that leads nowhere is furniture

// zone is floor that is walked as one level: a broad patch, with those that join it within a step of its height.
type zone struct {
	z       int
	patches []*patch
	floor   []box // with headroom
	area    float64
	outdoor bool
	exits   []edge
	slits   []box   // openings that are too narrow for exits
	joined  []*zone // by flights
	kept    bool
}

// addBuilding writes the floors, flights and exits of a deck that has no evacuation meshes.
func (d *deck) addBuilding(meshes []*mesh, solids, holes []block) {
	m := d.newDomain(meshes, solids, holes)
	patches := m.findPatches()
	if d.Failed() {
		return
	}
	flights := d.findSteps(patches)
	zones := m.findZones(patches)
	flights = slices.DeleteFunc(flights, func(s steps) bool { return s.foot.zone.z >= s.head.zone.z })
	for _, s := range flights {
		low, high := s.foot.zone, s.head.zone
		if !slices.Contains(high.joined, low) {
			low.joined = append(low.joined, high)
			high.joined = append(high.joined, low)
		}
	}
	m.keepFloors(zones)
	yards := slices.DeleteFunc(slices.Clone(zones), func(z *zone) bool { return !z.outdoor })
	zones = slices.DeleteFunc(zones, func(z *zone) bool { return !z.kept })
	slices.SortStableFunc(zones, func(a, b *zone) int { return a.z - b.z })
	for _, z := range zones {
		m.addRooms(z)
		m.listSlantingOpenings(z)
	}
	for _, s := range flights {
		switch low, high, lines := s.foot.zone, s.head.zone, s.lines(); {
		case low.outdoor && high.kept:
			zones = append(zones, m.addApron(lines[0].reversed()))
		case low.kept && high.outdoor:
			zones = append(zones, m.addApron(lines[len(lines)-1]))
		case !low.kept || !high.kept:
			continue
		}
		d.addSteps(s)
	}
	m.addExits(zones, yards)
	if !d.Has("rooms") && !d.Failed() {
		d.Fail("there is no floor in it: no top of a solid, and no bottom of a mesh, is 0.65 m wide with %g m of headroom", metres(headroom))
	}
	m.listShutDoors(solids, zones)
	m.listFires()
}

// findZones starts with the open air, and goes on from the largest patch to the smallest.
func (m *domain) findZones(patches []*patch) (zones []*zone) {
	seeds := slices.DeleteFunc(slices.Clone(patches), func(p *patch) bool { return p.isTread || !p.outdoor && !p.isBroad() })
	rank := func(p *patch) float64 {
		if p.outdoor {
			return math.Inf(1)
		}
		return p.area
	}
	slices.SortStableFunc(seeds, func(a, b *patch) int { return cmp.Compare(rank(b), rank(a)) })
	for _, seed := range seeds {
		if seed.zone != nil {
			continue
		}
		z := &zone{z: seed.z, patches: []*patch{seed}, outdoor: seed.outdoor}
		seed.zone = z
		for k := 0; k < len(z.patches); k++ {
			for _, b := range z.patches[k].neighbours {
				if b.other.zone == nil && z.takes(b.other) {
					b.other.zone = z
					z.patches = append(z.patches, b.other)
				}
			}
		}
		m.layFloor(z)
		zones = append(zones, z)
	}
	return zones
}

func (z *zone) takes(p *patch) bool {
	isCovered := func(t tile) bool { return !t.uncovered }
	return !p.isTread && abs(p.z-z.z) <= sameLevel && (!z.outdoor || !slices.ContainsFunc(p.tiles, isCovered))
}

// layFloor keeps the parts of a zone that have headroom, and finds the ways from them to the open air.
func (m *domain) layFloor(z *zone) {
	var exits []edge
	for _, p := range z.patches {
		var outside []box
		for _, b := range p.neighbours {
			if b.other.zone != nil && b.other.zone.outdoor && abs(b.other.z-p.z) <= highestRiser && !z.outdoor {
				outside = append(outside, b.strip(0, 1).between(p.z, p.z+headroom))
			}
		}
		yard := m.newIndex(outside)
		z.floor = slices.Grow(z.floor, len(p.tiles))
		for _, t := range p.tiles {
			for _, part := range m.subtract(nil, t.box, m.solids.shadows(t.between(p.z+1, p.z+headroom))) {
				z.floor = append(z.floor, part.between(z.z, z.z+1))
				for _, side := range part.sides() {
					exits = append(exits, m.openParts(side, m.sides)...)
					exits = append(exits, m.openParts(side, yard)...)
				}
			}
		}
	}
	for k := range exits {
		exits[k].z = z.z
	}
	z.area = areaOf(z.floor)
	for _, e := range joinEdges(exits) {
		if e.width() >= narrowestExit {
			z.exits = append(z.exits, e)
		} else {
			z.slits = append(z.slits, e.strip(0, 0))
		}
	}
}

// indexFloors returns the tiles of some zones, and the zone of each.
func (m *domain) indexFloors(zones []*zone) (floors *index, owners []*zone) {
	var tiles []box
	for _, z := range zones {
		tiles = append(tiles, z.floor...)
		owners = append(owners, slices.Repeat([]*zone{z}, len(z.floor))...)
	}
	return m.newIndex(tiles), owners
}

// keepFloors tells floors from the tops of furniture, stacks and roofs.
func (m *domain) keepFloors(zones []*zone) {
	const leastRoom, leastLoft, lowestLoft = 1.0, 3.0, 1500 // m²; m²; mm
	all, _ := m.indexFloors(zones)
	hasOutdoors := slices.ContainsFunc(zones, func(z *zone) bool { return z.outdoor })
	var reached []*zone
	firm, storeys := map[*zone]bool{}, map[int]bool{}
	for _, z := range zones {
		if !z.outdoor && z.area >= leastRoom && m.isStorey(z, all, hasOutdoors) {
			z.kept = true
			firm[z] = true
			storeys[z.z] = true
			reached = append(reached, z)
		}
	}
	for k := 0; k < len(reached); k++ {
		for _, next := range reached[k].joined {
			if !next.kept && !next.outdoor {
				next.kept = true
				reached = append(reached, next)
			}
		}
	}
	for _, z := range slices.Backward(reached) { // so a dead end goes before the way to it
		ways := slices.DeleteFunc(slices.Clone(z.joined), func(o *zone) bool { return !o.kept && !o.outdoor })
		isLoft := len(ways) == 1 && abs(ways[0].z-z.z) >= lowestLoft && z.area >= leastLoft
		z.kept = firm[z] || len(ways) > 1 || z.area >= leastStorey || isLoft || z.exits != nil
	}
	for _, z := range zones {
		z.kept = z.kept || !z.outdoor && z.area >= leastRoom && storeys[z.z] && !z.isUncovered()
		if !z.kept && !z.outdoor && z.area >= leastStorey {
			m.List(draft.Dropped, "tops that no steps lead to, which are taken as obstacles or roofs", "%.0f m² at %s", z.area, z.floor[0].place())
		}
	}
}

func (z *zone) isUncovered() bool {
	bare, whole := 0.0, 0.0
	for _, p := range z.patches {
		whole += p.area
		for _, t := range p.tiles {
			if t.uncovered {
				bare += t.area()
			}
		}
	}
	return 2*bare > whole
}

// isStorey reports whether a zone is floor even if no steps lead to it: it spans another floor and is no roof, or it is the ground.
func (m *domain) isStorey(z *zone, floors *index, hasOutdoors bool) bool {
	spanning, drop, perimeter := 0.0, 0.0, 0.0
	for _, part := range z.floor {
		if floors.meets(part.between(anyHeight.lo, z.z-stoop)) {
			spanning += part.area()
		}
	}
	if 2*spanning > z.area {
		return z.area >= leastStorey && (!hasOutdoors || !z.isUncovered())
	}
	for _, p := range z.patches {
		perimeter = max(perimeter, p.perimeter)
	}
	for _, part := range z.floor {
		for _, side := range part.sides() {
			for _, k := range floors.overlapping(side.strip(0, 1).between(anyHeight.lo, z.z-sameLevel)) {
				drop += metres(side.along.common(floors.boxes[k][1-side.axis]).length())
			}
		}
	}
	return drop < perimeter/4 || z.exits != nil && z.area >= leastStorey && !z.isUncovered()
}

func (m *domain) addRooms(z *zone) {
	const leastPiece = 0.3 // m²
	name, use := "room", ""
	if len(z.joined) > 1 && z.area < leastStorey {
		name, use = "landing", "stair"
	}
	for _, rings := range m.outline(z.floor) {
		if shape := (plane.Region{rings}); shape.Area() >= leastPiece {
			it := m.Named(name, metres(z.z))
			m.Let(it.Name(), draft.Tenancy{Use: use})
			m.Add("rooms", it.With("shape", shape))
		}
	}
	for _, p := range z.patches {
		if abs(p.z-z.z) > 2*skin {
			m.List(draft.Assumed, "solids and pits of up to 0.22 m, which people walk over", "%s", p.tiles[0].place())
		}
		if k := slices.IndexFunc(p.tiles, func(t tile) bool { return t.filler }); k >= 0 {
			m.List(draft.Assumed, "floors with cracks of up to 0.4 m, which are filled", "%s", p.tiles[k].place())
		}
	}
}

// listFires names the burners that are flat, since nothing keeps people off them.
func (m *domain) listFires() {
	for _, r := range m.all("VENT") {
		surface := m.find(r.text("SURF_ID"), "SURF")
		if surface != nil && (surface.has("HRRPUA") || surface.has("MLRPUA")) {
			m.List(draft.Assumed, "fires that are vents, which bar nobody's way; to keep people off one, add it under `obstacles`", "%s", r)
		}
	}
}
