package places

import (
	"math"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

const corridor = `
rooms: [{name: office, shape: [[0, 0], [5, 0], [5, 4], [0, 4]]}, {name: corridor, shape: [[5, 0], [25, 0], [25, 2], [5, 2]]}, {name: store, shape: [[5, 2], [9, 2], [9, 4], [5, 4]]}]
doors: [{line: [[5, 0.5], [5, 1.5]]}, {line: [[6, 2], [7, 2]]}]
areas: [{name: end, shape: [[20, 0], [30, 0], [30, 2], [20, 2]]}]
exits: [{line: [[25, 0], [25, 2]]}]
settings: {strategy: sfpe}
`

func TestMarginsAgreeWithAHandCalculation(t *testing.T) {
	// One person sets off at 30 s, and walks 3 m to the door and 20 m along the corridor at 1 m/s, so they leave at 33 and 53 s.
	// The smoke passes 3 / 10 m at 40 s. It slows them by 0.081 K, which is 2.6 % on average, or 0.5 s. The office passes 80 °C at 120 s.
	const fire = corridor + `
crowds: [{at: [[2.01, 1]], speed: 1, delay: 30}]
hazards: [{in: corridor, extinction: [[0, 0], [100, 0.75]]}, {in: office, temperature: [[0, 20], [200, 120 °C]], co: 100}]`
	tables := ledgerOf(t, fire).Tables()
	for key, want := range map[string][2]float64{"untenable": {120, 40}, "cleared": {33, 53.5}, "margin": {87, -13.5}} {
		near(t, "the office's "+key, cell(t, tables, Rooms, key, "office", Room, "temperature"), want[0], 0.2)
		near(t, "the corridor's "+key, cell(t, tables, Rooms, key, "corridor", Room, "visibility"), want[1], 0.2)
	}
	if store := cell(t, tables, Rooms, "untenable", "store"); !math.IsNaN(store) {
		t.Errorf("the store is untenable at %g s", store)
	}
	near(t, "the area", cell(t, tables, Areas, "area", "end"), 10, 1e-6)
	near(t, "its margin", cell(t, tables, Areas, "margin", "end"), -13.5, 1)

	stricter := ledgerOf(t, fire, scenario.Override{Key: "settings.tenability", Value: "{visibility: 5, co: 50}"}).Tables()
	near(t, "the corridor with 5 m", cell(t, stricter, Rooms, "untenable", "corridor"), 80, 0.02)
	near(t, "the office with 50 ppm", cell(t, stricter, Rooms, "untenable", "office", Room, "CO"), 0, 0)
}

func TestLevelsOfServiceFollowFruinsLimits(t *testing.T) {
	// 30 people on 20 m² have 0.67 m² each: E on a walkway (0.46 to 0.93 m²), and C in a queue (0.65 to 0.93).
	l := ledgerOf(t, corridor+"crowds: [{in: office, count: 30, delay: 100}]", scenario.Override{Key: "settings.strategy", Value: "static"})
	tables := l.Tables()
	near(t, "the peak density", cell(t, tables, Rooms, "peak_density", "office"), 1.5, 1e-6)
	near(t, "the time at E", cell(t, tables, Service, "e", "office", "walkway"), 104, 4)
	near(t, "the time at C in a queue", cell(t, tables, Service, "c", "office", "queue"), 105, 2) // until nine have left, at about 1.8 a second
	var occupied, met float64
	for _, level := range "abcdef" {
		occupied += cell(t, tables, Service, string(level), "office", "walkway")
		met += cell(t, tables, Service, "people_"+string(level), "office", "walkway")
	}
	near(t, "the time in all levels", occupied, cell(t, tables, Rooms, "cleared", "office"), 1)
	near(t, "people's time at E", cell(t, tables, Service, "people_e", "office", "walkway")/met, 0.85, 0.15)
}

func TestAFloorIsClearOfItsOwnPeopleBeforeThoseFromAbove(t *testing.T) {
	l := ledgerOf(t, `
rooms: [{z: 3, shape: [[0, 0], [10, 0], [10, 2], [0, 2]]}, {shape: [[15, 0], [25, 0], [25, 2], [15, 2]]}]
stairs: [{name: down, from: [[10, 0, 3], [10, 2, 3]], to: [[15, 0, 0], [15, 2, 0]]}]
exits: [{line: [[25, 0], [25, 2]]}]
crowds: [{z: 3, at: [[2, 1]], speed: 1, delay: 20}, {at: [[20, 1]], speed: 1}]
settings: {strategy: sfpe}`)
	tables := l.Tables()
	near(t, "upstairs", cell(t, tables, Floors, "cleared", "z = 3 m"), 28, 0.2)
	near(t, "the ground's own", cell(t, tables, Floors, "own_cleared", "z = 0 m"), 5, 0.2)
	near(t, "the ground", cell(t, tables, Floors, "cleared", "z = 0 m"), l.sim.People()[0].Exited, 1e-3)
	near(t, "the stair", cell(t, tables, Rooms, "cleared", "down", Flight), l.sim.People()[0].Exited-10, 0.2)
}
