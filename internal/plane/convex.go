package plane

import "gonum.org/v1/gonum/spatial/r2"

// KeepLeft appends to out the part of a convex ring that lies left of a line (Sutherland and Hodgman 1974).
func (r Ring) KeepLeft(line Segment, out Ring) Ring {
	for i := range r {
		edge := r.Edge(i)
		from, to := line.Side(edge.A), line.Side(edge.B)
		if from >= 0 {
			out = append(out, edge.A)
		}
		if (from >= 0) != (to >= 0) {
			out = append(out, edge.At(from/(from-to)))
		}
	}
	return out
}

// Within returns the part of a convex ring that lies in an anticlockwise triangle.
func (r Ring) Within(triangle [3]r2.Vec) Ring {
	for i := 0; i < len(triangle) && len(r) > 0; i++ {
		r = r.KeepLeft(Ring(triangle[:]).Edge(i), make(Ring, 0, len(r)+1))
	}
	return r
}

// Meets reports whether some length of a segment lies within a convex, anticlockwise ring.
func (r Ring) Meets(s Segment) bool {
	enters, leaves := 0.0, 1.0
	for i := range r {
		if Distance(r.Edge(i).A, r.Edge(i).B) < 1e-9 { // its direction is noise
			continue
		}
		switch from, to := r.Edge(i).Side(s.A), r.Edge(i).Side(s.B); {
		case from < 0 && to < 0:
			return false
		case from < 0:
			enters = max(enters, from/(from-to))
		case to < 0:
			leaves = min(leaves, from/(from-to))
		}
	}
	return enters < leaves
}
