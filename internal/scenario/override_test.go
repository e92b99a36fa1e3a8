package scenario

import (
	"strings"
	"testing"
)

const twoFloors = `
exits: [{name: street, line: [[0, 1], [0, 2]]}]
floors:
  - rooms: [{name: hall, shape: [[0, 0], [5, 0], [5, 5], [0, 5]]}, {name: shop, shape: [[5, 0], [9, 0], [9, 5], [5, 5]]}]
    doors: [{name: shop.door, line: [[5, 1], [5, 2]]}]
    exits: [{name: yard, line: [[9, 1], [9, 2]]}]
  - z: 3
    repeat: 2
    height: 3
    rooms: [{name: office, shape: [[0, 0], [5, 0], [5, 5], [0, 5]]}]
    crowds: [{name: staff, in: office, count: 3}]`

func TestOverridesReachIntoFloors(t *testing.T) {
	sc, err := Parse("plan.yaml", twoFloors, Override{Key: "doors.shop.door.closed", Value: "true"}, Override{Key: "crowds.staff.count", Value: "7"},
		Override{Key: "exits.yard.max_flow", Value: "2"}, Override{Key: "exits.0.max_flow", Value: "1"})
	if err != nil {
		t.Fatal(err)
	}
	if !sc.Doors[0].Closed || *sc.Crowds[0].Count != 7 || *sc.Crowds[1].Count != 7 || *sc.Exits[0].MaxFlow != 1 || *sc.Exits[1].MaxFlow != 2 {
		t.Errorf("got\n%s", sc.YAML())
	}
	for key, want := range map[string]string{
		"crowds.staff-2.count":       "`staff-2` is a copy on a repeated floor",
		"crowds.staf.count":          "did you mean `staff`?",
		"exits.yarn.closed":          "did you mean `yard`?",
		"doors.0.closed":             "floors.0.doors.0",
		"lifts.main.capacity":        "the scenario has no `lifts`",
		"floors.1.doors.main.closed": "the floor has no `doors`",
	} {
		if _, err := Parse("plan.yaml", twoFloors, Override{Key: key, Value: "1"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v; want %q", key, err, want)
		}
	}
}
