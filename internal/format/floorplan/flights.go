package floorplan

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const (
	approach    = 0.4 // of floor before each end of a flight; the mesh needs 0.35
	narrowStair = 0.5
	headroom    = 1.9
	soffit      = 0.4 // from the treads of a flight down to its underside
)

// Flight is a stair, ramp or escalator without a landing in it.
type Flight struct {
	Name         string
	Lines        []plane.Segment // across it, from its foot to its head, each with the head on its right
	Low, High    float64
	Riser, Tread float64 // 0 if they are not known
	Downwards    bool    // it is written from its head to its foot, for Keys that make it one-way
	Keys         draft.Item

	eitherWay bool // its two lines may be the wrong way round
}

// Landing is floor between flights.
type Landing struct {
	Name  string
	Z     float64
	Shape plane.Region
}

// end returns the line at its foot (0) or head (1), with the floor on its left, and its height.
func (f *Flight) end(end int) (plane.Segment, float64) {
	if end == 0 {
		return f.Lines[0], f.Low
	}
	return f.Lines[len(f.Lines)-1].Reversed(), f.High
}

func (f *Flight) setEnd(end int, line plane.Segment, z float64) {
	if end == 0 {
		f.Lines[0], f.Low = line, z
	} else {
		f.Lines[len(f.Lines)-1], f.High = line.Reversed(), z
	}
}

func (f *Flight) outline() plane.Region { return plane.Region{{plane.Band(f.Lines)}} }

// partBelow returns the outline from its foot, which must be lower, up to some height.
func (f *Flight) partBelow(z float64) plane.Region {
	left := f.run() * (z - f.Low) / (f.High - f.Low)
	for k := 1; k < len(f.Lines); k++ {
		from, to := f.Lines[k-1], f.Lines[k]
		length := plane.Distance(from.At(0.5), to.At(0.5))
		if left < length {
			last := plane.Segment{A: plane.Segment{A: from.A, B: to.A}.At(left / length), B: plane.Segment{A: from.B, B: to.B}.At(left / length)}
			return plane.Region{{plane.Band(append(f.Lines[:k:k], last))}}
		}
		left -= length
	}
	return f.outline()
}

func (f *Flight) run() (length float64) {
	for k := 1; k < len(f.Lines); k++ {
		length += plane.Distance(f.Lines[k-1].At(0.5), f.Lines[k].At(0.5))
	}
	return length
}

// storeyNear returns the storey within some height of another, and makes one if there is none.
func (b *builder) storeyNear(z, within float64) *storey {
	var nearest *storey
	for _, s := range b.storeys {
		if math.Abs(s.Z-z) <= within {
			nearest, within = s, math.Abs(s.Z-z)
		}
	}
	if nearest == nil {
		nearest = &storey{Storey: &Storey{Z: math.Round(z*1000) / 1000, OpenSides: true}}
		nearest.index()
		b.storeys = append(b.storeys, nearest)
	}
	return nearest
}

func (b *builder) addLandings(landings []Landing) {
	const sameLanding = 0.06
	floors := len(b.storeys)
	for _, l := range landings {
		within := sameLanding
		if slices.ContainsFunc(b.storeys[:floors], func(s *storey) bool { return math.Abs(s.Z-l.Z) <= SameStorey/2 }) {
			within = SameStorey / 2
		}
		s := b.storeyNear(l.Z, within)
		for k := range s.Voids {
			s.Voids[k].Shape = b.Minus(s.Voids[k].Shape, l.Shape)
		}
		outdoor := s.IsOutside != nil && s.IsOutside(plane.PointIn(l.Shape[0]))
		s.Rooms = append(s.Rooms, Room{Name: l.Name + " landing", Shape: l.Shape, Tenancy: draft.Tenancy{Use: "stair"}, Outdoor: outdoor, isLanding: true})
	}
}

// footing is where one end of a flight meets floor.
type footing struct {
	storey *storey
	room   int
	line   plane.Segment // the part of the end that does
	depth  float64       // of the floor that it needs
	door   *Door         // through which it does, or nil
}

// footingOn finds the part of an end that has floor before it, at once or after a short gap.
func (s *storey) footingOn(edge plane.Segment) (f footing) {
	const widestGap, step = 0.6, 0.025
	left := plane.Left(edge.Direction())
	gapAt := func(p r2.Vec) (gap float64, room int) {
		for gap = step; gap <= widestGap; gap += step {
			q, beyond := plane.Along(p, left, gap), plane.Along(p, left, gap+approach-2*step)
			if room = s.roomAt(q); room == noRoom || s.voids.At(q) >= 0 {
				continue
			}
			far := s.roomAt(beyond)
			if s.blocks(plane.Segment{A: plane.Along(p, left, step), B: beyond}) {
				break
			}
			if far == room || s.Rooms[room].isLanding && (far == noRoom || s.OpenSides) || far != noRoom && s.OpenSides {
				return gap, room
			}
		}
		return 0, noRoom
	}
	f.storey = s
	f.line, _ = longestRun(edge, func(p r2.Vec) bool { _, room := gapAt(p); return room != noRoom })
	if f.line.Length() < narrowStair {
		return footing{}
	}
	for _, share := range []float64{0.02, 0.25, 0.5, 0.75, 0.98} {
		gap, _ := gapAt(f.line.At(share))
		f.depth = max(f.depth, gap+approach-step)
	}
	gap, room := gapAt(f.line.At(0.5))
	if f.room = s.roomAt(plane.Along(f.line.At(0.5), left, gap+approach-2*step)); f.room == noRoom {
		f.room = room
	}
	if f.room == noRoom {
		return footing{}
	}
	return f
}

func (b *builder) footingOf(f *Flight, end int) (best footing) {
	const reach = 0.3 // in height
	edge, z := f.end(end)
	for _, s := range b.storeys {
		if off := math.Abs(s.Z - z); off <= min(reach, (f.High-f.Low)*0.6) && (best.storey == nil || off < math.Abs(best.storey.Z-z)) {
			found := s.footingOn(edge)
			if found.storey == nil {
				found = s.footingAtDoor(edge)
			}
			if found.storey != nil {
				best = found
			}
		}
	}
	return best
}

// isInTheOpen reports whether an end lies outside the building, at about the height of the ground.
func (b *builder) isInTheOpen(f *Flight, end int) bool {
	const reach = 1.0 // in height
	edge, z := f.end(end)
	way := plane.Segment{A: edge.At(0.5), B: plane.Along(edge.At(0.5), plane.Left(edge.Direction()), 2*approach)}
	return slices.ContainsFunc(b.storeys, func(s *storey) bool {
		return s.Ground && math.Abs(s.Z-z) <= reach && s.IsOutside != nil && s.IsOutside(way.B) && !s.blocks(way)
	})
}

// fitFlights finds the floor at the ends of all flights before it changes any.
func (b *builder) fitFlights(flights []Flight) {
	footings := make([][2]footing, len(flights))
	for k := range flights {
		f := &flights[k]
		if f.eitherWay && b.footingOf(f, 1).storey == nil {
			f.Lines = []plane.Segment{f.Lines[1].Reversed(), f.Lines[0].Reversed()}
		}
		footings[k] = [2]footing{b.footingOf(f, 0), b.footingOf(f, 1)}
	}
	for k := range flights {
		f, ends := &flights[k], footings[k]
		missing := slices.IndexFunc(ends[:], func(e footing) bool { return e.storey == nil })
		if missing >= 0 {
			edge, z := f.end(missing)
			switch other := ends[1-missing]; {
			case b.isInTheOpen(f, missing) && other.storey == nil:
				b.List(draft.Dropped, "steps and ramps outside the exits", "`%.60s` %s", f.Name, Place(edge.At(0.5), z))
				continue
			case b.isInTheOpen(f, missing):
				ends[missing] = b.addApron(f, missing)
			default:
				b.List(draft.Serious, "flights that are left out, since they meet no floor", "`%.60s` at its %s %s", f.Name, [2]string{"foot", "head"}[missing], Place(edge.At(0.5), z))
				continue
			}
		}
		if ends[0].storey == ends[1].storey {
			continue // a step within one storey
		}
		for end, e := range ends {
			f.setEnd(end, e.line, e.storey.Z)
			b.clearApproach(e)
			if e.door != nil {
				b.List(draft.Assumed, "doors at the very end of a flight, which is narrowed to them instead", "`%.60s`", e.door.Name)
				e.door.Line.B = e.door.Line.A // so that it is not hung
			}
			e.storey.taken = append(e.storey.taken, f.outline()...)
		}
		b.flights = append(b.flights, f)
	}
	b.takeFloorBelow(flights, footings)
}

// addApron ends a flight that leads into the open on a little floor, with an exit.
func (b *builder) addApron(f *Flight, end int) footing {
	const depth = 1.2
	edge, z := f.end(end)
	s := b.storeyNear(z, SameStorey/2)
	s.Rooms = append(s.Rooms, Room{Name: f.Name + " outside", Shape: b.Joined(draft.Strip(edge, 0, depth)), Tenancy: draft.Tenancy{Use: "stair"}})
	s.doors = append(s.doors, joint{Door: Door{Name: f.Name + " exit", Line: shifted(edge, depth)}, isExit: true, comment: "where a flight ends in the open"})
	s.index()
	return footing{storey: s, room: len(s.Rooms) - 1, line: edge, depth: approach}
}

// clearApproach makes the floor before an end part of one room.
func (b *builder) clearApproach(e footing) {
	s, strip := e.storey, draft.Strip(e.line, 0, e.depth)
	for _, polygon := range s.floors.Indices(strip.Bounds()) {
		if other := s.roomOf[polygon]; other != e.room {
			s.Rooms[other].Shape = slices.DeleteFunc(b.Minus(s.Rooms[other].Shape, strip), func(rings []plane.Ring) bool { return draft.MeanWidth(rings) < 0.02 })
		}
	}
	room := &s.Rooms[e.room]
	if room.reached = true; b.Minus(strip, room.Shape).Area() > 1e-4 {
		room.Shape = b.Joined(room.Shape, strip)
	}
	for k := range s.Voids {
		s.Voids[k].Shape = b.Minus(s.Voids[k].Shape, strip)
	}
}

// takeFloorBelow makes a void of the floor that lies too close under a landing or a flight to stand on.
func (b *builder) takeFloorBelow(flights []Flight, footings [][2]footing) {
	for _, s := range b.storeys {
		if !slices.ContainsFunc(s.Rooms, func(r Room) bool { return !r.isLanding }) {
			continue
		}
		var low, needed plane.Region
		isLow := func(z float64) bool { return z > s.Z+SameStorey && z < s.Z+headroom }
		for k := range flights {
			if isLow(flights[k].Low) {
				low = append(low, flights[k].partBelow(s.Z+headroom+soffit)...)
			}
			for _, e := range footings[k] {
				if e.storey == s {
					needed = append(needed, draft.Strip(e.line, 0, e.depth)...)
				}
			}
		}
		for _, above := range b.storeys {
			for _, room := range above.Rooms {
				if room.isLanding && isLow(above.Z) {
					low = append(low, room.Shape...)
				}
			}
		}
		for _, rings := range b.Minus(b.Joined(low), needed) {
			s.Voids = append(s.Voids, Void{"too low under a stair", plane.Region{rings}})
		}
	}
}

func (b *builder) writeFlights() {
	const agree = 0.2 // share by which the steps may differ from the slope
	for _, f := range b.flights {
		lines, heights := slices.Clone(f.Lines), []float64{f.Low, f.High}
		if f.Downwards {
			slices.Reverse(lines)
			slices.Reverse(heights)
		}
		edge := func(line plane.Segment, z float64) [][]float64 {
			a, b := draft.Rounded(line.A), draft.Rounded(line.B)
			return [][]float64{{a.X, a.Y, z}, {b.X, b.Y, z}}
		}
		last := len(lines) - 1
		it := b.Named(cmp.Or(f.Name, "stair"), 0).With("from", edge(lines[0], heights[0])).With("via", lines[1:last]).With("to", edge(lines[last], heights[1]))
		if f.Tread > 0 {
			tread := math.Round(plane.Clamp(f.Tread, 0.1, 2)*1000) / 1000
			if math.Abs(f.Riser/tread*f.run()/(f.High-f.Low)-1) < agree {
				it = it.With("riser", math.Round(plane.Clamp(f.Riser, 0.01, 0.5)*1000)/1000)
			}
			it = it.With("tread", tread)
		}
		b.AddDerived("stairs", it.And(f.Keys))
	}
}
