package curves

import (
	"math/big"
	"slices"
)

// A kind says how 2 ramifies in a cubic algebra.
type kind int

const (
	unramified      kind = iota // e = 0
	partlyRamified2             // e = 2, and D/4 ≡ 3 mod 4
	partlyRamified3             // e = 3
	totallyRamified             // e = 2, and D/4 ≡ 1 mod 4
)

// kindAtTwo returns the kind of an algebra of discriminant 2^e·odd.
func kindAtTwo(e int, odd *big.Int) kind {
	switch {
	case e == 0:
		return unramified
	case e == 3:
		return partlyRamified3
	case odd.Bit(1) == 1:
		return partlyRamified2
	}
	return totallyRamified
}

// A rowAtTwo says what is possible for the curves over Q₂ whose quadratic twists have a given least f.
type rowAtTwo struct {
	// exponents are the f of the twists. The first is the least.
	exponents []int
	// spans has z for each kind.
	spans [4]span
	// pairs has the square classes of b and c, in either order.
	pairs [][2]int64
}

// tableAtTwo is that of Lemma E3. TestTableAtTwoIsWhatTatesAlgorithmGives is the case analysis of its proof.
var tableAtTwo = []rowAtTwo{
	{[]int{0, 4, 6}, [4]span{only(4), only(3), none, only(0)}, withSquare(1, 3, 5, 7)},
	{[]int{1, 4, 6}, [4]span{from(5), from(4), from(3), none}, withSquare(1, 3, 5, 7, 2, 6, 10, 14)},
	{[]int{2, 4, 6}, [4]span{only(0), only(1), none, only(1)}, [][2]int64{{3, 5}, {5, 7}}},
	{
		[]int{3, 4, 6}, [4]span{{0, 3}, only(2), only(2), only(1)},
		append(withSquare(1, 3, 5, 7, 2, 6, 10, 14), [2]int64{5, 5}),
	},
	{
		[]int{5, 6}, [4]span{only(1), only(0), only(1), only(0)},
		append(withSquare(3, 7, 2, 6, 10, 14), [2]int64{3, 5}, [2]int64{5, 7}),
	},
	{[]int{7}, [4]span{none, only(1), only(0), none}, [][2]int64{{2, 7}, {3, 6}, {3, 14}, {7, 10}}},
	{[]int{8}, [4]span{none, none, only(1), none}, [][2]int64{{2, 2}, {2, 14}, {6, 10}, {6, 14}, {10, 10}}},
}

func withSquare(classes ...int64) (pairs [][2]int64) {
	for _, class := range classes {
		pairs = append(pairs, [2]int64{1, class})
	}
	return pairs
}

func spanAtTwo(f int, k kind) span {
	z := none
	for _, row := range tableAtTwo {
		if slices.Contains(row.exponents, f) {
			z = z.with(row.spans[k])
		}
	}
	return z
}
