package crowd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestReorderMovesEveryColumn(t *testing.T) {
	var p People
	var names []int
	Attach(&p, &p.ID)
	Attach(&p, &names)
	var order []int32
	for i, from := range rand.New(rand.NewPCG(1, 2)).Perm(500) {
		p.Add()
		p.ID[i], names[i], order = int32(i), -i, append(order, int32(from))
	}
	p.Reorder(slices.Clone(order), nil)
	if !slices.Equal(p.ID, order) || names[7] != -int(order[7]) {
		t.Errorf("got %v, want %v", p.ID[:9], order[:9])
	}
	p.Remove([]int32{3, 498, 499})
	if order[3] = order[497]; !slices.Equal(p.ID, order[:497]) || names[3] != -int(order[3]) {
		t.Errorf("the last who stays does not fill the gap: got %v, want %v", p.ID[:9], order[:9])
	}
}
