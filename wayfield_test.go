package wayfield_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield"
)

func start(t *testing.T, options wayfield.Options, settings ...wayfield.Setting) *wayfield.Simulation {
	t.Helper()
	scenario, err := wayfield.Parse("hall.yaml", hall, settings...)
	if err != nil {
		t.Fatal(err)
	}
	s, err := wayfield.New(scenario, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func TestARouterThatChangesNothingIsStatic(t *testing.T) {
	plain := start(t, wayfield.Options{}, wayfield.Set("settings.strategy", "static"))
	routed := start(t, wayfield.Options{Router: func(*wayfield.Simulation, []wayfield.Walker) error { return nil }})
	if err := errors.Join(plain.Run(t.Context()), routed.Run(t.Context())); err != nil || fmt.Sprint(plain.People()) != fmt.Sprint(routed.People()) {
		t.Errorf("the runs differ; %v", err)
	}
}

func TestAFaultyRouterFailsTheRun(t *testing.T) {
	for want, router := range map[string]wayfield.Router{
		"the heading of person 1": func(_ *wayfield.Simulation, w []wayfield.Walker) error {
			w[0].Heading.X = math.NaN()
			return nil
		},
		"did you mean `east`": func(_ *wayfield.Simulation, w []wayfield.Walker) error {
			_, _, err := w[0].WayTo("eats")
			return err
		},
	} {
		s := start(t, wayfield.Options{Router: router})
		err := s.Run(t.Context())
		if _, timed := s.EvacuationTime(); err == nil || !strings.Contains(err.Error(), want) || s.Status() != wayfield.Failed || timed {
			t.Errorf("%s with %v; want %q", s.Status(), err, want)
		}
	}
}

func TestBadInputGivesProblems(t *testing.T) {
	var problems wayfield.Problems
	if _, err := wayfield.Parse("hall.yaml", strings.Replace(hall, "count", "cuont", 1)); !errors.As(err, &problems) || problems[0].Line != 4 {
		t.Errorf("got %v", err)
	}
	if err := start(t, wayfield.Options{}).SetOpen("wets", false); !errors.As(err, &problems) || !strings.Contains(err.Error(), "did you mean `west`") {
		t.Errorf("got %v", err)
	}
	scenario, _ := wayfield.Parse("hall.yaml", hall)
	if _, err := wayfield.New(scenario, wayfield.Options{Controlled: []string{"north"}}); !errors.As(err, &problems) {
		t.Errorf("got %v", err)
	}
}

func TestACancelledRunGoesOnAndClosedExitsAreAvoided(t *testing.T) {
	s := start(t, wayfield.Options{})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.Run(cancelled); !errors.Is(err, context.Canceled) || len(s.Inside()) != 60 || len(s.Stragglers()) != 0 {
		t.Fatalf("got %v", err)
	}
	err, east := s.SetOpen("west", false), 0
	for err == nil && s.Status() == wayfield.Running {
		err = s.Step()
		for _, c := range s.Crossings() {
			east += strings.Count(c.Line, "east")
		}
	}
	if err != nil || east != 60 {
		t.Errorf("%d left by the east; %v", east, err)
	}
}

func TestYAMLLoadsAgain(t *testing.T) {
	first, err := wayfield.Example("hospital-ward")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "ward.yaml")
	if err := os.WriteFile(path, []byte(first.YAML()), 0o600); err != nil {
		t.Fatal(err)
	}
	if second, err := wayfield.Load(path); err != nil || second.YAML() != first.YAML() {
		t.Errorf("it differs; %v", err)
	}
}
