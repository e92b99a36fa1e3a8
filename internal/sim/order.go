package sim

import (
	"slices"

	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// regroup puts the people of a large crowd in the order of where they stand, so that those who are handled
// one after the other, and by one thread, read the same memory.
func (s *Simulation) regroup() {
	const leastPeople, interval, bandsPerMetre, columnsPerMetre = 1000, 4.0, 0.25, 2 // s
	w := s.world
	if w.Len() < leastPeople || !s.people.Every(interval) {
		return
	}
	s.placeKeys, s.rows = crowd.Resize(s.placeKeys, w.Len()), crowd.Resize(s.rows, w.Len())
	for i, p := range w.Position { // 13 bits of level, 13 of y, 16 of x and 22 of index
		s.placeKeys[i] = uint64(w.Level[i])<<51 | uint64(int(p.Y*bandsPerMetre+1)&(1<<13-1))<<38 | uint64(int(p.X*columnsPerMetre+4)&(1<<16-1))<<22 | uint64(i)
	}
	slices.Sort(s.placeKeys)
	for i, key := range s.placeKeys {
		s.rows[i] = int32(key & (1<<22 - 1))
	}
	w.Reorder(s.rows, w.Pool)
}
