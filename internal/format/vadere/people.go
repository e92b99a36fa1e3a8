package vadere

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

func (v *reader) readSource(source *jsontree.Value) {
	const densest = 5.5 // people/m² that can be placed at once
	shape := v.onFloor(source, "source")
	spawner := source.Get("spawner")
	if shape == nil {
		return
	}
	key := func(newer, older string) *jsontree.Value { return spawner.Get(newer).Or(source.Get(older)) }
	from := key("constraintsTimeStart", "startTime").NumberOr(0)
	until := key("constraintsTimeEnd", "endTime").NumberOr(0)
	batch := key("eventElementCount", "spawnNumber").NumberOr(1)
	most := key("constraintsElementsMax", "maxSpawnNumberTotal").NumberOr(-1)
	t := timingOf(spawner.Get("distribution"), source.Get("interSpawnTimeDistribution"), source.Get("distributionParameters"))
	mean := t.mean()
	if delay := source.Get("spawnDelay").NumberOr(-1); delay >= 0 {
		mean = delay
	}
	if t.kind == "singlespawn" {
		from = t.parameter("spawnTime", 0).NumberOr(from)
		until = from
	}
	if most < 0 {
		most = math.Inf(1)
	}
	var opening, arrivals draft.Item // those who come at once at the start time, and those who come over time
	start := draft.Item{}.Unless(0.0, "from", from)
	window := start.With("until", min(until, 1e6)).Unless(math.Inf(1), "count", most)
	switch {
	case t.kind == "timeseries":
		arrivals = window.With("rate", v.timeSeries(t, from))
	case batch <= 0 || most == 0:
		v.Skip("a source that sends nobody")
		return
	case until <= from || mean <= 0 || math.IsInf(mean, 1) || most <= batch:
		opening = start.With("count", min(batch, most))
	case math.IsNaN(mean):
		v.Warn("source %.20s is left out with all its people, whose times follow the law `%.40s`", source.Get("id").Text(), t.kind)
		return
	case t.isPoisson(): // a law gives the gaps between events, and the first event is at the start time
		opening = start.With("count", batch)
		arrivals = window.Unless(math.Inf(1), "count", most-batch).With("rate", max(1/mean, 1e-6)).With("poisson", true).Unless(1.0, "batch", batch)
	default:
		arrivals = window.With("every", mean).Unless(1.0, "batch", batch)
		if t.kind != "constant" {
			v.Note("arrivals by the law `%s` are evenly spaced, at its mean", t.kind)
		}
	}
	if arrivals != nil && until > v.finish {
		v.Note("a source is still open at `finishTime`, so the run ends at that limit and has no evacuation time")
	}
	it := draft.Item{}.With("shape", shape).With("profile", "pedestrian")
	if own := key("eventElement", "attributesPedestrian"); own.Exists() {
		it = it.And(v.profile(own))
	}
	if sizes := source.Get("groupSizeDistribution").Numbers(); slices.ContainsFunc(sizes[min(1, len(sizes)):], func(share float64) bool { return share > 0 }) {
		v.Skip("a source's groups: each arrival is one person")
	}
	if kind := source.Get("dynamicElementType").Text(); kind != "" && kind != "PEDESTRIAN" {
		v.Skip("a source of the type %.20s", kind)
		return
	}
	if !key("eventPositionRandom", "spawnAtRandomPositions").BoolOr(false) {
		v.Note("a source's people appear at random places in it, not on a grid")
	}
	it = it.Following(v.route(source.Get("targetIds").Items(), shape.Bounds().Center(), 0))
	name := "source-" + source.Get("id").Text()
	if arrivals != nil {
		v.Add("sources", v.Named(name, 0).And(arrivals).And(it))
		name += "-first"
	}
	if opening != nil && from == 0 && min(batch, most) <= densest*shape.Area() {
		v.Add("crowds", v.Named(name, 0).And(opening).And(it))
	} else if opening != nil {
		v.Add("sources", v.Named(name, 0).And(opening).And(it))
	}
	source.SkipUnread("a source", "visible", "useFreeSpaceOnly", "spawnAtGridPositionsCA")
}

func (v *reader) timeSeries(t timing, from float64) (points []r2.Vec) {
	length := t.parameter("intervalLength", 0).Number()
	counts := t.parameters.Get("spawnsPerInterval").Numbers()
	for k, count := range counts {
		points = append(points, r2.Vec{X: from + float64(k)*length, Y: count / length}, r2.Vec{X: from + float64(k+1)*length, Y: count / length})
	}
	v.Note("a source's time series is run through once")
	return points
}

func (v *reader) readPlaced() {
	var people []*draft.Figure
	for _, element := range v.topography.Get("dynamicElements").Items() {
		if kind := element.Get("type").Text(); kind != "" && kind != "PEDESTRIAN" {
			v.Skip("a placed %.20s", kind)
			continue
		}
		attributes := element.Get("attributes", "attributesAgent")
		at := element.Get("position").Point()
		ids := element.Get("targetIds").Items()
		ids = ids[int(plane.Clamp(element.Get("nextTargetListIndex").NumberOr(0), 0, float64(len(ids)))):]
		keys := draft.Item{}.With("profile", "pedestrian").Following(v.route(ids, at, 0))
		if radius := attributes.Get("radius"); radius.Exists() {
			keys = keys.With("radius", radius.Number())
		}
		if speed := element.Get("freeFlowSpeed"); speed.Exists() {
			keys = keys.With("speed", max(0.05, speed.Number()))
		}
		if !element.Get("groupIds").IsBlank() || !element.Get("velocity").IsBlank() {
			v.Skip("a placed person's group, or velocity at the start")
		}
		people = append(people, draft.Person(at, 0, attributes.Get("id").Text(), keys))
	}
	v.AddPeople(people)
}

func (v *reader) profile(attributes *jsontree.Value) draft.Item {
	const slowest, fastest = 0.05, 10
	mean := attributes.Get("speedDistributionMean").NumberOr(1.34)
	deviation := attributes.Get("speedDistributionStandardDeviation", "standardDeviation").NumberOr(0.26)
	low := attributes.Get("minimumSpeed").NumberOr(0.5)
	high := attributes.Get("maximumSpeed").NumberOr(2.2)
	profile := draft.Item{}.With("radius", attributes.Get("radius").NumberOr(0.2))
	if deviation == 0 || low == high {
		return profile.With("speed", mean)
	}
	if low < slowest || high > fastest {
		v.Note("speeds are held between %g and %d m/s", slowest, fastest)
	}
	return profile.With("speed", draft.Distribution("normal", mean, deviation).With("min", max(low, slowest)).With("max", min(high, fastest)))
}
