package scenario

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Override replaces one value of a scenario as it is read.
type Override struct {
	Key   string // such as settings.g; an item of a list goes by its name or its position from 0
	Value string // YAML
	Label string // what messages call it; the default is "--set KEY=VALUE"
}

func (o Override) apply(root *node) (*node, error) {
	if o.Label == "" {
		o.Label = "--set " + o.Key + "=" + o.Value
	}
	value, err := parseTree(o.Label, o.Value, false)
	if err != nil {
		return nil, err
	}
	paths, err := locate(root, o.Key)
	for i := 0; i < len(paths) && err == nil; i++ {
		root, err = o.replace(root, paths[i], value)
	}
	if err != nil {
		return nil, Problems{{File: o.Label, Message: err.Error()}}
	}
	return root, nil
}

// isSection reports whether a key holds a list in a T.
func isSection[T any](key string) bool {
	t := reflect.TypeFor[T]()
	return slices.ContainsFunc(fieldsOf(t), func(f field) bool { return f.key == key && t.FieldByIndex(f.index).Type.Kind() == reflect.Slice })
}

// locate returns the paths that a key stands for: doors.NAME is also a door of that name within `floors`.
func locate(root *node, key string) ([]string, error) {
	section, path, _ := strings.Cut(key, ".")
	if path == "" || !isSection[Scenario](section) {
		return []string{key}, nil
	}
	if section == "floors" && len(root.itemsOf(section)) > 0 {
		return []string{key}, checkFloorPath(root.get(section), path)
	}
	lists, prefixes := []*node{root.get(section)}, []string{section}
	for i, floor := range root.itemsOf("floors") {
		if len(floor.itemsOf(section)) > 0 {
			lists = append(lists, floor.get(section))
			prefixes = append(prefixes, fmt.Sprintf("floors.%d.%s", i, section))
		}
	}
	var paths, names []string
	longest := 0
	for i, list := range lists {
		at, name := findName(list, path)
		if at >= 0 && len(name) > longest {
			paths, longest = nil, len(name)
		}
		if at >= 0 && len(name) == longest {
			paths = append(paths, prefixes[i]+"."+path)
		}
		names = append(names, itemNames(list)...)
	}
	item, _, _ := strings.Cut(path, ".")
	position, notPosition := strconv.Atoi(item)
	own := len(root.itemsOf(section))
	switch original := copiedFrom(root, section, item); {
	case paths != nil:
		return paths, nil
	case len(lists) == 1 && own == 0:
		return nil, fmt.Errorf("the scenario has no `%s`", section)
	case len(lists) == 1 || notPosition == nil && position < own:
		return []string{key}, nil
	case original != "":
		return nil, fmt.Errorf("`%s` is a copy on a repeated floor; `%s` changes all the copies, and one alone needs a floor of its own", item, original)
	case notPosition == nil || names == nil:
		return nil, fmt.Errorf("there is no item `%s`; within `floors`, give its name or a path such as %s.0", item, prefixes[1])
	}
	return nil, fmt.Errorf("there is no item `%s`%s", item, Suggest(item, names))
}

// checkFloorPath refuses a path into a section that the floor does not have.
func checkFloorPath(floors *node, path string) error {
	at, rest, err := findItem(floors, path)
	if err != nil {
		return err
	}
	if section, item, _ := strings.Cut(rest, "."); item != "" && isSection[Contents](section) && len(floors.values[at].itemsOf(section)) == 0 {
		return fmt.Errorf("the floor has no `%s`", section)
	}
	return nil
}

var copyName = regexp.MustCompile(`^(.+?)--?\d+$`)

// copiedFrom returns the name on a repeated floor from which a numbered name comes, or "".
func copiedFrom(root *node, section, name string) string {
	parts := copyName.FindStringSubmatch(name)
	for _, floor := range root.itemsOf("floors") {
		if parts != nil && floor.get("repeat") != nil && slices.Contains(itemNames(floor.get(section)), parts[1]) {
			return parts[1]
		}
	}
	return ""
}

// replace returns a copy of n with value at path. It copies because aliases share their nodes.
func (o Override) replace(n *node, path string, value *node) (*node, error) {
	if path == "" {
		return value, nil
	}
	changed := n.without()
	key, rest, _ := strings.Cut(path, ".")
	var at int
	if n.kind == listNode {
		var err error
		if at, rest, err = findItem(n, path); err != nil {
			return nil, err
		}
	} else if at = n.index(key); at < 0 {
		changed.kind, at = mapNode, len(changed.keys)
		changed.keys = append(changed.keys, &node{kind: scalarNode, text: key, file: o.Label})
		changed.values = append(changed.values, &node{file: o.Label})
	}
	var err error
	changed.values[at], err = o.replace(changed.values[at], rest, value)
	return changed, err
}

func itemNames(list *node) (names []string) {
	for i := 0; list != nil && i < len(list.values); i++ {
		if name := list.values[i].textOf("name"); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// findName returns the item with the longest name that path starts with, or −1. A name may hold dots.
func findName(list *node, path string) (at int, name string) {
	at = -1
	for i := 0; list != nil && i < len(list.values); i++ {
		if own := list.values[i].textOf("name"); len(own) > len(name) && strings.HasPrefix(path+".", own+".") {
			at, name = i, own
		}
	}
	return at, name
}

// findItem returns the item of a list that path starts with, and the rest of the path.
func findItem(list *node, path string) (at int, rest string, err error) {
	if at, name := findName(list, path); at >= 0 {
		return at, strings.TrimPrefix(path[len(name):], "."), nil
	}
	names := itemNames(list)
	key, rest, _ := strings.Cut(path, ".")
	if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(list.values) {
		return i, rest, nil
	}
	if len(names) == 0 {
		return 0, "", fmt.Errorf("there is no item `%s`; give a position from 0 to %d", key, len(list.values)-1)
	}
	return 0, "", fmt.Errorf("there is no item `%s`%s", key, Suggest(key, names))
}
