package scenario

import (
	"maps"
	"reflect"
	"slices"
)

// DefaultWaitWeight has people take the way that is quickest by the clock.
const DefaultWaitWeight = 1.0

// Profile describes a kind of person, or a mix of kinds.
type Profile struct {
	Speed  *Distribution `key:"speed" unit:"m/s" range:"0.05,10"` // desired, m/s
	Radius *Distribution `key:"radius" unit:"m" range:"0.1,0.6"`  // of the body, m
	Delay  *Distribution `key:"delay" unit:"s" range:"0,1e6"`     // from entering to setting off, or to the start of the Decision, s

	// Speeds along the slope, m/s, in place of those that follow from Speed.
	SpeedUp   *Distribution `key:"speed_up" unit:"m/s" range:"0.05,10"`
	SpeedDown *Distribution `key:"speed_down" unit:"m/s" range:"0.05,10"`
	SpeedRamp *Distribution `key:"speed_ramp" unit:"m/s" range:"0.05,10"`

	UsesStairs *bool    `key:"uses_stairs"`                              // and escalators; the default is true
	WalksOn    *float64 `key:"walks_on_escalators" unit:"1" range:"0,1"` // the share who do; the rest stand

	Vehicle  *string `key:"vehicle"`                     // in place of a round body
	Priority *int    `key:"priority" range:"-1000,1000"` // under `steering`, others make way for a higher one

	WaitWeight *float64 `key:"wait_weight" range:"0,100"` // under `dynamic`, what a second of queueing counts for against one of walking

	DoorChoice *OwnDoorChoice `key:"door_choice"`
	Steering   *OwnSteering   `key:"steering"`

	Decision  *Decision          `key:"decision"`
	Familiar  map[string]float64 `key:"familiar" unit:"1" range:"0,1"`        // by exit: the share who make for it, wherever they are
	Follows   *float64           `key:"follows" unit:"1" range:"0,1"`         // the share who take the exit that they see others make for
	DoseLimit *Distribution      `key:"dose_limit" unit:"1" range:"0.01,100"` // the fractional effective dose that incapacitates

	Mix map[string]float64 `key:"mix" range:"0,1e9"` // by profile: its weight
}

// OwnDoorChoice is a profile's constants for the choice of doors. Those that it does not give are the settings'.
type OwnDoorChoice struct {
	Origin
	DoorChoice
}

// OwnSteering is the same for the movement model `steering`.
type OwnSteering struct {
	Origin
	Steering
}

// Decision holds one person's inputs to the Evacuation Decision Model (Reneke 2013; Isenhour 2016, chapter 4).
type Decision struct {
	InvestigateAfter *Distribution `key:"investigate_after" unit:"s" range:"0.1,1e6" required:"true"` // t_I, s
	InvestigateFor   *Distribution `key:"investigate_for" unit:"s" range:"0.1,1e6"`                   // Δt_E, s; by default risk rises at an unchanged rate
	Knowledge        *Distribution `key:"knowledge" range:"-10,100"`                                  // k
	Bystanders       *Distribution `key:"bystanders" range:"0.1,1e9"`                                 // N_O: so many who do not react cancel the alarm
}

// or fills what p leaves unsaid from another profile.
func (p Profile) or(other Profile) Profile {
	own, theirs := reflect.ValueOf(&p).Elem(), reflect.ValueOf(other)
	for i := range own.NumField() {
		if own.Field(i).IsNil() {
			own.Field(i).Set(theirs.Field(i))
		}
	}
	return p
}

// Kind is a profile that is no mix and has a Speed, Radius and Delay, with its share of a group.
type Kind struct {
	Profile
	Name  string
	Share float64
}

// Kinds returns what a group is made of. The shares sum to 1.
func (s *Scenario) Kinds(g *Group) []Kind {
	return s.unmix(Kind{g.or(s.Profiles[g.ProfileName]), g.ProfileName, 1}, nil)
}

func (s *Scenario) unmix(k Kind, kinds []Kind) []Kind {
	mix, total := k.Mix, 0.0
	k.Mix = nil
	if mix == nil {
		return append(kinds, Kind{s.inVehicle(k.or(defaultProfile())), k.Name, k.Share})
	}
	names := slices.Sorted(maps.Keys(mix))
	for _, name := range names {
		total += mix[name]
	}
	for _, name := range names {
		if mix[name] > 0 {
			kinds = s.unmix(Kind{k.or(s.Profiles[name]), name, k.Share * mix[name] / total}, kinds)
		}
	}
	return kinds
}

// Group is what crowds and sources have in common: who the people are, where they appear and where they go.
type Group struct {
	Element
	Shape       Shape  `key:"shape"`
	In          string `key:"in"`   // a room or area whose shape to use; resolved on loading
	File        string `key:"file"` // a table of people or arrivals; read on loading
	ProfileName string `key:"profile"`
	Profile
	Facing    *float64 `key:"facing" range:"-360,360"` // of vehicles at the start, degrees anticlockwise from x
	Strategy  string   `key:"strategy"`                // in place of the one in the settings
	Goal      Names    `key:"goal"`                    // none means any exit
	Itinerary []Leg    `key:"itinerary"`
}

// Crowd is a group that is there at the start.
type Crowd struct {
	Group
	At       Points        `key:"at"`
	People   []Individual  `key:"people"`
	Count    *int          `key:"count" range:"0,2000000"`
	Density  *float64      `key:"density" unit:"/m2" range:"0,20"` // people per m² of floor within the shape
	Together *Distribution `key:"together" range:"1,50"`           // the size of the parties into which it falls
	Party    string        `key:"party"`                           // all crowds that give the same name are one party
}

// Individual is one person of a crowd, with what they do not take from its profile.
type Individual struct {
	Origin
	Name   string   `key:"name"`
	At     Points   `key:"at" required:"true"`
	Speed  *float64 `key:"speed" unit:"m/s" range:"0.05,10"`
	Radius *float64 `key:"radius" unit:"m" range:"0.1,0.6"`
	Delay  *float64 `key:"delay" unit:"s" range:"0,1e6"`
}

// Source is a group that arrives over time.
type Source struct {
	Group
	Rate    *Rate    `key:"rate" unit:"/s"`
	Every   *float64 `key:"every" unit:"s" range:"0.001,1e6"` // in place of a Rate: the time from one arrival to the next, the first at From
	Batch   int      `key:"batch" range:"1,2000000"`          // people in each arrival
	From    float64  `key:"from" unit:"s" range:"0,1e6"`
	Until   *float64 `key:"until" unit:"s" range:"0,1e6"`
	Count   *int     `key:"count" range:"0,2000000"` // stop after so many
	Poisson bool     `key:"poisson"`                 // random gaps between arrivals in place of even ones
}

func (s *Source) setDefaults() { s.Batch = 1 }

// Groups returns the crowds, the sources, and then those who get off the trains. A person's group number indexes this list.
func (c *Contents) Groups() []*Group {
	groups := make([]*Group, 0, len(c.Crowds)+len(c.Sources))
	for i := range c.Crowds {
		groups = append(groups, &c.Crowds[i].Group)
	}
	for i := range c.Sources {
		groups = append(groups, &c.Sources[i].Group)
	}
	for i := range c.Trains {
		groups = append(groups, &c.Trains[i].Group)
	}
	return groups
}
