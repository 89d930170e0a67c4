package main

import (
	"fmt"
	"math/big"
	"time"
)

// knownTriples has the number of solutions of a + b = c over the first n primes, from de Weger for n = 6,
// and otherwise from von Känel and Matschke.
var knownTriples = map[int]int{6: 545, 8: 3649, 12: 95358, 13: 199081, 14: 412791, 15: 839638, 16: 1663449}

func nonNegative(s point) bool { return s.X[0] != '-' && s.Y[0] != '-' }

// ordered reports whether 0 ≤ X ≤ Y.
func ordered(s point) bool {
	return nonNegative(s) && (len(s.X) < len(s.Y) || len(s.X) == len(s.Y) && s.X <= s.Y)
}

// triples is a + b = c as XY(X + Y) = ∏ p^z. Each triple has one solution with 0 < X ≤ Y.
func triples(name string, primes []*big.Int, count int) problem {
	return problem{
		name: name, Form: integers(0, 1, 1, 0), RHS: big.NewInt(1), Primes: primes,
		counts: ordered, knownCount: count,
	}
}

func abc(n int) problem {
	return triples(fmt.Sprintf("a + b = c, the first %d primes", n), firstPrimes(n), knownTriples[n])
}

// smoothQuartic counts the pairs with X, Y ≥ 0, as docs/smooth.csv does.
func smoothQuartic(bound, count int) problem {
	return problem{
		name: fmt.Sprint("smooth values of X⁴ − 2Y⁴ to ", bound), Form: integers(1, 0, 0, 0, -2), smoothBound: bound,
		counts: nonNegative, knownCount: count,
	}
}

// solveOnce measures a long problem, unless an earlier table did.
func (b *bench) solveOnce(p problem) (comparison, error) {
	if c, ok := b.measured[p.name]; ok {
		return c, nil
	}
	c, err := b.solve(p, process{}, time.Hour)
	if err == nil {
		b.measured[p.name] = c
	}
	return c, err
}

// manyPrimes compares with the times of von Känel and Matschke's Sage code, where there are some.
func (b *bench) manyPrimes() error {
	cyclic := problem{
		name: "X³ − 3XY² − Y³ = ±…, primes 17, 19, 37, 53, 71, 73, 89, 107",
		Form: integers(1, 0, -3, -1), RHS: big.NewInt(1), Primes: integers(17, 19, 37, 53, 71, 73, 89, 107),
		Signed: true, knownCount: 5862,
	}
	mersenne := triples("a + b = c, primes 2, 3, 7, 31, 127, 8191, 131071",
		integers(2, 3, 7, 31, 127, 8191, 131071), 45)
	b.header("case", "count", "CPU s", "MB", "Sage s", "Sage / ours")
	for _, row := range []struct {
		problem
		sage int
	}{{cyclic, 0}, {smoothQuartic(170, 120), 0}, {abc(8), 30}, {abc(12), 45000}, {mersenne, 3270}} {
		c, err := b.solveOnce(row.problem)
		if err != nil {
			return err
		}
		sage, gain := "", ""
		if row.sage > 0 {
			sage = grouped(row.sage)
			gain = speedUp(float64(row.sage), c.ours)
		}
		b.row(c, row.name, grouped(c.answer().count), c.ours.seconds(), c.ours.memory(), sage, gain)
	}
	return nil
}

func (b *bench) smooth280() error {
	b.header("case", "count", "CPU s", "elapsed s", "MB")
	p := smoothQuartic(280, 414)
	c, err := b.solveOnce(p)
	if err != nil {
		return err
	}
	b.row(c, p.name, grouped(c.answer().count), c.ours.seconds(), rounded(c.ours.elapsed, 3), c.ours.memory())
	return nil
}

func (b *bench) growth() error { return b.abcTable(6, 12) }

func (b *bench) record() error { return b.abcTable(13, 16) }

// abcTable shows what each further prime costs.
func (b *bench) abcTable(first, last int) error {
	b.header("primes", "triples", "CPU s", "over the row above", "elapsed s", "MB")
	above := noRun
	for n := first; n <= last; n++ {
		c, err := b.solveOnce(abc(n))
		if err != nil {
			return err
		}
		b.row(c, fmt.Sprint(n), grouped(c.answer().count), c.ours.seconds(), ratio(c.ours, above),
			rounded(c.ours.elapsed, 3), c.ours.memory())
		above = c.ours
	}
	return nil
}
