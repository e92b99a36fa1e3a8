package navmesh

import (
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// placeExits turns the wall along each exit into a gate, so that people pass between its jambs
// and an exit of some width carries what a door of that width does.
func (b *builder) placeExits() {
	for i, spec := range b.plan.Exits {
		var line []plane.Segment
		if spec.Shape == nil {
			line = append(line, b.Segment(spec.Line))
		}
		exit := surface.NewPlace(spec.Name, b.region(spec.Shape), line)
		level, ok := b.locate(b.exit(i), spec.Z, exit.Bounds)
		if !ok {
			continue
		}
		gate := surface.Gate(len(b.Doors) + i)
		exit.Cramped = exit.Region != nil && !hasStandingRoom(b.Levels[level], exit.Region)
		if opening := b.openingFor(b.exit(i), exit, spec.Absorbs, b.Levels[level]); opening != nil {
			exit = surface.NewPlace(spec.Name, nil, open(b.Levels[level], opening, gate))
			exit.InWall = true
		}
		exit.Level, exit.Gate = level, gate
		b.Exits = append(b.Exits, exit)
	}
}

// openingFor returns the wall that an exit replaces, or nil if it lies on open floor.
func (b *builder) openingFor(e element, exit surface.Place, absorbs bool, level *surface.Level) []surface.Stretch {
	var opening []surface.Stretch
	if exit.Region == nil {
		if opening = level.WallsAlong(exit.Edges[0]); opening == nil && level.MeetsFloor(exit.Edges[0]) {
			return nil
		}
	} else {
		if absorbs && !exit.Cramped {
			return nil
		}
		opening = wallBehind(level, exit)
		if opening == nil && len(level.FloorIn(exit.Region).Triangles) > 0 {
			return nil
		}
	}
	if opening == nil {
		b.faults.add(e, "", "exit `%s` is neither on the floor nor along a wall", e.name)
	}
	for _, s := range opening {
		if level.Walls[s.Wall].Gate != surface.NoGate {
			b.faults.add(e, "", "exit `%s` lies on another exit or on a door; remove one of them", e.name)
		}
	}
	return opening
}

// open splits the stretches off their walls as a gate, and returns them.
// What is left of a wall goes to the end of the list, so indices stay valid.
func open(l *surface.Level, stretches []surface.Stretch, gate surface.Gate) []plane.Segment {
	var edges []plane.Segment
	for _, s := range stretches {
		w := l.Walls[s.Wall]
		piece := plane.Segment{A: surface.ToMetres(surface.ToUnits(w.At(s.From))), B: surface.ToMetres(surface.ToUnits(w.At(s.To)))}
		for _, rest := range [2]plane.Segment{{A: w.A, B: piece.A}, {A: piece.B, B: w.B}} {
			if rest.A != rest.B {
				l.Walls = append(l.Walls, surface.Wall{Segment: rest, Gate: w.Gate, TwoSided: w.TwoSided, Barrier: w.Barrier})
			}
		}
		l.Walls[s.Wall] = surface.Wall{Segment: piece, Gate: gate, TwoSided: w.TwoSided}
		edges = append(edges, piece)
	}
	return edges
}
