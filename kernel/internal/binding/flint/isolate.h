// Isolating the roots of an integer polynomial. Doubles propose them, and Arb refines and proves them.
#ifndef THUEMAHLER_ISOLATE_H
#define THUEMAHLER_ISOLATE_H

#include "binding.h"

#define SEEDED_DEGREE 32

static inline double norm_of(double _Complex z) { return __real__ z * __real__ z + __imag__ z * __imag__ z; }

// seed_roots runs the method of Durand and Kerner in doubles on a monic polynomial, and reports whether it settled.
static inline int seed_roots(double _Complex *z, const fmpz_poly_t f) {
  slong d = fmpz_poly_degree(f);
  double c[SEEDED_DEGREE];
  slong bits = 0; // about those of the largest root
  for (slong i = 0; i < d; i++) {
    c[i] = fmpz_get_d(f->coeffs + i);
    bits = FLINT_MAX(bits, (slong)fmpz_bits(f->coeffs + i) / (d - i));
  }
  double _Complex start = 1.5;
  for (slong k = 0; k < bits; k++) start *= 2;
  // Turning by the golden angle spreads the starting points around a circle.
  for (slong i = 0; i < d; i++) z[i] = start *= __builtin_complex(-0.7374, 0.6755);
  for (int pass = 0; pass < 40 + 10 * d; pass++) {
    int settled = 1;
    for (slong i = 0; i < d; i++) {
      double _Complex value = 1, others = 1;
      for (slong k = d - 1; k >= 0; k--) value = value * z[i] + c[k];
      for (slong k = 0; k < d; k++)
        if (k != i) others *= z[i] - z[k];
      double _Complex step = value / others;
      z[i] -= step;
      settled &= norm_of(step) <= 1e-18 * norm_of(z[i]);
    }
    if (settled) return 1;
  }
  return 0;
}

// isolate_seeded is isolate_roots, or returns 0.
static inline int isolate_seeded(acb_ptr roots, const fmpz_poly_t f, slong precision) {
  slong d = fmpz_poly_degree(f);
  double _Complex seeds[SEEDED_DEGREE];
  if (d < 2 || d > SEEDED_DEGREE || !fmpz_is_one(f->coeffs + d) || FLINT_ABS(fmpz_poly_max_bits(f)) > 300) return 0;
  if (!seed_roots(seeds, f)) return 0;
  acb_poly_t g;
  acb_poly_init(g);
  acb_poly_set_fmpz_poly(g, f, 320);
  for (slong i = 0; i < d; i++) acb_set_d_d(roots + i, __real__ seeds[i], __imag__ seeds[i]);
  // Each pass about doubles the bits that are right.
  for (slong right = 40; right < precision + 16;) {
    right = FLINT_MIN(2 * right - 6, precision + 16);
    _acb_poly_refine_roots_durand_kerner(roots, g->coeffs, d + 1, right + 48);
  }
  int proved = _acb_poly_validate_roots(roots, g->coeffs, d + 1, precision + 64) == d;
  proved = proved && acb_poly_validate_real_roots(roots, g, precision + 64);
  acb_poly_clear(g);
  for (slong i = 0; proved && i < d; i++) {
    proved = acb_rel_accuracy_bits(roots + i) >= precision;
    if (arb_contains_zero(acb_imagref(roots + i))) arb_zero(acb_imagref(roots + i));
  }
  // The real roots go first. The order by real parts is the true one for them, as their balls are disjoint.
  for (slong i = 1; proved && i < d; i++)
    for (acb_ptr z = roots + i; z > roots; z--) {
      int order = acb_is_real(z - 1) - acb_is_real(z);
      if (order == 0) order = arf_cmp(arb_midref(acb_realref(z)), arb_midref(acb_realref(z - 1)));
      if (order >= 0) break;
      acb_swap(z, z - 1);
    }
  return proved;
}

// isolate_roots writes disjoint balls, of the given relative precision, around the roots of a squarefree
// polynomial. The real ones have imaginary part exactly 0, and come first, in increasing order.
static inline void isolate_roots(acb_ptr roots, const fmpz_poly_t f, slong precision) {
  if (!isolate_seeded(roots, f, precision)) arb_fmpz_poly_complex_roots(roots, f, 0, precision);
}

#endif
