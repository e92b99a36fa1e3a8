package patch

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/wayfield-sim/wayfield/internal/format/quantity"
	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// parseValue reads a value as it is typed.
func parseValue(text string) (*yaml.Node, error) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		return nil, err
	}
	if len(document.Content) == 0 || isNull(document.Content[0]) {
		return nil, errors.New("there is no value")
	}
	if hasAlias(document.Content[0]) {
		return nil, errors.New("an alias can only be typed into the file's text")
	}
	return document.Content[0], nil
}

func hasAlias(n *yaml.Node) bool {
	return n.Kind == yaml.AliasNode || slices.ContainsFunc(n.Content, hasAlias)
}

func resolved(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

func isMerge(key *yaml.Node) bool { return key.ShortTag() == "!!merge" }

// pairsOf returns the keys and values of a map, with those that it merges after its own.
func pairsOf(n *yaml.Node) (pairs [][2]*yaml.Node) {
	var merged []*yaml.Node
	given := map[string]bool{}
	for pair := range slices.Chunk(n.Content, 2) {
		switch value := resolved(pair[1]); {
		case !isMerge(pair[0]):
			pairs, given[resolved(pair[0]).Value] = append(pairs, [2]*yaml.Node{resolved(pair[0]), pair[1]}), true
		case value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		default:
			merged = append(merged, value)
		}
	}
	for _, other := range merged {
		if other = resolved(other); other.Kind != yaml.MappingNode {
			continue
		}
		for _, pair := range pairsOf(other) {
			if !given[pair[0].Value] {
				pairs, given[pair[0].Value] = append(pairs, pair), true
			}
		}
	}
	return pairs
}

var (
	jsonNumber    = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$`)
	needsNoQuotes = regexp.MustCompile(`^[\pL\pN_.(+-][\pL\pN_ ./%°()+-]*$`)
)

func quoted(text string) string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // any text can be
	return strings.TrimSpace(out.String())
}

// style is how values are written.
type style int

const (
	asYAML style = iota
	asJSON
	asTexts // JSON in which every scalar is text
)

// render writes a value on one line.
func render(n *yaml.Node, as style) string {
	var parts []string
	switch n = resolved(n); n.Kind {
	case yaml.SequenceNode:
		for _, item := range n.Content {
			parts = append(parts, render(item, as))
		}
		return flow.List(parts)
	case yaml.MappingNode:
		for _, pair := range pairsOf(n) {
			parts = append(parts, renderKey(pair[0].Value, as)+": "+render(pair[1], as))
		}
		return flow.Map(parts)
	}
	isWord := n.ShortTag() == "!!str"
	switch {
	case isNull(n):
		return "null"
	case as == asJSON && !isWord && (jsonNumber.MatchString(n.Value) || n.Value == "true" || n.Value == "false"):
		return n.Value
	case as != asYAML:
		return quoted(n.Value)
	case n.Style == 0 && needsNoQuotes.MatchString(n.Value) && n.Value != "-":
		return n.Value
	}
	return flow.Text(n.Value)
}

func renderKey(key string, as style) string {
	if as == asYAML {
		return flow.Text(key)
	}
	return quoted(key)
}

// Tree returns a file as JSON in which every scalar is text, with its aliases put in. Its size and depth must be known to be within limits.
func Tree(path, text string) (json.RawMessage, error) {
	s, err := parse(path, text)
	if err != nil {
		return nil, err
	}
	return json.RawMessage(render(s.root, asTexts)), nil
}

// equal compares two values. With lengths, 90 cm equals 0.9.
func equal(a, b *yaml.Node, lengths bool) bool {
	if a, b = resolved(a), resolved(b); a.Kind != yaml.ScalarNode || b.Kind != yaml.ScalarNode {
		return a.Kind == b.Kind && slices.EqualFunc(a.Content, b.Content, func(a, b *yaml.Node) bool { return equal(a, b, lengths) })
	}
	x, errA := quantity.Parse(a.Value, "m")
	y, errB := quantity.Parse(b.Value, "m")
	const unchanged = 5.1e-5 // m; a plan is rounded to 0.1 mm
	return a.Value == b.Value && isNull(a) == isNull(b) || lengths && errA == nil && errB == nil && math.Abs(x-y) < unchanged
}

var numberWithUnit = regexp.MustCompile(quantity.Pattern)

// inUnitOf returns a length in metres as it is written in the unit of an earlier one.
func inUnitOf(earlier, metres *yaml.Node) *yaml.Node {
	parts := numberWithUnit.FindStringSubmatch(earlier.Value)
	x, err := strconv.ParseFloat(metres.Value, 64)
	if parts == nil || parts[2] == "" || err != nil {
		return metres
	}
	size, err := quantity.Size(parts[2], "m")
	if err != nil {
		return metres
	}
	decimals := math.Pow(10, math.Ceil(math.Log10(size*1e4)-1e-9))
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: flow.Number(math.Round(x/size*decimals)/decimals) + parts[2]}
}
