package fdsdeck

// addEvacuation refuses a deck with evacuation meshes, whose people would otherwise be lost.
func (d *deck) addEvacuation(meshes []*mesh, _, _ []block) {
	meshes[0].record.fail("evacuation meshes are not read")
}
