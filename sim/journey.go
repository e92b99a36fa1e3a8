package sim

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/internal/random"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// agent is the simulation's own state for one person on the floor.
type agent struct {
	leg       int     // index in the group's legs; −1 during the delay
	until     float64 // end of the delay, a wait or the stay outside, s; +Inf at the journey's end
	random    random.Stream
	from      r2.Vec  // position before this step's move
	spot      r2.Vec  // where they stand, or the exit they left by
	hindered  float64 // s for which they have got no nearer to their spot
	slowFor   float64 // s
	sampledTo int     // the last second at which they were added to a jam
	running   bool    // enters already at speed

	anchor  r2.Vec  // where they last made headway
	nearest float64 // the least distance to the goal so far, m
}

// enter puts an enrolled person on the floor.
func (s *Simulation) enter(person *Person, p r2.Vec) int {
	w, g := s.world, &s.groups[person.Group]
	i := w.Add()
	w.ID[i], w.Level[i], w.Position[i] = int32(person.ID), g.level, p
	w.Radius[i], w.Speed[i], w.State[i] = person.Radius, person.Speed, crowd.Standing
	w.Goal[i] = s.goal(nowhere, person.Radius)
	w.Router[i], w.Room[i] = g.router, w.Layout.RoomAt(int(g.level), p)
	person.Entered = s.Time()
	s.agents[i] = agent{
		leg: -1, until: s.Time() + g.Delay.Quantile(s.draw(person.ID, random.Delay)),
		random: random.New(w.Seed, person.ID, random.Itinerary), spot: p,
	}
	return i
}

// setOff moves on those whose delay or wait is over.
func (s *Simulation) setOff() {
	for i, state := range s.world.State {
		for a := &s.agents[i]; state == crowd.Standing && s.due(a.until); state = s.world.State[i] {
			if a.leg < 0 {
				s.record(i).Started = s.Time()
			}
			s.nextLeg(i)
		}
	}
}

func (s *Simulation) nextLeg(i int) {
	w, a, person := s.world, &s.agents[i], s.record(i)
	legs := s.groups[person.Group].legs
	a.leg++
	a.slowFor, w.Heading[i] = 0, r2.Vec{}
	a.forgetProgress()
	s.progress.note(s.Time())
	w.State[i], w.Goal[i] = crowd.Standing, s.goal(nowhere, person.Radius)
	switch {
	case a.leg == len(legs):
		a.until, person.Arrived = math.Inf(1), s.Time()
		s.counts.Arrived++
	case legs[a.leg].wait != nil:
		a.until = s.Time() + legs[a.leg].wait.Quantile(a.random.Float())
	default:
		w.State[i], w.Goal[i] = crowd.Walking, s.goal(legs[a.leg].destination, person.Radius)
	}
}

// reachArea ends person i's walk to an area. Those who stay spread over it, or they would block its edge.
func (s *Simulation) reachArea(i int, area *navmesh.Place) {
	const tries = 30
	w, a := s.world, &s.agents[i]
	if s.nextLeg(i); w.State[i] != crowd.Standing {
		return
	}
	a.spot, a.hindered = w.Position[i], 0
	size := area.Bounds.Size()
	for range tries {
		p := r2.Vec{X: area.Bounds.Min.X + a.random.Float()*size.X, Y: area.Bounds.Min.Y + a.random.Float()*size.Y}
		if area.Region.Contains(p) && w.Mesh.Levels[area.Level].Visible(w.Position[i], p, s.openDoors()) && s.clearOfWalls(w.Level[i], p, w.Radius[i]) {
			a.spot = p
			return
		}
	}
}

// setPace sets the speed that everybody wants, and steers those whom no router does.
func (s *Simulation) setPace() {
	w := s.world
	for i := range s.agents {
		a := &s.agents[i]
		a.from, w.Wish[i] = w.Position[i], w.Speed[i]*s.speedFactor(w.Level[i], w.Position[i])
		if w.State[i] == crowd.Standing {
			s.keepSpot(i)
		} else if a.running {
			w.Velocity[i] = r2.Scale(w.Wish[i], w.Heading[i])
		}
		a.running = false
	}
}

// keepSpot walks a standing person to their spot, or back to it after a push, until they are hindered for too long.
func (s *Simulation) keepSpot(i int) {
	const closeEnough, approachTime, givesUpAfter, hinderedBelow = 0.1, 1.0, 3.0, 0.2 // m, s, s, share of the speed wanted
	w, a := s.world, &s.agents[i]
	way := r2.Sub(a.spot, w.Position[i])
	distance := plane.Length(way)
	if a.hindered > givesUpAfter && a.leg >= 0 {
		a.spot, distance = w.Position[i], 0
	}
	if distance < closeEnough {
		w.Heading[i], w.Wish[i], a.hindered = r2.Vec{}, 0, 0
		return
	}
	w.Heading[i], w.Wish[i] = r2.Scale(1/distance, way), min(w.Wish[i], distance/approachTime)
	if r2.Dot(w.Velocity[i], w.Heading[i]) < hinderedBelow*w.Wish[i] {
		a.hindered += w.TimeStep
	}
}
