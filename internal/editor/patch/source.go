// Package patch changes values in the text of a YAML or JSON file, and leaves every other byte as it is.
//
// The YAML library can write a tree again, but not as it was typed. So this package finds where each value lies, and splices.
package patch

import (
	"errors"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// source is a text with its tree.
type source struct {
	text   string // with whatever the parser does not take blanked out, byte for byte
	lines  []int  // where each starts
	root   *yaml.Node
	isJSON bool

	known struct{ line, column, at int } // the last position that was found, since a line may be very long
}

var (
	surrogate    = regexp.MustCompile(`\\u[dD][89a-fA-F]..`)
	startsAsJSON = regexp.MustCompile(`^\s*\{\s*("|\}\s*$)`)
	lineBreak    = regexp.MustCompile("[\n\u0085\u2028\u2029]")
	properties   = regexp.MustCompile(`^([&!][^\s,\[\]{}]*(\s+(#.*\n)?)*)+`)
)

func parse(path, text string) (*source, error) {
	text = strings.ReplaceAll(textfile.WithoutJSONComments(path, text), "\u00a0", "  ")
	s := &source{text: surrogate.ReplaceAllLiteralString(text, `\uFFFD`), lines: []int{0}, isJSON: startsAsJSON.MatchString(text)}
	for _, at := range lineBreak.FindAllStringIndex(s.text, -1) {
		s.lines = append(s.lines, at[1])
	}
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(s.text), &document); err != nil {
		return nil, err
	}
	if len(document.Content) == 0 || document.Content[0].Kind != yaml.MappingNode {
		return nil, errors.New("the file holds no keys and values")
	}
	s.root = document.Content[0]
	return s, nil
}

// start returns where a node begins, with its anchor and tag.
func (s *source) start(n *yaml.Node) int {
	if n.Line > len(s.lines) {
		return len(s.text)
	}
	k := &s.known
	if k.line != n.Line || k.column > n.Column {
		k.line, k.column, k.at = n.Line, 1, s.lines[n.Line-1]
	}
	for ; k.column < n.Column && k.at < len(s.text); k.column++ {
		_, size := utf8.DecodeRuneInString(s.text[k.at:])
		k.at += size
	}
	return k.at
}

// body returns where a node begins after those.
func (s *source) body(n *yaml.Node) int {
	at := s.start(n)
	if isBlock(n) && n.Kind == yaml.MappingNode {
		return s.start(n.Content[0])
	} else if isNull(n) && n.Value == "" || at == len(s.text) || !strings.ContainsRune("&!", rune(s.text[at])) {
		return at
	}
	return at + len(properties.FindString(s.text[at:]))
}

func isBlock(n *yaml.Node) bool { return len(n.Content) > 0 && n.Style&yaml.FlowStyle == 0 }

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null" }

// end returns where a node has ended.
func (s *source) end(n *yaml.Node) int {
	at := s.body(n)
	switch {
	case n.Kind == yaml.AliasNode:
		return at + 1 + len(n.Value)
	case n.Kind == yaml.ScalarNode:
		return s.scalarEnd(n, at)
	case isBlock(n) || !s.hasBrackets(n):
		return s.end(n.Content[len(n.Content)-1])
	case len(n.Content) > 0:
		at = s.end(n.Content[len(n.Content)-1])
	default:
		at++
	}
	return min(len(s.text), s.skip(at, ", \t\n:")+1)
}

// hasBrackets is false for a lone pair in a list, as in [wait: 5].
func (s *source) hasBrackets(n *yaml.Node) bool {
	at := s.body(n)
	return at < len(s.text) && (s.text[at] == '[' || s.text[at] == '{') && (len(n.Content) == 0 || s.start(n.Content[0]) > at)
}

// skip passes over comments and some characters.
func (s *source) skip(at int, characters string) int {
	for at < len(s.text) {
		switch {
		case s.text[at] == '#':
			at = s.lineEnd(at)
		case strings.IndexByte(characters, s.text[at]) >= 0:
			at++
		default:
			return at
		}
	}
	return at
}

func (s *source) lineStart(at int) int { return strings.LastIndexByte(s.text[:at], '\n') + 1 }

// lineEnd returns where the next line break is.
func (s *source) lineEnd(at int) int {
	line, _, _ := strings.Cut(s.text[at:], "\n")
	return at + len(line)
}

func (s *source) scalarEnd(n *yaml.Node, at int) int {
	switch {
	case n.Style&(yaml.DoubleQuotedStyle|yaml.SingleQuotedStyle) != 0:
		quote := s.text[at]
		for at++; at < len(s.text); at++ {
			if quote == '"' && s.text[at] == '\\' || quote == '\'' && strings.HasPrefix(s.text[at:], "''") {
				at++
			} else if s.text[at] == quote {
				break
			}
		}
		return min(len(s.text), at+1)
	case n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		at = s.lineEnd(at)
	}
	for word := range strings.FieldsSeq(n.Value) { // only the space between them may differ from the text
		at += max(0, strings.Index(s.text[at:], word)) + len(word)
	}
	return min(len(s.text), at)
}
