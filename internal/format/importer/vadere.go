package importer

import (
	"cmp"
	"math"
	"slices"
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

type target struct {
	shapes  plane.Region
	steps   []item
	absorbs bool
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

func (v *vadere) profile(attributes *value) item {
	const slowest, fastest = 0.05, 10
	mean := attributes.get("speedDistributionMean").numberOr(1.34)
	deviation := attributes.get("speedDistributionStandardDeviation", "standardDeviation").numberOr(0.26)
	low := attributes.get("minimumSpeed").numberOr(0.5)
	high := attributes.get("maximumSpeed").numberOr(2.2)
	profile := item{}.with("radius", attributes.get("radius").numberOr(0.2))
	if deviation == 0 || low == high {
		return profile.with("speed", mean)
	}
	if low < slowest || high > fastest {
		v.note("speeds are held between %g and %d m/s", slowest, fastest)
	}
	return profile.with("speed", law("normal", mean, deviation).with("min", max(low, slowest)).with("max", min(high, fastest)))
}

func (v *vadere) readTargets() {
	var ids []string
	elements := map[string][]*value{}
	for _, element := range v.topography.get("targets").items() {
		id := element.get("id").text()
		elements[id] = append(elements[id], element)
		if len(elements[id]) == 1 {
			ids = append(ids, id)
		}
	}
	for _, id := range ids {
		t := &target{}
		var wait any
		for _, element := range elements[id] {
			absorber := element.get("absorber")
			absorbs := absorber.get("enabled").or(element.get("absorbing")).truthOr(true)
			dwell := v.dwell(element)
			if element.get("parallelEvents", "parallelWaiters").numberOr(0) > 0 {
				v.skip("a target's limit on the people who wait at once")
			}
			if element.get("leavingSpeed", "nextSpeed").numberOr(-1) >= 0 {
				v.skip("the speed at which people leave a target")
			}
			if absorber.get("deletionDistance").or(element.get("deletionDistance")).numberOr(0) > 0.3 {
				v.skip("a target's `deletionDistance`: people must reach the target itself")
			}
			if t.shapes == nil {
				t.absorbs, wait = absorbs, dwell
			} else if absorbs != t.absorbs || format(dwell) != format(wait) {
				v.note("the targets with id %.20s differ, and all act as the first does", id)
			}
			t.shapes = append(t.shapes, v.onFloor(element, "target")...)
			element.listRest("a target", "visible", "individualWaiting")
		}
		if t.shapes != nil {
			v.addTarget(id, t, wait)
		}
	}
}

func (v *vadere) addTarget(id string, t *target, wait any) {
	visit := func(section, name string) {
		var names []string
		shapes := []plane.Region{t.shapes}
		if section == "exits" { // each may be an opening of its own
			shapes = slices.Collect(slices.Chunk(t.shapes, 1))
		}
		for _, shape := range shapes {
			it := v.named(name, 0).with("shape", shape)
			v.add(section, it)
			names = append(names, it.name())
		}
		t.steps = append(t.steps, walkTo(names)...)
	}
	if !t.absorbs || wait != nil {
		visit("areas", "target-"+id)
	}
	if wait != nil {
		t.steps = append(t.steps, step("wait", wait)...)
	}
	if t.absorbs {
		visit("exits", "exit-"+id)
	}
	v.targets[id] = t
}

// dwell returns how long people wait at a target, or nil.
func (v *vadere) dwell(element *value) any {
	if time := element.get("waitingTime").numberOr(0); time > 0 {
		return time
	}
	waiter := element.get("waiter")
	old := element.get("waitingBehaviour").text()
	timing := timingOf(waiter.get("distribution"), element.get("waitingTimeDistribution"), element.get("distributionParameters"))
	if !waiter.get("enabled").truthOr(old != "" && !strings.Contains(strings.ToUpper(old), "NO")) {
		return nil
	}
	switch mean := timing.mean(); {
	case math.IsNaN(mean):
		v.skip("a target's waiting time, of the law `%.40s`", timing.kind)
	case mean <= 0:
	case timing.isPoisson():
		return law("gamma", 1, mean)
	case timing.kind == "normal":
		return law("normal", mean, timing.parameter("sd", 1).number())
	case timing.kind != "constant":
		v.note("a waiting time of the law `%s` is replaced by its mean", timing.kind)
		fallthrough
	default:
		return mean
	}
	return nil
}
