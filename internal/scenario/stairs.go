package scenario

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// The kinds of Stair.
const (
	Steps     = "stair"
	Ramp      = "ramp"
	Escalator = "escalator"
	Walkway   = "walkway"
)

// Stair is one flight, ramp, escalator or moving walkway between two rooms. A landing is a small room.
type Stair struct {
	Element
	Kind    string   `key:"kind"`
	From    Edge     `key:"from" required:"true"`
	To      Edge     `key:"to" required:"true"`
	Via     []Points `key:"via"`                             // lines across one that winds, in order from From
	Riser   *float64 `key:"riser" unit:"m" range:"0.01,0.5"` // after loading, stairs and escalators have both
	Tread   *float64 `key:"tread" unit:"m" range:"0.1,2"`
	Speed   *float64 `key:"speed" unit:"m/s" range:"0,5"`          // of an escalator or walkway, along its slope
	OneWay  *bool    `key:"one_way"`                               // towards To; the default for what moves
	Closed  bool     `key:"closed"`                                // at the start, to those who are not on it
	MaxFlow *float64 `key:"max_flow" unit:"/s" range:"0.001,1000"` // people a second, at each end
}

func (s *Stair) setDefaults() { s.Kind = Steps }

// EndNames returns what the outputs call its two ends.
func (s *Stair) EndNames() [2]string { return [2]string{s.Name + "-from", s.Name + "-to"} }

// Rise returns the height of To above From.
func (s *Stair) Rise() float64 { return s.To.Z - s.From.Z }

// Lines returns those across it, from From to To.
func (s *Stair) Lines() []Points {
	return slices.Concat([]Points{s.From.Line}, s.Via, []Points{s.To.Line})
}

// Run returns the length in plan along the middles of those lines.
func (s *Stair) Run() (length float64) {
	lines := s.Lines()
	for k, line := range lines[1:] {
		length += r2.Norm(r2.Sub(r2.Add(lines[k][0], lines[k][1]), r2.Add(line[0], line[1]))) / 2
	}
	return length
}

// Edge is where a stair meets a room: two points [x, y, z]. Z is counted from the stair's own.
type Edge struct {
	Line Points
	Z    float64
}

func (e *Edge) decode(d *decoder, n *node, f field) {
	f.low, f.high, f.unit = -maxCoordinate, maxCoordinate, "m"
	if len(n.values) != 2 || n.kind != listNode || slices.ContainsFunc(n.values, func(p *node) bool { return p.kind != listNode || len(p.values) != 3 }) {
		d.problems.at(n, "`%s` must be the two ends of an edge, [[x, y, z], [x, y, z]]", f.key)
		return
	}
	var heights [2]float64
	for i, p := range n.values {
		e.Line, heights[i] = append(e.Line, r2.Vec{X: d.number(p.values[0], f), Y: d.number(p.values[1], f)}), d.number(p.values[2], f)
	}
	e.Z = heights[0]
	if math.Abs(heights[0]-heights[1]) > 0 {
		d.problems.at(n, "both ends of `%s` must be at the same height: it is the edge where the stair meets one floor", f.key)
	}
}

func (r *resolver) stair(s *Stair) {
	const narrowest, shortest, steepest, usualTread, usualSpeed = 0.5, 0.25, 2.0, 0.28, 0.5 // m; m; rise over run; m; m/s
	if slices.ContainsFunc(s.Via, func(line Points) bool { return len(line) != 2 }) {
		r.problems.Add(s.Origin, "via", "each line of `via` runs across the %s, as [[x, y], [x, y]]", s.Kind)
		s.Via = nil
	}
	kinds := []string{Steps, Ramp, Escalator, Walkway}
	moves, stepped, slope := s.Kind == Escalator || s.Kind == Walkway, s.Kind == Steps || s.Kind == Escalator, math.Abs(s.Rise())/s.Run()
	for _, name := range s.EndNames() {
		r.name(&Element{Origin: s.Origin, Name: name}, "stair end", 0, r.kinds)
	}
	switch {
	case !slices.Contains(kinds, s.Kind):
		r.problems.Add(s.Origin, "kind", "unknown kind `%s`%s", s.Kind, Suggest(s.Kind, kinds))
	case s.Run() < shortest-1e-5 || slices.ContainsFunc(s.Lines(), func(line Points) bool { return r2.Norm(r2.Sub(line[0], line[1])) < narrowest-1e-6 }):
		r.problems.Add(s.Origin, "", "%s `%s` must be at least %g m long and %g m wide in plan", s.Kind, s.Name, shortest, narrowest)
	case slope > steepest:
		r.problems.Add(s.Origin, "", "%s `%s` rises %.4g m over %.4g m, which is a ladder", s.Kind, s.Name, math.Abs(s.Rise()), s.Run())
	case stepped && slope == 0:
		r.problems.Add(s.Origin, "", "both edges of %s `%s` are at the same height; something level is a `ramp` or a `walkway`", s.Kind, s.Name)
	case !stepped && (s.Riser != nil || s.Tread != nil):
		r.problems.Add(s.Origin, "", "%s `%s` has no steps, so it takes no `riser` or `tread`", s.Kind, s.Name)
	case !moves && s.Speed != nil:
		r.problems.Add(s.Origin, "speed", "%s `%s` does not move; give it `kind: escalator` or `kind: walkway`, or remove `speed`", s.Kind, s.Name)
	}
	if moves && s.Speed == nil {
		s.Speed = new(usualSpeed)
	}
	if s.OneWay == nil {
		s.OneWay = new(moves && *s.Speed > 0)
	}
	if !stepped {
		return
	}
	if s.Tread == nil {
		s.Tread = new(usualTread)
		if s.Riser != nil {
			*s.Tread = min(max(*s.Riser/slope, 0.1), 2)
		}
	}
	if s.Riser == nil {
		s.Riser = new(min(max(*s.Tread*slope, 0.01), 0.5))
	}
}

// Lift is one car. It fetches people from the floor that calls it, and takes them to its discharge floor.
// Its floors are given by their heights.
type Lift struct {
	Origin
	Name         string    `key:"name"`
	Line         Points    `key:"line" required:"true"`                    // its door, along a wall of each floor at which it stops
	Stops        []float64 `key:"stops" unit:"m" range:"-10000,10000"`     // none means every floor with such a wall
	Discharge    *float64  `key:"discharge" unit:"m" range:"-10000,10000"` // the default is the lowest stop
	Priority     []float64 `key:"priority" unit:"m" range:"-10000,10000"`  // these first; then from the highest down
	CallGroup    string    `key:"call_group"`                              // a call goes to all lifts that give the same name
	Capacity     int       `key:"capacity" range:"1,200"`
	Speed        float64   `key:"speed" unit:"m/s" range:"0.05,25"`
	Acceleration float64   `key:"acceleration" unit:"m/s2" range:"0.05,10"`
	DoorTime     float64   `key:"door_time" unit:"s" range:"0,60"`     // to open, and again to close
	OpenDelay    float64   `key:"open_delay" unit:"s" range:"0.5,600"` // the least time open
	CloseDelay   float64   `key:"close_delay" unit:"s" range:"0,600"`  // the time open after somebody last entered or came up
}

func (l *Lift) setDefaults() {
	l.Capacity, l.Speed, l.Acceleration, l.DoorTime, l.OpenDelay, l.CloseDelay = 12, 1.6, 1, 2.5, 5, 3
}
