package scenario

import (
	"fmt"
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
	changed, err := o.replace(root, o.Key, value)
	if err != nil {
		return nil, Problems{{File: o.Label, Message: err.Error()}}
	}
	return changed, nil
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

// findItem returns the item of a list that path starts with, and the rest of the path.
func findItem(list *node, path string) (at int, rest string, err error) {
	var names []string
	at, longest := -1, -1
	for i, item := range list.values {
		if name := item.get("name"); name != nil {
			names = append(names, name.text)
			if after, ok := strings.CutPrefix(path+".", name.text+"."); ok && len(name.text) > longest { // a name may hold dots
				at, rest, longest = i, strings.TrimSuffix(after, "."), len(name.text)
			}
		}
	}
	if at >= 0 {
		return at, rest, nil
	}
	key, rest, _ := strings.Cut(path, ".")
	if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(list.values) {
		return i, rest, nil
	}
	if len(names) == 0 {
		return 0, "", fmt.Errorf("there is no item `%s`; give a position from 0 to %d", key, len(list.values)-1)
	}
	return 0, "", fmt.Errorf("there is no item `%s`%s", key, Suggest(key, names))
}
