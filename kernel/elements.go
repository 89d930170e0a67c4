package kernel

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/algebra"
	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// describeElements sets Tau and Deltas of some unit equations. It asks PARI once for each component.
func (p *Problem) describeElements(ctx context.Context, page []*UnitEquation) error {
	var all []algebra.Exponents
	for _, e := range page {
		all = append(all, e.equation.Tau)
		all = append(all, e.equation.Deltas...)
	}
	elements := make([]Element, len(all))
	for component, part := range p.model.Group.Parts {
		products := make([]field.Product, len(all))
		for i, x := range all {
			products[i] = p.model.Group.Product(x, component)
		}
		products, err := part.Compact(ctx, products)
		if err != nil {
			return err
		}
		for i, product := range products {
			for _, power := range product {
				base := describePolynomial(p.model.Group.Algebra, component, power.Base)
				elements[i] = append(elements[i], ElementPower{base, power.Exponent})
			}
		}
	}
	for i, element := range elements {
		elements[i] = multipliedOut(element, len(p.model.Group.Parts))
	}
	for _, e := range page {
		count := len(e.equation.Deltas)
		e.Tau = elements[0]
		e.Deltas = slices.Clip(elements[1 : 1+count])
		elements = elements[1+count:]
	}
	return nil
}

// multipliedOut joins the factors of an element that has one, with exponent 1, in each component.
// Factors in different components are 1 + e and 1 + e′ with e·e′ = 0, so their product is their sum less 1.
func multipliedOut(element Element, components int) Element {
	one := big.NewInt(1)
	if components == 1 || len(element) != components ||
		slices.ContainsFunc(element, func(power ElementPower) bool { return power.Exponent.Cmp(one) != 0 }) {
		return element
	}
	denominator, length := one, 0
	for _, power := range element {
		denominator = integer.LCM(denominator, power.Base.Denominator)
		length = max(length, len(power.Base.Coefficients))
	}
	sum := integer.Zeros(length)
	sum[length-1].Mul(denominator, big.NewInt(int64(1-components)))
	for _, power := range element {
		multiple := new(big.Int).Quo(denominator, power.Base.Denominator)
		integer.AddMultiple(sum[length-len(power.Base.Coefficients):], multiple, power.Base.Coefficients)
	}
	for len(sum) > 1 && sum[0].Sign() == 0 {
		sum = sum[1:]
	}
	common := integer.GCD(denominator, form.Form(sum).Content())
	return Element{{Polynomial{form.Form(sum).Over(common), new(big.Int).Quo(denominator, common)}, one}}
}
