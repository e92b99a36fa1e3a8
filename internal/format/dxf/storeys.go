package dxf

import (
	"cmp"
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

const usualStorey = 3.0 // m

func isDrawing(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".dxf" || extension == ".dwg"
}

func isSameFile(given, path string) bool {
	return filepath.Clean(given) == filepath.Clean(path) || given == filepath.Base(path)
}

// filesOf returns the drawings, each with its height. Those that --storey names need not be given again.
func filesOf(d *draft.Draft) (files []draft.Storey) {
	const most = 200
	for k, path := range append([]string{d.Path}, d.Drawings...) {
		file := draft.Storey{Name: path}
		if at := slices.IndexFunc(d.Storeys, func(s draft.Storey) bool { return isSameFile(s.Name, path) }); at >= 0 {
			file.Z = d.Storeys[at].Z
		} else if k > 0 {
			file.Z = files[k-1].Z + usualStorey
			d.List(draft.Serious, "heights that are assumed, and that --storey NAME=Z sets", "`%.60s` at %g m", filepath.Base(path), file.Z)
		}
		files = append(files, file)
	}
	for _, s := range d.Storeys {
		if isDrawing(s.Name) && !slices.ContainsFunc(files, func(file draft.Storey) bool { return isSameFile(s.Name, file.Name) }) {
			files = append(files, s)
		}
	}
	if len(files) > most {
		d.Fail("there are more drawings than the limit of %d", most)
	}
	return files
}

var (
	numberedStorey = regexp.MustCompile(`(?i)(?:^|[^a-z0-9])(?:(?:L|LVL|LEVEL|FLOOR|FL|STOREY|STORY|ETAGE|NIVEL|PLANTA|OG)[-_ .]?(\d{1,2})|(\d{1,2})(?:ST|ND|RD|TH|[. _]?OG|F))(?:[^a-z0-9]|$)`)
	namedStoreys   = []string{"UG KG BASEMENT", "EG GF GROUND RDC", "OG FF FIRST", "SECOND", "THIRD"}
)

// storeyNumber returns the one that a layer's name gives.
func storeyNumber(layer string) (int, bool) {
	if found := numberedStorey.FindStringSubmatch(layer); found != nil {
		number, _ := strconv.Atoi(found[1] + found[2]) // the pattern makes it a number
		return number, true
	}
	at := slices.IndexFunc(namedStoreys, func(words string) bool { return hasWord(layer, words) })
	return at - 1, at >= 0
}

// heightsOf returns the height of each layer that belongs to one storey: by --storey, or else by the names, if walls are on several.
func heightsOf(l *layers) map[string]float64 {
	heights, names := map[string]float64{}, slices.Sorted(maps.Keys(l.roles))
	parts := slices.DeleteFunc(slices.Clone(l.Storeys), func(s draft.Storey) bool { return isDrawing(s.Name) })
	slices.SortStableFunc(parts, func(a, b draft.Storey) int { return cmp.Compare(len(a.Name), len(b.Name)) }) // L10 overrules L1
	for _, part := range parts {
		matches := slices.DeleteFunc(slices.Clone(names), func(layer string) bool { return !strings.Contains(strings.ToUpper(layer), strings.ToUpper(part.Name)) })
		if len(matches) == 0 {
			l.Fail("--storey: no layer has `%s` in its name. %s", part.Name, l.choices())
		}
		for _, layer := range matches {
			heights[layer] = part.Z
		}
	}
	var numbers []int
	for _, layer := range l.with(draft.Walls) {
		if number, ok := storeyNumber(layer); ok {
			numbers = append(numbers, number)
		}
	}
	if numbers = slices.Compact(slices.Sorted(slices.Values(numbers))); len(parts) > 0 || len(numbers) < 2 || len(l.Drawings) > 0 {
		return heights
	}
	for _, layer := range names {
		if number, ok := storeyNumber(layer); ok {
			heights[layer] = usualStorey * float64(number-max(0, numbers[0]))
		}
	}
	l.Warn("the names of the layers give %d storeys, which are taken as %g m high; --storey NAME=Z sets their heights", len(numbers), usualStorey)
	return heights
}

// byStorey sorts figures by height. What is on a layer of no storey is on all, but people and exits are on the ground only.
func byStorey(storeys map[float64][]figure, drawn []figure, heights map[string]float64, base float64) {
	all := slices.Compact(slices.Sorted(maps.Values(heights)))
	if all == nil {
		all = []float64{0}
	}
	for _, f := range drawn {
		own := all
		if z, known := heights[f.layer]; known {
			own = []float64{z}
		} else if !isLinework(f.role) && f.role != "obstacles" {
			own = []float64{groundOf(all)}
		}
		for _, z := range own {
			storeys[base+z] = append(storeys[base+z], f)
		}
	}
}

func groundOf(heights []float64) float64 {
	return slices.MinFunc(heights, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
}
