// Package scenario is Wayfield's file format: it reads YAML or JSON, fills in defaults, checks what can
// be checked without meshing the plan, and writes the result back. Units are metres and seconds.
//
// Struct tags drive reading and writing: `key` is the name in the file, `range` the inclusive limits
// of a number, `unit` what it is kept in, and `required` marks a key that must be given.
package scenario

// FormatVersion is the newest version of the file format that this program reads, and the one it writes.
const FormatVersion = 1

// Scenario is a building, the people in it and the settings of a run.
type Scenario struct {
	Origin
	Version     int    `key:"version" range:"1,1000"`
	Name        string `key:"name"`
	Description string `key:"description"`
	Contents
	Floors   []Floor            `key:"floors"` // copied into the Contents on loading
	Lifts    []Lift             `key:"lifts"`
	Profiles map[string]Profile `key:"profiles"`
	Vehicles map[string]Vehicle `key:"vehicles"`
	Teams    map[string]Team    `key:"teams"`
	Events   []Event            `key:"events"`
	FDS      *FDS               `key:"fds"`
	Settings Settings           `key:"settings"`

	Warnings Problems // from reading its files
	Notes    Problems // what was assumed on importing it
}

// Contents are the things that are placed at some height.
type Contents struct {
	Rooms     []Room         `key:"rooms"`
	Obstacles []Obstacle     `key:"obstacles"`
	Doors     []Door         `key:"doors"`
	Barriers  []Barrier      `key:"barriers"`
	Stairs    []Stair        `key:"stairs"`
	Exits     []Exit         `key:"exits"`
	Areas     []Area         `key:"areas"`
	Lines     []CountingLine `key:"lines"`
	Crowds    []Crowd        `key:"crowds"`
	Sources   []Source       `key:"sources"`
	Hazards   []Hazard       `key:"hazards"`
	Trains    []Train        `key:"trains"`

	// Loading turns these into the things above.
	Gates    []GateLine    `key:"gates"`
	Counters []CounterLine `key:"counters"`
	Seating  []Seating     `key:"seating"`
}

// Element is what everything placed on the plan has in common.
type Element struct {
	Origin
	Name string  `key:"name"`
	Z    float64 `key:"z" unit:"m" range:"-10000,10000"` // height of the floor it is on
}

// Room is walkable floor. Every edge is a wall, shared edges too, except at doors and exits.
type Room struct {
	Element
	Shape    Shape `key:"shape" required:"true"`
	Capacity *int  `key:"capacity" range:"1,2000000"` // moved to an area of the same name on loading
}

// Obstacle is a solid shape, or a wall of no thickness along a line of two or more points.
type Obstacle struct {
	Element
	Shape Shape  `key:"shape"`
	Line  Points `key:"line"`
}

// Door is an opening along the wall between two rooms, or a line from wall to wall within one.
type Door struct {
	Element
	Line    Points   `key:"line" required:"true"`
	Closed  bool     `key:"closed"`                                // at the start
	OneWay  *Side    `key:"one_way"`                               // that people may pass into
	MaxFlow *float64 `key:"max_flow" unit:"/s" range:"0.001,1000"` // people a second, both ways together
}

// Barrier is a wall along a line of two or more points, which events take away and put back.
type Barrier struct {
	Element
	Line   Points `key:"line" required:"true"`
	Closed bool   `key:"closed"` // at the start
}

func (b *Barrier) setDefaults() { b.Closed = true }

// Exit is a line or shape at which people leave the simulation.
type Exit struct {
	Element
	Line    Points   `key:"line"`
	Shape   Shape    `key:"shape"`
	Absorbs bool     `key:"absorbs"`                               // people leave on entering the shape from any side, even if it lies against a wall
	Closed  bool     `key:"closed"`                                // at the start
	MaxFlow *float64 `key:"max_flow" unit:"/s" range:"0.001,1000"` // people a second
}

// Area is a named place to go to, wait in, prefer or avoid (Kretz et al. 2011, section 5.2).
type Area struct {
	Element
	Shape       Shape   `key:"shape" required:"true"`
	Cost        float64 `key:"cost" range:"0.1,100"`        // how many metres each metre here feels like
	SpeedFactor float64 `key:"speed_factor" range:"0.05,3"` // scales walking speed; routes allow for it
	Fill        bool    `key:"fill"`                        // people go in, and stand as far from the way in as they can
	Capacity    *int    `key:"capacity" range:"1,2000000"`  // nobody enters while so many are in it

	Service *Distribution `key:"service" unit:"s" range:"0,1e6"` // for which whoever goes there stays, s
}

func (a *Area) setDefaults() { a.Cost, a.SpeedFactor = 1, 1 }

// CountingLine records everybody who crosses it.
type CountingLine struct {
	Element
	Line Points `key:"line" required:"true"`
}

// Event opens or closes doors, exits, barriers and stairs at a set time.
type Event struct {
	Origin
	At    float64 `key:"at" unit:"s" range:"0,1e6" required:"true"`
	Open  Names   `key:"open"`
	Close Names   `key:"close"`

	Every *float64 `key:"every" unit:"s" range:"1,1e6"` // from one time to the next, if it recurs
	Until *float64 `key:"until" unit:"s" range:"0,1e6"`
}

// Times returns when an event takes place, up to the first time after some end.
func (e *Event) Times(end float64) []float64 {
	times := []float64{e.At}
	for k := 1.0; e.Every != nil && times[len(times)-1] <= end; k++ {
		next := e.At + k**e.Every
		if e.Until != nil && next > *e.Until+1e-9 {
			break
		}
		times = append(times, next)
	}
	return times
}
