package saturation

import (
	"context"
	_ "embed" // the GP source
	"errors"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/binding/pari"
)

//go:embed verify.gp
var source string

var script = &pari.Script{Source: source}

const wrongOrder = "the root of unity does not have its stated order"

// firstFailure returns the complaint that belongs to the first false item of the answer.
func firstFailure(answer pari.Value, complaints ...string) error {
	for i, complaint := range complaints {
		if answer.At(i).Int() != 1 {
			return errors.New(complaint)
		}
	}
	return nil
}

// verifyField checks exactly that the order is maximal (C1), the units are units (C2) and zeta has order w (C3).
func verifyField(ctx context.Context, f *field.Field, units *generators) error {
	basis := make([]any, len(f.Basis))
	for i, element := range f.Basis {
		basis[i] = field.Pack(element)
	}
	free := units.exponents(units.free...)
	zeta := units.exponents(units.zeta)[0]
	answer, err := f.Call(ctx, script, "proofCheckField", f.Polynomial, basis, units.bases, free, zeta, units.w)
	if err != nil {
		return err
	}
	return firstFailure(answer, "the integral basis is not that of the maximal order",
		"a supposed unit is not a unit", wrongOrder)
}
