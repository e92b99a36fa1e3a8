// Package quantity reads numbers that may carry a unit, such as "90 cm" or "2 min".
package quantity

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

type unit struct {
	name string
	size float64
}

// units lists, by the unit that a value is kept in, those that it may be written in. "1" is a share.
var units = map[string][]unit{
	"m":    {{"m", 1}, {"cm", 0.01}, {"mm", 0.001}, {"km", 1000}, {"in", 0.0254}, {"ft", 0.3048}},
	"s":    {{"s", 1}, {"ms", 0.001}, {"min", 60}, {"h", 3600}},
	"m/s":  {{"m/s", 1}, {"cm/s", 0.01}, {"m/min", 1.0 / 60}, {"km/h", 1 / 3.6}, {"ft/s", 0.3048}, {"ft/min", 0.3048 / 60}, {"mph", 0.44704}},
	"m/s2": {{"m/s2", 1}, {"ft/s2", 0.3048}},
	"/s":   {{"/s", 1}, {"/min", 1.0 / 60}, {"/h", 1.0 / 3600}},
	"/m":   {{"/m", 1}},
	"/m2":  {{"/m2", 1}, {"/ft2", 1 / (0.3048 * 0.3048)}},
	"%":    {{"%", 1}, {"ppm", 1e-4}},
	"ppm":  {{"ppm", 1}, {"%", 1e4}},
	"C":    {{"c", 1}},
	"1":    {{"%", 0.01}},
}

var spellings = map[string]string{
	"metre": "m", "meter": "m", "millimetre": "mm", "millimeter": "mm", "centimetre": "cm", "centimeter": "cm", "inch": "in", "inches": "in", "foot": "ft", "feet": "ft",
	"sec": "s", "second": "s", "minute": "min", "hour": "h", "hr": "h", "1": "", "p": "", "pers": "", "person": "", "people": "",
}

// Pattern matches what Parse takes, whatever the unit.
const Pattern = `^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(\s*[A-Za-z%/°].*|\s+1/.*)?$`

var pattern = regexp.MustCompile(Pattern)

// ErrNoNumber is for text that does not start with a number.
var ErrNoNumber = errors.New("not a number")

// Parse returns a finite value in the unit kept, which is also that of a bare number. With none kept, no unit is taken.
func Parse(text, kept string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		parts := pattern.FindStringSubmatch(strings.Join(strings.Fields(strings.ReplaceAll(text, "−", "-")), " "))
		if parts == nil {
			return 0, ErrNoNumber
		}
		size, err := Size(parts[2], kept)
		if err != nil {
			return 0, err
		}
		x, _ = strconv.ParseFloat(parts[1], 64)                                 // too large a number gives infinity
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x*size, 'g', 15, 64), 64) // so that 90 cm is 0.9 to the last bit
	}
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, ErrNoNumber
	}
	return x, nil
}

// Size returns one of a named unit in the unit kept. No name is the unit kept.
func Size(name, kept string) (float64, error) {
	if name = strings.TrimSpace(name); name == "" {
		return 1, nil
	}
	parts := strings.Split(strings.NewReplacer(" per ", "/", " ", "", "²", "2", "^", "", "°", "").Replace(" "+strings.ToLower(name)), "/")
	for i, part := range parts {
		for _, word := range []string{part, strings.TrimSuffix(part, "s")} {
			if short, known := spellings[word]; known {
				parts[i] = short
			}
		}
	}
	if at := slices.IndexFunc(units[kept], func(u unit) bool { return u.name == strings.Join(parts, "/") }); at >= 0 {
		return units[kept][at].size, nil
	}
	if kept == "" {
		return 0, errors.New("it takes no unit")
	}
	var names []string
	for _, u := range units[kept] {
		names = append(names, u.name)
	}
	return 0, fmt.Errorf("its units are %s", strings.Join(names, ", "))
}
