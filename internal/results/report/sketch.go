package report

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/picture"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

// figure is something of a scenario, as it is written.
type figure struct {
	scenario.Element
	kind   string // of a recording.Mark, or room, cut off or obstacle
	region plane.Region
	lines  []plane.Segment
}

type figures []figure

func (fs *figures) add(e scenario.Element, kind string, shape scenario.Shape, lines ...scenario.Points) {
	f := figure{Element: e, kind: kind}
	isNowhere := func(p r2.Vec) bool { return math.IsNaN(p.X + p.Y + e.Z) }
	for _, rings := range shape.Region() {
		if len(rings) > 0 && !slices.ContainsFunc(rings, func(ring plane.Ring) bool { return len(ring) == 0 || slices.ContainsFunc(ring, isNowhere) }) {
			f.region = append(f.region, rings)
		}
	}
	f.lines = f.region.Edges()
	for _, line := range lines {
		if len(line) == 1 { // a person
			line = scenario.Points{r2.Sub(line[0], r2.Vec{X: 0.15}), r2.Add(line[0], r2.Vec{X: 0.15})}
		}
		for k := 1; k < len(line) && !slices.ContainsFunc(line[k-1:k+1], isNowhere); k++ {
			f.lines = append(f.lines, plane.Segment{A: line[k-1], B: line[k]})
		}
	}
	if f.lines != nil {
		*fs = append(*fs, f)
	}
}

func figuresOf(sc *scenario.Scenario, cutOff map[string]bool) (fs figures) {
	for _, room := range sc.Rooms {
		fs.add(room.Element, map[bool]string{false: "room", true: "cut off"}[cutOff[room.Name]], room.Shape)
	}
	for _, o := range sc.Obstacles {
		fs.add(o.Element, "obstacle", o.Shape, o.Line)
	}
	for _, door := range sc.Doors {
		fs.add(door.Element, "door", nil, door.Line)
	}
	for _, barrier := range sc.Barriers {
		fs.add(barrier.Element, "barrier", nil, barrier.Line)
	}
	for _, exit := range sc.Exits {
		fs.add(exit.Element, "exit", exit.Shape, exit.Line)
	}
	for _, area := range sc.Areas {
		fs.add(area.Element, "area", area.Shape)
	}
	for _, line := range sc.Lines {
		fs.add(line.Element, "line", nil, line.Line)
	}
	for _, stair := range sc.Stairs {
		for _, z := range slices.Compact([]float64{stair.From.Z, stair.To.Z}) {
			e := stair.Element
			e.Z += z
			fs.add(e, "stair", nil, stair.Lines()...)
		}
	}
	for _, group := range sc.Groups() {
		if group.In == "" {
			fs.add(group.Element, "area", group.Shape)
		}
	}
	for _, crowd := range sc.Crowds {
		for _, at := range crowd.At {
			fs.add(scenario.Element{Origin: crowd.Origin, Z: crowd.Z}, "line", nil, scenario.Points{at})
		}
	}
	return fs
}

// roomsCutOff returns the names of those with no way out, if the plan is sound enough to tell.
func roomsCutOff(part *scenario.Scenario) map[string]bool {
	cutOff := map[string]bool{}
	if part == nil {
		return cutOff
	}
	if mesh, _, err := building.Mesh(part); err == nil {
		floors, _ := building.SurveyRooms(part, mesh, false) // a plan beyond the limits is among the faults
		for k, floor := range floors {
			cutOff[part.Rooms[k].Name] = floor.HasNoWayOut()
		}
	}
	return cutOff
}

var placeInMessage = regexp.MustCompile(`\((-?[\d.]+), (-?[\d.]+)\)`)

// Sketch draws what scenario.Salvage has read, with the faults that it found. Part is the same from scenario.ParsePart, or nil.
func Sketch(sc, part *scenario.Scenario, faults scenario.Problems) picture.Drawing {
	const mostListed, mostLevels = 12, 100
	fs, box, heights := figuresOf(sc, roomsCutOff(part)), plane.EmptyBox(), map[float64]bool{}
	for _, f := range fs {
		heights[math.Round(f.Z*100)/100+0] = true
		for _, line := range f.lines {
			box = plane.Include(plane.Include(box, line.A), line.B)
		}
	}
	if fs == nil {
		box, heights[0] = r2.Box{Max: r2.Vec{X: 10, Y: 2}}, true
	}
	box = plane.Pad(box, 0.1)
	plan, zs := &recording.Plan{Origin: [2]float64{box.Min.X, box.Min.Y}, Size: [2]float64{box.Size().X, box.Size().Y}}, slices.Sorted(maps.Keys(heights))
	for _, z := range zs {
		plan.Levels = append(plan.Levels, recording.Level{Z: z})
	}
	faults, sketches := faults[:min(len(faults), mostListed)], make([]picture.Sketch, len(zs))
	for _, f := range fs {
		level, _ := slices.BinarySearch(zs, math.Round(f.Z*100)/100)
		f.draw(&plan.Levels[level], &sketches[level], box.Min, faults)
	}
	var notes []string
	for k, fault := range faults {
		notes = append(notes, fmt.Sprintf("%d. %s", k+1, fault.Message))
	}
	plan.Levels = plan.Levels[:min(len(zs), mostLevels)]
	return picture.Sketched(plan, sc.Name, notes, sketches)
}

func (f figure) draw(level *recording.Level, sketch *picture.Sketch, origin r2.Vec, faults scenario.Problems) {
	var lines recording.Points
	for _, line := range f.lines {
		lines.Add(r2.Sub(line.A, origin), r2.Sub(line.B, origin))
	}
	var region plane.Region
	for _, rings := range f.region {
		var moved []plane.Ring
		for _, ring := range rings {
			moved = append(moved, nil)
			for _, p := range ring {
				moved[len(moved)-1] = append(moved[len(moved)-1], r2.Sub(p, origin))
			}
		}
		region = append(region, moved)
	}
	if part := map[string]*plane.Region{"room": &sketch.Rooms, "cut off": &sketch.CutOff, "obstacle": &sketch.Solids}[f.kind]; part == nil {
		level.Marks = append(level.Marks, recording.Mark{Name: f.Name, Kind: f.kind, Lines: lines})
	} else if *part, level.Walls = append(*part, region...), append(level.Walls, lines...); f.kind != "obstacle" {
		sketch.Labels = append(sketch.Labels, picture.Label{Text: f.Name, At: plane.PointIn(region[0])})
	}
	for k, fault := range faults {
		if !fault.Concerns(f.Origin) {
			continue
		}
		at := f.lines[0].At(0.5)
		if found := placeInMessage.FindStringSubmatch(fault.Message); found != nil {
			at.X, _ = strconv.ParseFloat(found[1], 64) // 0 if it is no number
			at.Y, _ = strconv.ParseFloat(found[2], 64)
		}
		level.Marks = append(level.Marks, recording.Mark{Kind: "fault", Lines: lines})
		sketch.Labels = append(sketch.Labels, picture.Label{Text: fmt.Sprintf("fault %d", k+1), At: r2.Sub(at, origin), Faulty: true})
	}
}
