package study

import (
	"context"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/wayfield-sim/wayfield/internal/base/memory"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// memoryPool lets only so many runs go at once as fit into memory together.
type memoryPool struct {
	*semaphore.Weighted
	bytes float64
}

var sharedMemory = sync.OnceValue(func() memoryPool {
	limit, _ := memory.Available() // a faulty variable is no limit; the command reports it
	return newMemoryPool(min(max(1, limit.Bytes-sim.FixedBytes), 1e18))
})

func newMemoryPool(bytes float64) memoryPool {
	return memoryPool{semaphore.NewWeighted(int64(bytes)), bytes}
}

// with calls do once there is room for so many bytes, unless the context ends first. What is larger than the pool goes alone.
func (p memoryPool) with(ctx context.Context, bytes float64, do func()) {
	share := int64(min(bytes, p.bytes))
	if p.Acquire(ctx, share) == nil {
		defer p.Release(share)
		do()
	}
}

// needOf returns the bytes of one run. Setting the run up reports any fault.
func needOf(sc *scenario.Scenario) float64 {
	bytes, _ := sim.MemoryNeed(sc)
	return bytes
}
