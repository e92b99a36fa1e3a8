package editor

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// checker keeps what is known of the last text that was checked, so that changing floors is quick.
type checker struct {
	mutex    sync.Mutex
	text     *string
	problems []scenario.Located
	people   int
	mesh     *surface.Mesh                     // nil if the plan has faults
	distance func(level int, p r2.Vec) float64 // to an exit; nil if there is none
}

// checked is the faults of a scenario, and one floor as the program understands it. Points are measured from the origin.
type checked struct {
	Version  int                `json:"version"`
	Z        float64            `json:"z"`
	Problems []scenario.Located `json:"problems"`
	People   int                `json:"people"`
	Origin   [2]float64         `json:"origin"`
	Walls    recording.Points   `json:"walls"`
	Field    *field             `json:"field"`
}

// field is the distance to an exit on a coarse lattice, in steps of recording.FieldUnit from 1. It is 0 off the floor, and −1 where there is no way out.
type field struct {
	Spacing float64 `json:"spacing"`
	Columns int     `json:"columns"`
	Values  []int32 `json:"values"`
}

func (c *checker) check(d *Document, z float64) (checked, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	text, version := d.current() // after the wait, so that a text that has been passed by is never checked
	if c.text == nil || *c.text != text {
		if err := c.examine(d.file.path, text); err != nil {
			return checked{}, err
		}
	}
	result := checked{Version: version, Z: z, Problems: c.problems, People: c.people}
	if c.mesh == nil {
		return result, nil
	}
	origin := c.mesh.World(r2.Vec{})
	result.Origin = [2]float64{origin.X, origin.Y}
	if level, ok := c.mesh.LevelAt(z); ok {
		for _, wall := range c.mesh.Levels[level].Walls {
			if wall.Gate == surface.NoGate {
				result.Walls.Add(wall.A, wall.B)
			}
		}
		result.Field = c.sample(level)
	}
	return result, nil
}

func (c *checker) examine(path, text string) (err error) {
	c.text, c.mesh, c.distance, c.people = nil, nil, nil, 0
	isTooLarge := false
	c.problems, err = scenario.Examine(path, text, func(sc *scenario.Scenario) (scenario.Problems, error) {
		s, err := sim.New(sc, sim.Options{})
		if err != nil {
			_, lacksMemory := sim.MemoryNeed(sc)
			isTooLarge = lacksMemory != nil
			return nil, err
		}
		defer s.Close()
		c.people = s.Counts().Expected
		return s.Warnings(), nil
	})
	if err != nil {
		return err
	}
	c.text = &text
	// The plan alone is read again, since it is shown before it has people.
	if plan, err := scenario.ParsePlan(path, text); err == nil && len(plan.Rooms) > 0 {
		if mesh, _, err := building.Mesh(plan); err == nil {
			c.mesh = mesh
		}
		if c.mesh != nil && !isTooLarge {
			c.distance, _ = building.DistanceOut(plan, c.mesh) // its faults are among the others
		}
	}
	return nil
}

func (c *checker) sample(index int) *field {
	const mostNodes, finest, bodyRadius = 40_000, 0.2, 0.25 // –; m; m
	if c.distance == nil {
		return nil
	}
	level := c.mesh.Levels[index]
	size := level.Bounds.Max
	f := &field{Spacing: finest * math.Ceil(math.Sqrt(size.X*size.Y/mostNodes)/finest)}
	f.Columns = int(size.X/f.Spacing) + 1
	f.Values = make([]int32, f.Columns*(int(size.Y/f.Spacing)+1))
	for node := range f.Values {
		p := r2.Vec{X: float64(node%f.Columns) * f.Spacing, Y: float64(node/f.Columns) * f.Spacing}
		if !level.OnFloor(p) {
			continue
		}
		if distance := c.distance(index, p); !math.IsInf(distance, 1) {
			f.Values[node] = 1 + int32(min(distance, 1e6)/recording.FieldUnit)
		} else if level.Clearance(p, bodyRadius, nil) >= bodyRadius {
			f.Values[node] = -1
		}
	}
	return f
}
