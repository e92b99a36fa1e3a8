package places

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// The kinds of Door.
const (
	Exit         = "exit"
	TrainDoor    = "train door"
	FlightEnd    = "flight end"
	CountingLine = "line"
	Lift         = "lift"
)

// FlowWindow is the time over which a flow is averaged, s.
const FlowWindow = 10.0

// Door is anything that people pass.
type Door struct {
	Name, Kind string
	Width      float64          // m; +Inf for an exit that is a shape
	Passings   measure.Passings // by the rule of measure.Attempt
	Queue      History          // those who make less than half their headway, and pass it next
	Lost       float64          // on the way to it from the doorway before, by all together, s
	Opened     bool             // at any time

	sides   [2]*Space // to its left and right
	line    plane.Segment
	box     r2.Box
	level   int
	joining map[int32]int32 // by second: the change in the queue
}

// attempt is somebody's crossings of one door, until they are clear of it.
type attempt struct {
	measure.Attempt
	door *Door
}

func (l *Ledger) listDoors() {
	w := l.world
	l.doorNamed = map[string]*Door{}
	add := func(name, kind string, line surface.Line, box r2.Box) *Door {
		if l.doorNamed[name] == nil { // an obstacle may split a door in two
			l.doorNamed[name] = &Door{Name: name, Kind: kind, line: line.Segment, box: box, level: line.Level, Opened: kind != Exit}
			l.Doors = append(l.Doors, l.doorNamed[name])
		}
		return l.doorNamed[name]
	}
	for k := range w.Layout.Doorways {
		d := &w.Layout.Doorways[k]
		door := add(d.Name, kindOf(d), d.Line, d.Box())
		door.Width += d.Width
		for side, room := range d.Rooms {
			if room != surface.NoRoom {
				const within = 0.05 // m
				at := plane.Along(d.At(0.5), plane.Left(d.Direction()), within*float64(1-2*side))
				door.sides[side] = cmp.Or(l.spaces.roomAt(d.LevelOn(side), room, at), l.spaces.roomAt(d.LevelOn(side), room, w.Layout.Rooms[room].Inside))
			}
		}
	}
	for _, line := range w.Mesh.Lines {
		add(line.Name, CountingLine, line, line.Bounds())
	}
	for k, lift := range l.sim.Scenario().Lifts {
		stop := w.Mesh.Shafts[k].Stops[0]
		add(lift.Name, Lift, surface.Line{Segment: stop.Door, Level: stop.Level}, stop.Door.Bounds())
	}
}

func kindOf(d *surface.Doorway) string {
	switch {
	case d.Exit != nil && d.Exit.OfTrain:
		return TrainDoor
	case d.Exit != nil:
		return Exit
	case d.Flight != nil:
		return FlightEnd
	case d.Gate == surface.NoGate:
		return "doorway"
	}
	return "door"
}

func (l *Ledger) cross(crossing sim.Crossing) {
	door, p := l.doorNamed[crossing.Line], &l.people[crossing.ID-1]
	if door == nil {
		return
	}
	passing := measure.Passing{ID: crossing.ID, Time: crossing.Time, Direction: crossing.Direction}
	if door.Kind != CountingLine {
		p.crossedAt = crossing.Time
		door.charge(&p.delay, crossing.Time)
	}
	if (door.Kind == Exit || door.Kind == TrainDoor) && door.sides[0] == nil {
		door.sides[0] = l.roomBefore(door, p)
	}
	if door.Kind == Exit || door.Kind == TrainDoor || door.Kind == Lift { // nobody is pushed back over these
		door.Passings = append(door.Passings, passing)
		return
	}
	at := slices.IndexFunc(p.attempts, func(a attempt) bool { return a.door == door })
	if at < 0 {
		at, p.attempts = len(p.attempts), append(p.attempts, attempt{door: door})
	}
	p.attempts[at].Cross(passing)
}

// roomBefore returns the one from which somebody has reached an exit.
func (l *Ledger) roomBefore(exit *Door, p *person) *Space {
	const within = 0.1 // m
	threshold := exit.line.Closest(p.at)
	return cmp.Or(l.spaces.roomAt(exit.level, surface.NoRoom, plane.Along(threshold, plane.Unit(r2.Sub(p.at, threshold)), within)), p.room)
}

// noteGates notes which exits are open.
func (l *Ledger) noteGates() {
	if w := l.world; l.changes != w.Changes {
		l.changes = w.Changes
		for _, exit := range w.Mesh.Exits {
			l.doorNamed[exit.Name].Opened = l.doorNamed[exit.Name].Opened || w.Open[exit.Gate]
		}
	}
}

// endAttempts settles those of somebody who is at a point, or all of somebody who is gone.
func (l *Ledger) endAttempts(p *person, at *r2.Vec) {
	p.attempts = slices.DeleteFunc(p.attempts, func(a attempt) bool {
		if at != nil && a.door.line.Distance(*at) < measure.ClearOfLine {
			return false
		}
		if passing, passed := a.End(); passed {
			a.door.Passings = append(a.door.Passings, passing)
		}
		return true
	})
}

// charge puts down to a door what somebody has lost since the one before. Their last spell of queueing lasts until they pass, if that is soon.
func (d *Door) charge(to *delay, time float64) {
	const soon = 3 // s
	d.Lost += to.unbilled
	for _, s := range to.spells {
		if d.joining == nil {
			d.joining = map[int32]int32{}
		}
		if s == to.spells[len(to.spells)-1] && int32(time)-s.last <= soon {
			s.last = max(s.last, int32(time))
		}
		d.joining[s.first]++
		d.joining[s.last+1]--
	}
	to.unbilled, to.spells = 0, to.spells[:0]
}

func (d *Door) finish() {
	slices.SortFunc(d.Passings, func(a, b measure.Passing) int { return cmp.Or(cmp.Compare(a.Time, b.Time), a.ID-b.ID) })
	for _, second := range slices.Sorted(maps.Keys(d.joining)) {
		d.Queue.set(second, d.Queue.last()+d.joining[second])
	}
	d.joining, d.Lost = nil, max(0, d.Lost)
}

// Net returns the passings from its left to its right, less those back.
func (d *Door) Net() int { return d.Passings.Towards(1) - d.Passings.Towards(-1) }

// PassedBy returns the passings up to a time, either way.
func (d *Door) PassedBy(time float64) int {
	return sort.Search(len(d.Passings), func(k int) bool { return d.Passings[k].Time > time })
}

// PeakFlow returns the greatest over FlowWindow, or over all the passings if that is more, in people a second.
func (d *Door) PeakFlow() float64 {
	peak := d.Passings.WholeFlow()
	for k, passing := range d.Passings {
		peak = math.Max(peak, float64(k+1-d.PassedBy(passing.Time-FlowWindow))/FlowWindow)
	}
	return peak
}
