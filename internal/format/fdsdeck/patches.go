package fdsdeck

import (
	"math"
	"slices"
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
func (m *domain) findTiles() []tile {
	tiles := make([]tile, 0, len(m.solids.boxes))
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
			m.noteOnce("where the bottom of a mesh is an open vent, there is no floor")
		}
		for _, part := range m.subtract(nil, solid.between(z, z+1), blockers) {
			tiles = m.splitByCover(tiles, tile{box: part, filler: k >= m.obstructions && k < m.firstBeyond})
		}
	}
	return tiles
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
