package sim_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// checkVehicles holds each hull out of the walls and of the others, and to moving only along its length.
func (r *watched) checkVehicles(s *sim.Simulation) error {
	w := s.World()
	for k, a := range w.Hulls {
		for _, b := range w.Hulls[:k] {
			if a.Level == b.Level && shrunk(a).Overlaps(shrunk(b)) && int(max(a.Person, b.Person)) < w.Len() && w.State[a.Person] != crowd.Outside && w.State[b.Person] != crowd.Outside {
				return fmt.Errorf("the vehicles at %v and %v overlap", w.Mesh.World(a.Centre), w.Mesh.World(b.Centre))
			}
		}
	}
	for seen := range s.Inside() {
		design, i := s.Scenario().Vehicles[s.People()[seen.ID-1].Vehicle], slices.Index(w.ID, int32(seen.ID))
		if design.Outline == nil || i < 0 || w.State[i] == crowd.Outside {
			continue
		}
		var hull plane.Ring
		for _, corner := range design.Outline {
			hull = append(hull, r2.Add(seen.Position, r2.Rotate(r2.Scale(0.97, corner), seen.Facing*math.Pi/180, r2.Vec{})))
		}
		for _, wall := range w.Mesh.Levels[seen.Level].Walls {
			if wall.Gate < 0 && hull.Meets(wall.Segment) {
				return fmt.Errorf("vehicle %d at %v is in the wall %v", seen.ID, seen.Position, wall.Segment)
			}
		}
		sideways := r2.Rotate(seen.Velocity, -seen.Facing*math.Pi/180, r2.Vec{}).Y
		if math.Abs(sideways) > 0.15*plane.Length(seen.Velocity)+0.02 && w.Held[i] == 0 {
			return fmt.Errorf("vehicle %d at %v slides sideways at %.2f m/s", seen.ID, seen.Position, sideways)
		}
	}
	return nil
}

func shrunk(h crowd.Hull) (outline plane.Ring) {
	for _, corner := range h.Outline {
		outline = append(outline, plane.Along(h.Centre, r2.Sub(corner, h.Centre), 0.9))
	}
	return outline
}

func ward(t *testing.T) string {
	t.Helper()
	sc, err := examples.Load("hospital-ward")
	if err != nil {
		t.Fatal(err)
	}
	return string(sc.YAML())
}

func TestTwoAssistantsClearTheWard(t *testing.T) {
	var settings []string
	for _, strategy := range sim.Strategies() {
		settings = append(settings, "settings.strategy="+strategy)
	}
	for _, movement := range otherMovers {
		settings = append(settings, "settings.movement="+movement)
	}
	if testing.Short() {
		settings = settings[:1]
	}
	for _, setting := range settings {
		t.Run(setting, func(t *testing.T) {
			t.Parallel()
			w := finish(t, ward(t), setting)
			beds := slices.Clone(w.People()[:6])
			slices.SortFunc(beds, func(a, b sim.Person) int { return int(a.Arrived - b.Arrived) })
			if beds[0].Name != "bed-2" || beds[1].Name != "bed-1" || beds[2].Name != "bed-6" {
				t.Errorf("want the team's list, then the nearest; got %s, %s, %s", beds[0].Name, beds[1].Name, beds[2].Name)
			}
			for _, bed := range beds {
				if track := w.tracks[bed.ID]; track[len(track)-1].X < 22 {
					t.Errorf("%s ends at %v, short of the refuge", bed.Name, track[len(track)-1])
				}
			}
			if len(w.Warnings()) > 0 {
				t.Error(w.Warnings())
			}
		})
	}
}

func TestTheWardIsTheSameOnAnyThreads(t *testing.T) {
	var records []string
	for _, threads := range []int{1, 2, 5} {
		sc, err := examples.Load("hospital-ward")
		if err != nil {
			t.Fatal(err)
		}
		sc.Settings.MaxTime, *sc.Crowds[2].Count = 160, 90 // enough to be shared out
		s, err := sim.New(sc, sim.Options{Threads: threads})
		if err != nil {
			t.Fatal(err)
		}
		if err := s.Run(context.Background()); err != nil {
			t.Fatal(err)
		}
		s.Close()
		records = append(records, fmt.Sprint(s.People(), s.World().Position))
	}
	if !reflect.DeepEqual(records[1:], records[:2]) {
		t.Error("the runs differ")
	}
}

func TestTooFewAssistants(t *testing.T) {
	w := run(t, ward(t), "crowds.nurses.at=[[1, 1]]")
	if w.Status() != sim.Stuck || w.Time() > 200 || !strings.Contains(w.Warnings().Error(), "needs 2 assistants, but its teams have 1") {
		t.Errorf("%s at %.0f s, with the warnings %v", w.Status(), w.Time(), w.Warnings())
	}
	if stragglers := w.Stragglers(); len(stragglers) != 6 || !strings.Contains(stragglers[0].String(), "whose bed needs 2 assistants; 1 can come") {
		t.Error(stragglers)
	}
}

// twoWays has a short way out by a dog-leg of 1 m, which a bed can enter but not turn in, and a long, wide one.
const twoWays = `
rooms:
  - {name: ward, shape: [[0, 0], [14, 0], [14, 5], [0, 5]]}
  - {name: bend, shape: [[1, 5], [2, 5], [2, 7], [4, 7], [4, 8], [1, 8]]}
doors: [{line: [[1, 5], [2, 5]]}]
exits: [{name: near, line: [[4, 7], [4, 8]]}, {name: far, line: [[14, 2], [14, 3.1]]}]
crowds:
  - {name: patient, vehicle: bed, at: [1.5, 2.5], itinerary: [{helped_by: porters}]}
  - {name: porters, at: [[3, 1], [4, 1]], itinerary: [{assist: porters}]}
`

func TestVehiclesGoOnlyWhereTheyFit(t *testing.T) {
	if w := finish(t, twoWays); w.People()[0].Exit != 1 {
		t.Error("the bed took the dog-leg")
	}
	if w := finish(t, twoWays, "vehicles.bed={outline: [[-0.4, -0.3], [0.4, -0.3], [0.4, 0.3], [-0.4, 0.3]], places: [[-0.6, 0]]}"); w.People()[0].Exit != 0 {
		t.Error("a small chair did not take the dog-leg")
	}
	refused(t, "a door or bend is too tight", twoWays, "crowds.patient.goal=near")
}

func TestFaultsOfVehiclesAreNamed(t *testing.T) {
	for _, c := range [][2]string{
		{"crowds.patient.vehicle=bedd", "did you mean `bed`"},
		{"crowds.patient.itinerary=[]", "cannot move by itself"},
		{"crowds.patient.itinerary=[{helped_by: porter}]", "did you mean `porters`"},
		{"crowds.patient.at=[0.5, 0.5]", "overlaps a wall"},
		{"crowds.porters.vehicle=wheelchair", "cannot assist"},
		{"teams.porters={priority: [patent]}", "did you mean `patient`"},
		{"vehicles.bed={outline: [[-1, -1], [1, -1], [0.3, 0], [1, 1], [-1, 1]]}", "convex"},
		{"vehicles.bed={outline: [[0, 0], [2, 0], [2, 1], [0, 1]]}", "inside its outline"},
		{"vehicles.bed={outline: [[-100, -45], [100, -45], [0, 45]]}", "lengths are metres"},
	} {
		refused(t, c[1], twoWays, c[0])
	}
}

func TestAssistantsMeetAClientAfterALiftAndARamp(t *testing.T) {
	w := finish(t, `
rooms:
  - {shape: [[0, 0], [10, 0], [10, 6], [0, 6]], z: 3}
  - {shape: [[0, 0], [16, 0], [16, 6], [0, 6]]}
  - {shape: [[22, 0], [28, 0], [28, 6], [22, 6]], z: -0.5}
stairs:
  - {from: [[10, 0, 3], [10, 1.2, 3]], to: [[14.5, 0, 0], [14.5, 1.2, 0]]}
  - {kind: ramp, from: [[16, 3, 0], [16, 4.5, 0]], to: [[22, 3, -0.5], [22, 4.5, -0.5]]}
lifts: [{line: [[2, 6], [3.4, 6]], capacity: 10}]
exits: [{line: [[28, 2], [28, 3.2]], z: -0.5, max_flow: 0.2}]
crowds:
  - {z: 3, vehicle: bed, at: [[7, 4], [3, 1.5]], itinerary: [{helped_by: porters}, {lift: any}]}
  - {z: 3, at: [[1, 4], [1, 5]], itinerary: [{assist: porters}]}
`)
	if in, _ := w.count("lift-1"); in != 2 || w.Counts().Exited != 4 {
		t.Errorf("%d rode the lift, and %d left", in, w.Counts().Exited)
	}
}

// generateWard has wheelchairs and beds among walkers, in rooms along a corridor, at any angle to the lattice.
func generateWard(seed int) string {
	p := newPlanner(seed)
	rooms, width := 2+p.IntN(3), p.between(2.1, 3)
	length := 5 * float64(rooms)
	p.add("rooms", "shape: %s", p.box(0, 0, length, width))
	p.add("rooms", "name: refuge, shape: %s", p.box(length, -3, length+9, 7))
	p.add("doors", "line: %s", p.points(length, 0.3, length, 1.8))
	p.add("exits", "line: %s", p.points(0, 0.4, 0, 0.4+p.between(1.05, 1.6)))
	for k := range rooms {
		x, door := 5*float64(k), p.between(1, 2.5)
		p.add("rooms", "name: bay-%d, shape: %s", k, p.box(x, width, x+5, width+5))
		p.add("doors", "line: %s", p.points(x+door, width, x+door+p.between(1.15, 1.5), width))
		client := []string{"vehicle: wheelchair", "vehicle: wheelchair, itinerary: [{helped_by: staff}]", "vehicle: bed, itinerary: [{helped_by: staff}]"}[p.IntN(3)]
		p.add("crowds", "shape: %s, count: %d, %s%s", p.box(x+1, width+1.5, x+4, width+4), 1+p.IntN(2), client, []string{"", ", goal: refuge"}[p.IntN(2)])
		p.add("crowds", "in: bay-%d, count: %d, delay: {uniform: [0, 40]}", k, p.IntN(12))
	}
	p.add("crowds", "shape: %s, count: %d, itinerary: [{assist: staff}]", p.box(0, 0, length, width), 2+p.IntN(5))
	return p.text(seed)
}

func TestGeneratedWards(t *testing.T) {
	count := *plans / 4
	if testing.Short() {
		count = 1
	}
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			w := finish(t, generateWard(seed), "settings.movement="+sim.Movements()[seed%len(sim.Movements())])
			t.Logf("%d people in %.0f s; warnings: %v", w.Counts().Total, w.evacuation(), w.Warnings())
		})
	}
}

// In these wards a bed turns hard by a jamb.
func TestNoJambSlipsBetweenTwoPoses(t *testing.T) {
	for seed, movement := range map[int]string{163: "social-force", 414: "steering"} {
		finish(t, generateWard(seed), "settings.movement="+movement)
	}
}

func TestTwoBedsThatStandSideBySideCanPart(t *testing.T) {
	finish(t, generateWard(86), "settings.movement=pedflow")
}
