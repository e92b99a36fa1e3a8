// Package whole holds arithmetic on whole numbers.
package whole

// OneIf returns 1 or 0. The compiler makes no branch of it.
func OneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
