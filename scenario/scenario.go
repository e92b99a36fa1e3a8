// Package scenario is Wayfield's file format: it reads YAML or JSON, fills in defaults, checks what can
// be checked without meshing the plan, and writes the result back. Units are metres and seconds.
//
// Struct tags drive reading and writing: `key` is the name in the file, `range` the inclusive limits
// of a number, and `required` marks a key that must be given.
package scenario

// FormatVersion is the newest version of the file format that this program reads, and the one it writes.
const FormatVersion = 1

// Scenario is a building, the people in it and the settings of a run.
type Scenario struct {
	Origin
	Version     int                `key:"version" range:"1,1000"`
	Name        string             `key:"name"`
	Description string             `key:"description"`
	Rooms       []Room             `key:"rooms" required:"true"`
	Obstacles   []Obstacle         `key:"obstacles"`
	Doors       []Door             `key:"doors"`
	Exits       []Exit             `key:"exits"`
	Areas       []Area             `key:"areas"`
	Lines       []CountingLine     `key:"lines"`
	Profiles    map[string]Profile `key:"profiles"`
	Crowds      []Crowd            `key:"crowds"`
	Sources     []Source           `key:"sources"`
	Events      []Event            `key:"events"`
	Settings    Settings           `key:"settings"`
}

// Element is what everything placed on the plan has in common.
type Element struct {
	Origin
	Name string  `key:"name"`
	Z    float64 `key:"z" range:"-10000,10000"` // height of the floor it is on
}

// Room is walkable floor. Every edge is a wall, shared edges too, except at doors and exits.
type Room struct {
	Element
	Shape Shape `key:"shape" required:"true"`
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
	Closed  bool     `key:"closed"`                      // at the start
	OneWay  *Side    `key:"one_way"`                     // that people may pass into
	MaxFlow *float64 `key:"max_flow" range:"0.001,1000"` // people a second, both ways together
}

// Exit is a line or shape at which people leave the simulation.
type Exit struct {
	Element
	Line    Points   `key:"line"`
	Shape   Shape    `key:"shape"`
	Closed  bool     `key:"closed"`                      // at the start
	MaxFlow *float64 `key:"max_flow" range:"0.001,1000"` // people a second
}

// Area is a named place to go to, wait in, prefer or avoid (Kretz et al. 2011, section 5.2).
type Area struct {
	Element
	Shape       Shape   `key:"shape" required:"true"`
	Cost        float64 `key:"cost" range:"0.1,100"`        // how many metres each metre here feels like
	SpeedFactor float64 `key:"speed_factor" range:"0.05,3"` // scales walking speed; routes allow for it
}

func (a *Area) setDefaults() { a.Cost, a.SpeedFactor = 1, 1 }

// CountingLine records everybody who crosses it.
type CountingLine struct {
	Element
	Line Points `key:"line" required:"true"`
}

// Profile describes a kind of person. After loading, every crowd and source has all of it filled in.
type Profile struct {
	Speed  *Distribution `key:"speed" range:"0.05,10"`  // desired, m/s
	Radius *Distribution `key:"radius" range:"0.1,0.6"` // of the body, m
	Delay  *Distribution `key:"delay" range:"0,1e6"`    // from entering to setting off, s
}

// Group is what crowds and sources have in common: who the people are, where they appear and where they go.
type Group struct {
	Element
	Shape       Shape  `key:"shape"`
	In          string `key:"in"` // a room or area whose shape to use; resolved on loading
	ProfileName string `key:"profile"`
	Profile
	Strategy  string `key:"strategy"` // in place of the one in the settings
	Goal      Names  `key:"goal"`     // none means any exit
	Itinerary []Leg  `key:"itinerary"`
}

// Leg is one step of an itinerary: go to the nearest of some exits or areas, or wait.
type Leg struct {
	Origin
	Goto Names         `key:"goto"`
	Wait *Distribution `key:"wait" range:"0,1e6"` // s
}

// Crowd is a group that is there at the start.
type Crowd struct {
	Group
	At      Points   `key:"at"`
	Count   *int     `key:"count" range:"0,2000000"`
	Density *float64 `key:"density" range:"0,20"` // people per m² of floor within the shape
}

// Source is a group that arrives over time.
type Source struct {
	Group
	Rate    Rate     `key:"rate" required:"true"`
	From    float64  `key:"from" range:"0,1e6"`
	Until   *float64 `key:"until" range:"0,1e6"`
	Count   *int     `key:"count" range:"0,2000000"` // stop after so many
	Poisson bool     `key:"poisson"`                 // random gaps between arrivals in place of even ones
}

// Event opens or closes doors and exits at a set time.
type Event struct {
	Origin
	At    float64 `key:"at" range:"0,1e6" required:"true"`
	Open  Names   `key:"open"`
	Close Names   `key:"close"`
}

// Groups returns the crowds and then the sources. A person's group number indexes this list.
func (s *Scenario) Groups() []*Group {
	groups := make([]*Group, 0, len(s.Crowds)+len(s.Sources))
	for i := range s.Crowds {
		groups = append(groups, &s.Crowds[i].Group)
	}
	for i := range s.Sources {
		groups = append(groups, &s.Sources[i].Group)
	}
	return groups
}

// Legs returns the group's whole journey: its itinerary, then its goal. A last leg with neither
// Goto nor Wait leads to any exit. A journey that ends at an area ends with the person staying there.
func (g *Group) Legs() []Leg {
	legs := append([]Leg(nil), g.Itinerary...)
	if len(g.Goal) > 0 || len(legs) == 0 || legs[len(legs)-1].Wait != nil {
		legs = append(legs, Leg{Origin: g.Origin, Goto: g.Goal})
	}
	return legs
}
