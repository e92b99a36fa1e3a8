package sim_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// start sets up a scenario, with overrides written as KEY=VALUE.
func start(text string, set ...string) (*sim.Simulation, error) {
	var overrides []scenario.Override
	for _, assignment := range set {
		key, value, _ := strings.Cut(assignment, "=")
		overrides = append(overrides, scenario.Override{Key: key, Value: value})
	}
	sc, err := scenario.Parse("test.yaml", text, overrides...)
	if err != nil {
		return nil, err
	}
	return sim.New(sc, sim.Options{Threads: 1})
}

// watched is a run that has been held to the invariants at every step.
type watched struct {
	*sim.Simulation
	tracks    map[int][]r2.Vec // by id, a point a step, in the scenario's coordinates
	crossings []sim.Crossing
	overlap   float64 // the deepest between two bodies, m
	last      map[int32]place
	index     crowd.Neighbours
	near      []crowd.Neighbour
}

type place struct {
	r2.Vec
	level int32
}

func run(t *testing.T, text string, set ...string) *watched {
	t.Helper()
	s, err := start(text, set...)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	defer s.Close()
	w := &watched{Simulation: s, tracks: map[int][]r2.Vec{}, last: map[int32]place{}}
	if err := s.Run(context.Background(), w.observe); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return w
}

// finish is run for a scenario in which everybody must get through.
func finish(t *testing.T, text string, set ...string) *watched {
	t.Helper()
	w := run(t, text, set...)
	if w.Status() != sim.Finished {
		stragglers := w.Stragglers()
		t.Fatalf("%s at %.0f s with %+v %v: %v\n%s", w.Status(), w.Time(), w.Counts(), set, stragglers[:min(4, len(stragglers))], text)
	}
	return w
}

func (r *watched) observe(s *sim.Simulation) error {
	w, onFloor := s.World(), 0
	r.crossings = append(r.crossings, s.Crossings()...)
	for _, c := range s.Crossings() {
		if slices.ContainsFunc(s.Scenario().Lifts, func(l scenario.Lift) bool { return l.Name == c.Line }) {
			delete(r.last, int32(c.ID))
		}
	}
	r.index.Sort(w)
	r.overlapAcrossLevels(w)
	for i, p := range w.Position {
		if w.State[i] == crowd.Outside {
			continue
		}
		onFloor++
		if err := r.checkPerson(w, i); err != nil {
			return fmt.Errorf("person %d at %s %w", w.ID[i], w.Mesh.Describe(int(w.Level[i]), p), err)
		}
		r.last[w.ID[i]] = place{p, w.Level[i]}
		r.tracks[int(w.ID[i])] = append(r.tracks[int(w.ID[i])], w.Mesh.World(p))
		r.near = r.index.Near(r.near, w.Level[i], p, w.Radius[i]+r.index.Widest)
		for _, n := range r.near {
			if int(n.Index) != i && !w.Posts[i].LetsBy && !w.Posts[n.Index].LetsBy {
				r.overlap = max(r.overlap, w.Radius[i]+w.Radius[n.Index]-math.Sqrt(n.Squared))
			}
		}
	}
	if c := s.Counts(); c.Total != c.Exited+c.Queued+c.Riding+onFloor || c.Total != len(s.People()) {
		return fmt.Errorf("%d on the floor do not balance %+v", onFloor, c)
	}
	if len(w.Hulls) > 0 {
		return r.checkVehicles(s)
	}
	return nil
}

// onEndOfFlight allows for the mesh's rounding, by which the two levels may not quite meet.
func onEndOfFlight(w *crowd.World, p r2.Vec) bool {
	return slices.ContainsFunc(w.Mesh.Doors, func(d surface.Line) bool { return d.Flight != nil && d.Distance(p) < 3e-4 })
}

func (r *watched) overlapAcrossLevels(w *crowd.World) {
	for i, p := range w.Position {
		f := w.Mesh.Levels[w.Level[i]].Flight
		for end := 0; f != nil && end < 2; end++ {
			door := &w.Mesh.Doors[f.Ends[end]]
			r.near = r.index.Near(r.near, int32(door.Level), p, w.Radius[i]+r.index.Widest)
			for _, n := range r.near {
				if door.Crosses(plane.Segment{A: p, B: w.Position[n.Index]}) && !w.Posts[i].LetsBy && !w.Posts[n.Index].LetsBy {
					r.overlap = max(r.overlap, w.Radius[i]+w.Radius[n.Index]-math.Sqrt(n.Squared))
				}
			}
		}
	}
}

// checkPerson looks at every wall, so that it does not rely on the index that the model uses.
func (r *watched) checkPerson(w *crowd.World, i int) error {
	p, level := w.Position[i], w.Mesh.Levels[w.Level[i]]
	if math.IsNaN(p.X+p.Y+w.Velocity[i].X+w.Velocity[i].Y) || !level.OnFloor(p) && !onEndOfFlight(w, p) {
		return fmt.Errorf("is off the floor, at speed %v", w.Velocity[i])
	}
	last, moved := r.last[w.ID[i]]
	before := last.Vec
	if moved && plane.Distance(before, p) > w.Speed[i]*3*w.TimeStep+w.Radius[i] ||
		moved && math.Abs(w.Mesh.Levels[last.level].HeightAt(before)-level.HeightAt(p)) > 0.5 {
		return fmt.Errorf("jumped from %v", before)
	}
	for k := range level.Walls {
		wall := &level.Walls[k]
		if !w.Open.Blocks(wall) || w.Mesh.IsFlightEnd(wall.Gate) {
			continue
		}
		if moved && wall.Crosses(plane.Segment{A: before, B: p}) {
			return fmt.Errorf("crossed the wall %v", wall.Segment)
		}
		if depth := w.Radius[i] - wall.Distance(p); depth > 1e-3 && wall.Gate < 0 && !throughExit(w, i, wall.Closest(p)) {
			return fmt.Errorf("is %.4f m inside the wall %v", depth, wall.Segment)
		}
	}
	return nil
}

// throughExit reports whether a point lies behind an exit that person i is about to leave by.
func throughExit(w *crowd.World, i int, p r2.Vec) bool {
	return slices.ContainsFunc(w.Mesh.Levels[w.Level[i]].Walls, func(wall surface.Wall) bool {
		return !w.Mesh.IsDoor(wall.Gate) && !w.Goals[w.Goal[i]].Passable.Blocks(&wall) && wall.Crosses(plane.Segment{A: w.Position[i], B: p})
	})
}

// solid reports whether bodies are kept apart, which under SFPE they are not.
func (r *watched) solid() bool { return r.Scenario().Settings.Movement != "sfpe" }

func refused(t *testing.T, want, text string, set ...string) {
	t.Helper()
	if _, err := start(text, set...); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%v gives %v; want %q", set, err, want)
	}
}

func (r *watched) evacuation() float64 {
	seconds, _ := r.EvacuationTime()
	return seconds
}

func (r *watched) count(line string) (forwards, backwards int) {
	for _, c := range r.crossings {
		if c.Line == line && c.Direction > 0 {
			forwards++
		} else if c.Line == line {
			backwards++
		}
	}
	return forwards, backwards
}

func eachStrategy(t *testing.T, test func(t *testing.T, strategy string)) {
	t.Helper()
	for _, name := range sim.Strategies() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, "settings.strategy="+name)
		})
	}
}

// frame turns and shifts the points of a plan as it writes them.
type frame struct {
	degrees float64
	shift   r2.Vec
}

func (f frame) points(xy ...float64) string {
	var points []string
	for i := 0; i < len(xy); i += 2 {
		p := r2.Add(r2.Rotate(r2.Vec{X: xy[i], Y: xy[i+1]}, f.degrees*math.Pi/180, r2.Vec{}), f.shift)
		points = append(points, fmt.Sprintf("[%.6f, %.6f]", p.X, p.Y))
	}
	return "[" + strings.Join(points, ", ") + "]"
}

func (f frame) box(left, bottom, right, top float64) string {
	return f.points(left, bottom, right, bottom, right, top, left, top)
}
