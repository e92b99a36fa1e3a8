// Package wkt reads well-known text as databases and GIS programs write it, and within limits.
package wkt

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/peterstace/simplefeatures/geom"
)

const (
	maxNesting = 64
	maxPoints  = 1_000_000
)

var (
	sridPrefix = regexp.MustCompile(`(?i)^SRID=(\d{1,9});`)
	untaggedZ  = regexp.MustCompile(`(?i)\b((?:MULTI)?(?:POINT|LINESTRING|POLYGON))(\s*\([\s(]*[-+.\deE]+\s+[-+.\deE]+\s+[-+.\deE]+\s*[,)])`)
	collection = regexp.MustCompile(`(?i)^GEOMETRYCOLLECTION\s*(?:ZM|Z|M)?\s*\(`)
)

// Geometry is one, or a collection of Parts. Unlike the library's, the parts may differ in whether they have heights.
type Geometry struct {
	geom.Geometry
	Parts []Geometry
}

// Dump returns the points, lines and polygons.
func (g Geometry) Dump() []geom.Geometry {
	all := g.Geometry.Dump()
	for _, part := range g.Parts {
		all = append(all, part.Dump()...)
	}
	return all
}

// Parse reads one geometry, or several in a row as a collection. The SRID is 0 if none is given.
// Nothing is validated: meshing copes with touching rings and repeated points.
func Parse(text string) (g Geometry, srid int, err error) {
	if strings.Count(text, ",")+strings.Count(text, "(") > maxPoints {
		return g, 0, fmt.Errorf("it is beyond the limit of %d points", maxPoints)
	}
	g.Parts, err = parseAll(text, &srid)
	if len(g.Parts) == 1 {
		g = g.Parts[0]
	}
	return g, srid, err
}

func parseAll(text string, srid *int) (all []Geometry, err error) {
	for {
		if text = strings.TrimLeft(text, " \t\n\r,;\""); text == "" {
			return all, nil
		}
		if prefix := sridPrefix.FindStringSubmatch(text); prefix != nil {
			*srid, _ = strconv.Atoi(prefix[1]) // the pattern makes it a number
			text = text[len(prefix[0]):]
			continue
		}
		end, err := firstEnd(text)
		if err != nil {
			return nil, err
		}
		var g Geometry
		if start := collection.FindString(text[:end]); start != "" {
			g.Parts, err = parseAll(text[len(start):end-1], srid)
		} else {
			head := min(end, 200)
			g.Geometry, err = geom.UnmarshalWKT(untaggedZ.ReplaceAllString(text[:head], "$1 Z $2")+text[head:end], geom.NoValidate{})
		}
		if err != nil {
			return nil, err
		}
		all, text = append(all, g), text[end:]
	}
}

// firstEnd returns where the first geometry ends.
func firstEnd(text string) (int, error) {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '(':
			depth++
			if depth > maxNesting {
				return 0, fmt.Errorf("brackets are nested more than %d deep", maxNesting)
			}
		case ')':
			depth--
			if depth <= 0 {
				return i + 1, nil
			}
		case ',', '\n':
			if depth == 0 && strings.HasSuffix(strings.ToUpper(strings.TrimSpace(text[max(0, i-20):i])), "EMPTY") {
				return i, nil
			}
		}
	}
	if depth > 0 {
		return 0, errors.New("a bracket is not closed")
	}
	return len(text), nil
}
