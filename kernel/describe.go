package kernel

import (
	"fmt"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
	initialbound "thuemahler/kernel/internal/stage/4-initialbound"
	region "thuemahler/kernel/internal/stage/5-region"
)

func describeField(root *field.Root) *Field {
	return &Field{
		Polynomial: root.Form.Monic(), Reduced: root.Polynomial, Discriminant: root.Discriminant,
		RealPlaces: root.RealPlaces, ComplexPlaces: root.ComplexPlaces, RootsOfUnity: root.RootsOfUnity,
		ClassNumber: root.ClassNumber, Regulator: root.Regulator,
	}
}

func describePolynomial(root *field.Root, e field.Vector) Polynomial {
	inTheta := root.InTheta(e)
	coefficients := inTheta.Coordinates
	for len(coefficients) > 1 && coefficients[len(coefficients)-1].Sign() == 0 {
		coefficients = coefficients[:len(coefficients)-1]
	}
	slices.Reverse(coefficients)
	return Polynomial{coefficients, inTheta.Denominator}
}

func describeElement(root *field.Root, product field.Product) (element Element) {
	for _, power := range product {
		element = append(element, ElementPower{describePolynomial(root, power.Base), power.Exponent})
	}
	return element
}

func primeName(prime field.Prime) string { return fmt.Sprintf("P%v_%d", prime.P, prime.Index+1) }

func describePrime(root *field.Root, prime field.Prime) PrimeIdeal {
	p, generator := prime.P, describePolynomial(root, prime.Generator)
	// Where Z[θ] is maximal, Dedekind's theorem gives a prime of degree 1 the simpler generator θ + c.
	if prime.F == 1 && new(big.Int).Rem(root.BasisDenominator, p).Sign() != 0 {
		for _, r := range flint.RootsModulo(root.Form.Monic(), p) {
			if value := form.Form(generator.Coefficients).At(form.Point{r.Value, big.NewInt(1)}); value.Rem(value, p).Sign() == 0 {
				c := new(big.Int).Neg(r.Value)
				generator = Polynomial{[]*big.Int{big.NewInt(1), c.Mod(c, p)}, big.NewInt(1)}
				break
			}
		}
	}
	return PrimeIdeal{primeName(prime), p, prime.E, prime.F, generator}
}

func describeIdeal(primes []PrimeIdeal, valuations []int) (ideal Ideal) {
	for i, v := range valuations {
		if v != 0 {
			ideal = append(ideal, IdealPower{primes[i], v})
		}
	}
	return ideal
}

// describeBox lists the valuations that the pieces leave unbounded, and the arcs with a root.
func describeBox(family *region.Family, box region.Box) (bounds Bounds) {
	for i, place := range family.Places {
		for prime := range place.Primes {
			if slices.ContainsFunc(family.Pieces[i], func(piece adequate.Piece) bool {
				return piece.Max == discs.Unbounded && place.Rays[piece.Ray].Prime == prime
			}) {
				bounds.Valuations = append(bounds.Valuations, ValuationBound{primeName(place.Primes[prime]), place.P, family.MaxValuation(box, i, prime)})
			}
		}
	}
	for a, arc := range family.Arcs[:family.Logs.Real] {
		bounds.Arcs = append(bounds.Arcs, ArcBound{arc.Root, arc.Reference, box.Lambda[a]})
	}
	return bounds
}

func describeInitialBound(bound initialbound.Bound, first Bounds) *InitialBound {
	out := &InitialBound{Height: bound.Height.Upper(), Bounds: first}
	for i := 7; i < len(bound.C); i++ {
		out.Constants = append(out.Constants, Constant{fmt.Sprint("c", i), bound.C[i].Upper()})
	}
	return out
}
