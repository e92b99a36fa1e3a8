// Package memory says how much memory this process can have.
package memory

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/shirou/gopsutil/v4/mem"
)

// Variable names an amount, such as 8GB, that takes the place of all the limits that are found.
const Variable = "WAYFIELD_MEMORY"

// Limit is the most that Go may hold, with what it holds already.
type Limit struct {
	Bytes float64 // +Inf if nothing is known
	Cause string  // for a message
}

// Available returns the tightest limit. It fails only if Variable is set to something that is no amount.
func Available() (Limit, error) {
	if text := os.Getenv(Variable); text != "" {
		bytes, err := humanize.ParseBytes(text)
		if err != nil || bytes < 1e6 {
			return Limit{Bytes: math.Inf(1)}, fmt.Errorf("%s must be an amount such as 8GB, not `%.30s`", Variable, text)
		}
		return Limit{float64(bytes), Variable}, nil
	}
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	mapped := float64(samples[0].Value.Uint64())
	resident := mapped - float64(samples[1].Value.Uint64())

	limits := processLimits(mapped)
	if bytes, err := memlimit.FromCgroup(); err == nil {
		limits = append(limits, Limit{float64(bytes), "the limit of this container or job"})
	}
	if system, err := mem.VirtualMemory(); err == nil {
		limits = append(limits, Limit{float64(system.Available+system.SwapFree) + resident, "what is free on this machine"})
	}
	tightest := Limit{Bytes: math.Inf(1)}
	for _, limit := range limits {
		if limit.Bytes < tightest.Bytes {
			tightest = Limit{max(0, limit.Bytes), limit.Cause}
		}
	}
	return tightest, nil
}

// CollectWithin makes the garbage collector keep below a limit, where it would let the heap double. GOMEMLIMIT goes first.
func CollectWithin(limit Limit) {
	const share, least = 0.9, 64e6
	if os.Getenv("GOMEMLIMIT") == "" && limit.Bytes < math.MaxInt64 {
		debug.SetMemoryLimit(int64(max(least, share*limit.Bytes)))
	}
}

// Text writes an amount as 2.5 GB.
func Text(bytes float64) string { return humanize.SIWithDigits(bytes, 1, "B") }
