package sim_test

import (
	"fmt"
	"testing"
)

var otherMovers = []string{"helbing", "steering", "gcfm", "pedflow"}

// TestGeneratedUnderOtherMovers crosses each mover with the strategies in turn, in buildings and towers.
func TestGeneratedUnderOtherMovers(t *testing.T) {
	count := *plans / 4
	if testing.Short() {
		count = 1
	}
	for _, movement := range otherMovers {
		for seed := range count {
			t.Run(fmt.Sprint(movement, "/plan/", seed), func(t *testing.T) {
				t.Parallel()
				finish(t, generatePlan(seed), "settings.movement="+movement)
			})
		}
		for seed := range (count + 2) / 3 {
			t.Run(fmt.Sprint(movement, "/tower/", seed), func(t *testing.T) {
				t.Parallel()
				finish(t, generateTower(seed), "settings.movement="+movement)
			})
		}
	}
}

// Here people of up to 5 m/s, whose repulsion reaches far, meet at a door of 0.5 m.
func TestRunnersUnderGCFMDoNotHoldEachOtherOff(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	finish(t, generatePlan(468), "settings.movement=gcfm")
}
