package exponent_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// checkRationalMultiple wants the quotient of μ and the element of a point to be one real number at all places seen.
func checkRationalMultiple(t *testing.T, c planted.Case, space *exponent.Space) {
	const bits = 30
	quotient := integer.Zeros(len(c.X))
	integer.AddMultiple(quotient, big.NewInt(1), space.Exponents(c.PointIn(space)))
	integer.AddMultiple(quotient, big.NewInt(-1), c.X)
	logs := sample.Must(c.Family.Logs.Of(t.Context(), quotient, bits))
	first := logs[space.Infinite[0]]
	nearMultiple := func(x *big.Int, of int64) bool { return (x.Int64()%of+of+2)%of <= 4 }
	for _, j := range space.Infinite {
		sameModulus := new(big.Int).Sub(logs[j].Re, first.Re).BitLen() <= 2
		sameSign := nearMultiple(new(big.Int).Sub(logs[j].Im, first.Im), 2<<bits)
		if !sameModulus || !sameSign || !nearMultiple(logs[j].Im, 1<<bits) {
			t.Fatalf("%v, without component %d: the point is no rational multiple of μ at place %d",
				c, space.Omitted, j)
		}
	}
}

func TestAPointStandsForARationalMultipleWithItsTwistsInRange(t *testing.T) {
	lastTwists := 0
	for _, c := range planted.Assorted(t) {
		for _, space := range c.Spaces() {
			checkRationalMultiple(t, c, space)
			for _, twist := range space.Twists() {
				got := int(twist.Exponent.At(c.PointIn(space)).Int64())
				if got < twist.Min || got > twist.Max {
					t.Fatalf("%v: the twist %d is not from %d to %d", c, got, twist.Min, twist.Max)
				}
				if got == twist.Max && got > 1 {
					lastTwists++
				}
			}
		}
	}
	if lastTwists < 10 {
		t.Errorf("only %d points had the last power of a root of unity other than −1", lastTwists)
	}
}

// checkPlace reports whether the point has lost a power of p.
func checkPlace(t *testing.T, c planted.Case, space *exponent.Space, place int) (lost bool) {
	j, l := c.Piece(t, place)
	x, piece := c.PointIn(space), c.Family.Pieces[place][j]
	valuations := c.Places[place].Valuations(piece, big.NewInt(int64(l)))
	for _, prime := range space.Primes[place] {
		got, want := space.Valuation(place, prime).At(x), space.Normalised(place, prime, valuations)
		if got.Cmp(want) != 0 {
			t.Fatalf("%v, without component %d: a valuation is %v, want %v", c, space.Omitted, got, want)
		}
		lost = lost || got.Cmp(valuations[prime]) != 0
	}
	for _, a := range space.OnPiece(place, piece) {
		if a.At(x).Sign() != 0 {
			t.Fatalf("%v, without component %d: not on its piece at %v", c, space.Omitted, c.Places[place].P)
		}
	}
	if space.Sees(place, piece) && space.Closeness(place, piece).At(x).Int64() != int64(l) {
		t.Fatalf("%v, without component %d: l is not %d at %v", c, space.Omitted, l, c.Places[place].P)
	}
	return lost
}

func TestTheMapsOfAPieceAllowForALostPowerOfP(t *testing.T) {
	lost := map[bool]int{}
	for _, c := range planted.Assorted(t) {
		for _, space := range c.Spaces() {
			for place := range c.Places {
				if checkPlace(t, c, space, place) {
					lost[space.Omitted == exponent.None]++
				}
			}
		}
	}
	if lost[true] < 20 || lost[false] < 20 {
		t.Errorf("a power of p was lost only %d times with all components, and %d in a projection",
			lost[true], lost[false])
	}
}

func TestALiftedMapIsNTimesAsLargeAtThePointOfAPower(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	c := planted.New(t, sample.NewLab(t), form.Of(1, -23, 5, 24), form.Pt(3, 2), 2, 3)
	space := exponent.NewSpace(c.Family, exponent.None, 4)
	for n := int64(1); n <= 16; n++ {
		linear := space.Linear(func(int) *big.Int { return big.NewInt(rng.Int64N(100)) })
		a := space.Less(linear, big.NewInt(1+rng.Int64N(100)))
		point, power := space.Point(c.X), integer.Zeros(space.Dimension)
		integer.AddMultiple(power, big.NewInt(n), point)
		if got, want := space.Lifted(a).At(power).Int64(), n*a.At(point).Int64(); got != want {
			t.Errorf("at power %d the map is %d, want %d", n, got, want)
		}
	}
}
