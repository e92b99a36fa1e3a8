package importer

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

var (
	shapeForm = regexp.MustCompile(`type=poly\s+\S+\s+([^,]*)(?:,\s*attachedAgentsPositions=([^,]*))?`)
	teamForm  = regexp.MustCompile(`^goals=([^,]*),\s*name=(.*)$`)
)

// team is one of [assisted-evac-teams].
type team struct {
	name    string
	clients []string // the ids of occupants, most urgent first
	staffed bool
}

// commonest returns a value, or the likeliest of a choice such as [{"2": 0.7}, {"0": 0.3}].
func (p *pathfinder) commonest(v *value, what string) string {
	if !v.isList() && !v.isObject() {
		return v.text()
	}
	entries := slices.DeleteFunc(urn(v), func(e *value) bool { return e.number() <= 0 })
	if len(entries) == 0 {
		v.must("a value, or a choice of values")
		return ""
	}
	if len(entries) > 1 {
		p.note("the %s of a profile varies; all have the commonest", what)
	}
	return slices.MaxFunc(entries, func(a, b *value) int { return cmp.Compare(a.number(), b.number()) }).key
}

// bodyTraits reads a profile's or occupant's vehicle and priority.
func (p *pathfinder) bodyTraits(v *value) (keys item) {
	if given := v.get(profilePrefix + "VEHICLE_BODY"); given.exists() && given.text() != "-1" {
		helpless := v.get(profilePrefix + "REQUIRES_ASSISTANCE")
		keys = keys.with("vehicle", p.vehicle(given.text(), helpless.exists() && p.commonest(helpless, "need of assistance") == "true"))
	}
	if given := v.get(profilePrefix + "PRIORITY_LEVEL"); given.exists() {
		level := p.numberIn(p.commonest(given, "priority"))
		if level != math.Floor(level) {
			p.note("a priority that is no whole number is rounded down")
		}
		keys = keys.with("priority", math.Floor(level))
	}
	return keys
}

// vehicle adds one when it is first used, and returns its name. Its speed is left to the profile.
func (p *pathfinder) vehicle(index string, needsHelp bool) string {
	const unlimited = 10.0 // m/s
	number, err := strconv.Atoi(index)
	if err != nil || p.shapes[number] == nil {
		p.fail("there is no shape `%.40s`", index)
		return ""
	}
	name := "shape-" + strconv.Itoa(number) + map[bool]string{true: "-assisted"}[needsHelp]
	if p.vehicles.has(name) {
		return name
	}
	defer func(line int) { p.line = line }(p.line)
	p.line = p.shapes[number].line
	parts := shapeForm.FindStringSubmatch(p.shapes[number].text)
	if parts == nil {
		p.fail("a shape needs `type=poly`, a height, and its points")
		return ""
	}
	p.vehicles = p.vehicles.with(name, item{}.with("outline", p.countedPoints(parts[1])).with("places", p.countedPoints(parts[2])).with("speed", unlimited).with("self_propelled", !needsHelp))
	return name
}

// countedPoints reads a count, and then x, y and z of each.
func (p *pathfinder) countedPoints(text string) (points []r2.Vec) {
	fields := strings.Fields(text)
	if len(fields) == 0 {
		return nil
	}
	if 3*p.numberIn(fields[0]) != float64(len(fields)-1) || (len(fields)-1)%3 != 0 {
		p.fail("a shape announces %.20s points, and gives %d coordinates", fields[0], len(fields)-1)
		return nil
	}
	for point := range slices.Chunk(fields[1:], 3) {
		points = append(points, r2.Vec{X: p.numberIn(point[0]), Y: p.numberIn(point[1])})
	}
	return points
}

func (p *pathfinder) readTeams() {
	p.shapes = p.byIndex("occshapes")
	p.teamsByIndex = map[int]*team{}
	p.occupantNames = map[string]string{}
	records := p.byIndex("assisted-evac-teams")
	for _, index := range slices.Sorted(maps.Keys(records)) {
		p.line = records[index].line
		parts := teamForm.FindStringSubmatch(records[index].text)
		if parts == nil {
			p.fail("a team needs `goals=`, with ids or NA, and `name=`")
			return
		}
		t := &team{name: p.named(cmp.Or(strings.TrimSpace(parts[2]), "team"), 0).name()}
		p.teamsByIndex[index] = t
		if strings.TrimSpace(parts[1]) != "NA" {
			t.clients = strings.Fields(strings.ReplaceAll(parts[1], "|", " "))
		}
	}
}

// teamStep returns the step that joins a team, or asks some for help.
func (p *pathfinder) teamStep(action string, indices []string) []item {
	var names []string
	for _, index := range indices {
		number, err := strconv.Atoi(index)
		if t := p.teamsByIndex[number]; err == nil && t != nil {
			names = append(names, t.name)
			t.staffed = t.staffed || action == "assist"
		}
	}
	if len(names) != len(indices) || len(names) == 0 || action == "assist" && len(names) > 1 {
		p.fail("`%.60s` names no team of [assisted-evac-teams]", strings.Join(indices, ", "))
		return nil
	}
	if action == "assist" {
		return step(action, names[0])
	}
	return step(action, names)
}

// addTeams writes the priority lists, once the occupants have names.
func (p *pathfinder) addTeams() {
	for _, index := range slices.Sorted(maps.Keys(p.teamsByIndex)) {
		t, names := p.teamsByIndex[index], []string(nil)
		for _, id := range t.clients {
			if name := p.occupantNames[id]; name != "" && t.staffed {
				names = append(names, name)
			} else {
				p.skip("the priority of occupant %.20s, who has no name, or whose team has no assistant", id)
			}
		}
		if names != nil {
			p.teams = p.teams.with(t.name, item{}.with("priority", names))
		}
	}
}
