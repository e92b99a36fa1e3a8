package fdsdeck

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// field is one assignment of a namelist record, such as XB(1:2)=0,5.
type field struct {
	name, subscript string
	values          []value
}

// value is a constant with its repeat count. A null one leaves its elements as they are.
type value struct {
	text   string
	repeat int
	null   bool
}

// scanner reads Fortran namelist input as FDS does: a record starts with & as the first mark on a line, and all between records is comment.
type scanner struct {
	text     string
	at, line int
	values   int // read so far
}

func faultAt(line int, format string, args ...any) error {
	return textfile.LineError{Line: line, Message: fmt.Sprintf(format, args...)}
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

func isNamePart(c byte) bool { return isLetter(c) || c == '_' || c >= '0' && c <= '9' }

// peek returns the next byte, or a line end after the last.
func (s *scanner) peek() byte {
	if s.at >= len(s.text) {
		return '\n'
	}
	return s.text[s.at]
}

func (s *scanner) atEnd() bool { return s.at >= len(s.text) }

// restOfLine moves up to the end of the line, and returns what it has passed.
func (s *scanner) restOfLine() string {
	rest, _, _ := strings.Cut(s.text[s.at:], "\n")
	s.at += len(rest)
	return rest
}

// skipBlanks passes white space and comments.
func (s *scanner) skipBlanks() {
	for !s.atEnd() {
		switch c := s.peek(); {
		case c == '!':
			s.restOfLine()
		case c == '\n':
			s.line++
			s.at++
		case c <= ' ':
			s.at++
		case strings.HasPrefix(s.text[s.at:], "\u00a0"):
			s.at += len("\u00a0")
		default:
			return
		}
	}
}

func (s *scanner) name() string {
	start := s.at
	for isNamePart(s.peek()) {
		s.at++
	}
	return strings.ToUpper(s.text[start:s.at])
}

// nextGroup moves past the name of the next record, and returns it, or "" at the end. It must be called between lines.
func (s *scanner) nextGroup() string {
	for s.skipBlanks(); !s.atEnd(); s.skipBlanks() {
		if s.peek() == '&' && s.at+1 < len(s.text) && isLetter(s.text[s.at+1]) {
			s.at++
			return s.name()
		}
		s.restOfLine()
	}
	return ""
}

// fields reads up to the slash that ends a record. Unless they are wanted, its values are checked and not kept.
func (s *scanner) fields(group string, wanted bool) (fields []field, err error) {
	start := s.line
	var current *field
	afterValue := false
	for {
		s.skipBlanks()
		switch c := s.peek(); {
		case c == '/':
			s.at++
			return fields, nil
		case c == '&' && strings.EqualFold(s.text[s.at:min(s.at+4, len(s.text))], "&END"):
			s.at += len("&END")
			return fields, nil
		case c == '&' || s.atEnd():
			return nil, faultAt(start, "the &%.20s record has no `/` at its end", group)
		case c == ',' || c == ';':
			s.at++
			if !afterValue && current != nil {
				current.values = append(current.values, value{repeat: 1, null: true})
				s.values++
			}
			afterValue = false
		default:
			name, subscript, isKey := s.key()
			afterValue = !isKey
			if isKey && wanted {
				fields = append(fields, field{name: name, subscript: subscript})
				current = &fields[len(fields)-1]
				s.values++
			} else if !isKey {
				v, err := s.value()
				if err != nil {
					return nil, err
				}
				if wanted && current == nil {
					return nil, faultAt(s.line, "`%.40s` in the &%s record follows no `NAME=`", v.text, group)
				}
				if wanted {
					current.values = append(current.values, v)
					s.values++
				}
			}
		}
		if s.values > maxValues {
			return nil, faultAt(s.line, "the deck is beyond the limit of %d values", maxValues)
		}
	}
}

// key moves past NAME= or NAME(subscript)=, if that comes next.
func (s *scanner) key() (name, subscript string, ok bool) {
	const longestSubscript = 60
	if !isLetter(s.peek()) {
		return "", "", false
	}
	before := *s
	name = s.name()
	s.skipBlanks()
	if s.peek() == '(' {
		inner, _, closed := strings.Cut(s.text[s.at+1:min(s.at+longestSubscript, len(s.text))], ")")
		if closed && !strings.Contains(inner, "\n") {
			subscript = strings.Join(strings.Fields(inner), "")
			s.at += len(inner) + len("()")
			s.skipBlanks()
		}
	}
	if s.peek() != '=' {
		*s = before
		return "", "", false
	}
	s.at++
	return name, subscript, true
}

func endsValue(c byte) bool { return c <= ' ' || strings.IndexByte(",;/!&", c) >= 0 }

func (s *scanner) value() (value, error) {
	v := value{repeat: 1}
	digits := s.at
	for digits < len(s.text) && s.text[digits] >= '0' && s.text[digits] <= '9' {
		digits++
	}
	if digits > s.at && digits < len(s.text) && s.text[digits] == '*' {
		count, err := strconv.Atoi(s.text[s.at:digits])
		if err != nil || count < 1 || count > maxValues {
			return v, faultAt(s.line, "the repeat count `%.20s*` must be from 1 to %d", s.text[s.at:digits], maxValues)
		}
		s.at = digits + 1
		v.repeat = count
		v.null = endsValue(s.peek())
	}
	if c := s.peek(); c == '\'' || c == '"' {
		var err error
		v.text, err = s.quoted(c)
		return v, err
	}
	start := s.at
	for !endsValue(s.peek()) && !strings.HasPrefix(s.text[s.at:], "\u00a0") {
		s.at++
	}
	v.text = s.text[start:s.at]
	if strings.HasPrefix(v.text, "‘") || strings.HasPrefix(v.text, "“") || strings.HasPrefix(v.text, "’") {
		return v, faultAt(s.line, "%.40s has typographic quotes; write ' or \"", v.text)
	}
	return v, nil
}

// quoted reads a string, in which a doubled quote stands for itself. It may run over lines, but not into the next record.
func (s *scanner) quoted(quote byte) (string, error) {
	start, line := s.at+1, s.line
	for s.at++; !s.atEnd(); s.at++ {
		if s.peek() == '\n' {
			s.line++
			if strings.HasPrefix(strings.TrimLeft(s.text[s.at+1:], " \t"), "&") {
				break
			}
		}
		if s.peek() != quote {
			continue
		}
		s.at++
		if s.peek() != quote {
			text := strings.ReplaceAll(s.text[start:s.at-1], string([]byte{quote, quote}), string(quote))
			return strings.TrimSpace(strings.ReplaceAll(text, "\n", "")), nil
		}
	}
	return "", faultAt(line, "a quote (%c) is opened and not closed", quote)
}
