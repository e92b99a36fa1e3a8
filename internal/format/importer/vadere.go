package importer

import (
	"cmp"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

// vadere is a scenario of Vadere's being read. Its layout is told from its keys, not from its release.
type vadere struct {
	*draft
	topography *value
	floor      *surface.Mesh
	targets    map[string]*target // by id, which several shapes may share
	changers   []*changer
	finish     float64 // s
	budget     int     // steps that routes may still have
}

func readVadere(d *draft, root *value) {
	d.name = cmp.Or(root.get("name").text(), d.name)
	d.description = root.get("description").text()
	body := root.get("scenario", "vadere")
	run := body.get("attributesSimulation")
	v := vadere{draft: d, topography: body.get("topography").or(root.get("topography")), targets: map[string]*target{}, finish: run.get("finishTime").numberOr(500), budget: mostSteps}
	d.settings = d.settings.with("max_time", min(v.finish, 1e6))
	if run.get("useFixedSeed").truthOr(true) {
		d.settings = d.settings.with("seed", run.get("fixedSeed").integerOr(1))
	}
	d.skip("the movement model, %.60s, with its constants and time step", cmp.Or(className(body.get("mainModel").text()), "unnamed"))
	if psychology := body.get("attributesPsychology"); psychology.get("usePsychologyLayer").truthOr(false) {
		d.skip("the psychology layer")
	}
	v.readPlan()
	if d.failed() {
		return
	}
	d.profiles = d.profiles.with("pedestrian", v.profile(v.topography.get("attributesPedestrian")))
	v.readTargets()
	v.readChangers()
	for _, source := range v.topography.get("sources").items() {
		v.readSource(source)
	}
	v.readPlaced()
	for _, c := range v.changers {
		if !c.used {
			d.skip("a target changer that follows people, draws a sub-list, or lies on no source or target")
		}
	}
	v.topography.listRest("the topography", "attributesCar")
	body.listRest("the scenario", "attributesModel")
	if !root.get("processWriters").get("processors").isBlank() {
		d.skip("the output processors; `wayfield measure` measures a run")
	}
	root.listRest("the file", "release", "commithash")
}

func className(name string) string { return name[strings.LastIndex(name, ".")+1:] }

func boxOf(v *value) r2.Box {
	return r2.Box{Min: v.point(), Max: r2.Add(v.point(), r2.Vec{X: v.get("width").number(), Y: v.get("height").number()})}
}

// shape returns that of an element, or nil if it has no area.
func (v *vadere) shape(element *value) plane.Region {
	const thinnest = 0.01 // m; Vadere's users draw a line as a rectangle of next to no width
	var shape plane.Region
	switch s := element.get("shape"); s.get("type").text() {
	case "RECTANGLE":
		box := boxOf(s).Canon()
		shape = rectangle(plane.Include(box, r2.Add(box.Min, r2.Vec{X: thinnest, Y: thinnest})))
	case "POLYGON":
		shape = plane.Region{{s.get("points").ring()}}
	case "CIRCLE":
		shape = disc(s.get("center").point(), s.get("radius").number())
	default:
		s.get("type").must("RECTANGLE, POLYGON or CIRCLE")
	}
	if v.failed() {
		return nil
	}
	return v.tidy(shape[0])
}

// onFloor returns an element's shape, or nil with a note if no floor is in it.
func (v *vadere) onFloor(element *value, kind string) plane.Region {
	shape := v.shape(element)
	if box := shape.Bounds(); shape == nil || !plane.InBox(plane.Pad(v.floor.Levels[0].Bounds, maxExtent), v.floor.Local(box.Min)) ||
		v.floor.Levels[0].FloorIn(v.floor.Region(shape)).Area() == 0 {
		v.skip("a %s that has no floor in it", kind)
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

func (v *vadere) readPlan() {
	attributes := v.topography.get("attributes")
	box := boxOf(attributes.get("bounds"))
	wall := attributes.get("boundingBoxWidth").numberOr(0.5)
	if attributes.get("bounded").truthOr(true) {
		box = plane.Pad(box, -wall)
	}
	if !(box.Size().X > 0 && box.Size().Y > 0) && !v.failed() {
		v.fail("the topography's `bounds` leave no floor")
	}
	attributes.listRest("the topography's attributes")
	v.add("rooms", v.named("floor", 0).with("shape", rectangle(box)))
	plan := scenario.Scenario{Contents: scenario.Contents{Rooms: []scenario.Room{{Element: scenario.Element{Name: "floor"}, Shape: asShape(rectangle(box))}}}}
	for _, obstacle := range v.topography.get("obstacles").items() {
		if shape := v.shape(obstacle); shape != nil {
			v.add("obstacles", item{}.with("shape", shape))
			plan.Obstacles = append(plan.Obstacles, scenario.Obstacle{Shape: asShape(shape)})
		}
	}
	if v.failed() {
		return
	}
	var err error
	if v.floor, _, err = building.Mesh(&plan); !v.check(err) {
		return
	}
	for _, area := range v.topography.get("measurementAreas").items() {
		if shape := v.onFloor(area, "measurement area"); shape != nil {
			v.add("areas", v.named("measurement-"+area.get("id").text(), 0).with("shape", shape))
		}
	}
	for _, stair := range v.topography.get("stairs").items() {
		v.readStair(stair)
	}
}

// readStair makes it slower floor, since it has no height: by the formula for going up, with an ordinary riser.
func (v *vadere) readStair(stair *value) {
	const riser, stride = 0.17, 0.5 // m
	shape := v.onFloor(stair, "stair")
	if shape == nil {
		return
	}
	up := plane.Unit(stair.get("upwardDirection").point())
	low := math.Inf(1)
	high := math.Inf(-1)
	for _, edge := range shape.Edges() {
		low, high = min(low, r2.Dot(edge.A, up)), max(high, r2.Dot(edge.A, up))
	}
	tread := (high - low) / max(1, stair.get("treadCount").number())
	factor := math.Round(100*plane.Clamp(tread*math.Cos(math.Atan2(riser, tread))/stride, 0.05, 1)) / 100
	v.add("areas", v.named("stair-"+stair.get("id").text(), 0).with("shape", shape).with("speed_factor", factor))
	v.note("a stair has no height in Vadere, and becomes an area in which people walk at %g of their speed", factor)
}
