package pathfinder

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
)

var shapeForm = regexp.MustCompile(`type=poly\s+\S+\s+([^,]*)(?:,\s*attachedAgentsPositions=([^,]*))?`)

// commonest returns a value, or the likeliest of a choice such as [{"2": 0.7}, {"0": 0.3}].
func (p *reader) commonest(v *jsontree.Value, what string) string {
	if !v.IsList() && !v.IsObject() {
		return v.Text()
	}
	entries := slices.DeleteFunc(urn(v), func(e *jsontree.Value) bool { return e.Number() <= 0 })
	if len(entries) == 0 {
		v.MustBe("a value, or a choice of values")
		return ""
	}
	if len(entries) > 1 {
		p.Note("the %s of a profile varies; all have the commonest", what)
	}
	return slices.MaxFunc(entries, func(a, b *jsontree.Value) int { return cmp.Compare(a.Number(), b.Number()) }).Key
}

// bodyTraits reads a profile's or occupant's vehicle and priority.
func (p *reader) bodyTraits(v *jsontree.Value) (keys draft.Item) {
	if given := v.Get(profilePrefix + "VEHICLE_BODY"); given.Exists() && given.Text() != "-1" {
		helpless := v.Get(profilePrefix + "REQUIRES_ASSISTANCE")
		keys = keys.With("vehicle", p.vehicle(given.Text(), helpless.Exists() && p.commonest(helpless, "need of assistance") == "true"))
	}
	if given := v.Get(profilePrefix + "PRIORITY_LEVEL"); given.Exists() {
		level := p.numberIn(p.commonest(given, "priority"))
		if level != math.Floor(level) {
			p.Note("a priority that is no whole number is rounded down")
		}
		keys = keys.With("priority", math.Floor(level))
	}
	return keys
}

// vehicle adds one when it is first used, and returns its name. Its speed is left to the profile.
func (p *reader) vehicle(index string, needsHelp bool) string {
	const unlimited = 10.0 // m/s
	number, err := strconv.Atoi(index)
	if err != nil || p.shapes[number] == nil {
		p.Fail("there is no shape `%.40s`", index)
		return ""
	}
	name := "shape-" + strconv.Itoa(number) + map[bool]string{true: "-assisted"}[needsHelp]
	if p.Vehicles.Has(name) {
		return name
	}
	defer func(line int) { p.Line = line }(p.Line)
	p.Line = p.shapes[number].line
	parts := shapeForm.FindStringSubmatch(p.shapes[number].text)
	if parts == nil {
		p.Fail("a shape needs `type=poly`, a height, and its points")
		return ""
	}
	p.Vehicles = p.Vehicles.With(name, draft.Item{}.With("outline", p.countedPoints(parts[1])).With("places", p.countedPoints(parts[2])).With("speed", unlimited).With("self_propelled", !needsHelp))
	return name
}

// countedPoints reads a count, and then x, y and z of each.
func (p *reader) countedPoints(text string) (points []r2.Vec) {
	fields := strings.Fields(text)
	if len(fields) == 0 {
		return nil
	}
	if 3*p.numberIn(fields[0]) != float64(len(fields)-1) || (len(fields)-1)%3 != 0 {
		p.Fail("a shape announces %.20s points, and gives %d coordinates", fields[0], len(fields)-1)
		return nil
	}
	for point := range slices.Chunk(fields[1:], 3) {
		points = append(points, r2.Vec{X: p.numberIn(point[0]), Y: p.numberIn(point[1])})
	}
	return points
}
