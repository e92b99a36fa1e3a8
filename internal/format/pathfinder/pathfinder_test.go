package pathfinder

import (
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

var format = drafttest.Text(Import)

func TestPathfinderBuilding(t *testing.T) {
	source := format.MustImport(t, "building.txt", drafttest.Sample(t, "building.txt"), draft.Options{})
	drafttest.Near(t, drafttest.Evacuate(t, source, 8), 36+9+30+0.2+15.2, 0.05)
	drafttest.Contains(t, source, "strategy: sfpe", "capacity: 8", "speed: 1,", "radius: {uniform: [0.2, 0.22]}", "delay: 2.5", "speed: 0.8", "uses_stairs: false",
		"{wait: 5}", "`OccProfile.SLOW_FACTOR`", "the action `untag`", "`dt_vis`", "starts on a flight")
	if sc := drafttest.Parse(t, source); len(sc.Doors) != 1 || len(sc.Stairs) != 1 || len(sc.Lifts) != 1 {
		t.Errorf("want a door, a stair and a lift:\n%s", source.Text)
	}
}

func TestPathfinderAssistance(t *testing.T) {
	source := format.MustImport(t, "ward.txt", drafttest.Sample(t, "ward.txt"), draft.Options{})
	drafttest.Evacuate(t, source, 3)
	drafttest.Contains(t, source, "movement: steering", "self_propelled: false", "priority: [second, first]", "{helped_by: [Porters]}", "{release: true}", "priority: 2")
	ward := string(drafttest.Sample(t, "ward.txt"))
	for _, c := range [][3]string{{"1.0 4 ", "1.0 5 ", "announces 5 points"}, {"assist 0", "assist 1", "names no team"}, {`BODY":0`, `BODY":7`, "no shape `7`"}} {
		format.Refuses(t, "a.txt", strings.Replace(ward, c[0], c[1], 1), c[2])
	}
}

func TestFaultsAndLimitsAreNamed(t *testing.T) {
	building := string(drafttest.Sample(t, "building.txt"))
	format.Refuses(t, "a.txt", strings.Replace(building, "2 stair 1 6 7", "2 stair 1 6 99", 1), "a.txt:47: there is no vertex `99`")
	format.Refuses(t, "a.txt", strings.Replace(building, "exit_door 3 0 5", "exit_door 3 0 4", 1), "no edge of a triangle")
	format.Refuses(t, "a.txt", strings.Replace(building, "goto exit 3", "goto exit 4", 1), "no exit")
}

func FuzzPathfinder(f *testing.F) {
	format.Fuzz(f, "a.txt", drafttest.Sample(f, "building.txt"), drafttest.Sample(f, "ward.txt"))
}
