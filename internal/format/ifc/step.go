package ifc

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

const (
	mostEntities = 4_000_000
	deepest      = 32 // nesting of lists, placements and shapes
)

// file is a STEP physical file (ISO 10303-21). An entity's attributes are parsed when they are first asked for.
type file struct {
	schema   string
	entities map[int]*entity
	byKind   map[string][]*entity // in the order of the file
	missing  int                  // references that lead nowhere
}

// entity is one instance. The methods of a nil one give zero values.
type entity struct {
	file   *file
	id     int
	kind   string // in upper case, without IFC
	source []byte
	values []value
}

// value is an attribute. One with a type, such as IFCLABEL('a'), has the type as its text and what is within as its list.
type value struct {
	entity  *entity
	list    []value
	text    string // of a string or an enumeration
	number  float64
	isGiven bool
}

var schemaName = regexp.MustCompile(`(?i)FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'`)

func parse(data []byte) (*file, error) {
	f := &file{entities: map[int]*entity{}, byKind: map[string][]*entity{}}
	if bytes.Count(data, []byte(";")) > mostEntities {
		return nil, fmt.Errorf("the model is beyond the limit of %d entities; export only the architecture, without furniture and services", mostEntities)
	}
	kinds, ended := map[string]string{}, false
	for at := 0; !ended; {
		start, end := nextStatement(data, at)
		if end == len(data) {
			return nil, fmt.Errorf("the file ends before END-ISO-10303-21; it has been cut short")
		}
		statement := data[start:end]
		at = end + 1
		if len(statement) == 0 || statement[0] != '#' {
			if found := schemaName.FindSubmatch(statement); found != nil {
				f.schema = strings.ToUpper(string(found[1]))
			}
			ended = bytes.HasPrefix(statement, []byte("END-ISO"))
			continue
		}
		fault := func(format string, args ...any) error {
			return textfile.LineError{Line: 1 + bytes.Count(data[:start], []byte("\n")), Message: fmt.Sprintf(format, args...)}
		}
		equals := bytes.IndexByte(statement, '=')
		name := skipBlanks(statement, equals+1)
		open := name + bytes.IndexByte(statement[name:], '(')
		id, err := strconv.Atoi(string(bytes.TrimSpace(statement[1:max(1, equals)])))
		if err != nil || open < name {
			return nil, fault("expected an entity such as #1=IFCWALL(…), not `%.40s`", statement)
		}
		if f.entities[id] != nil {
			return nil, fault("#%d is defined twice; export the model again", id)
		}
		written := bytes.TrimSpace(statement[name:open])
		kind, known := kinds[string(written)]
		if !known {
			kind = strings.TrimPrefix(strings.ToUpper(string(written)), "IFC")
			kinds[string(written)] = kind
		}
		e := &entity{file: f, id: id, kind: kind, source: statement[open:]}
		f.entities[id], f.byKind[kind] = e, append(f.byKind[kind], e)
	}
	if !strings.HasPrefix(f.schema, "IFC2X") && !strings.HasPrefix(f.schema, "IFC4") {
		return nil, fmt.Errorf("this STEP file has the schema `%.40s`; IFC2X3, IFC4 and IFC4X3 can be read", f.schema)
	}
	return f, nil
}

// nextStatement returns where it starts, after blanks and comments, and where its semicolon is.
func nextStatement(data []byte, at int) (start, end int) {
	for start = skipBlanks(data, at); ; at++ {
		at = max(at, start)
		next := bytes.IndexAny(data[min(at, len(data)):], ";'/")
		if next < 0 {
			return start, len(data)
		}
		switch at += next; data[at] {
		case ';':
			return start, at
		case '/':
			at = max(at, skipBlanks(data, at)-1)
		default:
			length := bytes.IndexByte(data[at+1:], '\'')
			if length < 0 {
				return start, len(data)
			}
			at += length + 1
		}
	}
}

func skipBlanks(data []byte, at int) int {
	for at < len(data) {
		switch {
		case data[at] <= ' ':
			at++
		case data[at] == '/' && at+1 < len(data) && data[at+1] == '*':
			length := bytes.Index(data[at+2:], []byte("*/"))
			if length < 0 {
				return len(data)
			}
			at += length + 4
		default:
			return at
		}
	}
	return at
}

// get returns an attribute by its position.
func (e *entity) get(position int) value {
	if e == nil {
		return value{}
	}
	if e.source != nil {
		all, _ := e.file.parseValue(e.source, 0, 0)
		e.values, e.source = all.list, nil
	}
	if position >= len(e.values) {
		return value{}
	}
	return e.values[position]
}

// ref returns the entity that an attribute refers to.
func (e *entity) ref(position int) *entity { return e.get(position).entity }

// refs returns those of a list, or a single one.
func (e *entity) refs(position int) (all []*entity) {
	v := e.get(position)
	for _, member := range append([]value{v}, v.inner().list...) {
		if member.entity != nil {
			all = append(all, member.entity)
		}
	}
	return all
}

func (e *entity) is(kinds ...string) bool {
	for _, kind := range kinds {
		if e != nil && e.kind == kind {
			return true
		}
	}
	return false
}

// inner returns what a value with a type holds, and any other as it is.
func (v value) inner() value {
	if v.text != "" && len(v.list) == 1 {
		return v.list[0]
	}
	return v
}

func (v value) numberOr(otherwise float64) float64 {
	if !v.isGiven {
		return otherwise
	}
	return v.inner().number
}

func (f *file) parseValue(data []byte, at, depth int) (v value, end int) {
	if at = skipBlanks(data, at); at == len(data) || depth > deepest {
		return v, len(data)
	}
	switch data[at] {
	case '(':
		for at = skipBlanks(data, at+1); at < len(data) && data[at] != ')'; at = skipBlanks(data, at) {
			if data[at] == ',' {
				at++
				continue
			}
			var member value
			member, at = f.parseValue(data, at, depth+1)
			v.list = append(v.list, member)
		}
		v.isGiven = true
		return v, min(at+1, len(data))
	case '\'':
		for end = at + 1; end < len(data) && (data[end] != '\'' || end+1 < len(data) && data[end+1] == '\''); end++ {
			if data[end] == '\'' {
				end++
			}
		}
		return value{text: decodeString(data[at+1 : min(end, len(data))]), isGiven: true}, min(end+1, len(data))
	}
	for end = at + 1; end < len(data) && data[end] > ' ' && data[end] != ',' && data[end] != ')' && data[end] != '(' && data[end] != '/'; {
		end++
	}
	return f.parseWord(data, at, end, depth)
}

func (f *file) parseWord(data []byte, at, end, depth int) (v value, after int) {
	switch word := data[at:end]; {
	case word[0] == '$' || word[0] == '*':
	case word[0] == '#':
		id, _ := strconv.Atoi(string(word[1:])) // what is no number leads nowhere
		if v.entity = f.entities[id]; v.entity == nil {
			f.missing++
		}
		v.isGiven = v.entity != nil
	case word[0] == '.' && word[len(word)-1] == '.':
		v.text, v.isGiven = strings.ToUpper(strings.Trim(string(word), ".")), true
	case word[0] >= 'A':
		v, end = f.parseValue(data, end, depth+1)
		v.text = strings.ToUpper(string(word))
	default:
		number, err := strconv.ParseFloat(string(word), 64)
		if v.isGiven = err == nil && math.Abs(number) < 1e15; v.isGiven {
			v.number = number
		}
	}
	return v, end
}

var escapes = regexp.MustCompile(`\\X2\\((?:[0-9A-Fa-f]{4})*)\\X0\\|\\X4\\((?:[0-9A-Fa-f]{8})*)\\X0\\|\\X\\[0-9A-Fa-f]{2}|\\S\\.|\\P[A-I]\\|\\\\`)

// decodeString undoes STEP's escapes. Some programs write UTF-8 or Windows-1252 in their place.
func decodeString(raw []byte) string {
	if !utf8.Valid(raw) {
		raw, _ = charmap.Windows1252.NewDecoder().Bytes(raw) // it takes any bytes
	}
	text := strings.ReplaceAll(string(raw), "''", "'")
	if !strings.Contains(text, `\`) {
		return text
	}
	codes := func(digits string, each int) (units []rune) {
		for ; digits != ""; digits = digits[each:] {
			code, _ := strconv.ParseUint(digits[:each], 16, 31) // the pattern makes it a number
			units = append(units, rune(code))
		}
		return units
	}
	return escapes.ReplaceAllStringFunc(text, func(escape string) string {
		switch escape[1:min(3, len(escape))] {
		case "X2":
			var units []uint16
			for _, unit := range codes(escape[4:len(escape)-4], 4) {
				units = append(units, uint16(unit))
			}
			return string(utf16.Decode(units))
		case "X4":
			return string(codes(escape[4:len(escape)-4], 8))
		case `X\`:
			return string(codes(escape[3:], 2))
		case `S\`:
			return string(rune(escape[3]) + 128)
		case `\`:
			return `\`
		}
		return ""
	})
}
