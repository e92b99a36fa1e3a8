package textfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// EncodingVariable names the code page of files that are not Unicode.
const EncodingVariable = "WAYFIELD_ENCODING"

const (
	byteOrderMark = "\ufeff"
	endOfFile     = "\x1a" // as DOS marks it
)

var errNotText = errors.New("this is not a text file; a spreadsheet must be saved as CSV")

// Text is a file in UTF-8, with "\n" line ends.
type Text struct {
	Body  string
	Doubt string // what had to be assumed, for a warning
}

// unicodeForm tells UTF-16 and UTF-32 from the first four bytes of a text, and drops any byte-order mark.
func unicodeForm(start []byte) transform.Transformer {
	switch {
	case bytes.HasPrefix(start, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(start, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM).NewDecoder()
	case len(start) >= 2 && start[0] != 0 && start[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case len(start) >= 2 && start[0] == 0 && start[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	return unicode.BOMOverride(transform.Nop)
}

// Decode takes Unicode in any form, or else the code page that the user or the file declares.
// With neither, text that looks Western European is read as that, with a doubt; other text is refused.
func Decode(data []byte, declared string) (text Text, err error) {
	if data, _, err = transform.Bytes(unicodeForm(data), data); err != nil {
		return text, fmt.Errorf("the text cannot be decoded: %w", err)
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return text, errNotText
	}
	if !utf8.Valid(data) {
		if data, text.Doubt, err = fromCodePage(data, cmp.Or(os.Getenv(EncodingVariable), declared)); err != nil {
			return text, err
		}
	}
	text.Body = normalised(string(data))
	return text, nil
}

func normalised(text string) string {
	return strings.TrimRight(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", byteOrderMark, "").Replace(text), endOfFile)
}

func fromCodePage(data []byte, name string) (decoded []byte, doubt string, err error) {
	const advice = "save it as UTF-8, or name its code page, as in " + EncodingVariable + "=windows-1251"
	first, western := surveyBytes(data)
	line := 1 + bytes.Count(data[:first], []byte("\n"))
	if name == "" {
		if !western {
			return nil, "", fmt.Errorf("line %d is not UTF-8, and the file's encoding cannot be told; %s", line, advice)
		}
		name, doubt = "windows-1252", fmt.Sprintf("line %d is not UTF-8, so the file was read as Windows-1252; if names look wrong, %s", line, advice)
	}
	page, err := htmlindex.Get(strings.NewReplacer("cp932", "shift_jis", "cp936", "gbk", "cp949", "euc-kr", "cp950", "big5", "cp874", "windows-874").Replace(strings.ToLower(name)))
	if err != nil {
		return nil, "", fmt.Errorf("the encoding `%.40s` is unknown; %s", name, advice)
	}
	decoded, err = page.NewDecoder().Bytes(data)
	return decoded, doubt, err
}

// surveyBytes returns where data first departs from UTF-8, and whether it could be Western European:
// letters beyond ASCII come at most two in a row, and none of them is UTF-8.
func surveyBytes(data []byte) (first int, western bool) {
	first, western = -1, true
	for at, run := 0, 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		run++
		if r != utf8.RuneError || size > 1 {
			run = 0
		} else if first < 0 {
			first = at
		}
		western, at = western && size == 1 && run <= 2, at+size
	}
	return first, western
}
