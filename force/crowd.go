package force

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// Settings say where and how a crowd walks. Only Mesh is required.
type Settings struct {
	Mesh       *navmesh.Mesh
	Z          float64    // the height of the floor
	TimeStep   float64    // s, from 0.001 to 0.05; 0 means 0.05
	Seed       int64      // of the random turns in a crowd
	Parameters Parameters // the zero value means Defaults()
}

// Walker is one person.
type Walker struct {
	ID       int     // from 1; Crowd.Add gives it
	Position r2.Vec  // m
	Velocity r2.Vec  // m/s
	Heading  r2.Vec  // the way they want to go; zero to stand
	Speed    float64 // that they want, m/s, up to 10
	Radius   float64 // m, from 0.05 to 0.6
}

// Crowd is the people on one floor. Doors are open both ways, and barriers and the ends of stairs are walls.
// It is not safe for use by several goroutines at once.
type Crowd struct {
	world  *crowd.World
	mover  crowd.Mover
	level  int
	lastID int32
	listed []int32
}

// NewCrowd returns a crowd with nobody in it.
func NewCrowd(s Settings) (*Crowd, error) {
	if s.Mesh == nil {
		return nil, errors.New("the settings have no mesh")
	}
	s.TimeStep, s.Parameters = cmp.Or(s.TimeStep, 0.05), cmp.Or(s.Parameters, Defaults())
	if !(s.TimeStep >= 0.001 && s.TimeStep <= 0.05) {
		return nil, fmt.Errorf("the time step must lie between 0.001 and 0.05 s, not %g", s.TimeStep)
	}
	if err := s.Parameters.check(); err != nil {
		return nil, err
	}
	mesh := s.Mesh.Surface(surface.Key{})
	level, err := mesh.FloorOf("crowd", s.Z)
	if err != nil {
		return nil, err
	}
	w := crowd.NewWorld(mesh, surface.NewLayout(mesh, surface.Finding{}))
	w.Seed, w.TimeStep, w.Open = s.Seed, s.TimeStep, mesh.OpenGates()
	clear(w.Open[mesh.LevelDoors():len(mesh.Doors)])
	w.Goals = []crowd.Goal{{Passable: w.Open}}
	return &Crowd{world: w, mover: NewMover(w, s.Parameters), level: level}, nil
}

// Add puts a walker on the floor, and returns their ID. Somebody who overlaps a wall or another walker is eased off.
func (c *Crowd) Add(walker Walker) (id int, err error) {
	w, at := c.world, c.world.Mesh.Local(walker.Position)
	switch {
	case !(walker.Radius >= 0.05 && walker.Radius <= surface.MaxRadius):
		return 0, fmt.Errorf("the radius must lie between 0.05 and %g m, not %g", surface.MaxRadius, walker.Radius)
	case !(walker.Speed >= 0 && walker.Speed <= topSpeed && r2.Norm(walker.Velocity) <= topSpeed):
		return 0, fmt.Errorf("speeds must lie between 0 and %d m/s", topSpeed)
	case !finite(walker.Position) || !w.Mesh.Levels[c.level].OnFloor(at):
		return 0, fmt.Errorf("(%g, %g) is not on the floor", walker.Position.X, walker.Position.Y)
	}
	c.lastID++
	i := w.Add()
	w.ID[i], w.Level[i], w.Room[i] = c.lastID, int32(c.level), surface.NoRoom
	w.Position[i], w.Velocity[i], w.Radius[i], w.Speed[i] = at, walker.Velocity, walker.Radius, walker.Speed
	c.steer(i, walker.Heading)
	return int(c.lastID), nil
}

const topSpeed = 10 // m/s

func finite(v r2.Vec) bool { return r2.Norm(v) < math.Inf(1) }

// Steer sets a walker's heading, which need not be of unit length. One that is zero or not finite has them stand.
// It reports whether they are in the crowd.
func (c *Crowd) Steer(id int, heading r2.Vec) bool {
	i, found := c.index(id)
	if found {
		c.steer(i, heading)
	}
	return found
}

func (c *Crowd) steer(i int, heading r2.Vec) {
	w := c.world
	if heading == (r2.Vec{}) || !finite(heading) {
		w.Heading[i], w.State[i], w.Wish[i] = r2.Vec{}, crowd.Standing, 0
		return
	}
	w.Heading[i], w.State[i], w.Wish[i] = plane.Unit(heading), crowd.Walking, w.Speed[i]
}

// Remove takes a walker out of the crowd, and reports whether they were in it.
func (c *Crowd) Remove(id int) bool {
	i, found := c.index(id)
	if found {
		c.world.Remove([]int32{int32(i)})
	}
	return found
}

func (c *Crowd) index(id int) (i int, found bool) {
	return slices.BinarySearchFunc(c.world.ID, id, func(have int32, want int) int { return cmp.Compare(int(have), want) })
}

// Step moves everybody by one time step. It removes those who have reached an exit, and returns their IDs.
func (c *Crowd) Step() (left []int) {
	w := c.world
	w.NoteWalls()
	c.listed = w.NotePassages(0, w.Len(), c.listed)
	c.mover.Move()
	w.Steps++
	var indices []int32
	for i, from := range w.From {
		if c.leaves(plane.Segment{A: from, B: w.Position[i]}) {
			indices, left = append(indices, int32(i)), append(left, int(w.ID[i]))
		}
	}
	w.Remove(indices)
	return left
}

func (c *Crowd) leaves(move plane.Segment) bool {
	for k := range c.world.Mesh.Exits {
		exit := &c.world.Mesh.Exits[k]
		if exit.Level != c.level || !plane.InBox(plane.Pad(exit.Bounds, move.Length()), move.B) {
			continue
		}
		if exit.Region.Contains(move.B) || slices.ContainsFunc(exit.Edges, move.Crosses) {
			return true
		}
	}
	return false
}

// Walkers returns everybody as they now are, in order of ID.
func (c *Crowd) Walkers() []Walker {
	w := c.world
	walkers := make([]Walker, w.Len())
	for i := range walkers {
		walkers[i] = Walker{int(w.ID[i]), w.Mesh.World(w.Position[i]), w.Velocity[i], w.Heading[i], w.Speed[i], w.Radius[i]}
	}
	return walkers
}

// Len returns the number of walkers.
func (c *Crowd) Len() int { return c.world.Len() }

// Time returns the simulated time, s.
func (c *Crowd) Time() float64 { return c.world.Time() }
