package navmesh

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// Fault is something wrong or doubtful in a plan.
type Fault struct {
	List    string // the field of the Plan, such as "Doors"; empty if the fault is the whole plan's
	Index   int    // in that list
	Key     string // the part of it, in lower case, such as "line" or "one_way"; may be empty
	Message string
	Doubt   bool // by itself it does not keep the plan from being built
}

// Faults is the error for a faulty plan. It lists all that was found at one stage, not only the first.
type Faults []Fault

// Error gives one fault a line.
func (faults Faults) Error() string {
	lines := make([]string, len(faults))
	for i, f := range faults {
		lines[i] = f.Message
		if f.List != "" {
			lines[i] = fmt.Sprintf("%s[%d]: %s", f.List, f.Index, f.Message)
		}
	}
	return strings.Join(lines, "\n")
}

func (faults *Faults) add(e element, key, format string, args ...any) {
	*faults = append(*faults, Fault{List: e.list, Index: e.index, Key: key, Message: fmt.Sprintf(format, args...)})
}

// element points at one entry of a plan.
type element struct {
	list  string
	index int
	name  string
}

var wholePlan element

func (b *builder) room(i int) element     { return element{"Rooms", i, b.plan.Rooms[i].Name} }
func (b *builder) obstacle(i int) element { return element{"Obstacles", i, b.plan.Obstacles[i].Name} }
func (b *builder) door(i int) element     { return element{"Doors", i, b.plan.Doors[i].Name} }
func (b *builder) barrier(i int) element  { return element{"Barriers", i, b.plan.Barriers[i].Name} }
func (b *builder) stair(i int) element    { return element{"Stairs", i, b.plan.Stairs[i].Name} }
func (b *builder) exit(i int) element     { return element{"Exits", i, b.plan.Exits[i].Name} }
func (b *builder) area(i int) element     { return element{"Areas", i, b.plan.Areas[i].Name} }

// checkNumbers refuses what cannot be drawn at all.
func (b *builder) checkNumbers() {
	if len(b.plan.Rooms) == 0 {
		b.faults.add(wholePlan, "rooms", "the plan has no rooms")
	}
	for i, room := range b.plan.Rooms {
		b.checkShape(b.room(i), room.Z, room.Shape)
	}
	for i, obstacle := range b.plan.Obstacles {
		if len(obstacle.Line) < 2 || obstacle.Shape != nil {
			b.checkShape(b.obstacle(i), obstacle.Z, obstacle.Shape)
		}
		b.checkFinite(b.obstacle(i), "line", obstacle.Z, obstacle.Line)
	}
	for i, door := range b.plan.Doors {
		b.checkLine(b.door(i), "line", door.Z, door.Line[:])
	}
	for i, barrier := range b.plan.Barriers {
		b.checkLine(b.barrier(i), "line", barrier.Z, barrier.Line)
	}
	for i, stair := range b.plan.Stairs {
		b.checkLine(b.stair(i), "from", stair.Z, stair.From[:])
		b.checkLine(b.stair(i), "to", stair.Z+stair.Rise, stair.To[:])
		for _, line := range stair.Via {
			b.checkLine(b.stair(i), "via", stair.Z, line[:])
		}
	}
	for i, exit := range b.plan.Exits {
		if exit.Shape == nil {
			b.checkLine(b.exit(i), "line", exit.Z, exit.Line[:])
		} else {
			b.checkShape(b.exit(i), exit.Z, exit.Shape)
		}
	}
	for i, area := range b.plan.Areas {
		b.checkShape(b.area(i), area.Z, area.Shape)
	}
}

func (b *builder) checkShape(e element, z float64, shape Shape) {
	short := func(ring []r2.Vec) bool { return len(ring) < 3 }
	if len(shape) == 0 || slices.ContainsFunc(shape, func(rings [][]r2.Vec) bool { return len(rings) == 0 || slices.ContainsFunc(rings, short) }) {
		b.faults.add(e, "shape", "`%s` needs a shape with at least three points in each ring", e.name)
	}
	for _, rings := range shape {
		b.checkFinite(e, "shape", z, slices.Concat(rings...))
	}
}

func (b *builder) checkLine(e element, key string, z float64, points []r2.Vec) {
	if !slices.ContainsFunc(points, func(p r2.Vec) bool { return surface.ToUnits(p) != surface.ToUnits(points[0]) }) {
		b.faults.add(e, key, "`%s` needs a line between two different points", e.name)
	}
	b.checkFinite(e, key, z, points)
}

func (b *builder) checkFinite(e element, key string, z float64, points []r2.Vec) {
	const farthest = 1e9 // m; beyond any map, and within what micrometres in a float64 hold
	if slices.ContainsFunc(points, func(p r2.Vec) bool { return !(max(math.Abs(p.X), math.Abs(p.Y), math.Abs(z)) <= farthest) }) {
		b.faults.add(e, key, "`%s` has a coordinate that is no number, or beyond %g m", e.name, farthest)
	}
}
