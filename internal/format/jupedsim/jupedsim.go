// Package jupedsim imports scenarios of the JuPedSim web app: a JSON file, an exported archive, or that archive unpacked.
package jupedsim

import (
	"cmp"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/gis"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// reader is a scenario of the JuPedSim web app being read.
type reader struct {
	*draft.Draft
	root        *jsontree.Value
	floor       plane.Region
	stages      map[string][]draft.Item // by id of an exit or checkpoint: the steps that visit it
	exits       []string
	checkpoints []draft.Item // all their steps, in the order of the file
	budget      int          // steps that routes may still have
}

func readScenario(d *draft.Draft, root *jsontree.Value, geometry string) {
	if d.Failed() {
		return
	}
	d.Unit = 1
	gis.ImportWKT(d, geometry)
	if d.Failed() {
		return
	}
	w := reader{Draft: d, root: root, floor: walkableArea(geometry), stages: map[string][]draft.Item{}, budget: draft.MaxSteps}
	w.readSettings()
	for _, v := range root.Get("exits").Items() {
		exit := w.area(v, "exit").With("absorbs", true)
		if flow, throttled := v.Get("max_throughput").NumberOr(0), v.Get("enable_throughput_throttling").BoolOr(false); throttled && flow > 0 {
			exit = exit.With("max_flow", flow)
		} else if throttled {
			d.Skip("the throttling of an exit that has no `max_throughput`")
		}
		d.Add("exits", exit)
		w.stages[v.Key] = draft.Step("goto", exit.Name())
		w.exits = append(w.exits, v.Key)
		v.SkipUnread("an exit")
	}
	for _, v := range root.Get("checkpoints", "waiting_polygons").Items() {
		w.readCheckpoint(v)
	}
	for _, v := range root.Get("zones").Items() {
		d.Add("areas", w.area(v, "zone").And(w.speedFactor(v)))
		v.SkipUnread("a zone")
	}
	for _, v := range root.Get("distributions").Items() {
		w.readDistribution(v)
	}
	root.Get("journeys", "journeys_v2", "transitions", "waypoint_routing")
	root.SkipUnread("the scenario", "project_version")
}

func (w *reader) readSettings() {
	settings := w.root.Get("config").Get("simulation_settings")
	model := settings.Get("simulationParams")
	w.Settings = w.Settings.With("seed", w.root.Get("seed").Or(settings.Get("baseSeed")).IntegerOr(42)).With("max_time", model.Get("max_simulation_time").NumberOr(300))
	w.Skip("the movement model, %.60s, with its constants and time step", cmp.Or(model.Get("model_type").Text(), "CollisionFreeSpeedModel"))
	if runs := settings.Get("numberOfSimulations").NumberOr(1); runs > 1 {
		w.Skip("the number of runs, %g; `compare --runs` sets that", runs)
	}
	settings.SkipUnread("the settings")
}

func (w *reader) shape(v *jsontree.Value) plane.Region {
	v.Get("type", "shape", "color")
	if centre, radius := v.Get("center"), v.Get("radius"); !v.Get("coordinates").Exists() && centre.Exists() {
		return draft.Disc(centre.Point(), radius.Number())
	}
	return plane.Region{{v.Get("coordinates").Ring()}}
}

func (w *reader) nameOf(v *jsontree.Value, kind string) string {
	return cmp.Or(v.Get("name", "label").Text(), v.Key, kind)
}

func (w *reader) area(v *jsontree.Value, kind string) draft.Item {
	return w.Named(w.nameOf(v, kind), 0).With("shape", w.shape(v))
}

func (w *reader) speedFactor(v *jsontree.Value) draft.Item {
	const least, most = 0.05, 3
	factor := min(v.Get("speed_factor").NumberOr(1), most)
	if factor < 0 {
		factor = 1
	} else if factor < least {
		factor = least
		w.Note("a `speed_factor` below %g is raised to that", least)
	}
	return draft.Item{}.Unless(1.0, "speed_factor", factor)
}

// readCheckpoint gives it one effect: waiting overrides throttling, which overrides the speed factor.
func (w *reader) readCheckpoint(v *jsontree.Value) {
	area := w.area(v, "checkpoint")
	slowing := w.speedFactor(v)
	steps := draft.Step("goto", area.Name())
	wait := v.Get("waiting_time").NumberOr(0)
	dwell := w.gaussian(wait, v.Get("waiting_time_distribution"), v.Get("waiting_time_std").NumberOr(1), 0, 1e6)
	switch throttled := v.Get("max_throughput").NumberOr(1) > 0; {
	case wait > 0:
		steps = append(steps, draft.Step("wait", dwell)...)
	case v.Get("enable_throughput_throttling").BoolOr(false) && throttled:
		w.Skip("the throttling of checkpoint `%s`; a door with a `max_flow` does that", area.Name())
	default:
		area = area.And(slowing)
	}
	w.Add("areas", area)
	w.stages[v.Key] = steps
	w.checkpoints = append(w.checkpoints, steps...)
	v.SkipUnread("a checkpoint", "enable_throughput_throttling")
}

func (w *reader) gaussian(mean float64, kind *jsontree.Value, deviation, low, high float64) any {
	if kind.Text() != "gaussian" || deviation <= 0 {
		return mean
	}
	if spread := 3 * deviation; mean-spread < low || mean+spread > high {
		w.Note("draws beyond a normal law's limits are drawn again, where the app moves them to the limit")
	}
	return draft.Distribution("normal", mean, deviation).With("min", low).With("max", high)
}
