package draft

import (
	"slices"
	"strings"
	"unicode"
)

// use is what a room is for, and so how many people it holds.
type use struct {
	name       string
	loadFactor float64 // m² for one person; 0 for nobody
	words      string  // in its name; one that ends in * may be a part of a longer word
}

// The factors are those of the International Building Code 2021, table 1004.5. The first use that matches counts.
var uses = []use{
	{"shaft", 0, "shaft* schacht* riser duct elevator* lift lifts aufzug* ascenseur* ascensor* gaine void luftraum* vide opentobelow plenum"},
	{"business", 13.9, "flur* corridor* hallway* couloir* gang pasillo* lobby foyer*"}, // the factor is for gross area
	{"stair", 0, "stair* treppe* escalier* escalera* trap trappenhuis scala steps landing podest* escalator* ramp"},
	{"roof", 0, "roof dach dachflaeche dachfläche toit toiture dak cubierta"},
	{"outdoor", 0, "balcon* balkon* terrace terrass* loggia outdoor"},
	{"assembly", 1.4, "meeting* conference* besprech* konferenz* réunion reunion vergader* auditori* lecture* hörsaal* hoersaal* theatre theater cinema " +
		"restaurant* café cafe cafeteria canteen kantine* mensa fastfood foodservice bar pub waiting* warte* assembly aula"},
	{"classroom", 1.9, "classroom* class klasse* seminar* unterricht* leslokaal klaslokaal"},
	{"workshop or reading room", 4.6, "lab labs labor* workshop* werkstatt* atelier* library bibliot* gym* fitness turnhalle* locker* umkleide*"},
	{"shop", 5.6, "shop shops retail sales verkauf* laden boutique* magasin winkel tienda"},
	{"concourse", 9.3, "concourse platform* bahnsteig* quai"},
	{"ward", 11.1, "ward patient*"},
	{"dwelling or kitchen", 18.6, "bedroom* living* dining* kitchen* bath* apartment* wohn* schlaf* küche* kueche* bad kinder* chambre* séjour cuisine slaap* woon* keuken*"},
	{"car park", 18.6, "parking* garage*"},
	{"storage or plant", 27.9, "storage* store storeroom lager* abstell* archiv* technik* mechanical* electrical* plant utility* boiler* attic dachboden* berging closet"},
	{"business", 13.9, "office* büro* buero* bureau* oficina* kantoor* room hall entry entrance wc toilet* laundry"},
}

var usualUse = use{uses[1].name, uses[1].loadFactor, ""}

// NamesUse reports whether a text says what a room is for.
func NamesUse(text string) bool {
	return useOf(text).words != usualUse.words
}

// useOf returns the use that some words name.
func useOf(text string) use {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) })
	for _, u := range uses {
		for key := range strings.FieldsSeq(u.words) {
			part, isPart := strings.CutSuffix(key, "*")
			if slices.ContainsFunc(words, func(word string) bool { return word == key || isPart && strings.Contains(word, part) }) {
				return u
			}
		}
	}
	return usualUse
}
