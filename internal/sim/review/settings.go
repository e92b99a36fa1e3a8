// Package review queries what an experienced reviewer would: in the scenario before a run, and in its flows afterwards.
package review

import (
	"cmp"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Ignored ends the warning about a setting that no chosen model reads.
const Ignored = ", so it has no effect here"

// Settings warns of those that differ from their defaults, but are read by no model of the run.
func Settings(sc *scenario.Scenario, warnings *scenario.Problems) {
	s, usual := sc.Settings, scenario.DefaultSettings()
	uses := func(names ...string) bool {
		return slices.ContainsFunc(sc.Groups(), func(g *scenario.Group) bool { return slices.Contains(names, cmp.Or(g.Strategy, s.Strategy)) })
	}
	field, choosesDoors := uses("dynamic", "kretz"), uses("locally-quickest", "sfpe")
	hydraulic := s.SFPE
	if hydraulic.MaxDensity == pathfindersDensity { // every run of format version 1 wrote it out
		hydraulic.MaxDensity = usual.SFPE.MaxDensity
	}
	if s.Flows == scenario.DesignFlows || choosesDoors {
		hydraulic.BoundaryLayer = usual.SFPE.BoundaryLayer
	}
	for _, setting := range []struct {
		key           string
		changed, read bool
		readers       string
	}{
		{"g", s.G != usual.G, field, fields},
		{"h", s.H != usual.H, field, fields},
		{"p", s.P != usual.P, field, fields},
		{"turn_limit", s.TurnLimit != usual.TurnLimit, field, fields},
		{"field_interval", s.FieldInterval != nil && *s.FieldInterval != scenario.UsualFieldInterval, field, fields},
		{"door_choice", s.DoorChoice != usual.DoorChoice, choosesDoors, doorChoosers},
		{"kemloh", s.Kemloh != usual.Kemloh, uses("lsq", "gsq"), "the strategies `lsq` and `gsq`"},
		{"social_force", s.SocialForce != usual.SocialForce, s.Movement == "social-force", "movement `social-force`"},
		{"helbing", s.Helbing != usual.Helbing, s.Movement == "helbing", "movement `helbing`"},
		{"steering", s.Steering != usual.Steering, s.Movement == "steering", "movement `steering`"},
		{"gcfm", s.GCFM != usual.GCFM, s.Movement == "gcfm", "movement `gcfm`"},
		{"pedflow", s.PEDFLOW != usual.PEDFLOW, s.Movement == "pedflow", "movement `pedflow`"},
		{"sfpe", hydraulic != usual.SFPE, s.Movement == "sfpe", "movement `sfpe`"},
	} {
		if setting.changed && !setting.read {
			warnings.Add(s.Origin, setting.key, "`settings.%s` is read only by %s%s", setting.key, setting.readers, Ignored)
		}
	}
	if s.Movement == "sfpe" && s.SFPE.MaxDensity > sfpe.PeakDensity+0.1 {
		warnings.Add(s.Origin, "sfpe", "with a `max_density` of %g, stairs and corridors fill past their greatest flow and then carry far less than the Handbook gives; its figure is %g",
			s.SFPE.MaxDensity, sfpe.PeakDensity)
	}
	profileKeys(sc, warnings)
}

const (
	fields             = "the strategies `dynamic` and `kretz`"
	doorChoosers       = "the strategies `locally-quickest` and `sfpe`"
	pathfindersDensity = 3.55 // people/m²
)

func profileKeys(sc *scenario.Scenario, warnings *scenario.Problems) {
	said := map[string]bool{}
	for _, g := range sc.Groups() {
		strategy, steers := cmp.Or(g.Strategy, sc.Settings.Strategy), sc.Settings.Movement == "steering"
		for _, k := range sc.Kinds(g) {
			for _, key := range []struct {
				name        string
				given, read bool
				readers     string
			}{
				{"priority", k.Priority != nil && *k.Priority != 0, steers, "movement `steering`"},
				{"steering", k.Steering != nil, steers, "movement `steering`"},
				{"door_choice", k.DoorChoice != nil, strategy == "locally-quickest" || strategy == "sfpe", doorChoosers},
				{"wait_weight", k.WaitWeight != nil && *k.WaitWeight != scenario.DefaultWaitWeight, strategy == "dynamic", "strategy `dynamic`"},
			} {
				if key.given && !key.read && !said[key.name] {
					said[key.name] = true
					warnings.Add(g.Origin, key.name, "`%s` is read only by %s%s", key.name, key.readers, Ignored)
				}
			}
		}
	}
}
