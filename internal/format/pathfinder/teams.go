package pathfinder

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

var teamForm = regexp.MustCompile(`^goals=([^,]*),\s*name=(.*)$`)

// team is one of [assisted-evac-teams].
type team struct {
	name    string
	clients []string // the ids of occupants, most urgent first
	staffed bool
}

func (p *reader) readTeams() {
	p.shapes = p.byIndex("occshapes")
	p.teamsByIndex = map[int]*team{}
	p.occupantNames = map[string]string{}
	records := p.byIndex("assisted-evac-teams")
	for _, index := range slices.Sorted(maps.Keys(records)) {
		p.Line = records[index].line
		parts := teamForm.FindStringSubmatch(records[index].text)
		if parts == nil {
			p.Fail("a team needs `goals=`, with ids or NA, and `name=`")
			return
		}
		t := &team{name: p.Named(cmp.Or(strings.TrimSpace(parts[2]), "team"), 0).Name()}
		p.teamsByIndex[index] = t
		if strings.TrimSpace(parts[1]) != "NA" {
			t.clients = strings.Fields(strings.ReplaceAll(parts[1], "|", " "))
		}
	}
}

// teamStep returns the step that joins a team, or asks some for help.
func (p *reader) teamStep(action string, indices []string) []draft.Item {
	var names []string
	for _, index := range indices {
		number, err := strconv.Atoi(index)
		if t := p.teamsByIndex[number]; err == nil && t != nil {
			names = append(names, t.name)
			t.staffed = t.staffed || action == "assist"
		}
	}
	if len(names) != len(indices) || len(names) == 0 || action == "assist" && len(names) > 1 {
		p.Fail("`%.60s` names no team of [assisted-evac-teams]", strings.Join(indices, ", "))
		return nil
	}
	if action == "assist" {
		return draft.Step(action, names[0])
	}
	return draft.Step(action, names)
}

// addTeams writes the priority lists, once the occupants have names.
func (p *reader) addTeams() {
	for _, index := range slices.Sorted(maps.Keys(p.teamsByIndex)) {
		t := p.teamsByIndex[index]
		var names []string
		for _, id := range t.clients {
			if name := p.occupantNames[id]; name != "" && t.staffed {
				names = append(names, name)
			} else {
				p.Skip("the priority of occupant %.20s, who has no name, or whose team has no assistant", id)
			}
		}
		if names != nil {
			p.Teams = p.Teams.With(t.name, draft.Item{}.With("priority", names))
		}
	}
}
