package recording

import (
	"fmt"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// mostTicks bounds the counts that are kept; beyond it, every second one is dropped.
const mostTicks = 600

// Tally is the counts over time from which a run's charts are drawn.
type Tally struct {
	Ticks       []Tick
	RoomNames   []string
	StoreyNames []string
	LineNames   []string // the exits, the doors, the counting lines and the lifts
	ExitCount   int
	JamAreas    map[string][]float64 // by door and second, m²
	TravelTimes []float64            // of those whose journey ended, s
	JamTimes    []float64
	Doses       []float64 // of everybody

	stride   int // frames between ticks
	counted  map[string]int32
	passings *passingCounter
	storeys  Storeys
}

// Tick is the counts at one time.
type Tick struct {
	Time    float64
	Through int     // who have left or arrived
	Down    int     // who are incapacitated
	Rooms   []int32 // people in each
	Storeys []int32 // likewise
	Lines   []int32 // passings so far, either way; somebody jostled to and fro counts once
}

func (t *Tally) observe(s *sim.Simulation) {
	if t.stride == 0 {
		t.start(s)
	}
	t.passings.observe(s)
	if frame, ok := s.Frame(); ok && frame%t.stride == 0 {
		t.tick(s)
		if len(t.Ticks) > mostTicks {
			for k := 0; k < len(t.Ticks); k += 2 {
				t.Ticks[k/2] = t.Ticks[k]
			}
			t.Ticks, t.stride = t.Ticks[:(len(t.Ticks)+1)/2], 2*t.stride
		}
	}
}

// count adds a passing, also to the ticks that were taken before it was certain.
func (t *Tally) count(line string, time float64) {
	t.counted[line]++
	index := slices.Index(t.LineNames, line)
	for k := len(t.Ticks) - 1; index >= 0 && k >= 0 && t.Ticks[k].Time > time; k-- {
		t.Ticks[k].Lines[index]++
	}
}

func (t *Tally) start(s *sim.Simulation) {
	w := s.World()
	t.stride, t.counted, t.ExitCount = 10, map[string]int32{}, len(w.Mesh.Exits)
	t.passings = newPassingCounter(w, t.count)
	for _, d := range w.Layout.Doorways {
		t.LineNames = append(t.LineNames, d.Name)
	}
	for _, line := range w.Mesh.Lines {
		t.LineNames = append(t.LineNames, line.Name)
	}
	for _, lift := range s.Scenario().Lifts {
		t.LineNames = append(t.LineNames, lift.Name)
	}
	t.LineNames = slices.Compact(t.LineNames)
	t.storeys = NewStoreys(w)
	for _, levels := range t.storeys.Levels {
		t.StoreyNames = append(t.StoreyNames, fmt.Sprintf("z = %g m", w.Mesh.Levels[levels[0]].Z))
	}
	parts := map[int]int{}
	for _, room := range w.Layout.Rooms {
		parts[room.Drawn]++
	}
	for _, room := range w.Layout.Rooms {
		name := "doorway"
		if room.Drawn >= 0 {
			name = s.Scenario().Rooms[room.Drawn].Name
		}
		if flight := w.Mesh.Levels[room.Level].Flight; flight != nil {
			name = flight.Name
		} else if parts[room.Drawn] > 1 {
			at := w.Mesh.World(room.Inside)
			name += fmt.Sprintf(" near (%.0f, %.0f)", at.X, at.Y)
		}
		t.RoomNames = append(t.RoomNames, name)
	}
}

func (t *Tally) tick(s *sim.Simulation) {
	w := s.World()
	tick := Tick{Time: float64(hundredths(s.Time())), Through: s.Counts().Exited + s.Counts().Arrived, Down: s.Counts().Incapacitated, Rooms: make([]int32, len(t.RoomNames))}
	for i, room := range w.Room {
		if room != surface.NoRoom && w.State[i] != crowd.Outside {
			tick.Rooms[room]++
		}
	}
	tick.Storeys = make([]int32, len(t.storeys.Levels))
	for seen := range s.Inside() {
		tick.Storeys[t.storeys.Of[seen.Level]]++
	}
	for _, name := range t.LineNames {
		tick.Lines = append(tick.Lines, t.counted[name])
	}
	if last := len(t.Ticks) - 1; last < 0 || t.Ticks[last].Time < tick.Time {
		t.Ticks = append(t.Ticks, tick)
	}
}

func (t *Tally) finish(s *sim.Simulation) {
	t.passings.finish()
	t.passings = nil
	t.tick(s)
	t.JamAreas = s.JamAreas()
	for _, p := range s.People() {
		t.Doses = append(t.Doses, p.Dose)
		if time := p.TravelTime(); time >= 0 {
			t.TravelTimes, t.JamTimes = append(t.TravelTimes, time), append(t.JamTimes, p.JamTime)
		}
	}
}
