package crowd

import "gonum.org/v1/gonum/spatial/r2"

// InState appends the indices of those who are in a state.
func (w *World) InState(state State, list []int32) []int32 {
	s := search{World: w, state: state}
	return s.isInStateEach(0, w.Len(), list)
}

//wayfield:vector
func (s *search) isInState(i int) bool { return s.State[i] == s.state }

// Within appends the indices of those, from one on, whose centre is within reach of a point.
func (w *World) Within(from int, level int32, at r2.Vec, reach float64, list []int32) []int32 {
	s := search{World: w, level: level, at: at, reach: reach}
	return s.findsEach(from, w.Len(), list)
}

type search struct {
	*World
	state State
	level int32
	at    r2.Vec
	reach float64
}

//wayfield:vector
func (s *search) finds(i int) bool {
	return r2.Norm2(r2.Sub(s.at, s.Position[i])) < s.reach*s.reach && s.Level[i] == s.level
}

// WithFirstGoal returns how many in a row, from the start of a list, have the same goal.
func (w *World) WithFirstGoal(people []int32) int {
	goals, goal := w.Goal, w.Goal[people[0]]
	for k, i := range people {
		if goals[i] != goal {
			return k
		}
	}
	return len(people)
}
