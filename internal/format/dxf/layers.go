package dxf

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Words in names, in upper case. One that ends in * may be a part of a longer word.
const (
	// asideWords mark what is written about a thing, or lies above, below or after it.
	asideWords = "SIGN* LITE LIGHT* LAMP* ARROW* ROUTE ROUTES PATH PATHS TEXT TEXTS TEXTE TEXTO TXT ANNO* DIM DIMS DIMENSION* IDEN TAG TAGS NOTE NOTES LABEL* BESCHRIFT* BEMASS* " +
		"STEM FNDN FOUNDATION* FUNDAMENT* FOOTING* FOOTER* DEMO DEMOL* ABBRUCH* ABOVE BELOW OVHD OVERHEAD HEAD HEADER* CLNG CEILING* ROOF CNTR CENTERLINE* CENTRELINE* AXIS GRID " +
		"ELEVATION* SECT SECTION* WALLPAPER* DEFPOINTS OUTDOOR* INDOOR*"
	doorWords    = "DOOR* TÜR* TUER* PORTE PORTES PUERTA* PORTA PORTAS DEUR*"
	windowWords  = "WINDOW* WIND WNDW GLAZ* GLASS* GLAS FENSTER* FENETRE* FENÊTRE* VITR* VENTANA* JANELA* CRYSTAL CRISTAL* VIDRIO* VIDRO* CANCEL CANCELES RAAM RAMEN CURTAIN* HRAL RAILING* GELÄNDER*"
	openingWords = "OPENING* OPNG ÖFFNUNG* OUVERTURE* MENUISERIE* ABERTURA* CARPINTER*"
	wallWords    = "WALL* WAND* WÄNDE* WAENDE* MUR MURS MURO MUROS MURI PARED* PARETI CLOISON* TABIQUE* MUUR MUREN PARTITION* PRTN COLS COLUMN* PILLAR* PILAR* POTEAU* STÜTZE* STUETZE*"
	stairWords   = "STAIR* STRS STEPS TREPPE* ESCALIER* ESCALERA* ESCADA* TRAP TRAPPEN"
	pavingWords  = "FLOORING PAVING PAVEMENT PAVIMENT* PISO PISOS TILES CARRELAGE BODENBELAG"
	namingWords  = "ROOM* NAME* IDEN AREA SPACE* RAUM* RÄUME PIECE* LOCAUX"
)

// simulationWords are those of JuPedSim's layers, with or without their prefix.
var simulationWords = [][2]string{
	{"WALKABLE*", draft.Walkable}, {"OBSTACLE*", "obstacles"}, {"EXIT*", "exits"}, {"DISTRIBUTION*", "crowds"}, {"WAYPOINT*", draft.Waypoints},
	{"JOURNEY*", draft.Journeys}, {"PARAMETER*", draft.Parameters},
}

// elementCodes are those of ISO 13567 with CI/SfB's table 1, and of Uniclass 1.4 and 2015.
var elementCodes = []struct {
	pattern *regexp.Regexp
	role    string
}{
	{regexp.MustCompile(`^[AS][-_ A-Z]?[-_ ]?(\(?2[128]|G2[56]|(EF|SS)_25_1|(EF|SS)_20_30)`), draft.Walls},
	{regexp.MustCompile(`^A[-_ A-Z]?[-_ ]?(G322|SS_25_30_20)`), "doors"},
	{regexp.MustCompile(`^A[-_ A-Z]?[-_ ]?(G321|SS_25_30_95)`), draft.Windows},
	{regexp.MustCompile(`^A[-_ A-Z]?[-_ ]?(\(?3[12]|G32|(EF|SS)_25_30)`), draft.Openings},
	{regexp.MustCompile(`^[AS][-_ A-Z]?[-_ ]?(\(?24|G23|(EF|SS)_35)`), "stairs"},
}

var (
	referencePrefix = regexp.MustCompile(`^.*(\$\d+\$|\|)`)
	// By the AIA's guidelines: a discipline, a major group, minor groups, and a status, of which D is to be demolished.
	aiaName    = regexp.MustCompile(`^([A-Z])[A-Z]?-[A-Z]{4}(-|$)`)
	demolished = regexp.MustCompile(`^[A-Z]D-|-[DX]$`)
)

func hasWord(name, keys string) bool {
	words := strings.FieldsFunc(strings.ToUpper(referencePrefix.ReplaceAllString(name, "")), func(r rune) bool { return !unicode.IsLetter(r) })
	for key := range strings.FieldsSeq(keys) {
		part, isPart := strings.CutSuffix(key, "*")
		if slices.ContainsFunc(words, func(word string) bool {
			return word == key || isPart && strings.Contains(word, part) && (part != "SIGN" || !strings.Contains(word, "DESIGN"))
		}) {
			return true
		}
	}
	return false
}

// roleByName returns what the name of a layer or block says that it holds: a role, Ignored, or nothing.
func roleByName(name string) string {
	const buildingDisciplines = "AIS" // architecture, interiors and structure
	name = strings.ToUpper(referencePrefix.ReplaceAllString(name, ""))
	aia := aiaName.FindStringSubmatch(name)
	if hasWord(name, asideWords) || aia != nil && (!strings.Contains(buildingDisciplines, aia[1]) || demolished.MatchString(name)) {
		return draft.Ignored
	}
	doors, windows := hasWord(name, doorWords), hasWord(name, windowWords)
	for _, word := range simulationWords {
		if hasWord(name, word[0]) && (aia == nil || !doors) {
			return word[1]
		}
	}
	switch {
	case doors && windows && aia == nil || !doors && !windows && hasWord(name, openingWords):
		return draft.Openings
	case doors:
		return "doors"
	case hasWord(name, stairWords) && !hasWord(name, "WALL*"):
		return "stairs"
	case windows:
		return draft.Windows
	case hasWord(name, wallWords):
		return draft.Walls
	case hasWord(name, pavingWords):
		return draft.Paving
	}
	for _, code := range elementCodes {
		if code.pattern.MatchString(name) {
			return code.role
		}
	}
	return ""
}

// layers gives each layer its role, as the drawings come to it.
type layers struct {
	*draft.Draft
	roles   map[string]string
	hidden  map[string]bool
	flagged map[string]bool // by role
}

func newLayers(d *draft.Draft) *layers {
	l := &layers{Draft: d, roles: map[string]string{}, hidden: map[string]bool{}, flagged: map[string]bool{}}
	for _, role := range d.Layers {
		l.flagged[role] = role != draft.Ignored
	}
	return l
}

func (l *layers) flag(layer string) string {
	name := strings.ToUpper(layer)
	return cmp.Or(l.Layers[name], l.Layers[referencePrefix.ReplaceAllString(name, "")])
}

// roleOf goes by a flag, or else by the name. Flags for a role name all the layers that have it.
func (l *layers) roleOf(layer string, hidden bool) string {
	role, known := l.roles[layer]
	if !known {
		if role = roleByName(layer); l.flagged[role] {
			role = ""
		}
		role = cmp.Or(l.flag(layer), role)
		l.roles[layer], l.hidden[layer] = role, true
	}
	if hidden && l.flag(layer) == "" {
		return draft.Ignored
	}
	l.hidden[layer] = false
	return role
}

// with returns the layers that are shown and have one of some roles.
func (l *layers) with(roles ...string) (names []string) {
	for _, layer := range slices.Sorted(maps.Keys(l.roles)) {
		if slices.Contains(roles, l.roles[layer]) && !l.hidden[layer] {
			names = append(names, layer)
		}
	}
	return names
}

func (l *layers) checkFlags() {
	names, known := slices.Sorted(maps.Keys(l.roles)), map[string]bool{}
	for _, layer := range names {
		known[strings.ToUpper(layer)], known[referencePrefix.ReplaceAllString(strings.ToUpper(layer), "")] = true, true
	}
	for _, name := range slices.Sorted(maps.Keys(l.Layers)) {
		if !known[name] {
			l.Fail("nothing is drawn on a layer `%s`%s", name, scenario.Suggest(name, names))
		}
	}
}

// account lists each layer under its role.
func (l *layers) account() {
	short := func(layer string) string { return fmt.Sprintf("`%.60s`", referencePrefix.ReplaceAllString(layer, "")) }
	for _, role := range slices.DeleteFunc(draft.Roles(), func(role string) bool { return role == draft.Ignored }) {
		for _, layer := range l.with(role) {
			l.List(draft.Account, "layers read as "+role, "%s", short(layer))
		}
	}
	for _, layer := range slices.Sorted(maps.Keys(l.roles)) {
		if l.hidden[layer] {
			l.List(draft.Account, "layers that are off or frozen, and not read", "%s", short(layer))
		} else if role := l.roles[layer]; role == "" || role == draft.Ignored {
			l.List(draft.Account, "layers not read (--layer obstacles=NAME makes one solid)", "%s", short(layer))
		}
	}
}

// choices is the end of a refusal.
func (l *layers) choices() string {
	const most = 40
	names := l.with("", draft.Ignored)
	if len(names) > most {
		names = append(names[:most], "…")
	}
	return "Walls are on: " + cmp.Or(strings.Join(l.with(draft.Walls), ", "), "none") + ". Not read: " + cmp.Or(strings.Join(names, ", "), "none")
}
