package study

import (
	"context"
	"testing"
)

func TestRunsGoTogetherOnlyIfTheyFit(t *testing.T) {
	pool := newMemoryPool(100)
	pool.with(t.Context(), 60, func() {
		if pool.TryAcquire(41) {
			t.Error("60 and 41 bytes went into 100")
		}
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		pool.with(ended, 60, func() { t.Error("a run started after the interruption") })
	})
	ran := false
	pool.with(t.Context(), 500, func() { ran = !pool.TryAcquire(1) })
	if !ran {
		t.Error("a run larger than the pool should go alone")
	}
}
