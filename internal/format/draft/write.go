package draft

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/model/flow"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Finish returns the scenario with the notes as comments at its top, or else the problems as a scenario.Problems error.
func (d *Draft) Finish() (Source, error) {
	d.addTables()
	if d.Failed() {
		return Source{}, d.problems
	}
	if !d.Has("exits") {
		d.Note("it has no exits; add them under `exits`")
	}
	var out strings.Builder
	comment := func(text string) {
		quoted := strconv.Quote(text) // so that no name can end the line
		out.WriteString("# " + strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`) + "\n")
	}
	comment("Imported from " + filepath.Base(d.Path))
	notes := d.Notes()
	for _, note := range notes {
		comment("- " + note.Message)
	}
	for _, e := range (Item{}).With("version", scenario.FormatVersion).With("name", d.Name).Unless("", "description", d.Description) {
		out.WriteString(e.Key + ": " + e.Text + "\n")
	}
	for _, section := range sections {
		if d.Has(section) {
			out.WriteString(section + ":\n")
		}
		for _, it := range d.lists[section] {
			out.WriteString("  - " + Format(it) + "\n")
		}
	}
	for _, e := range []struct {
		key string
		Item
	}{{"vehicles", d.Vehicles}, {"teams", d.Teams}, {"profiles", d.Profiles}, {"settings", d.Settings}} {
		if len(e.Item) > 0 {
			out.WriteString(e.key + ":\n")
		}
		for _, inner := range e.Item {
			out.WriteString("  " + flow.Text(inner.Key) + ": " + inner.Text + "\n")
		}
	}
	return Source{Path: filepath.Join(d.Folder, filepath.Base(d.Path)+" (as imported)"), Text: out.String(), Imported: true, Notes: notes}, nil
}
