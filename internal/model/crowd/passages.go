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
	w.walking = w.InState(Walking, w.walking[:0])
	for rest := w.walking; len(rest) > 0; {
		goal, alike := w.Goal[rest[0]], w.WithFirstGoal(rest)
		w.walkers[goal] += alike
		w.Mixed, rest = alike < len(w.walking), rest[alike:]
	}
}

const (
	stride, lookAhead = 0.25, 0.4 // m between two notes; m, once and twice
	memory            = 4.0       // m
	slight, most      = 0.02, 3.0 // 1/m
	halfTight         = 1.0 / 3   // 1/m
	confining         = 1.5       // m of half width
	turning           = 0.3       // weight of the heading against the approach so far
)

// NotePassages brings some people's Passage up to date. It reuses the memory of a list, and returns it.
func (w *World) NotePassages(start, end int, list []int32) []int32 {
	list = w.noteOpenPassageEach(start, end, list[:0])
	for _, i := range list {
		w.notePassage(int(i))
	}
	return list
}

// noteOpenPassage does so far from walls. It reports whether person i is nearer to one, and due.
//
//wayfield:vector
func (w *World) noteOpenPassage(i int) bool {
	p := &w.Passages[i]
	due, open := r2.Norm2(r2.Sub(w.Position[i], p.noted)) >= stride*stride, w.Clearance[i] > surface.WallReach+2*lookAhead
	if due && open {
		p.note(w.Position[i], w.Heading[i], 0, 0, 0)
		p.SingleFile, p.Confined = false, false
	}
	return due && !open
}

// note takes in the narrowness here, the greatest of the next steps, and that between walls.
func (p *Passage) note(at, heading r2.Vec, here, ahead, between float64) {
	p.noted, p.Approach = at, plane.Unit(plane.Along(p.Approach, heading, turning))
	p.narrowness += (here - p.narrowness) * stride / memory
	p.Narrowing = max(0, ahead-p.narrowness) / (ahead + slight)
	p.Tightness = float32(ahead / (ahead + halfTight))
	p.precedence += (between - p.precedence) * stride / memory
	p.Through = min(1, p.precedence/(between+slight))
	if p.strayed {
		p.Through = 0
	}
}

func (w *World) notePassage(i int) {
	p, at := &w.Passages[i], w.Position[i]
	walls, passable := w.WallsOf(i), w.Goals[w.Goal[i]].Passable
	narrowness := func(halfWidth float64) float64 { return min(most, 1/halfWidth-1/surface.WallReach) }
	halfWidth, between := walls.HalfWidth(at, passable)
	narrowest, walled := halfWidth, narrowness(halfWidth)
	for _, ahead := range [2]float64{lookAhead, 2 * lookAhead} {
		there, _ := walls.HalfWidth(plane.Along(at, w.Heading[i], ahead), passable)
		narrowest = min(narrowest, there)
	}
	p.SingleFile, p.Confined = halfWidth < 2*surface.JambRoom(w.Radius[i]), between && halfWidth < confining
	if !between {
		walled = 0
	} else if left := plane.Left(w.Heading[i]); w.Mixed {
		toLeft, toRight := walls.FreeLength(at, left, 2*halfWidth, passable), walls.FreeLength(at, r2.Scale(-1, left), 2*halfWidth, passable)
		p.strayed = !p.SingleFile && toLeft < toRight
	}
	p.note(at, w.Heading[i], narrowness(halfWidth), narrowness(narrowest), walled)
}
