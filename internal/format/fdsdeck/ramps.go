package fdsdeck

import (
	"cmp"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// A way of FDS+Evac has a length but no shape, so it is drawn as ramps and landings. A landing lies at a height where
// it disturbs no other floor, and a ramp takes floor only from the rooms at its two ends.

// Lengths in mm.
const (
	padDepth     = 600 // of a landing that is crossed straight
	betweenRamps = 100
)

// ramp runs between two edges that face each other.
type ramp struct{ from, to edge }

func (r ramp) run() float64 { return plane.Distance(r.from.middle(), r.to.middle()) }

func (r ramp) plan() box { return r.from.strip(0, 0).hull(r.to.strip(0, 0)) }

// route is ramps with a landing between each two. It is drawn from its start, and then from its end backwards.
type route struct {
	ramps    []ramp
	landings []box
	tip      edge // where the next ramp starts
}

// rampTo ends the next ramp on a landing.
func (r *route) rampTo(end edge, landing box, tip edge) {
	r.ramps = append(r.ramps, ramp{r.tip, end.reversed()})
	r.landings = append(r.landings, landing)
	r.tip = tip
}

// leaveFloor gets off a floor within the wall behind a portal.
func (r *route) leaveFloor() {
	end := r.tip.ahead(shortestRamp)
	r.rampTo(end, end.strip(0, padDepth), end.ahead(padDepth))
}

// turnTo makes the tip face the way of another edge.
func (r *route) turnTo(other edge) {
	end, width := r.tip.ahead(shortestRamp), r.tip.width()
	switch {
	case r.tip.sameWay(other):
	case r.tip.axis != other.axis:
		square := end.strip(0, width)
		r.rampTo(end, square, square.side(other.axis, other.sign))
	default:
		back := end.reversed()
		back.along = span{end.along.hi + betweenRamps, end.along.hi + betweenRamps + width}
		r.rampTo(end, end.strip(0, width).hull(back.strip(-width, 0)), back)
	}
}

// meet joins the route to one that is drawn from the other end, by a half turn some way beyond both tips.
func (r *route) meet(other route, extra int) {
	near, far, width := r.tip, other.tip, r.tip.width()
	skew := max(0, width+betweenRamps-abs(near.along.middle()-far.along.middle())+1) / 2
	reach := max(shortestRamp, 4*skew) + extra // so that a skewed ramp loses at most 3 % of its width
	if near.along.lo > far.along.lo {
		skew = -skew
	}
	near = near.ahead(max(0, near.distanceTo(far)) + reach)
	far.at = near.at
	near.along = span{near.along.lo - skew, near.along.hi - skew}
	far.along = span{far.along.lo + skew, far.along.hi + skew}
	r.rampTo(near, near.strip(0, width).hull(far.strip(0, width)), far.reversed())
	r.finish(other)
}

// finish joins the tip straight to that of a route from the other end.
func (r *route) finish(other route) {
	r.ramps = append(r.ramps, ramp{r.tip, other.tip})
	for k, back := range slices.Backward(other.ramps) {
		r.landings = append(r.landings, other.landings[k])
		r.ramps = append(r.ramps, ramp{back.to, back.from})
	}
}

// measure returns the run of all ramps, and the length of the whole along its slope, m.
func (r *route) measure(rise int) (run, length float64) {
	for k, leg := range r.ramps {
		run += leg.run()
		if k > 0 {
			length += plane.Distance(r.ramps[k-1].to.middle(), leg.from.middle())
		}
	}
	return run, length + math.Hypot(run, metres(rise))
}

// shortestRoute returns the first that is long and gentle enough, of those that grow with some extra length.
func shortestRoute(draw func(extra int) route, rise int, length float64) route {
	const steepest = 0.7 // rise over run, as of a steep stair
	low, high := 0, millimetres(length)+2*abs(rise)
	for low < high {
		middle := (low + high) / 2
		r := draw(middle)
		if run, whole := r.measure(rise); whole >= length && metres(abs(rise)) <= steepest*run {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return draw(low)
}

// isFree reports whether no floor lies in a box at some height, and no ramp that ends there.
func (e *evacuation) isFree(b box, z int) bool {
	b = b.between(z-1, z+2)
	e.spend(len(e.reserved) / 8)
	return !e.floors.meets(b) && !slices.ContainsFunc(e.reserved, b.overlaps)
}

// reserve returns the height nearest above another at which a landing and its ramps are free, and takes it.
func (e *evacuation) reserve(b box, z int) int {
	for !e.isFree(b.padded(betweenRamps), z) && !e.Failed() {
		z += skin
	}
	e.reserved = append(e.reserved, b.between(z, z+1))
	return z
}

func narrowed(line edge, width int) edge {
	line.along.lo += (line.width() - width) / 2
	line.along.hi = line.along.lo + width
	return line
}

// plan finds a route from one edge to another, each of which faces away from its floor.
func (e *evacuation) plan(from, to edge, isExit bool, length float64) route {
	const nearEnough = 0.95 // share of the length that a straight ramp must have
	var leaves [2]bool
	rise := to.z - from.z
	draw := func(extra int) route {
		ends := [2]route{{tip: from}, {tip: to}}
		for k := range ends {
			if leaves[k] {
				ends[k].leaveFloor()
			}
		}
		r, other := ends[0], ends[1]
		straight := r
		straight.finish(other)
		run, whole := straight.measure(rise)
		gap, skew := r.tip.distanceTo(other.tip), abs(r.tip.along.middle()-other.tip.along.middle())
		switch {
		case isExit:
			r.finish(route{tip: r.tip.ahead(shortestRamp + extra).reversed()})
		case other.tip.sameWay(r.tip.reversed()) && gap >= max(shortestRamp, 4*skew) && whole >= nearEnough*length && metres(abs(rise)) <= run:
			return straight
		default:
			r.turnTo(other.tip)
			r.meet(other, extra)
		}
		return r
	}
	for {
		r := shortestRoute(draw, rise, length)
		switch first, last := r.ramps[0], r.ramps[len(r.ramps)-1]; {
		case !leaves[0] && !e.isFree(first.plan(), from.z):
			leaves[0] = true
		case !leaves[1] && !isExit && !e.isFree(last.plan(), to.z):
			leaves[1] = true
		default:
			return r
		}
	}
}

// addRamps draws a way between two edges, each of which faces away from its floor.
func (e *evacuation) addRamps(w *way, from, to edge) {
	const usualFlow = 1.5 // people/s for each metre, above which a limit cannot bind
	isExit, wanted, width := w.to.record.group == "EXIT", e.length(w), w.width()
	from = narrowed(from, width)
	walked := wanted
	if isExit {
		to.z = from.z
		if w.to.sheet != nil {
			to.z = w.to.sheet.z
		}
		walked -= metres(padDepth)
	}
	r := e.plan(from, narrowed(to, width), isExit, walked)
	run, length := r.measure(to.z - from.z)
	name, last := w.from.record.name(), &r.ramps[len(r.ramps)-1]
	if w.corridors != nil {
		name = w.corridors[0].name()
	}
	if isExit {
		r.landings = append(r.landings, last.to.strip(-padDepth, 0))
		length += metres(padDepth)
	}
	r.ramps[0].from.z = from.z
	last.to.z = to.z
	e.reserved = append(e.reserved, r.ramps[0].plan().between(from.z, from.z+1))
	area, before := "", 0.0
	for k, landing := range r.landings {
		before += r.ramps[k].run()
		needed := landing.hull(r.ramps[k].plan()).hull(r.ramps[min(k+1, len(r.ramps)-1)].plan())
		z := e.reserve(needed, from.z+int(math.Round(float64(to.z-from.z)*before/run)))
		r.ramps[k].to.z = z
		if k+1 < len(r.ramps) {
			r.ramps[k+1].from.z = z
		}
		area = cmp.Or(area, e.addLanding(name, landing, z))
	}
	e.reserved = append(e.reserved, last.plan().between(last.to.z, last.to.z+1))
	for k, leg := range r.ramps {
		var it draft.Item
		if k == 0 {
			it = e.timed(e.Named(w.from.record.name(), 0), w.from.record)
		} else {
			it = e.Named(name+" ramp", 0)
		}
		if flow := e.capacity(w); k == 0 && flow < usualFlow*metres(width) {
			it = it.With("max_flow", max(0.001, math.Round(flow*1000)/1000))
		}
		e.addRamp(it, leg, !w.twoWay)
	}
	if isExit {
		e.addExit(w.from, last.to.ahead(-padDepth), w.to.record)
	} else {
		w.connect(area)
	}
	e.account(w, wanted, length)
}

func (e *evacuation) addRamp(it draft.Item, leg ramp, oneWay bool) {
	e.Add("stairs", it.With("kind", "ramp").With("from", leg.from.points()).With("to", leg.to.points()).Unless(false, "one_way", oneWay))
}

// addLanding returns the name of the area that slows people on it.
func (e *evacuation) addLanding(name string, landing box, z int) string {
	room, area := e.Named(name+" landing", metres(z)), e.Named(name+" speed", metres(z))
	e.Let(room.Name(), draft.Tenancy{Use: "stair"})
	e.Add("rooms", room.With("shape", landing.region()))
	e.Add("areas", area.With("shape", landing.region()).Unless(1.0, "speed_factor", cmp.Or(e.ramp, 1)))
	return area.Name()
}

// addJunction draws a landing behind a portal at which several ways end or start, and returns an edge of it for each.
func (e *evacuation) addJunction(entry *portal, count int, oneWay bool) (slots []edge) {
	near := entry.reversed().ahead(shortestRamp)
	depth, pitch := max(padDepth, near.width()), near.width()+betweenRamps
	landing := near.strip(0, depth)
	landing[1-near.axis] = near.along.padded((count - 1) * pitch / 2)
	near.z = e.reserve(landing.hull(entry.strip(0, 0)), near.z+skin)
	e.reserved[len(e.reserved)-1] = landing.between(near.z, near.z+1)
	e.addLanding(entry.record.name(), landing, near.z)
	e.addRamp(e.Named(entry.record.name()+" ramp", 0), ramp{near, entry.edge}, oneWay)
	for k := range count {
		slot := near.ahead(depth)
		slot.along.lo = landing[1-near.axis].lo + k*pitch
		slot.along.hi = slot.along.lo + near.width()
		slots = append(slots, slot)
	}
	e.List(draft.Assumed, "doors and entries with several ways, which meet on a landing behind each", "%s, adding %.1f m", entry.record, metres(shortestRamp+depth))
	return slots
}

func (e *evacuation) account(w *way, wanted, drawn float64) {
	const tolerance = 0.5 // m
	if drawn > wanted+tolerance {
		e.List(draft.Serious, "ways that are drawn longer than the deck says, since their ends lie so far apart", "from %s, %.1f m for %.1f m", w.from.record, drawn, wanted)
	}
	if w.corridors != nil {
		e.List(draft.Assumed, "corridors have no shape in the deck, and are drawn as one-way ramps and landings that take the time EFF_LENGTH / (FAC_SPEED × speed)",
			"%s %.1f × %.2f m", w.corridors[0], drawn, metres(w.width()))
	}
}
