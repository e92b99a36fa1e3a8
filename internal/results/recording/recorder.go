package recording

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

const (
	// FullInterval is the time between frames of a recording that has not been thinned, s.
	FullInterval = 2 * scenario.FrameInterval
	// What one page may hold: enough for 2,500 people over ten minutes, in under 25 MB.
	pagePositions, pageFieldValues = 7_600_000, 4_000_000
)

// Recorder keeps what a report shows of one run. When it is full it drops every second frame.
type Recorder struct {
	*Run
	Tally
	stride    int // frames of the simulation to one of the recording
	positions int
	share     float64
	tails     []tail // by id − 1
	storeys   Storeys
	closed    map[string]bool
	changes   int   // of the gates, when closed was noted
	goals     []int // by the world's goal: its index in Goals
	fields    fieldRecorder
}

// tail is the end of somebody's record. It is all that most frames touch, and fills one cache line.
type tail struct {
	at          [3]int32 // cm
	goal, level int32
	started     bool
	count       uint8
	track       [42]byte // so many more of their Track
}

func (t *tail) flush(p *Person) {
	p.Track.bytes, t.count = append(p.Track.bytes, t.track[:t.count]...), 0
}

func (r *Recorder) flush() {
	for i := range r.tails {
		r.tails[i].flush(&r.People[i])
	}
}

// NewRecorder returns a recorder for a run that has the given share of a page.
func NewRecorder(share float64) *Recorder {
	return &Recorder{Run: &Run{Interval: FullInterval}, Tally: Tally{stride: 10}, stride: 2, changes: -1, share: share, fields: fieldRecorder{stride: 10}}
}

// Observe is a sim.Observer.
func (r *Recorder) Observe(s *sim.Simulation) error {
	if r.storeys.Of == nil {
		r.storeys = NewStoreys(s.World())
	}
	r.observe(s)
	frame, ok := s.Frame()
	if !ok {
		return nil
	}
	w := s.World()
	r.recordGates(w)
	for goal := len(r.goals); goal < len(w.Goals); goal++ {
		name := s.GoalName(int32(goal))
		if !slices.Contains(r.Goals, name) {
			r.Goals = append(r.Goals, name)
		}
		r.goals = append(r.goals, slices.Index(r.Goals, name))
	}
	if frame%r.fields.stride == 0 {
		r.recordFields(s)
	}
	if frame%r.stride == 0 {
		r.recordPeople(s, frame/r.stride)
	}
	return nil
}

func (r *Recorder) recordGates(w *crowd.World) {
	const mostClosures = 200_000
	if r.changes == w.Changes || len(r.Closures) > mostClosures {
		return
	}
	closed := closedGates(w)
	for _, name := range slices.Sorted(maps.Keys(closed)) {
		if closed[name] != r.closed[name] {
			r.Closures = append(r.Closures, Closure{name, hundredths(w.Time()), closed[name]})
		}
	}
	r.closed, r.changes = closed, w.Changes
}

func (r *Recorder) recordPeople(s *sim.Simulation, frame int) {
	r.People, r.tails = crowd.Resize(r.People, s.Counts().Total), crowd.Resize(r.tails, s.Counts().Total)
	for seen := range s.Inside() {
		p, last := &r.People[seen.ID-1], &r.tails[seen.ID-1]
		if last.count == 0 && len(p.Track.bytes) == 0 {
			p.First = frame
		}
		if goal, level := r.goals[seen.Goal], r.storeys.Of[seen.Level]; !last.started || int(last.goal) != goal || int(last.level) != level {
			p.Stages, last.goal, last.level, last.started = append(p.Stages, Stage{hundredths(s.Time()), goal, level}), int32(goal), int32(level), true
		}
		at := [3]int32{int32(math.Round(seen.Position.X * 100)), int32(math.Round(seen.Position.Y * 100))}
		if isFlat := len(r.storeys.Of) == 1; !isFlat {
			at[2] = int32(math.Round(seen.Z * 100))
			p.Heights.add(at[2] - last.at[2])
		}
		if int(last.count) > len(last.track)-2*binary.MaxVarintLen32 {
			last.flush(p)
		}
		last.count += uint8(binary.PutVarint(last.track[last.count:], int64(at[0]-last.at[0])))
		last.count += uint8(binary.PutVarint(last.track[last.count:], int64(at[1]-last.at[1])))
		last.at = at
		if len(s.Scenario().Vehicles) > 0 && s.People()[seen.ID-1].Vehicle != "" {
			p.Facings = append(p.Facings, int16(math.Round(seen.Facing)))
		}
		r.positions++
	}
	if float64(r.positions) > r.share*pagePositions && frame > 2 {
		r.thin()
	}
}

func (r *Recorder) thin() {
	r.flush()
	r.stride, r.Interval, r.positions = 2*r.stride, 2*r.Interval, 0
	for i := range r.People {
		p, last := &r.People[i], [3]int32{}
		values, heights := p.Track.sums(2), p.Heights.sums(1)
		p.Track.bytes, p.Heights.bytes = nil, nil
		for k := 2 * (p.First % 2); k < len(values); k += 4 {
			p.Track.add(values[k] - last[0])
			p.Track.add(values[k+1] - last[1])
			last[0], last[1] = values[k], values[k+1]
			if len(heights) > 0 {
				p.Heights.add(heights[k/2] - last[2])
				last[2] = heights[k/2]
			}
			r.positions++
		}
		facings := p.Facings
		p.Facings = nil
		for k := p.First % 2; k < len(facings); k += 2 {
			p.Facings = append(p.Facings, facings[k])
		}
		p.First, r.tails[i].at = (p.First+1)/2, last
	}
}

// hundredths rounds a time or length for the page, and turns NaN into −1.
func hundredths(x float64) float32 {
	if math.IsNaN(x) {
		return -1
	}
	return float32(math.Round(x*100) / 100)
}

// Finish completes the recording of a run that has ended. It takes the time that each person lost, s.
func (r *Recorder) Finish(s *sim.Simulation, lostTime func(id int) float64) {
	sc := s.Scenario()
	r.flush()
	r.finish(s)
	r.Label, r.Status, r.Duration = sc.Settings.Strategy, string(s.Status()), math.Round(s.Time()*100)/100
	r.Movement = sc.Settings.Movement
	for _, g := range sc.Groups() {
		r.Groups = append(r.Groups, g.Name)
	}
	for _, exit := range sc.Exits {
		r.Exits = append(r.Exits, exit.Name)
	}
	for i := range r.People {
		p, record := &r.People[i], s.People()[i]
		p.ID, p.Group, p.Exit, p.Speed, p.Radius = record.ID, record.Group, record.Exit, hundredths(record.Speed), hundredths(record.Radius)
		p.Started, p.Ended = hundredths(record.Started), hundredths(record.Started+record.TravelTime())
		p.LostTime = new(hundredths(lostTime(record.ID)))
		p.Distance, p.JamTime = hundredths(record.Distance), hundredths(record.JamTime)
		for _, corner := range sc.Vehicles[record.Vehicle].Outline {
			p.Outline = append(p.Outline, [2]float32{hundredths(corner.X), hundredths(corner.Y)})
		}
		p.Dose, p.Incapacitated = float32(math.Floor(record.Dose*1000)/1000), hundredths(record.Incapacitated)
	}
	r.People = slices.DeleteFunc(r.People, func(p Person) bool { return len(p.Track.bytes) == 0 })
	r.tails, r.fields = nil, fieldRecorder{}
}
