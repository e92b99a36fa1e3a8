package scenario

import (
	"encoding/json"
	"math"
	"reflect"

	"github.com/wayfield-sim/wayfield/internal/format/quantity"
)

// Schema returns the JSON Schema of a scenario file, for editors. Choices lists by key the words that it takes.
// A file that fits may still be refused: the schema knows neither the plan nor the names in it.
func Schema(choices map[string][]string) []byte {
	return schemaOf(reflect.ValueOf(&Scenario{Settings: DefaultSettings()}).Elem(), "Wayfield scenario", choices)
}

// StudySchema is Schema for a study file.
func StudySchema(choices map[string][]string) []byte {
	return schemaOf(reflect.ValueOf(&Study{}).Elem(), "Wayfield study", choices)
}

type object = map[string]any

// describer gathers the types of a schema.
type describer struct {
	choices     map[string][]string
	definitions object
}

func schemaOf(root reflect.Value, title string, choices map[string][]string) []byte {
	d := describer{choices, object{}}
	schema := d.keys(root)
	schema["$schema"], schema["title"], schema["definitions"] = "http://json-schema.org/draft-07/schema#", title, d.definitions
	text, _ := json.MarshalIndent(schema, "", " ") // it holds only maps, lists, text and finite numbers
	return append(text, '\n')
}

func anyOf(forms ...object) object { return object{"anyOf": forms} }

func listOf(items object) object { return object{"type": "array", "items": items} }

func tuple(items object, length int) object {
	return object{"type": "array", "items": items, "minItems": length, "maxItems": length}
}

// keys describes a struct, whose values are the defaults.
func (d describer) keys(v reflect.Value) object {
	if s, ok := v.Addr().Interface().(interface{ setDefaults() }); ok {
		s.setDefaults()
	}
	properties, required := object{}, []string{}
	for _, f := range fieldsOf(v.Type()) {
		value := v.FieldByIndex(f.index)
		property := d.value(value, f)
		if kind := value.Kind(); kind != reflect.Struct && !value.IsZero() {
			property["default"] = value.Interface()
		}
		properties[f.key] = property
		if f.required {
			required = append(required, f.key)
		}
	}
	return object{"type": "object", "properties": properties, "required": required, "additionalProperties": false}
}

// defined refers to a type that is described once.
func (d describer) defined(name string, describe func() object) object {
	if d.definitions[name] == nil {
		d.definitions[name] = object{} // it may hold itself
		d.definitions[name] = describe()
	}
	return object{"$ref": "#/definitions/" + name}
}

func (d describer) structure(v reflect.Value) object {
	return d.defined(v.Type().Name(), func() object { return d.keys(v) })
}

func number(kind string, f field) object {
	schema := object{"type": kind}
	if !math.IsInf(f.high, 1) {
		schema["minimum"], schema["maximum"] = f.low, f.high
	}
	if f.unit != "" {
		schema["type"], schema["pattern"] = []string{kind, "string"}, quantity.Pattern
		schema["description"] = "In " + f.unit + ", or with a unit"
	}
	if f.unit == "1" {
		schema["description"] = "A share, or with %"
	}
	return schema
}

func (d describer) value(v reflect.Value, f field) object {
	if custom := d.custom(v, f); custom != nil {
		return custom
	}
	switch v.Kind() {
	case reflect.Pointer:
		return d.value(reflect.New(v.Type().Elem()).Elem(), f)
	case reflect.Struct:
		return d.structure(v)
	case reflect.Slice:
		return object{"type": []string{"array", "null"}, "items": d.value(reflect.New(v.Type().Elem()).Elem(), f)}
	case reflect.Map:
		return object{"type": "object", "additionalProperties": d.value(reflect.New(v.Type().Elem()).Elem(), f)}
	case reflect.String:
		return d.word(f)
	case reflect.Bool:
		return object{"enum": []any{true, false, "yes", "no"}}
	case reflect.Float64:
		return number("number", f)
	}
	return number("integer", f)
}

func (d describer) word(f field) object {
	own := map[string][]string{"kind": {Steps, Ramp, Escalator, Walkway}, "stair_speed": {AutoMovement, IsenhourStairs, SFPEStairs}, "design": {Grid, LatinHypercube}}
	for _, choices := range []map[string][]string{d.choices, own} {
		if choices[f.key] != nil {
			return object{"enum": choices[f.key]}
		}
	}
	return object{"type": []string{"string", "number"}}
}

// custom describes a type that has several forms, and returns nil for any other.
func (d describer) custom(v reflect.Value, f field) object {
	coordinate := func() object {
		return d.defined("Number", func() object { return object{"type": []string{"number", "string"}, "pattern": quantity.Pattern} })
	}
	points := func() object {
		return d.defined("Points", func() object { return anyOf(listOf(tuple(coordinate(), 2)), tuple(coordinate(), 2)) })
	}
	switch v.Interface().(type) {
	case Names:
		return anyOf(d.word(f), listOf(d.word(f)))
	case Points, Shares:
		return points()
	case Side:
		return anyOf(d.word(f), points())
	case Edge:
		return tuple(tuple(coordinate(), 3), 2)
	case Shape:
		return d.defined("Shape", func() object {
			return anyOf(points(), object{"type": "string", "description": "WKT"}, d.keys(reflect.ValueOf(&shapeKeys{}).Elem()))
		})
	case Distribution:
		return anyOf(number("number", f), d.defined("Distribution", func() object {
			laws := d.keys(v)
			for key, property := range laws["properties"].(object) {
				if key == "min" || key == "max" {
					laws["properties"].(object)[key] = coordinate()
				} else if property.(object)["items"] != nil {
					laws["properties"].(object)[key] = tuple(coordinate(), 2)
				}
			}
			return laws
		}))
	case Rate, Curve:
		return anyOf(number("number", f), points())
	case Runs:
		return anyOf(object{"type": "integer", "minimum": 1}, object{"const": "auto"})
	case Tolerance:
		return anyOf(number("number", f), object{"const": "none"})
	case Variations:
		return object{"type": "object", "additionalProperties": anyOf(object{"type": "array"}, d.structure(reflect.ValueOf(&Variation{}).Elem()))}
	}
	return nil
}
