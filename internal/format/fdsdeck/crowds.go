package fdsdeck

import (
	"cmp"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

const mostPeople = 2_000_000 // in a crowd of a scenario

func headCount(r *record) int { return r.integer("NUMBER_INITIAL_PERSONS", 0, 0, mostPeople) }

// plot is the floor of a crowd on one part, at one height.
type plot struct {
	part  *part
	z     int
	tiles []box
}

func (e *evacuation) addCrowds() {
	var holes []block
	for _, r := range e.all("EVHO") {
		if b, ok := r.box(); ok {
			holes = append(holes, block{b, roleOf(r)})
		}
	}
	holeIndex, total := e.indexBlocks(holes), 0
	for _, r := range e.all("EVAC") {
		count := headCount(r)
		b, ok := r.box()
		if !ok || count == 0 {
			continue
		}
		for axis := range up { // a point or a line
			b[axis] = b[axis].padded(max(0, skin-b[axis].length()))
		}
		s := e.mustSheetOf(r, b)
		if s == nil {
			continue
		}
		var cutters []box
		for _, k := range holeIndex.touching(b.column()) {
			if holes[k].appliesTo(r, s) {
				cutters = append(cutters, holes[k].column())
			}
		}
		e.addCrowd(r, count, e.plots(r, s, b, e.newIndex(cutters)))
		total += count
	}
	e.Note("%d people are there at the start, as the &EVAC records say", total)
	if e.merged("PERS").number("TDET_SMOKE_DENS", -1) >= 0 && !e.merged("MISC").logical("EVACUATION_DRILL", false) {
		e.Skip("noticing the fire by its smoke (TDET_SMOKE_DENS), so everybody waits for their detection time")
	}
}

// appliesTo reports whether an EVHO keeps a crowd out.
func (hole block) appliesTo(crowd *record, s *sheet) bool {
	onSheet := hole.meshID == s.record.id()
	if hole.meshID == "" {
		onSheet = hole.box[up].touches(s.box[up])
	}
	evac, pers := hole.record.text("EVAC_ID"), hole.record.text("PERS_ID")
	return onSheet && (evac == "" && pers == "" || evac != "" && evac == crowd.id() || pers != "" && pers == crowd.text("PERS_ID"))
}

// plots returns the floor on which a crowd starts.
func (e *evacuation) plots(r *record, s *sheet, b box, holes *index) (plots []*plot) {
	const leastLost = 1.0 // m²
	heights := anyHeight
	if s.isStaircase() {
		heights = span{b[up].lo - s.z, b[up].hi - s.z}.padded(highestRiser)
	}
	type key struct {
		part *part
		z    int
	}
	found := map[key]*plot{}
	for _, k := range s.tiles.overlapping(b.between(heights.lo, heights.hi)) {
		tile := s.tiles.boxes[k]
		free, at := holes.outside(tile.common(b.column())), key{s.parts[k], tile[up].lo}
		if found[at] == nil && free != nil {
			found[at] = &plot{part: at.part, z: at.z}
			plots = append(plots, found[at])
		}
		if free != nil {
			found[at].tiles = append(found[at].tiles, free...)
		}
	}
	lost := 0.0
	for _, k := range s.lost.overlapping(b.column()) {
		lost += areaOf(holes.outside(s.lost.boxes[k].common(b.column())))
	}
	switch {
	case plots == nil && lost > 0:
		r.fail("the floor of `%.60s` has no &EXIT or &DOOR", r.name())
	case plots == nil:
		r.fail("`%.60s` has no floor to stand on: obstructions and &EVHO cover its XB", r.name())
	case lost >= leastLost:
		e.List(draft.Serious, "crowds that reach onto floor with no exit or door, and start on the rest", "%s by %.1f m²", r, lost)
	}
	return plots
}

// addCrowd shares its people out by area. Counts are rounded in turn, so that their sum is the deck's.
func (e *evacuation) addCrowd(r *record, count int, plots []*plot) {
	const spot = 0.1 // m², in which one person is given a place
	p, whole := e.profileOf(r), 0.0
	keys := draft.Item{}.With("profile", e.profileName(p))
	detection, reaction := p.detection, p.reaction
	if r.number("DET_EVAC_DIST", -1) >= 0 {
		detection = readLaw(r, "DET_EVAC_DIST", "DET", usualDetection)
	}
	if r.number("PRE_EVAC_DIST", -1) >= 0 {
		reaction = readLaw(r, "PRE_EVAC_DIST", "PRE", usualReaction)
	}
	if detection != p.detection || reaction != p.reaction {
		keys = keys.With("delay", e.delay(r, detection, reaction))
	}
	if r.number("GN_MAX", 1) > 1 {
		e.List(draft.Serious, "groups (GN_MAX), which are not carried over; set `together`, and check the `count`", "%s", r)
	}
	for _, plot := range plots {
		whole += areaOf(plot.tiles)
	}
	area, placed := 0.0, 0
	for _, plot := range plots {
		area += areaOf(plot.tiles)
		share := int(math.Round(float64(count)*area/whole)) - placed
		if share == 0 {
			continue
		}
		placed += share
		it := e.Named(r.name(), metres(plot.z))
		if share == 1 && len(plot.tiles) == 1 && whole < spot {
			it = it.With("at", [][]float64{{metres(plot.tiles[0][0].middle()), metres(plot.tiles[0][1].middle())}})
		} else {
			it = it.With("count", share).With("shape", e.outline(plot.tiles))
		}
		e.Add("crowds", it.And(keys).Following(e.itinerary(r, plot.part)))
	}
}

// addEntries writes a source for each ENTR that brings people in.
func (e *evacuation) addEntries() {
	const depth = 1000 // mm
	for _, r := range e.all("ENTR") {
		p := e.portals[r]
		for _, period := range e.periods(r) {
			it := e.Named(r.name(), metres(p.z)).With("shape", p.strip(0, depth).region()).And(period)
			e.Add("sources", it.With("profile", e.profileName(e.profileOf(r))).With("delay", 0.0).Following(e.itinerary(r, p.part)))
		}
	}
}

// periods returns the rate, times and count of each in which people enter.
func (e *evacuation) periods(r *record) (periods []draft.Item) {
	const latest = 1e6 // s
	from := max(0, r.number("TIME_START", e.started)-e.started)
	until := min(latest, r.number("TIME_STOP", math.Inf(1))-e.started)
	most := min(mostPeople, r.integer("MAX_HUMANS", mostPeople, -1, math.MaxInt32))
	if id := r.text("MAX_HUMANS_RAMP"); id != "" {
		return e.rampPeriods(r, id, from, until, most)
	}
	rate := r.within("MAX_FLOW", 0, 0, 1000)
	if rate == 0 || most == 0 || from >= until {
		return nil
	}
	it := draft.Item{}.With("rate", rate).Unless(0.0, "from", from)
	if most > 0 && most < mostPeople {
		return []draft.Item{it.Unless(latest, "until", until).With("count", most)}
	}
	if until == latest {
		end := e.merged("TIME")
		until = end.within("T_END", end.within("TWFIN", 1, 0, latest), 0, latest) - e.started
		e.List(draft.Assumed, "entries that never stop, and bring people in until T_END", "%s", r)
	}
	if from >= until {
		return nil
	}
	return []draft.Item{it.With("until", until)}
}

// rampPeriods follows a RAMP of the number who have entered.
func (e *evacuation) rampPeriods(r *record, id string, from, until float64, most int) (periods []draft.Item) {
	var points [][2]float64
	e.spend(10 * len(e.groups["RAMP"]))
	for _, point := range e.groups["RAMP"] {
		if point.id() == id {
			points = append(points, [2]float64{point.within("T", 0, -1e6, 1e6) - e.started, point.within("F", 0, 0, mostPeople)})
		}
	}
	if points == nil || !e.spend(1000*len(points)) {
		r.fail("MAX_HUMANS_RAMP is `%.60s`, and no &RAMP has that ID", id)
		return nil
	}
	slices.SortStableFunc(points, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	if most < 0 {
		most = mostPeople
	}
	entered, begins := 0, from
	for k, point := range points {
		ends := max(from, point[0])
		if k == 0 { // its first value holds from the start
			ends = from
		}
		if count := min(most, int(point[1])) - entered; count > 0 && begins < until {
			it := draft.Item{}.Unless(0.0, "from", begins).With("count", count)
			if ends > begins {
				it = it.With("rate", float64(count)/(ends-begins))
			}
			if ends > until {
				it = it.With("until", until)
			}
			periods = append(periods, it)
			entered += count
		}
		begins = max(from, point[0])
	}
	return periods
}
