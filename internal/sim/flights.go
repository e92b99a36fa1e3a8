package sim

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/stairs"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func (s *Simulation) prepareFlights() {
	settings := s.scenario.Settings
	rule := settings.StairSpeed
	if rule == scenario.AutoMovement && settings.HasDesignFlows() {
		rule = scenario.SFPEStairs
	}
	for _, f := range s.world.Mesh.Flights {
		s.passages = append(s.passages, [2]stairs.Passage{stairs.NewPassage(f, 0, rule), stairs.NewPassage(f, 1, rule)})
	}
}

func usesStairs(k *scenario.Kind) bool { return k.UsesStairs == nil || *k.UsesStairs }

// paceOf returns the number of a slowness on flights: the mean over the kinds of a group that do, or do not, use stairs.
func (s *Simulation) paceOf(kinds []scenario.Kind, climbs bool) int {
	slowness := make(surface.Slowness, len(s.passages))
	for i, passages := range s.passages {
		for end, g := range passages {
			var sum, shares float64
			for k := range kinds {
				typical := stairs.GaitAt(&kinds[k], 0.5)
				if usesStairs(&kinds[k]) == climbs {
					sum, shares = sum+kinds[k].Share*typical.Level/(g.Walk(&typical)+g.Belt), shares+kinds[k].Share
				}
			}
			slowness[i][end] = sum / shares
			if g.Stepped && !climbs || end == 1 && s.world.Mesh.Flights[i].OneWay {
				slowness[i][end] = math.Inf(1)
			}
		}
	}
	return s.people.Book.Pace(slowness)
}

// freeSpeed returns the speed at which person i would walk where they are, and that of the floor under them.
func (s *Simulation) freeSpeed(i int) (walk, belt float64) {
	w := s.world
	f := w.Mesh.Levels[w.Level[i]].Flight
	if f == nil {
		return w.Speed[i] * s.speedFactor(w.Level[i], w.Position[i]), 0
	}
	g := &s.passages[f.Index][0]
	if g.Belt == 0 || !f.OneWay {
		g = &s.passages[f.Index][f.EndBehind(w.Position[i], w.Heading[i])]
	}
	return g.Walk(&s.people.Occupants[i].Gait), g.Belt
}

// mayEnter reports whether person i may step on to a flight by one of its ends.
func (s *Simulation) mayEnter(i int, end *surface.Doorway) bool {
	w := s.world
	return w.Open[end.Gate] && !math.IsInf(w.Goals[w.Goal[i]].Slowness[end.Flight.Index][end.Flight.End(end.Gate)], 1)
}

// stepOffEnds lengthens a move that stops on the end of a flight, where rounding leaves it in doubt which level holds the floor.
func (s *Simulation) stepOffEnds(i int, doorways []int32) {
	const clear = 5e-4 // m
	w := s.world
	for _, index := range doorways {
		d, level := &w.Layout.Doorways[index], int(w.Level[i])
		if d.Flight != nil && (d.Level == level || d.Flight.Level == level) && d.Distance(w.Position[i]) < 0.99*clear {
			onwards := math.Copysign(clear, d.Side(w.Position[i])-d.Side(s.world.From[i]))
			w.Position[i] = plane.Along(d.Closest(w.Position[i]), plane.Left(d.Direction()), onwards)
		}
	}
}

// levelAfter returns the floor on which person i's move ends, or their level if it does not leave a flight.
func (s *Simulation) levelAfter(i int) int {
	move := plane.Segment{A: s.world.From[i], B: s.world.Position[i]}
	mesh, level := s.world.Mesh, int(s.world.Level[i])
	if f := mesh.Levels[level].Flight; f != nil {
		for _, gate := range f.Ends {
			if move.Crosses(mesh.Doors[gate].Segment) {
				return mesh.Doors[gate].Level
			}
		}
	}
	return level
}

// changeLevel puts person i on one side of the end of a flight, and clear of the walls that they could not feel before.
func (s *Simulation) changeLevel(i int, end *surface.Doorway, side int) {
	w := s.world
	w.Level[i], w.Room[i] = int32(end.LevelOn(side)), end.Rooms[side]
	p := w.Position[i]
	if clear := w.Mesh.Levels[w.Level[i]].Slide(p, p, w.Radius[i], w.Goals[w.Goal[i]].Passable); (end.Side(clear) > 0) == (side == 0) {
		w.Position[i] = clear
	}
}
