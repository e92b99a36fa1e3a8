package picture

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// Paths draws where people walked, by crowd, and those who were still there at the end.
func Paths(plan *recording.Plan, run *recording.Run, title string) Drawing {
	const mostPaths = 1000
	oneIn := uint32(len(run.People)/mostPaths + 1)
	s := scene{plan: plan, title: fmt.Sprintf("%s: %s, %s at %.0f s", shortened(title), run.Label, run.Status, run.Duration)}
	if oneIn > 1 {
		s.title += fmt.Sprintf(" (paths of one in %d)", oneIn)
	}
	for i, name := range run.Groups {
		s.key = append(s.key, keyEntry{name, category(i)})
	}
	opacity := plane.Clamp(6/math.Sqrt(float64(len(run.People))/float64(oneIn)), 0.25, 1)
	s.layer = func(p *pen, level int) {
		p.rasterise(plan.Size, func(r raster) {
			for i := range run.People {
				// The id is hashed, since sources that take turns would put one source on all even ids.
				if person := &run.People[i]; uint32(person.ID)*0x9e3779b9 <= math.MaxUint32/oneIn {
					track := person.Positions()
					for k := 1; k < len(track); k++ {
						if len(plan.Levels) == 1 || person.StageAt(float64(person.First+k)*run.Interval).Level == level {
							r.line(plane.Segment{A: track[k-1], B: track[k]}, category(person.Group), opacity)
						}
					}
				}
			}
			for i := range run.People {
				person := &run.People[i]
				if person.Exit >= 0 || person.StageAt(run.Duration).Level != level {
					continue
				}
				if track := person.Positions(); len(track) > 0 {
					r.body(person, track[len(track)-1], len(track)-1, category(person.Group))
				}
			}
		})
	}
	return s.drawing()
}

// Map draws values by level and vertex in steps of colour. Graded steps are the levels of service.
func Map(plan *recording.Plan, title string, values [][]float64, limits []float64, graded bool) Drawing {
	s := scene{plan: plan, title: title}
	text := func(limit float64) string { return strconv.FormatFloat(math.Round(limit*100)/100, 'f', -1, 64) }
	colourOf := func(step int) int { return int(math.Round(float64(step*(len(ramp)-1)) / float64(len(limits)-1))) }
	for step, limit := range limits {
		name := text(limit) + "+"
		if step+1 < len(limits) {
			name = text(limit) + "–" + text(limits[step+1])
		}
		if graded {
			name = string(rune('A'+step)) + " " + name
		}
		s.key = append(s.key, keyEntry{name, ramp[colourOf(step)]})
	}
	s.layer = func(p *pen, level int) {
		p.rasterise(plan.Size, func(r raster) {
			for y := 0.5; y < plan.Size[1]*r.perMetre; y++ {
				for x := 0.5; x < plan.Size[0]*r.perMetre; x++ {
					at := r2.Vec{X: x / r.perMetre, Y: y / r.perMetre}
					if value, pixel := interpolate(plan, level, values[level], at), r.pixel(at); value > 0 {
						r.blend(int(pixel.X), int(pixel.Y), ramp[colourOf(stepOf(limits, value))], 1)
					}
				}
			}
		})
	}
	return s.drawing()
}

// Classes draws a map that comes in classes.
func Classes(plan *recording.Plan, m recording.Map, label string) Drawing {
	s := scene{plan: plan, title: m.Title + ", " + label}
	colours := make([]color.NRGBA, len(m.Colours))
	for k, text := range m.Colours {
		rgb, _ := strconv.ParseUint(strings.TrimPrefix(text, "#"), 16, 24) // or else black
		colours[k] = color.NRGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
		s.key = append(s.key, keyEntry{m.Names[k], colours[k]})
	}
	s.layer = func(p *pen, level int) {
		p.rasterise(plan.Size, func(r raster) {
			for y := 0.5; y < plan.Size[1]*r.perMetre; y++ {
				for x := 0.5; x < plan.Size[0]*r.perMetre; x++ {
					at := r2.Vec{X: x / r.perMetre, Y: y / r.perMetre}
					vertex := min(int(at.Y/plan.Cell), plan.Rows-1)*plan.Columns + min(int(at.X/plan.Cell), plan.Columns-1)
					if class, pixel := m.Classes[level][vertex], r.pixel(at); class > 0 {
						r.blend(int(pixel.X), int(pixel.Y), colours[class-1], 1)
					}
				}
			}
		})
	}
	return s.drawing()
}

// interpolate reads a map between those of its vertices that are on the floor.
func interpolate(plan *recording.Plan, level int, values []float64, at r2.Vec) float64 {
	x, y := max(0, at.X/plan.Cell-0.5), max(0, at.Y/plan.Cell-0.5)
	var sum, weights float64
	for corner := range 4 {
		column, row := min(int(x)+corner%2, plan.Columns-1), min(int(y)+corner/2, plan.Rows-1)
		if vertex := row*plan.Columns + column; plan.Levels[level].Shares[vertex] > 0 {
			weight := (1 - math.Abs(x-float64(column))) * (1 - math.Abs(y-float64(row)))
			sum, weights = sum+weight*values[vertex], weights+weight
		}
	}
	if weights < 0.4 {
		return 0
	}
	return sum / weights
}

// Survey is how the program sees one level of a plan.
type Survey struct {
	Rooms    []recording.Points // each as triangles
	Nodes    []r2.Vec           // of the lattice, from which the goal can be reached
	CutOff   []r2.Vec           // and from which it cannot
	Spacing  float64            // of the nodes, m
	Contours []plane.Segment
	People   []r2.Vec
	Labels   []Label
}

// Surveyed draws a plan with its rooms, doors, lattice and field.
func Surveyed(plan *recording.Plan, title, goal string, levels []Survey) Drawing {
	s := scene{plan: plan, title: shortened(title) + ": rooms, doors, lattice and field", key: []keyEntry{
		{"distance to " + goal, category(0)}, {"doorways found", doorwayColour}, {"lattice", markColour}, {"no way out", category(1)}, {"people", wallColour},
	}}
	for _, level := range levels {
		s.labels = append(s.labels, level.Labels)
	}
	s.layer = func(p *pen, level int) {
		survey := levels[level]
		for room, triangles := range survey.Rooms {
			tint := category(2 + room%(len(categories)-2)) // never that of no way out
			tint.A = 45
			p.triangles(tint, triangles)
		}
		p.rasterise(plan.Size, func(r raster) {
			const leastPixelsApart = 3 // closer dots would grey the floor
			if survey.Spacing*r.perMetre >= leastPixelsApart {
				for _, node := range survey.Nodes {
					r.blend(int(r.pixel(node).X), int(r.pixel(node).Y), markColour, 0.6)
				}
			}
			for _, node := range survey.CutOff {
				r.disc(node, 0, category(1))
			}
			for _, person := range survey.People {
				r.disc(person, 0.1, wallColour)
			}
		})
		p.lines(draw.LineStyle{Color: category(0), Width: 0.5}, survey.Contours)
	}
	return s.drawing()
}

// Sketch is one level of a plan as it is written, which need not be one that can be meshed.
type Sketch struct {
	Rooms, CutOff, Solids plane.Region
	Labels                []Label
}

// Sketched draws a plan that cannot run, under a list of its faults.
func Sketched(plan *recording.Plan, title string, faults []string, levels []Sketch) Drawing {
	s := scene{plan: plan, title: shortened(title) + ": cannot run yet", notes: faults, key: []keyEntry{{"faults", faultColour}, {"no way out", ramp[2]}, {"solid", contourColour}}}
	for _, level := range levels {
		s.labels = append(s.labels, level.Labels)
	}
	s.layer = func(p *pen, level int) {
		p.region(floorColour, levels[level].Rooms)
		p.region(ramp[2], levels[level].CutOff)
		p.region(contourColour, levels[level].Solids)
	}
	return s.drawing()
}
