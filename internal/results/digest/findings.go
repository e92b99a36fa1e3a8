package digest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

// Finding says in a few sentences what an engineer asks first.
func (d *Digest) Finding() recording.Finding {
	sentences := []string{d.evacuationTime()}
	if d.tabled > 0 {
		sentences = append(sentences, d.margins(), d.waiting(), d.idleExits(), d.clearance(), d.service())
	}
	return recording.Finding{Heading: d.Label, Sentences: slices.DeleteFunc(sentences, func(s string) bool { return s == "" })}
}

// Findings returns those of all of a few digests, or else of the quickest and the slowest.
func Findings(all []*Digest) (findings []recording.Finding) {
	const few = 3
	if len(all) <= few {
		for _, d := range all {
			findings = append(findings, d.Finding())
		}
		return findings
	}
	quickest, slowest := all[0], all[0]
	for _, d := range all {
		quickest, slowest = Extremes(quickest, slowest, d)
	}
	findings = []recording.Finding{slowest.Finding(), quickest.Finding()}
	findings[0].Heading += ", the slowest"
	findings[1].Heading += ", the quickest"
	if quickest == slowest {
		return findings[:1]
	}
	return findings
}

// Extremes returns the quickest and the slowest, given one more. Whatever has not always finished is the slowest.
func Extremes(quickest, slowest, next *Digest) (_, _ *Digest) {
	time := func(d *Digest) float64 {
		if mean := statistics.Mean(d.evacuation).Mean; mean != nil && len(d.evacuation) == d.runs {
			return *mean
		}
		return math.Inf(1)
	}
	if time(next) < time(quickest) {
		quickest = next
	}
	if time(next) > time(slowest) {
		slowest = next
	}
	return quickest, slowest
}

// withInterval writes a mean to some decimals, and half the width of its interval unless that rounds to 0.
func withInterval(e statistics.Estimate, decimals int) string {
	if e.Mean == nil {
		return "–"
	}
	text := fmt.Sprintf("%.*f", decimals, *e.Mean)
	if e.High != nil && *e.High-*e.Mean >= math.Pow(10, -float64(decimals))/2 {
		text += fmt.Sprintf(" ± %.*f", decimals, *e.High-*e.Mean)
	}
	return text
}

// listed joins at most so many parts, and counts the rest.
func listed(parts []string, most int) string {
	if len(parts) > most {
		parts = append(parts[:most:most], fmt.Sprint(len(parts)-most, " more"))
	}
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return strings.Join(parts, "")
}

func quoted(row *Row) string { return "“" + row.Texts[0] + "”" }

func (d *Digest) evacuationTime() string {
	time, before, entered := statistics.Mean(d.evacuation), statistics.Mean(d.preMovement), statistics.Mean(d.entered)
	switch {
	case time.Mean == nil && d.runs == 1:
		return fmt.Sprintf("The run ended as “%s”, so there is no evacuation time.", d.status)
	case time.Mean == nil:
		return fmt.Sprintf("No run finished (“%s”), so there is no evacuation time.", d.status)
	}
	text := fmt.Sprintf("The evacuation time is %s s", withInterval(time, 1))
	if time.Count < d.runs {
		text += fmt.Sprintf(" in the %d of %d runs that finished", time.Count, d.runs)
	}
	switch {
	case before.Mean == nil:
	case *entered.Mean >= 1 && *before.Mean < 0.5:
		text += fmt.Sprintf(". The last person out comes in at %s s", withInterval(entered, 0))
	case *entered.Mean >= 1:
		text += fmt.Sprintf(". The last person out comes in at %s s, and has %s s of pre-movement", withInterval(entered, 0), withInterval(before, 0))
	case *before.Mean < 0.5:
		text += ", with no pre-movement time for the last person out"
	default:
		text += fmt.Sprintf(", of which %s s (%.0f %%) is the pre-movement of the last person out", withInterval(before, 0), 100**before.Mean / *time.Mean)
	}
	if lost := statistics.Mean(d.lost); lost.Mean != nil {
		text += fmt.Sprintf(". On average people lose %s s to the crowd", withInterval(lost, 1))
	}
	return text + "."
}

func (d *Digest) waiting() string {
	const noticed, most = 1.0, 3 // s each; places
	var total, atFlights float64
	rows := ranked(slices.Concat(d.Rows(places.Doors), d.Rows(places.Waits)), func(r *Row) float64 { return r.mean("total_wait") })
	for _, row := range rows {
		total += row.mean("total_wait")
		if row.Layout == places.Doors && row.text("kind") == places.FlightEnd {
			atFlights += row.mean("total_wait")
		}
	}
	var parts []string
	for _, row := range rows {
		if len(parts) == most || row.mean("mean_wait") < noticed || row.mean("total_wait") < noticed {
			continue
		}
		facts := []string{fmt.Sprintf("%.0f %% of it", 100*row.mean("total_wait")/total)}
		if each := row.Estimate("mean_wait"); each.Mean != nil {
			facts = append(facts, withInterval(each, 0)+" s each")
		}
		if row.Layout == places.Doors && row.mean("longest_queue") >= 1 {
			facts = append(facts, "a queue of up to "+withInterval(row.Estimate("longest_queue"), 0))
		}
		parts = append(parts, fmt.Sprintf("%s (%s)", quoted(row), strings.Join(facts, "; ")))
	}
	if parts == nil {
		return "No door costs people as much as a second each."
	}
	text := "Most waiting is before " + listed(parts, most) + "."
	if atFlights > total/2 && len(parts) == most {
		text += fmt.Sprintf(" All flights together cost %.0f %% of it.", 100*atFlights/total)
	}
	return text
}

// idleExits names those that take under a fifth of their share by width.
func (d *Digest) idleExits() string {
	const idle = 0.2
	exits := slices.DeleteFunc(slices.Clone(d.Rows(places.Doors)), func(r *Row) bool { return r.text("kind") != places.Exit })
	byWidth := !slices.ContainsFunc(exits, func(r *Row) bool { return math.IsNaN(r.mean("width")) })
	width := func(r *Row) float64 {
		if byWidth {
			return r.mean("width")
		}
		return 1
	}
	var people, widths float64
	for _, exit := range exits {
		people, widths = people+exit.mean("count"), widths+width(exit)
	}
	var parts []string
	for _, exit := range exits {
		if exit.mean("count") < idle*people*width(exit)/widths {
			parts = append(parts, fmt.Sprintf("%s (%.0f of %.0f people)", quoted(exit), exit.mean("count"), people))
		}
	}
	if parts == nil {
		return ""
	}
	return "Hardly anybody leaves by " + listed(parts, 3) + "."
}

func (d *Digest) clearance() string {
	const fewFloors = 4
	isUsed := func(r *Row) bool { return r.mean("peak_people") > 0 }
	var floors, rooms, full []string
	used := slices.DeleteFunc(slices.Clone(d.Rows(places.Floors)), func(r *Row) bool { return !isUsed(r) })
	for _, floor := range slices.Backward(ranked(used, func(r *Row) float64 { return r.mean("cleared") })) {
		floors = append(floors, fmt.Sprintf("%s at %s s", floor.Texts[0], withInterval(floor.Estimate("cleared"), 0)))
	}
	used = slices.DeleteFunc(slices.Clone(d.Rows(places.Rooms)), func(r *Row) bool { return !isUsed(r) || r.text("kind") != places.Room })
	for _, room := range ranked(used, func(r *Row) float64 { return r.mean("cleared") }) {
		rooms = append(rooms, fmt.Sprintf("%s at %s s", quoted(room), withInterval(room.Estimate("cleared"), 0)))
	}
	for _, room := range used {
		if math.IsNaN(room.mean("cleared")) {
			full = append(full, quoted(room))
		}
	}
	var sentences []string
	if len(floors) > 1 && len(floors) <= fewFloors {
		sentences = append(sentences, "The floors clear in this order: "+listed(floors, fewFloors)+".")
	}
	if len(rooms) > 1 || len(rooms) == 1 && full != nil {
		sentences = append(sentences, "Last to clear: "+listed(rooms[:min(3, len(rooms))], 3)+".")
	}
	if full != nil {
		sentences = append(sentences, "People remain to the end in "+listed(full, 3)+".")
	}
	return strings.Join(sentences, " ")
}

const levels = "abcdef"

func (d *Digest) service() string {
	const smallest, noticed = 4.0, 5.0 // m², below which one person is a crowd; s
	var worst, crowded *Row
	var level int
	var all, packed, most float64 // person-seconds: in all, at E or F, and those in one place
	for _, row := range d.Rows(places.Service) {
		if row.text("scale") == "queue" {
			continue
		}
		size := d.index[places.Rooms.Name+"\x00"+row.Texts[0]]
		for k := level; k < len(levels) && (size == nil || size.mean("area") >= smallest); k++ {
			if key := levels[k : k+1]; row.mean(key) >= noticed && (k > level || worst == nil || row.mean(key) > worst.mean(key)) {
				worst, level = row, k
			}
		}
		if row.text("kind") == places.Area { // it lies in a room, which has counted its people
			continue
		}
		for _, key := range levels {
			all += row.mean("people_" + string(key))
		}
		here := row.mean("people_e") + row.mean("people_f")
		if packed += here; here > most {
			crowded, most = row, here
		}
	}
	if worst == nil {
		return ""
	}
	key := levels[level : level+1]
	text := fmt.Sprintf("By its mean density, %s has the worst level of service: %s on Fruin's %s scale, for %s s.",
		quoted(worst), strings.ToUpper(key), worst.text("scale"), withInterval(worst.Estimate(key), 0))
	if packed/all >= 0.005 {
		text += fmt.Sprintf(" By the density round them, people spend %.0f %% of their time at E or F, most of it in %s.", 100*packed/all, quoted(crowded))
	}
	return text
}

func (d *Digest) margins() string {
	if d.Fire == "" {
		return ""
	}
	rows := ranked(slices.Concat(d.Rows(places.Rooms), d.Rows(places.Areas)), func(r *Row) float64 { return -r.mean("margin") })
	if len(rows) == 0 {
		return "No place that people have left becomes untenable, for as long as the fire is given."
	}
	least, left := rows[0], "is never clear"
	if cleared := least.Estimate("cleared"); cleared.Mean != nil {
		left = "is clear at " + withInterval(cleared, 0) + " s"
	}
	text := fmt.Sprintf("The least margin, ASET less RSET, is %s s in %s, which is untenable by %s from %.0f s and %s.",
		withInterval(least.Estimate("margin"), 0), quoted(least), least.text("cause"), least.mean("untenable"), left)
	if late := slices.DeleteFunc(rows, func(r *Row) bool { return r.mean("margin") >= 0 }); len(late) > 1 {
		text += fmt.Sprintf(" In all, %d places are left too late.", len(late))
	}
	return text
}
