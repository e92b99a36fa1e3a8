package fdsdeck

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// Lengths in mm.
const (
	shortestRamp = 250  // that a scenario takes
	thickestWall = 1000 // that a scenario's door is cut through
)

// portal is an EXIT, DOOR or ENTR. Its edge faces the floor.
type portal struct {
	edge
	record *record
	sheet  *sheet // nil for a counter that is in no mesh
	height int    // of the middle of its XB
	part   *part
	counts bool // and does nothing else
	isThin bool // another lies just behind it
}

// probe returns floor just before it, clear of any wall of no thickness.
func (p *portal) probe() box { return p.strip(2*skin, 2*skin+1).column() }

func (e *evacuation) readPortals() {
	for _, r := range e.all("EXIT", "DOOR", "ENTR") {
		b, ok := r.box()
		if !ok {
			return
		}
		p := &portal{record: r, height: b[up].middle(), counts: r.group == "EXIT" && r.logical("COUNT_ONLY", false)}
		ior := r.integer("IOR", 0, -3, 3)
		if ior == 0 && p.counts {
			ior = thinnestAxis(b.column()) + 1
		}
		axis := abs(ior) - 1
		if axis < 0 || axis == up || b[axis].length() >= b[1-axis].length() {
			r.fail("it needs an IOR of ±1 or ±2, and an XB that is a line across that direction")
			continue
		}
		p.edge = edge{axis: axis, sign: ior / abs(ior), at: b[axis].middle(), along: b[1-axis]}
		if r.group != "ENTR" {
			p.edge = p.reversed()
		}
		front := p.strip(0, shortestRamp).between(b[up].lo, b[up].hi)
		e.portals[r] = p
		if p.counts {
			p.sheet = e.sheetOf(r, front)
			continue
		}
		p.sheet = e.mustSheetOf(r, front)
		if p.sheet == nil {
			continue
		}
		p.sheet.portals = append(p.sheet.portals, p)
		if !p.sheet.isStaircase() {
			e.snapPortal(p)
		}
	}
}

func (e *evacuation) snapPortal(p *portal) {
	written := p.width()
	p.at = p.sheet.snap(p.axis, p.at)
	p.along = p.sheet.snapSpan(1-p.axis, p.along)
	if abs(p.width()-written) > 2*skin {
		e.List(draft.Serious, "openings whose width the grid changes, as in FDS+Evac", "%s from %g to %g m", p.record, metres(written), metres(p.width()))
	}
}

// backPortals puts a wall behind each portal, since nobody walks through one onto the same floor.
func (e *evacuation) backPortals() {
	for _, s := range e.sheets {
		for _, p := range s.portals {
			depth := shortestRamp
			if p.isThin {
				depth = skin
			}
			s.walls = append(s.walls, p.strip(-depth, 0).column())
		}
	}
}

// settle gives a portal the height of the floor before it, and narrows it to that floor. It reports whether there is any.
func (e *evacuation) settle(p *portal) bool {
	if p.sheet == nil {
		return false
	}
	var edges []edge
	found := p.sheet.tiles.overlapping(p.probe())
	if p.sheet.isStaircase() {
		found = p.sheet.nearestLanding(found, p.height-p.sheet.z)
	}
	for _, k := range found {
		tile, piece := p.sheet.tiles.boxes[k], p.edge
		piece.along = p.along.common(tile[1-p.axis])
		piece.z = tile[up].lo
		edges = append(edges, piece)
	}
	edges = joinEdges(edges)
	if edges == nil {
		return false
	}
	widest := widestEdge(edges)
	if p.width()-widest.width() > 4*skin && !p.counts {
		e.List(draft.Serious, "openings that are partly blocked, and are narrowed to their widest clear part", "%s to %g m", p.record, metres(widest.width()))
	}
	if p.counts {
		widest.along = p.along
	}
	p.edge = widest
	for _, k := range found {
		if p.sheet.tiles.boxes[k].overlaps(p.probe().between(p.z, p.z+1)) {
			p.part = p.sheet.parts[k]
		}
	}
	return true
}

// addPortals finds the floor of each, and writes the exits and the counting lines.
func (e *evacuation) addPortals() {
	ends := map[*portal]bool{}
	for _, w := range e.ways {
		ends[w.to] = true
	}
	for _, r := range e.all("EXIT", "DOOR", "ENTR") {
		p := e.portals[r]
		switch onFloor := e.settle(p); {
		case p.counts && ends[p]:
		case p.counts && onFloor:
			e.Add("lines", e.Named(r.name(), metres(p.z)).With("line", p.segment()))
			if r.has("PERS_ID") || r.has("EVAC_ID") {
				e.List(draft.Dropped, "the PERS_ID and EVAC_ID of counters, which count everybody", "%s", r)
			}
		case p.counts:
			e.List(draft.Dropped, "counters that are on no level floor", "%s", r)
		case !onFloor && r.group == "EXIT" && ends[p]:
		case !onFloor:
			r.fail("`%.60s` has no floor before it at %s: an obstruction stands there, or IOR points the wrong way", r.name(), p.strip(0, 0).between(p.height, p.height).place())
		case r.group == "EXIT":
			e.addExit(p, p.edge, r)
		}
	}
}

// addExit writes the exit by which people leave who enter a portal.
func (e *evacuation) addExit(from *portal, line edge, named *record) {
	it := e.Named(named.name(), metres(line.z)).With("line", line.segment())
	if named == from.record {
		it = e.timed(it, named)
	}
	e.Add("exits", it.Commented("%.2f m", metres(line.width())))
	from.part.outlets = append(from.part.outlets, &outlet{portal: from, name: it.Name()})
}

// timed adds the events by which something opens and closes, and returns it as it is at the start.
func (e *evacuation) timed(it draft.Item, r *record) draft.Item {
	const never = 1e6 // s: the latest time of an event
	opens := r.number("TIME_OPEN", math.Inf(-1)) - e.started
	closes := r.number("TIME_CLOSE", math.Inf(1)) - e.started
	isOpen := opens <= 0 && closes > 0
	if closes < opens { // it closes, and opens again
		isOpen = closes > 0 || opens <= 0
	}
	type event struct {
		at     float64
		action string
	}
	events := []event{{opens, "open"}, {closes, "close"}}
	if closes < opens {
		slices.Reverse(events)
	}
	for _, v := range events {
		if v.at > 0 && v.at < never && opens != closes {
			e.Add("events", draft.Item{}.With("at", v.at).With(v.action, it.Name()))
			e.noteOnce("what has a TIME_OPEN or TIME_CLOSE is shut outside those times; in FDS+Evac people only stop choosing it, unless it is LOCKED_WHEN_CLOSED")
		}
	}
	return it.Unless(false, "closed", !isOpen)
}
