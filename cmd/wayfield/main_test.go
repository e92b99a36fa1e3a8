package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/wayfield-sim/wayfield/internal/format/npy"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"wayfield": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: copyBuilding, Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"status": status, "fixtures": fixtures, "await": await, "array": array, "printarray": printArray, "sameflow": sameFlow,
	}})
}

func copyBuilding(env *testscript.Env) error {
	data, err := os.ReadFile("testdata/building.yaml")
	return errors.Join(err, os.WriteFile(filepath.Join(env.WorkDir, "building.yaml"), data, 0o600))
}

// fixtures DIR copies in the files of a folder of testdata.
func fixtures(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs("."), os.DirFS(filepath.Join("testdata", args[0]))))
}

// status N ARGS runs wayfield and checks its exit status.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit := (&exec.ExitError{}); errors.As(ts.Exec("wayfield", args[1:]...), &exit) {
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// sameflow DOORS MEASUREMENTS NAME checks that a door's flow is that of the line of its name, within 1 %.
func sameFlow(ts *testscript.TestScript, _ bool, args []string) {
	var measured struct{ Lines map[string]map[string]float64 }
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[1])), &measured))
	_, row, _ := strings.Cut(ts.ReadFile(args[0]), args[2]+",")
	flow, err := strconv.ParseFloat(strings.Split(row, ",")[4], 64)
	ts.Check(err)
	if want := measured.Lines[args[2]]["flow_first_to_last"]; !(math.Abs(flow/want-1) < 0.01) {
		ts.Fatalf("the flow is %g, but %g is measured", flow, want)
	}
}

// await FILE waits until a file has some content.
func await(ts *testscript.TestScript, _ bool, args []string) {
	for range 6000 {
		if info, err := os.Stat(ts.MkAbs(args[0])); err == nil && info.Size() > 0 {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	ts.Fatalf("%s did not appear", args[0])
}

// array FILE COLUMNS VALUES writes a NumPy file.
func array(ts *testscript.TestScript, _ bool, args []string) {
	var values []float64
	for _, arg := range args[1:] {
		value, err := strconv.ParseFloat(arg, 64)
		ts.Check(err)
		values = append(values, value)
	}
	var data bytes.Buffer
	ts.Check(npy.Encode(&data, values[1:], int(values[0])))
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data.Bytes(), 0o600))
}

func printArray(ts *testscript.TestScript, _ bool, args []string) {
	values, _, err := npy.Decode([]byte(ts.ReadFile(args[0])))
	ts.Check(err)
	for i := range values {
		values[i] = math.Round(values[i]*1000) / 1000
	}
	_, err = fmt.Fprintln(ts.Stdout(), values)
	ts.Check(err)
}
