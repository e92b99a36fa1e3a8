package validate

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func run(t *testing.T, name string, overrides ...scenario.Override) []Result {
	t.Helper()
	cases, err := Select(name)
	if err != nil {
		t.Fatal(err)
	}
	results, err := Run(context.Background(), cases, Options{Overrides: overrides})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestQuickCasesPass(t *testing.T) {
	if testing.Short() {
		t.Skip("takes ten times as long under the race detector")
	}
	results := run(t, "quick")
	if Misses(results) > 0 || len(results) < 8 {
		t.Error(Markdown(results))
	}
	var page bytes.Buffer
	if err := WritePage(&page, results); err != nil || !strings.Contains(page.String(), "data:image/svg") {
		t.Errorf("the page has no figure: %v", err)
	}
}

func TestEveryStandardTestHasACase(t *testing.T) {
	names := strings.Fields("nist-1.1 nist-3.1 nist-3.2 nist-3.3 nist-4.1 nist-5.1 nist-5.2")
	for prefix, last := range map[string]int{"nist-2.": 10, "rimea-": 16, "imo-": 12} {
		for number := range last {
			names = append(names, fmt.Sprint(prefix, number+1))
		}
	}
	if _, err := Select(names...); err != nil {
		t.Error(err)
	}
}

func TestAWorseModelMisses(t *testing.T) {
	for name, override := range map[string]scenario.Override{
		"right-angle":    set("settings.social_force.time_gap", "2"),
		"single-file":    set("settings.social_force.time_gap", "3"),
		"walking-speed":  set("settings.social_force.relaxation", "2"),
		"assigned-exits": set("crowds.0.count", "3"),
		"left-turn":      set("settings.max_time", "5"),
		"stair-formulas": set("settings.stair_speed", "sfpe"),
		"lift":           set("lifts.lift.speed", "2"),
		"dose":           set("crowds.0.dose_limit", "1.02"),
		"affiliation":    set("crowds.chooser.goal", "first"),
		"smoky-way":      set("settings.smoke.aversion", "0"),
		"two-doors":      set("settings.g", "0"),
	} {
		if results := run(t, name, override); Misses(results) != 1 {
			t.Errorf("%s=%s passes:\n%s", override.Key, override.Value, Markdown(results))
		}
	}
}
