package sim

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// placer puts the crowds on the floor: at random while there is room, then by pushing everybody apart.
type placer struct {
	*Simulation
	cells   map[cell][]int32
	size    float64 // of a cell: the broadest body's width
	streams []random.Stream
	crowded bool
}

type cell struct{ level, column, row int32 }

func (s *Simulation) placeCrowds(problems *scenario.Problems) {
	p := placer{Simulation: s, cells: map[cell][]int32{}}
	for index := range s.scenario.Crowds {
		before := len(s.people.Records)
		for k := range s.headCount(index, problems) {
			var own *scenario.Individual
			if people := s.scenario.Crowds[index].People; len(people) > 0 {
				own = &people[k]
			}
			p.size = max(p.size, 2*s.people.Enrol(index, 0, own).Radius)
		}
		s.parties.Form(index, s.people.Records[before:])
	}
	first := 0
	for index, c := range s.scenario.Crowds { // people at given points come first, so that the others keep clear of them
		for ; first < len(s.people.Records) && s.people.Records[first].Group == index; first++ {
			s.enter(&s.people.Records[first], r2.Vec{})
			p.streams = append(p.streams, random.New(s.world.Seed, first+1, random.Place))
			if len(c.At) > 0 {
				p.placeAt(first, c.At[0], c.Origin, problems)
				c.At = c.At[1:]
			} else if len(c.People) > 0 {
				p.placeAt(first, c.People[0].At[0], c.People[0].Origin, problems)
				c.People = c.People[1:]
			}
		}
	}
	for i := 0; i < s.world.Len() && len(*problems) == 0; i++ {
		if p.groupOf(i).Floor != nil {
			p.placeAtRandom(i, problems)
		}
	}
	if p.crowded && len(*problems) == 0 {
		p.pushApart(problems)
	}
	for i := range s.people.Occupants {
		w := s.world
		s.people.Occupants[i].Spot, w.Room[i] = w.Position[i], w.Layout.RoomAt(int(w.Level[i]), w.Position[i])
	}
}

// headCount returns the size of a crowd, or 0 if it is plainly too large.
func (s *Simulation) headCount(index int, problems *scenario.Problems) int {
	c, g := &s.scenario.Crowds[index], &s.people.Groups[index]
	if g.Floor == nil {
		return len(c.At) + len(c.People)
	}
	var count int
	if c.Count != nil {
		count = *c.Count
	} else {
		count = int(math.Round(*c.Density * g.Floor.Area()))
	}
	radius, rim := math.Inf(1), 0.0
	for _, k := range g.Kinds {
		radius = min(radius, k.Radius.Quantile(0.1))
	}
	for _, edge := range g.Region.Edges() {
		rim += edge.Length() * radius // bodies may reach beyond the shape
	}
	if float64(count-1)*math.Pi*radius*radius > g.Floor.Area()+rim {
		s.refuseCount(g, count, problems)
		return 0
	}
	return count
}

func (s *Simulation) refuseCount(g *roster.Group, count int, problems *scenario.Problems) {
	problems.Add(g.Origin, "count", "the %d people of `%s` do not fit on its %.1f m² of floor (%.1f per m²) beside the walls and other crowds; give it fewer people or a larger shape",
		count, g.Name, g.Floor.Area(), float64(count)/g.Floor.Area())
}

func (p *placer) groupOf(i int) *roster.Group { return &p.people.Groups[p.people.Records[i].Group] }

func (p *placer) placeAt(i int, point r2.Vec, origin scenario.Origin, problems *scenario.Problems) {
	const farAway = 1e5 // m; beyond any plan
	w, g := p.world, p.groupOf(i)
	level, at := w.Mesh.Levels[g.Level], w.Mesh.Local(point)
	if plane.Length(at) > farAway || !level.OnFloor(at) || level.Clearance(at, 1e-3, p.people.OpenDoors()) < 1e-3 {
		problems.Add(origin, "at", "`%s` has a person at (%g, %g), which is not on the floor", g.Name, point.X, point.Y)
		return
	}
	at = level.Slide(at, at, w.Radius[i], p.people.OpenDoors())
	if p.cutOff(&p.people.Records[i], at) {
		p.refuseRoute(g, p.people.KindOf(&p.people.Records[i]), at, w.Radius[i], problems)
	}
	p.put(i, at)
	if !p.mount(i) {
		problems.Add(origin, "at", "the %s of `%s` at (%g, %g) overlaps a wall or another vehicle; move it, or change its `facing`", p.people.Records[i].Vehicle, g.Name, point.X, point.Y)
	}
}

func (p *placer) placeAtRandom(i int, problems *scenario.Problems) {
	const tries, triesForAnySpot = 40, 20_000
	g, radius := p.groupOf(i), p.world.Radius[i]
	var best r2.Vec
	least, tried := math.Inf(1), 0
	for draws := 0; tried < tries && least > 0 && draws < triesForAnySpot; draws++ {
		if at, ok := p.drawNearParty(i, draws); ok {
			tried++
			if _, overlap := p.pressure(i, at); overlap < least {
				best, least = at, overlap
			}
		}
	}
	if tried == 0 {
		problems.Add(g.Origin, "radius", "`%s` has somebody %.2f m wide, who has no room in its shape or no way from there to their goal", g.Name, 2*radius)
	}
	p.crowded = p.crowded || least > 0
	p.put(i, best)
	p.mount(i)
}

// drawNearParty is drawSpot that, for the first draws, looks close to the leader of person i's party.
func (p *placer) drawNearParty(i, draws int) (r2.Vec, bool) {
	const closeDraws, roomEach = 200, 1.0 // m²
	person, stream := &p.people.Records[i], &p.streams[i]
	if person.Party == 0 || draws >= closeDraws {
		return p.drawSpot(person, stream)
	}
	leader, size := p.parties.Leader(person)
	if leader == person.ID || p.people.Records[leader-1].Group != person.Group {
		return p.drawSpot(person, stream)
	}
	at := plane.Along(p.world.Position[leader-1], r2.Vec{X: stream.Signed(), Y: stream.Signed()}, math.Sqrt(roomEach*float64(size))/2)
	return at, p.groupOf(i).Region.Contains(at) && p.people.Sees(leader-1, at) && p.canStart(person, at)
}

func (p *placer) cellAt(i int, at r2.Vec) cell {
	return cell{p.world.Level[i], int32(at.X / p.size), int32(at.Y / p.size)}
}

func (p *placer) put(i int, at r2.Vec) {
	p.world.Position[i] = at
	p.cells[p.cellAt(i, at)] = append(p.cells[p.cellAt(i, at)], int32(i))
}

// pressure returns the move that would clear person i, standing at a point, of the others, and the deepest overlap.
func (p *placer) pressure(i int, at r2.Vec) (shift r2.Vec, deepest float64) {
	w, centre := p.world, p.cellAt(i, at)
	for row := centre.row - 1; row <= centre.row+1; row++ {
		for column := centre.column - 1; column <= centre.column+1; column++ {
			for _, j := range p.cells[cell{centre.level, column, row}] {
				away := r2.Sub(at, w.Position[j])
				if overlap := w.Radius[i] + w.Radius[j] - plane.Length(away); int(j) != i && overlap > 0 {
					shift, deepest = plane.Along(shift, plane.Unit(away), overlap), max(deepest, overlap)
				}
			}
		}
	}
	return shift, deepest
}
