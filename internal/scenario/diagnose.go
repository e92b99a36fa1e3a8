package scenario

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strings"
)

// Diagnose returns all the faults that can be found in a scenario, where Parse stops at the first stage that has any.
// It leaves out what is faulty and tries the rest again. SetUp makes the checks that need the plan, such as sim.New.
func Diagnose(path, text string, setUp func(*Scenario) error, overrides ...Override) error {
	d, root, err := prepare(path, text, overrides)
	if root == nil {
		return err
	}
	return d.diagnose(path, root, setUp)
}

// Salvage is Diagnose that also returns whatever can be read, for drawing. Its numbers may be NaN, and its lists too short.
func Salvage(path, text string, setUp func(*Scenario) error, overrides ...Override) (*Scenario, error) {
	d, root, err := prepare(path, text, overrides)
	s := &Scenario{Name: baseName(path), Settings: DefaultSettings()}
	if root == nil {
		return s, err
	}
	lenient := &decoder{dir: d.dir}
	lenient.structure(root, reflect.ValueOf(s).Elem(), "the scenario")
	if lenient.problems == nil {
		_ = s.resolve(true, new(Problems)) // diagnose reports it
	} else {
		s.Floors = slices.DeleteFunc(s.Floors, func(f Floor) bool { return f.node == nil || f.Repeat != nil && *f.Repeat < 1 })
		(&resolver{Scenario: s, copies: map[string][]string{}}).unfoldFloors()
	}
	return s, d.diagnose(path, root, setUp)
}

// Concerns reports whether a problem that Salvage found lies within a part of what it read.
func (p Problem) Concerns(part Origin) bool {
	return part.node != nil && part.node.holds(map[*node]bool{p.node: true})
}

func (d *decoder) diagnose(path string, root *node, setUp func(*Scenario) error) error {
	const rounds = 8
	found, damage := d.problems, damage{suspects: map[*node]bool{}, later: len(d.problems) > 0}
	for range rounds {
		s, problems := (&decoder{dir: d.dir}).scenario(path, root, damage.later)
		if problems == nil && !damage.rooms && len(s.Rooms) > 0 {
			if err := setUp(s); err != nil && !errors.As(err, &problems) {
				return err
			}
		}
		before := root
		damage.groups = slices.Concat(root.itemsOf("crowds"), root.itemsOf("sources"))
		for _, p := range problems {
			if !damage.explains(p) && !slices.ContainsFunc(found, func(known Problem) bool { return known.String() == p.String() }) {
				found = append(found, p)
			}
		}
		if root = damage.prune(root, problems); root == before || len(found) > mostProblems || slices.ContainsFunc(problems, isBeyondLimit) {
			break
		}
	}
	slices.SortStableFunc(found, func(a, b Problem) int { return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line)) })
	return found.Err()
}

// isBeyondLimit marks a scenario so large that trying the rest of it would delay the refusal.
func isBeyondLimit(p Problem) bool { return strings.Contains(p.Message, "the limit of") }

// damage is what has been left out of a scenario. Problems that may only follow from that are not reported.
type damage struct {
	later    bool           // something has
	rooms    bool           // the floor is not whole
	ways     bool           // nor are the ways over it
	names    []string       // of items
	suspects map[*node]bool // items that have lost a key
	groups   []*node        // the crowds and sources
}

func (d *damage) explains(p Problem) bool {
	return d.suspects[p.node] || d.ways && slices.Contains(d.groups, p.node) ||
		slices.ContainsFunc(d.names, func(name string) bool { return strings.Contains(p.Message, "`"+name+"`") })
}

// prune returns the scenario without the keys at which there are problems, and without the items that have one as a whole.
func (d *damage) prune(root *node, problems Problems) *node {
	faulty := map[*node]bool{}
	for _, p := range problems {
		faulty[p.node] = true
	}
	return d.pruneKeys(root, "", faulty)
}

// pruneKeys works on the scenario itself where there is no section, and else on one item of it.
func (d *damage) pruneKeys(n *node, section string, faulty map[*node]bool) *node {
	pruned := n
	for i, key := range n.keys {
		value, own := n.values[i], cmp.Or(section, key.text)
		if !faulty[key] && !value.holds(faulty) {
			continue
		}
		d.later, d.ways = true, d.ways || own != "crowds" && own != "sources" && own != "lines" && own != "hazards"
		d.rooms = d.rooms || own == "rooms" || own == "floors" || section == "" && faulty[key]
		switch {
		case section == "" && value.kind == listNode && !faulty[key] && !faulty[value]:
			pruned = pruned.with(key.text, d.pruneItems(value, own, faulty))
		case own == "settings" && section == "" && value.kind == mapNode && !faulty[value]:
			pruned = pruned.with(key.text, d.pruneKeys(value, own, faulty))
		default:
			if section == "" || key.text == "name" {
				d.names = append(d.names, value.names()...)
			}
			pruned = pruned.without(key.text)
		}
	}
	return pruned
}

func (d *damage) pruneItems(list *node, section string, faulty map[*node]bool) *node {
	pruned := *list
	pruned.values = nil
	for _, item := range list.values {
		if faulty[item] || section == "floors" && item.holds(faulty) {
			d.names = append(d.names, item.names()...)
			continue
		}
		kept := d.pruneKeys(item, section, faulty)
		if kept != item {
			d.suspects[kept] = true
		}
		pruned.values = append(pruned.values, kept)
	}
	return &pruned
}

func (n *node) holds(wanted map[*node]bool) bool {
	within := func(other *node) bool { return other.holds(wanted) }
	return wanted[n] || slices.ContainsFunc(n.keys, within) || slices.ContainsFunc(n.values, within)
}

// names returns what a value may be referred to by: its keys, and each `name` within it.
func (n *node) names() (names []string) {
	if name := n.textOf("name"); name != "" {
		names = append(names, name)
	}
	for i, value := range n.values {
		names = append(names, value.names()...)
		if n.kind == mapNode && value.kind == mapNode {
			names = append(names, n.keys[i].text)
		}
	}
	return names
}
