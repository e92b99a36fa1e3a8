package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestFDSHeightsArePrinted(t *testing.T) {
	plan, err := filepath.Abs("../../../shared/fds/fdsvismap-room-fire/plan.yaml")
	if err == nil {
		_, err = os.Stat(plan)
	}
	if err != nil {
		t.Skipf("the FDS output is absent: %v", err)
	}
	testscript.Run(t, testscript.Params{Dir: "testdata/fds", Setup: func(env *testscript.Env) error {
		env.Setenv("PLAN", plan)
		return nil
	}})
}
