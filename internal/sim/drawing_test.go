package sim_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

var drawings = flag.Int("drawings", 4, "how many generated buildings to draw in several ways")

// manner is a set of ways to draw a building that must not matter.
type manner uint

const (
	turned manner = 1 << iota
	mirrored
	moved
	reordered
	splitRoom   // by a door of its whole width
	splitFlight // by a landing
	shapeExits
	doorsToOutside
	floorBehindExits
	manners = iota
)

// drawing writes one building in some manner. All that belongs to the building comes from its planner.
type drawing struct {
	*planner
	manner
	own *rand.Rand // for what belongs to the manner
}

func (d *drawing) has(m manner) bool { return d.manner&m != 0 }

// at writes points, given as x, y, x, y, ..., each followed by some text.
func (d *drawing) at(after string, xy ...float64) string {
	var points []string
	for pair := range slices.Chunk(xy, 2) {
		p := r2.Vec{X: pair[0], Y: pair[1]}
		if d.has(mirrored) {
			p.X = -p.X
		}
		p = r2.Add(r2.Rotate(p, d.degrees*math.Pi/180, r2.Vec{}), d.shift)
		points = append(points, fmt.Sprintf("[%.5f, %.5f%s]", p.X, p.Y, after))
	}
	return "[" + strings.Join(points, ", ") + "]"
}

func (d *drawing) rectangle(left, bottom, right, top float64) string {
	return d.at("", left, bottom, right, bottom, right, top, left, top)
}

// exit draws an opening in the wall at some x. Outwards is +1 or −1.
func (d *drawing) exit(x, outwards, from, to float64) {
	wall, line := []float64{0, 0.1, 0.3}[d.own.IntN(3)], d.at("", x, from, x, to)
	behind := d.rectangle(x+outwards*wall, from-0.4, x+outwards*3, to+0.4)
	if d.has(doorsToOutside | floorBehindExits) {
		d.add("rooms", "shape: %s", behind)
	}
	switch {
	case d.has(doorsToOutside):
		d.add("doors", "line: %s", line)
		d.add("exits", "shape: %s", behind)
	case d.has(shapeExits):
		d.add("exits", "shape: %s", d.rectangle(x, from, x-outwards*(0.1+0.9*d.own.Float64()), to))
	default:
		d.add("exits", "line: %s", line)
	}
}

// crowd puts people on the same points in every manner. Places drawn by the seed would depend on the mesh.
func (d *drawing) crowd(left, bottom, width, depth, z float64, people int) {
	const apart = 0.5 // m
	columns, rows := int(width/apart)-1, int(depth/apart)-1
	var xy []float64
	for _, cell := range d.Perm(columns * rows)[:people] {
		xy = append(xy, left+apart*float64(1+cell%columns), bottom+apart*float64(1+cell/columns))
	}
	d.add("crowds", "at: %s, z: %g, speed: {uniform: [1, 1.5]}", d.at("", xy...), z)
}

// upstairs draws a room over the hall's north side, with a stair down to it. That has the same footprint and steps with a landing as without.
func (d *drawing) upstairs(x, width, y float64, people int) {
	const rise, run, landing = 3.2, 5.0, 1.0
	flight := func(fromY, fromZ, toY, toZ float64) {
		d.add("stairs", "from: %s, to: %s, riser: 0.1792, tread: 0.28", d.at(fmt.Sprint(", ", fromZ), x, fromY, x+width, fromY), d.at(fmt.Sprint(", ", toZ), x, toY, x+width, toY))
	}
	top := y + run + landing
	if d.has(splitFlight) {
		d.add("rooms", "shape: %s, z: %g", d.rectangle(x, y+run/2, x+width, y+run/2+landing), rise/2)
		flight(y+run/2, rise/2, y, 0)
		flight(top, rise, y+run/2+landing, rise/2)
	} else {
		flight(top, rise, y, 0)
	}
	room := d.rectangle(x-3, top, x+width+3, top+7)
	d.add("rooms", "shape: %s, z: %g", room, rise)
	d.crowd(x-3, top, width+6, 7, rise, people)
}

// draw returns a hall with one or two exits, and perhaps a room upstairs.
func draw(number int, m manner) string {
	d := &drawing{planner: newPlanner(number), manner: m, own: rand.New(rand.NewPCG(uint64(number), uint64(m)))}
	d.frame = frame{}
	if d.has(turned) {
		d.degrees = 360 * d.own.Float64()
	}
	if d.has(moved) {
		d.shift = r2.Vec{X: 4e5 + d.own.Float64(), Y: -70 * d.own.Float64()}
	}
	length, depth := d.between(9, 16), d.between(7, 10)
	if d.has(splitRoom) {
		d.add("rooms", "shape: %s", d.rectangle(0, 0, 0.6*length, depth))
		d.add("rooms", "shape: %s", d.rectangle(0.6*length, 0, length, depth))
		d.add("doors", "line: %s", d.at("", 0.6*length, 0, 0.6*length, depth))
	} else {
		d.add("rooms", "shape: %s", d.rectangle(0, 0, length, depth))
	}
	exits := 1 + d.IntN(2)
	for k := range exits {
		from := d.between(1, depth-3)
		d.exit(float64(k)*length, float64(2*k-1), from, from+d.between(0.8, 1.6))
	}
	d.crowd(0, 0, length, depth, 0, int(d.between(0.8, 1.4)*length*depth))
	if d.IntN(2) == 0 {
		d.upstairs(d.between(1.5, 3), d.between(1.1, 1.8), depth, 40+d.IntN(40))
	}
	if d.has(reordered) {
		for _, lines := range d.sections {
			slices.Reverse(lines)
		}
	}
	return d.text(0)
}

// meanTime returns the mean evacuation time over some seeds, and its variance.
func meanTime(t *testing.T, text, strategy string) (mean, variance float64) {
	t.Helper()
	const seeds = 3
	var times []float64
	for seed := range seeds {
		s, err := start(text, "settings.strategy="+strategy, fmt.Sprint("settings.seed=", seed+1))
		if err == nil {
			err = s.Run(t.Context(), func(*sim.Simulation) error { return nil })
			s.Close()
		}
		if err != nil || s.Status() != sim.Finished {
			t.Fatalf("seed %d did not finish under %s: %v\n%s", seed+1, strategy, err, text)
		}
		time, _ := s.EvacuationTime()
		times = append(times, time)
	}
	mean, variance = stat.MeanVariance(times, nil)
	return mean, variance / seeds
}

// Each building is drawn plainly, in one other manner, and in a random set of them.
func TestDrawingDoesNotMatter(t *testing.T) {
	if testing.Short() {
		t.Skip("takes ten times as long under the race detector")
	}
	for _, c := range []struct {
		strategy       string
		share, scatter float64 // allowed: of the time; standard errors
	}{{"dynamic", 0.1, 2}, {"sfpe", 0.05, 0}} {
		for number := range *drawings {
			t.Run(fmt.Sprint(c.strategy, "/", number), func(t *testing.T) {
				t.Parallel()
				plain, plainVariance := meanTime(t, draw(number, 0), c.strategy)
				for _, m := range []manner{1 << ((number + 4) % manners), manner(rand.New(rand.NewPCG(uint64(number), 3)).IntN(1 << manners))} {
					time, variance := meanTime(t, draw(number, m), c.strategy)
					t.Logf("%s %09b %.3f", c.strategy, m, time/plain)
					if math.Abs(time-plain) > c.share*plain+c.scatter*math.Sqrt(variance+plainVariance) {
						t.Errorf("%s: %.1f s, and %.1f s when drawn plainly\n%s", c.strategy, time, plain, draw(number, m))
					}
				}
			})
		}
	}
}
