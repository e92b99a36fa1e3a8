// Package flow writes values in YAML's one-line form.
package flow

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Number writes x so that it reads back the same.
func Number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

var (
	plainText = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`)
	keywords  = []string{"null", "true", "false", "yes", "no", "on", "off", "y", "n"}
)

// Text keeps text as text for any YAML reader. Go's escapes are a subset of YAML's.
func Text(text string) string {
	if plainText.MatchString(text) && !slices.Contains(keywords, strings.ToLower(text)) {
		return text
	}
	return strconv.Quote(text)
}

// List joins values that are already written.
func List(values []string) string { return "[" + strings.Join(values, ", ") + "]" }

// Map joins entries that are already written as "key: value".
func Map(entries []string) string { return "{" + strings.Join(entries, ", ") + "}" }
