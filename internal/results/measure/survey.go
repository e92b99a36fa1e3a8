package measure

import (
	"errors"
	"fmt"
	"math"
	"runtime"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// Survey is the measurements of one recording at a plan's areas and lines.
type Survey struct {
	Rate     float64
	Window   Window
	Areas    []AreaSurvey
	Lines    []LineSurvey
	Warnings []string
}

// AreaSurvey has a sample for each frame.
type AreaSurvey struct {
	*Area
	Samples []Sample
}

// LineSurvey is the passings of one door or counting line.
type LineSurvey struct {
	surface.Line
	Passings Passings
}

// NewSurvey measures the part of a recording that lies within a window.
func NewSurvey(r *Recording, mesh *surface.Mesh, w Window) (*Survey, error) {
	const mostFrames = 5_000_000
	var points, offFloor float64
	levels := r.Trajectories(len(mesh.Levels), func(at r2.Vec, z float64) (r2.Vec, int) {
		level := 0 // a recorded z is that of the head, so take the highest floor below it
		for level+1 < mesh.Floors && mesh.Levels[level+1].Z <= z+0.01 {
			level++
		}
		at = r2.Sub(at, mesh.World(r2.Vec{}))
		for _, f := range mesh.Flights {
			if flight := mesh.Levels[f.Level]; flight.OnFloor(at) && math.Abs(flight.HeightAt(at)-z) < 0.01 {
				level = f.Level
			}
		}
		points++
		if !mesh.Levels[level].OnFloor(at) {
			offFloor++
		}
		return at, level
	})
	s := &Survey{Rate: r.Rate, Window: Window{math.Inf(1), math.Inf(-1)}, Warnings: r.Warnings}
	for _, level := range levels {
		s.Window = Window{min(s.Window.From, max(w.From, level.Span().From)), max(s.Window.To, min(w.To, level.Span().To))}
	}
	switch {
	case offFloor == points:
		return nil, errors.New("no position lies on the floor; are the unit and the plan right?")
	case s.Window.To <= s.Window.From:
		return nil, errors.New("nobody is recorded between --from and --to")
	case (s.Window.To-s.Window.From)*r.Rate > mostFrames:
		return nil, fmt.Errorf("the frames span %.0f s; is a frame number wrong? If not, narrow them with --from and --to", s.Window.To-s.Window.From)
	case offFloor > 0:
		s.Warnings = append(s.Warnings, fmt.Sprintf("%.2g %% of the positions are not on the floor; their Voronoi cells may reach through walls", 100*offFloor/points))
	}
	s.measureAreas(mesh, levels)
	for _, line := range append(append([]surface.Line(nil), mesh.Lines...), mesh.Doors[:mesh.LevelDoors()]...) {
		if line.Barrier {
			continue
		}
		survey := LineSurvey{Line: line}
		for _, p := range levels[line.Level].Passings(line.Segment) {
			if p.Time >= s.Window.From && p.Time <= s.Window.To {
				survey.Passings = append(survey.Passings, p)
			}
		}
		s.Lines = append(s.Lines, survey)
	}
	return s, nil
}

func (s *Survey) measureAreas(mesh *surface.Mesh, levels []Trajectories) {
	layout, pool := surface.NewLayout(mesh, surface.Finding{}), parallel.NewPool(runtime.GOMAXPROCS(0))
	defer pool.Close()
	for i := range mesh.Areas {
		tracks := &levels[mesh.Areas[i].Level]
		first, last := tracks.Frames(s.Window)
		survey := AreaSurvey{NewArea(mesh, layout, &mesh.Areas[i]), make([]Sample, max(0, last-first+1))}
		pool.For(len(survey.Samples), 16, func(_, start, end int) {
			var people []Sighting
			for k := start; k < end; k++ {
				people = tracks.At(people[:0], first+k)
				survey.Samples[k] = survey.Measure(first+k, people)
			}
		})
		s.Areas = append(s.Areas, survey)
	}
}

// Mean averages some samples. Classic speed is that of all the heads counted, and Voronoi speed that of the frames which have one.
func Mean(samples []Sample) (mean Sample) {
	frames := 0.0
	for _, s := range samples {
		mean.Heads += s.Heads
		mean.Timed += s.Timed
		mean.ClassicDensity += s.ClassicDensity / float64(len(samples))
		mean.VoronoiDensity += s.VoronoiDensity / float64(len(samples))
		if s.Timed > 0 {
			mean.ClassicSpeed += s.ClassicSpeed * float64(s.Timed)
		}
		if !math.IsNaN(s.VoronoiSpeed) {
			mean.VoronoiSpeed, frames = mean.VoronoiSpeed+s.VoronoiSpeed, frames+1
		}
	}
	mean.ClassicSpeed, mean.VoronoiSpeed = mean.ClassicSpeed/float64(mean.Timed), mean.VoronoiSpeed/frames
	return mean
}
