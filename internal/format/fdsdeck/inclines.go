package fdsdeck

import (
	"cmp"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// incline is an EVSS: floor of a mesh that slopes, or lies at another height.
type incline struct {
	box
	record *record
	ends   [2]edge // at HEIGHT0 and HEIGHT, facing outwards
	floor  []box
	parts  []*part // by tile of the floor
}

func (n *incline) rise() int { return n.ends[1].z - n.ends[0].z }

// layInclines gives the floor of each sheet its heights. FDS+Evac moves people in one plane, and heights only change their speed;
// so where the heights do not make a building, the floor stays level and only the speed is kept.
func (e *evacuation) layInclines() {
	bySheet, crowds := map[*sheet][]*incline{}, map[*sheet][]box{}
	for _, r := range e.all("EVSS") {
		if s, n := e.readIncline(r); n != nil {
			bySheet[s] = append(bySheet[s], n)
		}
	}
	for _, r := range e.all("EVAC") {
		if b, ok := r.box(); ok && r.number("NUMBER_INITIAL_PERSONS", 0) > 0 {
			s := e.sheetOf(r, b.padded(1))
			crowds[s] = append(crowds[s], b.column())
		}
	}
	for _, s := range e.sheets {
		inclines := bySheet[s]
		if inclines == nil {
			continue
		}
		why := e.raise(s, inclines, crowds[s])
		if why != "" {
			e.List(draft.Serious, "meshes whose inclines (EVSS) are level areas, walked at the lower of their speeds up and down", "%s, since %s", s.record, why)
		}
		for _, n := range inclines {
			e.addSlowArea(s, n, why == "")
		}
	}
}

func (e *evacuation) readIncline(r *record) (*sheet, *incline) {
	b, ok := r.box()
	if !ok {
		return nil, nil
	}
	s := e.mustSheetOf(r, b)
	if s == nil {
		return nil, nil
	}
	if s.isStaircase() {
		e.List(draft.Serious, "inclines that are left out, since they are within a STRS", "%s", r)
		return nil, nil
	}
	n := &incline{box: box{s.snapSpan(0, b[0]), s.snapSpan(1, b[1]), anyHeight}, record: r}
	for _, k := range s.tiles.overlapping(n.box) {
		n.floor = append(n.floor, s.tiles.boxes[k].common(n.box))
		n.parts = append(n.parts, s.parts[k])
	}
	if areaOf(n.floor) == 0 {
		e.List(draft.Serious, "inclines that are left out, since they are on no floor with a way out", "%s", r)
		return nil, nil
	}
	ior := r.integer("IOR", 0, -3, 3)
	axis, sign := max(0, abs(ior)-1)%up, cmp.Or(cmp.Compare(ior, 0), 1)
	for end, key := range []string{"HEIGHT0", "HEIGHT"} {
		n.ends[end] = hullOf(n.floor).side(axis, sign*(1-2*end))
		n.ends[end].z = s.z + skin*int(math.Round(r.within(key, 0, -1000, 1000)*1000/skin))
	}
	if n.rise() != 0 && (ior == 0 || abs(ior) == 3) {
		r.fail("it slopes, and needs an IOR of ±1 or ±2")
	}
	return s, n
}

// relief is the floor of a sheet with its inclines at their heights.
type relief struct {
	tiles   []box
	parts   []*part
	flights []*incline
}

func (r *relief) add(tile box, of *part) {
	r.tiles = append(r.tiles, tile)
	r.parts = append(r.parts, of)
}

// split moves the level inclines to their heights, and takes the others out of the floor.
func (s *sheet) split(inclines []*incline, plans *index) (r relief) {
	for _, n := range inclines {
		if n.rise() != 0 {
			r.flights = append(r.flights, &incline{box: hullOf(n.floor).column(), record: n.record, ends: n.ends, floor: n.floor, parts: n.parts})
			continue
		}
		for k, tile := range n.floor {
			r.add(tile.between(n.ends[0].z, n.ends[0].z+1), n.parts[k])
		}
	}
	for k, tile := range s.tiles.boxes {
		for _, rest := range plans.outside(tile) {
			r.add(rest, s.parts[k])
		}
	}
	return r
}

func (e *evacuation) indexInclines(inclines []*incline) *index {
	var plans []box
	for _, n := range inclines {
		plans = append(plans, n.box)
	}
	return e.newIndex(plans)
}

// raise gives a sheet its heights and writes its flights, or else says why that cannot be done.
func (e *evacuation) raise(s *sheet, inclines []*incline, crowds []box) (why string) {
	plans := e.indexInclines(inclines)
	for _, n := range inclines {
		if len(plans.overlapping(n.box)) > 1 {
			return n.record.String() + " overlaps another"
		}
	}
	r := s.split(inclines, plans)
	if e.startOnFlights(s, e.indexInclines(r.flights), crowds) {
		return "people start on them"
	}
	level := e.newIndex(r.tiles)
	for _, c := range level.contacts(anyHeight.hi) {
		if r.tiles[c.to][up].lo != c.z {
			return "the floor jumps in height at " + c.place()
		}
	}
	var fronts []box // before the ends, each at its height
	for _, f := range r.flights {
		for end := range f.ends {
			fronts = append(fronts, f.ends[end].strip(0, 1))
			if pad, ok := f.padEnd(end, level); ok {
				r.add(pad, f.parts[0])
			}
		}
		if why := f.fault(); why != "" {
			return f.record.String() + why
		}
	}
	raised := e.newIndex(r.tiles)
	for _, front := range fronts {
		if slices.ContainsFunc(raised.overlapping(front.column()), func(k int) bool { return r.tiles[k][up] != front[up] }) {
			return "a slope ends above or below the floor at " + front.place()
		}
	}
	for _, p := range s.portals {
		if areaIn(raised, p.probe()) < 0.9*areaIn(s.tiles, p.probe()) {
			return p.record.String() + " is on a slope"
		}
	}
	if len(r.tiles) > len(level.boxes) {
		e.noteOnce("where an incline ends at a door or at another incline, its last 0.5 m is a level landing")
	}
	s.tiles, s.parts = raised, r.parts
	for _, f := range r.flights {
		e.addIncline(f)
	}
	return ""
}

// padEnd makes a landing of the end of a flight, unless level floor lies before it.
func (n *incline) padEnd(end int, level *index) (pad box, ok bool) {
	const approach = 400 // mm of floor that a flight needs before it
	if level.outside(n.ends[end].strip(0, approach)) == nil {
		return pad, false
	}
	pad = n.ends[end].strip(-narrowest, 0)
	n.ends[end] = n.ends[end].ahead(-narrowest)
	return pad, true
}

func (n *incline) fault() string {
	const steepest = 2 // rise over run, that a scenario takes
	run := n.ends[0].reversed().distanceTo(n.ends[1])
	switch {
	case areaOf(n.floor) < n.area()-1e-6:
		return " has obstructions on it"
	case run < shortestRamp || n.ends[0].width() < narrowest || abs(n.rise()) > steepest*run:
		return " is too short, narrow or steep for a flight"
	}
	return ""
}

// startOnFlights reports whether much of some crowd's floor slopes, as on a stand.
func (e *evacuation) startOnFlights(s *sheet, flights *index, crowds []box) bool {
	const most = 0.25
	return slices.ContainsFunc(crowds, func(crowd box) bool {
		return areaIn(flights, crowd) > most*areaIn(s.tiles, crowd)
	})
}

// areaIn returns how much of the indexed boxes lies within another, in plan.
func areaIn(x *index, b box) (area float64) {
	for _, k := range x.overlapping(b) {
		area += x.boxes[k].common(b).area()
	}
	return area
}

func (e *evacuation) addIncline(n *incline) {
	it := e.Named(n.record.name(), 0).With("from", n.ends[0].points()).With("to", n.ends[1].points())
	if speed := n.record.within("ESC_SPEED", 0, 0, 5); speed > 0 {
		it = it.With("kind", "escalator").With("speed", speed)
	} else {
		e.noteStairSpeeds(n.record)
	}
	e.Add("stairs", it)
	e.noteOnce("an incline (EVSS) is a flight that is entered only at its ends")
}

// noteStairSpeeds keeps the lowest factors of all flights, since a profile has one speed up and one down.
func (e *evacuation) noteStairSpeeds(r *record) {
	for key, kept := range map[string]*float64{"FAC_V0_UP": &e.up, "FAC_V0_DOWN": &e.down} {
		factor := r.within(key, 0, 0, 10)
		if factor > 0 && *kept > 0 && factor != *kept {
			e.Warn("flights differ in FAC_V0_UP or FAC_V0_DOWN, and the lowest of each is used on all")
		}
		if factor > 0 {
			*kept = min(factor, cmp.Or(*kept, factor))
		}
	}
}

// addSlowArea carries over the speed on an incline that is level, or has been laid level.
func (e *evacuation) addSlowArea(s *sheet, n *incline, raised bool) {
	const usualFactor, usualSpeed = 0.5, 1.25 // on a slope that gives none; m/s
	r, z := n.record, s.z
	if raised && n.rise() != 0 {
		return
	}
	if raised {
		z = n.ends[0].z
	}
	factor := cmp.Or(r.within("FAC_V0_HORI", 1, 0, 10), 1)
	if n.rise() != 0 {
		upwards, downwards := r.within("FAC_V0_UP", 0, 0, 10), r.within("FAC_V0_DOWN", 0, 0, 10)
		factor = min(cmp.Or(upwards, downwards, usualFactor), cmp.Or(downwards, upwards, usualFactor))
	}
	if speed := r.within("ESC_SPEED", 0, 0, 5); speed > 0 {
		factor = speed / usualSpeed
		e.List(draft.Serious, "escalators and walkways that are areas, crossed either way at about their speed", "%s", r)
	}
	run := float64(n.ends[0].reversed().distanceTo(n.ends[1]))
	factor *= run / math.Hypot(run, float64(n.rise()))
	if factor != 1 {
		e.Add("areas", e.Named(r.name(), metres(z)).With("shape", e.outline(n.floor)).With("speed_factor", min(3, max(0.05, factor))))
	}
}
