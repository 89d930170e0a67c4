package main

import (
	"fmt"
	"math/big"
)

// sizes shows how time and memory go with the number of primes and with the length of the input.
func (b *bench) sizes() error {
	var problems []problem
	primes := integers(2, 7, 23, 31, 47, 71, 73, 79, 89, 103, 113, 127)
	for _, n := range []int{1, 3, 6, 9, 12} {
		problems = append(problems, problem{
			name: fmt.Sprint("X⁴ − 2Y⁴ = ±…, primes to ", primes[n-1]),
			Form: integers(1, 0, 0, 0, -2), RHS: big.NewInt(1), Primes: primes[:n], Signed: true,
		})
	}
	for _, n := range []int{6, 10, 15} {
		problems = append(problems, problem{
			name: fmt.Sprintf("X³ − 2Y³, the first %d primes", n),
			Form: integers(1, 0, 0, -2), RHS: big.NewInt(1), Primes: firstPrimes(n),
		})
	}
	problems = append(problems, longRightSide(2), longRightSide(20), longCoefficients(20), longCoefficients(200))

	b.header("equation", "ideal equations", "solutions", "CPU s", "MB")
	for _, p := range problems {
		c, err := b.solve(p, process{}, baselineLimit)
		if err != nil {
			return err
		}
		b.row(c, p.name, c.answer().idealEquations, grouped(c.answer().count), c.ours.seconds(), c.ours.memory())
	}
	return nil
}

// longRightSide plants the solution (10^digits + 1, 2).
func longRightSide(digits int64) problem {
	x := new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil)
	x.Add(x, big.NewInt(1))
	rhs := new(big.Int).Exp(x, big.NewInt(3), nil)
	rhs.Sub(rhs, big.NewInt(16))
	return problem{
		name: fmt.Sprintf("X³ − 2Y³, primes 2, 3, 5, a right side of %d digits", 3*digits+1),
		Form: integers(1, 0, 0, -2), RHS: rhs, Primes: firstPrimes(3), Solutions: [][2]*big.Int{{x, big.NewInt(2)}},
	}
}

// longCoefficients replaces (X, Y) by (X + Y, X) in X³ − 2Y³ until the coefficients are long enough.
func longCoefficients(digits int) problem {
	f := integers(1, 0, 0, -2)
	sum := func(weights ...int64) *big.Int {
		total := new(big.Int)
		for i, weight := range integers(weights...) {
			total.Add(total, weight.Mul(weight, f[i]))
		}
		return total
	}
	for len(f[0].String()) < digits {
		f = []*big.Int{sum(1, 1, 1, 1), sum(3, 2, 1), sum(3, 1), sum(1)}
	}
	return problem{
		name: fmt.Sprintf("X³ − 2Y³, primes 2, 3, 5, moved to coefficients of %d digits", digits),
		Form: f, RHS: big.NewInt(1), Primes: firstPrimes(3),
	}
}
