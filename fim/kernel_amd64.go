package fim

import "github.com/wayfield-sim/wayfield/internal/base/simd"

//go:noescape
func relaxAVX2(v *visit)

//go:noescape
func relaxAVX512(v *visit)

func kernel(level simd.Level) func(*visit) {
	switch level {
	case simd.AVX512:
		return relaxAVX512
	case simd.AVX2:
		return relaxAVX2
	default:
		return relaxScalar
	}
}
