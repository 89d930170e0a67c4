package kernel

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/factoring"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/parallel"
)

// isPolynomial reports whether the equation is f(x) = ±c, with no primes.
func (s *statement) isPolynomial() bool { return s.OneVariable && len(s.Primes) == 0 }

// byRoots answers such an equation with the rational roots of f − c and f + c.
func (s *statement) byRoots(ctx context.Context) (*answer, error) {
	return parallel.Detached(ctx, func() (*answer, error) {
		values := []*big.Int{s.RHS}
		if s.Signed {
			values = append(values, new(big.Int).Neg(s.RHS))
		}
		var points []form.Point
		for _, value := range values {
			f, last := slices.Clone(s.Form), len(s.Form)-1
			f[last] = new(big.Int).Sub(f[last], value)
			for _, factor := range factoring.Form(f) {
				if line := factor.Form; line.Degree() == 1 {
					points = append(points, form.Point{new(big.Int).Neg(line[1]), line[0]})
				}
			}
		}
		return direct(MethodRoots, form.Form(s.Form).Over(s.content), points), nil
	})
}
