package crowd

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// Passage says how narrow somebody's way is, and has been. Narrowness is one over the floor's half width, less that of open floor.
type Passage struct {
	Narrowing  float64 // from 0 where the next steps are no narrower than the last metres, to 1 at a door off open floor
	Through    float64 // from 0 for somebody who is only entering a narrow place, to 1 for somebody who is leaving it on their own side
	Approach   r2.Vec  // the heading over the last metre; near a jamb the heading itself depends on the strategy
	Tightness  float32 // of the next steps: 0 on open floor, a half at a width of 3 m, and nearly 1 in a door
	Confined   bool    // between two walls, so near that a crowd has no room to part
	SingleFile bool    // two cannot pass here

	narrowness float64 // the mean over the last metres walked, 1/m
	precedence float64 // the same without corners, which are no passage
	strayed    bool    // they were on the left half of the last passage
	noted      r2.Vec  // where the width was last taken
}

// LetsOut reports whether person i makes way for person j, if their ways cross. Whoever comes out of the narrower place goes first:
// a stream that is let out of a door, corridor or stair cannot back up into it and lock it.
// That holds only for their own half of it, or the stronger stream would take it all. A few who must cross a crowd always go first.
func (w *World) LetsOut(i, j int) bool {
	const alike, least = 1.05, 0.002 // a ratio; 1/m
	if w.Outnumbers(i, j) || w.Outnumbers(j, i) {
		return w.Outnumbers(i, j)
	}
	mine, theirs := &w.Passages[i], &w.Passages[j]
	return !theirs.strayed && theirs.precedence > alike*mine.precedence+least
}

// Outnumbers reports whether person i is one of a crowd through which person j, with few others, is bound elsewhere.
func (w *World) Outnumbers(i, j int) bool {
	return w.Mixed && int(w.Goal[i]) < len(w.walkers) && w.fewBeside(j, w.walkers[w.Goal[i]]) // a goal may be new in this step
}

// Outnumbered reports whether there is any such crowd for person j.
func (w *World) Outnumbered(j int) bool { return w.Mixed && w.fewBeside(j, slices.Max(w.walkers)) }

func (w *World) fewBeside(j, crowd int) bool {
	const least, ratio = 30, 4 // people; times as many
	return int(w.Goal[j]) < len(w.walkers) && crowd >= max(least, ratio*w.walkers[w.Goal[j]])
}

// Walkers returns how many walk to each goal, as NoteMixing last counted them.
func (w *World) Walkers() []int { return w.walkers }

// NoteMixing counts the walkers of each goal, and sets Mixed.
func (w *World) NoteMixing() {
	w.walkers, w.Mixed = Resize(w.walkers, len(w.Goals)), false
	clear(w.walkers)
	all := 0
	for i, goal := range w.Goal {
		if w.State[i] == Walking {
			all++
			w.walkers[goal]++
			w.Mixed = w.Mixed || w.walkers[goal] != all
		}
	}
}

// NotePassage brings person i's Passage up to date.
func (w *World) NotePassage(i int) {
	const (
		stride, lookAhead = 0.25, 0.4 // m between two notes; m, once and twice
		memory            = 4.0       // m
		slight, most      = 0.02, 3.0 // 1/m
		halfTight         = 1.0 / 3   // 1/m
		confining         = 1.5       // m of half width
		turning           = 0.3       // weight of the heading against the approach so far
	)
	p, at := &w.Passages[i], w.Position[i]
	if r2.Norm2(r2.Sub(at, p.noted)) < stride*stride {
		return
	}
	walls, passable := w.WallsOf(i), w.Goals[w.Goal[i]].Passable
	narrowness := func(halfWidth float64) float64 { return min(most, 1/halfWidth-1/surface.WallReach) }
	halfWidth, between := walls.HalfWidth(at, passable)
	here, narrowest := narrowness(halfWidth), halfWidth
	for _, ahead := range [2]float64{lookAhead, 2 * lookAhead} {
		there, _ := walls.HalfWidth(plane.Along(at, w.Heading[i], ahead), passable)
		narrowest = min(narrowest, there)
	}
	p.Approach = plane.Unit(plane.Along(p.Approach, w.Heading[i], turning))
	p.narrowness += (here - p.narrowness) * stride / memory
	p.Narrowing = max(0, narrowness(narrowest)-p.narrowness) / (narrowness(narrowest) + slight)
	p.Tightness = float32(narrowness(narrowest) / (narrowness(narrowest) + halfTight))
	p.noted, p.SingleFile, p.Confined = at, halfWidth < 2*surface.JambRoom(w.Radius[i]), between && halfWidth < confining

	if !between {
		here = 0
	} else if left := plane.Left(w.Heading[i]); w.Mixed {
		toLeft, toRight := walls.FreeLength(at, left, 2*halfWidth, passable), walls.FreeLength(at, r2.Scale(-1, left), 2*halfWidth, passable)
		p.strayed = !p.SingleFile && toLeft < toRight
	}
	p.precedence += (here - p.precedence) * stride / memory
	p.Through = min(1, p.precedence/(here+slight))
	if p.strayed {
		p.Through = 0
	}
}
