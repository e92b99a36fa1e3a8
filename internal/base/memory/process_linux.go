package memory

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// processLimits returns what ulimit leaves for Go, which has mapped so many bytes.
func processLimits(mapped float64) (limits []Limit) {
	const slack = 192 << 20        // Go reserves 64 MiB at a time, and threads need stacks
	var size, data, unused float64 // pages
	if text, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(text), &size, &unused, &unused, &unused, &unused, &data) // what is not read counts as nothing
	}
	add := func(resource int, pages float64, cause string) {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur != unix.RLIM_INFINITY {
			others := max(0, pages*float64(os.Getpagesize())-mapped)
			limits = append(limits, Limit{float64(limit.Cur) - others - slack, cause})
		}
	}
	add(unix.RLIMIT_AS, size, "what `ulimit -v` leaves")
	add(unix.RLIMIT_DATA, data, "what `ulimit -d` leaves")
	return limits
}
