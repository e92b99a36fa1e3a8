package scenario

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// parsePoints reads x,y,x,y and so on, or returns nil.
func parsePoints(text string) Points {
	var numbers []float64
	for _, field := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(", []()", r) }) {
		number, err := strconv.ParseFloat(field, 64)
		if err != nil || !(math.Abs(number) <= maxCoordinate) {
			return nil
		}
		numbers = append(numbers, number)
	}
	if len(numbers)%2 != 0 {
		return nil
	}
	var points Points
	for pair := range slices.Chunk(numbers, 2) {
		points = append(points, r2.Vec{X: pair[0], Y: pair[1]})
	}
	return points
}

// ParseShape reads a shape as it is typed on a command line: left,bottom,right,top; the x,y of three or more
// corners; WKT; or the name of a .wkt file. The label says in messages where the text came from.
func ParseShape(label, text string) (shape Shape, err error) {
	switch points := parsePoints(text); {
	case len(points) == 2:
		shape = Shape{{{points[0], {X: points[1].X, Y: points[0].Y}, points[1], {X: points[0].X, Y: points[1].Y}}}}
	case points != nil:
		shape = Shape{{points}}
	case strings.HasSuffix(strings.ToLower(text), ".wkt"):
		shape, err = new(decoder).readWKT(nil, text)
	default:
		shape, err = new(decoder).parseWKT(nil, text)
	}
	if err == nil {
		err = shape.check()
	}
	if err != nil {
		return nil, Problems{{File: label, Message: err.Error()}}
	}
	return shape, nil
}

// AddMeasuring adds an area, given as for ParseShape, or a line, given as x,y,x,y. The kind is "area" or "line".
func (s *Scenario) AddMeasuring(kind string, e Element, text string) error {
	label := "--" + kind + " " + text
	if slices.ContainsFunc(s.Areas, func(a Area) bool { return a.Name == e.Name }) ||
		slices.ContainsFunc(s.Lines, func(l CountingLine) bool { return l.Name == e.Name }) ||
		slices.ContainsFunc(s.Doors, func(d Door) bool { return d.Name == e.Name }) {
		return Problems{{File: label, Message: "the name `" + e.Name + "` is taken; give another, as NAME=…"}}
	}
	if kind == "area" {
		shape, err := ParseShape(label, text)
		s.Areas = append(s.Areas, Area{Element: e, Shape: shape, Cost: 1, SpeedFactor: 1})
		return err
	}
	points := parsePoints(text)
	if len(points) != 2 || points[0] == points[1] {
		return Problems{{File: label, Message: "a line is the x,y of its two ends"}}
	}
	s.Lines = append(s.Lines, CountingLine{e, points})
	return nil
}
