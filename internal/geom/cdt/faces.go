package cdt

import (
	"errors"
	"slices"
)

// Faces returns for each triangle the face that it is part of, where segments bound the faces and face 0 is the outside.
// For each face it lists the labels of the outlines that it lies within: those crossed an odd number of times on the way in.
func (t *Triangulation) Faces(isOutline func(label int32) bool) (faceOf []int32, within [][]int32, err error) {
	const mostListed = 20_000_000
	type front struct{ edge, from int32 }
	faceOf = slices.Repeat([]int32{None}, len(t.From)/3)
	listed := 0
	for pending := []front{{int32(slices.Index(t.Twin, None)), None}}; len(pending) > 0; pending = pending[1:] {
		start, face := pending[0], int32(len(within))
		if faceOf[start.edge/3] != None {
			continue
		}
		var inside []int32
		if start.from != None {
			inside = afterCrossing(within[start.from], t.Labels[start.edge], isOutline)
		}
		listed += len(inside)
		if listed > mostListed {
			return nil, nil, errors.New("thousands of outlines lie within each other")
		}
		faceOf[start.edge/3], within = face, append(within, inside)
		for todo := []int32{start.edge / 3}; len(todo) > 0; todo = todo[1:] {
			for e := 3 * todo[0]; e < 3*todo[0]+3; e++ {
				switch next := t.Twin[e] / 3; {
				case t.Twin[e] == None || faceOf[next] != None:
				case t.Labels[e] == nil:
					faceOf[next], todo = face, append(todo, next)
				default:
					pending = append(pending, front{t.Twin[e], face})
				}
			}
		}
	}
	return faceOf, within, nil
}

func afterCrossing(inside, labels []int32, isOutline func(label int32) bool) []int32 {
	inside = slices.Clone(inside)
	for _, label := range labels {
		if at, found := slices.BinarySearch(inside, label); found {
			inside = slices.Delete(inside, at, at+1)
		} else if isOutline(label) {
			inside = slices.Insert(inside, at, label)
		}
	}
	return inside
}

// Piece is some triangles that hang together.
type Piece struct {
	Rings [][]Point  // the outer one first, anticlockwise
	Slits [][2]Point // walls that have the piece on both sides
}

// Pieces joins the triangles that are kept, across all edges but walls. None that is kept may touch the box.
func (t *Triangulation) Pieces(kept func(triangle int32) bool, isWall func(edge int32) bool) (pieces []Piece) {
	pieceOf, traced := slices.Repeat([]int{None}, len(t.From)/3), make([]bool, len(t.From))
	for first := range int32(len(pieceOf)) {
		if pieceOf[first] != None || !kept(first) {
			continue
		}
		number, triangles := len(pieces), []int32{first}
		pieceOf[first] = number
		for k := 0; k < len(triangles); k++ {
			for e := 3 * triangles[k]; e < 3*triangles[k]+3; e++ {
				if next := t.Twin[e] / 3; pieceOf[next] == None && kept(next) && !isWall(e) {
					pieceOf[next], triangles = number, append(triangles, next)
				}
			}
		}
		var piece Piece
		bounds := func(e int32) bool { return pieceOf[t.Twin[e]/3] != number }
		for _, triangle := range triangles {
			for e := 3 * triangle; e < 3*triangle+3; e++ {
				a, b := t.Ends(e)
				if bounds(e) && !traced[e] {
					piece.add(t.trace(e, bounds, traced))
				} else if !bounds(e) && isWall(e) && e < t.Twin[e] {
					piece.Slits = append(piece.Slits, [2]Point{a, b})
				}
			}
		}
		pieces = append(pieces, piece)
	}
	return pieces
}

// trace follows a boundary with its piece on the left, and returns the corners.
func (t *Triangulation) trace(e int32, bounds func(edge int32) bool, traced []bool) (ring []Point) {
	for !traced[e] {
		traced[e] = true
		a, b := t.Ends(e)
		for e = Next(e); !bounds(e); {
			e = Next(t.Twin[e])
		}
		if _, c := t.Ends(e); Orient(a, b, c) != 0 {
			ring = append(ring, b)
		}
	}
	first := slices.Index(ring, slices.MinFunc(ring, comparePoints))
	return slices.Concat(ring[first:], ring[:first])
}

func (p *Piece) add(ring []Point) {
	p.Rings = append(p.Rings, ring)
	var area int64 // partial sums may wrap round; the whole cannot
	for i := 2; i < len(ring); i++ {
		area += Orient(ring[0], ring[i-1], ring[i])
	}
	last := len(p.Rings) - 1
	if area > 0 {
		p.Rings[0], p.Rings[last] = ring, p.Rings[0]
	}
}
