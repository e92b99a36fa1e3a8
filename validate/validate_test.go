package validate

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("takes ten times as long under the race detector")
	}
}

func TestQuickCasesMissOnlyWhereExpected(t *testing.T) {
	skipIfShort(t)
	results, err := Run(t.Context(), Options{}, quick)
	if err != nil || len(results) < 20 {
		t.Fatal(len(results), err)
	}
	for _, r := range results {
		for _, surprise := range r.Surprises {
			t.Error(surprise)
		}
		if (r.Verdict == Report) != slices.Contains(r.Tags, reports) {
			t.Errorf("%s has the verdict %s and the tags %v", r.Name, r.Verdict, r.Tags)
		}
	}
}

func TestEveryStandardTestHasACase(t *testing.T) {
	names := strings.Fields("nist-1.1 nist-3.1 nist-3.2 nist-3.3 nist-4.1 nist-5.1 nist-5.2")
	for prefix, last := range map[string]int{"nist-2.": 10, "rimea-": 16, "imo-": 12} {
		for number := range last {
			names = append(names, fmt.Sprint(prefix, number+1))
		}
	}
	if _, err := Cases(names...); err != nil {
		t.Error(err)
	}
}

// planned returns the rows of a column, without running anything.
func planned(t *testing.T, d definition, column string) (rows []Finding) {
	t.Helper()
	s, _ := newSession(t.Context(), Options{})
	s.only = func(f Finding) bool {
		rows = append(rows, f)
		return false
	}
	d.check(newBench(s, column))
	return rows
}

// controlledColumn returns a case's last column that has a limit and is expected to meet it. A case without one already shows that it can miss.
func controlledColumn(t *testing.T, d definition) (column string, ok bool) {
	t.Helper()
	for _, column := range slices.Backward(d.columnNames()) {
		if slices.ContainsFunc(planned(t, d, column), func(f Finding) bool { return f.Verdict != Report && reasonFor(expectedMisses, d.name, f) == "" }) {
			return column, true
		}
	}
	return "", false
}

func TestEveryCaseWithALimitHasAControl(t *testing.T) {
	for _, d := range definitions() {
		judged := slices.ContainsFunc(planned(t, d, d.columnNames()[len(d.columnNames())-1]), func(f Finding) bool { return f.Verdict != Report })
		if judged != (len(d.controls) > 0) {
			t.Errorf("%s: has a limit: %v; controls: %d", d.name, judged, len(d.controls))
		}
	}
}

// A control's rows pass as they stand, since they are no expected misses. With its change each must be measured, and miss.
func TestNegativeControlsMiss(t *testing.T) {
	skipIfShort(t)
	for _, d := range definitions() {
		for _, c := range d.controls {
			t.Run(d.name, func(t *testing.T) {
				t.Parallel()
				column, ok := controlledColumn(t, d)
				if !ok {
					t.Skip("every row misses as it stands")
				}
				s, _ := newSession(t.Context(), Options{Seeds: 1})
				s.overrides, s.edit, s.blur = c.set, c.edit, c.blur
				wanted := regexp.MustCompile(c.rows)
				s.only = func(f Finding) bool { return f.Verdict != Report && wanted.MatchString(f.Quantity) }
				b := newBench(s, column)
				d.check(b)
				if len(b.findings) == 0 || s.ctx.Err() != nil {
					t.Fatalf("%d rows match `%s`: %v", len(b.findings), c.rows, context.Cause(s.ctx))
				}
				for _, f := range b.findings {
					if f.Verdict != Miss || f.Result == nil {
						t.Errorf("with %v, `%s` is %g, and its limit %s", c.set, f.Quantity, orNaN(f.Result), f.Tolerance)
					}
					if reasonFor(expectedMisses, d.name, f) != "" {
						t.Errorf("`%s` misses without the change too", f.Quantity)
					}
				}
			})
		}
	}
}

func TestExpectedMissesNameRealRows(t *testing.T) {
	for _, m := range expectedMisses {
		cases, err := choose([]string{m.name})
		if err != nil || m.reason == "" {
			t.Fatalf("%+v: %v", m, err)
		}
		rows := planned(t, cases[0], m.columns[0])
		for _, quantity := range m.quantities {
			if !slices.ContainsFunc(rows, func(f Finding) bool { return f.Quantity == quantity }) {
				t.Errorf("%s has no row `%s`", m.name, quantity)
			}
		}
	}
}

func TestTheListOfMissesCanBeWrongEitherWay(t *testing.T) {
	r := Result{Case: Case{Name: "case"}, Findings: []Finding{
		{Column: "static", Quantity: "listed", Verdict: Miss},
		{Column: "dynamic", Quantity: "listed", Verdict: Miss},
		{Column: "static", Quantity: "mended", Verdict: Pass},
	}}
	r.compareWith([]expectedMiss{{"case", []string{"static"}, []string{"listed", "mended"}, "why"}})
	if len(r.Surprises) != 2 || !strings.Contains(r.Surprises[0], "dynamic: `listed`") || !strings.Contains(r.Surprises[1], "static: `mended`") {
		t.Error(r.Surprises)
	}
	if r.Findings[0].Expected != "why" || r.Findings[0].Verdict != Miss {
		t.Errorf("%+v", r.Findings[0])
	}
}

func TestSeedsFollowTheScatterAndNotTheVerdict(t *testing.T) {
	seeds := func(mean, scatter float64) int {
		return session{}.estimate(func(number int) (float64, float64) { return mean + scatter*math.Cos(math.Pi*float64(number)), 1 }, within(10, 3)).seeds
	}
	// The margin must come down to 1. With a scatter of 1.5 that takes 13 seeds: 2.18 · 1.56 / √13 = 0.94.
	for _, mean := range []float64{10, 12.9, 13.1, 50} {
		if none, some, much := seeds(mean, 0), seeds(mean, 1.5), seeds(mean, 9); none != 3 || some != 13 || much != 30 {
			t.Errorf("about %g: %d, %d and %d seeds", mean, none, some, much)
		}
	}
}

func TestALimitOnOneSideAsksTheSameOfAPassAndAMiss(t *testing.T) {
	for _, l := range []limit{atMost(10), atLeast(10)} {
		if l.precision(4) != 2 || l.precision(16) != 2 || l.precision(9.9) != 0.5 || l.precision(10.1) != 0.5 {
			t.Error(l.text)
		}
	}
}

func TestTheWorstRunIsJudgedWhereTheLimitHoldsForEach(t *testing.T) {
	e := summarise([]float64{4, 12, 5}, []float64{1, 1, 1}, atMost(10).inEveryRun())
	if e.value != 12 || e.mean != 7 || math.Abs(e.margin-10.83) > 0.01 { // 4.303 · √19 / √3
		t.Errorf("%+v", e)
	}
}
