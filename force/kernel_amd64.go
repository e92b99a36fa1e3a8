package force

import "github.com/wayfield-sim/wayfield/internal/base/simd"

//go:noescape
func gatherAVX2(arguments *batch)

//go:noescape
func hideAVX2(arguments *batch)

//go:noescape
func feelAVX2(arguments *batch)

//go:noescape
func turnAVX2(arguments *batch)

//go:noescape
func headwayAVX2(arguments *batch)

// kernelsFor has none for AVX-512: few people see more than two vectors of others.
func kernelsFor(level simd.Level) kernels {
	if level >= simd.AVX2 {
		return kernels{gatherAVX2, hideAVX2, feelAVX2, turnAVX2, headwayAVX2}
	}
	return scalarKernels
}
