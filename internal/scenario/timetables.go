package scenario

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// clock reads the times of a table. Times of day count from the item's `from`, or else from the first of them.
type clock struct {
	*sheet
	owner string // what the item is
	start *node
}

func (s *sheet) clock(owner string) *clock {
	c := &clock{s, owner, s.item.get("from")}
	s.item = s.item.without("from")
	return c
}

// seconds returns a cell as the time since the start of the run, or nil if it is at fault.
func (c *clock) seconds(cell *node) *node {
	const day = 24 * 3600
	time, isClock := timeOfDay(cell.text)
	if c.start == nil && !isClock {
		if math.IsNaN(c.number(cell, field{key: "time", unit: "s", high: 1e6})) { // reported here, under the column's name
			return nil
		}
		return cell
	}
	if c.start == nil {
		c.start = cell
		c.warnings.at(cell, "the run starts at %s, the first time of day; give the %s a `from` to start earlier", cell.text, c.owner)
	}
	zero, startsByClock := timeOfDay(c.start.text)
	if !isClock || !startsByClock {
		c.problems.at(cell, "`%s` and the start, `%s`, must both be times of day, as h:mm or h:mm:ss", cell.text, c.start.text)
	} else if time < zero && zero-time < day/2 {
		c.problems.at(cell, "%s is before the run starts at %s; give the %s an earlier `from`", cell.text, c.start.text, c.owner)
	}
	return cell.scalar(fmt.Sprint((time - zero + day) % day))
}

// sources makes one of each row.
func (s *sheet) sources() (sources []*node) {
	taken, clock := map[string]int{}, s.clock("source")
	for _, row := range s.Rows {
		cells := s.cells(row, "time", "count")
		count := s.number(cells.get("count"), field{key: "count", high: 2e6})
		from := clock.seconds(cells.get("time"))
		if from == nil {
			continue
		}
		if duration := cells.get("duration"); duration != nil && cells.get("rate") != nil {
			s.problems.at(cells, "this row has both a `rate` and a `duration`; keep one")
		} else if duration != nil {
			cells.set("rate", cells.scalar(flow.Number(count/s.number(duration, field{key: "duration", unit: "s", low: 0.1, high: 1e6}))))
		}
		source := s.merged(cells.without("time", "duration").with("from", from), cells.textOf("name"), taken)
		if cells.get("in") != nil {
			source = source.without("shape", "z")
		}
		sources = append(sources, source)
	}
	return sources
}

// train makes a call of each row.
func (s *sheet) train() []*node {
	calls, clock := s.at(s.Line, listNode), s.clock("train")
	if s.item.get("timetable") != nil {
		s.problems.at(s.item, "a train takes either a `file` or a `timetable`")
	}
	for _, row := range s.Rows {
		cells := s.cells(row, "time")
		if time := clock.seconds(cells.get("time")); time != nil {
			calls.values = append(calls.values, cells.with("time", time))
		}
	}
	return []*node{s.item.with("timetable", calls)}
}

// timeOfDay returns the seconds since midnight.
func timeOfDay(text string) (seconds int, ok bool) {
	for _, layout := range []string{"15:04", "15:04:05", "3:04PM", "3:04:05PM"} {
		if t, err := time.Parse(layout, strings.ToUpper(strings.ReplaceAll(text, " ", ""))); err == nil {
			return 3600*t.Hour() + 60*t.Minute() + t.Second(), true
		}
	}
	return 0, false
}
