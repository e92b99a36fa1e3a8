//go:build !linux

package memory

func processLimits(float64) []Limit { return nil }
