package congruence

import (
	"math/big"

	"thuemahler/kernel/internal/arithmetic/integer"
)

// A root is U0 and θ0 = a0·X/Y there, to some precision.
type root struct{ u, theta *big.Int }

// root returns them modulo p^precision.
func (r *Ray) root(precision int) root {
	a0 := r.place.group.Form[0]
	// θ0 is integral, so Y divides a0·X, and the division costs at most ord_p(a0) digits.
	u := r.Limit(precision + integer.Valuation(a0, r.P) + 1)
	point := r.At(u)
	v, unit := integer.Remove(point[1], r.P)
	modulus := integer.Pow(r.P, precision)
	theta := new(big.Int).Mul(a0, point[0])
	theta.Quo(theta, integer.Pow(r.P, v))
	theta.Mul(theta, new(big.Int).ModInverse(unit, modulus))
	return root{u, theta.Mod(theta, modulus)}
}

// deflated divides a monic polynomial, the highest power first, by x − root. It returns
// the quotient, the lowest power first, and the quotient's value at the root.
func deflated(monic []*big.Int, root, modulus *big.Int) (cofactor []*big.Int, atRoot *big.Int) {
	n := len(monic) - 1
	cofactor, atRoot = integer.Zeros(n), new(big.Int)
	previous := new(big.Int)
	for i, c := range monic[:n] {
		next := cofactor[n-1-i]
		next.Mul(previous, root)
		next.Mod(next.Add(next, c), modulus)
		atRoot.Mul(atRoot, root)
		atRoot.Mod(atRoot.Add(atRoot, next), modulus)
		previous = next
	}
	return cofactor, atRoot
}

// remainders reduces each entry in place.
func remainders(v []*big.Int, modulus *big.Int) []*big.Int {
	for _, x := range v {
		x.Rem(x, modulus)
	}
	return v
}

// combination returns Σ coefficients[k]·rows[k], reduced.
func combination(coefficients []*big.Int, rows [][]*big.Int, modulus *big.Int) []*big.Int {
	sum := integer.Zeros(len(rows[0]))
	for k, c := range coefficients {
		integer.AddMultiple(sum, c, rows[k])
	}
	return remainders(sum, modulus)
}

// powersOfTheta writes 1, θ, …, θ^(d−1) in A′ on the powers of η = 1/(θ0 − θ), of
// which ξ is a multiple. On a disc at infinity ξ is a multiple of Ξ = 1 − θ0·η
// instead, and the result is θ0^(d−2) times the coefficients on the powers of Ξ.
func (r *Ray) powersOfTheta(theta0, modulus *big.Int) [][]*big.Int {
	cofactor, _ := deflated(r.place.group.Form.Monic(), theta0, modulus)
	n, minusOne := len(cofactor)-1, big.NewInt(-1)
	// With t = θ − θ0 = −1/η the cofactor is t^n + Σ g_k·t^k, so that t = −Σ g_k·(−η)^(n−1−k).
	g := taylorShift(cofactor, theta0, modulus)
	t := make([]*big.Int, n)
	for i := range t {
		t[i] = new(big.Int).Set(g[n-1-i])
		if i%2 == 0 {
			t[i].Neg(t[i])
		}
	}
	powers := [][]*big.Int{integer.Zeros(n)}
	powers[0][0].SetInt64(1)
	for range n {
		last, next := powers[len(powers)-1], integer.Zeros(n)
		integer.AddMultiple(next, theta0, last)
		integer.AddMultiple(next, last[0], t)
		integer.AddMultiple(next, minusOne, last[1:]) // t·η^i = −η^(i−1)
		powers = append(powers, remainders(next, modulus))
	}
	if r.AtInfinity {
		for k, power := range powers {
			// θ0^(n−1)·Σ c_i·η^i = Σ c_i·θ0^(n−1−i)·(1 − Ξ)^i. The sign of each map does not matter.
			factor := big.NewInt(1)
			for i := n - 1; i >= 0; i-- {
				power[i].Mul(power[i], factor)
				factor.Mod(factor.Mul(factor, theta0), modulus)
			}
			powers[k] = taylorShift(power, big.NewInt(1), modulus)
		}
	}
	return powers
}

// taylorShift returns the coefficients of polynomial(x + by), the lowest first.
func taylorShift(polynomial []*big.Int, by, modulus *big.Int) []*big.Int {
	out := integer.Zeros(len(polynomial))
	integer.AddMultiple(out, big.NewInt(1), polynomial)
	var term big.Int
	for i := range out {
		for k := len(out) - 2; k >= i; k-- {
			out[k].Rem(out[k].Add(out[k], term.Mul(by, out[k+1])), modulus)
		}
	}
	return out
}
