// Package prefetch asks the processor for memory that will soon be needed, so that the wait for it overlaps other work. It changes no result.
package prefetch

import "unsafe"

// Value asks for all of what p points to. It may be nil.
func Value[T any](p *T) {
	if p != nil {
		lines(unsafe.Pointer(p), unsafe.Sizeof(*p))
	}
}
