package scenario

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v4"
)

const (
	maxNesting = 64
	maxEntries = 2_000_000 // commas and lines, counted before parsing
	maxValues  = 5_000_000 // counting an alias as all that it stands for
)

// treeBuilder turns the YAML library's syntax tree into nodes.
type treeBuilder struct {
	file     string
	numbered bool // false for text from the command line
	anchored map[*yaml.Node]*node
	problems Problems
}

func parseTree(file, text string, numbered bool) (*node, error) {
	b := treeBuilder{file: file, numbered: numbered, anchored: map[*yaml.Node]*node{}}
	if strings.Count(text, ",")+strings.Count(text, "\n")+strings.Count(text, "- ")+strings.Count(text, ": ") > maxEntries {
		return nil, Problems{{File: file, Message: fmt.Sprintf("the file is beyond the limit of %d lines, keys and commas", maxEntries)}}
	}
	root := b.nodeAt(0)
	for documents := yaml.NewDecoder(strings.NewReader(plainYAML(text))); len(b.problems) == 0; {
		var document yaml.Node
		err := documents.Decode(&document)
		switch syntax, isSyntax := errors.AsType[*yaml.LoadError](err); {
		case errors.Is(err, io.EOF):
			return root, nil
		case isSyntax:
			b.reportSyntax(syntax)
		case err != nil:
			b.problems.at(root, "this is not valid YAML: %v", err)
		case len(document.Content) == 0 || document.Content[0].ShortTag() == "!!null":
		case root.kind != nullNode:
			b.problems.at(b.nodeAt(document.Line), "a second document starts here; a file holds one scenario")
		default:
			root = b.build(document.Content[0], 0)
		}
	}
	return nil, b.problems
}

var surrogatePair = regexp.MustCompile(`\\\\|\\u[dD][89abAB]..\\u....`)

// plainYAML replaces what JSON and word processors write, but the YAML parser does not take.
func plainYAML(text string) string {
	if !strings.Contains(text, `\ud`) && !strings.Contains(text, `\uD`) {
		return strings.ReplaceAll(text, "\u00a0", " ")
	}
	return surrogatePair.ReplaceAllStringFunc(strings.ReplaceAll(text, "\u00a0", " "), func(escape string) string {
		var character string
		if len(escape) == 2 || json.Unmarshal([]byte(`"`+escape+`"`), &character) != nil {
			return escape
		}
		return character
	})
}

func (b *treeBuilder) reportSyntax(err *yaml.LoadError) {
	context := ""
	if line := err.ContextMark.Line; b.numbered && line > 0 && line != err.Mark.Line {
		context = fmt.Sprintf(", %s from line %d", err.ContextMsg, line)
	}
	if strings.Contains(err.Message, "cannot start any token") {
		context += "; indent with spaces, not tabs, and put quotes round text that starts with ` or @"
	}
	b.problems.at(b.nodeAt(err.Mark.Line), "this is not valid YAML: %s%s", err.Message, context)
}

func (b *treeBuilder) nodeAt(line int) *node {
	n := &node{file: b.file, size: 1}
	if b.numbered {
		n.line = line
	}
	return n
}

func (b *treeBuilder) build(source *yaml.Node, depth int) *node {
	n := b.nodeAt(source.Line)
	switch {
	case len(b.problems) > 0:
	case depth > maxNesting:
		b.problems.at(n, "values are nested more than %d deep", maxNesting)
	case source.Kind == yaml.AliasNode:
		if anchored := b.anchored[source.Alias]; anchored != nil {
			return anchored
		}
		b.problems.at(n, "the alias `*%s` lies within its own anchor", source.Value)
	case source.Kind == yaml.SequenceNode:
		n.kind = listNode
		for _, item := range source.Content {
			b.adopt(n, b.build(item, depth+1))
		}
	case source.Kind == yaml.MappingNode:
		b.fillMap(n, source.Content, depth+1)
	case source.ShortTag() != "!!null":
		n.kind, n.text = scalarNode, strings.TrimSpace(source.Value)
		n.size += len(n.text) / 16
	}
	if source.Anchor != "" {
		b.anchored[source] = n
	}
	return n
}

func (b *treeBuilder) adopt(parent, child *node) {
	parent.values, parent.size, parent.height = append(parent.values, child), parent.size+child.size, max(parent.height, child.height+1)
	if len(b.problems) == 0 && (parent.size > maxValues || parent.height > maxNesting) {
		b.problems.at(parent, "with its aliases, this expands to more than %d values or is nested more than %d deep", maxValues, maxNesting)
	}
}

func (b *treeBuilder) fillMap(n *node, pairs []*yaml.Node, depth int) {
	n.kind = mapNode
	var merged []*node
	given := map[string]bool{}
	for i := 0; i+1 < len(pairs); i += 2 {
		key, value := b.build(pairs[i], depth), b.build(pairs[i+1], depth)
		switch isMerge := pairs[i].ShortTag() == "!!merge"; {
		case isMerge && value.kind == listNode:
			merged = append(merged, value.values...)
		case isMerge:
			merged = append(merged, value)
		case given[key.text] && len(b.problems) == 0:
			b.problems.at(key, "the key %s is given twice", key.describe())
		default:
			n.keys, given[key.text] = append(n.keys, key), true
			b.adopt(n, value)
		}
	}
	for _, other := range merged {
		n.size += len(other.keys)
		if len(b.problems) > 0 {
			return
		}
		if other.kind != mapNode {
			b.problems.at(other, "`<<` merges keys and values, not %s", other.describe())
		}
		for i, key := range other.keys {
			if !given[key.text] {
				n.keys, given[key.text] = append(n.keys, key), true
				b.adopt(n, other.values[i])
			}
		}
	}
}
