package importer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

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
