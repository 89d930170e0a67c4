package kernel

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// solutions returns, sorted and once each, the solutions that are multiples of primitive points.
func (s *statement) solutions(ctx context.Context, points []form.Point) ([]Solution, error) {
	solutions := make([]Solution, 0, len(points))
	for _, point := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		solution, ok := s.check(point)
		if !ok {
			continue
		}
		// F(−X, −Y) is (−1)^d·F(X, Y).
		opposite := solution
		opposite.X = new(big.Int).Neg(solution.X)
		opposite.Y = new(big.Int).Neg(solution.Y)
		if len(s.Form)%2 == 0 {
			opposite.Sign = -solution.Sign
		}
		for _, candidate := range []Solution{solution, opposite} {
			candidate, ok := s.narrowed(candidate)
			if ok && (s.Signed || candidate.Sign > 0) {
				solutions = append(solutions, candidate)
			}
		}
	}
	return sorted(solutions), nil
}

// narrowed reports whether a solution of the plain equation is one of the whole, and returns it with its Letters.
func (s *statement) narrowed(solution Solution) (Solution, bool) {
	if s.IsPlain() {
		return solution, true
	}
	exponents, ok := s.exponents.values(solution.Exponents)
	if !ok || s.OneVariable && solution.Y.Cmp(big.NewInt(1)) != 0 {
		return solution, false
	}
	values := map[string]*big.Int{s.names.X: solution.X, s.names.Y: solution.Y}
	letters := map[string]int{}
	for i, letter := range s.names.Exponents {
		values[letter] = big.NewInt(int64(exponents[i]))
		letters[letter] = exponents[i]
	}
	if len(s.Powers) > 0 {
		solution.Letters = letters
	}
	return solution, !slices.ContainsFunc(s.Conditions, func(c Condition) bool { return !c.holds(values) })
}

func sorted(solutions []Solution) []Solution {
	return form.DistinctBy(solutions, func(s Solution) form.Point { return form.Point{s.X, s.Y} })
}

// check returns the one positive multiple of a primitive point that solves the equation
// with either sign on the right, if there is one. It evaluates F exactly.
func (s *statement) check(point form.Point) (Solution, bool) {
	f := form.Form(s.Form)
	value := f.At(point)
	if value.Sign() != 0 && s.NonPrimitive {
		missing := new(big.Int).Quo(s.unlisted(s.RHS), s.unlisted(value))
		point = point.Times(integer.FloorRoot(missing, f.Degree()))
		value = f.At(point)
	}
	quotient, remainder := value.QuoRem(value, s.RHS, new(big.Int))
	if quotient.Sign() == 0 || remainder.Sign() != 0 {
		return Solution{}, false
	}
	solution := Solution{X: point[0], Y: point[1], Sign: quotient.Sign(), Exponents: make([]int, len(s.Primes))}
	if integer.Split(quotient, s.Primes, solution.Exponents).BitLen() != 1 {
		return Solution{}, false
	}
	if s.CoprimeLeading && integer.GCD(f[0], point[1]).BitLen() != 1 {
		return Solution{}, false
	}
	common := integer.GCD(point[0], point[1])
	return solution, common.BitLen() == 1 || (s.NonPrimitive && s.unlisted(common).Cmp(common) == 0)
}
