package pathfinder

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

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/format/quantity"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const profilePrefix = "OccProfile."

// cosmetic keys of a profile or occupant change nothing in a run.
var cosmetic = []string{"rseed", "id", profilePrefix + "COLOR", profilePrefix + "DESC", profilePrefix + "OCCMODEL", profilePrefix + "PRINT_EXTRA_OUTPUT"}

func (p *reader) readPeople() {
	p.curves = p.byIndex("curves", "distributions")
	p.functions = p.byIndex("functions")
	p.behaviours = p.byIndex("behaviors")
	p.profileRecords = p.byIndex("profiles")
	var people []*draft.Figure
	for _, r := range p.take("occupants") {
		if person := p.readOccupant(r); person != nil {
			people = append(people, person)
		}
	}
	p.AddPeople(people)
	for _, r := range p.take("occupant-sources") {
		p.readSource(r.json())
	}
}

// measure returns a number that may carry a unit.
func (p *reader) measure(v *jsontree.Value, unit string) float64 {
	x, err := quantity.Parse(v.Text(), unit)
	if err != nil || !(math.Abs(x) < 1e8) {
		v.MustBe("a number in " + unit)
	}
	return x
}

// curve returns a constant or a distribution, in a unit and times a factor.
func (p *reader) curve(index, unit string, factor float64) any {
	defer func(line int) { p.Line = line }(p.Line)
	c := p.lookUp(p.curves, index, "curve")
	get := func(key string) float64 { return factor * p.measure(c.Get(key), unit) }
	name := "normal"
	switch c.Get("type").Text() {
	case "cc":
		return get("val")
	case "unif":
		if get("min") == get("max") {
			return get("min")
		}
		return draft.Distribution("uniform", get("min"), get("max"))
	case "logNorm":
		name = "lognormal"
		p.Note("a `logNorm` curve's `mean` and `stDev` are taken as those of the value, not of its logarithm")
		fallthrough
	case "stdNorm":
		if get("stDev") == 0 {
			return get("mean")
		}
		drawn := draft.Distribution(name, get("mean"), get("stDev"))
		for _, limit := range []string{"min", "max"} {
			if c.Has(limit) {
				drawn = drawn.With(limit, get(limit))
			}
		}
		return drawn
	}
	if c.Exists() {
		c.Get("type").MustBe("cc, unif, stdNorm or logNorm")
	}
	return 0.0
}

// shareOfTrue reads true, "true" or [{"true": 0.3}, {"false": 0.7}].
func shareOfTrue(v *jsontree.Value) float64 {
	if !v.IsList() && !v.IsObject() {
		return map[bool]float64{true: 1}[v.Text() == "true"]
	}
	share, total := 0.0, 0.0
	for _, entry := range urn(v) {
		total += entry.Number()
		if entry.Key == "true" {
			share += entry.Number()
		}
	}
	return share / max(total, 1e-9)
}

// urn returns the weights of a choice, each with what it weighs as its key.
func urn(v *jsontree.Value) (entries []*jsontree.Value) {
	if v.IsObject() {
		v = v.Get("urn", "val")
	}
	for _, entry := range v.Items() {
		entries = append(entries, entry.Items()...)
	}
	return entries
}

// traits reads the keys that profiles and occupants share. A profile names curves, where an occupant has values.
func (p *reader) traits(v *jsontree.Value, drawn func(v *jsontree.Value, unit string, factor float64) any) (keys draft.Item) {
	for _, t := range []struct {
		theirs, ours, unit string
		factor             float64
	}{{"MAXVEL", "speed", "m/s", 1}, {"DIAMETER", "radius", "m", 0.5}, {"REAC_TIME", "delay", "s", 1}} {
		if given := v.Get(profilePrefix + t.theirs); given.Exists() {
			keys = keys.With(t.ours, drawn(given, t.unit, t.factor))
		}
	}
	if given := v.Get(profilePrefix + "CAN_USE_STAIRS"); given.Exists() {
		keys = keys.With("uses_stairs", shareOfTrue(given) > 0.5)
		if math.Mod(shareOfTrue(given), 1) != 0 {
			p.Note("some of a profile can use stairs and some cannot; all do as most of them")
		}
	}
	if given := v.Get(profilePrefix + "WALK_ON_ESCALATORS"); given.Exists() {
		keys = keys.With("walks_on_escalators", shareOfTrue(given))
	}
	keys = keys.And(p.bodyTraits(v))
	for _, m := range v.Members { // 0 is the index of a curve here, and not a blank
		if !m.Read && !slices.Contains(cosmetic, m.Key) && strings.HasPrefix(m.Key, profilePrefix) {
			m.Read = true
			p.Skip("`%.60s`", m.Key)
		}
	}
	return keys
}

// profile adds one when it is first used, and returns its name.
func (p *reader) profile(index string) string {
	const usualSpeed, usualDiameter = 1.19, 0.4558 // m/s, m
	number, _ := strconv.Atoi(index)               // looking it up checks it
	if name := p.profileNames[number]; name != "" {
		return name
	}
	defer func(line int) { p.Line = line }(p.Line)
	name := "profile-" + index
	keys := draft.Item{}
	if r := p.profileRecords[number]; r != nil && strings.HasPrefix(r.text, "{") || r == nil && index != "" {
		v := p.lookUp(p.profileRecords, index, "profile")
		name = cmp.Or(v.Get(profilePrefix+"NAME").Text(), name)
		keys = p.traits(v, func(v *jsontree.Value, unit string, factor float64) any { return p.curve(v.Text(), unit, factor) })
		v.SkipUnread("a profile", cosmetic...)
	}
	if !keys.Has("speed") || !keys.Has("radius") {
		p.Note("a profile with no speed or no diameter is given %g m/s and %g m", usualSpeed, usualDiameter)
	}
	p.profileNames[number] = p.addProfile(name, draft.Item{}.With("speed", usualSpeed).With("radius", usualDiameter/2).And(keys))
	return p.profileNames[number]
}

func (p *reader) addProfile(name string, keys draft.Item) string {
	name = p.Named(name, 0).Name()
	p.Profiles = append(p.Profiles, draft.Entry{Key: name, Text: draft.Format(keys)})
	return name
}

var numberPattern = regexp.MustCompile(`[^\s,()]+`)

func (p *reader) point(text string) r3.Vec {
	parts := numberPattern.FindAllString(text, 4)
	if len(parts) != 3 {
		p.Fail("`%.60s` must be a point, x y z", text)
		return r3.Vec{}
	}
	return r3.Vec{X: p.numberIn(parts[0]), Y: p.numberIn(parts[1]), Z: p.numberIn(parts[2])}
}

// floorAt returns the height of the nearest floor.
func (p *reader) floorAt(z float64) float64 {
	above, _ := slices.BinarySearch(p.floors, z)
	if near := p.floors[max(0, above-1):min(len(p.floors), above+1)]; len(near) > 0 {
		return slices.MinFunc(near, func(a, b float64) int { return cmp.Compare(math.Abs(a-z), math.Abs(b-z)) })
	}
	return z
}

// readOccupant returns nil for somebody on a flight, who is added as an arrival beside it.
func (p *reader) readOccupant(r record) *draft.Figure {
	var name string
	var at r3.Vec
	var keys draft.Item
	if strings.HasPrefix(r.text, "{") {
		v := r.json()
		name = v.Get("name").Text()
		at = p.point(v.Get("loc").Text())
		p.occupantNames[v.Get("id").Text()] = name
		keys = draft.Item{}.With("profile", p.profile(v.Get("profile").Text())).Following(p.route(v.Get("behavior").Text()))
		keys = keys.And(p.traits(v, func(v *jsontree.Value, unit string, factor float64) any { return factor * p.measure(v, unit) }))
		v.SkipUnread("an occupant", cosmetic...)
	} else {
		f := r.fields("name ixProfile x y z")
		name = f[0]
		at = p.point(strings.Join(f[2:5], " "))
		keys = draft.Item{}.With("profile", p.profile(f[1])).Following(p.oldRoute(f[1]))
	}
	if place, z, onFlight := p.besideFlight(at); onFlight {
		p.Note("somebody who starts on a flight starts before its nearer end")
		p.Add("sources", p.Named(cmp.Or(name, "person"), z).With("shape", place).With("count", 1).And(keys))
		return nil
	}
	return draft.Person(plane.Flat(at), p.floorAt(at.Z), name, keys)
}

// besideFlight returns the floor before the nearer end of the flight that a point is on.
func (p *reader) besideFlight(at r3.Vec) (place []r2.Vec, z float64, ok bool) {
	const depth, level = 1.0, 0.005 // m
	if math.Abs(p.floorAt(at.Z)-at.Z) < level {
		return nil, 0, false
	}
	for _, f := range p.Flights() {
		if at.Z < f.Heights[0] || at.Z > f.Heights[1] || !f.Outline().Contains(plane.Flat(at)) {
			continue
		}
		end := int(math.Round((at.Z - f.Heights[0]) / (f.Heights[1] - f.Heights[0])))
		edge := f.Edges[end]
		away := r2.Scale(depth, plane.Unit(r2.Sub(edge.At(0.5), f.Edges[1-end].At(0.5))))
		return []r2.Vec{edge.A, edge.B, r2.Add(edge.B, away), r2.Add(edge.A, away)}, f.Heights[end], true
	}
	return nil, 0, false
}

func (p *reader) readSource(v *jsontree.Value) {
	const thinnest = 1.0 // m
	low := p.point(v.Get("bounds").Get("min").Text())
	high := p.point(v.Get("bounds").Get("max").Text())
	box := r2.Box{Min: plane.Flat(low), Max: plane.Flat(high)}.Canon()
	name := cmp.Or(v.Get("name").Text(), "source")
	if narrowest := min(box.Size().X, box.Size().Y); narrowest < thinnest/2 {
		grown := r2.Vec{X: max(0, thinnest-box.Size().X) / 2, Y: max(0, thinnest-box.Size().Y) / 2}
		box = r2.Box{Min: r2.Sub(box.Min, grown), Max: r2.Add(box.Max, grown)}
		p.Note("a source on a door or a line is widened to %g m", thinnest)
	}
	place := draft.Item{}.Unless(0.0, "z", p.floorAt(low.Z)).With("shape", draft.Rectangle(box))
	if component := v.Get("component"); component.Exists() && component.Text() != "-1" {
		if node := p.node(component.Text()); len(node.rooms) == 1 && node.parts[0].region().Bounds() == box {
			place = draft.Item{}.With("in", node.rooms[0])
		}
	}
	mix := draft.Item{}
	var branches []draft.Branch
	for _, entry := range urn(v.Get("profiles")) {
		mix = mix.With(p.profile(entry.Key), entry.Number())
	}
	for _, entry := range urn(v.Get("behaviors")) {
		branches = append(branches, draft.Branch{Weight: entry.Number(), Steps: p.route(entry.Key)})
	}
	if len(mix) == 1 {
		place = place.With("profile", mix[0].Key)
	} else if len(mix) > 1 {
		place = place.With("profile", p.addProfile(name+"-mix", draft.Item{}.With("mix", mix)))
	}
	if v.Get("enforceFlowrate").BoolOr(false) {
		p.Skip("`enforceFlowrate`: people for whom there is no room wait outside")
	}
	v.Get("flowrate")
	v.SkipUnread("a source")
	p.Add("sources", p.Named(name, 0).And(place).And(p.arrivals(v.Get("flowrate").Text())).Following(draft.Choice(branches)))
}

// arrivals takes a function to keep its first and last value beyond its points.
func (p *reader) arrivals(index string) draft.Item {
	f := p.lookUp(p.functions, index, "function")
	open := fmt.Sprintf("a source never stops, so the run ends at its limit of %g s", p.maxTime)
	if f.Get("type").Text() == "const" {
		p.Note("%s", open)
		return draft.Item{}.With("rate", p.measure(f.Get("val"), "/s")).With("until", p.maxTime)
	}
	times := f.Get("x").Numbers()
	rates := f.Get("y").Numbers()
	if len(times) == 0 || len(times) != len(rates) {
		p.Fail("a function needs as many `x` as `y`, or the `type` const")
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
		p.Note("%s", open)
	}
	if f.Get("extrapolate").BoolOr(false) {
		p.Skip("a function's `extrapolate`: it keeps its last value")
	}
	return draft.Item{}.With("rate", points)
}
