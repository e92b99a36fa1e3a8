package fdsdeck

import (
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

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
// Where vents are doors, floor with no open side is a room with no ceiling.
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
	hasDoors := slices.ContainsFunc(tiles, m.isAtVent)
	isWalledIn := false
	indoors, outdoors := 0.0, 0.0
	for k := range tiles {
		y := yards[of[k]]
		tiles[k].outdoor = y.atBoundary && (y.open > 0 || !hasDoors) && (2*y.sky > y.area || 3*y.open >= y.perimeter)
		if tiles[k].outdoor {
			outdoors += tiles[k].area()
			isWalledIn = isWalledIn || y.open == 0
		}
	}
	if outdoors == 0 {
		return
	}
	for _, p := range groupPatches(tiles, contacts) {
		if !p.outdoor && p.isBroad() && slices.ContainsFunc(p.tiles, m.isIndoors) {
			indoors += p.area
		}
	}
	if indoors == 0 {
		m.Warn("no floor lies under a ceiling, so all the ground is taken as floor, and the open sides of the meshes as exits")
		for k := range tiles {
			tiles[k].outdoor = false
		}
	} else {
		m.List(draft.Assumed, "ground and roofs in the open air, which are left out; people are out when they step onto that ground", "%.0f m²", outdoors)
		if isWalledIn {
			m.Warn("some ground is taken as outdoors only because the top of the mesh is open over it; if that is a room, its exits are false")
		}
	}
}

func (m *domain) isAtVent(t tile) bool {
	sides := t.sides()
	return slices.ContainsFunc(sides[:], func(side edge) bool { return m.openParts(side, m.sides) != nil })
}

// isIndoors reports whether a tile is under an obstruction, or has walls beside it that rise over people's heads.
func (m *domain) isIndoors(t tile) bool {
	z := t.box[up].lo
	return !t.uncovered || slices.ContainsFunc(m.solids.overlapping(t.padded(1).between(z+stoop, z+headroom)), func(k int) bool { return k < m.obstructions })
}
