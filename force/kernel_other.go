//go:build !amd64

package force

import "github.com/wayfield-sim/wayfield/internal/base/simd"

func kernelsFor(simd.Level) kernels { return scalarKernels }
