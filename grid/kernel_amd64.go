package grid

//go:noescape
func raiseAVX2(arguments *brush)

//go:noescape
func raiseDiscsAVX2(arguments *discs)

func (l *lattice) raise(b *brush) {
	if l.Vector {
		raiseAVX2(b)
	} else {
		raiseScalar(b)
	}
}

func (l *lattice) raiseDiscs(d *discs) {
	if l.Vector {
		raiseDiscsAVX2(d)
	} else {
		raiseDiscsScalar(d)
	}
}
