// Package simd chooses the widest vector instructions that the processor has and the user allows.
package simd

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

// Level is a code path. All give the same bits.
type Level int

// The code paths, from the narrowest.
const (
	Off Level = iota
	AVX2
	AVX512
)

// Variable is the environment variable that caps the level.
const Variable = "WAYFIELD_SIMD"

var names = []string{"off", "avx2", "avx512"}

func (l Level) String() string { return names[l] }

// Supported returns the widest level that this processor runs.
func Supported() Level {
	switch {
	case runtime.GOARCH != "amd64" || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return Off
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return AVX512
	}
	return AVX2
}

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
	return min(Supported(), Level(limit)), nil
}
