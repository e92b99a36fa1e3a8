package importer

import (
	"cmp"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// web is a scenario of the JuPedSim web app being read.
type web struct {
	*draft
	root        *value
	stages      map[string][]item // by id of an exit or checkpoint: the steps that visit it
	exits       []string
	checkpoints []item // all their steps, in the order of the file
	budget      int    // steps that routes may still have
}

func readWeb(d *draft, root *value, geometry string) {
	if d.failed() {
		return
	}
	d.Unit = 1
	readWKT(d, geometry)
	w := web{draft: d, root: root, stages: map[string][]item{}, budget: mostSteps}
	w.readSettings()
	for _, v := range root.get("exits").items() {
		exit := w.area(v, "exit")
		if flow, throttled := v.get("max_throughput").numberOr(0), v.get("enable_throughput_throttling").truthOr(false); throttled && flow > 0 {
			exit = exit.with("max_flow", flow)
		} else if throttled {
			d.skip("the throttling of an exit that has no `max_throughput`")
		}
		d.add("exits", exit)
		w.stages[v.key] = step("goto", exit.name())
		w.exits = append(w.exits, v.key)
		v.listRest("an exit")
	}
	for _, v := range root.get("checkpoints").items() {
		w.readCheckpoint(v)
	}
	for _, v := range root.get("zones").items() {
		d.add("areas", w.area(v, "zone").and(w.slowing(v)))
		v.listRest("a zone")
	}
	for _, v := range root.get("distributions").items() {
		w.readDistribution(v)
	}
	root.get("journeys", "journeys_v2", "transitions", "waypoint_routing")
	root.listRest("the scenario", "project_version")
}

func (w *web) readSettings() {
	settings := w.root.get("config").get("simulation_settings")
	model := settings.get("simulationParams")
	w.settings = w.settings.with("seed", w.root.get("seed").or(settings.get("baseSeed")).integerOr(42)).with("max_time", model.get("max_simulation_time").numberOr(300))
	w.skip("the movement model, %.60s, with its constants and time step", cmp.Or(model.get("model_type").text(), "CollisionFreeSpeedModel"))
	if runs := settings.get("numberOfSimulations").numberOr(1); runs > 1 {
		w.skip("the number of runs, %g; `compare --runs` sets that", runs)
	}
	settings.listRest("the settings")
}

func (w *web) shape(v *value) plane.Region {
	v.get("type", "shape", "color")
	if centre, radius := v.get("center"), v.get("radius"); !v.get("coordinates").exists() && centre.exists() {
		return disc(centre.point(), radius.number())
	}
	return plane.Region{{v.get("coordinates").ring()}}
}

func (w *web) nameOf(v *value, kind string) string {
	return cmp.Or(v.get("name", "label").text(), v.key, kind)
}

func (w *web) area(v *value, kind string) item {
	return w.named(w.nameOf(v, kind), 0).with("shape", w.shape(v))
}

func (w *web) slowing(v *value) item {
	const least, most = 0.05, 3
	factor := min(v.get("speed_factor").numberOr(1), most)
	if factor < 0 {
		factor = 1
	} else if factor < least {
		factor = least
		w.note("a `speed_factor` below %g is raised to that", least)
	}
	return item{}.unless(1.0, "speed_factor", factor)
}

// readCheckpoint gives it one effect: waiting overrides throttling, which overrides the speed factor.
func (w *web) readCheckpoint(v *value) {
	area := w.area(v, "checkpoint")
	slowing := w.slowing(v)
	steps := step("goto", area.name())
	wait := v.get("waiting_time").numberOr(0)
	dwell := w.gaussian(wait, v.get("waiting_time_distribution"), v.get("waiting_time_std"), 0, 1e6)
	switch throttled := v.get("max_throughput").numberOr(0) > 0; {
	case wait > 0:
		steps = append(steps, step("wait", dwell)...)
	case v.get("enable_throughput_throttling").truthOr(false) && throttled:
		w.skip("the throttling of checkpoint `%s`; a door with a `max_flow` does that", area.name())
	default:
		area = area.and(slowing)
	}
	w.add("areas", area)
	w.stages[v.key] = steps
	w.checkpoints = append(w.checkpoints, steps...)
	v.listRest("a checkpoint", "enable_throughput_throttling")
}

func (w *web) gaussian(mean float64, kind, deviation *value, low, high float64) any {
	if kind.text() != "gaussian" || deviation.numberOr(0) <= 0 {
		return mean
	}
	if spread := 3 * deviation.number(); mean-spread < low || mean+spread > high {
		w.note("draws beyond a normal law's limits are drawn again, where the app moves them to the limit")
	}
	return law("normal", mean, deviation.number()).with("min", low).with("max", high)
}

func (w *web) readDistribution(v *value) {
	shape, p := w.shape(v), v.get("parameters")
	radius := p.get("radius").numberOr(0.2)
	speed := p.get("desired_speed", "v0").numberOr(1.2)
	keys := item{}.with("shape", shape).
		with("speed", w.gaussian(speed, p.get("desired_speed_distribution", "v0_distribution"), p.get("desired_speed_std", "v0_std"), 0.1, 5)).
		unless(0.2, "radius", w.gaussian(radius, p.get("radius_distribution"), p.get("radius_std"), 0.1, 0.6)).
		with("delay", w.premovement(p)).following(w.route(v))
	count := p.get("number").numberOr(0)
	share := p.get("percentage").numberOr(100)
	if slices.Contains([]string{"by_percentage", "fill_area", "until_full"}, p.get("distribution_mode").text()) {
		count = math.Floor(share / 100 * shape.Area() / (2 * math.Pi * radius * radius))
	}
	inflow := func(window *value, count float64) {
		from := window.get("flow_start_time").numberOr(0)
		until := window.get("flow_end_time").numberOr(10)
		source := w.named(w.nameOf(v, "source"), 0).with("count", count).unless(0.0, "from", from)
		if until > from && count > 0 {
			source = source.with("every", max(0.001, (until-from)/count))
		}
		w.add("sources", source.and(keys))
	}
	switch flows, schedule := p.get("use_flow_spawning").truthOr(false), p.get("flow_schedule").items(); {
	case len(schedule) > 0:
		for _, window := range schedule {
			inflow(window, window.get("number").numberOr(0))
		}
	case flows:
		inflow(p, count)
	default:
		w.add("crowds", w.named(w.nameOf(v, "crowd"), 0).with("count", count).and(keys))
	}
	p.listRest("a start area's parameters", "flow_start_time", "flow_end_time")
	v.listRest("a start area")
}

// premovement has the app's defaults. It gives Weibull's scale first, and a log-normal law by its logarithm.
func (w *web) premovement(p *value) item {
	kind := p.get("premovement_distribution")
	a := p.get("premovement_param_a")
	b := p.get("premovement_param_b")
	if !p.get("use_premovement").truthOr(false) {
		return nil
	}
	switch kind.text() {
	case "gamma", "":
		return law("gamma", a.numberOr(1.291), b.numberOr(103.901))
	case "weibull":
		return law("weibull", b.numberOr(1.195), a.numberOr(139.285))
	case "uniform":
		return law("uniform", a.numberOr(0), b.numberOr(60))
	case "lognormal":
		variance := math.Pow(b.numberOr(0.967), 2)
		mean := math.Exp(a.numberOr(4.586) + variance/2)
		return law("lognormal", mean, mean*math.Sqrt(math.Expm1(variance)))
	}
	kind.must("gamma, lognormal, weibull or uniform")
	return nil
}
