package surface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Lengths in metres.
const (
	exitSlack = 0.25 // by which an exit line may miss the wall it is meant for
	flush     = 0.01 // within which a wall touches an exit shape

	// StandingDepth is how far from the walls some of an exit shape must lie for people to walk into it.
	// A shallower shape stands for an opening in the wall that it touches.
	StandingDepth = 0.3
)

// stretch is part of a wall, as fractions of its length.
type stretch struct {
	wall     int
	from, to float64
}

// placeExits turns the wall along each exit into a gate, so that people pass between its jambs
// and an exit of some width carries what a door of that width does.
func (b *builder) placeExits() {
	for i, spec := range b.scenario.Exits {
		var line []plane.Segment
		if spec.Line != nil {
			line = append(line, b.segment(spec.Line))
		}
		exit := newPlace(spec.Name, b.Region(spec.Shape), line)
		level, ok := b.locate(spec.Element, exit.Bounds)
		if !ok {
			continue
		}
		gate := Gate(len(b.Doors) + i)
		if opening := b.openingFor(spec, exit, b.Levels[level]); opening != nil {
			exit = newPlace(spec.Name, nil, b.Levels[level].open(opening, gate))
			exit.InWall = true
		}
		exit.Level, exit.Gate = level, gate
		b.Exits = append(b.Exits, exit)
	}
}

// openingFor returns the wall that an exit replaces, or nil if it lies on open floor.
func (b *builder) openingFor(spec scenario.Exit, exit Place, level *Level) []stretch {
	var opening []stretch
	if exit.Region == nil {
		if opening = level.wallsAlong(exit.Edges[0]); opening == nil && level.meetsFloor(exit.Edges[0]) {
			return nil
		}
	} else {
		if level.hasStandingRoom(exit.Region) {
			return nil
		}
		opening = level.wallsTouching(exit)
		if slices.ContainsFunc(opening, func(s stretch) bool { return level.Walls[s.wall].twoSided }) {
			b.problems.Add(spec.Origin, "shape", "exit `%s` is too shallow to stand in and touches a wall with floor behind it; make it %g m deep, or use a `line`",
				spec.Name, 2*StandingDepth)
		}
	}
	if opening == nil {
		b.problems.Add(spec.Origin, "", "exit `%s` is neither on the floor nor along a wall", spec.Name)
	}
	for _, s := range opening {
		if level.Walls[s.wall].Gate != NoGate {
			b.problems.Add(spec.Origin, "", "exit `%s` lies on another exit or on a door; remove one of them", spec.Name)
		}
	}
	return opening
}

// wallsAlong returns the face of wall that runs beside at least half of the line, if there is one.
func (l *Level) wallsAlong(line plane.Segment) []stretch {
	const parallel, bulge = 0.8, 0.1 // a cosine; metres
	along, length := line.Direction(), line.Length()
	var candidates []stretch
	var misses []float64
	for i, w := range l.Walls {
		if math.Abs(r2.Dot(w.Direction(), along)) < parallel {
			continue
		}
		a, b := r2.Dot(r2.Sub(w.A, line.A), along), r2.Dot(r2.Sub(w.B, line.A), along)
		from, to := plane.Clamp(-a/(b-a), 0, 1), plane.Clamp((length-a)/(b-a), 0, 1)
		s := stretch{i, min(from, to), max(from, to)}
		miss := max(line.Distance(w.At(s.from)), line.Distance(w.At(s.to)))
		if (s.to-s.from)*w.Length() > 1e-3 && miss <= exitSlack {
			candidates, misses = append(candidates, s), append(misses, miss)
		}
	}
	if candidates == nil {
		return nil
	}
	nearestMiss := slices.Min(misses)
	nearest := l.Walls[candidates[slices.Index(misses, nearestMiss)].wall]
	var face []stretch
	covered := 0.0
	for i, s := range candidates {
		w := l.Walls[s.wall]
		sameFace := w.twoSided == nearest.twoSided && (w.twoSided || r2.Dot(w.Direction(), nearest.Direction()) > 0)
		if sameFace && misses[i] <= nearestMiss+bulge {
			face = append(face, s)
			covered += (s.to - s.from) * w.Length()
		}
	}
	if covered < length/2 {
		return nil
	}
	return face
}

func (l *Level) hasStandingRoom(region plane.Region) bool {
	const samples = 8 // along each side of a triangle
	near := l.wallsIn(plane.Pad(region.Bounds(), StandingDepth))
	for _, t := range l.FloorIn(region).Triangles {
		for u := range samples + 1 {
			for v := range samples + 1 - u {
				p := plane.Along(t.Corners[0], r2.Sub(t.Corners[1], t.Corners[0]), float64(u)/samples)
				p = plane.Along(p, r2.Sub(t.Corners[2], t.Corners[0]), float64(v)/samples)
				if _, clearance := l.nearestWall(near, p, StandingDepth, nil); clearance >= StandingDepth {
					return true
				}
			}
		}
	}
	return false
}

// wallsIn returns the walls whose boxes meet a box. It needs no index.
func (l *Level) wallsIn(box r2.Box) (indices []int32) {
	for i := range l.Walls {
		if plane.BoxesMeet(box, l.Walls[i].Bounds()) {
			indices = append(indices, int32(i))
		}
	}
	return indices
}

// wallsTouching returns the stretches of wall that lie in the exit's shape or along its edge.
// Stretches too short to walk through, such as the side walls at the ends of a strip, are left out.
func (l *Level) wallsTouching(exit Place) []stretch {
	var touching []stretch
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
		whole := stretch{i, 1, 0}
		for j := 1; j < len(cuts); j++ {
			middle := w.At((cuts[j-1] + cuts[j]) / 2)
			if _, distance := plane.Nearest(exit.Edges, middle); distance <= flush || exit.Region.Contains(middle) {
				whole.from, whole.to = min(whole.from, cuts[j-1]), max(whole.to, cuts[j])
			}
		}
		if (whole.to-whole.from)*w.Length() > StandingDepth+flush {
			touching = append(touching, whole)
		}
	}
	return touching
}

// open splits the stretches off their walls as a gate, and returns them.
// What is left of a wall goes to the end of the list, so indices stay valid.
func (l *Level) open(stretches []stretch, gate Gate) []plane.Segment {
	var edges []plane.Segment
	for _, s := range stretches {
		w := l.Walls[s.wall]
		piece := plane.Segment{A: toMetres(toUnits(w.At(s.from))), B: toMetres(toUnits(w.At(s.to)))}
		for _, rest := range [2]plane.Segment{{A: w.A, B: piece.A}, {A: piece.B, B: w.B}} {
			if rest.A != rest.B {
				l.Walls = append(l.Walls, Wall{rest, w.Gate, w.twoSided, w.barrier})
			}
		}
		l.Walls[s.wall] = Wall{Segment: piece, Gate: gate, twoSided: w.twoSided}
		edges = append(edges, piece)
	}
	return edges
}
