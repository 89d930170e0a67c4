package saturation

import (
	"math"
	"sync"

	"thuemahler/kernel/internal/binding/flint"
)

// zimmertBounds maps [r₁, r₂, w] to its bound, which costs as much as the other checks of a small field.
var zimmertBounds sync.Map

// zimmertBound returns a number that is at most the regulator of every field with r₁ real places,
// r₂ complex ones and w roots of unity.
func zimmertBound(r1, r2, w int) float64 {
	key := [3]int{r1, r2, w}
	if bound, ok := zimmertBounds.Load(key); ok {
		return bound.(float64)
	}
	// This γ is near the best, and has so few bits that the sums in zimmertBoundAt are exact.
	count := float64(r1 + r2)
	gamma := math.Ceil(64*(1.25/math.Sqrt(count)+2/count)) / 64
	bound := below(zimmertBoundAt(gamma, r1, r2, w))
	zimmertBounds.Store(key, bound)
	return bound
}

// zimmertBoundAt is w times the right side of Theorem U3, which holds for every γ > 0.
func zimmertBoundAt(gamma float64, r1, r2, w int) flint.Ball {
	s := flint.Float(1 + gamma)
	// Each place gives log Γ(1 + γ) − log 2 − (1 + γ)·ψ((1 + γ)/2).
	eachPlace := s.LogGamma().Sub(flint.Int(2).Log())
	eachPlace = eachPlace.Sub(s.Mul(s.Shift(-1).Digamma()))
	logarithm := eachPlace.Mul(flint.Int(r1 + r2))
	// The terms without a place are −2(1 + γ)/γ − 1.
	logarithm = logarithm.Sub(s.Shift(1).Div(flint.Float(gamma))).Sub(flint.Int(1))
	if r2 > 0 {
		// Each complex place also gives log Γ(3/2 + γ) − ½·log π − (1 + γ)·ψ(1 + γ/2).
		eachComplex := flint.Float(1.5 + gamma).LogGamma().Sub(flint.Pi().Log().Shift(-1))
		eachComplex = eachComplex.Sub(s.Mul(flint.Float(1 + gamma/2).Digamma()))
		logarithm = logarithm.Add(eachComplex.Mul(flint.Int(r2)))
	}
	// The factor in front is (1 + γ)(½ + γ).
	return logarithm.Exp().Mul(s).Mul(flint.Float(0.5 + gamma)).Mul(flint.Int(w))
}
