package building

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/fim"
	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

const bodyRadius = 0.2 // m

// RoomFloor is what is left of a room to stand on.
type RoomFloor struct {
	Area, Standing, CutOff float64      // m²: all; that where a body fits; that of it with no way out
	Joined                 plane.Region // the triangles that have a way out
}

// HasNoWayOut reports whether next to none of the room leads to an exit.
func (f RoomFloor) HasNoWayOut() bool {
	return f.Standing > 0 && (f.Joined == nil || f.CutOff > 0.9*f.Standing)
}

// SurveyRooms measures each room. ExitsToCome counts all as having a way out while no exit is open.
func SurveyRooms(sc *scenario.Scenario, mesh *surface.Mesh, exitsToCome bool) ([]RoomFloor, error) {
	const sampleArea, mostAcross = 0.1, 12 // m²; samples along a side of a triangle
	reaches, err := wayOut(sc, mesh, exitsToCome)
	if err != nil {
		return nil, err
	}
	floors := make([]RoomFloor, len(sc.Rooms))
	for index, level := range mesh.Levels[:mesh.Floors] {
		for _, t := range level.Triangles {
			if t.Room < 0 {
				continue
			}
			floor, across := &floors[t.Room], int(min(mostAcross, math.Ceil(math.Sqrt(t.Area()/sampleArea))))
			share, before := t.Area()/float64(across*(across+1)/2), floor.CutOff
			for u := range across {
				for v := range across - u {
					p := plane.Along(t.Corners[0], r2.Sub(t.Corners[1], t.Corners[0]), (float64(u)+1.0/3)/float64(across))
					p = plane.Along(p, r2.Sub(t.Corners[2], t.Corners[0]), (float64(v)+1.0/3)/float64(across))
					if level.Clearance(p, bodyRadius, nil) >= bodyRadius {
						floor.Standing += share
						if !reaches(index, p) {
							floor.CutOff += share
						}
					}
				}
			}
			if floor.Area += t.Area(); floor.CutOff == before {
				floor.Joined = append(floor.Joined, []plane.Ring{{mesh.World(t.Corners[0]), mesh.World(t.Corners[1]), mesh.World(t.Corners[2])}})
			}
		}
	}
	return floors, nil
}

// wayOut returns a test of whether a body can get from a point to an open exit.
func wayOut(sc *scenario.Scenario, mesh *surface.Mesh, withoutExits bool) (func(level int, p r2.Vec) bool, error) {
	distance, err := DistanceOut(sc, mesh)
	if distance == nil {
		return func(int, r2.Vec) bool { return withoutExits }, err
	}
	return func(level int, p r2.Vec) bool { return !math.IsInf(distance(level, p), 1) }, nil
}

// DistanceOut returns how far a point is from an open exit, m, or +Inf. It is nil if there is no such exit. The plan needs no people.
func DistanceOut(sc *scenario.Scenario, mesh *surface.Mesh) (func(level int, p r2.Vec) float64, error) {
	open := mesh.OpenGates()
	for gate, door := range sc.Doors {
		open[gate] = !door.Closed
	}
	for _, flight := range mesh.Flights {
		open[flight.Ends[0]], open[flight.Ends[1]] = !sc.Stairs[flight.Index].Closed, !sc.Stairs[flight.Index].Closed
	}
	var exits []*surface.Place
	for k, exit := range sc.Exits {
		if !exit.Closed {
			exits = append(exits, &mesh.Exits[k])
		}
	}
	if exits == nil {
		return nil, nil
	}
	lattice, err := grid.Rasterise(tiles.Plan{Mesh: mesh, Slowness: slices.Repeat([]float64{1}, len(mesh.Areas)), Spacing: sc.Settings.Spacing})
	if err != nil {
		return nil, err
	}
	slowness := slices.Repeat(surface.Slowness{{1, 1}}, len(mesh.Flights))
	for k, flight := range mesh.Flights {
		if flight.OneWay {
			slowness[k][1] = math.Inf(1)
		}
	}
	field, times := lattice.NewTerrain(bodyRadius, slowness, open, make(surface.Passable, len(open))).NewField(exits), new(tiles.Canvas)
	field.Solve(fim.New(), times, new(tiles.Canvas), nil)
	return func(level int, p r2.Vec) float64 { return field.ValueAt(times.Values, level, p) }, nil
}
