package surface

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// builder carries what the stages of Build share.
type builder struct {
	*Mesh
	scenario   *scenario.Scenario
	rooms      []plane.Region
	roomBounds []r2.Box
	roomIndex  *plane.Index
	drawings   []drawing // by level
	problems   scenario.Problems
}

// Build meshes the plan of a scenario. A faulty plan gives a scenario.Problems error.
func Build(s *scenario.Scenario) (*Mesh, error) {
	b := &builder{Mesh: &Mesh{}, scenario: s}
	for _, stage := range []func(){b.findLevels, b.drawRoomsAndObstacles, b.drawDoors, b.drawBarriers, b.drawFlights, b.meshLevels, b.placeThings} {
		stage()
		if len(b.problems) > 0 {
			return nil, append(b.problems, b.Warnings...)
		}
	}
	for _, level := range b.Levels {
		level.indexWalls()
		level.findCornersAndGaps(b.LevelDoors())
	}
	return b.Mesh, nil
}

func (b *builder) findLevels() {
	bounds := plane.EmptyBox()
	for _, room := range b.scenario.Rooms {
		for _, rings := range room.Shape {
			for _, p := range rings[0] {
				bounds = plane.Include(bounds, p)
			}
		}
		if _, known := b.LevelAt(room.Z); !known {
			b.Levels, b.Floors = append(b.Levels, &Level{Z: room.Z}), b.Floors+1
		}
	}
	slices.SortFunc(b.Levels, func(a, b *Level) int { return cmp.Compare(a.Z, b.Z) })
	b.origin = toUnits(bounds.Min)
	b.drawings = make([]drawing, len(b.Levels))
	if size := bounds.Size(); max(size.X, size.Y) > maxExtent {
		b.problems.Add(b.scenario.Origin, "rooms", "the rooms span %.0f × %.0f m, and the limit is %d m; is the plan in millimetres?", size.X, size.Y, maxExtent)
	}
}

// locate returns the level of an element whose points lie within box.
func (b *builder) locate(e scenario.Element, box r2.Box) (level int, ok bool) {
	if !b.near(e, box) {
		return 0, false
	}
	return b.LevelOf(e, &b.problems)
}

func (b *builder) near(e scenario.Element, box r2.Box) bool {
	const limit = maxExtent + 1000
	if min(box.Min.X, box.Min.Y) < -limit || max(box.Max.X, box.Max.Y) > limit {
		b.problems.Add(e.Origin, "", "`%s` is kilometres away from the rooms; are its coordinates in the same system?", e.Name)
		return false
	}
	return true
}

// points converts a line, and returns the box round it.
func (b *builder) points(line scenario.Points) (local []r2.Vec, bounds r2.Box) {
	bounds = plane.EmptyBox()
	for _, p := range line {
		local, bounds = append(local, b.Local(p)), plane.Include(bounds, b.Local(p))
	}
	return local, bounds
}

// roomsNear returns the rooms at a height that a door or the edge of a flight may open into.
func (b *builder) roomsNear(line plane.Segment, z float64) (nearby plane.Region) {
	box := plane.Pad(line.Bounds(), thickestWall+doorSlack)
	for _, room := range b.roomIndex.Within(box) {
		if math.Abs(b.scenario.Rooms[room].Z-z) < sameHeight && plane.BoxesMeet(b.roomBounds[room], box) {
			nearby = append(nearby, b.rooms[room]...)
		}
	}
	return nearby
}

func (b *builder) drawRoomsAndObstacles() {
	for i, room := range b.scenario.Rooms {
		region := b.Region(room.Shape)
		b.rooms, b.roomBounds = append(b.rooms, region), append(b.roomBounds, region.Bounds())
		if level, ok := b.locate(room.Element, region.Bounds()); ok {
			b.drawings[level].addRegion(roomOutline, i, region)
		}
	}
	b.roomIndex = plane.NewIndex(b.roomBounds)
	for i, obstacle := range b.scenario.Obstacles {
		region := b.Region(obstacle.Shape)
		line, bounds := b.points(obstacle.Line)
		if line == nil {
			bounds = region.Bounds()
		}
		if level, ok := b.locate(obstacle.Element, bounds); ok {
			b.drawings[level].addRegion(obstacleOutline, i, region)
			b.drawings[level].addLine(obstacleLine, i, line...)
		}
	}
}

func (b *builder) placeThings() {
	b.checkDoors()
	b.checkBarriers()
	b.checkFlights()
	b.placeExits()
	b.placeShafts()
	unlimited := math.Inf(1)
	for _, door := range b.Doors {
		b.maxFlow = append(b.maxFlow, *cmp.Or(door.maxFlow, &unlimited))
	}
	for _, exit := range b.scenario.Exits {
		b.maxFlow = append(b.maxFlow, *cmp.Or(exit.MaxFlow, &unlimited))
	}
	for _, area := range b.scenario.Areas {
		place := newPlace(area.Name, b.Region(area.Shape), nil)
		place.Inner = area.Fill || area.Capacity != nil
		var ok bool
		if place.Level, ok = b.locate(area.Element, place.Bounds); ok && b.Levels[place.Level].FloorIn(place.Region).Area() == 0 {
			b.problems.Add(area.Origin, "shape", "area `%s` has no floor in it", area.Name)
		}
		b.Areas = append(b.Areas, place)
	}
	for _, counting := range b.scenario.Lines {
		line := Line{Segment: b.segment(counting.Line), Name: counting.Name}
		var ok bool
		if line.Level, ok = b.locate(counting.Element, line.Bounds()); ok && !b.Levels[line.Level].meetsFloor(line.Segment) {
			b.problems.Add(counting.Origin, "line", "line `%s` is nowhere on the floor, so it would count nobody", line.Name)
		}
		b.Lines = append(b.Lines, line)
	}
}

func newPlace(name string, region plane.Region, edges []plane.Segment) Place {
	place := Place{Name: name, Edges: edges, Bounds: plane.EmptyBox(), Gate: NoGate}
	if len(region) > 0 {
		place.Region, place.Edges = region, region.Edges()
	}
	for _, edge := range place.Edges {
		place.Bounds = plane.Include(plane.Include(place.Bounds, edge.A), edge.B)
	}
	return place
}
