// Package sfpe is the hydraulic model of the SFPE Handbook (Nelson and Mowrer 2002), as the Pathfinder
// Technical Reference gives it. People pass through each other; a room's density sets their speed,
// and each door lets them through at the flow of its effective width.
package sfpe

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Densities are in people/m².
const (
	levelSpeed    = 1.4   // k on level floor, m/s
	areaPerPerson = 0.266 // a, m² a person
	freeDensity   = 0.55
	leastAtDoor   = 1.9 // the limits of the density from which a door's flow is calculated
	mostAtDoor    = 3.0
	onEveryStep   = 7.0  // of an escalator, over its effective width
	leastWidth    = 0.05 // effective, m
)

// PeakDensity is that at which flow is greatest.
const PeakDensity = 1.88

func flow(density, width, boundaryLayer float64) float64 {
	return (1 - areaPerPerson*density) * levelSpeed * density * max(leastWidth, width-2*boundaryLayer)
}

// SpeedShare returns the share of the desired speed that is left at a density.
func SpeedShare(density, least float64) float64 {
	if density < freeDensity {
		return 1
	}
	return plane.Clamp((1-areaPerPerson*density)/0.85, least, 1)
}

// PeakFlow returns the most that a door carries, in people a second.
func PeakFlow(width, boundaryLayer float64) float64 { return flow(PeakDensity, width, boundaryLayer) }

// EffectiveArea returns a room's area less the boundary layer, m².
func EffectiveArea(room *surface.Room, boundaryLayer float64) float64 {
	return max(room.Area-room.Walls*boundaryLayer, room.Area/4) // layers overlap in a narrow room
}

// MostRated is the highest rating that a gate for one at a time can have, people/s: the Handbook's 60 a minute for a turnstile.
const MostRated = 1.0

// Rated reports whether a doorway's own limit takes the place of the flow of its width, as for a turnstile or an escalator.
func Rated(d *surface.Doorway) bool {
	if d.Flight != nil {
		return d.Flight.Belt > 0 && !math.IsInf(d.MaxFlow, 1)
	}
	return d.MaxFlow <= MostRated
}

// Capacity returns the most that a doorway, or the flight that it ends, carries by its rating or its width, in people a second.
func Capacity(d *surface.Doorway, boundaryLayer float64) float64 {
	switch {
	case Rated(d):
		return d.MaxFlow
	case d.Flight != nil:
		return PeakFlow(d.Width, boundaryLayer) * Pace(d.Flight)
	}
	return PeakFlow(d.Width, boundaryLayer)
}

// stairConstants gives k, m/s, by riser over tread.
var stairConstants = [][2]float64{{0, levelSpeed}, {6.5 / 13, 1.23}, {6.5 / 12, 1.16}, {7.0 / 11, 1.08}, {7.5 / 10, 1}}

// Pace returns by how much a flight scales speeds and flows: its k over that of level floor.
// Beyond the table, k follows its last two rows down to Pathfinder's least.
func Pace(f *surface.Flight) float64 {
	const least = 0.034 // m/s
	if f.Riser == 0 {
		return 1
	}
	slope, row := f.Riser/f.Tread, 1
	for row+1 < len(stairConstants) && stairConstants[row][0] < slope {
		row++
	}
	a, b := stairConstants[row-1], stairConstants[row]
	return max(least, a[1]+(b[1]-a[1])*(slope-a[0])/(b[0]-a[0])) / levelSpeed
}

// Model moves the people of one world.
type Model struct {
	*crowd.World
	scenario.SFPE
	areas     []float64 // by room, less the boundary layer
	places    []float64 // by room: how many it admits
	occupants []float64 // by room
	shortened []float64 // by person: the share of a whole step that they left out of their last
	walk      parallel.Task

	refused, refusedBefore [][2]int32 // the room from and into, in this step and the last
	reached                []int32
}

// New returns the model for a world.
func New(w *crowd.World, constants scenario.SFPE) *Model {
	m := &Model{World: w, SFPE: constants, occupants: make([]float64, len(w.Layout.Rooms))}
	crowd.Attach(&w.People, &m.shortened)
	for _, room := range w.Layout.Rooms {
		area := EffectiveArea(&room, m.BoundaryLayer)
		flight := w.Mesh.Levels[room.Level].Flight
		if flight != nil { // speeds are along the slope, so flow is speed times density only if the area is too
			area *= math.Hypot(flight.Run, flight.Rise) / flight.Run
		}
		places := math.Ceil(area * m.MaxDensity)
		if flight != nil && slices.ContainsFunc(room.Doorways, func(d int32) bool { return Rated(&w.Layout.Doorways[d]) }) {
			places = math.Ceil(area * max(m.MaxDensity, onEveryStep))
		}
		m.areas, m.places = append(m.areas, area), append(m.places, places)
	}
	m.walk = func(_, start, end int) {
		for i := start; i < end; i++ {
			if !m.Driven[i] {
				m.stride(i)
			}
		}
	}
	return m
}

// Move advances everybody's Position and Velocity by one step.
func (m *Model) Move() {
	const peoplePerChunk = 512
	clear(m.occupants)
	m.refused, m.refusedBefore = m.refusedBefore[:0], m.refused
	for i, room := range m.Room {
		if room != surface.NoRoom && m.State[i] != crowd.Outside {
			m.occupants[room]++
		}
	}
	m.Pool.For(m.Len(), peoplePerChunk, m.walk)
}

// density counts the last one whom a room admits only as far as they fit. On a landing, a whole person more would be a jam.
func (m *Model) density(room int32) float64 {
	switch {
	case room == surface.NoRoom:
		return 0
	case m.occupants[room] <= m.places[room]:
		return min(m.occupants[room]/m.areas[room], m.MaxDensity)
	}
	return m.occupants[room] / m.areas[room]
}

func (m *Model) stride(i int) {
	from, speed := m.Position[i], m.Wish[i]
	if density := m.density(m.Room[i]); density >= freeDensity {
		carried := min(m.Carried[i], speed)
		speed = carried + (speed-carried)*SpeedShare(density, m.LeastSpeed)
	}
	level, length := m.WallsOf(i), speed*m.TimeStep
	const shortest, recovery = 0.1, 1.25 // shares of a whole step, and of the last
	share := min(1, recovery*(1-m.shortened[i]))
	if r2.Dot(m.Heading[i], m.Velocity[i]) < 0 { // has overshot: a whole step back would overshoot again
		share = max(shortest, (1-m.shortened[i])/2)
	}
	m.shortened[i], length = 1-share, length*share
	to := plane.Along(from, m.Heading[i], length)
	if len(level.WallsNear(from, m.Radius[i]+length)) > 0 {
		to = level.Slide(from, to, m.Radius[i], m.Goals[m.Goal[i]].Passable)
	}
	m.Position[i], m.Velocity[i] = to, r2.Scale(1/m.TimeStep, r2.Sub(to, from))
}

// Admits reports whether somebody may go from one room into the next: it has space,
// or is itself waiting, perhaps through other full rooms, for the first. Such a ring exchanges people as a door does.
func (m *Model) Admits(from, into int32) bool {
	if m.occupants[into] < m.places[into] {
		return true
	}
	m.refused = append(m.refused, [2]int32{from, into})
	m.reached = append(m.reached[:0], into)
	for next := 0; next < len(m.reached); next++ {
		for _, wait := range m.refusedBefore {
			if wait[0] == m.reached[next] && !slices.Contains(m.reached, wait[1]) {
				m.reached = append(m.reached, wait[1])
			}
		}
	}
	return slices.Contains(m.reached, from)
}

// Pass notes that somebody goes through a doorway, and returns the time before the next may, s.
func (m *Model) Pass(d *surface.Doorway, from, into int32) float64 {
	density := PeakDensity
	if !m.MaxSpecificFlow {
		density = plane.Clamp(max(m.density(from), m.density(into)), leastAtDoor, mostAtDoor)
	}
	if from != surface.NoRoom {
		m.occupants[from]--
	}
	if into != surface.NoRoom {
		m.occupants[into]++
	}
	switch {
	case Rated(d):
		return 0
	case d.Flight != nil && (from == d.Rooms[1] || d.Flight.Belt > 0): // k is that of the room before the door, but nobody can queue on a belt
		return 1 / (Pace(d.Flight) * flow(density, d.Width, m.BoundaryLayer))
	}
	return 1 / flow(density, d.Width, m.BoundaryLayer)
}
