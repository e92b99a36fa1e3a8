package jupedsim

import (
	"fmt"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// hall is 20 m by 10 m with a hole of 36 m², and a square start area.
func hall(x, side float64, parameters string) string {
	return fmt.Sprintf(`{"walkable_area_wkt": "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0), (2 2, 8 2, 8 8, 2 8, 2 2))",
		"exits": {"out": {"coordinates": [[19, 8], [20, 8], [20, 10], [19, 10]]}},
		"distributions": {"start": {"coordinates": [[%g, 0], [%g, 0], [%[2]g, %[3]g], [%[1]g, %[3]g]], "parameters": %[4]s}}}`, x, x+side, side, parameters)
}

// A body of 0.2 m counts as 0.2513 m², so that 64 m² hold 254, 25 m² hold 99, and 10 m² hold 39.
func TestHeadCountsAreTheApps(t *testing.T) {
	const share = `{"distribution_mode": "by_percentage"`
	for name, c := range map[string]struct {
		text string
		want int
	}{
		"less a hole":          {hall(0, 10, share+`, "percentage": 50}`), 127},
		"less what is outside": {hall(18, 5, share+`, "percentage": 80}`), 31},
		"half by default":      {hall(10, 5, share+`}`), 49},
		"full by default":      {hall(10, 5, `{"distribution_mode": "fill_area"}`), 99},
		"at most full":         {hall(10, 5, share+`, "percentage": 250}`), 99},
		"whole per cent":       {hall(0, 10, share+`, "percentage": 10.9}`), 25},
		"at least one":         {hall(10, 1, share+`, "percentage": 0}`), 1},
		"larger bodies":        {hall(10, 5, share+`, "radius": 0.3}`), 22},
		"share as inflow":      {hall(0, 10, share+`, "use_flow_spawning": true}`), 127},
		"parameters as text":   {hall(10, 5, `"{\"number\": 12}"`), 12},
		"some there already":   {hall(10, 5, `{"initial_number": 4, "flow_schedule": [{"start_time_s": 5, "end_time_s": 9, "sim_count": 3}]}`), 7},
		"both spellings": {hall(10, 5, `{"use_flow_spawning": true, "flow_schedule": [
			{"flow_start_time": 0, "flow_end_time": 10, "number": 5}, {"start_time_s": 20, "end_time_s": 40, "sim_count": 30}]}`), 35},
	} {
		t.Run(name, func(t *testing.T) {
			source := format.MustImport(t, "a.json", []byte(c.text), draft.Options{})
			s, err := sim.New(drafttest.Parse(t, source), sim.Options{Threads: 1})
			if err != nil {
				t.Fatal(err)
			}
			defer s.Close()
			if s.Counts().Expected != c.want {
				t.Errorf("%d people, want %d", s.Counts().Expected, c.want)
			}
		})
	}
}

func TestSchedulesKeepTheirTimes(t *testing.T) {
	source := format.MustImport(t, "a.json", []byte(hall(10, 5, `{"flow_schedule": [{"start_time_s": 20, "end_time_s": 40, "sim_count": 8}]}`)), draft.Options{})
	drafttest.Contains(t, source, "count: 8, from: 20, every: 2.5")
	drafttest.Evacuate(t, source, 8)
	format.Refuses(t, "a.json", hall(10, 5, `{"flow_schedule": [{"start_time_s": 20, "end_time_s": 40, "people": 8}]}`), "number` must be a number")
}

func TestStartAreasWithNobodyAreNamed(t *testing.T) {
	drafttest.Contains(t, format.MustImport(t, "a.json", []byte(hall(30, 5, `{"number": 5}`)), draft.Options{}), "`start` lies outside the floor")
	drafttest.Contains(t, format.MustImport(t, "a.json", []byte(hall(10, 5, `{}`)), draft.Options{}), "has no `number`")
}
