package roster

import (
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/goals"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
)

// Group is a crowd or a source, tied to the plan.
type Group struct {
	*scenario.Group
	Journey itinerary.Itinerary
	Level   int32
	Router  uint8
	Region  plane.Region
	Floor   *surface.Patch // nil for a crowd at given points
	Kinds   []Kind
	Members int // so far
}

// Kind is the people of one profile within a group.
type Kind struct {
	scenario.Kind
	Number int32 // among the kinds of all groups
	Pace   int   // on flights, as the book numbers it
	Hops   []itinerary.Hop
	Design *vehicle.Design // or nil
}

// TakesHelp reports whether they are in a vehicle that has places for assistants.
func (k *Kind) TakesHelp() bool { return k.Design != nil && len(k.Design.Places) > 0 }

// Typical returns their median body.
func (k *Kind) Typical() goals.Body { return goals.Body{Radius: k.Radius.Quantile(0.5), Pace: k.Pace} }

// Profiles returns those of all kinds, by Number.
func (r *Roster) Profiles() (all []scenario.Profile) {
	for _, g := range r.Groups {
		for _, k := range g.Kinds {
			all = append(all, k.Profile)
		}
	}
	return all
}

// KindOf returns somebody's kind.
func (r *Roster) KindOf(person *Person) *Kind { return &r.Groups[person.Group].Kinds[person.kind] }

// BodyOf returns what decides where somebody can go.
func (r *Roster) BodyOf(person *Person) goals.Body {
	return goals.Body{Radius: person.Radius, Pace: r.KindOf(person).Pace}
}
