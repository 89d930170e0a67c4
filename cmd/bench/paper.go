package main

import "math"

// example4Unconditional is Magma's published time for Example 4 without GRH.
const example4Unconditional = 24578

// magma compares with the published times.
func (b *bench) magma() error {
	unconditional := b.withID("example4")[0]
	unconditional.AssumeGRH = false
	unconditional.MagmaSeconds = example4Unconditional

	b.header("case", "Magma s", "CPU s", "Magma / ours", "MB")
	for _, row := range []struct {
		name     string
		problems []problem
	}{
		{"Example 1: the ten timed cubics, three primes", b.withID("example1-*")},
		{"Example 2: a cubic, five primes", b.withID("example2")},
		{"Example 3: X⁴ − 2Y⁴, nine primes", b.withID("example3")},
		{"Example 4: degree 11, five primes, under GRH", b.withID("example4")},
		{"Example 4 without GRH", []problem{unconditional}},
		{"Soydan and Tzanakis's quintic, seven primes", b.withID("soydan-tzanakis-7primes")},
		{"a quintic from a Shimura curve, four primes", b.withID("shimura-2002")},
	} {
		var magma float64
		var sum comparison
		for _, p := range row.problems {
			if p.MagmaSeconds == 0 {
				continue
			}
			c, err := b.solve(p, process{}, baselineLimit)
			if err != nil {
				return err
			}
			magma += p.MagmaSeconds
			sum.ours = sum.ours.plus(c.ours)
			sum.baseline = sum.baseline.plus(c.baseline)
		}
		published := grouped(int(math.Round(magma)))
		b.row(sum, row.name, published, sum.ours.seconds(), speedUp(magma, sum.ours), sum.ours.memory())
	}
	return nil
}

// proof shows what it costs to do without GRH on the hard fields.
func (b *bench) proof() error {
	var problems []problem
	for _, id := range []string{"example4", "pari-20", "huge-regulator", "pari-doc-deg13", "tau-psi41-q83"} {
		problems = append(problems, b.withID(id)...)
	}
	b.header("case", "CPU s under GRH", "CPU s unconditional", "ratio", "proof")
	for _, p := range append(problems, b.inFile("high-degree")...) {
		p.AssumeGRH = true
		conditional := b.solving(p)
		p.AssumeGRH = false
		c, err := b.solve(p, conditional, baselineLimit)
		if err != nil {
			return err
		}
		b.row(c, p.name, c.other.seconds(), c.ours.seconds(), ratio(c.ours, c.other), c.answer().units.Method)
	}
	return nil
}
