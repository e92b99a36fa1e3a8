package dxf

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/linework"
)

type lengthUnit struct {
	name, flag string
	metres     float64
}

// drawingUnits go by $INSUNITS.
var drawingUnits = map[int]lengthUnit{
	1: {"inches", "in", 0.0254}, 2: {"feet", "ft", 0.3048}, 4: {"millimetres", "mm", 0.001}, 5: {"centimetres", "cm", 0.01}, 6: {"metres", "m", 1},
	7: {"kilometres", "", 1000}, 10: {"yards", "", 0.9144}, 14: {"decimetres", "", 0.1}, 21: {"US survey feet", "", 1200.0 / 3937},
}

var (
	metres, millimetres = drawingUnits[6], drawingUnits[4]
	usualUnits          = []lengthUnit{metres, drawingUnits[2], drawingUnits[1], drawingUnits[5], millimetres}
)

// scale is what a drawing shows of its unit, in that unit.
type scale struct {
	size       r2.Vec  // of the plan
	leaf, exit float64 // the usual width of each, or 0
}

func median(values []float64) float64 {
	if slices.Sort(values); values == nil {
		return 0
	}
	return values[len(values)/2]
}

func scaleOf(drawn []figure) scale {
	var plan, doors [][]r2.Vec
	var leaves, exits []float64
	for _, f := range drawn {
		switch {
		case len(f.points) == 1:
		case makesFloor(f.role):
			plan = append(plan, f.lines()...)
		case f.role == "exits":
			exits = append(exits, draft.Extent(draft.Bounds(f.lines())))
		case f.role == "doors" || f.role == draft.Openings:
			doors = append(doors, f.points)
		}
	}
	for _, swing := range linework.Swings(doors) {
		leaves = append(leaves, swing.Radius())
	}
	if leaves != nil { // handles and hinges have arcs too
		widest := slices.Max(leaves)
		leaves = slices.DeleteFunc(leaves, func(leaf float64) bool { return leaf < widest/5 })
	}
	return scale{draft.Bounds(plan).Size(), median(leaves), median(exits)}
}

// chooseUnit returns the metres in a unit: as the drawing says, unless its doors or its size speak against that.
func chooseUnit(d *draft.Draft, declared int, s scale) float64 {
	const smallest, largest = 3, 3000                 // m across
	const surelyMetres, surelyMillimetres = 150, 3000 // units across
	const narrowestLeaf, widestLeaf, widestExit = 0.6, 1.3, 20
	if d.Unit != 0 {
		return d.Unit
	}
	stated, extent := drawingUnits[declared], max(s.size.X, s.size.Y)
	fits := func(u lengthUnit) bool { return extent*u.metres >= smallest && extent*u.metres <= largest }
	byDoors := slices.IndexFunc(usualUnits, func(u lengthUnit) bool {
		return fits(u) && s.leaf*u.metres >= narrowestLeaf && s.leaf*u.metres <= widestLeaf
	})
	unit, why := stated, "since it names no unit"
	if stated.name != "" {
		why = "although it says " + stated.name
	}
	switch leaf := s.leaf * stated.metres; {
	case byDoors >= 0 && (leaf < linework.NarrowestLeaf || leaf > linework.WidestLeaf):
		unit = usualUnits[byDoors]
		why += fmt.Sprintf(" and its doors are then %.2f m wide", s.leaf*unit.metres)
	case fits(stated):
	case extent <= surelyMetres || s.exit > 0 && s.exit <= widestExit && fits(metres):
		unit = metres
	case extent >= surelyMillimetres:
		unit = millimetres
	default:
		var choices []string
		for _, u := range slices.DeleteFunc(slices.Clone(usualUnits), func(u lengthUnit) bool { return !fits(u) }) {
			choices = append(choices, fmt.Sprintf("--unit %s for %.3g × %.3g m", u.flag, s.size.X*u.metres, s.size.Y*u.metres))
		}
		d.Fail("the unit is in doubt, %s; give %s", strings.Replace(why, "although it says", "since the plan is too small or large in", 1), strings.Join(choices, ", or "))
	}
	if unit == stated {
		why = "as it says"
	}
	if unit != stated || unit.metres != 1 {
		d.Note("the drawing is read in %s, %s, which makes the plan %.4g × %.4g m; --unit changes that", unit.name, why, s.size.X*unit.metres, s.size.Y*unit.metres)
	}
	return unit.metres
}
