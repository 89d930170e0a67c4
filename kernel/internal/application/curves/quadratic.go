package curves

import "slices"

// quadraticAlgebras returns some squarefree d, by increasing size, such that
// b or c is one of them times a square, for every curve of the target (Lemma E8).
func (t target) quadraticAlgebras() (chosen []int64) {
	g := t.graph()
	neighbours := make([][]int, len(g.classes))
	costs := make([]int, len(g.classes))
	for i, b := range g.classes {
		costs[i] = cost(b.value)
		for j, c := range g.classes {
			if g.joins(b, c) {
				neighbours[i] = append(neighbours[i], j)
			}
		}
	}
	for _, i := range cover(neighbours, costs) {
		chosen = append(chosen, g.classes[i].value)
	}
	return chosen
}

// cost is in proportion to the usual time to solve the equation of Q × Q[√d].
func cost(d int64) int {
	switch {
	case d == 1:
		return 3
	case d < 0:
		return 4
	}
	return 5
}

// A graph joins the classes modulo squares that b and c can have for a target.
type graph struct {
	target  target
	classes []squareClass
	byValue map[int64]squareClass
	// tables has one for each prime of the target, and then one for 3 if that is none of them.
	tables []pairTable
}

func (t target) graph() graph {
	primes := t.primes()
	if !slices.Contains(primes, 3) {
		primes = append(primes, 3) // the one odd prime at which good reduction rules out a pair of units
	}
	g := graph{target: t, classes: squareClasses(t.primes(), primes), byValue: map[int64]squareClass{}}
	for _, class := range g.classes {
		g.byValue[class.value] = class
	}
	for _, p := range primes {
		g.tables = append(g.tables, t.at(p).pairs())
	}
	return g
}

func (g graph) joins(b, c squareClass) bool {
	switch {
	case !g.soluble(b, c):
		return false
	case c.value == 1:
		return g.inTriple(b)
	case b.value == 1:
		return g.inTriple(c)
	}
	return true
}

// soluble reports whether a² = 4b + c can hold over the reals, and at each prime as its table asks.
func (g graph) soluble(b, c squareClass) bool {
	for i := range g.tables {
		if !g.tables[i][b.local[i]][c.local[i]] {
			return false
		}
	}
	return b.value > 0 || c.value > 0
}

// inTriple reports whether a class can be one of the three b of a curve with three points of order 2 (Lemma E7).
func (g graph) inTriple(first squareClass) bool {
	one := g.byValue[1]
	return slices.ContainsFunc(g.classes, func(second squareClass) bool {
		third := g.byValue[-timesModuloSquares(first.value, second.value)]
		for i, c := range g.target {
			needsSquare := c.most <= 1 && (c.p == 2 || c.least == 1)
			if needsSquare && first.local[i] != 0 && second.local[i] != 0 && third.local[i] != 0 {
				return false
			}
		}
		return (first.value > 0 || second.value > 0) && g.soluble(second, one) && g.soluble(third, one)
	})
}
