// Package dxf imports the lines, curves and notes in the model space of a DXF or DWG file. Each layer has one role, such as walls or exits.
package dxf

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// document is a file's entities, with their blocks not yet put in.
type document struct {
	units   int    // $INSUNITS
	warning string // about its encoding

	hidden, frozen map[string]bool   // by layer, in upper case; hidden is off or frozen
	owners         map[string]string // by the handle of a dictionary
	filters        []*entity         // the boundaries that XCLIP sets
	blocks         map[string]*block
	entities       []*entity
}

// Group codes.
const handle, owner = 5, 330

type block struct {
	base     r2.Vec
	entities []*entity
}

type entity struct {
	kind     string
	line     int
	pairs    []pair
	vertices []*entity // of a POLYLINE
}

type pair struct {
	code   int
	text   string
	number float64
}

func (e *entity) text(code int) string {
	for _, p := range e.pairs {
		if p.code == code {
			return p.text
		}
	}
	return ""
}

func (e *entity) numberOr(code int, otherwise float64) float64 {
	for _, p := range e.pairs {
		if p.code == code {
			return p.number
		}
	}
	return otherwise
}

func (e *entity) number(code int) float64 { return e.numberOr(code, 0) }
func (e *entity) flag(bits int) bool      { return int(e.number(70))&bits != 0 }
func (e *entity) point(code int) r2.Vec   { return r2.Vec{X: e.number(code), Y: e.number(code + 10)} }

var (
	codePage = regexp.MustCompile(`(?i)\$DWGCODEPAGE\s+3\s+ANSI_(\d+)`)
	escape   = regexp.MustCompile(`\\[Uu]\+[0-9A-Fa-f]{4}`)
)

// parse parses a file. A fault at a known line is a textfile.LineError.
func parse(data []byte) (*document, error) {
	const mostLines = 12_000_000
	data, err := asText(data)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, errors.New("the file is empty")
	}
	if bytes.Count(data, []byte("\n")) > mostLines {
		return nil, fmt.Errorf("the drawing is beyond the limit of %d lines; save only the layers that are needed", mostLines)
	}
	declared := ""
	if found := codePage.FindSubmatch(data[:min(len(data), 4096)]); found != nil {
		declared = "cp" + string(found[1])
	}
	text, err := textfile.Decode(data, declared)
	if err != nil {
		return nil, err
	}
	r := reader{document: &document{warning: text.Doubt, hidden: map[string]bool{}, frozen: map[string]bool{}, owners: map[string]string{}, blocks: map[string]*block{}}, rest: text.Body}
	return r.document, r.read()
}

type reader struct {
	*document
	rest     string
	line     int
	section  string
	block    *block
	polyline *entity
}

func (r *reader) nextLine() (line string) {
	line, r.rest, _ = strings.Cut(r.rest, "\n")
	r.line++
	return strings.TrimSpace(line)
}

func (r *reader) read() error {
	e := &entity{}
	for r.rest != "" {
		head := r.nextLine()
		if head == "" {
			continue
		}
		code, err := strconv.Atoi(head)
		if err != nil {
			return textfile.LineError{Line: r.line, Message: fmt.Sprintf("expected a DXF group code, which is a whole number, not `%.30s`", head)}
		}
		p := pair{code: code, text: r.nextLine()}
		switch {
		case code == 0:
			r.take(e)
			if strings.EqualFold(p.text, "EOF") {
				r.rest = ""
			}
			e = &entity{kind: strings.ToUpper(p.text), line: r.line}
			continue
		case code >= 10 && code < 100 || code >= 210 && code < 240:
			p.number, err = strconv.ParseFloat(strings.Replace(p.text, ",", ".", 1), 64)
			if drawn := r.section == "ENTITIES" || r.section == "BLOCKS"; drawn && (err != nil || math.IsNaN(p.number) || math.IsInf(p.number, 0)) {
				return textfile.LineError{Line: r.line, Message: fmt.Sprintf("group %d must be a number, not `%.30s`", code, p.text)}
			}
		case code == owner && r.section == "OBJECTS":
		case code >= 10:
			continue
		case strings.Contains(p.text, "+"):
			p.text = escape.ReplaceAllStringFunc(p.text, func(code string) string {
				character, _ := strconv.ParseUint(code[3:], 16, 16) // the pattern makes it a number
				return string(rune(character))
			})
		}
		e.pairs = append(e.pairs, p)
	}
	r.take(e)
	if r.section != "" {
		return fmt.Errorf("the file ends within its %.20s section; it has been cut short", r.section)
	}
	return nil
}

func (r *reader) take(e *entity) {
	switch {
	case e.kind == "SECTION":
		r.section = strings.ToUpper(e.text(2))
		for i := 1; i < len(e.pairs); i++ {
			if e.pairs[i-1].text == "$INSUNITS" {
				r.units = int(e.pairs[i].number)
			}
		}
	case e.kind == "ENDSEC":
		r.section = ""
	case e.kind == "LAYER":
		r.hidden[strings.ToUpper(e.text(2))] = e.number(62) < 0 || e.flag(1)
		r.frozen[strings.ToUpper(e.text(2))] = e.flag(1)
	case e.kind == "DICTIONARY":
		r.owners[e.text(handle)] = e.text(owner)
	case e.kind == "SPATIAL_FILTER":
		r.filters = append(r.filters, e)
	case e.kind == "BLOCK":
		r.block = &block{base: e.point(10)}
		r.blocks[strings.ToUpper(e.text(2))] = r.block
	case e.kind == "ENDBLK":
		r.block = nil
	case e.kind == "VERTEX" && r.polyline != nil:
		r.polyline.vertices = append(r.polyline.vertices, e)
	case e.kind == "SEQEND" || e.kind == "VIEWPORT":
		r.polyline = nil
	case r.section == "ENTITIES":
		r.entities = append(r.entities, e)
	case r.section == "BLOCKS" && r.block != nil:
		r.block.entities = append(r.block.entities, e)
	}
	if e.kind == "POLYLINE" {
		r.polyline = e
	}
}
