// Package fdsdeck imports the input file of the Fire Dynamics Simulator, with or without the records of FDS+Evac.
//
// A deck with evacuation meshes says where its floors, exits and people are. In any other, floors are found on top of
// the solids, flights in their steps, and exits in the open vents. All geometry is boxes, held in whole millimetres.
// Package fds reads the output.
package fdsdeck

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/fds"
)

// Beyond these a deck is refused.
const (
	maxRecords       = 500_000
	maxValues        = 6_000_000 // and names, in the records that are read
	maxBoxes         = 500_000
	maxMeshes        = 10_000
	maxDoors         = 2000 // of FDS+Evac
	maxDelays        = 1000 // different distributions of them
	maxIncluded      = 100
	maxIncludedBytes = 128 << 20
	baseWork         = 60_000_000 // steps of geometry
	workPerBox       = 4000
	maxCoordinate    = 1e7 // m
)

var firstRecords = regexp.MustCompile(`(?im)^[ \t]*&(HEAD|MESH|TIME|MISC|OBST)[\s,]+[A-Z_0-9]+\s*=`)

// Recognises reports whether the start of a text is that of a deck.
func Recognises(start string) bool { return firstRecords.MatchString(start) }

// Import adds a deck to the draft.
func Import(into *draft.Draft, text string) {
	d := &deck{Draft: into, groups: map[string][]*record{}, ids: map[string]map[string]*record{}, noted: map[string]bool{}}
	if !d.Check(d.read(text, &source{})) {
		return
	}
	d.readIncluded()
	if d.Failed() {
		return
	}
	d.Description = d.merged("HEAD").text("TITLE")
	fire, evacuation := d.readMeshes()
	solids, holes := d.readSolids(), d.readHoles()
	switch {
	case d.Failed():
		return
	case len(evacuation) > 0:
		d.addEvacuation(evacuation, solids, holes)
	case len(fire) == 0:
		d.Fail("there is no &MESH in it; a record starts with & as the first mark on its line")
	default:
		for _, r := range d.all("EVAC", "EXIT", "DOOR", "ENTR", "CORR", "EVSS", "STRS") {
			d.List(draft.Serious, "records of FDS+Evac that are not read, since no &MESH has EVACUATION=.TRUE.", "&%s", r.group)
		}
		d.addBuilding(fire, solids, holes)
	}
	if !d.Failed() {
		d.Furnished = true
		d.addSmoke()
	}
}

// start returns FDS's time when the evacuation starts, s. Time before 0 is for the air to settle.
func (d *deck) start() float64 { return max(0, d.merged("TIME").within("T_BEGIN", 0, -1e6, 1e6)) }

// addSmoke points the scenario at the output beside the deck. The plan is in FDS's coordinates, so it needs no offset.
func (d *deck) addSmoke() {
	chid := d.merged("HEAD").text("CHID")
	if chid == "" {
		chid = strings.TrimSuffix(filepath.Base(d.Path), filepath.Ext(d.Path))
	}
	if len(d.groups["CATF"]) > 0 {
		chid += "_cat"
	}
	name, misc := filepath.Base(chid)+".smv", d.merged("MISC")
	path := filepath.Join(filepath.Dir(d.Path), name)
	if misc.logical("EVACUATION_DRILL", false) {
		d.Note("the deck is a drill (EVACUATION_DRILL), so the air is clean")
		return
	}
	if _, err := os.Stat(path); err != nil {
		d.Note("there is no %.80s beside the deck, so the air is clean", name)
		return
	}
	if _, _, err := fds.Read(path); err != nil {
		d.Warn("the air is clean, since the output beside the deck cannot be used: %v", err)
		return
	}
	usual := fds.Defaults
	extinction := d.merged("REAC").within("MASS_EXTINCTION_COEFFICIENT", usual.MassExtinction, 100, 1e5)
	if soot := d.find("SOOT", "SPEC"); soot != nil {
		extinction = soot.within("MASS_EXTINCTION_COEFFICIENT", extinction, 100, 1e5)
	}
	factor := d.merged("REAC").within("VISIBILITY_FACTOR", usual.VisibilityFactor, 0.1, 100) // where FDS 5 has it
	farthest := d.merged("REAC").within("MAXIMUM_VISIBILITY", usual.MaxVisibility, 1, 1e6)
	d.FDS = draft.Item{}.With("file", d.Relative(path)).Unless(0.0, "start", d.start()).
		Unless(usual.VisibilityFactor, "visibility_factor", misc.within("VISIBILITY_FACTOR", factor, 0.1, 100)).
		Unless(usual.MaxVisibility, "max_visibility", misc.within("MAXIMUM_VISIBILITY", farthest, 1, 1e6)).
		Unless(usual.MassExtinction, "mass_extinction", extinction)
	if height := d.merged("PERS").within("HUMAN_SMOKE_HEIGHT", 0, 0.1, 3); height > 0 {
		d.Settings = d.Settings.With("smoke", draft.Item{}.With("head_height", height))
	}
	d.Note("smoke is read from %.80s, from FDS's time %g s on; it is not checked that this deck wrote it", name, d.start())
}
