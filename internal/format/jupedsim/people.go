package jupedsim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/format/wkt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// walkableArea returns the polygons of WKT that has been imported without a fault.
func walkableArea(geometry string) (floor plane.Region) {
	root, _, _ := wkt.Parse(geometry)
	for _, part := range root.Dump() {
		polygon, ok := part.AsPolygon()
		if !ok || polygon.IsEmpty() {
			continue
		}
		var rings []plane.Ring
		for _, points := range polygon.Coordinates() {
			var ring plane.Ring
			for i := range points.Length() {
				ring = append(ring, r2.Vec(points.GetXY(i)))
			}
			rings = append(rings, draft.OpenRing(ring))
		}
		floor = append(floor, rings)
	}
	return floor
}

func (w *reader) readDistribution(v *jsontree.Value) {
	shape := w.shape(v)
	p := v.Get("parameters")
	if text, isText := p.Token.(string); isText { // JSON within JSON
		p = jsontree.Parse(w.Draft, text)
	}
	if w.Failed() {
		return
	}
	area := w.Common(shape, w.floor).Area()
	if area == 0 && w.floor != nil {
		w.Warn("start area `%.60s` lies outside the floor, and gets nobody, as in the app", w.nameOf(v, "crowd"))
		return
	}
	radius := p.Get("radius").NumberOr(0.2)
	speed := p.Get("desired_speed", "v0").NumberOr(1.2)
	keys := draft.Item{}.With("shape", shape).
		With("speed", w.gaussian(speed, p.Get("desired_speed_distribution", "v0_distribution"), p.Get("desired_speed_std", "v0_std").NumberOr(0), 0.1, 5)).
		Unless(0.2, "radius", w.gaussian(radius, p.Get("radius_distribution"), p.Get("radius_std").NumberOr(0), 0.1, 0.6)).
		With("delay", w.premovement(p)).Following(w.route(v))
	inflow := func(from, until, count float64) {
		const shortest = 0.1 // s
		from = max(0, from)
		source := w.Named(w.nameOf(v, "source"), 0).With("count", count).Unless(0.0, "from", from)
		if count > 0 {
			source = source.With("every", max(0.001, max(until-from, shortest)/count))
		}
		w.Add("sources", source.And(keys))
	}
	switch flows, schedule := p.Get("use_flow_spawning").BoolOr(false), p.Get("flow_schedule").Items(); {
	case len(schedule) > 0:
		for _, window := range schedule {
			inflow(window.Get("flow_start_time", "start_time_s").Number(), window.Get("flow_end_time", "end_time_s").Number(), max(0, math.Trunc(window.Get("number", "sim_count").Number())))
			window.SkipUnread("a window of a flow schedule")
		}
		if count := math.Trunc(p.Get("initial_number").NumberOr(0)); count > 0 {
			w.Add("crowds", w.Named(w.nameOf(v, "crowd"), 0).With("count", count).And(keys))
		}
	case flows:
		inflow(p.Get("flow_start_time").NumberOr(0), p.Get("flow_end_time").NumberOr(10), w.headCount(p, area, radius))
	default:
		w.Add("crowds", w.Named(w.nameOf(v, "crowd"), 0).With("count", w.headCount(p, area, radius)).And(keys))
	}
	p.SkipUnread("a start area's parameters", "flow_start_time", "flow_end_time", "number", "percentage", "distribution_mode")
	v.SkipUnread("a start area")
}

// headCount returns the people of a start area that has so many m² of floor. It rounds down wherever the app does.
func (w *reader) headCount(p *jsontree.Value, area, radius float64) float64 {
	const packing, smallestRadius = 0.5, 0.1 // share of the floor that bodies cover; m
	mode, usual := p.Get("distribution_mode").Text(), 50.0
	if slices.Contains([]string{"fill_area", "until_full"}, mode) {
		usual = 100
	} else if mode != "by_percentage" {
		if !p.Has("number") {
			w.Warn("a start area has no `number`, and gets nobody, where the app has a default; set its `count`")
		}
		return max(0, math.Trunc(p.Get("number").NumberOr(0)))
	}
	radius = max(radius, smallestRadius)
	capacity := max(1, math.Floor(packing*area/(math.Pi*radius*radius)))
	percentage := plane.Clamp(math.Trunc(p.Get("percentage").NumberOr(usual)), 1, 100)
	return max(1, math.Floor(capacity*percentage/100))
}

// premovement has the app's defaults. It gives Weibull's scale first, and a log-normal law by its logarithm.
func (w *reader) premovement(p *jsontree.Value) draft.Item {
	kind := p.Get("premovement_distribution")
	a := p.Get("premovement_param_a")
	b := p.Get("premovement_param_b")
	if !p.Get("use_premovement").BoolOr(false) {
		return nil
	}
	if a.Exists() != b.Exists() {
		w.Note("pre-movement has only one of its two parameters, so both take their defaults, as in the app")
		a, b = p.Missing("premovement_param_a"), p.Missing("premovement_param_b")
	}
	switch kind.Text() {
	case "gamma", "":
		return draft.Distribution("gamma", a.NumberOr(1.291), b.NumberOr(103.901))
	case "weibull":
		return draft.Distribution("weibull", b.NumberOr(1.195), a.NumberOr(139.285))
	case "uniform":
		return draft.Distribution("uniform", a.NumberOr(0), b.NumberOr(60))
	case "lognormal":
		variance := math.Pow(b.NumberOr(0.967), 2)
		mean := math.Exp(a.NumberOr(4.586) + variance/2)
		return draft.Distribution("lognormal", mean, mean*math.Sqrt(math.Expm1(variance)))
	}
	kind.MustBe("gamma, lognormal, weibull or uniform")
	return nil
}
