package fdsdeck

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// highestRiser is that of a stair which a coarse grid has made of fewer steps, mm.
const highestRiser = 500

// tile is a rectangle on top of a solid, with room to stoop over it. It is 1 mm thick.
type tile struct {
	box
	uncovered bool // no obstruction is above it
	outdoor   bool // it is in the open air round the building
	filler    bool // it closes a crack
}

// patch is tiles that join at one height: a floor, a tread, or the top of some furniture.
type patch struct {
	tiles      []tile
	z          int
	area       float64 // m²
	perimeter  float64 // m
	outdoor    bool
	neighbours []border
	isTread    bool
	zone       *zone
}

// border is a straight piece of a patch's outline that faces another.
type border struct {
	edge
	other *patch
}

// isBroad reports whether a patch is more than a tread, a sill or the top of a wall.
func (p *patch) isBroad() bool {
	const least = 650 // mm
	half := p.perimeter / 2
	shortSide := (half - math.Sqrt(max(0, half*half-4*p.area))) / 2 // of the rectangle with that area and perimeter
	return shortSide >= metres(least) || slices.ContainsFunc(p.tiles, func(t tile) bool { return min(t.box[0].length(), t.box[1].length()) >= least })
}

// findTiles returns the tops of all solids as far as they are free. Where tops coincide, the first solid counts.
func (m *domain) findTiles() (tiles []tile) {
	for k, solid := range m.solids.boxes {
		z := solid[up].hi
		if z+stoop > m.world[up].hi {
			continue
		}
		var blockers []box
		hidden := !m.solids.search(solid.between(z, z+stoop-1), func(other int) bool {
			b := m.solids.boxes[other]
			if (b[up].hi > z || other < k) && b.overlapsInPlan(solid) {
				blockers = append(blockers, b.column())
				return !b.column().covers(solid)
			}
			return true
		})
		if hidden {
			continue
		}
		if gaps := m.floorGap.shadows(solid.between(z-1, z)); k >= m.firstBeyond && gaps != nil {
			blockers = append(blockers, gaps...)
			m.Note("where the bottom of a mesh is an open vent, there is no floor")
		}
		for _, part := range m.subtract(nil, solid.between(z, z+1), blockers) {
			tiles = m.splitByCover(tiles, tile{box: part, filler: k >= m.obstructions && k < m.firstBeyond})
		}
	}
	return tiles
}

// splitByCover appends the parts of a tile that have an obstruction above them, and those that have none.
func (m *domain) splitByCover(tiles []tile, t tile) []tile {
	if len(m.lids.boxes)+len(m.tall.boxes) == 0 {
		return append(tiles, t)
	}
	bare := []box{t.box}
	for low, depth := t.box[up].hi, 2*headroom; low < m.world[up].hi && bare != nil; low, depth = low+depth, 2*depth {
		var left []box
		for _, part := range bare {
			var above []box
			for _, k := range m.solids.overlapping(part.between(low, low+depth)) {
				if k < m.firstBeyond {
					above = append(above, m.solids.boxes[k].column())
				}
			}
			left = m.subtract(left, part, above)
		}
		bare = left
	}
	for _, part := range bare {
		tiles = append(tiles, tile{box: part, uncovered: true, filler: t.filler})
	}
	for _, part := range m.subtract(nil, t.box, bare) {
		tiles = append(tiles, tile{box: part, filler: t.filler})
	}
	return tiles
}

// skyOver returns the area of a tile that lies straight under an open vent, m².
func (m *domain) skyOver(t tile) (area float64) {
	if !t.uncovered {
		return 0
	}
	for _, k := range m.lids.overlapping(t.between(t.box[up].hi, anyHeight.hi)) {
		lid := m.lids.boxes[k]
		shaft := t.common(lid).between(t.box[up].hi, lid[up].lo)
		area += areaOf(m.subtract(nil, shaft, m.solids.shadows(shaft)))
	}
	return area
}

// markOutdoors finds the margin of open air round a building: floor with no obstruction above it that reaches the
// domain's boundary, and is open to the sky or along a third of its outline. A tunnel with open ends is neither.
func (m *domain) markOutdoors(tiles []tile, contacts []contact) {
	type yard struct {
		area, sky       float64
		perimeter, open int
		atBoundary      bool
	}
	joins := func(c contact) bool {
		return tiles[c.from].uncovered && tiles[c.to].uncovered && tiles[c.to].box[up].lo == c.z
	}
	of, count := components(len(tiles), contacts, joins)
	yards := make([]yard, count)
	for _, c := range contacts {
		if joins(c) {
			yards[of[c.from]].perimeter -= 2 * c.width()
		}
	}
	for k, t := range tiles {
		if !t.uncovered {
			continue
		}
		y := &yards[of[k]]
		y.area += t.area()
		y.sky += m.skyOver(t)
		for _, side := range t.sides() {
			y.perimeter += side.width()
			y.atBoundary = y.atBoundary || m.meshIndex.outside(side.strip(0, 1)) != nil
			for _, part := range m.openParts(side, m.tall) {
				y.open += part.width()
			}
		}
	}
	indoors, outdoors := 0.0, 0.0
	for k := range tiles {
		y := yards[of[k]]
		tiles[k].outdoor = y.atBoundary && (2*y.sky > y.area || 3*y.open >= y.perimeter)
		if tiles[k].outdoor {
			outdoors += tiles[k].area()
		}
	}
	for _, p := range groupPatches(tiles, contacts) {
		if !p.outdoor && p.isBroad() && slices.ContainsFunc(p.tiles, m.isIndoors) {
			indoors += p.area
		}
	}
	if outdoors > 0 && indoors == 0 {
		m.Warn("no floor lies under a ceiling, so all the ground is taken as floor, and the open sides of the meshes as exits")
		for k := range tiles {
			tiles[k].outdoor = false
		}
	} else if outdoors > 0 {
		m.List(draft.Assumed, "ground and roofs in the open air, which are left out; people are out when they step onto that ground", "%.0f m²", outdoors)
	}
}

// isIndoors reports whether a tile is under an obstruction, or has walls beside it that rise over people's heads.
func (m *domain) isIndoors(t tile) bool {
	z := t.box[up].lo
	return !t.uncovered || slices.ContainsFunc(m.solids.overlapping(t.padded(1).between(z+stoop, z+headroom)), func(k int) bool { return k < m.obstructions })
}

// findPatches returns all that people could stand on.
func (m *domain) findPatches() []*patch {
	tiles := m.findTiles()
	boxes := make([]box, len(tiles))
	for k, t := range tiles {
		boxes[k] = t.box
	}
	contacts := m.newIndex(boxes).contacts(highestRiser)
	if m.Failed() {
		return nil
	}
	m.markOutdoors(tiles, contacts)
	return groupPatches(tiles, contacts)
}

func groupPatches(tiles []tile, contacts []contact) []*patch {
	of, count := components(len(tiles), contacts, func(c contact) bool {
		return tiles[c.to].box[up].lo == c.z && tiles[c.from].outdoor == tiles[c.to].outdoor
	})
	patches := make([]*patch, count)
	for k, t := range tiles {
		if patches[of[k]] == nil {
			patches[of[k]] = &patch{z: t.box[up].lo, outdoor: t.outdoor}
		}
		p := patches[of[k]]
		p.tiles = append(p.tiles, t)
		p.area += t.area()
		p.perimeter += 2 * metres(t.box[0].length()+t.box[1].length())
	}
	var pairs [][2]int
	shared := map[[2]int][]edge{}
	for _, c := range contacts {
		pair := [2]int{of[c.from], of[c.to]}
		if pair[0] == pair[1] {
			patches[pair[0]].perimeter -= 2 * metres(c.width())
			continue
		}
		if shared[pair] == nil {
			pairs = append(pairs, pair)
		}
		shared[pair] = append(shared[pair], c.edge)
	}
	for _, pair := range pairs {
		a, b := patches[pair[0]], patches[pair[1]]
		for _, e := range joinEdges(shared[pair]) {
			a.neighbours = append(a.neighbours, border{e, b})
			e.z = b.z
			b.neighbours = append(b.neighbours, border{e.reversed(), a})
		}
	}
	return patches
}
