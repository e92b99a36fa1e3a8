package pathfinder

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

var (
	actionPattern = regexp.MustCompile(`^(goto\s+\w+|wait\s+curve|\w+)\s*(.*)$`)
	waypointForm  = regexp.MustCompile(`^\((.*)\)\s*(\S+)$`)
)

// route returns the steps of a behaviour. With none, people take the nearest exit.
func (p *reader) route(index string) []draft.Item {
	number, _ := strconv.Atoi(index) // looking it up checks it
	steps, known := p.routes[number]
	if index == "" {
		return nil
	} else if known {
		return p.limitBytes(steps)
	}
	defer func(line int) { p.Line = line }(p.Line)
	v := p.lookUp(p.behaviours, index, "behavior")
	p.routes[number] = p.script(v.Get("script").Text())
	v.SkipUnread("a behavior", "name", "color")
	return p.routes[number]
}

// limitBytes counts steps that are written out for one more person or source.
func (p *reader) limitBytes(steps []draft.Item) []draft.Item {
	const mostWritten = 64 << 20 // bytes
	p.routeBytes += len(draft.Format(steps))
	if p.routeBytes > mostWritten {
		p.Fail("the people's routes are together beyond the limit of %d MB", mostWritten>>20)
		return nil
	}
	return steps
}

func (p *reader) script(text string) (steps []draft.Item) {
	for action := range strings.SplitSeq(text, ";") {
		parts := actionPattern.FindStringSubmatch(strings.Join(strings.Fields(action), " "))
		if parts == nil {
			if strings.TrimSpace(action) != "" {
				p.Skip("the action `%.60s`", strings.TrimSpace(action))
			}
			continue
		}
		switch argument, indices := parts[2], numberPattern.FindAllString(parts[2], -1); parts[1] {
		case "goto exit":
			return append(steps, p.walkToExits(indices)...)
		case "goto point":
			steps = append(steps, p.waypoint(argument)...)
		case "goto room":
			steps = append(steps, p.walkToRooms(indices)...)
		case "goto elevator":
			steps = append(steps, p.ride(indices)...)
		case "wait curve":
			steps = append(steps, draft.Step("wait", p.curve(argument, "s", 1))...)
		case "assist":
			steps = append(steps, p.teamStep("assist", indices)...)
		case "get_assistance":
			steps = append(steps, p.teamStep("helped_by", indices)...)
		case "detach_assistants":
			steps = append(steps, draft.Step("release", true)...)
		case "fill_room": // a room that people go to always fills
		case "tag":
			steps = append(steps, draft.Step("tag", strings.Trim(argument, "() "))...)
		default:
			p.Skip("the action `%.60s`", parts[1])
		}
	}
	if steps != nil {
		p.Note("a behavior ends at no exit: its people stay in the room that they last went to, or else go to the nearest exit")
	}
	return steps
}

// oldRoute reads a profile of the older form: goto nearest, or goto NODE.
func (p *reader) oldRoute(index string) []draft.Item {
	number, _ := strconv.Atoi(index) // its profile has checked it
	if r := p.profileRecords[number]; r != nil && !strings.HasPrefix(r.text, "{") {
		f := r.fields("goto ixNode")
		switch {
		case f[0] != "goto":
			p.Fail("a profile is JSON, or `goto nearest`, or `goto` and a node")
		case f[1] == "nearest":
		case p.node(f[1]).exits != nil:
			return draft.WalkTo(p.node(f[1]).exits)
		default:
			return p.walkToRooms(f[1:2])
		}
	}
	return nil
}

// walkToExits takes the indices for those of nodes or, if they are not all exits then, for those of [doors].
func (p *reader) walkToExits(indices []string) []draft.Item {
	among := func(nodes []*meshNode) (names []string) {
		for _, index := range indices {
			at, err := strconv.Atoi(index)
			if err != nil || at < 0 || at >= len(nodes) || nodes[at].exits == nil {
				return nil
			}
			names = append(names, nodes[at].exits...)
		}
		return names
	}
	if slices.Equal(indices, []string{"any"}) {
		return p.WalkToAnyExit()
	}
	byNode := among(p.nodes)
	byDoor := among(p.doorNodes)
	switch {
	case byNode == nil && byDoor == nil:
		p.Fail("`goto exit %.60s` names something that is no exit", strings.Join(indices, ", "))
		return nil
	case byNode == nil:
		p.Note("the indices of a `goto exit` are not those of exits in [nodes], and are counted in [doors]")
		return draft.WalkTo(byDoor)
	}
	return draft.WalkTo(byNode)
}

func (p *reader) walkToRooms(indices []string) []draft.Item {
	var names []string
	for _, index := range indices {
		names = append(names, p.node(index).rooms...)
		if p.node(index).rooms == nil {
			p.Fail("node %.20s is no level room that people can go to", index)
		}
	}
	return draft.WalkTo(names)
}

func (p *reader) waypoint(argument string) []draft.Item {
	parts := waypointForm.FindStringSubmatch(argument)
	if parts == nil {
		p.Fail("`goto point` needs (x, y, z) and a radius")
		return nil
	}
	at := p.point(parts[1])
	if _, _, onFlight := p.besideFlight(at); onFlight {
		p.Skip("a waypoint on a flight")
		return nil
	}
	return []draft.Item{draft.Item{}.With("via", plane.Flat(at)).With("within", max(0.1, p.numberIn(parts[2]))).With("z", p.floorAt(at.Z))}
}

func (p *reader) ride(indices []string) []draft.Item {
	if slices.Equal(indices, []string{"any"}) {
		return draft.Step("lift", "any")
	}
	var names []string
	for _, index := range indices {
		at := p.indexIn(index, "elevator", len(p.liftNames))
		if !p.Failed() {
			names = append(names, p.liftNames[at])
		}
	}
	return draft.Step("lift", names)
}
