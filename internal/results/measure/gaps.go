package measure

import (
	"fmt"
	"maps"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const (
	// longestGap is the longest time between two rows over which somebody is taken to have walked straight, s.
	longestGap = 2.0
	fastest    = 10 // m/s
	// mostBridged bounds the memory that the filled-in positions take.
	mostBridged = 30_000_000
)

// seconds returns the time from one row to a later one.
func (r *Recording) seconds(from, to row) float64 {
	return (float64(to.frame) - float64(from.frame)) / r.Rate
}

// missing returns how many frames lie between two of somebody's rows, and whether they can be filled in.
func (r *Recording) missing(from, to row) (frames int, bridged bool) {
	seconds := r.seconds(from, to)
	return int(to.frame) - int(from.frame) - 1, seconds <= longestGap+1e-9 && plane.Distance(from.at, to.at) <= fastest*seconds
}

// surveyGaps warns of the frames that are missing within people's tracks.
func (r *Recording) surveyGaps() error {
	var filled, open int
	var longest struct {
		id       int
		from, to row
	}
	for _, id := range slices.Sorted(maps.Keys(r.rows)) {
		rows := r.rows[id]
		for k := 1; k < len(rows); k++ {
			frames, bridged := r.missing(rows[k-1], rows[k])
			if frames == 0 || bridged {
				filled += frames
				continue
			}
			open++
			if r.seconds(rows[k-1], rows[k]) > r.seconds(longest.from, longest.to) {
				longest.id, longest.from, longest.to = id, rows[k-1], rows[k]
			}
		}
	}
	if filled > mostBridged {
		return fmt.Errorf("%d positions are missing between the rows, beyond the limit of %d; number the frames in steps of 1, and give their rate", filled, mostBridged)
	}
	if filled > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("missing frames were filled in along straight lines: %d in all", filled))
	}
	if open > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("gaps too long to bridge (over %g s, or at over %d m/s): %d in all, the longest of person %d from frame %d to %d (%.1f s). "+
			"Nobody is counted during a gap, so densities and flows may be too low",
			longestGap, fastest, open, longest.id, longest.from.frame, longest.to.frame, r.seconds(longest.from, longest.to)))
	}
	return nil
}
