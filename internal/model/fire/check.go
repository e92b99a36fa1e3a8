package fire

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// A slice further than this from head height gets a warning, m. Smoke gathers overhead, so a low one errs on the unsafe side.
const (
	farBelow = 0.3
	farAbove = 0.5
)

// enough is the share of an area that slices must cover for there to be no warning.
const enough = 0.99

// checkSlices notes which slices are read, and warns where they may not be the air that people breathe.
func (a *Air) checkSlices(sc *scenario.Scenario, problems, warnings *scenario.Problems) {
	head := sc.Settings.Smoke.HeadHeight
	places := a.survey(head)
	var covered [fds.Quantities]float64
	whole, buried := 0.0, false
	for _, c := range places {
		a.uses = append(a.uses, c.uses...)
		whole += c.area
		buried = buried || c.where != ""
		for q := range fds.Quantities {
			covered[q] += c.covered(q)
		}
	}
	if slices.Max(covered[:]) == 0 {
		if buried {
			problems.Add(sc.FDS.Origin, "", "the FDS slices near head height lie inside obstructions, or beyond a ceiling, all over the plan; check `offset` and the slices' heights")
		} else {
			problems.Add(sc.FDS.Origin, "", "no FDS slice lies over the plan within %g m of head height; they are at z = %s m in FDS; set `offset` to where FDS's origin is", fds.HeightReach, a.sliceHeights())
		}
		return
	}
	notes := slices.Clone(sc.FDS.Warnings)
	for q, area := range covered {
		if area < enough*whole && (area > 0 || fds.Quantity(q) != fds.Temperature) { // the margins say so if there is none
			notes = append(notes, fmt.Sprintf("slices of %s cover about %.0f %% of the floor at head height; elsewhere it is taken as in clean air", fds.Names[q], 100*area/whole))
		}
	}
	for _, c := range places {
		notes = append(notes, c.heightWarnings(head)...)
		notes = append(notes, c.solidWarnings()...)
		if len(places) > 1 {
			notes = append(notes, c.gapWarnings(covered)...)
		}
	}
	end := math.Inf(1)
	for i := range a.slices {
		end = min(end, a.slices[i].End()-a.startInFDS)
	}
	if end < sc.Settings.MaxTime {
		notes = append(notes, fmt.Sprintf("the FDS slices end %.0f s into the run; if it lasts longer, the fire stays as it then is", end))
	}
	for _, note := range notes {
		warnings.Add(sc.FDS.Origin, "", "%s", note)
	}
}

func (a *Air) sliceHeights() Span {
	heights := Span{a.slices[0].Z, a.slices[0].Z}
	for i := range a.slices {
		heights = heights.include(a.slices[i].Z)
	}
	return heights
}

// grouped gathers the quantities of which the same is to be said, in order.
type grouped struct {
	texts      []string
	quantities [][]string
}

// add takes a text with %s where the quantities go.
func (g *grouped) add(q fds.Quantity, text string) {
	i := slices.Index(g.texts, text)
	if i < 0 {
		i = len(g.texts)
		g.texts = append(g.texts, text)
		g.quantities = append(g.quantities, nil)
	}
	if !slices.Contains(g.quantities[i], q.String()) {
		g.quantities[i] = append(g.quantities[i], q.String())
	}
}

func (g *grouped) sentences() (all []string) {
	for i, text := range g.texts {
		all = append(all, strings.Replace(text, "%s", strings.Join(g.quantities[i], ", "), 1))
	}
	return all
}

func (c *coverage) heightWarnings(head float64) []string {
	const rounding = 1e-3 // m
	var g grouped
	for _, use := range c.uses {
		var effect string
		switch {
		case use.Source == "":
			continue
		case use.Above.Low < head-farBelow-rounding:
			effect = "well below the head height of %g m, so people may get too little smoke and dose"
		case use.Above.High > head+farAbove+rounding:
			effect = "well above the head height of %g m, so people may get too much smoke and dose"
		default:
			continue
		}
		g.add(use.Quantity, fmt.Sprintf("on %s, the FDS slices of %%s are read at %s m above the floor: "+effect, c.place, use.Above, head))
	}
	return g.sentences()
}

func (c *coverage) solidWarnings() []string {
	var g grouped
	for q, area := range c.buried {
		if area > 0 {
			g.add(fds.Quantity(q), fmt.Sprintf("over about %.3g m² of %s, such as at %s, the FDS slices of %%s lie in or beyond a solid, with no gas in reach; the air there is taken as clean", area, c.place, c.where))
		}
	}
	return g.sentences()
}

// gapWarnings names the quantities that are missing here, of those that the plan has somewhere.
func (c *coverage) gapWarnings(anywhere [fds.Quantities]float64) []string {
	var g grouped
	for q := range fds.Quantities {
		switch share := c.covered(q) / c.area; {
		case anywhere[q] == 0:
		case share == 0:
			g.add(q, fmt.Sprintf("on %s, there is no FDS slice of %%s within %g m of head height; the air there is taken as clean", c.place, fds.HeightReach))
		case share < enough:
			g.add(q, fmt.Sprintf("on %s, the FDS slices of %%s cover about %.0f %% of the area; elsewhere the air is taken as clean", c.place, 100*share))
		}
	}
	return g.sentences()
}
