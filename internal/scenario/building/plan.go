package building

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// origins says where each entry of a plan was written, by the name of its list.
type origins map[string][]scenario.Origin

func (o origins) trace(faults navmesh.Faults) (problems scenario.Problems) {
	for _, f := range faults {
		before := len(problems)
		if problems.Add(o[f.List][f.Index], f.Key, "%s", f.Message); len(problems) > before {
			problems[before].Doubt = f.Doubt
		}
	}
	return problems
}

func planOf(s *scenario.Scenario) (navmesh.Plan, origins) {
	var p navmesh.Plan
	written := origins{"": {s.Origin}}
	note := func(list string, e scenario.Element) { written[list] = append(written[list], e.Origin) }
	for _, room := range s.Rooms {
		note("Rooms", room.Element)
		p.Rooms = append(p.Rooms, navmesh.Room{Name: room.Name, Z: room.Z, Shape: shapeOf(room.Shape)})
	}
	for _, obstacle := range s.Obstacles {
		note("Obstacles", obstacle.Element)
		p.Obstacles = append(p.Obstacles, navmesh.Obstacle{Name: obstacle.Name, Z: obstacle.Z, Shape: shapeOf(obstacle.Shape), Line: obstacle.Line})
	}
	for _, door := range s.Doors {
		note("Doors", door.Element)
		p.Doors = append(p.Doors, navmesh.Door{Name: door.Name, Z: door.Z, Line: [2]r2.Vec(door.Line), OneWay: sideOf(door.OneWay)})
	}
	for _, barrier := range s.Barriers {
		note("Barriers", barrier.Element)
		p.Barriers = append(p.Barriers, navmesh.Barrier{Name: barrier.Name, Z: barrier.Z, Line: barrier.Line})
	}
	for _, stair := range s.Stairs {
		note("Stairs", stair.Element)
		var via [][2]r2.Vec
		for _, line := range stair.Via {
			via = append(via, [2]r2.Vec(line))
		}
		p.Stairs = append(p.Stairs, navmesh.Stair{
			Name: stair.Name, Kind: stair.Kind, From: [2]r2.Vec(stair.From.Line), To: [2]r2.Vec(stair.To.Line), Via: via,
			Z: stair.Z + stair.From.Z, Rise: stair.Rise(), OneWay: *stair.OneWay,
		})
	}
	for _, spec := range s.Exits {
		note("Exits", spec.Element)
		exit := navmesh.Exit{Name: spec.Name, Z: spec.Z, Shape: shapeOf(spec.Shape), Absorbs: spec.Absorbs}
		copy(exit.Line[:], spec.Line)
		p.Exits = append(p.Exits, exit)
	}
	for _, area := range s.Areas {
		note("Areas", area.Element)
		p.Areas = append(p.Areas, navmesh.Area{Name: area.Name, Z: area.Z, Shape: shapeOf(area.Shape)})
	}
	return p, written
}

func shapeOf(shape scenario.Shape) (plain navmesh.Shape) {
	for _, rings := range shape {
		polygon := make([][]r2.Vec, len(rings))
		for i, ring := range rings {
			polygon[i] = ring
		}
		plain = append(plain, polygon)
	}
	return plain
}

func sideOf(side *scenario.Side) *navmesh.Side {
	switch {
	case side == nil:
		return nil
	case side.Point == nil:
		return &navmesh.Side{Room: side.Room}
	}
	return &navmesh.Side{Point: &side.Point[0]}
}
