package scenario

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Seating is a block of rows, with somebody at each seat. Its Shape has four corners, and the first two are those of the front.
type Seating struct {
	Group
	Rows       int     `key:"rows" range:"1,200" required:"true"`
	Seats      int     `key:"seats" range:"1,500" required:"true"` // in each row
	Aisles     []int   `key:"aisles" range:"0,500"`                // each follows so many seats; none means one at each end
	AisleWidth float64 `key:"aisle_width" unit:"m" range:"0.6,10"`
	Rise       float64 `key:"rise" unit:"m" range:"0,0.6"`   // from one row to the next
	Occupied   float64 `key:"occupied" unit:"1" range:"0,1"` // the share of the seats
}

func (s *Seating) setDefaults() { s.AisleWidth, s.Occupied = 1.2, 1 }

// Lengths in metres.
const (
	leastSeatWidth, leastPitch = 0.42, 0.75
	deepestSeat, leastSeatway  = 0.45, 0.5 // a body passes along a row facing forwards, and so needs more than real people do
	clearBeforeStep            = 0.35
	stepTread, highestStep     = 0.28, 0.2
)

// block places things in a Seating. Rows count from 0 at the front.
type block struct {
	*Seating
	left, right plane.Segment // its sides, from front to back
	pitch       float64       // the least depth of a row
}

// across returns the line at some depth into a row.
func (b block) across(row int, depth float64) plane.Segment {
	share := (float64(row) + depth/b.pitch) / float64(b.Rows)
	return plane.Segment{A: b.left.At(share), B: b.right.At(share)}
}

// point lies at some depth into a row, beyond so many seats and aisles.
func (b block) point(row int, depth, seats float64, aisles int) r2.Vec {
	line := b.across(row, depth)
	seatWidth := (line.Length() - float64(len(b.Aisles))*b.AisleWidth) / float64(b.Seats)
	return toMicrometres(plane.Along(line.A, line.Direction(), seats*seatWidth+float64(aisles)*b.AisleWidth))
}

// outline is that of the rows from one up to another.
func (b block) outline(first, end int) Shape {
	front, back := b.across(first, 0), b.across(end, 0)
	return Shape{{{toMicrometres(front.A), toMicrometres(front.B), toMicrometres(back.B), toMicrometres(back.A)}}}
}

func (b block) inRow(row int, suffix ...any) Element {
	e := partOf(b.Element, append([]any{"row", row + 1}, suffix...)...)
	e.Z = math.Round((b.Z+float64(row)*b.Rise)*1e6) / 1e6
	return e
}

func (r *resolver) blockOf(s *Seating) (block, bool) {
	if len(s.Shape) != 1 || len(s.Shape[0]) != 1 || len(s.Shape[0][0]) != 4 || s.In != "" || s.File != "" {
		r.problems.Add(s.Origin, "shape", "seating `%s` needs a `shape` of four corners, of which the first two are at the front, and takes no `in` or `file`", s.Name)
		return block{}, false
	}
	c, before := s.Shape[0][0], len(r.problems)
	b := block{Seating: s, left: plane.Segment{A: c[0], B: c[3]}, right: plane.Segment{A: c[1], B: c[2]}}
	front, back := plane.Segment{A: c[0], B: c[1]}, plane.Segment{A: c[3], B: c[2]}
	b.pitch = min(math.Abs(front.Side(c[2])), math.Abs(front.Side(c[3]))) / front.Length() / float64(s.Rows)
	if len(s.Aisles) == 0 {
		s.Aisles = []int{0, s.Seats}
	}
	s.Aisles = slices.Compact(slices.Sorted(slices.Values(s.Aisles)))
	switch seatWidth := (min(front.Length(), back.Length()) - float64(len(s.Aisles))*s.AisleWidth) / float64(s.Seats); {
	case b.left.Crosses(b.right) || front.Crosses(back) || !(b.pitch > 0):
		r.problems.Add(s.Origin, "shape", "the corners of seating `%s` must go round it, from one end of the front to the other and on", s.Name)
	case slices.Max(s.Aisles) > s.Seats:
		r.problems.Add(s.Origin, "aisles", "each of `aisles` is the number of seats before it, from 0 to %d", s.Seats)
	case seatWidth < leastSeatWidth:
		r.problems.Add(s.Origin, "seats", "beside %d aisles of %g m, the seats of `%s` would be %.2f m wide, and need %g; are the first two corners those of the front?",
			len(s.Aisles), s.AisleWidth, s.Name, max(0, seatWidth), leastSeatWidth)
	case b.pitch < leastPitch-1e-6:
		r.problems.Add(s.Origin, "rows", "the rows of `%s` would be %.2f m deep, and need %g", s.Name, b.pitch, leastPitch)
	case s.Rise > 0 && s.Rise < 0.02:
		r.problems.Add(s.Origin, "rise", "a `rise` of %g m is no step; leave it out", s.Rise)
	}
	return b, len(r.problems) == before
}

func (r *resolver) unfoldSeating(s *Seating) {
	b, ok := r.blockOf(s)
	if !ok {
		return
	}
	r.seats += s.Rows * s.Seats
	if s.Rise > 0 && s.Rows > 1 {
		r.Obstacles = append(r.Obstacles, Obstacle{Element: partOf(s.Element, "rake"), Shape: b.outline(1, s.Rows)})
	}
	var places Points
	for row := range s.Rows {
		places = append(places, r.addSeats(b, row)...)
		if s.Rise > 0 && row > 0 {
			r.Rooms = append(r.Rooms, Room{Element: b.inRow(row), Shape: b.outline(row, row+1)})
			r.addSteps(b, row-1)
		}
		if len(places) > 0 && (s.Rise > 0 || row == s.Rows-1) { // a crowd is on one level
			crowd := Crowd{Group: s.Group, At: places}
			crowd.Shape, crowd.Itinerary, places = nil, cloneLegs(s.Itinerary), nil
			if s.Rise > 0 {
				crowd.Element = b.inRow(row)
			}
			r.Crowds = append(r.Crowds, crowd)
		}
	}
}

// addSeats adds those of one row, and returns where their people stand: in the seatway before them.
func (r *resolver) addSeats(b block, row int) (places Points) {
	seatway, first := max(leastSeatway, b.pitch-deepestSeat), 0
	for aisles, end := range append(slices.Clone(b.Aisles), b.Seats) {
		if from, to := float64(first), float64(end); end > first {
			seats := Points{b.point(row, seatway, from, aisles), b.point(row, seatway, to, aisles), b.point(row, b.pitch, to, aisles), b.point(row, b.pitch, from, aisles)}
			r.Obstacles = append(r.Obstacles, Obstacle{Element: b.inRow(row, "seats", aisles), Shape: Shape{{seats}}})
		}
		for ; first < end; first++ {
			if number := float64(row*b.Seats + first); math.Round((number+1)*b.Occupied) > math.Round(number*b.Occupied) { // spreads the empty seats evenly
				places = append(places, b.point(row, seatway/2, float64(first)+0.5, aisles))
			}
		}
	}
	return places
}

// addSteps leads each aisle up from a row to the next. The steps lie beside the seats, and leave the seatway level.
func (r *resolver) addSteps(b block, row int) {
	run := min(math.Ceil(b.Rise/highestStep-1e-9)*stepTread, b.pitch-leastSeatway)
	for k, seats := range b.Aisles {
		edge := func(depth, z float64) Edge {
			across := plane.Segment{A: b.point(row, depth, float64(seats), k), B: b.point(row, depth, float64(seats), k+1)}
			margin := func(side plane.Segment, beside bool) float64 { // a slanting side must leave the floor before the step clear
				if !beside {
					return 0
				}
				return clearBeforeStep * math.Abs(r2.Dot(side.Direction(), across.Direction())/r2.Cross(side.Direction(), across.Direction()))
			}
			across = across.Shortened(margin(b.left, seats == 0), margin(b.right, seats == b.Seats))
			return Edge{Points{toMicrometres(across.A), toMicrometres(across.B)}, z}
		}
		r.Stairs = append(r.Stairs, Stair{Element: b.inRow(row, "step", k+1), Kind: Steps, From: edge(b.pitch-run, 0), To: edge(b.pitch, b.Rise)})
	}
}
