package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// Problem is one fault or doubt in a user's input.
type Problem struct {
	File    string // or the command-line argument it came from
	Line    int    // from 1; 0 where there is none
	Message string
	Doubt   bool // among the faults of a plan: this one alone would not stop a run

	node *node
}

// String gives the problem as "file:line: message".
func (p Problem) String() string {
	switch {
	case p.File == "":
		return p.Message
	case p.Line == 0:
		return p.File + ": " + p.Message
	}
	return fmt.Sprintf("%s:%d: %s", p.File, p.Line, p.Message)
}

// Problems is the error for bad input. It lists all that was found, not only the first.
type Problems []Problem

// mostProblems is where a list stops growing.
const mostProblems = 200

// Error gives one problem a line.
func (ps Problems) Error() string {
	const shown = 50
	var lines []string
	for _, p := range ps[:min(len(ps), shown)] {
		lines = append(lines, p.String())
	}
	if len(ps) > shown {
		lines = append(lines, "… and more")
	}
	return strings.Join(lines, "\n")
}

// Err returns ps as an error, or nil if it is empty.
func (ps Problems) Err() error {
	if len(ps) == 0 {
		return nil
	}
	return ps
}

// Add records a problem at key within the part of the file that origin stands for.
// An empty or absent key points at the part as a whole.
func (ps *Problems) Add(origin Origin, key, format string, args ...any) {
	n := origin.node
	if value := n.get(key); value != nil {
		n = value
	}
	ps.at(n, format, args...)
}

func (ps *Problems) at(n *node, format string, args ...any) {
	if len(*ps) > mostProblems {
		return
	}
	p := Problem{Message: fmt.Sprintf(format, args...), node: n}
	if n != nil {
		p.File, p.Line = n.file, n.line
	}
	if !slices.ContainsFunc(*ps, func(other Problem) bool {
		return other.Line == p.Line && other.Message == p.Message && other.File == p.File
	}) {
		*ps = append(*ps, p)
	}
}

func (ps *Problems) doubt(path string, text textfile.Text) {
	if text.Doubt != "" {
		ps.at(&node{file: path}, "%s", text.Doubt)
	}
}

// Origin remembers where in a file a part of a scenario was written.
type Origin struct{ node *node }

func (o *Origin) setOrigin(n *node) { o.node = n }

// Suggest returns the end of a message about an unknown name: the likeliest of the known ones, or a list.
func Suggest(name string, known []string) string {
	const longestCompared, longestList = 100, 16
	best, bestDistance := "", max(2, len(name)/3)+1
	if len(name) <= longestCompared {
		for _, candidate := range known {
			distance := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
			if distance < bestDistance && distance < max(len(name), len(candidate)) {
				best, bestDistance = candidate, distance
			}
		}
	}
	switch {
	case best != "":
		return fmt.Sprintf("; did you mean `%s`?", best)
	case len(known) == 0:
		return "; there are none"
	case len(known) > longestList:
		return "; expected one of " + strings.Join(known[:longestList], ", ") + ", …"
	}
	return "; expected one of " + strings.Join(known, ", ")
}
