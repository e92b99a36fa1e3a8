package digest

import (
	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// Result is all that is known of the places of a single run.
type Result struct {
	Account
	*Digest
	Ledger *places.Ledger
}

// Finish closes the ledger of a run that has ended, however it did.
func Finish(s *sim.Simulation, ledger *places.Ledger) Result {
	ledger.Finish()
	r := Result{Account: accountOf(s, ledger), Digest: &Digest{}, Ledger: ledger}
	if ledger.Fire != nil {
		r.Fire = ledger.Fire.Method
	}
	var evacuation *float64
	if seconds, ok := s.EvacuationTime(); ok {
		evacuation = &seconds
	}
	if r.Add(s.Status(), evacuation, r.Account); r.tabled == 0 {
		r.addTables(r.Places)
	}
	return r
}
