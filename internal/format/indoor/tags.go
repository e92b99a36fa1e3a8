package indoor

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/quantity"
)

// Tags are the properties of a feature, in lower case but for its name.
type Tags map[string]string

func (t Tags) is(key, values string) bool {
	return t[key] != "" && slices.Contains(strings.Fields(values), t[key])
}

func (t Tags) says(key string) bool { return t[key] != "" && t[key] != "no" }

// IsMapped reports whether some tags are those of OpenStreetMap's indoor scheme or of IMDF.
func IsMapped(t Tags) bool {
	return t.is("indoor", "room area corridor wall column level door") || t.is("feature_type", "unit opening level") || t["level_id"] != "" ||
		t.is("railway", "platform") || t.is("highway", "steps")
}

// kind is what a feature is to somebody on foot.
type kind int

const (
	unknown  kind = iota
	harmless      // a label, a shop's point, a line for routing
	enclosed      // floor with walls round it
	open          // floor without
	outline       // of a level or the building
	solid
	void
	wall
	door
	steps
)

// IMDF's categories of units.
const (
	openUnits  = "walkway walkway.island unenclosedarea footbridge platform ramp steps movingwalkway escalator road corridor"
	solidUnits = "column structure brick concrete drywall glass wood vegetation wall"
)

func (f *Feature) kind() kind {
	switch t := f.Tags; {
	case f.Rings != nil:
		return t.kindOfShape()
	case t.is("feature_type", "opening") || t.is("indoor", "door") || t.isDoor() && len(f.Line) > 0:
		return door
	case t.is("indoor", "column") || len(f.Line) == 1 && t.is("building:part", "column"):
		return solid
	case len(f.Line) > 1 && (t.is("highway", "steps") || t.says("conveying") || t.is("highway", ways) && t.spansLevels()):
		return steps
	case len(f.Line) > 1 && (t.is("indoor", "wall") || t.says("barrier") && !t.is("barrier", "kerb")):
		return wall
	case len(f.Line) > 1 && t.is("indoor", "room area corridor"): // a closed way that the converter did not know for a shape
		return unknown
	}
	return harmless
}

const ways = "footway corridor path pedestrian"

func (t Tags) spansLevels() bool { return len(parseLevels(t["level"])) > 1 }

func (t Tags) isEntrance() bool {
	return t.says("entrance") || t.says("exit") || t.is("railway", "subway_entrance train_station_entrance") || t.is("category", "emergencyexit")
}

func (t Tags) isDoor() bool {
	return t["door"] != "" || t.isEntrance() || t.is("barrier", "turnstile full-height_turnstile gate entrance")
}

func (t Tags) kindOfShape() kind {
	switch {
	case t.is("indoor", "level") || t.is("feature_type", "level"):
		return outline
	case t.is("indoor", "column") || t.is("feature_type", "fixture kiosk") || t.is("category", solidUnits):
		return solid
	case t.is("indoor", "wall") || t["indoor"] == "" && t.says("barrier"):
		return wall
	case t.is("category", "opentobelow"):
		return void
	case t.is("indoor", "area corridor") || t.is("category", openUnits) || t.is("feature_type", "corridor"):
		return open
	case t.is("indoor", "room") || t.is("feature_type", "unit") || t.says("room") || t["feature_type"] == "" && t["level_id"] != "":
		return enclosed
	case t.is("railway", "platform") || t.is("public_transport", "platform") || t.is("highway", "platform steps "+ways):
		return open
	case t.says("building") || t.is("feature_type", "footprint"):
		return outline
	case t.says("building:part") || t.is("feature_type", "venue section geofence"):
		return harmless
	}
	return unknown
}

func (t Tags) isStair() bool {
	name := strings.ToLower(t["name"])
	return t.says("stairs") || t.is("room", "stairs staircase stair") || t.is("highway", "steps") || t.is("category", "stairs escalator") ||
		slices.ContainsFunc([]string{"stair", "trepp", "escalier", "escaler"}, func(start string) bool { return strings.HasPrefix(name, start) })
}

func (t Tags) isLift() bool {
	return t.is("highway", "elevator") || t.is("room", "elevator") || t.is("category", "elevator")
}

// use returns words for what a room is for.
func (t Tags) use() string {
	switch {
	case t.isStair():
		return "stair"
	case t.isLift():
		return "lift"
	case t.says("shop"):
		return "shop"
	}
	return cmp.Or(strings.ReplaceAll(cmp.Or(t["room"], t["amenity"], t["category"], t["railway"], t["public_transport"]), "_", ""), t["name"])
}

// width returns the one that is tagged, or 0, m.
func (t Tags) width() float64 {
	const widest = 50
	for _, key := range []string{"door:width", "width", "maxwidth:physical", "est_width"} {
		if width, err := quantity.Parse(strings.Replace(t[key], ",", ".", 1), "m"); err == nil && width > 0 && width < widest {
			return width
		}
	}
	return 0
}
