package output

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/peterstace/simplefeatures/geom"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func TestTheStoredFloorKeepsEveryWall(t *testing.T) {
	const (
		hall   = "rooms:\n- {shape: [[0, 0], [6, 0], [6, 6], [0, 6]]}\n"
		beside = hall + "- {shape: [[6, 0], [9, 0], [9, 6], [6, 6]]}\n"
	)
	for name, c := range map[string]struct {
		plan          string
		area          float64
		parts         int
		walled, clear string // WKT of ways that leave the floor, and of ways that do not
	}{
		"shared wall":      {beside + "doors: [{line: [[6, 1], [6, 2]]}]", 54, 1, "(5 4, 7 4), (5 0.5, 7 0.5)", "(5 1.5, 7 1.5)"},
		"closed room":      {beside, 54, 2, "(5 1.5, 7 1.5)", "(5.9 1, 5.9 5)"},
		"locked door":      {beside + "doors: [{line: [[6, 1], [6, 2]], closed: true}]", 54, 2, "(5 1.5, 7 1.5)", "(7 1, 7 5)"},
		"door opens later": {beside + "doors: [{name: d, line: [[6, 1], [6, 2]], closed: true}]\nevents: [{at: 5, open: d}]", 54, 1, "(5 4, 7 4)", "(5 1.5, 7 1.5)"},
		"room in a room":   {hall + "- {shape: [[3, 3], [5, 3], [5, 5], [3, 5]]}", 36, 2, "(2 4, 4 4), (4 4, 4 5.5)", "(2 2, 5 2)"},
		"crossed lines": {hall + "obstacles: [{line: [[2, 2], [4.3, 5.1], [5, 3]]}, {line: [[2, 4.7], [6, 0.9]]}]", 36, 1,
			"(2 3, 2.9 2.9), (5 1, 5.5 2.5)", "(1 1, 1 5)"},
		"flight beside a room": {hall + "- {z: 2, shape: [[6, 4], [8, 4], [8, 6], [6, 6]]}\n- {shape: [[6, 0], [8, 0], [8, 1], [6, 1]]}\ndoors: [{line: [[6, 0.1], [6, 0.9]]}]\n" +
			"stairs: [{from: [[6, 1, 0], [8, 1, 0]], to: [[6, 4, 2], [8, 4, 2]], riser: 0.18, tread: 0.27}]", 48, 1, "(5 2, 7 2), (5 5, 7 5)", "(5 0.5, 7 0.5, 7 5)"},
	} {
		t.Run(name, func(t *testing.T) {
			sc, err := scenario.Parse("plan.yaml", c.plan+"\nexits: [{line: [[0, 1], [0, 2]]}]\ncrowds: [{at: [[1, 1]]}]")
			if err != nil {
				t.Fatal(err)
			}
			s, err := sim.New(sc, sim.Options{Threads: 1})
			if err != nil {
				t.Fatal(err)
			}
			defer s.Close()
			folder, err := NewFolder(filepath.Join(t.TempDir(), "out"))
			if err != nil {
				t.Fatal(err)
			}
			r, err := NewRecorder(folder, s, Options{Trajectories: []string{"sqlite"}})
			if err != nil {
				t.Fatal(err)
			}
			defer r.Abandon()
			var wkt string
			if err := r.streams[0].(*database).db.QueryRowContext(t.Context(), "SELECT wkt FROM geometry").Scan(&wkt); err != nil {
				t.Fatal(err)
			}
			floor := parseWKT(t, wkt)
			if len(floor.Dump()) != c.parts || math.Abs(floor.Area()-c.area) > 0.05 {
				t.Errorf("%d parts with %g m²: %s", len(floor.Dump()), floor.Area(), wkt)
			}
			for ways, want := range map[string]bool{c.walled: false, c.clear: true} {
				for _, way := range parseWKT(t, "MULTILINESTRING("+ways+")").Dump() {
					if covered, err := geom.Covers(floor, way); err != nil || covered != want {
						t.Errorf("%s on the floor: %v, %v", way.AsText(), covered, err)
					}
				}
			}
			if warned := strings.Contains(fmt.Sprint(r.Warnings()), "PedPy"); warned != (c.parts > 1) {
				t.Errorf("warnings: %v", r.Warnings())
			}
		})
	}
}

// parseWKT fails on a polygon that is not valid.
func parseWKT(t *testing.T, wkt string) geom.Geometry {
	t.Helper()
	g, err := geom.UnmarshalWKT(wkt)
	if err != nil {
		t.Fatal(err)
	}
	return g
}
