//go:build !amd64 && !arm64

package fim

import "github.com/wayfield-sim/wayfield/internal/base/simd"

func kernel(simd.Level) func(*visit) { return relaxScalar }
