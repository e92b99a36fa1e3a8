//go:build !amd64

package grid

func (*lattice) raise(b *brush) { raiseScalar(b) }

func (*lattice) raiseDiscs(d *discs) { raiseDiscsScalar(d) }
