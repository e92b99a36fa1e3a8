package importer

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/model/flow"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func (d *draft) finish() (Source, error) {
	d.addTables()
	if d.failed() {
		return Source{}, d.problems
	}
	if !d.has("exits") {
		d.note("it has no exits; add them under `exits`")
	}
	var out strings.Builder
	comment := func(text string) {
		quoted := strconv.Quote(text) // so that no name can end the line
		out.WriteString("# " + strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`) + "\n")
	}
	comment("Imported from " + filepath.Base(d.path))
	notes := d.listNotes()
	for _, note := range notes {
		comment("- " + note.Message)
	}
	for _, e := range (item{}).with("version", scenario.FormatVersion).with("name", d.name).unless("", "description", d.description) {
		out.WriteString(e.key + ": " + e.text + "\n")
	}
	for _, section := range sections {
		if d.has(section) {
			out.WriteString(section + ":\n")
		}
		for _, it := range d.lists[section] {
			out.WriteString("  - " + format(it) + "\n")
		}
	}
	for _, e := range []struct {
		key string
		item
	}{{"vehicles", d.vehicles}, {"teams", d.teams}, {"profiles", d.profiles}, {"settings", d.settings}} {
		if len(e.item) > 0 {
			out.WriteString(e.key + ":\n")
		}
		for _, inner := range e.item {
			out.WriteString("  " + flow.Text(inner.key) + ": " + inner.text + "\n")
		}
	}
	return Source{Path: filepath.Join(d.Folder, filepath.Base(d.path)+" (as imported)"), Text: out.String(), Imported: true, Notes: notes}, nil
}
