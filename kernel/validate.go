package kernel

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
)

// Validate returns an InputError if the equation would be refused. It starts no child process.
func (e Equation) Validate() error {
	_, err := newStatement(e)
	return err
}

func longerThan(n *big.Int, digits int) bool {
	return n.BitLen() > 3*digits && n.CmpAbs(form.Pow(big.NewInt(10), digits)) >= 0
}

// checkSizes makes every check but that of the form's factors.
func (e Equation) checkSizes() error {
	switch degree := len(e.Form) - 1; {
	case e.RHS == nil || slices.Contains(e.Form, nil) || slices.Contains(e.Primes, nil):
		return inputErrorf("the equation lacks its right side, a coefficient or a prime")
	case degree < 0:
		return inputErrorf("the form has no coefficients")
	case degree < 3:
		return inputErrorf("the form has degree %d: a Thue–Mahler equation needs degree 3 or more", degree)
	case degree > maxDegree:
		return inputErrorf("the form has degree %d, and the limit is %d", degree, maxDegree)
	case !slices.ContainsFunc(e.Form, func(c *big.Int) bool { return c.Sign() != 0 }):
		return inputErrorf("the form is zero")
	case e.RHS.Sign() == 0:
		return inputErrorf("the right side is zero: it must be a nonzero integer times powers of primes")
	case longerThan(e.RHS, maxDigits):
		return inputErrorf("the right side is longer than the limit of %d digits", maxDigits)
	case len(e.Primes) > maxPrimes:
		return inputErrorf("there are %d primes, and the limit is %d", len(e.Primes), maxPrimes)
	}
	for i, c := range e.Form {
		if longerThan(c, maxDigits) {
			return inputErrorf("coefficient %d of the form is longer than the limit of %d digits", i+1, maxDigits)
		}
	}
	for i, p := range e.Primes {
		switch {
		case longerThan(p, maxPrimeDigits):
			return inputErrorf("prime %d of the list is longer than the limit of %d digits", i+1, maxPrimeDigits)
		case !isProbablePrime(p):
			return notPrime(p)
		case slices.ContainsFunc(e.Primes[:i], func(q *big.Int) bool { return q.Cmp(p) == 0 }):
			return inputErrorf("the prime %v is listed twice", p)
		}
	}
	return nil
}

// isProbablePrime is never wrong when it says no, nor at all below 2^64.
func isProbablePrime(p *big.Int) bool {
	if p.Sign() > 0 && p.BitLen() <= 20 {
		return p.BitLen() > 1 && smallFactor(p) == 0
	}
	return p.ProbablyPrime(0)
}

// smallFactor returns the least proper factor of n > 0 if it is below 2^16, and otherwise 0.
func smallFactor(n *big.Int) int64 {
	var divisor, remainder big.Int
	for q := int64(2); q < 1<<16 && (!n.IsInt64() || q*q <= n.Int64()); q++ {
		if remainder.Rem(n, divisor.SetInt64(q)).Sign() == 0 {
			return q
		}
	}
	return 0
}

func notPrime(n *big.Int) error {
	var factors []string
	rest := new(big.Int).Set(n)
	for rest.Sign() > 0 && len(factors) < 20 {
		q := smallFactor(rest)
		if q == 0 {
			break
		}
		factors = append(factors, fmt.Sprint(q))
		rest.Quo(rest, big.NewInt(q))
	}
	if len(factors) == 0 {
		return inputErrorf("%v is not a prime", n)
	}
	return inputErrorf("%v is not a prime: it is %s * %v", n, strings.Join(factors, " * "), rest)
}

// noLargeFactor describes a form all of whose irreducible factors have degree 1 or 2.
func noLargeFactor(f form.Form, factors []flint.Factor) error {
	var parts []string
	power := func(base string, exponent int) {
		if exponent > 1 {
			base += fmt.Sprint("^", exponent)
		}
		parts = append(parts, base)
	}
	zeros := slices.IndexFunc(f, func(c *big.Int) bool { return c.Sign() != 0 })
	constant := f.Content()
	if f[zeros].Sign() < 0 {
		constant.Neg(constant)
	}
	if constant.Cmp(big.NewInt(1)) != 0 {
		power(constant.String(), 1)
	}
	if zeros > 0 {
		power("Y", zeros)
	}
	for _, factor := range factors {
		left, _, _ := strings.Cut(Equation{Form: factor.Polynomial, RHS: big.NewInt(1)}.String(), " = ")
		if strings.Contains(left, " ") {
			left = "(" + left + ")"
		}
		power(left, factor.Exponent)
	}
	return inputErrorf("the form is reducible, with no irreducible factor of degree 3 or more: it is %.2000s", strings.Join(parts, " * "))
}
