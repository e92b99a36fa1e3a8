package sim

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

const (
	// Those who leave through a wall walk on outside for up to this far (m) and long (s).
	// If they vanished on the threshold, an exit would carry more people than a door of its width.
	outsideDistance, outsideTime = 1.5, 4.0

	onThreshold = 5e-4 // m; the mesh is rounded to 0.1 mm
)

// measureMoves records what this step's moves amount to: distance, jams, crossings, exits and arrivals.
// What concerns one person alone is done on all threads.
func (s *Simulation) measureMoves() {
	w := s.world
	for _, person := range s.collect(s.tasks.measure) {
		i := int(person)
		move, level := plane.Segment{A: s.world.From[i], B: w.Position[i]}, int(w.Level[i])
		walked := 1.0 // the share of the move made before leaving
		if w.State[i] == crowd.Walking {
			s.sampleJam(i)
			walked = s.checkGoal(i, move)
		}
		s.addDistance(i, level, move, walked)
		s.settle(i) // they may be leaving
		for _, index := range s.counters.near[level].At(move.B) {
			line := &s.counters.all[index]
			if share, from, ok := passes(move, &line.Line, level); ok && (share-walked)*move.Length() <= 2*onThreshold {
				s.cross(i, line, 1-from, share)
			}
		}
	}
	slices.SortStableFunc(s.people.Crossings, func(a, b Crossing) int { return cmp.Compare(a.Time, b.Time) })
}

// measureQuietMove serves those who are in no jam, and near nothing. It reports whether person i is not one of them.
//
//wayfield:vector
func (s *Simulation) measureQuietMove(i int) bool {
	w, a := s.world, &s.people.Occupants[i]
	if w.State[i] == crowd.Outside {
		return false
	}
	length := plane.Distance(w.From[i], w.Position[i])
	if w.State[i] == crowd.Walking && (length*(1/w.TimeStep) < crowd.JamSpeed || a.SlowFor > 0) || a.Boarding || !s.isQuiet(i) {
		return true
	}
	a.Distance += length
	return false
}

func (s *Simulation) measureOwnMoves(worker, start, end int) {
	w, l := s.world, &s.lists[worker]
	l.people = s.measureQuietMoveEach(start, end, l.people[:0])
	for _, person := range l.people {
		i := int(person)
		a, level, p := &s.people.Occupants[i], w.Level[i], w.Position[i]
		length, quiet := plane.Distance(w.From[i], p), s.isQuiet(i) || s.findQuiet(i)
		switch {
		case w.State[i] == crowd.Walking && s.measureJam(i, length*(1/w.TimeStep)) || a.Boarding || !quiet && (len(s.places.near[level].At(p)) > 0 || len(s.counters.near[level].At(p)) > 0):
			l.eventful = append(l.eventful, person)
		case quiet:
			a.Distance += length
		default:
			s.addDistance(i, int(level), plane.Segment{A: w.From[i], B: p}, 1)
		}
	}
}

func (s *Simulation) addDistance(i, level int, move plane.Segment, share float64) {
	length := move.Length()
	if floor := s.world.Mesh.Levels[level]; floor.Flight != nil {
		length = math.Hypot(length, floor.HeightAt(move.B)-floor.HeightAt(move.A))
	}
	s.people.Occupants[i].Distance += share * length
}

// cross notes that person i has crossed a line to its left (0) or right (1).
func (s *Simulation) cross(i int, line *counter, side int, share float64) {
	w := s.world
	crossing := Crossing{Line: line.Name, ID: int(w.ID[i]), Time: s.people.TimeWithinStep(share), Direction: 2*side - 1}
	if line.recorded {
		s.people.Crossings = append(s.people.Crossings, crossing)
	} else if line.doorway < len(w.Layout.Doorways) {
		s.unrecorded = append(s.unrecorded, crossing)
	}
	if line.doorway < 0 {
		return
	}
	if forwards := r2.Dot(r2.Sub(w.Position[i], s.world.From[i]), w.Heading[i]) >= 0; forwards {
		w.Passed[line.doorway]++
	} else {
		w.Passed[line.doorway]--
	}
	switch d := &w.Layout.Bottlenecks[line.doorway]; {
	case d.Flight != nil:
		s.changeLevel(i, d, side)
	case line.Distance(w.Position[i]) < 1e-3: // too close for the mesh, which is rounded
		w.Room[i] = d.Rooms[side]
	default:
		w.Room[i] = w.Layout.RoomAt(int(w.Level[i]), w.Position[i])
	}
}

// checkGoal ends person i's leg if the move reached their goal, and returns the share of it made on the floor.
func (s *Simulation) checkGoal(i int, move plane.Segment) float64 {
	w := s.world
	s.people.Occupants[i].Boarding = false
	for _, index := range s.places.near[w.Level[i]].At(move.B) {
		place := s.people.Book.Places[index]
		if place.Level != int(w.Level[i]) || !slices.Contains(w.Goals[w.Goal[i]].Places, place) {
			continue
		}
		if place.Gate == surface.NoGate {
			if place.Inner && !place.Region.Contains(move.B) || !s.within(move.B, place, s.people.Reach(i)) {
				continue
			}
			if called, ok := s.queues.Called(i); s.areas.HasCapacity(int(index)) && (!ok || called != int(index)) {
				continue
			}
			if v := s.people.VehicleOf(i); !s.areas.IsArea(int(index)) {
				s.lifts.Reach(i, int(index))
			} else if v == nil || !v.Underway() { // a vehicle parks first
				if !s.serve(i, int(index)) {
					s.nextLeg(i)
				}
				if w.State[i] == crowd.Standing {
					s.areas.Settle(i, int(index))
				}
			}
			return 1
		} else if share, outwards, ok := s.reachesExit(i, place, move); ok && w.Held[i] == 0 && !s.beforeDoorway(place, move) {
			s.leave(i, int(index), share, outwards)
			return share
		}
	}
	return 1
}

// beforeDoorway reports whether a move ends at the edge of an exit's shape, but short of a doorway that lies there and may hold people back.
func (s *Simulation) beforeDoorway(exit *surface.Place, move plane.Segment) bool {
	edge, depth := plane.Nearest(exit.Edges, move.B)
	if exit.Region == nil || exit.Region.Contains(move.B) && depth > 2*onThreshold {
		return false
	}
	return slices.ContainsFunc(s.thresholds.guarded[exit.Level].At(move.B), func(index int32) bool {
		d := &s.world.Layout.Doorways[index]
		return d.Exit == nil && d.Level == exit.Level && d.Distance(edge) <= 2*onThreshold && !move.Crosses(d.Segment)
	})
}

// within reports whether a point is in a place, or within reach of it with no wall between.
func (s *Simulation) within(p r2.Vec, place *surface.Place, reach float64) bool {
	if !plane.InBox(plane.Pad(place.Bounds, reach), p) {
		return false
	}
	nearest, distance := plane.Nearest(place.Edges, p)
	return place.Region.Contains(p) ||
		distance <= reach && s.world.Mesh.Levels[place.Level].Visible(p, plane.Along(nearest, plane.Unit(r2.Sub(nearest, p)), 2e-3), s.people.OpenDoors())
}

// reachesExit returns the share of the move after which person i is out and, for an exit in a wall, the way out.
func (s *Simulation) reachesExit(i int, exit *surface.Place, move plane.Segment) (share float64, outwards r2.Vec, ok bool) {
	if !s.world.Open[exit.Gate] || !plane.InBox(plane.Pad(exit.Bounds, move.Length()+s.people.Reach(i)), move.B) {
		return 0, outwards, false
	}
	for _, edge := range exit.Edges {
		share, ok = move.Crossing(edge)
		if !ok && edge.Distance(move.B) < onThreshold {
			share, ok = 1, true
		}
		if ok {
			outwards = plane.Left(edge.Direction())
			if edge.Side(move.A) > 0 {
				outwards = r2.Scale(-1, outwards)
			}
			return share, outwards, true
		}
	}
	// Somebody broad cannot get their centre into a shape that is only just deep enough for others.
	reach := max(0, s.world.Radius[i]-surface.StandingDepth+0.05)
	if exit.Cramped {
		reach = surface.JambRoom(s.world.Radius[i])
	}
	if s.people.VehicleOf(i) != nil && exit.Region != nil {
		reach = s.people.Reach(i)
	}
	return 1, outwards, !exit.InWall && s.within(s.world.Position[i], exit, reach)
}

func (s *Simulation) leave(i, exit int, share float64, outwards r2.Vec) {
	w, a, person := s.world, &s.people.Occupants[i], s.people.Record(i)
	person.Exit, person.Exited = exit, s.people.TimeWithinStep(share)
	s.people.Crossings = append(s.people.Crossings, Crossing{Line: w.Mesh.Exits[exit].Name, ID: person.ID, Time: person.Exited, Direction: 1})
	s.people.Counts.Exited++
	s.trains.Boarded(i)
	w.Passed[exit]++
	s.people.NoteProgress()
	w.State[i], w.Heading[i], a.Spot, a.Until = crowd.Outside, outwards, w.Position[i], s.Time()
	w.Porch[i] = s.porchLeftBy(i, exit, outwards)
	if porch := w.Porch[i]; porch != nil {
		w.Heading[i], a.Spot = r2.Scale(-1, plane.Left(porch.Opening.Direction())), porch.Opening.Closest(a.Spot)
	}
	if w.Mesh.Exits[exit].InWall || w.Porch[i] != nil {
		a.Until += outsideTime
	}
}

// removeDeparted drops those who have left and no longer matter to anybody inside.
func (s *Simulation) removeDeparted() {
	const pastThreshold = 0.01 // m
	w := s.world
	if !w.Glances() {
		return
	}
	s.rows = slices.DeleteFunc(w.InState(crowd.Outside, s.rows[:0]), func(i int32) bool {
		a := &s.people.Occupants[i]
		return !s.people.Due(a.Until) && plane.Distance(w.Position[i], a.Spot) < outsideDistance &&
			(w.Porch[i] != nil || !w.Mesh.Levels[w.Level[i]].OnFloor(plane.Along(w.Position[i], w.Heading[i], pastThreshold)))
	})
	if len(s.rows) > 0 {
		w.Remove(s.rows)
	}
}
