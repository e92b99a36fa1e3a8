package sim_test

import (
	"fmt"
	"strings"
	"testing"
)

// edge writes a line across a stair, at some height.
func (p *planner) edge(x, from, to, z float64) string {
	line := p.points(x, from, x, to)
	return "[" + strings.ReplaceAll(line[1:len(line)-1], "]", fmt.Sprintf(", %g]", z)) + "]"
}

// generateTower writes a few floors with a turning stair to the east, and perhaps a second way down.
func generateTower(seed int) string {
	const height = 3.0
	p := newPlanner(seed)
	floors, length, depth := 2+p.IntN(3), p.between(10, 14), p.between(5, 8)
	width, well, run := p.oneOf(0.7, 1.1, p.between(0.8, 2)), p.oneOf(0, 0.1, 0.4), p.between(2.2, 3)
	second, upwards := []string{"", "stair", "escalator", "ramp", "lift"}[p.IntN(5)], p.IntN(3) == 0
	p.add("exits", "line: %s", p.points(0, 0.3, 0, 0.3+p.between(0.7, 2)))
	for floor := range floors {
		z := float64(floor) * height
		p.add("rooms", "name: floor-%d, shape: %s, z: %g", floor, p.box(0, 0, length, depth), z)
		if floor == 0 {
			if upwards {
				p.add("crowds", "in: floor-0, count: %d, itinerary: [{goto: floor-%d}, {wait: 3}]", 1+p.IntN(8), floors-1)
			}
			continue
		}
		p.add("rooms", "shape: %s, z: %g", p.box(length+run, 0, length+run+width, 2*width+well), z-height/2)
		p.add("stairs", "from: %s, to: %s", p.edge(length, 0, width, z), p.edge(length+run, 0, width, z-height/2))
		p.add("stairs", "from: %s, to: %s", p.edge(length, width+well, 2*width+well, z-height), p.edge(length+run, width+well, 2*width+well, z-height/2))
		if second != "" && second != "lift" { // standing free in the rooms, one above the other
			p.add("stairs", "kind: %s, from: %s, to: %s", second, p.edge(2, depth-2, depth-1, z), p.edge(7, depth-2, depth-1, z-height))
		}
		habits := []string{"profile: imo-passengers", "profile: rimea, together: {uniform: [1, 5]}", "speed: {uniform: [1, 4]}, walks_on_escalators: 0.5",
			"decision: {investigate_after: {uniform: [1, 6]}, bystanders: 50}"}[p.IntN(4)]
		p.add("crowds", "in: floor-%d, count: %d, %s", floor, 5+p.IntN(35), habits)
		if second == "lift" {
			p.add("crowds", "in: floor-%d, count: %d, itinerary: [{lift: any}]", floor, p.IntN(12))
		}
	}
	for car := 0.0; second == "lift" && car < p.oneOf(1, 2); car++ {
		p.add("lifts", "line: %s, capacity: %d, call_group: bank", p.points(2+2*car, depth, 3+2*car, depth), 1+p.IntN(10))
	}
	if p.IntN(4) == 0 {
		p.add("hazards", "shape: %s, z: %g, height: 4, extinction: [[0, 0], [40, 4]]", p.box(length/2, 0, length+9, depth), height)
	}
	return p.text(seed)
}

func TestGeneratedTowers(t *testing.T) { testGenerated(t, *plans/2, generateTower) }

// The foot of this tower's ramp is 5° off the lattice, and the way out leads along it.
func TestNobodyStepsOnAndOffAFlightForEver(t *testing.T) { finish(t, generateTower(649)) }

// Here two meet on a landing of 0.7 m, where a step aside leads back on to the flight.
func TestTwoPassOnANarrowLanding(t *testing.T) { finish(t, generateTower(239)) }
