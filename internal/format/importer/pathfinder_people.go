package importer

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/quantity"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const profilePrefix = "OccProfile."

// cosmetic keys of a profile or occupant change nothing in a run.
var cosmetic = []string{"rseed", "id", profilePrefix + "COLOR", profilePrefix + "DESC", profilePrefix + "OCCMODEL", profilePrefix + "PRINT_EXTRA_OUTPUT"}

func (p *pathfinder) readPeople() {
	p.curves = p.byIndex("curves", "distributions")
	p.functions = p.byIndex("functions")
	p.behaviours = p.byIndex("behaviors")
	p.kinds = p.byIndex("profiles")
	var people []*figure
	for _, r := range p.take("occupants") {
		if person := p.readOccupant(r); person != nil {
			people = append(people, person)
		}
	}
	p.addStanding(people)
	for _, r := range p.take("occupant-sources") {
		p.readSource(r.json())
	}
}

// measure returns a number that may carry a unit.
func (p *pathfinder) measure(v *value, unit string) float64 {
	x, err := quantity.Parse(v.text(), unit)
	if err != nil || !(math.Abs(x) < 1e8) {
		v.must("a number in " + unit)
	}
	return x
}

// curve returns a constant or a distribution, in a unit and times a factor.
func (p *pathfinder) curve(index, unit string, factor float64) any {
	defer func(line int) { p.line = line }(p.line)
	c := p.lookUp(p.curves, index, "curve")
	get := func(key string) float64 { return factor * p.measure(c.get(key), unit) }
	name := "normal"
	switch c.get("type").text() {
	case "cc":
		return get("val")
	case "unif":
		if get("min") == get("max") {
			return get("min")
		}
		return law("uniform", get("min"), get("max"))
	case "logNorm":
		name = "lognormal"
		p.note("a `logNorm` curve's `mean` and `stDev` are taken as those of the value, not of its logarithm")
		fallthrough
	case "stdNorm":
		if get("stDev") == 0 {
			return get("mean")
		}
		drawn := law(name, get("mean"), get("stDev"))
		for _, limit := range []string{"min", "max"} {
			if c.has(limit) {
				drawn = drawn.with(limit, get(limit))
			}
		}
		return drawn
	}
	if c.exists() {
		c.get("type").must("cc, unif, stdNorm or logNorm")
	}
	return 0.0
}

// shareOfTrue reads true, "true" or [{"true": 0.3}, {"false": 0.7}].
func shareOfTrue(v *value) float64 {
	if !v.isList() && !v.isObject() {
		return map[bool]float64{true: 1}[v.text() == "true"]
	}
	share, total := 0.0, 0.0
	for _, entry := range urn(v) {
		total += entry.number()
		if entry.key == "true" {
			share += entry.number()
		}
	}
	return share / max(total, 1e-9)
}

// urn returns the weights of a choice, each with what it weighs as its key.
func urn(v *value) (entries []*value) {
	if v.isObject() {
		v = v.get("urn", "val")
	}
	for _, entry := range v.items() {
		entries = append(entries, entry.items()...)
	}
	return entries
}

// traits reads the keys that profiles and occupants share. A profile names curves, where an occupant has values.
func (p *pathfinder) traits(v *value, drawn func(v *value, unit string, factor float64) any) (keys item) {
	for _, t := range []struct {
		theirs, ours, unit string
		factor             float64
	}{{"MAXVEL", "speed", "m/s", 1}, {"DIAMETER", "radius", "m", 0.5}, {"REAC_TIME", "delay", "s", 1}} {
		if given := v.get(profilePrefix + t.theirs); given.exists() {
			keys = keys.with(t.ours, drawn(given, t.unit, t.factor))
		}
	}
	if given := v.get(profilePrefix + "CAN_USE_STAIRS"); given.exists() {
		keys = keys.with("uses_stairs", shareOfTrue(given) > 0.5)
		if math.Mod(shareOfTrue(given), 1) != 0 {
			p.note("some of a profile can use stairs and some cannot; all do as most of them")
		}
	}
	if given := v.get(profilePrefix + "WALK_ON_ESCALATORS"); given.exists() {
		keys = keys.with("walks_on_escalators", shareOfTrue(given))
	}
	keys = keys.and(p.bodyTraits(v))
	for _, m := range v.members { // 0 is the index of a curve here, and not a blank
		if !m.read && !slices.Contains(cosmetic, m.key) && strings.HasPrefix(m.key, profilePrefix) {
			m.read = true
			p.skip("`%.60s`", m.key)
		}
	}
	return keys
}

// profile adds one when it is first used, and returns its name.
func (p *pathfinder) profile(index string) string {
	const usualSpeed, usualDiameter = 1.19, 0.4558 // m/s, m
	number, _ := strconv.Atoi(index)               // looking it up checks it
	if name := p.profileNames[number]; name != "" {
		return name
	}
	defer func(line int) { p.line = line }(p.line)
	name, keys := "profile-"+index, item{}
	if r := p.kinds[number]; r != nil && strings.HasPrefix(r.text, "{") || r == nil && index != "" {
		v := p.lookUp(p.kinds, index, "profile")
		name = cmp.Or(v.get(profilePrefix+"NAME").text(), name)
		keys = p.traits(v, func(v *value, unit string, factor float64) any { return p.curve(v.text(), unit, factor) })
		v.listRest("a profile", cosmetic...)
	}
	if !keys.has("speed") || !keys.has("radius") {
		p.note("a profile with no speed or no diameter is given %g m/s and %g m", usualSpeed, usualDiameter)
	}
	p.profileNames[number] = p.addProfile(name, item{}.with("speed", usualSpeed).with("radius", usualDiameter/2).and(keys))
	return p.profileNames[number]
}

func (p *pathfinder) addProfile(name string, keys item) string {
	name = p.named(name, 0).name()
	p.profiles = append(p.profiles, entry{key: name, text: format(keys)})
	return name
}

var numberPattern = regexp.MustCompile(`[^\s,()]+`)

func (p *pathfinder) point(text string) r3.Vec {
	parts := numberPattern.FindAllString(text, 4)
	if len(parts) != 3 {
		p.fail("`%.60s` must be a point, x y z", text)
		return r3.Vec{}
	}
	return r3.Vec{X: p.numberIn(parts[0]), Y: p.numberIn(parts[1]), Z: p.numberIn(parts[2])}
}

// floorAt returns the height of the nearest floor.
func (p *pathfinder) floorAt(z float64) float64 {
	above, _ := slices.BinarySearch(p.floors, z)
	if near := p.floors[max(0, above-1):min(len(p.floors), above+1)]; len(near) > 0 {
		return slices.MinFunc(near, func(a, b float64) int { return cmp.Compare(math.Abs(a-z), math.Abs(b-z)) })
	}
	return z
}

// readOccupant returns nil for somebody on a flight, who is added as an arrival beside it.
func (p *pathfinder) readOccupant(r record) *figure {
	var name string
	var at r3.Vec
	var keys item
	if strings.HasPrefix(r.text, "{") {
		v := r.json()
		name = v.get("name").text()
		at = p.point(v.get("loc").text())
		p.occupantNames[v.get("id").text()] = name
		keys = item{}.with("profile", p.profile(v.get("profile").text())).following(p.route(v.get("behavior").text()))
		keys = keys.and(p.traits(v, func(v *value, unit string, factor float64) any { return factor * p.measure(v, unit) }))
		v.listRest("an occupant", cosmetic...)
	} else {
		f := r.fields("name ixProfile x y z")
		name = f[0]
		at = p.point(strings.Join(f[2:5], " "))
		keys = item{}.with("profile", p.profile(f[1])).following(p.oldRoute(f[1]))
	}
	if place, z, onFlight := p.besideFlight(at); onFlight {
		p.note("somebody who starts on a flight starts before its nearer end")
		p.add("sources", p.named(cmp.Or(name, "person"), z).with("shape", place).with("count", 1).and(keys))
		return nil
	}
	return standingAt(flat(at), p.floorAt(at.Z), name, keys)
}

// besideFlight returns the floor before the nearer end of the flight that a point is on.
func (p *pathfinder) besideFlight(at r3.Vec) (place []r2.Vec, z float64, ok bool) {
	const depth, level = 1.0, 0.005 // m
	if math.Abs(p.floorAt(at.Z)-at.Z) < level {
		return nil, 0, false
	}
	for _, f := range p.addedFlights() {
		if at.Z < f.heights[0] || at.Z > f.heights[1] || !f.outline().Contains(flat(at)) {
			continue
		}
		end := int(math.Round((at.Z - f.heights[0]) / (f.heights[1] - f.heights[0])))
		edge := f.edges[end]
		away := r2.Scale(depth, plane.Unit(r2.Sub(edge.At(0.5), f.edges[1-end].At(0.5))))
		return []r2.Vec{edge.A, edge.B, r2.Add(edge.B, away), r2.Add(edge.A, away)}, f.heights[end], true
	}
	return nil, 0, false
}

func (p *pathfinder) readSource(v *value) {
	const thinnest = 1.0 // m
	low := p.point(v.get("bounds").get("min").text())
	high := p.point(v.get("bounds").get("max").text())
	box := r2.Box{Min: flat(low), Max: flat(high)}.Canon()
	name := cmp.Or(v.get("name").text(), "source")
	if narrowest := min(box.Size().X, box.Size().Y); narrowest < thinnest/2 {
		grown := r2.Vec{X: max(0, thinnest-box.Size().X) / 2, Y: max(0, thinnest-box.Size().Y) / 2}
		box = r2.Box{Min: r2.Sub(box.Min, grown), Max: r2.Add(box.Max, grown)}
		p.note("a source on a door or a line is widened to %g m", thinnest)
	}
	place := item{}.unless(0.0, "z", p.floorAt(low.Z)).with("shape", rectangle(box))
	if component := v.get("component"); component.exists() && component.text() != "-1" {
		if node := p.node(component.text()); len(node.rooms) == 1 && node.parts[0].region().Bounds() == box {
			place = item{}.with("in", node.rooms[0])
		}
	}
	mix, branches := item{}, []branch(nil)
	for _, entry := range urn(v.get("profiles")) {
		mix = mix.with(p.profile(entry.key), entry.number())
	}
	for _, entry := range urn(v.get("behaviors")) {
		branches = append(branches, branch{weight: entry.number(), steps: p.route(entry.key)})
	}
	if len(mix) == 1 {
		place = place.with("profile", mix[0].key)
	} else if len(mix) > 1 {
		place = place.with("profile", p.addProfile(name+"-mix", item{}.with("mix", mix)))
	}
	if v.get("enforceFlowrate").truthOr(false) {
		p.skip("`enforceFlowrate`: people for whom there is no room wait outside")
	}
	v.get("flowrate")
	v.listRest("a source")
	p.add("sources", p.named(name, 0).and(place).and(p.arrivals(v.get("flowrate").text())).following(choice(branches)))
}

// arrivals takes a function to keep its first and last value beyond its points.
func (p *pathfinder) arrivals(index string) item {
	f := p.lookUp(p.functions, index, "function")
	open := fmt.Sprintf("a source never stops, so the run ends at its limit of %g s", p.maxTime)
	if f.get("type").text() == "const" {
		p.note("%s", open)
		return item{}.with("rate", p.measure(f.get("val"), "/s")).with("until", p.maxTime)
	}
	times := f.get("x").numbers()
	rates := f.get("y").numbers()
	if len(times) == 0 || len(times) != len(rates) {
		p.fail("a function needs as many `x` as `y`, or the `type` const")
		return nil
	}
	var points []r2.Vec
	if times[0] > 0 && rates[0] > 0 {
		points = append(points, r2.Vec{Y: rates[0]})
	}
	for i := range times {
		points = append(points, r2.Vec{X: times[i], Y: rates[i]})
	}
	if last := points[len(points)-1]; last.Y > 0 && last.X < p.maxTime {
		points = append(points, r2.Vec{X: p.maxTime, Y: last.Y})
		p.note("%s", open)
	}
	if f.get("extrapolate").truthOr(false) {
		p.skip("a function's `extrapolate`: it keeps its last value")
	}
	return item{}.with("rate", points)
}
