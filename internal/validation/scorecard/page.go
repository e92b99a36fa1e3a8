// Package scorecard shows the results of validation, as tables and as a page.
package scorecard

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"

	"github.com/wayfield-sim/wayfield/internal/base/build"
	"github.com/wayfield-sim/wayfield/internal/results/picture"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/validate"
)

//go:embed page.html
var pageSource string

// WritePage writes the results and their figures as one HTML file that needs no other.
func WritePage(out io.Writer, results []validate.Result) error {
	page, err := template.New("page").Funcs(template.FuncMap{"chart": chart, "cells": Cells, "missed": missed, "reasons": Reasons}).Parse(pageSource)
	if err != nil {
		return err
	}
	return page.Execute(out, map[string]any{"Version": build.Version, "Results": results, "Summary": Count(results), "Legend": Legend})
}

func chart(f validate.Figure) (template.URL, error) {
	c := recording.Chart{Title: f.Title, X: f.X, Y: f.Y}
	for _, s := range f.Series {
		c.Series = append(c.Series, recording.Series{Name: s.Name, Points: s.Points, Dots: !s.Joined, Reference: s.Measured})
	}
	svg, err := picture.Chart(c).Encode("svg")
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)), err
}
