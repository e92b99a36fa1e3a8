package route

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

const (
	sightInterval   = 0.25 // s between checks that a walker can still see the next point of their path
	checksPerReview = 12   // of those, between checks that they get along it
	leastGain       = 0.2  // m from one review to the next
	cornerWatch     = 1.2  // m within which a corner beside the path is steered round
)

// guide walks people along paths through the navmesh. Somebody for whom it has no path, as when every way
// is closed for now, follows the distance field, which leads to a gate that will open.
type guide struct {
	Brief
	barriers     []surface.Doorway
	changes      int
	byRadius     map[float64]*surface.Ways
	ways         []*surface.Ways // by goal
	corners      []*plane.Index  // by level
	searches     []search        // by worker
	trips        []trip          // by person
	sightGlances int
}

type search struct {
	surface.Search
	path surface.Path      // scratch
	door [1]surface.Target // likewise
	_    [64]byte          // keeps the searches of two threads off one cache line
}

// trip is one person's path, and what it was planned for.
type trip struct {
	surface.Path
	length   float64 // when it was planned, m
	checks   int
	reviewed float64 // Remaining at the last review
	found    bool
	goal     int32
	changes  int // 0 before the first plan: the gates are set once at the start
}

func newGuide(b Brief, barriers []surface.Doorway) *guide {
	g := &guide{Brief: b, barriers: barriers, searches: make([]search, b.Pool.Workers()), sightGlances: max(1, b.stepsIn(sightInterval)/b.Glance), changes: -1}
	for _, level := range b.Mesh.Levels {
		boxes := make([]r2.Box, len(level.Corners))
		for i, corner := range level.Corners {
			boxes[i] = plane.Pad(r2.Box{Min: corner, Max: corner}, cornerWatch)
		}
		g.corners = append(g.corners, plane.NewIndex(boxes))
	}
	crowd.Attach(&b.People, &g.trips)
	return g
}

// update prepares the plan for new goals, and for all after the gates have changed. It returns the first of those.
func (g *guide) update() (firstNew int) {
	if g.changes != g.Changes {
		g.changes, g.ways, g.byRadius = g.Changes, nil, map[float64]*surface.Ways{}
	}
	firstNew = len(g.ways)
	for _, goal := range g.Goals[firstNew:] {
		if g.byRadius[goal.Radius] == nil && len(goal.Places) > 0 {
			g.byRadius[goal.Radius] = g.Mesh.NewWays(goal.Radius, g.Open, g.barriers)
		}
		g.ways = append(g.ways, g.byRadius[goal.Radius])
	}
	return firstNew
}

// targets returns the lines by which a place is reached; none if it is closed.
func (g *guide) targets(place *surface.Place, radius float64) []surface.Target {
	if place.Gate != surface.NoGate && !g.Open[place.Gate] {
		return nil
	}
	return g.Layout.Targets(place, radius)
}

// outdated reports whether person i's trip was planned for another goal or other gates, and marks it as current.
func (g *guide) outdated(i int) bool {
	t := &g.trips[i]
	outdated := t.goal != g.Goal[i] || t.changes != g.Changes+1
	t.goal, t.changes = g.Goal[i], g.Changes+1
	return outdated
}

// strayed reports whether person i has lost sight of their path, or has passed its end.
func (g *guide) strayed(i int) bool {
	t, p := &g.trips[i], g.Position[i]
	if t.found && (t.End.Level != int(g.Level[i]) || len(t.Bends) == 0 && r2.Dot(r2.Sub(p, t.End.Line.A), t.End.Front) < 0) {
		return true
	}
	if (g.Steps/g.Glance+int(g.ID[i]))%g.sightGlances != 0 || g.Held[i] > 0 {
		return false
	}
	t.checks++
	if t.checks%checksPerReview == 0 { // a path can be in sight and yet stale, after a push round a corner
		stale := g.Remaining[i] > t.reviewed-leastGain
		t.reviewed = g.Remaining[i]
		if stale {
			return true
		}
	}
	return !t.found || !g.ways[t.goal].Leads(int(g.Level[i]), p, &t.Path)
}

func (g *guide) searchFrom(worker, i int) *search {
	s := &g.searches[worker]
	s.From(g.ways[g.Goal[i]], int(g.Level[i]), g.Position[i])
	return s
}

// plan gives person i the shortest path to any of the targets, from a search that starts where they are.
func (g *guide) plan(s *search, i int, targets []surface.Target) {
	t := &g.trips[i]
	t.length = s.To(targets)
	t.found = !math.IsInf(t.length, 1)
	if t.found {
		s.Trace(&t.Path)
	}
}

// follow sets person i's Heading, and their Remaining as far as the path goes.
func (g *guide) follow(i int) {
	t, p := &g.trips[i], g.Position[i]
	if !t.found {
		g.Heading[i] = g.Atlas.shortestWay(i)
		return
	}
	room := surface.JambRoom(g.Radius[i])
	way, heading := t.wayTo(p, len(t.Bends), room)
	for ; len(t.Bends) > 0; t.Bends = t.Bends[:len(t.Bends)-1] {
		bend := &t.Bends[len(t.Bends)-1]
		nextWay, nextHeading := t.wayTo(p, len(t.Bends)-1, room)
		if bend.Side*r2.Cross(way, nextWay) > 0 || bend.Side*r2.Cross(heading, nextHeading) > 0 { // the string, or the body, would cut the corner
			g.Heading[i], g.Remaining[i] = g.clearCorners(i, way, heading, room), plane.Length(way)+bend.Rest
			return
		}
		way, heading = nextWay, nextHeading
	}
	g.Heading[i], g.Remaining[i] = g.clearCorners(i, way, heading, room), plane.Length(way)+t.Rest
}

// wayTo returns the string from p to the point of the path that has so many bends left, itself included,
// and the heading that takes a body there.
func (t *trip) wayTo(p r2.Vec, bends int, room float64) (way, heading r2.Vec) {
	if bends == 0 {
		return r2.Sub(t.End.Line.Closest(p), p), plane.Unit(t.End.Way(p))
	}
	way = r2.Sub(t.Bends[bends-1].Corner, p)
	return way, tangent(way, t.Bends[bends-1].Side*room)
}

// tangent returns the direction that passes a point with the given room on the left; on the right if negative.
func tangent(offset r2.Vec, room float64) r2.Vec {
	distance := plane.Length(offset)
	sin := plane.Clamp(room/distance, -1, 1)
	return r2.Scale(1/distance, plane.Along(r2.Scale(math.Sqrt(1-sin*sin), offset), plane.Left(offset), -sin))
}

// clearCorners turns a heading just enough for the body to pass the nearest corner that it would brush.
// The corner stays on the side on which the taut string, given by way, has it.
func (g *guide) clearCorners(i int, way, heading r2.Vec, room float64) r2.Vec {
	const rounding = 0.01 // m; keeps the corner at the end of the string out
	reach := plane.Clamp(plane.Length(way)-rounding, 0, cornerWatch)
	cleared, nearest := heading, reach*reach
	for _, index := range g.corners[g.Level[i]].At(g.Position[i]) {
		offset := r2.Sub(g.Mesh.Levels[g.Level[i]].Corners[index], g.Position[i])
		if squared := r2.Norm2(offset); squared < nearest && r2.Dot(offset, heading) > 0 {
			if side := math.Copysign(1, r2.Cross(way, offset)); side*r2.Cross(heading, offset) < room {
				cleared, nearest = tangent(offset, side*room), squared
			}
		}
	}
	return cleared
}

func dividingDoorways(layout *surface.Layout) []surface.Doorway {
	return slices.DeleteFunc(slices.Clone(layout.Doorways), func(d surface.Doorway) bool { return !d.Divides() })
}
