package trains

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Opening returns an exit in a wall from jamb to jamb, with the floor on its left.
func Opening(exit *surface.Place) plane.Segment {
	opening, along := exit.Edges[0], exit.Edges[0].Direction()
	for _, edge := range exit.Edges {
		if r2.Dot(r2.Sub(edge.A, opening.A), along) < 0 {
			opening.A = edge.A
		}
		if r2.Dot(r2.Sub(edge.B, opening.B), along) > 0 {
			opening.B = edge.B
		}
	}
	return opening
}

// Thresholds returns the floor on to which people step from a train. It refuses doors that do not have a platform on just one side.
func Thresholds(t *scenario.Train, mesh *surface.Mesh, problems *scenario.Problems) (floor plane.Region) {
	const depth = 0.7 // m
	for k := range mesh.Exits {
		exit := &mesh.Exits[k]
		if !slices.Contains(t.Exits, exit.Name) {
			continue
		}
		edge := Opening(exit)
		inwards := plane.Left(edge.Direction())
		if !exit.InWall || mesh.Levels[exit.Level].OnFloor(plane.Along(edge.At(0.5), inwards, -2*surface.Beside)) {
			problems.Add(t.Origin, "line", "door `%s` of train `%s` has floor on both sides, at %s; draw the train along the edge of its platform, with no room on the track",
				exit.Name, t.Name, mesh.Describe(exit.Level, edge.At(0.5)))
			break
		}
		floor = append(floor, plane.Region{{{edge.A, edge.B, plane.Along(edge.B, inwards, depth), plane.Along(edge.A, inwards, depth)}}}...)
	}
	return floor
}
