package linear

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSolveAgreesWithASearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		entry := func() int { return rng.IntN(4) }
		rows := [][]int{{entry(), entry()}, {entry(), entry()}, {entry(), entry()}}
		minor := func(i, j int) int { return rows[i][0]*rows[j][1] - rows[i][1]*rows[j][0] }
		system, _ := New(rows, 2)
		if independent := minor(0, 1) != 0 || minor(0, 2) != 0 || minor(1, 2) != 0; independent != (system != nil) {
			t.Fatalf("that %v has independent columns is %t", rows, !independent)
		}
		if system == nil {
			continue
		}
		images := map[[3]int][]int{}
		for k := range 7 * 7 {
			a, b := k/7, k%7
			image := func(i int) int { return rows[i][0]*a + rows[i][1]*b }
			images[[3]int{image(0), image(1), image(2)}] = []int{a, b}
		}
		for k := range 7 * 7 * 7 {
			z := [3]int{k / 49, k / 7 % 7, k % 7}
			if got, ok := system.Solve(z[:]); !slices.Equal(got, images[z]) || ok != (got != nil) {
				t.Fatalf("%v·a = %v: got %v, want %v", rows, z, got, images[z])
			}
		}
	}
}

func TestMoreColumnsThanRowsAreDependent(t *testing.T) {
	if system, dependent := New([][]int{{1, 2}}, 2); system != nil || dependent != 1 {
		t.Errorf("got %v and column %d", system, dependent)
	}
}
