package navmesh

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// builder carries what the stages of Build share.
type builder struct {
	*surface.Mesh
	plan       *Plan
	rooms      []plane.Region
	roomBounds []r2.Box
	roomIndex  *plane.Index
	drawings   []drawing // by level

	faults, warnings Faults
}

// Build meshes a plan. If the plan is faulty, the error is a [Faults].
func Build(plan Plan) (*Mesh, error) {
	b := &builder{Mesh: &surface.Mesh{}, plan: &plan}
	stages := []func(){b.checkNumbers, b.findLevels, b.drawRoomsAndObstacles, b.drawDoors, b.drawBarriers, b.drawFlights, b.meshLevels, b.placeThings}
	for _, stage := range stages {
		stage()
		for k := range b.warnings {
			b.warnings[k].Doubt = true
		}
		if len(b.faults) > 0 {
			return nil, append(b.faults, b.warnings...)
		}
	}
	b.Index()
	return &Mesh{surface: b.Mesh, warnings: b.warnings}, nil
}

func (b *builder) findLevels() {
	bounds := plane.EmptyBox()
	for _, room := range b.plan.Rooms {
		for _, rings := range room.Shape {
			for _, p := range rings[0] {
				bounds = plane.Include(bounds, p)
			}
		}
		if _, known := b.LevelAt(room.Z); !known {
			b.Levels, b.Floors = append(b.Levels, &surface.Level{Z: room.Z}), b.Floors+1
		}
	}
	slices.SortFunc(b.Levels, func(a, b *surface.Level) int { return cmp.Compare(a.Z, b.Z) })
	b.Frame = surface.NewFrame(bounds.Min)
	b.drawings = make([]drawing, len(b.Levels))
	if size := bounds.Size(); max(size.X, size.Y) > surface.MaxExtent {
		b.faults.add(wholePlan, "rooms", "the rooms span %.0f × %.0f m, and the limit is %d m; is the plan in millimetres?", size.X, size.Y, surface.MaxExtent)
	}
}

// locate returns the level of an element at height z whose points lie within box.
func (b *builder) locate(e element, z float64, box r2.Box) (level int, ok bool) {
	if !b.near(e, box) {
		return 0, false
	}
	level, err := b.FloorOf(e.name, z)
	if err != nil {
		b.faults.add(e, "z", "%v", err)
	}
	return level, err == nil
}

func (b *builder) near(e element, box r2.Box) bool {
	err := surface.CheckRange(e.name, box)
	if err != nil {
		b.faults.add(e, "", "%v", err)
	}
	return err == nil
}

// points converts a line, and returns the box round it.
func (b *builder) points(line []r2.Vec) (local []r2.Vec, bounds r2.Box) {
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
		if math.Abs(b.plan.Rooms[room].Z-z) < surface.SameHeight && plane.BoxesMeet(b.roomBounds[room], box) {
			nearby = append(nearby, b.rooms[room]...)
		}
	}
	return nearby
}

func (b *builder) drawRoomsAndObstacles() {
	for i, room := range b.plan.Rooms {
		region := b.region(room.Shape)
		b.rooms, b.roomBounds = append(b.rooms, region), append(b.roomBounds, region.Bounds())
		if level, ok := b.locate(b.room(i), room.Z, region.Bounds()); ok {
			b.drawings[level].addRegion(roomOutline, i, region)
		}
	}
	b.roomIndex = plane.NewIndex(b.roomBounds)
	for i, obstacle := range b.plan.Obstacles {
		region := b.region(obstacle.Shape)
		line, bounds := b.points(obstacle.Line)
		if len(line) < 2 {
			bounds = region.Bounds()
		}
		if level, ok := b.locate(b.obstacle(i), obstacle.Z, bounds); ok {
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
	b.placeAreas()
	b.MaxFlow = slices.Repeat([]float64{math.Inf(1)}, b.Gates())
}

func (b *builder) placeAreas() {
	for i, area := range b.plan.Areas {
		place := surface.NewPlace(area.Name, b.region(area.Shape), nil)
		level, ok := b.locate(b.area(i), area.Z, place.Bounds)
		if ok && b.Levels[level].FloorIn(place.Region).Area() == 0 {
			b.faults.add(b.area(i), "shape", "area `%s` has no floor in it", area.Name)
		}
		place.Level = level
		b.Areas = append(b.Areas, place)
	}
}

// region converts a shape to local coordinates.
func (b *builder) region(shape Shape) plane.Region {
	region := make(plane.Region, len(shape))
	for i, rings := range shape {
		for _, ring := range rings {
			region[i] = append(region[i], ring)
		}
	}
	return b.Region(region)
}
