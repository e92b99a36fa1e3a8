package tenability

import (
	"fmt"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/results/maps"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// Maps returns ASET, RSET and the margin between them at each point, after Schröder, Arnold and Seyfried (2020).
func (s *Survey) Maps(plan *recording.Plan, storeys recording.Storeys, run *recording.Run) []recording.Map {
	play, latest := run.Play(), 1.0
	var available, required [][]float64 // by storey and vertex, s
	for storey := range plan.Levels {
		available = append(available, slices.Repeat([]float64{math.Inf(1)}, plan.Columns*plan.Rows))
		required = append(required, maps.NewPainter(plan, play, storey).LastVisits())
	}
	for _, onset := range s.Onsets {
		if times := available[storeys.Of[onset.Level]]; onset.Vertex >= 0 {
			times[onset.Vertex], latest = min(times[onset.Vertex], onset.Time), max(latest, onset.Time)
		}
	}
	margins := []float64{math.Inf(-1), -60, -30, 0, 30, 60, 120}
	margin := recording.Map{
		Key: "margin", Title: "Margin, ASET less RSET (s)",
		Names:   []string{"under −60", "−60 to −30", "−30 to 0", "0 to 30", "30 to 60", "60 to 120", "over 120", "stays tenable"},
		Colours: []string{"#67001f", "#b2182b", "#ef6548", "#fee8a8", "#c6e2f0", "#83b9dc", "#4187bf", "#dcead8"},
	}
	for storey := range available {
		classes := make([]byte, len(available[storey]))
		for vertex, left := range required[storey] {
			if aset := available[storey][vertex]; left >= 0 && math.IsInf(aset, 1) {
				classes[vertex] = byte(len(margin.Names))
			} else if left >= 0 {
				classes[vertex] = classOf(margins, aset-left)
			}
		}
		margin.Classes = append(margin.Classes, classes)
	}
	aset := timeMap("aset", "ASET: untenable from (s)", available, latest)
	slices.Reverse(aset.Colours) // the earliest is the darkest
	return []recording.Map{margin, aset, timeMap("rset", "RSET: last left at (s)", required, run.Duration)}
}

func classOf(limits []float64, value float64) (class byte) {
	for _, limit := range limits {
		if value >= limit && !math.IsInf(value, 1) {
			class++
		}
	}
	return class
}

func timeMap(key, title string, times [][]float64, latest float64) recording.Map {
	limits := maps.Kind{}.Steps(latest)
	m := recording.Map{Key: key, Title: title, Colours: []string{"#fdf3c9", "#fbd98a", "#f6ac5c", "#e7774f", "#bf4a62", "#822f70", "#3c1a5b"}}
	for _, limit := range limits {
		m.Names = append(m.Names, fmt.Sprintf("%g–%g", limit, limit+limits[1]))
	}
	for _, level := range times {
		classes := make([]byte, len(level))
		for vertex, time := range level {
			classes[vertex] = classOf(limits, time)
		}
		m.Classes = append(m.Classes, classes)
	}
	return m
}
