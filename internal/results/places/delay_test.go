package places

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
)

func meanLost(l *Ledger) (seconds float64) {
	for _, p := range l.sim.People() {
		seconds += l.LostTime(p.ID) / float64(len(l.sim.People()))
	}
	return seconds
}

func TestAQueueAtARatedGateLosesTheHandValue(t *testing.T) {
	const gate = `
rooms: [{name: hall, shape: [[0, 0], [10, 0], [10, 10], [0, 10]]}]
exits: [{name: gate, line: [[10, 4.5], [10, 5.4]], max_flow: 0.5}]
crowds: [{in: hall, count: 60, speed: 1.2}]`
	// The k-th passes 2k s after the first, who takes about 1 s. Alone, the mean walk of 5.9 m takes 4.9 s.
	const byHand = 1 + 59 - 4.9
	for _, strategy := range []string{"dynamic", "static", "locally-quickest", "sfpe"} {
		l := ledgerOf(t, gate, scenario.Override{Key: "settings.strategy", Value: strategy})
		tables := l.Tables()
		near(t, strategy+": the lost time", meanLost(l), byHand, byHand*0.05)
		near(t, strategy+": the wait", cell(t, tables, Doors, "mean_wait", "gate"), byHand, byHand*0.05)
		near(t, strategy+": the flow", cell(t, tables, Doors, "flow", "gate"), 0.5, 0.01)
		near(t, strategy+": the queue", cell(t, tables, Doors, "longest_queue", "gate"), 56, 4)
	}
}

func TestSomebodyAloneLosesNothing(t *testing.T) {
	const journey = `
rooms: [{name: up, z: 3, shape: [[0, 0], [10, 0], [10, 8], [0, 8]]}, {name: landing, z: 1.5, shape: [[12.5, 0], [14, 0], [14, 2.6], [12.5, 2.6]]},
  {name: down, shape: [[-9, 0], [10, 0], [10, 8], [-9, 8]]}]
obstacles: [{z: 3, line: [[5, 0], [5, 6]]}]
stairs: [{from: [[10, 0, 3], [10, 1.2, 3]], to: [[12.5, 0, 1.5], [12.5, 1.2, 1.5]]}, {from: [[12.5, 1.4, 1.5], [12.5, 2.6, 1.5]], to: [[10, 1.4, 0], [10, 2.6, 0]]}]
areas: [{name: desk, shape: [[0, 5], [2, 5], [2, 7], [0, 7]], service: 12}, {name: mud, shape: [[-7, 0], [-3, 0], [-3, 8], [-7, 8]], speed_factor: 0.5}]
hazards: [{in: down, extinction: 3}]
exits: [{name: out, line: [[-9, 3], [-9, 4]]}]
crowds: [{z: 3, at: [[1, 1]], delay: 7.3, itinerary: [{goto: desk}, {wait: 20}], goal: out}]`
	for _, movement := range []string{"social-force", "steering", "sfpe"} {
		near(t, movement, meanLost(ledgerOf(t, journey, scenario.Override{Key: "settings.movement", Value: movement})), 0, 1)
	}
}

func TestAClosedDoorCostsTheWaitForIt(t *testing.T) {
	l := ledgerOf(t, `
rooms: [{shape: [[0, 0], [12, 0], [12, 4], [0, 4]]}]
exits: [{name: out, line: [[12, 1], [12, 3]], closed: true}]
events: [{at: 30, open: out}]
crowds: [{at: [[2, 2]], speed: 1}]`)
	near(t, "the lost time", meanLost(l), 30-10, 1.5)
}

// The definition, by brute force: each person's time in the crowd less that of a run with only them.
func TestLostTimeIsTheTimeLessThatAlone(t *testing.T) {
	const plan = `
rooms: [{name: hall, z: 2, shape: [[0, 0], [14, 0], [14, 10], [0, 10]]}, {shape: [[17.5, 0], [24, 0], [24, 10], [17.5, 10]]}]
stairs: [{from: [[14, 1, 2], [14, 2.1, 2]], to: [[17.5, 1, 0], [17.5, 2.1, 0]]}, {from: [[14, 8.5, 2], [14, 9.7, 2]], to: [[17.5, 8.5, 0], [17.5, 9.7, 0]]}]
exits: [{line: [[24, 1], [24, 2.5]]}]
crowds: [{name: all, z: 2, speed: 1.2, at: [%s]}]`
	var spots []string
	for k := range 90 {
		spots = append(spots, fmt.Sprintf("[%g, %g]", 5+0.7*float64(k%10), 0.5+0.6*float64(k/10)))
	}
	crowd := ledgerOf(t, fmt.Sprintf(plan, strings.Join(spots, ", ")))
	var got, want float64
	for k := 0; k < len(spots); k += 7 {
		difference := crowd.sim.People()[k].TravelTime() - ledgerOf(t, fmt.Sprintf(plan, spots[k])).sim.People()[0].TravelTime()
		near(t, spots[k], crowd.LostTime(k+1), difference, 2)
		got, want = got+crowd.LostTime(k+1), want+difference
	}
	near(t, "their sum", got, want, 0.05*want)
}

func TestWaitingForATrainIsNotLost(t *testing.T) {
	metro, _ := examples.Text("metro")
	if testing.Short() {
		t.Skip("a long run")
	}
	l := ledgerOf(t, metro)
	var lost, travel float64
	for _, p := range l.sim.People() {
		if p.Exit >= 0 && l.Doors[p.Exit].Kind == TrainDoor {
			lost, travel = lost+l.LostTime(p.ID), travel+p.TravelTime()
		}
	}
	if !(lost < travel/4) {
		t.Errorf("boarders lose %.0f s of %.0f, most of which they wait for a train", lost, travel)
	}
}

func TestTheSharedQueueLosesItsHandValue(t *testing.T) {
	plan, err := os.ReadFile("../../../../shared/faults/queue-time-understated.yaml")
	if err != nil {
		t.Skip(err)
	}
	const byHand = 1 + 99.0/2*60/28 - 5.9/1.3 // as above
	near(t, "the lost time", meanLost(ledgerOf(t, string(plan))), byHand, byHand/10)
}
