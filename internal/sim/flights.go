package sim

import (
	"fmt"
	"math"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// gait is somebody's speeds, m/s. Those along a slope are 0 where they follow from the level one.
type gait struct {
	level, up, down, ramp float64
	walksOn               float64 // escalators and walkways: 1 or 0, or for a kind the share who do
}

// gaitAt returns the gait at one quantile of all of a kind's speeds, so that the quick are quick everywhere.
func gaitAt(k *scenario.Kind, p float64) gait {
	at := func(d *scenario.Distribution) float64 {
		if d == nil {
			return 0
		}
		return d.Quantile(p)
	}
	g := gait{level: at(k.Speed), up: at(k.SpeedUp), down: at(k.SpeedDown), ramp: at(k.SpeedRamp)}
	if k.WalksOn != nil {
		g.walksOn = *k.WalksOn
	}
	return g
}

// going is one flight taken in one direction. Speeds are in plan.
type going struct {
	stepped, upwards bool
	cos              float64 // of the slope that is drawn
	share            float64 // of the level speed
	belt             float64 // m/s
}

func newGoing(stair *surface.Flight, end int, rule string) going {
	const strideUp, strideDown = 0.5, 0.66 // m (Isenhour 2016, chapter 8)
	g := going{stepped: stair.Riser > 0, upwards: (stair.Rise > 0) == (end == 0), cos: stair.Run / math.Hypot(stair.Run, stair.Rise)}
	g.belt = stair.Belt * g.cos
	g.share = g.cos * sfpe.Pace(stair)
	if rule == scenario.SFPEStairs {
		return g
	}
	sin, cos := math.Sincos(math.Acos(g.cos))
	up, down := 1.0, 1.0
	if g.stepped {
		sin, cos = math.Sincos(math.Atan2(stair.Riser, stair.Tread))
		up, down = stair.Tread/strideUp, stair.Tread/strideDown
	}
	g.share = cos * up
	if !g.upwards {
		g.share = cos * (1 + sin*cos) * down
	}
	if g.stepped { // the formula is fitted to ordinary steps, and would make long ones quicker than the level
		g.share = min(g.share, g.cos)
	}
	return g
}

// walk returns how fast somebody walks, on top of the belt.
func (g *going) walk(person *gait) float64 {
	own := person.ramp
	if g.stepped {
		own = person.down
		if g.upwards {
			own = person.up
		}
	}
	speed := own * g.cos
	if own == 0 {
		speed = person.level * g.share
	}
	if g.belt > 0 {
		speed *= person.walksOn
	}
	return speed
}

func (s *Simulation) prepareFlights() {
	settings := s.scenario.Settings
	rule := settings.StairSpeed
	if rule == scenario.AutoMovement && settings.Movement == "sfpe" {
		rule = scenario.SFPEStairs
	}
	for _, f := range s.world.Mesh.Flights {
		s.goings = append(s.goings, [2]going{newGoing(f, 0, rule), newGoing(f, 1, rule)})
	}
}

func usesStairs(k *scenario.Kind) bool { return k.UsesStairs == nil || *k.UsesStairs }

// paceOf returns the number of a slowness on flights: the mean over the kinds of a group that do, or do not, use stairs.
// People share a field where they can, so those whose slowness agrees to a tenth get the same.
func (s *Simulation) paceOf(kinds []scenario.Kind, climbs bool) int {
	slowness, key := make(surface.Slowness, len(s.goings)), ""
	for i, goings := range s.goings {
		for end, g := range goings {
			var sum, shares float64
			for k := range kinds {
				typical := gaitAt(&kinds[k], 0.5)
				if usesStairs(&kinds[k]) == climbs {
					sum, shares = sum+kinds[k].Share*typical.level/(g.walk(&typical)+g.belt), shares+kinds[k].Share
				}
			}
			slowness[i][end] = sum / shares
			if g.stepped && !climbs || end == 1 && s.world.Mesh.Flights[i].OneWay {
				slowness[i][end] = math.Inf(1)
			}
			key += fmt.Sprintf("%.1f ", slowness[i][end])
		}
	}
	book := &s.goals
	if _, known := book.byPace[key]; !known {
		book.byPace[key], book.paces = len(book.paces), append(book.paces, slowness)
	}
	return book.byPace[key]
}

// freeSpeed returns the speed at which person i would walk where they are, and that of the floor under them.
func (s *Simulation) freeSpeed(i int) (walk, belt float64) {
	w := s.world
	f := w.Mesh.Levels[w.Level[i]].Flight
	if f == nil {
		return w.Speed[i] * s.speedFactor(w.Level[i], w.Position[i]), 0
	}
	g := &s.goings[f.Index][0]
	if g.belt == 0 || !f.OneWay {
		g = &s.goings[f.Index][f.EndBehind(w.Heading[i])]
	}
	return g.walk(&s.agents[i].gait), g.belt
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
			onwards := math.Copysign(clear, d.Side(w.Position[i])-d.Side(s.agents[i].from))
			w.Position[i] = plane.Along(d.Closest(w.Position[i]), plane.Left(d.Direction()), onwards)
		}
	}
}

// levelAfter returns the floor on which a move of person i's ends, or their level if it does not leave a flight.
func (s *Simulation) levelAfter(i int, move plane.Segment) int {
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
