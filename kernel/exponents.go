package kernel

import (
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/factoring"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/linear"
	"thuemahler/kernel/internal/arithmetic/prime"
	"thuemahler/kernel/internal/notation"
)

// An exponentMap says how the letters a of an equation's exponents give those of its primes: z = A·a − drop.
type exponentMap struct {
	letters []string
	// rows are those of A, one for each prime.
	rows [][]int
	drop []int
	// system is nil if A is the identity and drop is 0.
	system *linear.System
}

// maxEntry limits A and drop, as package linear needs. One power within its own limits stays below it.
const maxEntry = 1 << 22

// exponentMap checks the Powers of an equation whose primes and conditions are checked.
func (e Equation) exponentMap() (*exponentMap, error) {
	m := &exponentMap{letters: e.Names().Exponents, drop: make([]int, len(e.Primes))}
	for range e.Primes {
		m.rows = append(m.rows, make([]int, len(m.letters)))
	}
	if len(e.Powers) == 0 {
		for i, row := range m.rows {
			row[i] = 1
		}
		return m, nil
	}
	for _, power := range e.Powers {
		valuations, err := e.valuationsOf(power)
		if err != nil {
			return nil, err
		}
		column := slices.Index(m.letters, power.Letter)
		for i, v := range valuations {
			m.rows[i][column] += v * power.Slope
			m.drop[i] -= v * power.Shift
			if max(m.rows[i][column], m.drop[i]) > maxEntry {
				return nil, inputErrorf("the exponent of %v has a number beyond the limit of %d", e.Primes[i], maxEntry)
			}
		}
	}
	if i := slices.IndexFunc(m.rows, func(row []int) bool { return slices.Max(row) == 0 }); i >= 0 {
		return nil, inputErrorf("the prime %v divides the base of no power", e.Primes[i])
	}
	var dependent int
	m.system, dependent = linear.New(m.rows, len(m.letters))
	if m.system == nil {
		return nil, inputErrorf("the right side does not determine its exponents, as other letters can do "+
			"what %s does: write it with fewer letters", m.letters[dependent])
	}
	return m, nil
}

// valuationsOf checks a power, and returns the exponent of each prime in its base.
func (e Equation) valuationsOf(p Power) ([]int, error) {
	switch {
	case p.Base == nil || p.Base.Cmp(big.NewInt(2)) < 0 || longerThan(p.Base, maxPrimeDigits):
		return nil, inputErrorf("the base under %s must be from 2 up to the limit of %d digits",
			p.Letter, maxPrimeDigits)
	case p.Slope < 1 || p.Slope > notation.MaxSlope || p.Shift > 0 || p.Shift < -notation.MaxSlope:
		return nil, inputErrorf("a power of %v needs a slope from 1 to %d and a shift from -%[2]d to 0",
			p.Base, notation.MaxSlope)
	case p.Slope*e.intervalOf(p.Letter).least+p.Shift < 0:
		return nil, inputErrorf("the exponent of %v is negative for a small %s: add the condition %[2]s >= %d",
			p.Base, p.Letter, (p.Slope-1-p.Shift)/p.Slope)
	}
	valuations := make([]int, len(e.Primes))
	if integer.Split(p.Base, e.Primes, valuations).BitLen() != 1 {
		return nil, inputErrorf("the base %v has a prime factor that is not among the primes", p.Base)
	}
	return valuations, nil
}

// values returns those of the letters that give some exponents of the primes, if there are any.
func (m *exponentMap) values(z []int) (a []int, ok bool) {
	if m.system == nil {
		return z, true
	}
	raised := make([]int, len(z))
	for i := range z {
		raised[i] = z[i] + m.drop[i]
	}
	return m.system.Solve(raised)
}

// interval returns one that holds the exponent of prime i, given one for each letter (Lemma 1.4).
func (m *exponentMap) interval(i int, ofLetter func(string) interval) interval {
	z := interval{-m.drop[i], -m.drop[i]}
	for j, entry := range m.rows[i] {
		if entry == 0 {
			continue
		}
		a := ofLetter(m.letters[j])
		z.least += entry * a.least
		if a.most == noEnd || z.most == noEnd {
			z.most = noEnd
		} else {
			z.most += entry * a.most
		}
	}
	return z
}

// baseTrialBound is the size of the primes that are found in a base. What is left of it must be a prime.
const baseTrialBound = 1 << 16

// withPowers gives an equation a product of powers as it was typed. It stays plain if the letters stand
// one to a prime. What is no base, such as 1, counts as a prime, for Validate to refuse.
func (e Equation) withPowers(typed []notation.Power) (Equation, error) {
	e.Letters.Exponents = notation.Equation{Powers: typed}.Exponents()
	simple := len(e.Letters.Exponents) == len(typed)
	var powers []Power
	for _, power := range typed {
		primes, err := primesOfBase(power.Base)
		if err != nil {
			return Equation{}, err
		}
		for _, p := range primes {
			if !slices.ContainsFunc(e.Primes, func(q *big.Int) bool { return q.Cmp(p) == 0 }) {
				e.Primes = append(e.Primes, p)
			}
		}
		simple = simple && power.Slope == 1 && power.Shift == 0 && primes[0].Cmp(power.Base) == 0
		powers = append(powers, Power(power))
	}
	if !simple || len(e.Primes) != len(typed) {
		e.Powers = powers
	}
	return e, nil
}

func primesOfBase(base *big.Int) ([]*big.Int, error) {
	if base.BitLen() <= 1 || longerThan(base, maxPrimeDigits) || prime.Probable(base) {
		return []*big.Int{base}, nil
	}
	primes, rest := factoring.SmallDivisors(base, baseTrialBound)
	if rest.BitLen() == 1 {
		return primes, nil
	}
	if !prime.Probable(rest) {
		return nil, inputErrorf("the base %v is not a prime, and has several prime factors above %d: "+
			"write it as their product, with the letter on each", base, baseTrialBound)
	}
	return append(primes, rest), nil
}
