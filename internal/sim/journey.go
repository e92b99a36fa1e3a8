package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// agent is the simulation's own state for one person on the floor.
type agent struct {
	leg               int     // index in the group's legs; −1 before setting off
	until             float64 // end of the delay, a wait or the stay outside, s; +Inf if no time ends it
	destination       int     // where they now walk to, which may be only some of their leg's places
	exit              int     // that they have settled on, or −1
	gait              gait
	random            random.Stream
	choices           random.Stream // the same for a whole party
	from              r2.Vec        // position before this step's move
	spot              r2.Vec        // where they stand, or the exit they left by
	area              *area         // in which they stand, or nil
	hindered          float64       // s for which they have got no nearer to their spot
	slowFor           float64       // s
	distance, jamTime float64       // for their record, which is too far away in memory to write at every step
	sampledTo         int           // the last second at which they were added to a jam
	smokePace         float64       // the share of their speed that smoke leaves them; 0 once incapacitated
	doseLimit         float64
	doubt             *doubt // nil unless they have yet to decide to go

	helpers []string // the teams whose help they now want
	meeting int      // the destination at which assistants meet them
	client  int32    // the id of the person with whom they have reserved a place, or 0

	running bool // enters already at speed
	ready   bool // to set off, as soon as their party is
	follows bool // others to their exit
	atLift  bool

	anchor  r2.Vec  // where they last made headway
	nearest float64 // the least distance to the goal so far, m
}

// enter puts an enrolled person on the floor.
func (s *Simulation) enter(person *Person, p r2.Vec) int {
	seed, kind, chooser := s.world.Seed, s.kindOf(person), person.ID
	if person.Party > 0 {
		chooser = s.parties[person.Party-1].leader
	}
	habits := random.New(seed, person.ID, random.Habits)
	a := agent{
		leg: -1, until: s.Time() + kind.Delay.Quantile(s.draw(person.ID, random.Delay)), gait: gaitAt(&kind.Kind, s.draw(person.ID, random.Speed)),
		random: random.New(seed, person.ID, random.Itinerary), choices: random.New(seed, chooser, random.Choices), smokePace: 1, doseLimit: 1,
	}
	a.gait.level = person.Speed
	if person.delay != nil {
		a.until = s.Time() + *person.delay
	}
	a.gait.walksOn = float64(oneIf(habits.Float() < a.gait.walksOn))
	followsDraw := habits.Float()
	if kind.Follows != nil {
		a.follows = followsDraw < *kind.Follows
	}
	doseDraw := habits.Float()
	if kind.DoseLimit != nil {
		a.doseLimit = kind.DoseLimit.Quantile(doseDraw)
	}
	if kind.Decision != nil {
		a.doubt = s.newDoubt(kind.Decision, &habits)
	}
	person.Entered = s.Time()
	return s.put(person, a, s.groups[person.Group].level, p)
}

// put adds somebody to the world, standing.
func (s *Simulation) put(person *Person, a agent, level int32, p r2.Vec) int {
	w := s.world
	i := w.Add()
	w.ID[i], w.Level[i], w.Position[i], w.Room[i] = int32(person.ID), level, p, w.Layout.RoomAt(int(level), p)
	w.Radius[i], w.Speed[i], w.Router[i] = person.Radius, person.Speed, s.groups[person.Group].router
	if priority := s.kindOf(person).Priority; priority != nil {
		w.Priority[i] = int32(*priority)
	}
	a.spot, a.from = p, p
	s.agents[i] = a
	s.sendTo(i, nowhere)
	return i
}

// sendTo has person i walk to a destination, or stand if that is nowhere.
func (s *Simulation) sendTo(i, destination int) {
	w, a := s.world, &s.agents[i]
	w.State[i] = crowd.Walking
	if destination == nowhere {
		w.State[i] = crowd.Standing
	}
	if a.destination != destination {
		a.forgetProgress()
	}
	a.destination, w.Goal[i] = destination, s.goal(destination, s.bodyOf(s.record(i)))
}

func (s *Simulation) legOf(i int) *leg {
	return &s.groups[s.record(i).Group].legs[max(0, s.agents[i].leg)]
}

// setOff moves on those whose delay or wait is over.
func (s *Simulation) setOff() {
	for i, state := range s.world.State {
		for a := &s.agents[i]; state == crowd.Standing && s.due(a.until); state = s.world.State[i] {
			if a.leg < 0 {
				if a.doubt != nil || !s.gathered(i) {
					break
				}
				s.record(i).Started = s.Time()
			}
			s.nextLeg(i)
		}
	}
}

func (s *Simulation) nextLeg(i int) {
	w, a, person := s.world, &s.agents[i], s.record(i)
	a.slowFor, a.exit, a.atLift, a.until, w.Heading[i] = 0, -1, false, math.Inf(1), r2.Vec{}
	if v := s.vehicleOf(i); v != nil {
		v.Replan()
	}
	s.progress.note(s.Time())
	s.sendTo(i, nowhere)
	switch l := s.advance(i); l.action {
	case stay:
		person.Arrived, a.helpers = s.Time(), nil
		s.counts.Arrived++
	case wait:
		a.until = s.Time() + l.Wait.Quantile(a.choices.Float())
	case waitUntil:
		a.until = *l.WaitUntil
	case askHelp:
		a.helpers = l.HelpedBy
	case ride:
		s.vacate(i)
		s.chooseLift(i, l)
	case walk:
		s.vacate(i)
		s.chooseExit(i, l)
		s.direct(i)
	default:
	}
}

// advance moves person i on to their next leg that takes time.
func (s *Simulation) advance(i int) *leg {
	a, person := &s.agents[i], s.record(i)
	g := &s.groups[person.Group]
	next := g.first
	if a.leg >= 0 {
		next = g.legs[a.leg].next
	}
	for {
		a.leg = next
		switch l := &g.legs[a.leg]; {
		case l.action == tag:
			person.Tags, next = append(person.Tags, Tag{l.Tag, s.Time()}), l.next
		case l.action == release:
			a.helpers, next = nil, l.next
		case l.action == askHelp && !s.kindOf(person).takesHelp():
			next = l.next
		case l.action == choose:
			next = l.branch(func(name string) bool {
				return name == person.Profile || slices.ContainsFunc(person.Tags, func(t Tag) bool { return t.Name == name })
			}, a.choices.Float())
		case l.action == ride && s.discharges(l.lifts, int(s.world.Level[i])):
			next = l.next
		default:
			return l
		}
	}
}

// setPace sets the speed that everybody wants, and steers those whom no router does.
func (s *Simulation) setPace() {
	s.world.Pool.For(s.world.Len(), peoplePerChunk, s.tasks.pace)
	s.keepTogether()
}

func (s *Simulation) setOwnPaces(_, start, end int) {
	w := s.world
	for i := start; i < end; i++ {
		a := &s.agents[i]
		walk, belt := s.freeSpeed(i)
		a.from, w.Wish[i], w.Carried[i] = w.Position[i], walk*a.smokePace+belt, belt
		w.Helpless[i] = a.smokePace == 0
		switch {
		case w.State[i] == crowd.Standing && w.Driven[i]:
			w.Heading[i], w.Wish[i] = r2.Vec{}, 0
		case w.State[i] == crowd.Standing:
			s.keepSpot(i)
		case a.atLift:
			w.Wish[i] = 0
		case belt > 0 && walk == 0: // whoever stands goes where the belt does
			f := w.Mesh.Levels[w.Level[i]].Flight
			w.Heading[i] = r2.Scale(float64(1-2*oneIf(!f.OneWay && f.EndBehind(w.Heading[i]) == 1)), f.Axis())
		case a.running:
			w.Velocity[i] = r2.Scale(w.Wish[i], w.Heading[i])
		}
		a.running = false
	}
}

// keepSpot walks a standing person to their spot, or back to it after a push, until they are hindered for too long.
func (s *Simulation) keepSpot(i int) {
	const closeEnough, approachTime, givesUpAfter, hinderedBelow = 0.1, 1.0, 3.0, 0.2 // m, s, s, share of the speed wanted
	w, a := s.world, &s.agents[i]
	if a.hindered > givesUpAfter && a.leg >= 0 && !a.area.nearEntrance(w.Position[i]) || a.smokePace == 0 {
		a.spot = w.Position[i]
	}
	way := r2.Sub(a.spot, w.Position[i])
	distance := plane.Length(way)
	if distance < closeEnough {
		w.Heading[i], w.Wish[i], a.hindered = r2.Vec{}, 0, 0
		return
	}
	w.Heading[i], w.Wish[i] = r2.Scale(1/distance, way), min(w.Wish[i], distance/approachTime)
	if r2.Dot(w.Velocity[i], w.Heading[i]) < hinderedBelow*w.Wish[i] {
		a.hindered += w.TimeStep
	}
}

// every reports whether this step starts one of the intervals of so many seconds.
func (s *Simulation) every(seconds float64) bool {
	return s.world.Steps%max(1, int(math.Round(seconds/s.world.TimeStep))) == 0
}
