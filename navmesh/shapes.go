package navmesh

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// An exit that is drawn as a shape against a wall stands for an opening in that wall. Lengths in metres.
const (
	flush        = 0.01 // within which a wall touches a shape
	shapeSlack   = 0.15 // by which a shape may miss its wall
	deepestShape = 1.0  // into the floor
)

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

// face is the stretches of one wall, straight or gently curved, that an exit shape lies against.
type face struct {
	stretches []surface.Stretch
	chord     plane.Segment // from one end of them to the other
}

// wallBehind returns the wall for which an exit shape stands, or nil if it stands on open floor.
func wallBehind(l *surface.Level, exit surface.Place) []surface.Stretch {
	floor := l.FloorIn(exit.Region)
	for _, offset := range []float64{0, shapeSlack / 3, shapeSlack + flush} {
		var faces []face
		for _, f := range facesOf(l, wallsTouching(l, exit, offset)) {
			if f.chord.Length() > surface.StandingDepth+flush { // shorter ones are the side walls at the ends of a strip
				faces = append(faces, f)
			}
		}
		if len(faces) == 0 {
			continue
		}
		// A strip too thin to stand in may run round a corner, or along several walls.
		if thin := slices.DeleteFunc(slices.Clone(faces), func(f face) bool { return flanks(f, faces) }); exit.Cramped && len(thin) > 1 {
			var all []surface.Stretch
			for _, f := range thin {
				all = append(all, f.stretches...)
			}
			return all
		}
		var best *face
		for k, f := range faces {
			if !flanks(f, faces) && depthFrom(f.chord, floor) <= deepestShape+offset+flush && (best == nil || f.chord.Length() > best.chord.Length()+flush) {
				best = &faces[k]
			}
		}
		if best == nil {
			return nil
		}
		return best.stretches
	}
	return nil
}

// flanks reports whether a face is one side of a passage that the shape spans, so that another face lies opposite it.
func flanks(f face, faces []face) bool {
	const parallel = 0.95 // a cosine
	return slices.ContainsFunc(faces, func(other face) bool {
		across := math.Abs(f.chord.Side(other.chord.At(0.5))) / f.chord.Length()
		return math.Abs(r2.Dot(f.chord.Direction(), other.chord.Direction())) > parallel && across > surface.StandingDepth
	})
}

// depthFrom returns how far some floor reaches from the line of a wall.
func depthFrom(wall plane.Segment, floor *surface.Patch) (depth float64) {
	for _, t := range floor.Triangles {
		for _, corner := range t.Corners {
			depth = max(depth, math.Abs(wall.Side(corner))/wall.Length())
		}
	}
	return depth
}

// facesOf joins the stretches that meet at a slight angle.
func facesOf(l *surface.Level, stretches []surface.Stretch) (faces []face) {
	const slight = 0.85 // a cosine
	for _, s := range stretches {
		w := l.Walls[s.Wall]
		joined := face{[]surface.Stretch{s}, plane.Segment{A: w.At(s.From), B: w.At(s.To)}}
		faces = slices.DeleteFunc(faces, func(f face) bool {
			meets := min(f.chord.Distance(joined.chord.A), f.chord.Distance(joined.chord.B)) < flush
			if !meets || math.Abs(r2.Dot(f.chord.Direction(), w.Direction())) < slight {
				return false
			}
			ends := []r2.Vec{f.chord.A, f.chord.B, joined.chord.A, joined.chord.B}
			along := func(a, b r2.Vec) int { return cmp.Compare(r2.Dot(a, w.Direction()), r2.Dot(b, w.Direction())) }
			joined = face{append(joined.stretches, f.stretches...), plane.Segment{A: slices.MinFunc(ends, along), B: slices.MaxFunc(ends, along)}}
			return true
		})
		faces = append(faces, joined)
	}
	return faces
}

// wallsTouching returns the stretches of wall that lie in the exit's shape or along its edge, once moved some way into the floor.
// The far face of a wall that the shape reaches into is left out.
func wallsTouching(l *surface.Level, exit surface.Place, offset float64) (touching []surface.Stretch) {
	for _, index := range l.WallsIn(plane.Pad(exit.Bounds, offset+flush)) {
		w := l.Walls[index]
		if w.Gate != surface.NoGate && w.TwoSided { // a door
			continue
		}
		for _, side := range []float64{1, -1} {
			shift := r2.Scale(side*offset, plane.Left(w.Direction()))
			from, to := within(plane.Segment{A: r2.Add(w.A, shift), B: r2.Add(w.B, shift)}, exit)
			if (to-from)*w.Length() > flush {
				touching = append(touching, surface.Stretch{Wall: int(index), From: from, To: to})
				break
			}
			if !w.TwoSided {
				break
			}
		}
	}
	return withoutFarFaces(l, exit, touching)
}

// within returns the first and last share of a line that lies in a shape or along its edge.
func within(line plane.Segment, exit surface.Place) (from, to float64) {
	cuts := []float64{0, 1}
	for _, edge := range exit.Edges {
		if t, ok := line.Crossing(edge); ok {
			cuts = append(cuts, t)
		}
		if q := line.Closest(edge.A); plane.Distance(q, edge.A) <= flush {
			cuts = append(cuts, plane.Distance(line.A, q)/line.Length())
		}
	}
	slices.Sort(cuts)
	from = 1
	for j := 1; j < len(cuts); j++ {
		middle := line.At((cuts[j-1] + cuts[j]) / 2)
		if _, distance := plane.Nearest(exit.Edges, middle); distance <= flush || exit.Region.Contains(middle) {
			from, to = min(from, cuts[j-1]), max(to, cuts[j])
		}
	}
	return from, to
}

// withoutFarFaces drops, of two faces that lie back to back, the one before which the shape covers no floor.
func withoutFarFaces(l *surface.Level, exit surface.Place, stretches []surface.Stretch) []surface.Stretch {
	covers := func(s surface.Stretch) bool {
		w := l.Walls[s.Wall]
		return w.TwoSided || exit.Region.Contains(plane.Along(w.At((s.From+s.To)/2), plane.Left(w.Direction()), 2*flush))
	}
	if !slices.ContainsFunc(stretches, covers) {
		return stretches
	}
	return slices.DeleteFunc(stretches, func(s surface.Stretch) bool { return !covers(s) })
}
