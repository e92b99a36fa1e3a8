package fds_test

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
)

const oxygen = "OXYGEN VOLUME FRACTION"

// withWall gives a probe a plan that has a wall along x = at.
func withWall(probe fds.Probe, at float64) fds.Probe {
	probe.Sees = func(to r2.Vec) bool { return (to.X < at) == (probe.At.X < at) }
	return probe
}

func TestUnderALintelTheNearerSideIsRead(t *testing.T) {
	eachCentring(t, func(t *testing.T, keyword string) {
		doorway := []block{{3, 5, 0, 3, 0, 6}, {3, 5, 5, 8, 0, 6}, {3, 5, 3, 5, 4, 6}, {3, 5, 3, 5, 0, 0}} // as a hole leaves it
		run := newModel(t, doorway).smoke(keyword, 5, step(2, 4, 1)).add(keyword, oxygen, "mol/mol", 5, uniform(0.2078)).open(fds.Defaults)
		for x, want := range map[float64]float64{1.4: 4, 1.5: 4, 1.6: 4, 1.99: 4, 2.01: 1, 2.5: 1, 2.6: 1} {
			expect(t, run, fds.Extinction, head(x, 2, 5), want)
			expect(t, run, fds.O2, head(x, 2, 5), 20.78)
		}
		if run.Warnings != nil {
			t.Error(run.Warnings)
		}
	})
}

func TestGasIsNotTakenFromAcrossAWall(t *testing.T) {
	eachCentring(t, func(t *testing.T, keyword string) {
		for _, wall := range []block{{1, 2, 0, 8, 0, 6}, {2, 2, 0, 8, 0, 6}} {
			soffit := block{2, 6, 0, 8, 4, 6}
			run := newModel(t, []block{wall, soffit}).smoke(keyword, 5, step(1, 0, 3)).open(fds.Defaults)
			expect(t, run, fds.Extinction, head(1.1, 2, 5), 3)
		}
	})
}

func TestAThinWallKeepsRoomsApart(t *testing.T) {
	eachCentring(t, func(t *testing.T, keyword string) {
		run := newModel(t, []block{{4, 4, 0, 8, 0, 6}}).smoke(keyword, 3, step(2, 4, 0)).open(fds.Defaults)
		expect(t, run, fds.Extinction, head(1.95, 2.2, 5), 4)
		expect(t, run, fds.Extinction, head(2.05, 2.2, 5), 0)
		expect(t, run, fds.Extinction, withWall(head(2.05, 2.2, 5), 2.2), 4) // FDS has moved the wall past the person
	})
}

func TestThePlanSaysWhichSideOfAThickenedWallSomebodyIsOn(t *testing.T) {
	eachCentring(t, func(t *testing.T, keyword string) {
		run := newModel(t, []block{{4, 5, 0, 8, 0, 6}}).smoke(keyword, 3, step(2, 0, 4)).open(fds.Defaults)
		expect(t, run, fds.Extinction, withWall(head(2.2, 2, 5), 2.05), 4)
		expect(t, run, fds.Extinction, withWall(head(2.3, 2, 5), 2.45), 0)
	})
}

func TestTheNearestGasMayBeInTheNextMesh(t *testing.T) {
	eachCentring(t, func(t *testing.T, keyword string) {
		run := newModel(t, []block{{6, 8, 0, 8, 4, 6}}, []block{{0, 0, 0, 8, 4, 6}}).smoke(keyword, 5, step(4, 1, 2)).open(fds.Defaults)
		expect(t, run, fds.Extinction, head(3.2, 2, 5), 1)
		expect(t, run, fds.Extinction, head(3.8, 2, 5), 2)
	})
}

func TestASliceInOrAboveACeilingIsNotRead(t *testing.T) {
	eachCentring(t, func(t *testing.T, keyword string) {
		for _, ceiling := range []block{{0, 8, 0, 8, 4, 6}, {0, 8, 0, 8, 4, 4}} {
			m := newModel(t, []block{ceiling}).smoke(keyword, 5, uniform(9))
			probe := head(2, 2, 5)
			if got := fds.NewField(m.open(fds.Defaults).Slices, fds.Extinction).Read(&probe); got.Slice != nil || !got.Buried {
				t.Errorf("read %g through %v", got.Value, ceiling)
			}
			expect(t, m.smoke(keyword, 2, uniform(1)).open(fds.Defaults), fds.Extinction, probe, 1)
		}
	})
}

func TestObstructionsComeAndGo(t *testing.T) {
	for events, c := range map[string]struct {
		solid func(time float64) bool
		want  map[float64]float64 // by time; the doorway's gas has 15 % of oxygen and the room's 18 %
	}{
		"HIDE_OBST 1\n 1 4.00\n":                       {func(time float64) bool { return time < 4 }, map[float64]float64{0: 18, 7: 18, 10: 15, 15: 15}},
		"SHOW_OBST 1\n 1 14.00\n":                      {func(time float64) bool { return time > 14 }, map[float64]float64{5: 15, 12: 18, 30: 18}},
		"HIDE_OBST 1\n 1 0.00\nSHOW_OBST 1\n 1 14.0\n": {func(time float64) bool { return time > 14 }, map[float64]float64{0: 15, 5: 15, 12: 18}},
	} {
		m := newModel(t, []block{{4, 5, 0, 8, 0, 6}})
		m.meshes[0] = nil // the gas below says when the door stands
		m.add("SLCC", oxygen, "mol/mol", 4, func(x, time float64) float64 {
			switch {
			case x != 2.25:
				return 0.18
			case c.solid(time):
				return 0
			}
			return 0.15
		})
		m.index += events
		for time, want := range c.want {
			expect(t, m.open(fds.Defaults), fds.O2, head(2.2, 2, time), want)
		}
	}
}

func TestUnlistedSolidsAreFoundByTheirZeros(t *testing.T) {
	eachCentring(t, func(t *testing.T, keyword string) {
		for listing, warning := range map[string]string{"": "without an OBST block", "OBST\n 0\nGEOM 1\n case_1.ge\n": "&GEOM"} {
			m := newModel(t, nil)
			m.index += listing
			m.meshes[0] = []block{{3, 5, 0, 8, 4, 6}}
			run := m.smoke(keyword, 5, uniform(2)).add(keyword, oxygen, "mol/mol", 5, uniform(0.2078)).open(fds.Defaults)
			for _, x := range []float64{1.6, 2, 2.4} {
				expect(t, run, fds.O2, head(x, 2, 5), 20.78)
				expect(t, run, fds.Extinction, head(x, 2, 5), 2)
			}
			expectWarning(t, run, warning)
		}
	})
}

func TestThePlanStandsInForUnlistedWalls(t *testing.T) {
	eachCentring(t, func(t *testing.T, keyword string) {
		m := newModel(t, nil)
		m.meshes[0] = []block{{3, 5, 0, 8, 0, 6}}
		expect(t, m.smoke(keyword, 3, uniform(2)).open(fds.Defaults), fds.Extinction, withWall(head(1.6, 2, 5), 1.7), 2)
	})
}

func TestGasWithoutOxygenIsBreathed(t *testing.T) {
	usedUp := func(_, time float64) float64 { return max(0, 0.2-time/50) }
	for _, blocks := range [][]block{nil, {}} {
		expect(t, newModel(t, blocks).add("SLCF", oxygen, "mol/mol", 3, usedUp).open(fds.Defaults), fds.O2, head(2, 2, 15), 0)
	}
	run := newModel(t, []block{}).add("SLCC", oxygen, "mol/mol", 3, step(2, 0, 0.2)).open(fds.Defaults)
	expect(t, run, fds.O2, head(1, 2, 15), 0)
	expectWarning(t, run, "start with no oxygen at (0.25, 0.25, 1.25)")
}

func expectWarning(t *testing.T, run fds.Run, want string) {
	t.Helper()
	if len(run.Warnings) != 1 || !strings.Contains(run.Warnings[0], want) {
		t.Errorf("warned of %q, want %q", run.Warnings, want)
	}
}

func TestFaultyObstructionsAreRefused(t *testing.T) {
	m := newModel(t, []block{{3, 5, 0, 8, 0, 6}}).smoke("SLCF", 3, uniform(1))
	for want, index := range map[string]string{
		"OBST comes before any GRID":  "OBST\n 0\n" + m.index,
		"counts -1":                   strings.Replace(m.index, "OBST\n 1", "OBST\n -1", 1),
		"expected 6 numbers":          strings.Replace(m.index, "OBST\n 1", "OBST\n 99999999", 1)[:strings.Index(m.index, "SLCF")],
		"3 to 9 do not lie within":    strings.Replace(m.index, " 3 5 0 8", " 3 9 0 8", 1),
		"a whole number, not 3.5":     strings.Replace(m.index, " 3 5 0 8", " 3.5 5 0 8", 1),
		"at least one cell":           strings.Replace(m.index, " 8 8 6", " 8 8 0", 1),
		"obstruction 2, but mesh 1":   m.index + "HIDE_OBST 1\n 2 5.0\n",
		"a mesh that has no GRID":     m.index + "HIDE_OBST 2\n 1 5.0\n",
		"lacks some of its four line": m.index + "SLCF 1 & 0 8 0 8 3 3\n 2.sf\n CARBON MONO",
	} {
		if _, _, err := fds.Read(m.write("case.smv", []byte(index))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
