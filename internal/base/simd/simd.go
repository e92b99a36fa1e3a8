// Package simd chooses the widest vector instructions that the processor has and the user allows.
package simd

import (
	"fmt"
	"math/bits"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

//go:generate go run -C ../../../tools/kernelgen ./vectorise ../..

// Level is a code path. All give the same bits.
type Level int

// The code paths, from the narrowest.
const (
	Off Level = iota
	NEON
	AVX2
	AVX512
)

// Variable is the environment variable that caps the level.
const Variable = "WAYFIELD_SIMD"

var names = []string{"off", "neon", "avx2", "avx512"}

func (l Level) String() string { return names[l] }

// Available returns the levels that this processor runs, from the narrowest.
func Available() []Level {
	switch {
	case runtime.GOARCH == "arm64": // all have NEON
		return []Level{Off, NEON}
	case runtime.GOARCH != "amd64" || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return []Level{Off}
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return []Level{Off, AVX2, AVX512}
	}
	return []Level{Off, AVX2}
}

// Supported returns the widest of those.
func Supported() Level { return slices.Max(Available()) }

// Chosen returns Supported, capped by the environment. With a value it does not know, it returns
// Supported and an error.
func Chosen() (Level, error) {
	value := os.Getenv(Variable)
	if value == "" {
		return Supported(), nil
	}
	limit := slices.Index(names, strings.ToLower(value))
	if limit < 0 {
		return Supported(), fmt.Errorf("%s is `%s`; expected one of %s", Variable, value, strings.Join(names, ", "))
	}
	return slices.Max(slices.DeleteFunc(Available(), func(l Level) bool { return l > Level(limit) })), nil
}

// Vector reports whether the kernels that tools/kernelgen/vectorise translates may run as vector code.
func Vector() bool {
	level, _ := Chosen() // a bad value changes the speed only, and the program reports it
	return level >= AVX2
}

// Packings has, for each mask of eight lanes, a byte with the number of each lane that is set.
var Packings = func() (packings [256]uint64) {
	for mask := range uint(len(packings)) {
		for rest, k := mask, 0; rest != 0; rest, k = rest&(rest-1), k+1 {
			packings[mask] |= uint64(bits.TrailingZeros(rest)) << (8 * k)
		}
	}
	return packings
}()
