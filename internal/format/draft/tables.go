package draft

import (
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
		d.Add(section, Item{}.With("file", d.Relative(path)))
	}
}
