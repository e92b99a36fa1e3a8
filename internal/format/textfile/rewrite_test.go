package textfile

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestRewriteKeepsTheFormOfAFile(t *testing.T) {
	const before, after = "name: Tür\nwidth: 1\nz: 0\n", "name: Tür\nwidth: 2\nz: 0\n"
	for name, form := range map[string]func(string) string{
		"UTF-8":        func(text string) string { return text },
		"marked, CRLF": func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
		"mixed ends":   func(text string) string { return strings.Replace(text, "0\n", "0\r\n", 1) },
		"Windows-1252": func(text string) string {
			text, _ = charmap.Windows1252.NewEncoder().String(text)
			return text
		},
		"UTF-16": func(text string) string {
			text, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
			return text
		},
	} {
		if got := string(Rewrite([]byte(form(before)), after)); got != form(after) {
			t.Errorf("%s gives %q; want %q", name, got, form(after))
		}
	}
}

func TestRewriteLosesNoLetter(t *testing.T) {
	const want = "name: Tür 出口\n"
	if got := string(Rewrite([]byte("name: T\xfcr\n"), want)); got != want {
		t.Errorf("got %q", got)
	}
}
