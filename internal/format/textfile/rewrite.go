package textfile

import (
	"bytes"
	"cmp"
	"os"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var lineEnd = regexp.MustCompile("\r\r\n|\r\n|\r|\n")

// Rewrite returns a changed Body in the form of the file that it came from: its encoding, its byte-order mark and its line ends.
// If that encoding lacks one of the letters, it takes UTF-8.
func Rewrite(original []byte, body string) []byte {
	was, err := Decode(original, "")
	if err != nil {
		return []byte(body)
	} else if was.Body == body {
		return original
	}
	forms := []encoding.Encoding{
		unicode.UTF8, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	}
	if page, err := htmlindex.Get(cmp.Or(os.Getenv(EncodingVariable), "windows-1252")); err == nil {
		forms = append(forms, page)
	}
	for _, form := range forms {
		raw, _ := form.NewDecoder().String(string(original)) // a wrong form shows in the comparison
		if again, _ := form.NewEncoder().Bytes([]byte(raw)); !bytes.Equal(again, original) || normalised(raw) != was.Body {
			continue
		}
		body = withLineEndsOf(raw, body)
		if data, err := form.NewEncoder().Bytes([]byte(body)); err == nil {
			return data
		}
		break
	}
	return []byte(body)
}

// withLineEndsOf ends each line as that line ended before, and a new one as the first did.
func withLineEndsOf(raw, body string) string {
	var out strings.Builder
	raw, isMarked := strings.CutPrefix(raw, byteOrderMark)
	if isMarked {
		out.WriteString(byteOrderMark)
	}
	ends, lines := lineEnd.FindAllString(raw, -1), lineEnd.Split(raw, -1)
	byLine := map[string][]string{}
	for k, end := range ends {
		byLine[lines[k]] = append(byLine[lines[k]], end)
	}
	usual := append(ends, "\n")[0]
	for line := range strings.Lines(body) {
		line, isEnded := strings.CutSuffix(line, "\n")
		out.WriteString(line)
		if own := byLine[line]; isEnded && len(own) > 0 {
			out.WriteString(own[0])
			byLine[line] = own[1:]
		} else if isEnded {
			out.WriteString(usual)
		}
	}
	return out.String()
}
