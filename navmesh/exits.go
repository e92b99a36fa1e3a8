package navmesh

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// flush is the distance within which a wall touches an exit shape, m.
const flush = 0.01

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
		if opening := b.openingFor(b.exit(i), exit, b.Levels[level]); opening != nil {
			exit = surface.NewPlace(spec.Name, nil, open(b.Levels[level], opening, gate))
			exit.InWall = true
		}
		exit.Level, exit.Gate = level, gate
		b.Exits = append(b.Exits, exit)
	}
}

// openingFor returns the wall that an exit replaces, or nil if it lies on open floor.
func (b *builder) openingFor(e element, exit surface.Place, level *surface.Level) []surface.Stretch {
	var opening []surface.Stretch
	if exit.Region == nil {
		if opening = level.WallsAlong(exit.Edges[0]); opening == nil && level.MeetsFloor(exit.Edges[0]) {
			return nil
		}
	} else {
		if hasStandingRoom(level, exit.Region) {
			return nil
		}
		opening = wallsTouching(level, exit)
		if slices.ContainsFunc(opening, func(s surface.Stretch) bool { return level.Walls[s.Wall].TwoSided }) {
			b.faults.add(e, "shape", "exit `%s` is too shallow to stand in and touches a wall with floor behind it; make it %g m deep, or use a `line`",
				e.name, 2*surface.StandingDepth)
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

func hasStandingRoom(l *surface.Level, region plane.Region) bool {
	const samples = 8 // along each side of a triangle
	near := l.WallsIn(plane.Pad(region.Bounds(), surface.StandingDepth))
	for _, t := range l.FloorIn(region).Triangles {
		for u := range samples + 1 {
			for v := range samples + 1 - u {
				p := plane.Along(t.Corners[0], r2.Sub(t.Corners[1], t.Corners[0]), float64(u)/samples)
				p = plane.Along(p, r2.Sub(t.Corners[2], t.Corners[0]), float64(v)/samples)
				if _, clearance := l.NearestWall(near, p, surface.StandingDepth, nil); clearance >= surface.StandingDepth {
					return true
				}
			}
		}
	}
	return false
}

// wallsTouching returns the stretches of wall that lie in the exit's shape or along its edge.
// Stretches too short to walk through, such as the side walls at the ends of a strip, are left out.
func wallsTouching(l *surface.Level, exit surface.Place) []surface.Stretch {
	var touching []surface.Stretch
	for i, w := range l.Walls {
		cuts := []float64{0, 1}
		for _, edge := range exit.Edges {
			if t, ok := w.Crossing(edge); ok {
				cuts = append(cuts, t)
			}
			if q := w.Closest(edge.A); plane.Distance(q, edge.A) <= flush {
				cuts = append(cuts, plane.Distance(w.A, q)/w.Length())
			}
		}
		slices.Sort(cuts)
		whole := surface.Stretch{Wall: i, From: 1}
		for j := 1; j < len(cuts); j++ {
			middle := w.At((cuts[j-1] + cuts[j]) / 2)
			if _, distance := plane.Nearest(exit.Edges, middle); distance <= flush || exit.Region.Contains(middle) {
				whole.From, whole.To = min(whole.From, cuts[j-1]), max(whole.To, cuts[j])
			}
		}
		if (whole.To-whole.From)*w.Length() > surface.StandingDepth+flush {
			touching = append(touching, whole)
		}
	}
	return touching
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
