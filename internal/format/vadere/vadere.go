// Package vadere imports Vadere's .scenario files, in the layouts of old and new releases.
package vadere

import (
	"cmp"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

// reader is a scenario of Vadere's being read. Its layout is told from its keys, not from its release.
type reader struct {
	*draft.Draft
	topography *jsontree.Value
	floor      *surface.Mesh
	targets    map[string]*target // by id, which several shapes may share
	changers   []*changer
	finish     float64 // s
	budget     int     // steps that routes may still have
}

// Import adds a scenario to the draft.
func Import(d *draft.Draft, root *jsontree.Value) {
	d.Name = cmp.Or(root.Get("name").Text(), d.Name)
	d.Description = root.Get("description").Text()
	body := root.Get("scenario", "vadere")
	run := body.Get("attributesSimulation")
	v := reader{Draft: d, topography: body.Get("topography").Or(root.Get("topography")), targets: map[string]*target{}, finish: run.Get("finishTime").NumberOr(500), budget: draft.MaxSteps}
	d.Settings = d.Settings.With("max_time", min(v.finish, 1e6))
	if run.Get("useFixedSeed").BoolOr(true) {
		d.Settings = d.Settings.With("seed", run.Get("fixedSeed").IntegerOr(1))
	}
	d.Skip("the movement model, %.60s, with its constants and time step", cmp.Or(className(body.Get("mainModel").Text()), "unnamed"))
	if psychology := body.Get("attributesPsychology"); psychology.Get("usePsychologyLayer").BoolOr(false) {
		d.Skip("the psychology layer")
	}
	v.readPlan()
	if d.Failed() {
		return
	}
	d.Profiles = d.Profiles.With("pedestrian", v.profile(v.topography.Get("attributesPedestrian")))
	v.readTargets()
	v.readChangers()
	for _, source := range v.topography.Get("sources").Items() {
		v.readSource(source)
	}
	v.readPlaced()
	for _, c := range v.changers {
		if !c.used {
			d.Skip("a target changer that follows people, draws a sub-list, or lies on no source or target")
		}
	}
	v.topography.SkipUnread("the topography", "attributesCar")
	body.SkipUnread("the scenario", "attributesModel")
	if !root.Get("processWriters").Get("processors").IsBlank() {
		d.Skip("the output processors; `wayfield measure` measures a run")
	}
	root.SkipUnread("the file", "release", "commithash")
}

func className(name string) string { return name[strings.LastIndex(name, ".")+1:] }

func boxOf(v *jsontree.Value) r2.Box {
	return r2.Box{Min: v.Point(), Max: r2.Add(v.Point(), r2.Vec{X: v.Get("width").Number(), Y: v.Get("height").Number()})}
}

// thinnest is the width of an element that Vadere's users draw as a line, m.
const thinnest = 0.01

// shape returns that of an element, or nil if it has no area.
func (v *reader) shape(element *jsontree.Value) plane.Region {
	var shape plane.Region
	switch s := element.Get("shape"); s.Get("type").Text() {
	case "RECTANGLE":
		box := boxOf(s).Canon()
		shape = draft.Rectangle(plane.Include(box, r2.Add(box.Min, r2.Vec{X: thinnest, Y: thinnest})))
	case "POLYGON":
		return v.polygon(s.Get("points").Ring())
	case "CIRCLE":
		shape = draft.Disc(s.Get("center").Point(), s.Get("radius").Number())
	default:
		s.Get("type").MustBe("RECTANGLE, POLYGON or CIRCLE")
	}
	if v.Failed() {
		return nil
	}
	return v.Repair(shape[0])
}

// polygon returns an outline on the plan's grid of 0.1 mm, on which one that comes very near itself may cross itself.
func (v *reader) polygon(outline plane.Ring) plane.Region {
	const grid = 1e-4 // m
	if v.Failed() {
		return nil
	}
	drawn := plane.Region{{outline}}
	shape, perimeter := v.Joined(drawn), 0.0
	for _, edge := range drawn.Edges() {
		perimeter += edge.Length()
	}
	switch slack := perimeter * grid; {
	case shape.Area() <= slack:
		return v.Joined(draft.Margin(drawn.Edges(), thinnest/2))
	case math.Abs(shape.Area()-math.Abs(outline.SignedArea())) > slack: // it does cross itself, which calls for a note
		return v.Union(drawn)
	}
	return shape
}

// onFloor returns an element's shape, or nil with a note if no floor is in it.
func (v *reader) onFloor(element *jsontree.Value, kind string) plane.Region {
	shape := v.shape(element)
	if box := shape.Bounds(); shape == nil || !plane.InBox(plane.Pad(v.floor.Levels[0].Bounds, draft.MaxExtent), v.floor.Local(box.Min)) ||
		v.floor.Levels[0].FloorIn(v.floor.Region(shape)).Area() == 0 {
		v.Skip("a %s that has no floor in it", kind)
		return nil
	}
	return shape
}

func asShape(region plane.Region) (shape scenario.Shape) {
	for _, rings := range region {
		var polygon []scenario.Points
		for _, ring := range rings {
			polygon = append(polygon, scenario.Points(ring))
		}
		shape = append(shape, polygon)
	}
	return shape
}

func (v *reader) readPlan() {
	attributes := v.topography.Get("attributes")
	box := boxOf(attributes.Get("bounds"))
	wall := attributes.Get("boundingBoxWidth").NumberOr(0.5)
	if attributes.Get("bounded").BoolOr(true) {
		box = plane.Pad(box, -wall)
	}
	if !(box.Size().X > 0 && box.Size().Y > 0) && !v.Failed() {
		v.Fail("the topography's `bounds` leave no floor")
	}
	attributes.SkipUnread("the topography's attributes")
	v.Add("rooms", v.Named("floor", 0).With("shape", draft.Rectangle(box)))
	plan := scenario.Scenario{Contents: scenario.Contents{Rooms: []scenario.Room{{Element: scenario.Element{Name: "floor"}, Shape: asShape(draft.Rectangle(box))}}}}
	for _, obstacle := range v.topography.Get("obstacles").Items() {
		if shape := v.shape(obstacle); shape != nil {
			v.Add("obstacles", draft.Item{}.With("shape", shape))
			plan.Obstacles = append(plan.Obstacles, scenario.Obstacle{Shape: asShape(shape)})
		}
	}
	if v.Failed() {
		return
	}
	var err error
	if v.floor, _, err = building.Mesh(&plan); !v.Check(err) {
		return
	}
	for _, area := range v.topography.Get("measurementAreas").Items() {
		if shape := v.onFloor(area, "measurement area"); shape != nil {
			v.Add("areas", v.Named("measurement-"+area.Get("id").Text(), 0).With("shape", shape))
		}
	}
	for _, stair := range v.topography.Get("stairs").Items() {
		v.readStair(stair)
	}
}

// readStair makes it slower floor, since it has no height: by the formula for going up, with an ordinary riser.
func (v *reader) readStair(stair *jsontree.Value) {
	const riser, stride = 0.17, 0.5 // m
	shape := v.onFloor(stair, "stair")
	if shape == nil {
		return
	}
	up := plane.Unit(stair.Get("upwardDirection").Point())
	low := math.Inf(1)
	high := math.Inf(-1)
	for _, edge := range shape.Edges() {
		low, high = min(low, r2.Dot(edge.A, up)), max(high, r2.Dot(edge.A, up))
	}
	tread := (high - low) / max(1, stair.Get("treadCount").Number())
	factor := math.Round(100*plane.Clamp(tread*math.Cos(math.Atan2(riser, tread))/stride, 0.05, 1)) / 100
	v.Add("areas", v.Named("stair-"+stair.Get("id").Text(), 0).With("shape", shape).With("speed_factor", factor))
	v.Note("a stair has no height in Vadere, and becomes an area in which people walk at %g of their speed", factor)
}
