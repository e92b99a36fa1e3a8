package draft

import (
	"path/filepath"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// addTables refers to each table from the scenario's folder.
func (d *Draft) addTables() {
	for _, path := range d.Tables {
		text, err := textfile.Read(path)
		section := ""
		if err == nil {
			section, err = scenario.SectionOfTable(text.Body)
		}
		if err != nil {
			d.problems = append(d.problems, problemIn(path, err))
			continue
		}
		absolute, _ := filepath.Abs(path) // without a working directory, reading would have failed
		folder, _ := filepath.Abs(d.Folder)
		if relative, err := filepath.Rel(folder, absolute); err == nil {
			absolute = relative
		}
		d.Add(section, Item{}.With("file", filepath.ToSlash(absolute)))
	}
}
