package indoor

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// StoreyHeight is that from one level to the next, where --storey gives no other, m.
const StoreyHeight = 3.0

const mostLevels = 200

var (
	levelRange = regexp.MustCompile(`^(-?\d{1,3})-(-?\d{1,3})$`)
	namedLevel = regexp.MustCompile(`^(?:(b|ug)|l|level|floor|og)[-_ ]?(\d{1,3})$`)
)

// parseLevels reads a number, a list such as 0;1 or a range such as -1-3, and returns them upwards. It returns nil for other text.
func parseLevels(text string) (levels []float64) {
	if strings.Count(text, ";") > mostLevels {
		return nil
	}
	number := func(digits string) float64 {
		x, _ := strconv.ParseFloat(digits, 64) // a pattern has made it one
		return x
	}
	for part := range strings.FieldsFuncSeq(strings.ReplaceAll(text, "−", "-"), func(r rune) bool { return r == ';' || r == ',' }) {
		part = strings.TrimSpace(part)
		ends, named := levelRange.FindStringSubmatch(part), namedLevel.FindStringSubmatch(part)
		switch {
		case draft.IsPlainNumber(part) && math.Abs(number(part)) <= mostLevels:
			levels = append(levels, number(part)+0)
		case ends != nil && max(math.Abs(number(ends[1])), math.Abs(number(ends[2]))) <= mostLevels:
			for level := min(number(ends[1]), number(ends[2])); level <= max(number(ends[1]), number(ends[2])); level++ {
				levels = append(levels, level)
			}
		case named != nil && named[1] != "":
			levels = append(levels, -number(named[2]))
		case named != nil:
			levels = append(levels, number(named[2]))
		case slices.Contains([]string{"g", "gf", "eg", "ground", "rdc"}, part):
			levels = append(levels, 0)
		default:
			return nil
		}
	}
	slices.Sort(levels)
	return slices.Compact(levels)
}

// levelsOf returns those that a feature lies on. A level that cannot be read fails the draft.
func (m *Map) levelsOf(t Tags) (levels []float64) {
	key := "level"
	for _, other := range []string{"floor", "level_ids", "level_id", "ordinal"} {
		if t[key] == "" || other == "ordinal" && t[other] != "" {
			key = other
		}
	}
	if t[key] == "" {
		return nil
	}
	for part := range strings.SplitSeq(t[key], ";") {
		if ordinal, known := m.ordinals[part]; known && key != "ordinal" && key != "level" {
			levels = append(levels, ordinal)
		} else if found := parseLevels(part); found != nil && len(levels) <= mostLevels {
			levels = append(levels, found...)
		} else if key == "level_id" || key == "level_ids" {
			m.Fail("the level `%.60s` is not in the file; import the whole IMDF archive or folder, with its level.geojson", part)
		} else if part != "" {
			m.Fail("`%s` is `%.60s`; it must be a number within ±%d, a list such as 0;1 or a range such as 0-3", key, t[key], mostLevels)
		}
	}
	slices.Sort(levels)
	return slices.Compact(levels)
}

// readHeights takes those that --storey gives.
func (m *Map) readHeights() {
	for _, s := range m.Storeys {
		if levels := parseLevels(strings.ToLower(s.Name)); len(levels) == 1 {
			m.given = append(m.given, height{levels[0], s.Z})
		} else {
			m.Fail("--storey: `%s` is no level; write its number, as in --storey 1=4.5", s.Name)
		}
	}
	if !slices.ContainsFunc(m.given, func(h height) bool { return h.level == 0 }) {
		m.given = append(m.given, height{})
	}
	slices.SortFunc(m.given, func(a, b height) int { return cmp.Compare(a.level, b.level) })
	for k := 1; k < len(m.given); k++ {
		if m.given[k].z <= m.given[k-1].z || m.given[k].level == m.given[k-1].level {
			m.Fail("--storey: level %g must lie above level %g", m.given[k].level, m.given[k-1].level)
		}
	}
}

type height struct{ level, z float64 }

// heightOf interpolates between the levels whose heights are given.
func (m *Map) heightOf(level float64) float64 {
	above, found := slices.BinarySearchFunc(m.given, level, func(h height, level float64) int { return cmp.Compare(h.level, level) })
	if found {
		return m.given[above].z
	}
	if above > 0 && above < len(m.given) {
		a, b := m.given[above-1], m.given[above]
		return a.z + (b.z-a.z)*(level-a.level)/(b.level-a.level)
	}
	m.assumesHeights = true
	nearest := m.given[min(above, len(m.given)-1)]
	return nearest.z + (level-nearest.level)*StoreyHeight
}

// Heights returns those of the levels that some tags name, or the `z` among them.
func (m *Map) Heights(t Tags) (heights []float64) {
	if z, err := strconv.ParseFloat(cmp.Or(t["z"], t["elevation"]), 64); err == nil && math.Abs(z) < 1e4 {
		return []float64{z}
	}
	for _, level := range m.levelsOf(t) {
		heights = append(heights, m.heightOf(level))
	}
	return heights
}
