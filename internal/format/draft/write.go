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
	const longestNote = 4000 // bytes
	d.addTables()
	if !d.Failed() {
		d.settle()
	}
	if d.Failed() {
		return Source{}, d.problems
	}
	if !d.Has("exits") {
		d.Warn("it has no exits; add them under `exits`")
	}
	var out strings.Builder
	out.WriteString(comment("Imported from "+filepath.Base(d.Path)) + "\n")
	for _, n := range d.rankedNotes() {
		out.WriteString(comment("- "+n.write(longestNote)) + "\n")
	}
	for _, e := range (Item{}).With("version", scenario.FormatVersion).With("name", d.Name).Unless("", "description", d.Description) {
		out.WriteString(e.Key + ": " + e.Text + "\n")
	}
	d.writeSections(&out, sections)
	for _, e := range []struct {
		key string
		Item
	}{{"vehicles", d.Vehicles}, {"teams", d.Teams}, {"profiles", d.Profiles}, {"fds", d.FDS}, {"settings", d.Settings}} {
		if len(e.Item) > 0 {
			out.WriteString(e.key + ":\n")
		}
		for _, inner := range e.Item {
			out.WriteString("  " + flow.Text(inner.Key) + ": " + inner.Text + "\n")
		}
	}
	return Source{Path: filepath.Join(d.Folder, filepath.Base(d.Path)+" (as imported)"), Text: out.String(), Imported: true, Notes: d.Notes()}, nil
}

func comment(text string) string {
	quoted := strconv.Quote(text) // so that no name can end the line
	return "# " + strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)
}

// writeSections writes a line for each section that has items, and one for each item.
func (d *Draft) writeSections(out *strings.Builder, sections []string) {
	for _, section := range sections {
		if d.Has(section) {
			out.WriteString(section + ":\n")
		}
		for _, it := range d.lists[section] {
			out.WriteString("  - " + Format(it))
			for _, e := range it {
				if e.Key == commentKey {
					out.WriteString(" " + comment(e.Text))
				}
			}
			out.WriteString("\n")
		}
	}
}

// Relative returns the way to a file from the scenario's folder.
func (d *Draft) Relative(path string) string {
	absolute, _ := filepath.Abs(path) // without a working directory, reading would have failed
	folder, _ := filepath.Abs(d.Folder)
	if relative, err := filepath.Rel(folder, absolute); err == nil {
		absolute = relative
	}
	return filepath.ToSlash(absolute)
}
