package sim_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

const shuttle = `
rooms:
  - {name: platform, shape: [[0, 0], [30, 0], [30, 5], [0, 5]]}
  - {name: subway, shape: [[0, 5], [4, 5], [4, 11], [0, 11]]}
doors: [{line: [[0.5, 5], [3.5, 5]]}]
exits: [{name: street, line: [[0, 11], [4, 11]]}]
trains: [{name: shuttle, line: [[0, 0], [30, 0]], doors: 3, from: 40, every: 60, until: 100, dwell: 25, load: 45, alighting: 30, capacity: 50}]
sources: [{name: boarders, in: subway, count: 60, goal: shuttle}]
`

func TestATrainLetsPeopleOffFirstAndTakesWhatFits(t *testing.T) {
	for _, setting := range []string{"strategy=dynamic", "strategy=static", "strategy=sfpe", "strategy=gsq", "movement=steering"} {
		w := finish(t, shuttle, "settings."+setting)
		var got [][3]int
		for _, train := range w.Trains() {
			got = append(got, [3]int{train.Alighted, train.Boarded, train.LeftBehind})
			if !(train.Clearance > 20 && train.Clearance < 60) { // the farthest door is 22 m from the subway
				t.Errorf("%s: clear after %.0f s", setting, train.Clearance)
			}
		}
		if !slices.Equal(got, [][3]int{{30, 35, 25}, {30, 25, 0}}) || w.Counts().Exited != 120 {
			t.Errorf("%s: off, on and left: %v; %+v", setting, got, w.Counts())
		}
		lastOff := map[string]float64{}
		for _, c := range slices.Backward(w.crossings) {
			if c.Time < 100 && c.Direction < 0 && lastOff[c.Line] == 0 {
				lastOff[c.Line] = c.Time
			}
		}
		for _, c := range w.crossings {
			if strings.HasPrefix(c.Line, "shuttle") && c.Direction > 0 && c.Time < 100 && (c.Time < lastOff[c.Line] || c.Time > 65.1) {
				t.Errorf("%s: somebody got on by %s at %.1f s; the last got off at %.1f s", setting, c.Line, c.Time, lastOff[c.Line])
			}
		}
	}
}

func TestBoardersSpreadOutAndLeaveTheDoorsClear(t *testing.T) {
	w := run(t, shuttle, "settings.max_time=39", "sources.boarders.count=30")
	var byDoor [3]int
	for p := range w.Inside() {
		at := w.World().Mesh.World(p.Position)
		byDoor[int(at.X/10)]++
		if math.Abs(math.Mod(at.X, 10)-5) < 0.7 && at.Y < 2 {
			t.Errorf("somebody waits before a door, at %v", at)
		}
	}
	if slices.Min(byDoor[:]) < 7 || w.Counts().Waiting != 30 {
		t.Errorf("by door: %v; %+v", byDoor, w.Counts())
	}
}

func TestWhoeverMissesTheLastTrainIsWaitingAndNotStuck(t *testing.T) {
	w := finish(t, shuttle, "trains.shuttle.until=40")
	if w.Counts().Stranded != 25 || !strings.Contains(w.Warnings().Error(), "25 people are still waiting") {
		t.Errorf("%+v %v", w.Counts(), w.Warnings())
	}
}

func TestAnyExitIsNoTrain(t *testing.T) {
	w := finish(t, shuttle, "sources=[]", "crowds=[{in: platform, count: 10}]", "trains.shuttle.alighting=0")
	if out, _ := w.count("street"); out != 10 {
		t.Errorf("%d left by the street", out)
	}
}

func TestATimetableIsReadFromAFile(t *testing.T) {
	dir := t.TempDir()
	text := strings.Replace(shuttle, "from: 40, every: 60, until: 100", "file: calls.csv, from: '7:59'", 1)
	for name, body := range map[string]string{"plan.yaml": text, "calls.csv": "Morning\nTrain;Arrival;Off;Dwell (min)\nlate;8:01;;0,5\n\nearly;8:00;12;\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(body), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	sc, err := scenario.Load(filepath.Join(dir, "plan.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, train := range run(t, string(sc.YAML()), "sources.boarders.count=80").Trains() {
		got = append(got, fmt.Sprintf("%s %.0f-%.0f %d", train.Name, train.Arrived, train.Departed, train.Alighted))
	}
	if want := []string{"early 60-85 12", "late 120-150 30"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFaultsOfStationsAreNamed(t *testing.T) {
	for _, c := range [][2]string{
		{"trains.shuttle.capacity=44", "brings 45 people, but its `capacity` is only 44"},
		{"trains.shuttle.alighting=46", "its `load` is only 45"},
		{"trains.shuttle.doors=20", "20 doors need 32.00 m"},
		{"trains.shuttle.line=[[6, 2], [30, 2]]", "floor on both sides"},
		{"trains.shuttle.name=platform", "already belongs to another room"},
		{"trains.shuttle.timetable=[{time: 3}]", "either a `timetable`"},
		{"sources.boarders.goal=[shuttle, street]", "both trains and other places"},
		{"events=[{at: 3, close: shuttle}]", "follows its times"},
		{"events=[{at: 3, until: 9, close: street}]", "needs an `every`"},
		{"gates=[{line: [[0, 8], [4, 8]], count: 7}]", "7 gates need 4.55 m"},
		{"seating=[{shape: [[5, 1], [5, 4], [15, 4], [15, 1]], rows: 3, seats: 12}]", "are the first two corners those of the front?"},
		{"seating=[{shape: [[5, 1], [15, 1], [15, 4], [5, 4]], rows: 5, seats: 12}]", "0.60 m deep"},
	} {
		refused(t, c[1], shuttle, c[0])
	}
}

func TestAnEventRecurs(t *testing.T) {
	w := finish(t, hallOfTen+"exits: [{name: out, line: [[10, 4], [10, 5]]}]\nevents: [{at: 5, every: 20, close: out}, {at: 20, every: 20, open: out}]")
	for _, c := range w.crossings {
		if math.Mod(c.Time, 20) > 5.1 {
			t.Errorf("somebody left at %.1f s", c.Time)
		}
	}
	if w.evacuation() < 80 {
		t.Errorf("empty after %.0f s", w.evacuation())
	}
}

func TestDesksShareAQueueAndServeInOrder(t *testing.T) {
	w := finish(t, `
rooms: [{shape: [[0, 0], [14, 0], [14, 8], [0, 8]]}]
counters: [{name: desks, line: [[14, 1], [14, 7]], count: 3, service: 20}]
exits: [{line: [[9, 8], [11, 8]]}]
sources: [{shape: [[0, 3], [1, 3], [1, 5], [0, 5]], every: 2, count: 15, goal: desks}]`)
	services, byDesk := slices.Clone(w.Services()), map[string]int{}
	slices.SortFunc(services, func(a, b sim.Service) int { return int(math.Copysign(1, a.Joined-b.Joined)) })
	for k, s := range services {
		byDesk[s.Area]++
		if math.Abs(s.Ended-s.Started-20) > 1e-9 || k > 0 && s.Called < services[k-1].Called {
			t.Errorf("out of turn, or for the wrong time: %+v", s)
		}
	}
	if byDesk["desks-1"] != 5 || byDesk["desks-2"] != 5 || byDesk["desks-3"] != 5 || w.Counts().Exited != 15 {
		t.Errorf("%v; %+v", byDesk, w.Counts())
	}
}

func TestRakedSeatingEmptiesByItsSteps(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		f := frame{degrees: 23}
		w := finish(t, fmt.Sprintf("rooms: [{shape: %s}]\nexits: [{line: %s}]\nseating: [{name: s, shape: %s, rows: 5, seats: 8, aisles: [4], rise: 0.18, occupied: 75%%}]",
			f.box(0, 0, 6, 7), f.points(0, 0.5, 0, 2), f.box(0, 2.5, 6, 7)), strategy)
		if up, down := w.count("s-row-1-step-1-from"); w.Counts().Exited != 30 || down-up != 24 {
			t.Errorf("%d left, and %d came down the last step", w.Counts().Exited, down-up)
		}
		if w.solid() && w.overlap > 0.1 {
			t.Errorf("two bodies overlapped by %.2f m", w.overlap)
		}
	})
}

func TestRakedSeatingMayFanOut(t *testing.T) {
	w := finish(t, `
rooms: [{shape: [[3, 0], [11, 0], [14, 9], [0, 9]]}]
exits: [{line: [[6, 0], [8, 0]]}]
seating: [{shape: [[2, 3], [12, 3], [14, 9], [0, 9]], rows: 6, seats: 12, aisles: [0, 6, 12], rise: 0.3, occupied: 50%}]`)
	if w.Counts().Exited != 36 {
		t.Errorf("%+v", w.Counts())
	}
}

func TestWhoeverHasNotSetOffStaysInPlace(t *testing.T) {
	for _, movement := range sim.Movements() {
		w := finish(t, `
rooms: [{shape: [[0, 0], [7, 0], [7, 3], [4.5, 3], [4.5, 0.5], [0, 0.5]]}]
exits: [{line: [[5, 3], [6.2, 3]]}]
crowds: [{at: [[2.5, 0.25]], delay: 90}, {at: [[0.4, 0.25], [1, 0.25], [1.6, 0.25]]}]`, "settings.movement="+movement)
		for _, p := range w.tracks[1][:89*20] {
			if pushed := plane.Distance(p, w.tracks[1][0]); pushed > 0.2 {
				t.Fatalf("%s: pushed %.2f m", movement, pushed)
			}
		}
		if out := w.People()[1].Exited; out > 60 {
			t.Errorf("%s: the last in the row is out at %.0f s", movement, out)
		}
	}
}

func TestRidersGetOffIntoAQueue(t *testing.T) {
	w := finish(t, `
rooms: [{name: below, shape: [[-10, -4], [0, -4], [0, 7], [-10, 7]]}, {name: above, z: 4, shape: [[7, -4], [14, -4], [14, 7], [7, 7]]}]
stairs:
  - {from: [[0, 0, 0], [0, 1.6, 0]], to: [[7, 0, 4], [7, 1.6, 4]]}
  - {name: down, kind: escalator, speed: 0.65, from: [[7, 2, 4], [7, 3, 4]], to: [[0, 2, 0], [0, 3, 0]]}
exits: [{name: street, z: 4, line: [[14, -4], [14, 7]]}, {name: out, line: [[-10, -4], [-10, 7]]}]
crowds: [{in: below, count: 130, goal: street}]
sources: [{z: 4, shape: [[12, 3], [13, 3], [13, 6], [12, 6]], rate: 0.7, count: 40, goal: out}]`)
	const ride = 8.06 / 0.65 // s
	steppedOn := map[int]float64{}
	for _, c := range w.crossings {
		if c.Line == "down-from" {
			steppedOn[c.ID] = c.Time
		} else if c.Line == "down-to" && c.Time-steppedOn[c.ID] > 1.5*ride {
			t.Errorf("person %d rode for %.0f s", c.ID, c.Time-steppedOn[c.ID])
		}
	}
	if len(steppedOn) < 20 {
		t.Errorf("only %d rode", len(steppedOn))
	}
}

func TestAProfileHasItsOwnConstants(t *testing.T) {
	const room = `
rooms: [{name: hall, shape: [[0, 0], [24, 0], [24, 8], [0, 8]]}]
exits: [{name: near, line: [[0, 3], [0, 3.8]]}, {name: far, line: [[24, 3], [24, 5]]}]
crowds: [{shape: [[0, 0], [7, 0], [7, 8], [0, 8]], count: 90}]
settings: {strategy: locally-quickest, movement: steering, steering: {comfort: 0.1}}`
	usual, _ := finish(t, room).count("far")
	if patient, _ := finish(t, room, "crowds.0.door_choice={queue_factor: 0}").count("far"); patient > 0 || usual < 10 {
		t.Errorf("by the far exit: %d, and %d of those who do not mind queues", usual, patient)
	}
	own, all := finish(t, room, "crowds.0.steering={acceleration_time: 3}"), finish(t, room, "settings.steering.acceleration_time=3")
	if own.evacuation() != all.evacuation() || own.evacuation() <= finish(t, room).evacuation() {
		t.Errorf("%g s with their own constant, and %g s with the same for all", own.evacuation(), all.evacuation())
	}
}

// generateStation has a platform below a hall, with a stair that is used both ways, gates, and trains.
func generateStation(seed int) string {
	p := newPlanner(seed)
	length, depth, stair, foot := p.between(24, 34), p.between(6, 9), p.between(1.2, 3), p.between(8, 12)
	p.add("rooms", "shape: %s", p.box(0, 0, length, depth))
	p.add("rooms", "shape: %s, z: 4", p.box(foot+7, 0, foot+19, depth))
	p.add("stairs", "from: %s, to: %s", p.edge(foot, depth-stair, depth, 0), p.edge(foot+7, depth-stair, depth, 4))
	if p.IntN(2) == 0 {
		p.add("stairs", "kind: escalator, from: %s, to: %s", p.edge(foot+7, depth-stair-1.3, depth-stair-0.3, 4), p.edge(foot, depth-stair-1.3, depth-stair-0.3, 0))
	}
	for k, side := range []float64{foot + 18, foot + 8} {
		way := ""
		if seed%3 > 0 {
			way = ", one_way: " + p.points(side, 1)
		}
		p.add("gates", "z: 4, line: %s, count: %d%s", p.points(foot+13, float64(k)*depth/2, foot+13, float64(k+1)*depth/2), 1+p.IntN(3), way)
	}
	p.add("exits", "z: 4, line: %s", p.points(foot+19, 1, foot+19, 4))
	p.add("trains", "name: train, line: %s, doors: %d, from: %g, every: 70, until: 120, dwell: %g, alighting: %d, capacity: %d",
		p.points(0, 0, length, 0), 2+p.IntN(3), p.between(0, 40), p.between(8, 30), p.IntN(45), 45+p.IntN(20))
	p.add("sources", "z: 4, shape: %s, rate: %g, count: %d, goal: train", p.box(foot+17, 0, foot+19, depth), p.between(0.3, 2), 10+p.IntN(50))
	return p.text(seed)
}

func TestGeneratedStations(t *testing.T) { testGenerated(t, *plans/5, generateStation) }

// Here somebody who steps round a waiting boarder steps back through a doorway.
func TestNobodyDithersOnAThresholdForEver(t *testing.T) { finish(t, generateStation(16)) }
