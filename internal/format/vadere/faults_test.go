package vadere

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// corridor is 20 m by 4 m from (0.5, 0.5), and people walk along it at 1 m/s.
func corridor(t *testing.T, elements string) draft.Source {
	t.Helper()
	return format.MustImport(t, "a.scenario", []byte(`{"scenario": {"attributesSimulation": {"finishTime": 200}, "topography": {
		"attributes": {"bounds": {"x": 0, "y": 0, "width": 21, "height": 5}},
		"attributesPedestrian": {"speedDistributionMean": 1, "speedDistributionStandardDeviation": 0}, `+elements+`}}}`), draft.Options{})
}

func rectangle(x, y, width, height float64) string {
	return fmt.Sprintf(`"shape": {"type": "RECTANGLE", "x": %g, "y": %g, "width": %g, "height": %g}`, x, y, width, height)
}

func run(t *testing.T, source draft.Source) *sim.Simulation {
	t.Helper()
	s, err := sim.New(drafttest.Parse(t, source), sim.Options{Threads: 1})
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	t.Cleanup(s.Close)
	if err := s.Run(t.Context()); err != nil || s.Status() != sim.Finished {
		t.Fatalf("%s; %v\n%s", s.Status(), err, source.Text)
	}
	return s
}

// The walk is 7.5 m to the light and 10 m from there. Stopping and starting may add or save a second or so.
func TestTrafficLightsGoByTheClock(t *testing.T) {
	const light = `"individualWaiting": false, `
	across := rectangle(9, 1, 1, 3)
	for name, c := range map[string]struct {
		middle, last string
		want         float64
	}{
		"green first":      {across + `, ` + light + `"waitingTime": 60`, ``, 17.5},
		"red first":        {across + `, ` + light + `"waitingTime": 90, "startingWithRedLight": true`, ``, 100},
		"second green":     {across + `, ` + light + `"waitingTime": 6`, ``, 22},
		"third green":      {across + `, ` + light + `"waitingTime": 1.5, "waitingTimeYellowPhase": 1`, ``, 20},
		"yellow holds":     {across + `, ` + light + `"waitingTime": 6, "waitingTimeYellowPhase": 4`, ``, 30},
		"red, then yellow": {across + `, ` + light + `"waitingTime": 20, "waitingTimeYellowPhase": 5, "startingWithRedLight": true`, ``, 35},
		"into the walls":   {rectangle(9, 0, 1, 5) + `, ` + light + `"waitingTime": 6`, ``, 22},
		"round":            {`"shape": {"type": "CIRCLE", "center": {"x": 10, "y": 2.5}, "radius": 1}, ` + light + `"waitingTime": 6`, ``, 22},
		"release 2.3":      {across + `, "waitingBehaviour": "TRAFFIC_LIGHT", "waitingTimeDistribution": "constant", "distributionParameters": {"updateFrequency": 6}`, ``, 22},
		"each their own":   {across + `, "individualWaiting": true, "waitingTime": 20`, ``, 37.5},
		"absorbing, green": {across, `, ` + light + `"waitingTime": 60`, 17.5},
		"absorbing, red":   {across, `, ` + light + `"waitingTime": 15`, 30},
	} {
		t.Run(name, func(t *testing.T) {
			s := run(t, corridor(t, `"targets": [{"id": 1, "absorbing": false, `+c.middle+`}, {"id": 2, `+rectangle(19, 1, 1, 3)+c.last+`}],
				"dynamicElements": [{"position": {"x": 1.5, "y": 2.5}, "targetIds": [1, 2]}]`))
			seconds, _ := s.EvacuationTime()
			drafttest.Near(t, seconds, c.want, 1.5)
		})
	}
}

func TestTheFirstSpawnIsAtTheStartTime(t *testing.T) {
	for name, c := range map[string]struct {
		law         string
		start, most float64
		want        int
	}{
		"rare":        {`"type": "AttributesPoissonDistribution", "numberPedsPerSecond": 0.001`, 0, -1, 3},
		"never again": {`"type": "AttributesPoissonDistribution", "numberPedsPerSecond": 0`, 0, -1, 3},
		"later":       {`"type": "AttributesNegativeExponentialDistribution", "mean": 5000`, 4, -1, 3},
		"limited":     {`"type": "AttributesPoissonDistribution", "numberPedsPerSecond": 5`, 0, 8, 8},
		"below batch": {`"type": "AttributesPoissonDistribution", "numberPedsPerSecond": 5`, 0, 2, 2},
		"even":        {`"type": "AttributesConstantDistribution", "updateFrequency": 3`, 4, -1, 9},
	} {
		t.Run(name, func(t *testing.T) {
			s := run(t, corridor(t, fmt.Sprintf(`"targets": [{"id": 2, %s}], "sources": [{"id": 3, %s, "targetIds": [2], "spawner":
				{"constraintsTimeStart": %g, "constraintsTimeEnd": 10, "constraintsElementsMax": %g, "eventElementCount": 3, "distribution": {%s}}}]`,
				rectangle(19, 1, 1, 3), rectangle(1, 1, 3, 3), c.start, c.most, c.law)))
			if s.Counts().Exited != c.want {
				t.Fatalf("%d people, want %d", s.Counts().Exited, c.want)
			}
			drafttest.Near(t, s.People()[0].Entered, c.start, 0.1)
		})
	}
}

func obstacle(points ...float64) string {
	var corners []string
	for k := 0; k < len(points); k += 2 {
		corners = append(corners, fmt.Sprintf(`{"x": %g, "y": %g}`, points[k], points[k+1]))
	}
	return `"obstacles": [{"shape": {"type": "POLYGON", "points": [` + strings.Join(corners, ", ") + `]}}]`
}

// A corner lies less than the plan's 0.1 mm from the side opposite, so what is solid is the triangle to its left.
func TestOutlinesThatNearlyTouchThemselvesAreValid(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for k := range 200 {
		x := 3 + 5*random.Float64()
		y := 3 + (x-2)/7 - 5e-5*random.Float64()
		points := []float64{3, 1, x, y, 9, 4, 2, 3}
		if k%2 == 1 {
			points = append(points, 2.5, 2)
		}
		source := corridor(t, obstacle(points...))
		if strings.Contains(source.Text, "crosses") {
			t.Fatal(source.Text)
		}
		drafttest.Near(t, drafttest.Area(drafttest.Mesh(t, source)), 80-(2*(x-3)+y-1)/2, 2e-3)
	}
}

func TestOddOutlinesStaySolid(t *testing.T) {
	line := corridor(t, obstacle(5, 1, 5.00001, 2, 5, 4))
	drafttest.Near(t, drafttest.Area(drafttest.Mesh(t, line)), 80-3.01*0.01, 1e-3)
	bowTie := corridor(t, obstacle(4, 1, 6, 3, 6, 1, 4, 3))
	drafttest.Near(t, drafttest.Area(drafttest.Mesh(t, bowTie)), 78, 1e-3)
	drafttest.Contains(t, bowTie, "crosses itself")
}
