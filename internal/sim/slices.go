package sim

import "github.com/wayfield-sim/wayfield/internal/model/fire"

// SliceUses says which FDS slices are read on each floor. It is empty without any.
func (s *Simulation) SliceUses() []fire.SliceUse { return s.exposure.SliceUses() }
