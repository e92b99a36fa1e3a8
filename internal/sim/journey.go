package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/stairs"
	"github.com/wayfield-sim/wayfield/internal/sim/goals"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// enter puts an enrolled person on the floor.
func (s *Simulation) enter(person *Person, p r2.Vec) int {
	seed, kind := s.world.Seed, s.people.KindOf(person)
	chooser, _ := s.parties.Leader(person)
	habits := random.New(seed, person.ID, random.Habits)
	a := roster.Occupant{
		Leg: -1, Until: s.Time() + kind.Delay.Quantile(s.people.Draw(person.ID, random.Delay)), Gait: stairs.GaitAt(&kind.Kind, s.people.Draw(person.ID, random.Speed)),
		Random: random.New(seed, person.ID, random.Itinerary), Choices: random.New(seed, chooser, random.Choices), SmokePace: 1,
	}
	a.Gait.Level = person.Speed
	if person.Delay != nil {
		a.Until = s.Time() + *person.Delay
	}
	a.Gait.WalksOn = float64(whole.OneIf(habits.Float() < a.Gait.WalksOn))
	followsDraw := habits.Float()
	if kind.Follows != nil {
		a.Follows = followsDraw < *kind.Follows
	}
	doseDraw := habits.Float()
	if kind.DoseLimit != nil {
		s.exposure.SetDoseLimit(person.ID, kind.DoseLimit.Quantile(doseDraw))
	}
	person.Entered = s.Time()
	i := s.people.Put(person, a, s.people.Groups[person.Group].Level, p)
	if kind.Decision != nil {
		s.alarm.Add(i, kind.Decision, &habits)
	}
	return i
}

// setOff moves on those whose delay or wait is over.
func (s *Simulation) setOff() {
	s.standing = s.world.InState(crowd.Standing, s.standing[:0])
	for _, person := range s.standing {
		for i := int(person); s.world.State[i] == crowd.Standing && s.people.Due(s.people.Occupants[i].Until); {
			if s.people.Occupants[i].Leg < 0 {
				if s.alarm.Undecided(i) || !s.parties.Gathered(i) {
					break
				}
				s.people.Record(i).Started = s.Time()
			}
			s.nextLeg(i)
		}
	}
}

func (s *Simulation) nextLeg(i int) {
	w, a, person := s.world, &s.people.Occupants[i], s.people.Record(i)
	a.SlowFor, a.Exit, a.Boarding, a.Until, w.Heading[i] = 0, -1, false, math.Inf(1), r2.Vec{}
	if v := s.people.VehicleOf(i); v != nil {
		v.Replan()
	}
	s.queues.Leave(i)
	s.people.NoteProgress()
	s.people.SendTo(i, goals.Nowhere)
	switch l := s.advance(i); l.Action {
	case itinerary.Stay:
		person.Arrived = s.Time()
		s.teams.Release(i)
		s.people.Counts.Arrived++
	case itinerary.Wait:
		a.Until = s.Time() + l.Wait.Quantile(a.Choices.Float())
	case itinerary.WaitUntil:
		a.Until = *l.WaitUntil
	case itinerary.AskHelp:
		s.teams.Ask(i, l.HelpedBy)
	case itinerary.Ride:
		s.areas.Vacate(i)
		s.lifts.Choose(i, l.Lifts)
	case itinerary.Walk:
		s.areas.Vacate(i)
		s.chooseExit(i, l)
		s.direct(i)
	default:
	}
}

// serve has person i, who has reached an area, stay for its time of service. It reports whether it has one.
func (s *Simulation) serve(i, place int) bool {
	area, a := &s.scenario.Areas[place-len(s.scenario.Exits)], &s.people.Occupants[i]
	if area.Service == nil || s.people.LegOf(i).Sweeps {
		return false
	}
	a.Until, s.world.Heading[i] = s.Time()+area.Service.Quantile(a.Random.Float()), r2.Vec{}
	joined, called := s.queues.Times(i)
	s.people.Services = append(s.people.Services, roster.Service{Area: area.Name, ID: int(s.world.ID[i]), Joined: joined, Called: called, Started: s.Time(), Ended: a.Until})
	s.queues.Leave(i)
	s.people.NoteProgress()
	s.people.SendTo(i, goals.Nowhere)
	return true
}

// advance moves person i on to their next leg that takes time.
func (s *Simulation) advance(i int) *itinerary.Leg {
	a, person := &s.people.Occupants[i], s.people.Record(i)
	g := &s.people.Groups[person.Group]
	next := g.Journey.After(a.Leg)
	for {
		a.Leg = next
		switch l := &g.Journey.Legs[a.Leg]; {
		case l.Action == itinerary.Tag:
			person.Tags, next = append(person.Tags, roster.Tag{Name: l.Tag, Time: s.Time()}), l.Next
		case l.Action == itinerary.Release:
			s.teams.Release(i)
			next = l.Next
		case l.Action == itinerary.AskHelp && !s.people.KindOf(person).TakesHelp():
			next = l.Next
		case l.Action == itinerary.Choose:
			next = l.Branch(func(name string) bool {
				return name == person.Profile || slices.ContainsFunc(person.Tags, func(t roster.Tag) bool { return t.Name == name })
			}, a.Choices.Float())
		case l.Action == itinerary.Ride && s.lifts.Discharges(l.Lifts, int(s.world.Level[i])):
			next = l.Next
		default:
			return l
		}
	}
}

// takeDoses exposes everybody to the air. Somebody whom it incapacitates stays where they are, and in the way.
func (s *Simulation) takeDoses() {
	for _, i := range s.exposure.Expose() {
		s.parties.Gathered(i)
		s.alarm.Convince(i)
		s.people.Occupants[i].Until = math.Inf(1)
		s.people.SendTo(i, goals.Nowhere)
	}
}

// setPace sets the speed that everybody wants, and steers those whom no router does.
func (s *Simulation) setPace() {
	s.world.Pool.For(s.world.Len(), peoplePerChunk, s.tasks.pace)
	s.keepDesignSpeeds()
	s.parties.KeepTogether()
	if s.queues.Run() {
		s.redirects = true
	}
}

// setUsualPace serves those who just walk over plain floor. It reports whether person i does not.
//
//wayfield:vector
func (s *Simulation) setUsualPace(i int) bool {
	w, a := s.world, &s.people.Occupants[i]
	if w.State[i] != crowd.Walking || a.Boarding || a.Running || a.Blocking != 0 || s.places.anySlower || w.Mesh.Levels[w.Level[i]].Flight != nil {
		return true
	}
	w.Wish[i], w.Carried[i], w.Posts[i].Kept, w.Posts[i].LetsBy = w.Speed[i]*a.SmokePace, 0, false, false
	return false
}

func (s *Simulation) setOwnPaces(worker, start, end int) {
	w, list := s.world, &s.lists[worker].people
	*list = s.setUsualPaceEach(start, end, w.NotePassages(start, end, *list)[:0])
	for _, person := range *list {
		i, a := int(person), &s.people.Occupants[person]
		walk, belt := s.freeSpeed(i)
		w.Wish[i], w.Carried[i] = walk*a.SmokePace+belt, belt
		w.Helpless[i] = a.Incapacitated()
		s.notePost(i)
		switch {
		case w.State[i] == crowd.Standing && w.Driven[i]:
			w.Heading[i], w.Wish[i] = r2.Vec{}, 0
		case w.State[i] == crowd.Standing:
			s.keepSpot(i)
		case a.Boarding:
			w.Wish[i] = 0
		case belt > 0 && walk == 0: // whoever stands goes where the belt does
			f := w.Mesh.Levels[w.Level[i]].Flight
			w.Heading[i] = r2.Scale(float64(1-2*whole.OneIf(!f.OneWay && f.EndBehind(w.Position[i], w.Heading[i]) == 1)), f.Axis(w.Position[i]))
		case a.Running:
			w.Velocity[i] = r2.Scale(w.Wish[i], w.Heading[i])
		}
		a.Running = false
	}
}

// keepSpot walks a standing person to their spot, or back to it after a push, until they are hindered for too long.
func (s *Simulation) keepSpot(i int) {
	const closeEnough, approachTime, givesUpAfter, hinderedBelow = 0.1, 1.0, 3.0, 0.2 // m, s, s, share of the speed wanted
	w, a := s.world, &s.people.Occupants[i]
	if a.Hindered > givesUpAfter && a.Leg >= 0 && !s.areas.BlocksEntrance(i) || a.Incapacitated() {
		a.Spot = w.Position[i]
	}
	way := r2.Sub(a.Spot, w.Position[i])
	distance := plane.Length(way)
	if distance < closeEnough {
		w.Heading[i], w.Wish[i], a.Hindered = r2.Vec{}, 0, 0
		return
	}
	w.Heading[i], w.Wish[i] = r2.Scale(1/distance, way), min(w.Wish[i], distance/approachTime)
	if r2.Dot(w.Velocity[i], w.Heading[i]) < hinderedBelow*w.Wish[i] {
		a.Hindered += w.GlanceTime()
	}
}
