package crowd

// NoteWalls sets everybody's Clearance, which spares most people every later search for walls. Who calls it once must call it at every glance.
func (w *World) NoteWalls() {
	const peoplePerChunk = 2048
	w.Pool.For(w.Len(), peoplePerChunk, w.notingWalls)
}

func (w *World) noteWallsOf(_, start, end int) {
	w.noteWallsEach(start, end)
	for i := start; w.Porches != nil && i < end; i++ {
		if w.Porches.At(w.Position[i]) != nil {
			w.Clearance[i] = 0
		}
	}
}

//wayfield:vector
func (w *World) noteWalls(i int) {
	level := w.Mesh.Levels[w.Level[i]]
	clearance := level.Clear(w.Position[i])
	if level.Flight != nil {
		clearance = 0
	}
	w.Clearance[i] = clearance
}
