package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// Assumptions returns what a reviewer must know of a scenario, in sentences.
func Assumptions(sc *scenario.Scenario, strategies, movements []string) []string {
	const mostEvents = 12
	s := &sc.Settings
	all := []string{fmt.Sprintf("Routes are chosen by %s, and people move by %s, in steps of %g s on a lattice of %g m.",
		strings.Join(strategies, " or "), strings.Join(movements, " or "), s.TimeStep, s.Spacing)}
	if slices.Contains(strategies, "dynamic") {
		all = append(all, "Under “dynamic” everybody knows every exit and every queue, which is a best case.")
	}
	if s.Flows == scenario.DesignFlows {
		all = append(all, "Doors and flights carry at most the design flows of the SFPE Handbook.")
	} else if slices.ContainsFunc(movements, func(m string) bool { return m != "sfpe" }) {
		all = append(all, "Flows follow from the movement model. Those of the default model are fitted to healthy adults in laboratories, and are about twice SFPE's design flows.")
	}
	for k, e := range sc.Events {
		if k == mostEvents {
			all = append(all, fmt.Sprintf("The input has %d more events.", len(sc.Events)-k))
			break
		}
		for _, change := range []struct {
			verb  string
			names []string
		}{{"closes", e.Close}, {"opens", e.Open}} {
			if times := e.Times(s.MaxTime); len(change.names) > 0 && len(times) > 0 {
				all = append(all, fmt.Sprintf("An event at %g s%s %s %.200s.", times[0], map[bool]string{true: ", which recurs,"}[len(times) > 1], change.verb, strings.Join(change.names, ", ")))
			}
		}
	}
	if !sc.HasFire() {
		all = append(all, "There is no fire or smoke.")
	} else {
		all = append(all, fmt.Sprintf("The air is taken at %g m above the floor. Smoke slows people and turns them away, and gases add to their dose. Heat counts only for the margins.", s.Smoke.HeadHeight))
	}
	for _, note := range sc.Notes {
		all = append(all, "On import: "+note.Message+".")
	}
	return all
}

// crowdsOf lists the people as they were drawn: by crowd, or by profile if there are many crowds.
func crowdsOf(s *sim.Simulation) recording.Sheet {
	const mostCrowds = 15
	type drawn struct{ speeds, delays []float64 }
	groups, heading := s.Scenario().Groups(), "crowd"
	if len(groups) > mostCrowds {
		heading = "profile"
	}
	var names []string
	byName := map[string]*drawn{}
	for _, p := range s.People() {
		name := groups[p.Group].Name
		if len(groups) > mostCrowds {
			name = cmp.Or(p.Profile, "default")
		}
		if byName[name] == nil {
			byName[name], names = &drawn{}, append(names, name)
		}
		if byName[name].speeds = append(byName[name].speeds, p.Speed); !math.IsNaN(p.Started) {
			byName[name].delays = append(byName[name].delays, p.Started-p.Entered)
		}
	}
	spread := func(values []float64, decimals int) string {
		if values == nil {
			return "–"
		}
		return fmt.Sprintf("%.*f (%.*f to %.*f)", decimals, stat.Mean(values, nil), decimals, floats.Min(values), decimals, floats.Max(values))
	}
	sheet := recording.Sheet{Key: "crowds", Title: "Occupants", Texts: 1, Headings: []string{heading, "people", "desired speed (m/s)", "pre-movement (s)"},
		Note: fmt.Sprintf("Means and ranges, as drawn with seed %d.", s.Scenario().Settings.Seed)}
	for _, name := range names {
		d := byName[name]
		sheet.Rows = append(sheet.Rows, recording.SheetRow{Cells: []string{name, fmt.Sprint(len(d.speeds)), spread(d.speeds, 2), spread(d.delays, 0)}})
	}
	return sheet
}
