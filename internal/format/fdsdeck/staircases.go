package fdsdeck

import (
	"slices"
)

const maxLandings = 500 // as in FDS+Evac

// makeRoomFor takes a staircase out of a floor that has a door to it. A door a little within the staircase moves to its outline.
func (s *sheet) makeRoomFor(staircase *sheet, door *portal) {
	outline := staircase.side(door.axis, door.sign)
	if depth := door.distanceTo(outline); depth > 0 && depth <= narrowest {
		door.at = outline.at
	}
	s.walls = append(s.walls, staircase.column())
}

// layStaircases makes the landings of each STRS its floor, and writes the flights between them.
func (e *evacuation) layStaircases() {
	doors := map[*sheet][]*portal{}
	for _, w := range e.ways {
		if w.staircase != nil && !w.from.sheet.isStaircase() {
			doors[w.staircase] = append(doors[w.staircase], w.from)
		}
	}
	for _, s := range e.sheets {
		if !s.isStaircase() {
			continue
		}
		// The heights of landings are written like those of meshes, some way above the floor.
		s.z = millimetres(s.record.within("EVAC_Z_OFFSET", 1, -1000, 1000))
		if first := doors[s]; first != nil {
			s.z = first[0].sheet.box[up].middle() - first[0].sheet.z
		}
		landings := readLandings(s)
		if !e.spend(100*maxLandings) || landings == nil {
			return
		}
		s.tiles, s.lost = e.newIndex(landings), e.newIndex(nil)
		for _, door := range doors[s] {
			if k := s.landingAt(door); e.settle(door) && k >= 0 {
				landings[k] = landings[k].between(door.z, door.z+1)
			}
		}
		s.tiles = e.newIndex(landings)
		s.parts = slices.Repeat([]*part{{}}, len(landings))
		e.addFlights(s)
	}
}

// readLandings returns them from the bottom up. Those that are not given repeat the ones that are.
func readLandings(s *sheet) (landings []box) {
	r := s.record
	count := r.integer("N_LANDINGS", 0, 2, maxLandings)
	separation := millimetres(r.within("VERTICAL_LANDING_SEPARATION", 0, 0, 100))
	for _, b := range readBoxes(r, "XB_LANDINGS") {
		z := b[up].middle() - s.z
		landings = append(landings, b.between(z, z+1))
	}
	given := len(landings)
	if given < 2 || count == 0 || separation == 0 && given < count {
		r.fail("it needs N_LANDINGS and two or more XB_LANDINGS, with a VERTICAL_LANDING_SEPARATION unless all are given")
		return nil
	}
	for k := 1; k < count && separation > 0; k++ {
		if k >= given {
			landings = append(landings, landings[k-given])
		}
		z := landings[0][up].lo + k*separation
		landings[k] = landings[k].between(z, z+1)
	}
	return landings[:count]
}

// readBoxes returns the rows of an array of XB, up to the first that is empty.
func readBoxes(r *record, key string) (boxes []box) {
	array := make([]float64, 6*maxLandings)
	r.fill(key, maxLandings, array)
	for row := range maxLandings {
		var xb [6]float64
		for k := range xb {
			xb[k] = array[k*maxLandings+row]
		}
		b, ok := r.toBox(xb)
		if !ok || b.area() == 0 {
			break
		}
		boxes = append(boxes, b)
	}
	return boxes
}

// nearestLanding returns the one of some that is nearest to a height.
func (s *sheet) nearestLanding(landings []int, z int) []int {
	if len(landings) == 0 {
		return nil
	}
	off := func(k int) int { return abs(s.tiles.boxes[k][up].lo - z) }
	return []int{slices.MinFunc(landings, func(a, b int) int { return off(a) - off(b) })}
}

// landingAt returns the one that lies just behind a door, or −1.
func (s *sheet) landingAt(door *portal) int {
	const reach = 1000 // mm in height
	z := door.height - s.z
	behind := s.tiles.overlapping(door.strip(-thickestWall-1, 0).between(z-reach, z+reach))
	if behind == nil {
		return -1
	}
	return s.nearestLanding(behind, z)[0]
}

// addFlights joins each landing to the next, beside the core. A right-handed stair rises anticlockwise.
func (e *evacuation) addFlights(s *sheet) {
	r, landings := s.record, s.tiles.boxes
	rightHanded := r.logical("RIGHT_HANDED", true) && !r.logical("LEFT_HANDED", false)
	cores := readBoxes(r, "XB_CORES")
	if xb := r.numbers("XB_CORE", 4, 0); cores == nil && r.has("XB_CORE") {
		core, _ := r.toBox([6]float64{xb[0], xb[1], xb[2], xb[3]})
		cores = append(cores, core)
	}
	for k := 1; k < len(landings); k++ {
		foot, head, ok := facingSides(landings[k-1], landings[k])
		across := 1 - foot.axis
		core := span{foot.along.middle(), foot.along.middle()}.padded(betweenRamps / 2)
		isDogLeg := landings[max(k, 2)%len(landings)].column() == landings[max(k, 2)-2].column()
		if cores != nil {
			off := func(b box) int { return max(0, b[up].lo-foot.z, foot.z-b[up].hi) }
			core = slices.MinFunc(cores, func(a, b box) int { return off(a) - off(b) })[across]
		}
		if core.overlaps(foot.along) && (cores != nil || isDogLeg) {
			leftIsHigh := (foot.axis == 0) == (foot.sign > 0)
			if leftIsHigh == rightHanded {
				foot.along.hi = core.lo
			} else {
				foot.along.lo = core.hi
			}
		}
		head.along = foot.along
		if !ok || foot.width() < narrowest || head.z <= foot.z {
			r.fail("no flight %g m wide fits up from landing %d to the next; check XB_LANDINGS, the core and RIGHT_HANDED", metres(narrowest), k)
			return
		}
		e.Add("stairs", e.Named(r.name()+" flight", 0).With("from", foot.points()).With("to", head.points()))
	}
	e.noteStairSpeeds(r)
	if factor := r.within("FAC_V0_HORI", 1, 0, 3); factor != 1 && factor > 0 {
		for _, landing := range landings {
			e.Add("areas", e.Named(r.name()+" speed", metres(landing[up].lo)).With("shape", landing.region()).With("speed_factor", max(0.05, factor)))
		}
	}
}

// facingSides returns the parts of two landings that face each other over a gap.
func facingSides(low, high box) (foot, head edge, ok bool) {
	for _, foot := range low.sides() {
		head := high.side(foot.axis, -foot.sign)
		foot.along = foot.along.common(head.along)
		if foot.distanceTo(head) >= shortestRamp && foot.width() > 0 {
			return foot, head, true
		}
	}
	return foot, head, false
}

// joinStaircase writes the door between a floor and a landing.
func (e *evacuation) joinStaircase(w *way) {
	s, door := w.staircase, w.from
	k := s.landingAt(door)
	landing := s.tiles.boxes[max(0, k)]
	w.to = &portal{edge: landing.side(door.axis, door.sign).reversed(), record: door.record, part: s.parts[0]}
	if k < 0 || w.to.z != door.z || !door.isBackToBack(w.to.edge) {
		door.record.fail("no landing of `%.60s` lies within %g m behind it, at its height", s.record.name(), metres(thickestWall))
		return
	}
	e.addDoor(w)
}
