package curves

import (
	"fmt"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
)

// The class groups of Q(√229), Q(√−23), Q(√−3·83) and Q(√−3299) have the 3-ranks 1, 1, 1 and 2.
func TestKummerTheoryGivesTheFieldsThatTheSearchFinds(t *testing.T) {
	o := newOracle(t)
	sets := [][]int64{{2}, {2, 3}, {2, 3, 5, 7}, {2, 7, 13}, {2, 23, 31}, {2, 83}, {2, 229}, {2, 3, 229}, {2, 3, 3299}}
	total := 0
	for _, primes := range sets {
		discriminants := []int64{-1, 1}
		for _, p := range primes {
			for _, d := range discriminants {
				for range max(2, map[int64]int{2: 3, 3: 5}[p]) {
					d *= p
					discriminants = append(discriminants, d)
				}
			}
		}
		var got, want []form.Form
		for _, field := range o.fields(slices.DeleteFunc(discriminants, func(d int64) bool { return d&3 > 1 })...) {
			want = append(want, field.Form)
		}
		tasks, err := fieldsUnramifiedOutside(t.Context(), o.pool, 2, primes, func(float64) {})
		if err != nil {
			t.Fatal(err)
		}
		for _, task := range tasks {
			got = append(got, task.Form)
		}
		if fmt.Sprint(o.call("canonical", got)) != fmt.Sprint(o.call("canonical", want)) {
			t.Errorf("%v: got %d fields, want %d", primes, len(got), len(want))
		}
		total += len(want)
	}
	if total < 200 {
		t.Errorf("only %d fields were compared", total)
	}
}
