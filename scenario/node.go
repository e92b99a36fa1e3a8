package scenario

import (
	"errors"
	"fmt"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

const (
	maxNesting = 64
	maxValues  = 5_000_000 // counting an alias as all that it stands for
)

type nodeKind int

const (
	nullNode nodeKind = iota
	scalarNode
	listNode
	mapNode
)

// node is a YAML or JSON value with aliases resolved, and the place where it was written.
type node struct {
	kind   nodeKind
	text   string  // of a scalar
	keys   []*node // of a map
	values []*node // of a list or map
	size   int     // values in and below this one
	file   string
	line   int
}

func (n *node) index(key string) int {
	if n != nil {
		for i, k := range n.keys {
			if k.text == key {
				return i
			}
		}
	}
	return -1
}

func (n *node) get(key string) *node {
	if i := n.index(key); i >= 0 {
		return n.values[i]
	}
	return nil
}

// describe names the value for a message.
func (n *node) describe() string {
	const longest = 40
	switch n.kind {
	case scalarNode:
		if runes := []rune(n.text); len(runes) > longest {
			return "`" + string(runes[:longest]) + "…`"
		}
		return "`" + n.text + "`"
	case listNode:
		return fmt.Sprintf("a list of %d", len(n.values))
	case mapNode:
		return "keys and values"
	default:
		return "nothing"
	}
}

// treeBuilder turns the YAML library's syntax tree into nodes.
type treeBuilder struct {
	file     string
	numbered bool // false for text from the command line
	anchors  map[string]*node
	problems Problems
}

func parseTree(file, text string, numbered bool) (root *node, err error) {
	b := treeBuilder{file: file, numbered: numbered, anchors: map[string]*node{}}
	defer func() {
		if cause := recover(); cause != nil { // the parser is not proof against every malformed file
			root, err = nil, Problems{{File: file, Message: fmt.Sprintf("this is not valid YAML: %v", cause)}}
		}
	}()
	tokens := lexer.Tokenize(text)
	if deep := tooDeep(tokens); deep != nil {
		b.problems.at(b.nodeAt(deep), "brackets are nested more than %d deep", maxNesting)
		return nil, b.problems
	}
	parsed, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		b.problems.at(b.nodeAt(syntax.GetToken()), "this is not valid YAML: %s", syntax.GetMessage())
		return nil, b.problems
	} else if err != nil {
		return nil, Problems{{File: file, Message: "this is not valid YAML: " + err.Error()}}
	}
	root = b.nodeAt(nil)
	for _, doc := range parsed.Docs {
		if _, directive := doc.Body.(*ast.DirectiveNode); doc.Body == nil || directive {
			continue
		}
		if root.kind != nullNode {
			b.problems.at(b.nodeAt(doc.Body.GetToken()), "a second document starts here; a file holds one scenario")
			break
		}
		root = b.build(doc.Body)
	}
	return root, b.problems.Err()
}

func tooDeep(tokens token.Tokens) *token.Token {
	depth := 0
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			if depth++; depth > maxNesting {
				return t
			}
		case token.SequenceEndType, token.MappingEndType:
			depth--
		default:
		}
	}
	return nil
}

func (b *treeBuilder) nodeAt(t *token.Token) *node {
	n := &node{file: b.file, size: 1}
	if b.numbered && t != nil && t.Position != nil {
		n.line = t.Position.Line
	}
	return n
}

func (b *treeBuilder) build(source ast.Node) *node {
	if source == nil {
		return b.nodeAt(nil)
	}
	n := b.nodeAt(source.GetToken())
	switch source := source.(type) {
	case *ast.NullNode, *ast.CommentGroupNode:
	case *ast.AnchorNode:
		n = b.build(source.Value)
		b.anchors[source.Name.GetToken().Value] = n
	case *ast.AliasNode:
		name := source.Value.GetToken().Value
		if anchored := b.anchors[name]; anchored != nil {
			return anchored
		}
		b.problems.at(n, "the alias `*%s` has no anchor `&%s` before it", name, name)
	case *ast.TagNode:
		return b.build(source.Value)
	case *ast.MappingKeyNode:
		return b.build(source.Value)
	case *ast.LiteralNode:
		n.kind, n.text = scalarNode, strings.TrimSpace(source.Value.Value)
	case *ast.SequenceNode:
		n.kind = listNode
		for _, item := range source.Values {
			b.adopt(n, b.build(item))
		}
	case *ast.MappingNode:
		b.fillMap(n, source.Values)
	case *ast.MappingValueNode:
		b.fillMap(n, []*ast.MappingValueNode{source})
	default:
		n.kind, n.text = scalarNode, strings.TrimSpace(source.GetToken().Value)
	}
	return n
}

func (b *treeBuilder) adopt(parent, child *node) {
	parent.values = append(parent.values, child)
	if parent.size += child.size; parent.size > maxValues {
		b.problems.at(parent, "this expands to more than %d values", maxValues)
		parent.size = 1
	}
}

func (b *treeBuilder) fillMap(n *node, pairs []*ast.MappingValueNode) {
	n.kind = mapNode
	var merged []*node
	for _, pair := range pairs {
		value := b.build(pair.Value)
		switch {
		case !pair.Key.IsMergeKey():
			n.keys = append(n.keys, b.build(pair.Key))
			b.adopt(n, value)
		case value.kind == listNode:
			merged = append(merged, value.values...)
		default:
			merged = append(merged, value)
		}
	}
	for _, other := range merged {
		if other.kind != mapNode {
			b.problems.at(other, "`<<` merges keys and values, not %s", other.describe())
		}
		for i, key := range other.keys {
			if n.index(key.text) < 0 {
				n.keys = append(n.keys, key)
				b.adopt(n, other.values[i])
			}
		}
	}
}
