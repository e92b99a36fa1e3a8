package fdsdeck

import (
	"cmp"
	"math"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

const narrowestExit = 600 // mm

// addApron ends a flight that leads into the open air on a little ground, and returns that with its exit.
func (m *domain) addApron(end edge) *zone {
	const depth = 600 // mm
	it := m.Named("outside", metres(end.z))
	m.Let(it.Name(), draft.Tenancy{Use: "outdoor"})
	m.Add("rooms", it.With("shape", end.strip(0, depth).region()))
	return &zone{z: end.z, exits: []edge{end.ahead(depth)}}
}

// addExits opens those at ground level, which is the height of the ones nearest to z = 0.
func (m *domain) addExits(zones, yards []*zone) {
	const nearGround, widestDoor = 1500, 6000 // mm
	var exits []edge
	for _, z := range zones {
		exits = append(exits, z.exits...)
	}
	ground, used := anyHeight.hi, map[*record]bool{}
	for _, e := range exits {
		if abs(e.z) < abs(ground) {
			ground = e.z
		}
	}
	use := func(e edge) (name string) {
		for _, k := range m.sides.overlapping(e.strip(0, 1).between(e.z+sameLevel, e.z+headroom)) {
			used[m.ventOf[k]] = true
			name = cmp.Or(name, m.ventOf[k].id())
		}
		return cmp.Or(name, "exit")
	}
	for _, yard := range yards {
		for _, e := range yard.exits {
			use(e)
		}
	}
	for _, e := range exits {
		it, closed := m.Named(use(e), metres(e.z)), abs(e.z-ground) > nearGround
		if closed {
			m.List(draft.Serious, "openings to the outside that are not at ground level, and are exits with `closed: true`", "`%.60s` %s", it.Name(), e.place())
		} else if e.width() > widestDoor {
			m.List(draft.Serious, "exits over 6 m wide, which may be where the model or a roof ends and not a way out", "`%.60s` %s", it.Name(), e.place())
		}
		m.AddDerived("exits", it.With("line", e.segment()).Unless(false, "closed", closed).Commented("%.2f m", metres(e.width())))
	}
	for _, r := range m.ventOf {
		if !used[r] {
			used[r] = true
			m.List(draft.Assumed, "open vents that are no exits, since no floor indoors meets 0.6 × 1.8 m of them", "%s", r)
		}
	}
}

// listSlantingOpenings names the rows of slits that a doorway makes in a wall which runs askew to the grid.
func (m *domain) listSlantingOpenings(z *zone) {
	all := m.newIndex(z.slits)
	var touches []contact
	for k, slit := range z.slits {
		for _, other := range all.touching(slit) {
			touches = append(touches, contact{from: k, to: other})
		}
	}
	of, count := components(len(z.slits), touches, func(contact) bool { return true })
	rows := make([][]box, count)
	for k, slit := range z.slits {
		rows[of[k]] = append(rows[of[k]], slit)
	}
	for _, row := range rows {
		hull := hullOf(row)
		if across := math.Hypot(metres(hull[0].length()), metres(hull[1].length())); across >= metres(narrowestExit) {
			m.List(draft.Serious, "openings to the outside that run askew to the grid, and are no exits; add them under `exits`", "%.1f m at %s", across, hull.place())
		}
	}
}

// listShutDoors names the obstructions of a door's size that alone keep a floor from another, or from an open vent.
func (m *domain) listShutDoors(solids []block, zones []*zone) {
	const thickest, widest, highest = 250, 2000, 2500 // mm
	all, owners := m.indexFloors(zones)
	for _, s := range solids {
		axis := thinnestAxis(s.column())
		width, height := s.box[1-axis].length(), s.box[up].length()
		if s.box[axis].length() > thickest || width < narrowestExit || width > widest || height < headroom || height > highest {
			continue
		}
		var sides []*zone
		isAtVent := false
		for _, sign := range []int{-1, 1} {
			side := narrowed(s.side(axis, sign), 2)
			if found := all.overlapping(side.strip(2*skin, 3*skin).between(side.z-sameLevel, side.z+sameLevel)); found != nil {
				sides = append(sides, owners[found[0]])
			}
			isAtVent = isAtVent || m.sides.meets(side.strip(0, thickest).between(side.z+sameLevel, side.z+headroom))
		}
		if len(sides) == 2 && sides[0] != sides[1] || len(sides) == 1 && isAtVent {
			m.List(draft.Serious, "obstructions that may be shut doors, and are taken as walls; if people can open one, add it under `doors` or `exits`", "%s %s", s.record, s.place())
		}
	}
}
