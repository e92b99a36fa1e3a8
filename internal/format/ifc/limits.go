package ifc

// The limits on the geometry of a model, with its mapped items put in.
const (
	mostShapes   = 500_000
	mostPoints   = 30_000_000
	longestChain = 10_000 // of cuts on one solid
)

// admit counts the shapes that an item stands for before any is built, and reports whether the model is within the limits.
func (m *model) admit(item *entity) bool {
	m.shapes += m.shapesIn(item, 0)
	if m.shapes > mostShapes {
		m.Fail("the geometry is beyond the limit of %d shapes; export only the architecture, at a lower level of detail", mostShapes)
	}
	return !m.Failed()
}

// shapesIn counts no further than just past the limit.
func (m *model) shapesIn(e *entity, depth int) int {
	const counting = -1
	var members []*entity
	switch {
	case e.is("MAPPEDITEM"):
		members = []*entity{e.ref(0).ref(1)}
	case e.is("SHAPEREPRESENTATION", "TOPOLOGYREPRESENTATION"):
		members = e.refs(3)
	case e.is("CSGSOLID"):
		members = e.refs(0)
	case e.is("BOOLEANRESULT", "BOOLEANCLIPPINGRESULT"):
		members = []*entity{e.ref(1), e.ref(2)}
	default:
		return 1
	}
	count, known := m.shapeCounts[e]
	if count == counting || depth > longestChain {
		m.Fail("shape #%d holds itself, or has more cuts than the limit of %d", e.id, longestChain)
	}
	if known || m.Failed() {
		return count
	}
	m.shapeCounts[e] = counting
	for _, member := range members {
		count = min(count+m.shapesIn(member, depth+1), mostShapes+1)
	}
	m.shapeCounts[e] = count
	return count
}

// spend counts some points, and reports whether the model is within the limits.
func (s *shaper) spend(points, depth int) bool {
	s.points += points
	if s.points > mostPoints {
		s.Fail("the geometry is beyond the limit of %d points", mostPoints)
	} else if depth > deepest {
		s.Fail("a shape holds itself, or shapes are nested beyond the limit of %d", deepest)
	}
	return !s.Failed()
}
