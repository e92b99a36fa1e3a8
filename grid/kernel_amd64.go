package grid

import "github.com/wayfield-sim/wayfield/internal/base/simd"

//go:noescape
func raiseAVX2(arguments *brush)

func (l *lattice) raise(b *brush) {
	if l.simd >= simd.AVX2 {
		raiseAVX2(b)
	} else {
		raiseScalar(b)
	}
}

//go:noescape
func slopesAVX2(arguments *cells)

func (l *lattice) slopes(c *cells) {
	if l.simd >= simd.AVX2 {
		slopesAVX2(c)
	} else {
		slopesScalar(c)
	}
}
