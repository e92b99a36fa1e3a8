package places

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// delay is the time that somebody has lost.
//
// Between two samples they gain some headway along the way that they would take alone, which would then take them a certain time.
// The rest of that second is lost. Summed over a journey, this is its time less that of the same journey alone, detours included.
type delay struct {
	lost     float64 // in all, s
	unbilled float64 // since the last doorway, s
	spells   []spell // of queueing, likewise

	// At the last sample.
	at, way  r2.Vec
	speed    float64
	goal     int32
	underway bool
	alone    bool
}

// spell is some whole seconds, both ends included.
type spell struct{ first, last int32 }

// wait is the time lost on the way to something.
type wait struct {
	lost   float64 // by all together, s
	people int
}

func (l *Ledger) noteDelay(i int, p *person, seen *sighting) {
	w, d := l.world, &p.delay
	switch {
	case seen.underway && d.underway:
		d.add(w.Position[i], w.Goal[i], seen, l.sampledAt, w.Time())
	case seen.underway && p.entered:
		if started := l.sim.Started(int(w.ID[i])); started >= l.sampledAt && !seen.alone {
			d.way, d.speed, d.goal = seen.way, seen.speed, w.Goal[i]
			d.add(w.Position[i], w.Goal[i], seen, started, w.Time())
		}
	case d.underway && w.State[i] == crowd.Standing && d.unbilled != 0:
		name := l.sim.GoalName(d.goal)
		if l.waits[name] == nil {
			l.waits[name] = &wait{}
		}
		l.waits[name].lost += d.unbilled
		l.waits[name].people++
		d.unbilled, d.spells = 0, d.spells[:0]
	}
	d.at, d.way, d.speed, d.goal, d.underway, d.alone = w.Position[i], seen.way, seen.speed, w.Goal[i], seen.underway, seen.alone
}

// add accounts for the move to a point between two times.
func (d *delay) add(to r2.Vec, goal int32, seen *sighting, from, until float64) {
	const unhindered, queueing = 0.4, 0.5 // shares of the free speed
	const longestPause = 3                // s of walking within one spell
	way := seen.way
	if goal == d.goal {
		way = plane.Unit(r2.Add(way, d.way))
	}
	seconds := until - from
	worth := r2.Dot(r2.Sub(to, d.at), way) * (1/seen.speed + 1/d.speed) / 2 // s of walking alone
	if d.alone && seen.alone && worth > unhindered*seconds {
		return // setting off and turning take as long alone
	}
	d.lost += seconds - worth
	d.unbilled += seconds - worth
	if second, last := int32(until+0.5), len(d.spells)-1; worth < queueing*seconds && seconds > 0.5 {
		if last >= 0 && second-d.spells[last].last <= longestPause+1 {
			d.spells[last].last = second
		} else {
			d.spells = append(d.spells, spell{second, second})
		}
	}
}
