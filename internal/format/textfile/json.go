package textfile

import (
	"encoding/json"
	"regexp"
	"strings"

	"github.com/tidwall/jsonc"
)

// startsAsJSON takes in no YAML but that in braces with quoted keys.
var startsAsJSON = regexp.MustCompile(`^\s*(/[/*]|\{\s*("|/[/*]))`)

// PlainJSON blanks out the comments of a JSON text, with any trailing commas that they leave. Lines stay where they are.
func PlainJSON(text string) string {
	if !strings.Contains(text, "//") && !strings.Contains(text, "/*") {
		return text
	}
	return string(jsonc.ToJSON([]byte(text)))
}

// WithoutJSONComments is PlainJSON for a file that may as well be YAML, which it leaves as it is.
func WithoutJSONComments(path, text string) string {
	if !startsAsJSON.MatchString(text) {
		return text
	}
	plain := PlainJSON(text)
	name := strings.ToLower(path)
	if plain == text || strings.HasSuffix(name, "json") || strings.HasSuffix(name, ".jsonc") || json.Valid([]byte(plain)) {
		return plain
	}
	return text
}
