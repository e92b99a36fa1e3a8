package sim

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// throttle is a mover that sets the flow of every doorway itself.
type throttle interface {
	Admits(from, into int32) bool
	Pass(d *surface.Doorway, from, into int32) (delay float64)
}

// thresholds holds people back at one-way doors, at those whose flow is limited and at flights, whatever moves them.
type thresholds struct {
	throttle  throttle    // or nil
	guarded   plane.Stack // the doorways that may hold somebody back
	guardsAny bool
	attempts  [][2][]attempt
	tried     []int32   // the doorways that have attempts
	nextFree  []float64 // by doorway: when the throttle or its design flow lets the next one through, s
	nextTurn  []float64 // by gate: when its max_flow does
	wasHeld   []float64 // by person
}

// attempt is a move that would take somebody through a doorway.
type attempt struct {
	person int32
	share  float64 // of the move, at the threshold
	edge   r2.Vec  // direction of the threshold
}

func (s *Simulation) prepareThresholds() {
	t, doorways := &s.thresholds, s.world.Layout.Doorways
	t.throttle, _ = s.mover.(throttle)
	boxes := make([]r2.Box, len(doorways))
	for i, d := range doorways {
		boxes[i] = plane.EmptyBox()
		if t.throttle != nil && !math.IsInf(d.Width, 1) || d.OneWay != 0 || d.Flight != nil || !math.IsInf(d.Limit(), 1) {
			boxes[i], t.guardsAny = plane.Pad(d.Box(), s.stepReach), true
		}
	}
	t.guarded = plane.NewStack(len(s.world.Mesh.Levels), boxes, func(k int) [2]int { return [2]int{doorways[k].Level, doorways[k].LevelOn(1)} })
	t.attempts = make([][2][]attempt, len(doorways))
	t.nextFree, t.nextTurn = make([]float64, len(doorways)), make([]float64, s.world.Mesh.Gates())
}

// guardThresholds undoes the moves through doorways that may not be made yet. People pass in the order they came.
func (s *Simulation) guardThresholds() {
	w, t := s.world, &s.thresholds
	if !t.guardsAny && !s.areas.Capped() {
		return
	}
	t.wasHeld = append(t.wasHeld[:0], w.Held...)
	clear(w.Held)
	for _, i := range s.collect(s.tasks.approach) {
		near := t.guarded[w.Level[i]].At(w.Position[i])
		s.stepOffEnds(int(i), near)
		s.noteAttempt(int(i), near)
	}
	if t.throttle != nil {
		slices.SortFunc(t.tried, s.precedence)
	}
	for _, doorway := range t.tried {
		sides := &t.attempts[doorway]
		for s.letThrough(doorway, sides) {
		}
		for side, attempts := range sides {
			for _, a := range attempts {
				s.holdBack(a)
			}
			sides[side] = attempts[:0]
		}
	}
	t.tried = t.tried[:0]
}

//wayfield:vector
func (s *Simulation) mayApproach(i int) bool {
	return s.world.State[i] != crowd.Outside && !s.isQuiet(i)
}

// findApproaches lists those whose move ends close to a guarded doorway.
func (s *Simulation) findApproaches(worker, start, end int) {
	w, l := s.world, &s.lists[worker]
	l.people = s.mayApproachEach(start, end, l.people[:0])
	for _, i := range l.people {
		if s.thresholds.guarded[w.Level[i]].At(w.Position[i]) != nil {
			l.eventful = append(l.eventful, i)
		}
	}
}

// precedence orders the doorways into a full room. Those who come off a flight go first, as in the Handbook's worked example,
// and other doors take turns.
func (s *Simulation) precedence(a, b int32) int {
	t := &s.thresholds
	byDoor := func(doorway int32) int {
		return whole.OneIf(s.world.Layout.Doorways[doorway].Flight == nil || len(t.attempts[doorway][1]) == 0)
	}
	return cmp.Or(byDoor(a)-byDoor(b), cmp.Compare(t.nextFree[a], t.nextFree[b]), cmp.Compare(a, b))
}

// noteAttempt files person i under the first guarded doorway that their move passes.
func (s *Simulation) noteAttempt(i int, near []int32) {
	w, t := s.world, &s.thresholds
	move := plane.Segment{A: s.world.From[i], B: w.Position[i]}
	for _, index := range near {
		d, a, side, ok := &w.Layout.Doorways[index], attempt{person: int32(i)}, 0, false
		switch {
		case d.Exit == nil:
			a.share, side, ok = passes(move, &d.Line, int(w.Level[i]))
			a.edge = r2.Sub(d.B, d.A)
		case d.Level == int(w.Level[i]) && w.State[i] == crowd.Walking && w.Goals[w.Goal[i]].Passable[d.Gate]:
			a.share, a.edge, ok = s.reachesExit(i, d.Exit, move)
			a.edge = plane.Left(a.edge)
		}
		if !ok {
			continue
		}
		if d.OneWay == float64(2*side-1) || d.Flight != nil && side == 0 && !s.mayEnter(i, d) {
			s.holdBack(a)
			w.Held[i] = 0 // not a queue
			return
		}
		sides := &t.attempts[index]
		if len(sides[0])+len(sides[1]) == 0 {
			t.tried = append(t.tried, index)
		}
		sides[side] = append(sides[side], a)
		return
	}
}

// passes returns the share of a move on a level after which it crosses a line, and from which side: left (0) or right (1).
func passes(move plane.Segment, line *surface.Line, level int) (share float64, from int, ok bool) {
	if line.Level != level && line.LevelOn(1) != level {
		return 0, 0, false
	}
	share, ok = move.Crossing(line.Segment)
	from = whole.OneIf(line.Side(move.A) <= 0)
	return share, from, ok && line.LevelOn(from) == level
}

// letThrough takes the next person off a doorway's attempts if their time has come, and reports whether it did.
func (s *Simulation) letThrough(doorway int32, sides *[2][]attempt) bool {
	w, t := s.world, &s.thresholds
	d := &w.Layout.Doorways[doorway]
	capped := !math.IsInf(d.MaxFlow, 1)
	if d.Flight != nil && d.Design > 0 && !capped { // a flight's design flow is held at its way in
		sides[1] = sides[1][:0]
	}
	if !s.people.Due(t.nextFree[doorway]) || capped && !s.people.Due(t.nextTurn[d.Gate]) {
		return false
	}
	first := [2]int{t.longestHeld(sides[0]), t.longestHeld(sides[1])}
	if both := min(first[0], first[1]) >= 0; both && (t.throttle == nil || capped) { // only a throttle exchanges two at once
		first[whole.OneIf(t.wasHeld[sides[0][first[0]].person] >= t.wasHeld[sides[1][first[1]].person])] = -1
	}
	exchange, passed := len(sides[0]) > 0 && len(sides[1]) > 0, false
	for side, at := range first {
		if at < 0 || t.throttle != nil && !exchange && d.Divides() && !t.throttle.Admits(d.Rooms[side], d.Rooms[1-side]) {
			continue
		}
		a := sides[side][at]
		// Somebody who was waiting passes when the timer ran out, not at the end of the step in which it did.
		earliest := s.people.TimeWithinStep(a.share)
		if t.wasHeld[a.person] > 0 {
			earliest = s.people.TimeWithinStep(0)
		}
		if t.throttle != nil {
			gap := t.throttle.Pass(d, w.Room[a.person], d.Rooms[1-side])
			late := min(gap, t.wasHeld[a.person])                                                   // they were kept out of a full room, which the next may make up for
			if d.Flight != nil && t.nextFree[doorway] > 0 && earliest < t.nextFree[doorway]+3*gap { // a short flight holds too few to make up for a slow walker by a queue
				late = 2 * gap
			}
			t.nextFree[doorway] = max(t.nextFree[doorway], earliest-late) + gap
		}
		if d.Design > 0 { // bodies cannot step up on the dot, so the next may make up for one who was late
			t.nextFree[doorway] = max(t.nextFree[doorway], earliest-1/d.Design) + 1/d.Design
		}
		if capped {
			t.nextTurn[d.Gate] = max(t.nextTurn[d.Gate], earliest) + 1/d.MaxFlow
		}
		sides[side], passed = slices.Delete(sides[side], at, at+1), true
	}
	return passed
}

func (t *thresholds) longestHeld(attempts []attempt) int {
	first := -1
	for at, a := range attempts {
		if first < 0 || t.wasHeld[a.person] > t.wasHeld[attempts[first].person] {
			first = at
		}
	}
	return first
}

// holdBack puts somebody back where they were, apart from what they moved along the threshold.
func (s *Simulation) holdBack(a attempt) {
	w, i := s.world, int(a.person)
	from, to := s.world.From[i], s.world.From[i]
	along := plane.Unit(a.edge)
	if s.thresholds.throttle == nil && !w.Driven[i] {
		to = plane.Along(from, along, r2.Dot(r2.Sub(w.Position[i], from), along))
		if !s.clearOfWallsFor(i, to) {
			to = from
		}
	}
	w.Position[i], w.Velocity[i], w.Held[i] = to, r2.Scale(1/w.TimeStep, r2.Sub(to, from)), s.thresholds.wasHeld[i]+w.TimeStep
}

func (s *Simulation) clearOfWallsFor(i int, p r2.Vec) bool {
	w := s.world
	return w.WallsOf(i).Clearance(p, w.Radius[i], w.Goals[w.Goal[i]].Passable) >= w.Radius[i]
}

// doorkeeper is what the areas ask about moves.
type doorkeeper struct{ *Simulation }

func (d doorkeeper) Exempt(i int) bool { return d.teams.Assists(i) }

func (d doorkeeper) Called(i int) (place int, ok bool) { return d.queues.Called(i) }

func (d doorkeeper) Seeks(i, place int) bool { return d.queues.Seeks(i, place) }

func (d doorkeeper) LevelAfter(i int) int { return d.levelAfter(i) }

func (d doorkeeper) HoldBack(i int) { d.holdBack(attempt{person: int32(i)}) }

// guardAreas keeps people out of areas that are full, and sends those who have another to go to there.
func (s *Simulation) guardAreas() {
	if s.areas.Guard(doorkeeper{s}) {
		s.redirects = true
	}
}
