// Package trains runs trains, buses and ferries as a platform sees them: people get off, others get on, and the rest wait for the next.
//
// The doors are exits that are always open, so no field changes as trains come and go. Boarders stand until they are called,
// and to somebody who stands every exit is a wall.
package trains

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// Result is what became of one train's stop. Times are in seconds, and NaN for what has not happened.
type Result struct {
	Train, Name       string // the second is that of its call in a timetable
	Due               float64
	Arrived, Departed float64 // its doors opened, and closed
	Alighted, Boarded int
	LeftBehind        int     // were waiting at its doors as they closed
	Clearance         float64 // from its arrival until all who got off had left the platform

	onPlatform int // of those, or still to get off
}

// Admit puts an enrolled person at a point if there is room, and returns their index.
type Admit func(person *roster.Person, p r2.Vec) (i int, ok bool)

// Service is all the trains of a run.
type Service struct {
	*roster.Roster
	admit   Admit
	lines   []*line
	doors   map[int]*door // by exit
	results []*Result

	boarders []boarder // by person
	cameBy   []arrival // by person
	tickets  int
	ready    []int // rows
}

// line is the trains that stop at one place.
type line struct {
	*scenario.Train
	group, level int
	doors        []*door
	platform     []int // the rooms before the doors, as the scenario numbers them

	calls    int     // that have arrived
	standing *Result // the train at the platform, or nil
	closes   float64 // s
	room     int     // on it, less those who have been called
}

type door struct {
	*line
	exit        int
	edge        plane.Segment // the platform is on its left
	destination int
	alighters   []int   // ids
	free        float64 // when the next of them may pass, s
	bound       int     // people who have chosen it, and not got on
	spots       []spot
}

// arrival is the train that somebody got off, until they have left its platform.
type arrival struct {
	*Result
	line *line
}

// New returns the trains of a scenario. Its doors must each be one opening in a wall.
func New(people *roster.Roster, admit Admit) *Service {
	s := &Service{Roster: people, admit: admit, doors: map[int]*door{}}
	crowd.Attach(&people.People, &s.boarders)
	crowd.Attach(&people.People, &s.cameBy)
	sc := s.Scenario
	for k := range sc.Trains {
		l := &line{Train: &sc.Trains[k], group: len(sc.Crowds) + len(sc.Sources) + k}
		for _, exit := range s.Book.Indices(s.Book.DestinationNamed(l.Exits)) {
			d := &door{line: l, exit: exit, edge: Opening(&s.Mesh.Exits[exit]), destination: s.Book.Destination([]int{exit})}
			l.level, l.doors, s.doors[exit] = s.Mesh.Exits[exit].Level, append(l.doors, d), d
			l.platform = append(l.platform, s.roomAt(l.level, d.before(0, 0.1)))
		}
		s.lines = append(s.lines, l)
		s.Counts.Expected += l.AlightingBy(sc.Settings.MaxTime)
	}
	return s
}

// before returns the point so far along from the middle of a door, and so far on to the platform, m.
func (d *door) before(along, depth float64) r2.Vec {
	return plane.Along(plane.Along(d.edge.At(0.5), d.edge.Direction(), along), plane.Left(d.edge.Direction()), depth)
}

func (s *Service) roomAt(level int, p r2.Vec) int {
	if t, ok := s.Mesh.Levels[level].Locate(p); ok {
		return s.Mesh.Levels[level].Triangles[t].Room
	}
	return -1
}

// Results returns one for each train that has arrived, in order of time.
func (s *Service) Results() (all []Result) {
	for _, r := range s.results {
		all = append(all, *r)
	}
	return all
}

// Brings reports whether a train is still to come that people get off.
func (s *Service) Brings() bool { return slices.ContainsFunc(s.lines, (*line).brings) }

// HasMoreOf reports whether trains have yet to let out people of a group.
func (s *Service) HasMoreOf(group int) bool {
	return slices.ContainsFunc(s.lines, func(l *line) bool { return l.group == group && (l.brings() || l.unloading()) })
}

func (l *line) brings() bool {
	for number := l.calls; number == l.calls || number < len(l.Timetable); number++ {
		if call, ok := l.Call(number); ok && *call.Alighting > 0 {
			return true
		}
	}
	return false
}

func (l *line) unloading() bool {
	return slices.ContainsFunc(l.doors, func(d *door) bool { return len(d.alighters) > 0 })
}

// nextCall returns when the train that is at the platform, or else the next, is due; +Inf if there is none.
func (l *line) nextCall() float64 {
	if l.standing != nil {
		return l.standing.Due
	}
	if call, ok := l.Call(l.calls); ok {
		return call.Time
	}
	return math.Inf(1)
}

// Run opens and closes doors, lets people off, and tells boarders where to go. It goes before the routers.
func (s *Service) Run() {
	if s.lines == nil {
		return
	}
	for _, l := range s.lines {
		if l.standing != nil && s.Due(l.closes) && !l.unloading() {
			s.depart(l)
		}
		if l.standing == nil && s.Due(l.nextCall()) {
			s.arrive(l)
		}
		for _, d := range l.doors {
			s.letOff(d)
		}
	}
	s.guideBoarders()
}

// arrive opens a train's doors. One that finds the last still at the platform is late.
func (s *Service) arrive(l *line) {
	call, _ := l.Call(l.calls)
	never := math.NaN()
	l.standing = &Result{Train: l.Name, Name: call.Name, Due: call.Time, Arrived: s.Time(), Departed: never, Clearance: never, onPlatform: *call.Alighting}
	l.closes, l.room, s.results = s.Time()+*call.Dwell, math.MaxInt32, append(s.results, l.standing)
	if call.Capacity != nil {
		l.room = *call.Capacity - *call.Load + *call.Alighting
	}
	for k := range *call.Alighting {
		d := l.doors[(l.calls+k)%len(l.doors)]
		d.alighters, d.free = append(d.alighters, s.Enrol(l.group, s.Time(), nil).ID), s.Time()
	}
	s.Counts.Queued += *call.Alighting
	l.calls++
}

// letOff lets the next out of a door, at SFPE's peak flow and where there is room.
func (s *Service) letOff(d *door) {
	const places = 5 // across the door, which are tried in turn
	if len(d.alighters) == 0 || !s.Due(d.free) {
		return
	}
	person := &s.Records[d.alighters[0]-1]
	across := float64((2*(person.ID+s.Steps/s.Glance))%places)/(places-1) - 0.5
	depth := person.Radius
	if design := s.KindOf(person).Design; design != nil {
		depth = design.Reach
	}
	i, ok := s.admit(person, d.before(across*max(0, d.edge.Length()-2*person.Radius), depth+0.01))
	if !ok {
		return
	}
	s.cameBy[i], d.alighters = arrival{d.standing, d.line}, d.alighters[1:]
	d.free = max(d.free, s.Time()-s.GlanceTime()) + 1/sfpe.PeakFlow(d.edge.Length(), s.Scenario.Settings.SFPE.BoundaryLayer)
	d.standing.Alighted++
	s.Counts.Queued--
	s.Crossings = append(s.Crossings, roster.Crossing{Line: s.Mesh.Exits[d.exit].Name, ID: person.ID, Time: s.Time(), Direction: -1})
	s.NoteProgress()
}

func (s *Service) depart(l *line) {
	for i := range s.boarders {
		if b := &s.boarders[i]; b.door != nil && b.door.line == l && b.ticket > 0 && s.active(i) {
			l.standing.LeftBehind++
			b.called = false
			s.stand(i)
		}
	}
	l.standing.Departed, l.standing = s.Time(), nil
}

// NoteClearance goes after the moves. Somebody who waits for another train there has left the platform too.
func (s *Service) NoteClearance() {
	for i := 0; s.lines != nil && i < s.Len(); i++ {
		a := &s.cameBy[i]
		if a.Result == nil || s.State[i] != crowd.Outside && s.boarders[i].ticket == 0 && int(s.Level[i]) == a.line.level &&
			slices.Contains(a.line.platform, s.roomAt(a.line.level, s.Position[i])) {
			continue
		}
		a.onPlatform--
		if a.onPlatform == 0 {
			a.Clearance = s.Time() - a.Arrived
		}
		*a = arrival{}
	}
}
