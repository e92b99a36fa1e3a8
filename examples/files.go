// Package examples holds the built-in scenarios. To run one, see wayfield.Example.
package examples

import "embed"

// Files has a NAME.yaml for each.
//
//go:embed *.yaml
var Files embed.FS
