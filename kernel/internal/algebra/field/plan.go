package field

import "math/big"

// A Plan says how to take logarithms of the generators: take those of the Products
// of bases, and add them up with the multipliers in Sums, which has one for each generator.
type Plan struct {
	Products, Sums [][]Term
	// SumBits is the size of the largest sum of the absolute values of a generator's multipliers.
	SumBits int
}

// LogPlan returns the cheaper of two plans, given the cost of a logarithm in multiplications:
// multiply each generator out, or take the logarithm of each base.
func (g *Group) LogPlan(logCost int) Plan {
	each := func(n int) [][]Term {
		terms := make([][]Term, n)
		for i := range terms {
			terms[i] = []Term{{Base: i, Exponent: big.NewInt(1)}}
		}
		return terms
	}
	multiplications, sumBits := 0, 0
	for _, terms := range g.Generators {
		var sum big.Int
		for _, term := range terms {
			multiplications += term.Exponent.BitLen()
			sum.Add(&sum, new(big.Int).Abs(term.Exponent))
		}
		sumBits = max(sumBits, sum.BitLen())
	}
	if multiplications+logCost*len(g.Generators) <= logCost*len(g.Bases) {
		return Plan{g.Generators, each(len(g.Generators)), 1}
	}
	return Plan{each(len(g.Bases)), g.Generators, sumBits}
}
