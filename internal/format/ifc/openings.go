package ifc

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// wall is what a wall, column or pane takes of a floor.
type wall struct {
	element *entity
	shape   plane.Region
}

// doorsOn returns those that can be walked through from a level.
func doorsOn(l *level, all []*door) (doors []*door) {
	const highestSill, lowestSill, lowestHead = 0.35, -0.5, 1.6 // m above the floor
	for _, d := range all {
		if d.sill <= l.Z+highestSill && d.head >= l.Z+lowestHead && (d.isBare || d.sill >= l.Z+lowestSill) {
			doors = append(doors, d)
		}
	}
	return doors
}

func holesOf(doors []*door) (holes plane.Region) {
	for _, d := range doors {
		holes = append(holes, d.strip(0.01)...)
	}
	return holes
}

// cutWalls returns them without their doorways. A door leads through all that it stands in, but a bare opening only through its own wall.
func (m *model) cutWalls(walls []wall, doors []*door) (solids plane.Region) {
	const thickestWall, leastLeaf = 0.5, 0.01 // m to either side; m of a leaf's thickness
	holes := draft.NewFinder(holesOf(doors))
	for _, w := range walls {
		for _, rings := range w.shape {
			solid := plane.Region{rings}
			var gone plane.Region
			for _, k := range holes.Indices(solid.Bounds()) {
				d, hole := doors[k], plane.Region{holes.Polygon(k)}
				if d.host == nil && m.Common(solid, hole).Area() > leastLeaf*d.Line.Length() {
					hole = d.strip(thickestWall)
				}
				if !d.isBare {
					gone = append(gone, hole...)
				} else if d.host == w.element || d.host == m.parent[w.element] {
					gone = append(gone, d.strip(0.002)...)
				}
			}
			solids = append(solids, m.Minus(solid, gone)...)
		}
	}
	return solids
}

// clearParts returns what is left of a bare opening beside the glazing, doors, columns and other leaves of its wall that stand in it.
func (m *model) clearParts(d *door, blockers *draft.Finder) (parts []*door) {
	const cavity, touching, narrowest = 0.15, 0.005, 0.4 // m
	way := draft.Strip(d.Line.Shortened(touching, touching), -d.depth/2-cavity, d.depth/2+cavity)
	along, length := d.Line.Direction(), d.Line.Length()
	blocked := [][2]float64{{length, length}}
	for _, rings := range m.Common(way, blockers.Near(way.Bounds())) {
		from, to := length, 0.0
		for _, p := range rings[0] {
			at := r2.Dot(r2.Sub(p, d.Line.A), along)
			from, to = min(from, at), max(to, at)
		}
		blocked = append(blocked, [2]float64{from, to})
	}
	slices.SortFunc(blocked, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	start := 0.0
	for _, span := range blocked {
		if span[0]-start >= narrowest {
			part := *d
			part.Line = d.Line.Shortened(start, length-span[0])
			parts = append(parts, &part)
		}
		start = max(start, span[1])
	}
	return parts
}

// hangDoors gives a level, which has its solids and railings, each of its ways through a wall once.
func (m *model) hangDoors(l *level, all []*door) {
	doors := slices.DeleteFunc(slices.Clone(all), func(d *door) bool { return d.isBare })
	blockers := slices.Concat(l.Solids, holesOf(doors))
	for _, line := range l.Lines {
		blockers = append(blockers, draft.Margin(floorplan.Segments(line), 0.01)...)
	}
	nearBlockers := draft.NewFinder(blockers)
	for _, d := range all {
		if d.isBare {
			doors = append(doors, m.clearParts(d, nearBlockers)...)
		}
	}
	near := draft.NewFinder(holesOf(doors))
	for k, d := range doors {
		// A wall of several leaves has an opening in each, and some models have a door twice.
		twin := slices.ContainsFunc(near.Indices(plane.Pad(d.strip(0).Bounds(), 0.3)), func(j int32) bool {
			other := doors[j].Line
			return int(j) < k && other.Distance(d.Line.At(0.5)) < 0.45 && plane.Distance(other.Closest(d.Line.A), other.Closest(d.Line.B)) > 0.6*d.Line.Length()
		})
		if d.placed = true; !twin {
			hung := d.Door
			hung.Doubtful = d.External && !leadsOut(l, d.Line) // it may lead into a courtyard
			l.Doors = append(l.Doors, hung)
		} else if !d.isBare {
			m.List(draft.Assumed, "doors that lie on another, and count once", "`%s`", d.Name)
		}
	}
}

// leadsOut reports whether the open air is on either side of a door.
func leadsOut(l *level, line plane.Segment) bool {
	return slices.ContainsFunc([]float64{-1.2, -0.8, -0.5, 0.5, 0.8, 1.2}, func(depth float64) bool {
		return l.IsOutside(plane.Along(line.At(0.5), plane.Left(line.Direction()), depth))
	})
}
