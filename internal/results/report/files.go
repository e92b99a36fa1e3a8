package report

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"

	"github.com/wayfield-sim/wayfield/internal/results/maps"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/picture"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// The files of a report: the page, and the stored form from which it can be built again.
const (
	PageFile   = "report.html"
	StoredFile = "report.data"
)

// Write writes a document's page and stored form.
func Write(folder *output.Folder, d *recording.Document) error {
	stored, err := d.Encode()
	if err != nil {
		return err
	}
	return errors.Join(folder.Write(StoredFile, stored), WritePage(folder, d, stored))
}

// WritePage writes the page alone.
func WritePage(folder *output.Folder, d *recording.Document, stored []byte) error {
	page, err := Page(d, stored)
	if err != nil {
		return err
	}
	return folder.Write(PageFile, page)
}

// Slug keeps the letters and digits of a name, for use in that of a file.
func Slug(name, fallback string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if runes := []rune(strings.Join(words, "-")); len(runes) > 0 {
		return string(runes[:min(len(runes), 50)])
	}
	return fallback
}

// WriteDrawing writes a picture in each format.
func WriteDrawing(folder *output.Folder, name string, drawing picture.Drawing, formats ...string) error {
	for _, format := range formats {
		data, err := drawing.Encode(format)
		if err == nil {
			err = folder.Write(name+"."+format, data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// WritePictures writes a document's charts, paths and maps, and returns how many pictures there are.
func WritePictures(folder *output.Folder, d *recording.Document, formats []string) (count int, err error) {
	write := func(name string, drawing picture.Drawing) {
		count++
		if err == nil {
			err = WriteDrawing(folder, name, drawing, formats...)
		}
	}
	for i, chart := range d.Charts {
		write(fmt.Sprintf("chart-%d-%s", i+1, Slug(chart.Title, "")), picture.Chart(chart))
	}
	for _, run := range d.Runs {
		suffix := ""
		if len(d.Runs) > 1 {
			suffix = "-" + Slug(run.Label, "")
		}
		write("paths"+suffix, picture.Paths(d.Plan, run, d.Title))
		for _, m := range run.Maps {
			write("map-"+Slug(m.Key, "")+suffix, picture.Classes(d.Plan, m, run.Label))
		}
		eachMap(d.Plan, run, func(name string, drawing picture.Drawing) { write("map-"+name+suffix, drawing) })
	}
	return count, err
}

// eachMap draws each kind of map over the whole run: its mean and its maximum, or its sum.
func eachMap(plan *recording.Plan, run *recording.Run, do func(name string, drawing picture.Drawing)) {
	play := run.Play()
	gathered := map[string]*[3][][]float64{} // by quantity: the integral, mean and maximum, by level
	for _, kind := range maps.Kinds {
		if gathered[kind.Quantity] == nil {
			all := &[3][][]float64{}
			for level := range plan.Levels {
				integral, mean, maximum := maps.NewPainter(plan, play, level).Over(kind.Quantity)
				all[0], all[1], all[2] = append(all[0], integral), append(all[1], mean), append(all[2], maximum)
			}
			gathered[kind.Quantity] = all
		}
		for i, filter := range [3]string{"total", "mean", "maximum"} {
			if kind.Summed != (i == 0) {
				continue
			}
			values, largest := gathered[kind.Quantity][i], 0.0
			for _, level := range values {
				largest = max(largest, floats.Max(level))
			}
			title := fmt.Sprintf("%s (%s): %s over the run, %s", kind.Title, kind.Unit, filter, run.Label)
			do(kind.Key+"-"+filter, picture.Map(plan, title, values, kind.Steps(largest), kind.Graded))
		}
	}
}
