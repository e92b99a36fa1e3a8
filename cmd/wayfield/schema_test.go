package main

import (
	"bytes"
	"errors"
	"os"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
)

func TestSchemaTakesTheExamplesAndFindsSlips(t *testing.T) {
	fits := func(kind, text string) error {
		compiler := jsonschema.NewCompiler()
		document, _ := jsonschema.UnmarshalJSON(bytes.NewReader(schemas()[kind]))
		var value any
		if err := errors.Join(compiler.AddResource("schema.json", document), yaml.Unmarshal([]byte(text), &value)); err != nil {
			t.Fatal(err)
		}
		return compiler.MustCompile("schema.json").Validate(value)
	}
	building, _ := os.ReadFile("testdata/building.yaml")
	good := []string{string(building), "settings: {max_time: 2 min}"}
	for _, name := range examples.Names() {
		text, _ := examples.Text(name)
		sc, _ := examples.Load(name)
		good = append(good, text, string(sc.YAML()))
	}
	for _, text := range good {
		if err := fits("scenario", text); err != nil {
			t.Error(err)
		}
	}
	for _, text := range []string{"roms: []", "rooms: [{name: a}]", "settings: {strategy: statik}", "crowds: [{radius: 7}]", "crowds: [{speed: {uniform: [1]}}]"} {
		if fits("scenario", text) == nil {
			t.Errorf("%q fits", text)
		}
	}
	if err := fits("study", "scenario: corner\nruns: auto\nvary: {settings.g: [1, 2], settings.h: {from: 0, to: 1}}"); err != nil || fits("study", "runs: many") == nil {
		t.Errorf("the study's schema is wrong: %v", err)
	}
}
