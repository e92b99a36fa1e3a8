package fdsdeck

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// way is where a DOOR leads: through any corridors to a portal, or into a staircase.
type way struct {
	from, to  *portal
	corridors []*record
	staircase *sheet
	twoWay    bool
	isReverse bool // of a way that is two-way
}

const usualCorridorSpeed = 0.6 // FAC_SPEED

func corridorSpeed(r *record) float64 { return r.within("FAC_SPEED", usualCorridorSpeed, 0.05, 3) }

// followDoors finds the way from each.
func (e *evacuation) followDoors() {
	direct, users := map[[2]*portal]*way{}, map[*record]int{}
	for _, r := range e.all("DOOR") {
		if len(e.ways) == maxDoors {
			r.fail("the deck is beyond the limit of %d doors", maxDoors)
			return
		}
		w := e.follow(r)
		if w == nil {
			continue
		}
		e.ways = append(e.ways, w)
		for _, corridor := range w.corridors {
			e.ramp = max(e.ramp, corridorSpeed(corridor))
			users[corridor]++
			if users[corridor] == 2 {
				e.List(draft.Serious, "corridors that several doors lead into, which are drawn once for each, so that their people do not hinder each other there", "%s", corridor)
			}
		}
		if w.staircase != nil {
			w.from.isThin = true
			w.from.sheet.makeRoomFor(w.staircase, w.from)
		}
		if w.corridors != nil || w.to == nil || w.to.record.group == "EXIT" {
			continue
		}
		if w.from.isBackToBack(w.to.edge) {
			w.from.isThin = true
			w.to.isThin = true
		}
		direct[[2]*portal{w.from, w.to}] = w
		if back := direct[[2]*portal{w.to, w.from}]; back != nil && back != w {
			back.twoWay = true
			w.isReverse = true
		}
	}
}

// follow returns nil for a door that is left out.
func (e *evacuation) follow(door *record) *way {
	const longestChain = 1000
	w := &way{from: e.portals[door]}
	for at := door; len(w.corridors) < longestChain && e.spend(200); {
		id := at.text("TO_NODE")
		next := e.find(id, "CORR", "ENTR", "DOOR", "EXIT", "STRS")
		switch {
		case next == nil && e.named[id] != nil && e.named[id].isStaircase() && id != "":
			next = e.named[id].record
		case next == nil && id == "" && at == door:
			e.List(draft.Serious, "doors with no TO_NODE, which nobody can enter", "%s", door)
			return nil
		case next == nil:
			at.fail("TO_NODE is `%.60s`, and no &DOOR, &ENTR, &EXIT, &CORR or &STRS has that ID", id)
			return nil
		}
		switch {
		case next.group == "STRS" && at != door:
			at.fail("only a &DOOR can lead into a &STRS")
			return nil
		case next.group == "STRS":
			w.staircase = e.named[next.id()]
			w.twoWay = true
			return w
		case next.group != "CORR":
			w.to = e.portals[next]
			return w
		case next.logical("ELEVATOR", false):
			e.List(draft.Serious, "lifts that are left out, and can be added under `lifts`", "%s", next)
			return nil
		case next.within("EFF_LENGTH", 0, 0.01, 10_000) == 0:
			next.fail("it needs an EFF_LENGTH")
			return nil
		}
		w.corridors = append(w.corridors, next)
		at = next
	}
	door.fail("its TO_NODE leads round in a circle, or through more than %d corridors", longestChain)
	return nil
}

// isBackToBack reports whether another edge faces the other way from just behind a portal, so that the two are one doorway.
func (p *portal) isBackToBack(other edge) bool {
	wall := p.reversed().distanceTo(other)
	return other.sameWay(p.reversed()) && wall >= 0 && wall <= thickestWall && p.along.common(other.along).length() >= narrowest
}

func (e *evacuation) addWays() {
	users := map[*portal][]*way{}
	var drawn []*way
	for _, w := range e.ways {
		switch {
		case w.isReverse:
		case w.staircase != nil:
			e.joinStaircase(w)
		case w.to.record.group == "EXIT" && w.corridors == nil:
			e.addExit(w.from, w.from.edge, w.from.record)
		case w.corridors == nil && w.from.isBackToBack(w.to.edge) && w.from.z == w.to.z:
			e.addDoor(w)
		case w.from == w.to || min(w.from.width(), w.to.width()) < narrowest:
			w.from.record.fail("it leads to itself, or it or its end is under %g m wide", metres(narrowest))
		default:
			drawn = append(drawn, w)
			users[w.from] = append(users[w.from], w)
			if w.to.record.group != "EXIT" {
				users[w.to] = append(users[w.to], w)
			}
		}
	}
	slots := map[*portal][]edge{}
	end := func(w *way, p *portal) edge {
		shared := users[p]
		if len(shared) < 2 {
			return p.reversed()
		}
		if slots[p] == nil {
			slots[p] = e.addJunction(p, len(shared), !slices.ContainsFunc(shared, func(o *way) bool { return o.from == p || o.twoWay }))
		}
		return slots[p][slices.Index(shared, w)]
	}
	for _, w := range drawn {
		e.addRamps(w, end(w, w.from), end(w, w.to))
	}
}

// addDoor joins two floors at one height.
func (e *evacuation) addDoor(w *way) {
	line := w.from.edge
	line.along = line.along.common(w.to.along)
	it := e.timed(e.Named(w.from.record.name(), metres(line.z)).With("line", line.segment()), w.from.record)
	if !w.twoWay {
		it = it.With("one_way", w.to.ahead(thickestWall).middle())
	}
	e.Add("doors", it)
	w.connect("")
}

// connect records a way between two parts. An area on it, if there is one, tells that somebody has taken it.
func (w *way) connect(area string) {
	w.from.part.outlets = append(w.from.part.outlets, &outlet{portal: w.from, name: area, to: w.to.part, beyond: w.to.edge})
	if w.twoWay {
		w.to.part.outlets = append(w.to.part.outlets, &outlet{portal: w.to, name: area, to: w.from.part, beyond: w.from.edge})
	}
}

// length returns how long a way must be to take its time at the speed on ramps, m.
func (e *evacuation) length(w *way) (length float64) {
	for _, r := range w.corridors {
		length += r.number("EFF_LENGTH", 0) * e.ramp / corridorSpeed(r)
	}
	return length
}

// width returns that of the narrowest part of a way, mm.
func (w *way) width() int {
	width := w.from.width()
	if w.to.record.group != "EXIT" {
		width = min(width, w.to.width())
	}
	for _, r := range w.corridors {
		for _, key := range []string{"EFF_WIDTH", "WIDTH", "WIDTH1", "WIDTH2"} {
			if given := millimetres(r.within(key, 0, 0, 1000)); given > 0 {
				width = min(width, max(given, narrowest))
			}
		}
	}
	return width
}

// capacity returns the flow that MAX_HUMANS_INSIDE allows, people/s: so many for each mean time in the corridor (Little's law).
func (e *evacuation) capacity(w *way) float64 {
	flow := math.Inf(1)
	for _, r := range w.corridors {
		if most := r.integer("MAX_HUMANS_INSIDE", 0, 0, math.MaxInt32); most > 0 {
			flow = min(flow, float64(most)*corridorSpeed(r)/(r.number("EFF_LENGTH", 0)*e.meanPace()))
		}
	}
	return flow
}
