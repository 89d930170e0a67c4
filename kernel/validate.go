package kernel

import (
	"math/big"
	"slices"
	"strings"

	"thuemahler/kernel/internal/arithmetic/factoring"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/prime"
	"thuemahler/kernel/internal/notation"
)

// Validate returns an InputError if the equation would be refused. It starts no child process.
func (e Equation) Validate() error {
	_, err := newStatement(e)
	return err
}

func longerThan(n *big.Int, digits int) bool {
	return n.BitLen() > 3*digits && n.CmpAbs(integer.Pow(big.NewInt(10), digits)) >= 0
}

// checkSizes makes every check but those of the form's factors and of the Powers.
func (e Equation) checkSizes() error {
	if err := e.CheckNotation(); err != nil {
		return err
	}
	return e.checkNumbers()
}

// CheckNotation makes the quick part of Validate's checks, after which the letters and the conditions of an equation
// from a file are safe to write.
func (e Equation) CheckNotation() error {
	if len(e.Primes) > maxPrimes {
		return inputErrorf("there are %d primes, and the limit is %d", len(e.Primes), maxPrimes)
	}
	if len(e.Powers) > notation.MaxPowers {
		return inputErrorf("there are %d powers, and the limit is %d", len(e.Powers), notation.MaxPowers)
	}
	if err := e.checkSides(); err != nil {
		return err
	}
	if err := e.checkLetters(); err != nil {
		return err
	}
	return e.checkConditions()
}

func (e Equation) checkNumbers() error {
	switch degree := len(e.Form) - 1; {
	case e.RHS == nil || slices.Contains(e.Form, nil) || slices.Contains(e.Primes, nil):
		return inputErrorf("the equation lacks its right side, a coefficient or a prime")
	case degree < 0:
		return inputErrorf("the form has no coefficients")
	case degree == 0:
		return inputErrorf("the form is a constant: it needs the unknowns X and Y")
	case degree > maxDegree:
		return inputErrorf("the form has degree %d, and the limit is %d", degree, maxDegree)
	case !slices.ContainsFunc(e.Form, func(c *big.Int) bool { return c.Sign() != 0 }):
		return inputErrorf("the form is zero")
	case e.OneVariable && e.Form[0].Sign() == 0:
		return inputErrorf("the polynomial's first coefficient is 0: start with that of its highest power")
	case e.RHS.Sign() == 0:
		return inputErrorf("the right side is zero: it must be a nonzero integer times powers of primes")
	case longerThan(e.RHS, maxDigits):
		return inputErrorf("the right side is longer than the limit of %d digits", maxDigits)
	}
	bits := 0
	for i, c := range e.Form {
		bits += c.BitLen()
		if longerThan(c, maxDigits) {
			return inputErrorf("coefficient %d of the form is longer than the limit of %d digits", i+1, maxDigits)
		}
	}
	if bits > maxFormDigits*3322/1000 { // log2(10) < 3.322
		return inputErrorf("the form's coefficients together are longer than the limit of %d digits", maxFormDigits)
	}
	for i, p := range e.Primes {
		switch {
		case longerThan(p, maxPrimeDigits):
			return inputErrorf("prime %d of the list is longer than the limit of %d digits", i+1, maxPrimeDigits)
		case !prime.Probable(p):
			return notPrime(p)
		case slices.ContainsFunc(e.Primes[:i], func(q *big.Int) bool { return q.Cmp(p) == 0 }):
			return inputErrorf("the prime %v is listed twice", p)
		}
	}
	return nil
}

func notPrime(n *big.Int) error {
	if n.Cmp(big.NewInt(2)) < 0 {
		return inputErrorf("%v is not a prime", n)
	}
	var factors []string
	primes, rest := factoring.SmallDivisors(n, 1<<16)
	for _, p := range primes {
		factors = append(factors, slices.Repeat([]string{p.String()}, integer.Valuation(n, p))...)
	}
	if rest.BitLen() > 1 {
		factors = append(factors, rest.String())
	}
	if len(factors) < 2 {
		return inputErrorf("%v is not a prime", n)
	}
	return inputErrorf("%v is not a prime: it is %.300s", n, strings.Join(factors, " * "))
}
