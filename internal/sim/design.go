package sim

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// newLayout returns the rooms and doorways that a run sees.
func newLayout(mesh *surface.Mesh, sc *scenario.Scenario) *surface.Layout {
	settings := sc.Settings
	finding := surface.Finding{Doorways: settings.FindDoorways}
	if settings.HasDesignFlows() {
		finding.Limits = settings.FindDoorways
		finding.Stays = func(index int) bool {
			door := &sc.Doors[index]
			closes := func(e scenario.Event) bool { return slices.Contains(e.Close, door.Name) }
			return !door.Closed && door.MaxFlow == nil && mesh.Doors[index].OneWay == 0 && !slices.ContainsFunc(sc.Events, closes)
		}
	}
	layout := surface.NewLayout(mesh, finding)
	if settings.Movement == "sfpe" { // that mover keeps to its flows itself
		return layout
	}
	for index := range layout.Doorways {
		d := &layout.Doorways[index]
		held := settings.Flows == scenario.DesignFlows || d.Exit != nil && d.Exit.OfTrain
		if held && !sfpe.Rated(d) && !math.IsInf(d.Width, 1) {
			d.Design = sfpe.Capacity(d, settings.SFPE.BoundaryLayer)
		}
	}
	return layout
}

// keepDesignSpeeds holds walkers on the level to SFPE's speed at their room's density, up to that of the greatest flow.
// Bodies would pass along a full corridor far sooner than the Handbook allows, though at the same flow.
func (s *Simulation) keepDesignSpeeds() {
	w, settings := s.world, &s.scenario.Settings
	if settings.Flows != scenario.DesignFlows || s.thresholds.throttle != nil {
		return
	}
	s.heads = crowd.Resize(s.heads, len(w.Layout.Rooms))
	clear(s.heads)
	for i, room := range w.Room {
		if room != surface.NoRoom && w.State[i] != crowd.Outside {
			s.heads[room]++
		}
	}
	for i, room := range w.Room {
		if room != surface.NoRoom && w.State[i] == crowd.Walking && w.Mesh.Levels[w.Level[i]].Flight == nil {
			density := s.heads[room] / sfpe.EffectiveArea(&w.Layout.Rooms[room], settings.SFPE.BoundaryLayer)
			w.Wish[i] *= sfpe.SpeedShare(density, sfpe.SpeedShare(sfpe.PeakDensity, 0))
		}
	}
}
