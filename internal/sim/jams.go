package sim

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// jamSpell is how long somebody must be slower than crowd.JamSpeed to be in a jam, s.
// The spell then counts from its start (Kemloh Wagoum et al. 2012, sections 3.2 and 3.3).
const jamSpell = 10

// Jam is the size of the jam before one doorway, at each whole second up to the last at which there was one.
type Jam struct {
	Door   string // empty for those with no doorway ahead
	People []int32
	Area   []float32 // of their bodies, m²
}

// Jams returns a jam for each of World.Layout.Doorways, and one more for those with no doorway ahead.
// The last ten seconds may yet grow.
func (s *Simulation) Jams() []Jam { return s.jams }

// measureJam adds to person i's jam time, and reports whether they are due to be added to a jam.
func (s *Simulation) measureJam(i int, speed float64) bool {
	a, step := &s.people.Occupants[i], s.world.TimeStep
	if speed >= crowd.JamSpeed {
		a.SlowFor, a.SampledTo = 0, 0
		return false
	}
	counted := a.SlowFor >= jamSpell-roster.ClockSlack
	a.SlowFor += step
	if a.SlowFor < jamSpell-roster.ClockSlack {
		return false
	}
	if !counted {
		step, a.SampledTo = a.SlowFor, int(s.Time()-a.SlowFor+roster.ClockSlack)
	}
	a.JamTime += step
	return int(s.Time()+roster.ClockSlack) > a.SampledTo
}

func (s *Simulation) sampleJam(i int) {
	if a, second := &s.people.Occupants[i], int(s.Time()+roster.ClockSlack); a.SlowFor >= jamSpell-roster.ClockSlack && second > a.SampledTo {
		s.addToJam(i, a.SampledTo+1, second)
		a.SampledTo = second
	}
}

func (s *Simulation) addToJam(i, first, last int) {
	jam := &s.jams[len(s.jams)-1]
	if doorway := s.world.DoorwayAhead(i); doorway >= 0 {
		jam = &s.jams[doorway]
	}
	if last >= len(jam.People) {
		jam.People, jam.Area = crowd.Resize(jam.People, last+1), crowd.Resize(jam.Area, last+1)
	}
	area := math.Pi * s.world.Radius[i] * s.world.Radius[i]
	if shaped, ok := s.mover.(interface{ BodyArea(i int) float64 }); ok {
		area = shaped.BodyArea(i)
	}
	for second := first; second <= last; second++ {
		jam.People[second]++
		jam.Area[second] += float32(area)
	}
}

// JamAreas returns the jams' areas by second for each door that had one. An obstacle may split a door into two doorways.
func (s *Simulation) JamAreas() map[string][]float64 {
	byDoor := map[string][]float64{}
	for _, jam := range s.jams {
		if byDoor[jam.Door] == nil && jam.Area != nil {
			byDoor[jam.Door] = make([]float64, int(s.Time())+2)
		}
		for second, area := range jam.Area {
			byDoor[jam.Door][second] += float64(area)
		}
	}
	return byDoor
}

// MeanArea returns the jam's mean size over a run of the given length, m².
func (j Jam) MeanArea(seconds float64) float64 {
	sum := 0.0
	for _, area := range j.Area {
		sum += float64(area)
	}
	return sum / max(1, seconds)
}
