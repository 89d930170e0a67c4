package curves

import (
	"math/big"

	"thuemahler/kernel/internal/arithmetic/integer"
)

// An equation is the curve y² = x³ + a4·x + a6.
type equation struct{ a4, a6 *big.Int }

// equationOf returns the curve with the covariants H and G (Lemma E1).
func equationOf(h, g *big.Int) equation { return equation{product(-27, h), product(27, g)} }

// key tells equations apart.
func (e equation) key() string { return e.a4.Text(32) + " " + e.a6.Text(32) }

// discriminant returns 4·a4³ + 27·a6², which is −Δ/16.
func (e equation) discriminant() *big.Int {
	return sum(product(4, e.a4, e.a4, e.a4), product(27, e.a6, e.a6))
}

func (e equation) jInvariant() *big.Rat {
	return new(big.Rat).SetFrac(product(4*1728, e.a4, e.a4, e.a4), e.discriminant())
}

// reduced returns the one reduced equation among the quadratic twists (Lemma E10), and the
// squarefree t by which this one is its twist. The primes must include those of the discriminant.
func (e equation) reduced(primes []int64) (equation, int64) {
	t := int64(1)
	for _, p := range primes {
		square := integer.Pow(big.NewInt(p), 2)
		cube := integer.Pow(big.NewInt(p), 3)
		for integer.Divides(square, e.a4) && integer.Divides(cube, e.a6) {
			e = equation{quotient(e.a4, square), quotient(e.a6, cube)}
			t = timesModuloSquares(t, p)
		}
	}
	if e.a6.Sign() < 0 {
		return equation{e.a4, product(-1, e.a6)}, -t
	}
	return e, t
}

// timesModuloSquares returns the squarefree part of the product of two squarefree integers.
func timesModuloSquares(s, t int64) int64 {
	common, rest := s, t
	for rest != 0 {
		common, rest = rest, common%rest
	}
	return (s / common) * (t / common)
}

// A Model is [a1, a2, a3, a4, a6], for y² + a1·xy + a3·y = x³ + a2·x² + a4·x + a6.
type Model [5]*big.Int

// model returns the reduced minimal model of the twist by t, whose equation is minimal once it is scaled by u.
func (e equation) model(t, u int64) Model {
	twist := big.NewInt(t)
	c4 := quotient(product(-48, e.a4, twist, twist), integer.Pow(big.NewInt(u), 4))
	c6 := quotient(product(-864, e.a6, twist, twist, twist), integer.Pow(big.NewInt(u), 6))
	// In a reduced model b2 = a1 + 4·a2 is from −4 to 5, and c6 ≡ −b2³ ≡ −b2 modulo 12.
	b2 := (16-new(big.Int).Mod(c6, big.NewInt(12)).Int64())%12 - 4
	b4 := quotient(sum(big.NewInt(b2*b2), product(-1, c4)), big.NewInt(24))
	b6 := quotient(sum(big.NewInt(-b2*b2*b2), product(36*b2, b4), product(-1, c6)), big.NewInt(216))
	a1 := b2 & 1
	a3 := int64(b6.Bit(0))
	a2 := quotient(big.NewInt(b2-a1), big.NewInt(4))
	a4 := quotient(sum(b4, big.NewInt(-a1*a3)), big.NewInt(2))
	a6 := quotient(sum(b6, big.NewInt(-a3)), big.NewInt(4))
	return Model{big.NewInt(a1), a2, big.NewInt(a3), a4, a6}
}
