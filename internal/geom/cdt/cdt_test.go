package cdt

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func drawSegments(t *rapid.T) []Segment {
	span := rapid.SampledFrom([]int64{4, 30, 100_000, MaxCoordinate - 2000}).Draw(t, "span")
	coordinate := rapid.Int64Range(-span, span)
	segments := make([]Segment, rapid.IntRange(1, 25).Draw(t, "count"))
	for i := range segments {
		segments[i] = Segment{
			A:     Point{coordinate.Draw(t, "x"), coordinate.Draw(t, "y")},
			B:     Point{coordinate.Draw(t, "x"), coordinate.Draw(t, "y")},
			Label: int32(i),
		}
	}
	return segments
}

func TestTriangulationIsConstrainedDelaunay(t *testing.T) { rapid.Check(t, isConstrainedDelaunay) }

func FuzzTriangulation(f *testing.F) {
	f.Add(bytes.Repeat([]byte("some segments to start from"), 60))
	f.Fuzz(rapid.MakeFuzz(isConstrainedDelaunay))
}

func isConstrainedDelaunay(t *rapid.T) {
	segments := drawSegments(t)
	mesh, _, err := New(segments)
	if err != nil {
		t.Fatal(err)
	}
	degree := map[int32]map[Point]int{}
	for e := range int32(len(mesh.From)) {
		a, b := mesh.Ends(e)
		if Orient(a, b, mesh.apex(e)) <= 0 {
			t.Fatalf("triangle %d is flat or clockwise", e/3)
		}
		if twin := mesh.Twin[e]; twin != None {
			if c, d := mesh.Ends(twin); c != b || d != a || mesh.Twin[twin] != e {
				t.Fatalf("edge %d and its twin disagree", e)
			}
		}
		if mesh.violatesDelaunay(e) {
			t.Fatalf("edge %d is not Delaunay", e)
		}
		for _, label := range mesh.Labels[e] {
			if segments[label].float().Distance(Segment{A: a}.float().A) > 1.5 {
				t.Fatalf("segment %d was bent as far as %v", label, a)
			}
			if degree[label] == nil {
				degree[label] = map[Point]int{}
			}
			degree[label][a]++
		}
	}
	for _, s := range segments {
		if s.A != s.B && degree[s.Label] == nil {
			t.Fatalf("segment %v is missing", s)
		}
		for p, edges := range degree[s.Label] {
			if isEnd := p == s.A || p == s.B; isEnd != (edges%2 == 1) {
				t.Fatalf("segment %v is broken at %v", s, p)
			}
		}
	}
}

func TestOrderAndDirectionDoNotMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		segments := drawSegments(t)
		first, _, _ := New(segments)
		slices.Reverse(segments)
		for i, s := range segments {
			segments[i].A, segments[i].B = s.B, s.A
		}
		if second, _, _ := New(segments); !reflect.DeepEqual(first, second) {
			t.Fatal("the triangulations differ")
		}
	})
}

func TestSelfCrossingIsReported(t *testing.T) {
	_, crossings, err := New([]Segment{{Point{0, 0}, Point{10, 10}, 7}, {Point{0, 10}, Point{10, 0}, 7}, {Point{2, 0}, Point{2, 9}, 8}})
	if want := []Crossing{{7, Point{5, 5}}}; err != nil || !slices.Equal(crossings, want) {
		t.Errorf("got %v, %v; want %v", crossings, err, want)
	}
}
