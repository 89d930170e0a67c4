// The FLINT and Arb headers, for FLINT 2.9 (where Arb is a library of its own) and FLINT 3.
#ifndef THUEMAHLER_BINDING_H
#define THUEMAHLER_BINDING_H

#include <stdlib.h>

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/arb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arb_mat.h>
#else
#include <acb.h>
#include <arb.h>
#include <arb_fmpz_poly.h>
#include <arb_mat.h>
#endif

static inline void set_limbs(fmpz *z, const ulong *limbs, slong count, int sign) {
  if (count == 0) fmpz_zero(z);
  else fmpz_set_ui_array(z, limbs, count);
  if (sign < 0) fmpz_neg(z, z);
}

// get_limbs needs count = fmpz_size(z) > 0, and returns the sign.
static inline int get_limbs(ulong *limbs, slong count, const fmpz *z) {
  fmpz_t magnitude;
  fmpz_init(magnitude);
  fmpz_abs(magnitude, z);
  fmpz_get_ui_array(limbs, count, magnitude);
  fmpz_clear(magnitude);
  return fmpz_sgn(z);
}

#endif
