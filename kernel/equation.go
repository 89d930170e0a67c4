package kernel

import "math/big"

// An Equation is F(X, Y) = RHS · p1^z1 ··· pv^zv with gcd(X, Y) = 1 and zi ≥ 0.
// The kernel never changes an Equation or the integers in it.
type Equation struct {
	// Form lists the coefficients of F, that of X^d first.
	Form []*big.Int
	RHS  *big.Int
	// Primes may be empty, and may share primes with RHS.
	Primes []*big.Int
	// Signed puts ± on the right side.
	Signed bool
	// CoprimeLeading keeps only the solutions with gcd(Form[0], Y) = 1.
	CoprimeLeading bool
	// NonPrimitive lets gcd(X, Y) be anything coprime to Primes.
	NonPrimitive bool
}

// A Solution satisfies F(X, Y) = Sign · RHS · ∏ Primes[i]^Exponents[i].
// Opposite solutions may share their Exponents.
type Solution struct {
	X, Y      *big.Int
	Sign      int
	Exponents []int
}
