package cdt

// constrain makes the line from point u to point v a labelled edge, or a chain of them where other points
// lie on it, by flipping the edges it crosses (Sloan 1993). It fails if one of those is labelled.
func (t *Triangulation) constrain(u, v, label int32) bool {
	for u != v {
		crossed, end := t.edgesCrossed(u, v)
		var touched []int32
		for len(crossed) > 0 {
			e := t.edgeBetween(crossed[0][0], crossed[0][1])
			crossed = crossed[1:]
			if t.Labels[e] != nil {
				return false
			}
			if a, b := t.Ends(e); crosses(a, b, t.apex(e), t.apex(t.Twin[e])) { // the two triangles are convex together
				t.flip(e)
				for _, side := range [2]int32{e, t.Twin[e]} {
					touched = append(touched, side, Next(side), previous(side))
				}
			}
			if a, b := t.Ends(e); crosses(a, b, t.Points[u], t.Points[end]) {
				crossed = append(crossed, [2]int32{t.From[e], t.From[Next(e)]})
			}
		}
		e := t.edgeBetween(u, end)
		t.Labels[e] = append(t.Labels[e], label)
		t.Labels[t.Twin[e]] = t.Labels[e]
		t.restoreDelaunay(touched)
		u = end
	}
	return true
}

// edgesCrossed lists, as pairs of points, the edges crossed on the way from u towards v,
// up to the first point on that line, which it also returns.
func (t *Triangulation) edgesCrossed(u, v int32) (crossed [][2]int32, end int32) {
	from, to := t.Points[u], t.Points[v]
	e := t.leaving[u]
	for {
		_, right := t.Ends(e)
		side := Orient(from, to, right)
		if side == 0 && ahead(from, to, right) > 0 {
			return nil, t.From[Next(e)]
		}
		if side < 0 && Orient(from, to, t.apex(e)) > 0 {
			break
		}
		e = t.Twin[previous(e)]
	}
	for e = Next(e); ; { // e runs from the right of the line to its left
		crossed = append(crossed, [2]int32{t.From[e], t.From[Next(e)]})
		e = t.Twin[e]
		switch side := Orient(from, to, t.apex(e)); {
		case side == 0:
			return crossed, t.From[previous(e)]
		case side > 0:
			e = Next(e)
		default:
			e = previous(e)
		}
	}
}

// edgeBetween returns an edge that joins two points, of which at most one is a corner of the box.
func (t *Triangulation) edgeBetween(u, v int32) int32 {
	const boxCorners = 4
	if u < boxCorners { // edges go all the way round inner points only
		u, v = v, u
	}
	e := t.leaving[u]
	for t.From[Next(e)] != v {
		e = t.Twin[previous(e)]
	}
	return e
}
