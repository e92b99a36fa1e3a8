package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// drawing is a scenario that is being written. The whole plan is turned by one angle.
type drawing struct {
	*rand.Rand
	angle    float64
	people   string // keys that all crowds share
	sections map[string][]string
}

var kinds = []struct {
	name string
	draw func(*drawing)
}{{"hall", drawHall}, {"corridor", drawCorridor}, {"rooms", drawRooms}, {"storeys", drawStoreys}, {"station", drawStation}}

// building returns the name and the scenario of a building with a choice of exits or stairs.
func building(number int) (name, text string) {
	d := &drawing{Rand: rand.New(rand.NewPCG(uint64(number), 1)), sections: map[string][]string{}}
	if d.IntN(2) == 0 {
		d.angle = d.between(0, 2*math.Pi)
	}
	d.people = []string{"", "", ", delay: {uniform: [0, 20]}", ", speed: {uniform: [0.6, 1.5]}"}[d.IntN(4)]
	kind := kinds[number%len(kinds)]
	kind.draw(d)
	for _, section := range []string{"rooms", "obstacles", "doors", "stairs", "exits", "crowds"} {
		if items := d.sections[section]; items != nil {
			text += section + ":\n  - " + strings.Join(items, "\n  - ") + "\n"
		}
	}
	return fmt.Sprintf("%03d-%s", number, kind.name), text
}

// between draws a length in whole tenths.
func (d *drawing) between(low, high float64) float64 {
	return math.Round(10*(low+(high-low)*d.Float64())) / 10
}

func (d *drawing) add(section, format string, args ...any) {
	d.sections[section] = append(d.sections[section], "{"+fmt.Sprintf(format, args...)+"}")
}

// points writes x, y, x, y, ..., each followed by some text.
func (d *drawing) points(after string, xy ...float64) string {
	var all []string
	for pair := range slices.Chunk(xy, 2) {
		p := r2.Rotate(r2.Vec{X: pair[0], Y: pair[1]}, d.angle, r2.Vec{})
		all = append(all, fmt.Sprintf("[%.4f, %.4f%s]", p.X, p.Y, after))
	}
	return "[" + strings.Join(all, ", ") + "]"
}

func (d *drawing) box(left, bottom, right, top float64) string {
	return d.points("", left, bottom, right, bottom, right, top, left, top)
}

func (d *drawing) room(z, left, bottom, right, top float64) {
	d.add("rooms", "shape: %s, z: %g", d.box(left, bottom, right, top), z)
}

func (d *drawing) line(section string, z float64, xy ...float64) {
	d.add(section, "line: %s, z: %g", d.points("", xy...), z)
}

// crowd places so many people, or fewer where they would stand denser than 2 /m².
func (d *drawing) crowd(z, left, bottom, right, top float64, count int) {
	d.add("crowds", "shape: %s, z: %g, count: %d%s", d.box(left, bottom, right, top), z, min(count, int(2*(right-left)*(top-bottom))), d.people)
}

// flight runs along y, between two values of x.
func (d *drawing) flight(left, right, fromY, fromZ, toY, toZ float64, keys string) {
	d.add("stairs", "from: %s, to: %s%s",
		d.points(fmt.Sprint(", ", fromZ), left, fromY, right, fromY), d.points(fmt.Sprint(", ", toZ), left, toY, right, toY), keys)
}

// drawHall draws one room with two to four exits, perhaps with pillars or with a wall that has two gaps.
func drawHall(d *drawing) {
	w, h := d.between(14, 36), d.between(10, 22)
	d.room(0, 0, 0, w, h)
	for _, wall := range d.Perm(4)[:2+d.IntN(3)] {
		width := []float64{0.8, 0.9, 1, 1.2, 1.6, 2.4}[d.IntN(6)]
		if wall < 2 {
			x := d.between(0.5, 0.6*w-width-0.5)
			d.line("exits", 0, x, float64(wall)*h, x+width, float64(wall)*h)
		} else {
			y := d.between(0.5, h-width-0.5)
			d.line("exits", 0, float64(wall-2)*w, y, float64(wall-2)*w, y+width)
		}
	}
	switch d.IntN(3) {
	case 0:
		for x := 4.0; x < w-3; x += 5 {
			for y := 4.0; y < h-3; y += 5 {
				d.add("obstacles", "shape: %s", d.box(x, y, x+0.5, y+0.5))
			}
		}
	case 1:
		x, low, high := 0.7*w, d.between(1, 3), h-d.between(1, 3)
		for _, span := range [][2]float64{{0, low}, {low + d.between(0.8, 1.5), high - d.between(0.8, 1.5)}, {high, h}} {
			d.add("obstacles", "shape: %s", d.box(x, span[0], x+0.3, span[1]))
		}
	}
	left, bottom := d.between(0, w/2), d.between(0, h/3)
	d.crowd(0, left, bottom, d.between(left+0.4*w, w), d.between(bottom+0.6*h, h), 100+d.IntN(200))
}

// sideRooms draws rooms on both sides of a corridor that runs along x, and fills them unevenly.
func (d *drawing) sideRooms(z, length, width float64, count, most int) {
	const depth = 6.0
	each := length / float64(count)
	for k := range 2 * count {
		left, wall, bottom := float64(k/2)*each, float64(k%2)*width, float64(k%2)*(width+depth)-depth
		d.room(z, left, bottom, left+each, bottom+depth)
		x := left + d.between(0.5, each-1.7)
		d.line("doors", z, x, wall, x+d.between(0.9, 1.2), wall)
		d.crowd(z, left, bottom, left+each, bottom+depth, 1+d.IntN(most))
	}
}

// drawCorridor draws rooms along a corridor, with an exit at each end.
func drawCorridor(d *drawing) {
	length, width := 4*d.between(5, 9), d.between(2, 3)
	d.room(0, 0, 0, length, width)
	d.sideRooms(0, length, width, 4, 60)
	for _, x := range []float64{0, length} {
		d.line("exits", 0, x, 0.2, x, 0.2+d.between(0.8, 1.7))
	}
}

// drawRooms draws a grid of rooms with doors in most walls, and two or three exits.
func drawRooms(d *drawing) {
	columns, rows, w, h := 3, 2+d.IntN(2), d.between(6, 10), d.between(6, 9)
	for k := range columns * rows {
		x, y := float64(k%columns)*w, float64(k/columns)*h
		d.room(0, x, y, x+w, y+h)
		if k%columns > 0 {
			at := y + d.between(0.5, h-2.3)
			d.line("doors", 0, x, at, x, at+d.between(0.8, 1.8))
		}
		if k >= columns && (k%columns == 0 || d.IntN(3) > 0) {
			at := x + d.between(0.5, w-2.3)
			d.line("doors", 0, at, y, at+d.between(0.8, 1.8), y)
		}
	}
	for _, k := range d.Perm(columns * rows)[:2+d.IntN(2)] {
		x, y := float64(k%columns)*w, float64(k/columns)*h
		d.crowd(0, x, y, x+w, y+h, 40+d.IntN(80))
	}
	for _, k := range d.Perm(2 * columns)[:2+d.IntN(2)] {
		x, y := float64(k%columns)*w+d.between(0.5, w-2.5), float64(k/columns*rows)*h
		d.line("exits", 0, x, y, x+d.between(0.8, 2), y)
	}
}

// drawStoreys draws one to three floors above the ground, with a dog-leg stair at each end of their corridor.
func drawStoreys(d *drawing) {
	const height, run, corridor = 3.2, 2.5, 2.4
	length, floors := 3*d.between(5, 8), 1+d.IntN(3)
	for floor := 1; floor <= floors; floor++ {
		z := float64(floor) * height
		d.room(z, 0, 0, length, corridor)
		d.sideRooms(z, length, corridor, 3, 12+24/floors)
	}
	for end := range 2 {
		width, door := d.between(1, 1.8), d.between(0.9, 1.5)
		left, wall := float64(end)*(length+2*width+0.2)-2*width-0.2, float64(end)*length
		right := left + 2*width + 0.2
		d.room(0, left, 0, right, corridor)
		d.line("exits", 0, left+0.3, 0, left+0.3+d.between(1, 1.6), 0)
		for floor := 1; floor <= floors; floor++ {
			z := float64(floor) * height
			d.room(z, left, 0, right, corridor)
			d.line("doors", z, wall, 0.3, wall, 0.3+door)
			d.room(z-height/2, left, corridor+run, right, corridor+run+width)
			d.flight(left, left+width, corridor, z, corridor+run, z-height/2, "")
			d.flight(right-width, right, corridor+run, z-height/2, corridor, float64(floor-1)*height, "")
		}
	}
}

// drawStation draws a platform with a stair and a stair or escalator up to a concourse, and a gate line before the street.
func drawStation(d *drawing) {
	const rise, top, gateLine = 4.0, 13.0, 20.0
	length := d.between(24, 40)
	d.room(0, 0, 0, length, 6)
	d.room(rise, 0, top, length, gateLine)
	d.room(rise, 0, gateLine, length, gateLine+4)
	x := d.between(1, length/2-4)
	d.flight(x, x+d.between(1.2, 3), 6, 0, top, rise, "")
	x = d.between(length/2, length-4)
	if d.IntN(2) == 0 {
		d.flight(x, x+1, 6, 0, top, rise, ", kind: escalator")
	} else {
		d.flight(x, x+d.between(1.2, 3), 6, 0, top, rise, "")
	}
	x = d.between(1, length-10)
	for gate := range 4 + d.IntN(5) {
		at := x + float64(gate)
		d.add("doors", "line: %s, z: %g, max_flow: 0.5", d.points("", at, gateLine, at+0.7, gateLine), rise)
	}
	d.line("exits", rise, length/2-3, gateLine+4, length/2+3, gateLine+4)
	left := d.between(0, length/2)
	d.crowd(0, left, 0, d.between(left+length/3, length), 6, 100+d.IntN(100))
}
