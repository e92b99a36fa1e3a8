package importer

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// timing is one of Vadere's laws for the time between events.
type timing struct {
	kind       string
	parameters *value // a list before release 2.0
}

// timingOf reads the object of release 2.4, or else the name and parameters of earlier ones.
func timingOf(object, name, parameters *value) timing {
	if object.exists() {
		name, parameters = object.get("type"), object
	}
	kind := strings.NewReplacer("attributes", "", "distribution", "").Replace(strings.ToLower(className(name.text())))
	if kind == "" {
		kind = "constant"
	}
	return timing{kind, parameters}
}

func (t timing) parameter(key string, position int) *value {
	if t.parameters.isList() && position < len(t.parameters.members) {
		return t.parameters.members[position]
	} else if t.parameters.isList() {
		return t.parameters.missing(key)
	}
	return t.parameters.get(key)
}

func (t timing) isPoisson() bool {
	return t.kind == "poisson" || strings.HasSuffix(t.kind, "exponential")
}

// mean returns the mean interval in seconds, or NaN if the law has none.
func (t timing) mean() float64 {
	switch t.kind {
	case "constant":
		return t.parameter("updateFrequency", 0).numberOr(1) // an interval, despite its name
	case "poisson":
		return 1 / t.parameter("numberPedsPerSecond", 0).number()
	case "negativeexponential", "exponential", "normal":
		return t.parameter("mean", 0).number()
	case "binomial":
		return t.parameter("trials", 0).number() * t.parameter("p", 1).number()
	case "empirical":
		return stat.Mean(t.parameter("values", 0).numbers(), nil)
	}
	return math.NaN()
}

func (v *vadere) readSource(source *value) {
	const densest = 5.5 // people/m² that can be placed at once
	shape := v.onFloor(source, "source")
	spawner := source.get("spawner")
	if shape == nil {
		return
	}
	key := func(newer, older string) *value { return spawner.get(newer).or(source.get(older)) }
	from := key("constraintsTimeStart", "startTime").numberOr(0)
	until := key("constraintsTimeEnd", "endTime").numberOr(0)
	batch := key("eventElementCount", "spawnNumber").numberOr(1)
	most := key("constraintsElementsMax", "maxSpawnNumberTotal").numberOr(-1)
	t := timingOf(spawner.get("distribution"), source.get("interSpawnTimeDistribution"), source.get("distributionParameters"))
	mean := t.mean()
	if delay := source.get("spawnDelay").numberOr(-1); delay >= 0 {
		mean = delay
	}
	if t.kind == "singlespawn" {
		from = t.parameter("spawnTime", 0).numberOr(from)
		until = from
	}
	if most < 0 {
		most = math.Inf(1)
	}
	section := "sources"
	arrivals := item{}.unless(0.0, "from", from).with("until", min(until, 1e6)).unless(math.Inf(1), "count", most)
	switch {
	case t.kind == "timeseries":
		arrivals = arrivals.with("rate", v.timeSeries(t, from))
	case batch <= 0 || most == 0:
		v.skip("a source that sends nobody")
		return
	case until <= from || mean <= 0:
		arrivals = (item{}).unless(0.0, "from", from).with("count", min(batch, most))
		if from == 0 && min(batch, most) <= densest*shape.Area() {
			section = "crowds"
		}
	case math.IsNaN(mean):
		v.skip("source %.20s with all its people, whose times follow the law `%.40s`", source.get("id").text(), t.kind)
		return
	case t.isPoisson():
		arrivals = arrivals.with("rate", 1/mean).with("poisson", true).unless(1.0, "batch", batch)
	default:
		arrivals = arrivals.with("every", mean).unless(1.0, "batch", batch)
		if t.kind != "constant" {
			v.note("arrivals by the law `%s` are evenly spaced, at its mean", t.kind)
		}
	}
	if section == "sources" && until > v.finish {
		v.note("a source is still open at `finishTime`, so the run ends at that limit and has no evacuation time")
	}
	it := v.named("source-"+source.get("id").text(), 0).with("shape", shape).and(arrivals).with("profile", "pedestrian")
	if own := key("eventElement", "attributesPedestrian"); own.exists() {
		it = it.and(v.profile(own))
	}
	if sizes := source.get("groupSizeDistribution").numbers(); slices.ContainsFunc(sizes[min(1, len(sizes)):], func(share float64) bool { return share > 0 }) {
		v.skip("a source's groups: each arrival is one person")
	}
	if kind := source.get("dynamicElementType").text(); kind != "" && kind != "PEDESTRIAN" {
		v.skip("a source of the type %.20s", kind)
		return
	}
	if !key("eventPositionRandom", "spawnAtRandomPositions").truthOr(false) {
		v.note("a source's people appear at random places in it, not on a grid")
	}
	v.add(section, it.following(v.route(source.get("targetIds").items(), shape.Bounds().Center(), 0)))
	source.listRest("a source", "visible", "useFreeSpaceOnly", "spawnAtGridPositionsCA")
}

func (v *vadere) timeSeries(t timing, from float64) (points []r2.Vec) {
	length := t.parameter("intervalLength", 0).number()
	counts := t.parameters.get("spawnsPerInterval").numbers()
	for k, count := range counts {
		points = append(points, r2.Vec{X: from + float64(k)*length, Y: count / length}, r2.Vec{X: from + float64(k+1)*length, Y: count / length})
	}
	v.note("a source's time series is run through once")
	return points
}

func (v *vadere) readPlaced() {
	var people []*figure
	for _, element := range v.topography.get("dynamicElements").items() {
		if kind := element.get("type").text(); kind != "" && kind != "PEDESTRIAN" {
			v.skip("a placed %.20s", kind)
			continue
		}
		attributes := element.get("attributes", "attributesAgent")
		at := element.get("position").point()
		ids := element.get("targetIds").items()
		ids = ids[int(plane.Clamp(element.get("nextTargetListIndex").numberOr(0), 0, float64(len(ids)))):]
		keys := item{}.with("profile", "pedestrian").following(v.route(ids, at, 0))
		if radius := attributes.get("radius"); radius.exists() {
			keys = keys.with("radius", radius.number())
		}
		if speed := element.get("freeFlowSpeed"); speed.exists() {
			keys = keys.with("speed", max(0.05, speed.number()))
		}
		if !element.get("groupIds").isBlank() || !element.get("velocity").isBlank() {
			v.skip("a placed person's group, or velocity at the start")
		}
		people = append(people, standingAt(at, 0, attributes.get("id").text(), keys))
	}
	v.addStanding(people)
}

// changer gives people other targets where they pass. Only those that lie on a source or a target can be carried over.
type changer struct {
	*value
	shape      plane.Region
	used, busy bool
}

func (v *vadere) readChangers() {
	for _, element := range v.topography.get("targetChangers").items() {
		v.changers = append(v.changers, &changer{value: element, shape: v.shape(element)})
	}
}

// route returns the steps from a point through some targets.
func (v *vadere) route(ids []*value, at r2.Vec, depth int) []item {
	const deepest = 8
	v.budget -= 1 + len(v.changers)/100
	if v.budget < 0 {
		return v.within(v.budget, nil)
	}
	for _, c := range v.changers {
		kind := c.get("changeAlgorithmType").text()
		if c.busy || depth > deepest || !c.shape.Contains(at) || kind != "" && kind != "SELECT_LIST" && kind != "SELECT_ELEMENT" || c.get("nextTargetIsPedestrian").truthOr(false) {
			continue
		}
		c.used, c.busy = true, true
		defer func() { c.busy = false }()
		v.note("a target changer acts on those who start or stop in it, not on those who pass by")
		next := c.get("nextTarget").oneOrMore()
		weights := c.get("probabilityToChangeTarget").numbers()
		if kind != "SELECT_ELEMENT" {
			share := append(weights, 1)[0]
			return choice([]branch{{weight: share, steps: v.route(next, at, depth+1)}, {weight: 1 - share, steps: v.route(ids, at, depth+1)}})
		}
		if weights == nil {
			weights = slices.Repeat([]float64{1}, len(next))
		}
		var branches []branch
		for k, weight := range weights {
			targets := ids
			if k < len(next) {
				targets = next[k : k+1]
			}
			branches = append(branches, branch{weight: weight, steps: v.route(targets, at, depth+1)})
		}
		return choice(branches)
	}
	if len(ids) == 0 {
		return nil
	}
	t := v.targets[ids[0].text()]
	if t == nil {
		v.skip("the walk to target %.20s, which does not exist", ids[0].text())
		return v.route(ids[1:], at, depth)
	}
	if t.absorbs {
		return t.steps
	}
	onwards := v.route(ids[1:], t.shapes[:1].Bounds().Center(), depth)
	if onwards == nil {
		v.note("a route ends at target %.20s, which does not absorb, so its people then go to the nearest exit; in Vadere they stay", ids[0].text())
		onwards = v.wayOut(t)
	}
	return slices.Concat(t.steps, onwards)
}

// wayOut returns the walk to any exit or, if there is none, to the target at which people already are.
func (v *vadere) wayOut(t *target) []item {
	if !v.has("exits") {
		return t.steps[:min(1, len(t.steps)-1)]
	}
	return v.walkToAnyExit()
}
