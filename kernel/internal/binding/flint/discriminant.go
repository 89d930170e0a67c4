package flint

/*
#include "binding.h"

static void discriminant(fmpz *out, const fmpz *coefficients, slong length) {
  fmpz_poly_t f;
  fmpz_poly_init(f);
  for (slong i = 0; i < length; i++) fmpz_poly_set_coeff_fmpz(f, i, coefficients + i);
  fmpz_poly_discriminant(out, f);
  fmpz_poly_clear(f);
}
*/
import "C"

import "math/big"

// Discriminant returns that of a polynomial, the highest power first.
func Discriminant(polynomial []*big.Int) *big.Int {
	f, out := lowestFirst(polynomial), newIntegers(1)
	defer f.free()
	defer out.free()
	C.discriminant(out.first(), f.first(), C.slong(len(polynomial)))
	return toBig(&out[0])
}
