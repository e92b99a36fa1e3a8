package grid

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/fim"
	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/navmesh"
)

func TestEveryBrushPaintsTheSameNodes(t *testing.T) {
	raised := 0
	for seed := range uint64(1000) {
		paint := func(level simd.Level) tiles.Tile {
			r := rand.New(rand.NewPCG(seed, 1))
			plain, cost := tiles.Uniform(0.2), tiles.Uniform(0.2)
			plain[r.IntN(40)], cost[r.IntN(40)] = tiles.Infinity, 0.9
			(&lattice{Vector: level >= simd.AVX2}).raise(&brush{plain: &plain[3], cost: &cost[3], rows: 1 + r.Int32N(16), dx: -8 * r.Float32(), dy: -4 * r.Float32(),
				radiusSquared: 20 * r.Float32(), wayX: 0.6, wayY: -0.8, length: 6 * r.Float32(), width: 6 * r.Float32(), factor: 2.5})
			return *cost
		}
		want := paint(simd.Off)
		if paint(simd.Supported()) != want {
			t.Fatalf("seed %d: the vector kernel paints otherwise", seed)
		}
		for _, cost := range want {
			if cost == 0.5 {
				raised++
			}
		}
	}
	if raised < 5000 {
		t.Errorf("only %d nodes were raised", raised)
	}
}

func solvedHall(t *testing.T) *Field {
	t.Helper()
	mesh, err := navmesh.Build(navmesh.Plan{
		Rooms:     []navmesh.Room{{Name: "hall", Shape: navmesh.Rectangle(0, 0, 20, 12)}},
		Obstacles: []navmesh.Obstacle{{Name: "block", Shape: navmesh.Rectangle(8, 4, 11, 8)}},
		Exits:     []navmesh.Exit{{Name: "east", Line: [2]r2.Vec{{X: 20, Y: 5}, {X: 20, Y: 7}}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	solved, err := Walk{Mesh: mesh, Radius: 0.2}.Solve(fim.New())
	if err != nil {
		t.Fatal(err)
	}
	return solved
}

func TestReadingManyAtOnceGivesWhatReadingEachDoes(t *testing.T) {
	solved := solvedHall(t)
	f, r := solved.field.(*field), rand.New(rand.NewPCG(1, 1))
	for range 200 {
		var people []int32
		var points []r2.Vec
		for k := range 1 + r.Int32N(tiles.AtOnce) {
			people, points = append(people, k), append(points, r2.Vec{X: 21 * r.Float64(), Y: 13 * r.Float64()})
		}
		var scalar, vector tiles.Readings
		for into, level := range map[*tiles.Readings]simd.Level{&scalar: simd.Off, &vector: simd.Supported()} {
			f.Vector = level >= simd.AVX2
			f.ReadAll(solved.times.Values, people, make([]int32, len(people)), points, into)
		}
		for k, p := range points {
			time, _, direction := f.Read(solved.times.Values, 0, p)
			if vector.Time[k] != scalar.Time[k] || vector.Direction(k) != scalar.Direction(k) {
				t.Fatalf("at %v the vector kernel gives other bits", p)
			}
			if time != scalar.Time[k] && !(math.Abs(time-scalar.Time[k]) < 1e-5) || r2.Norm(r2.Sub(direction, scalar.Direction(k))) > 1e-5 {
				t.Fatalf("at %v: %g and %v, but alone %g and %v", p, scalar.Time[k], scalar.Direction(k), time, direction)
			}
		}
	}
}

func TestStampingManyAtOnceGivesWhatStampingEachDoes(t *testing.T) {
	f, r := solvedHall(t).field.(*field), rand.New(rand.NewPCG(1, 1))
	prints := tiles.Footprints{Scale: 2}
	var people []int32
	var want tiles.Canvas
	want.Copy(f.cost)
	for i := range int32(300) {
		p, radius, factor := r2.Vec{X: 21*r.Float64() - 0.5, Y: 13*r.Float64() - 0.5}, 0.1+0.2*r.Float64(), 1+3*r.Float32()
		people, prints.Levels, prints.Points, prints.Radii = append(people, i), append(prints.Levels, 0), append(prints.Points, p), append(prints.Radii, radius)
		prints.Clearances, prints.Factors = append(prints.Clearances, f.mesh.Levels[0].Clear(p)), append(prints.Factors, factor)
		f.Stamp(&want, 0, p, 2*radius, factor)
	}
	for _, f.Vector = range []bool{false, simd.Vector()} {
		var got tiles.Canvas
		got.Copy(f.cost)
		f.StampAll(&got, people, prints)
		if !slices.EqualFunc(got.Values, want.Values, func(a, b *tiles.Tile) bool { return *a == *b }) {
			t.Errorf("other stamps, with vector code: %v", f.Vector)
		}
	}
}
