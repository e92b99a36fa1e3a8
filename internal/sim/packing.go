package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// pushApart removes the overlaps that random placing left. It reaches about 6.3 people/m² at a radius of 0.2 m.
func (p *placer) pushApart(problems *scenario.Problems) {
	const (
		tolerated     = 0.002 // overlap, m
		sweepsPerTest = 100
		futileTests   = 8 // in a row that bring no gain, after which the crowd does not fit
	)
	least, futile := math.Inf(1), 0
	for sweep := 1; ; sweep++ {
		worst, deepest, total := 0, 0.0, 0.0
		for i := range p.world.Len() {
			overlap := p.yield(i)
			total += overlap
			if overlap > deepest {
				worst, deepest = i, overlap
			}
		}
		if deepest < tolerated {
			return
		}
		if sweep%sweepsPerTest != 0 {
			continue
		}
		futile++
		if total < 0.9*least {
			least, futile = total, 0
		}
		if futile == futileTests {
			count := 0
			for _, person := range p.people.Records {
				if person.Group == p.people.Records[worst].Group {
					count++
				}
			}
			p.refuseCount(p.groupOf(worst), count, problems)
			return
		}
		p.rehouse(deepest, problems)
	}
}

// yield moves person i away from those they overlap, within their crowd's shape, and returns the deepest overlap.
func (p *placer) yield(i int) float64 {
	const eagerness = 0.7 // more than half of an overlap, so that a push spreads quickly
	w, g := p.world, p.groupOf(i)
	if g.Floor == nil {
		return 0
	}
	from := w.Position[i]
	shift, overlap := p.pressure(i, from)
	if overlap == 0 {
		return 0
	}
	to := plane.Along(from, shift, eagerness)
	if !g.Region.Contains(to) {
		to, _ = plane.Nearest(g.Region.Edges(), to)
	}
	to = w.Mesh.Levels[g.Level].Slide(from, to, w.Radius[i], p.people.OpenDoors())
	if !p.cutOff(&p.people.Records[i], to) {
		p.lift(i)
		p.put(i, to)
	}
	return overlap
}

// rehouse gives some of those who are squeezed hardest a new place: pushing cannot move them to another room.
func (p *placer) rehouse(deepest float64, problems *scenario.Problems) {
	const share, squeezed = 0.2, 0.02 // m
	for i, at := range p.world.Position {
		if _, overlap := p.pressure(i, at); p.groupOf(i).Floor != nil && overlap > max(squeezed, deepest/2) && p.streams[i].Float() < share {
			p.lift(i)
			p.placeAtRandom(i, problems)
		}
	}
}

func (p *placer) lift(i int) {
	at := p.cellAt(i, p.world.Position[i])
	p.cells[at] = slices.DeleteFunc(p.cells[at], func(j int32) bool { return int(j) == i })
	p.world.Position[i] = r2.Vec{}
}
