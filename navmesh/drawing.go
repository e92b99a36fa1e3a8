package navmesh

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

type strokeKind int

// Outlines enclose something; lines do not.
const (
	roomOutline strokeKind = iota
	obstacleOutline
	flightOutline // the floor that a flight takes from a room
	doorwayOutline
	obstacleLine
	doorLine
	barrierLine
	flightEnd
)

// stroke is one ring or line of a drawing. Its index is the label of its segments.
type stroke struct {
	kind  strokeKind
	owner int   // index of the room, obstacle or gate
	outer int32 // the polygon's outer ring; a hole is a stroke whose outer is another
}

// drawing is all that is drawn on one level, before meshing.
type drawing struct {
	strokes  []stroke
	segments []cdt.Segment
}

func (d *drawing) addRegion(kind strokeKind, owner int, region plane.Region) {
	for _, rings := range region {
		outer := int32(len(d.strokes))
		for _, ring := range rings {
			d.addLine(kind, owner, slices.Concat(ring, ring[:min(1, len(ring))])...)
			d.strokes[len(d.strokes)-1].outer = outer
		}
	}
}

func (d *drawing) addLine(kind strokeKind, owner int, points ...r2.Vec) {
	for i := 1; i < len(points); i++ {
		d.segments = append(d.segments, cdt.Segment{A: surface.ToUnits(points[i-1]), B: surface.ToUnits(points[i]), Label: int32(len(d.strokes))})
	}
	d.strokes = append(d.strokes, stroke{kind: kind, owner: owner})
}

// cover says what lies over one part of a level.
type cover struct {
	rooms    []int
	obstacle bool
	doorway  bool
}

func (c *cover) floor() bool { return !c.obstacle && (c.doorway || len(c.rooms) > 0) }

// covers returns each triangle's cover.
func (d *drawing) covers(t *cdt.Triangulation) ([]*cover, error) {
	faceOf, within, err := t.Faces(func(label int32) bool { return d.strokes[label].kind <= doorwayOutline })
	byFace, covers := make([]*cover, len(within)), make([]*cover, len(faceOf))
	for face, inside := range within {
		byFace[face] = d.coverOf(inside)
	}
	for triangle, face := range faceOf {
		covers[triangle] = byFace[face]
	}
	return covers, err
}

func (d *drawing) coverOf(inside []int32) *cover {
	c := &cover{}
	for _, label := range surface.Enclosing(inside, func(ring int32) int32 { return d.strokes[ring].outer }) {
		switch s := d.strokes[label]; s.kind {
		case roomOutline:
			if !slices.Contains(c.rooms, s.owner) {
				c.rooms = append(c.rooms, s.owner)
			}
		case obstacleOutline, flightOutline:
			c.obstacle = true
		default:
			c.doorway = true
		}
	}
	return c
}

// barrier says whether an edge with floor on its left is a wall or a door.
func (d *drawing) barrier(labels []int32, left, right *cover) (gate surface.Gate, ok bool) {
	gate = surface.NoGate
	if !right.floor() {
		if at := slices.IndexFunc(labels, func(label int32) bool { return d.strokes[label].kind == flightEnd }); at >= 0 {
			gate = surface.Gate(d.strokes[labels[at]].owner)
		}
		return gate, true
	}
	for _, label := range labels {
		switch s := d.strokes[label]; s.kind {
		case obstacleOutline, flightOutline, obstacleLine:
			return surface.NoGate, true
		case roomOutline:
			if !left.doorway || !right.doorway {
				return surface.NoGate, true
			}
		case doorLine:
			gate = surface.Gate(s.owner)
		case barrierLine:
			if gate == surface.NoGate {
				gate = surface.Gate(s.owner)
			}
		case doorwayOutline, flightEnd:
		}
	}
	return gate, gate != surface.NoGate
}
