package recording

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// passingCounter turns a run's crossings into net passings, by the rule of measure.Attempt.
type passingCounter struct {
	count    func(line string, time float64) // is told of each passing, once it is certain
	lines    map[string]plane.Segment        // those that people can be pushed back over: not exits, nor lifts' doors
	attempts map[attemptKey]*measure.Attempt

	// The simulation lists no crossings for the doorways that were found, so they are taken from the moves.
	found     []surface.Line
	nearFound *plane.Index
	last      []lastSeen // by id − 1
}

type attemptKey struct {
	line string
	id   int
}

type lastSeen struct {
	at    r2.Vec
	level int32
	until int // the step after the one at which they were there
}

func newPassingCounter(w *crowd.World, count func(line string, time float64)) *passingCounter {
	const longestMove = 2 // m in one step
	c := &passingCounter{count: count, lines: map[string]plane.Segment{}, attempts: map[attemptKey]*measure.Attempt{}}
	var boxes []r2.Box
	for _, d := range w.Layout.Doorways {
		if d.Exit != nil {
			continue
		}
		c.lines[d.Name] = d.Segment
		if d.Gate == surface.NoGate {
			c.found = append(c.found, d.Line)
			boxes = append(boxes, plane.Pad(d.Bounds(), longestMove))
		}
	}
	for _, line := range w.Mesh.Lines {
		c.lines[line.Name] = line.Segment
	}
	c.nearFound = plane.NewIndex(boxes)
	return c
}

// observe must see every step.
func (c *passingCounter) observe(s *sim.Simulation) {
	for _, crossing := range s.Crossings() {
		c.cross(crossing.Line, measure.Passing{ID: crossing.ID, Time: crossing.Time, Direction: crossing.Direction})
	}
	if len(c.lines) == 0 {
		return
	}
	c.follow(s)
	for key := range c.attempts {
		last := c.last[key.id-1]
		if last.until <= s.World().Steps || c.lines[key.line].Distance(last.at) >= measure.ClearOfLine {
			c.end(key)
		}
	}
}

// follow notes where everybody is, and who has crossed a doorway that was found.
func (c *passingCounter) follow(s *sim.Simulation) {
	w := s.World()
	c.last = crowd.Resize(c.last, s.Counts().Total)
	for i, id := range w.ID {
		last := &c.last[id-1]
		if len(c.found) > 0 && w.Steps > 0 && last.until == w.Steps {
			move := plane.Segment{A: last.at, B: w.Position[i]}
			for _, index := range c.nearFound.At(move.B) {
				if line := &c.found[index]; line.Level == int(last.level) && move.Crosses(line.Segment) {
					c.cross(line.Name, measure.Passing{ID: int(id), Time: s.Time() - w.TimeStep/2, Direction: measure.DirectionOf(move, line.Segment)})
				}
			}
		}
		if w.State[i] != crowd.Outside {
			*last = lastSeen{w.Position[i], w.Level[i], w.Steps + 1}
		}
	}
}

func (c *passingCounter) cross(line string, crossing measure.Passing) {
	if _, twoWay := c.lines[line]; !twoWay {
		c.count(line, crossing.Time)
		return
	}
	key := attemptKey{line, crossing.ID}
	if c.attempts[key] == nil {
		c.attempts[key] = &measure.Attempt{}
	}
	c.attempts[key].Cross(crossing)
}

func (c *passingCounter) end(key attemptKey) {
	if passing, passed := c.attempts[key].End(); passed {
		c.count(key.line, passing.Time)
	}
	delete(c.attempts, key)
}

// finish settles those who are still near a line.
func (c *passingCounter) finish() {
	for key := range c.attempts {
		c.end(key)
	}
}
