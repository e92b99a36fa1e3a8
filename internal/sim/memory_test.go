package sim

import (
	"runtime"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/base/memory"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func TestMemoryEstimateCoversWhatARunHolds(t *testing.T) {
	const field = `
rooms: [{name: field, shape: [[0, 0], [240, 0], [240, 240], [0, 240]]}]
exits: [{name: a, line: [[0, 1], [0, 3]]}, {name: b, line: [[240, 1], [240, 3]]}, {name: c, line: [[9, 0], [11, 0]]}]
`
	held := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for name, rest := range map[string]string{
		"static":   "crowds: [{in: field, count: 50}]\nsettings: {strategy: static}",
		"dynamic":  "crowds: [{in: field, count: 50}]",
		"goals":    "crowds: [{in: field, count: 50, goal: a}, {in: field, count: 9, goal: b}, {in: field, count: 9, goal: [b, c]}]\nsettings: {solver: fmm}",
		"familiar": "crowds: [{in: field, count: 200, familiar: {a: 0.3, b: 0.3, c: 0.3}}]",
		"few":      "crowds: [{at: [[200, 200]], goal: a}, {at: [[100, 200]], goal: b}, {at: [[200, 9]], goal: c}]\nsettings: {strategy: static}",
	} {
		sc, err := scenario.Parse("field.yaml", field+rest)
		if err != nil {
			t.Fatal(err)
		}
		need, err := MemoryNeed(sc)
		if err != nil {
			t.Fatal(err)
		}
		before := held()
		s, err := New(sc, Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		s.Step()
		if used := held() - before; used > need || used < need/2 {
			t.Errorf("%s: holds %.1f MB, and the estimate is %.1f MB", name, used/1e6, need/1e6)
		}
		s.Close()
	}
}

func TestMemoryThatIsLackingIsNamed(t *testing.T) {
	t.Setenv(memory.Variable, "500MB")
	for want, text := range map[string]string{
		"raise `spacing`": "rooms: [{shape: [[0, 0], [1500, 0], [1500, 1500], [0, 1500]]}]\ncrowds: [{at: [[5, 5]]}]",
		"fewer people":    "rooms: [{name: r, shape: [[0, 0], [9, 0], [9, 9], [0, 9]]}]\nsources: [{in: r, rate: 1000, count: 900000}]",
	} {
		sc, err := scenario.Parse("field.yaml", text+"\nexits: [{line: [[0, 1], [0, 3]]}]")
		if err != nil {
			t.Fatal(err)
		}
		if _, err := New(sc, Options{}); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "beyond the limit of 500 MB") {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}
