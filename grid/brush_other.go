//go:build !amd64

package grid

func (*lattice) raise(b *brush) { raiseScalar(b) }
