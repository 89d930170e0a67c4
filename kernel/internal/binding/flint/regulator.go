package flint

/*
#include "binding.h"

// short_ball rounds x to a ball that owns no memory, and clears x.
static arb_struct short_ball(arb_t x) {
  arb_t out;
  arb_init(out);
  if (arb_is_finite(x) && !COEFF_IS_MPZ(ARF_EXP(arb_midref(x))) && !COEFF_IS_MPZ(MAG_EXP(arb_radref(x))) &&
      FLINT_ABS(ARF_EXP(arb_midref(x))) < 1 << 30)
    arb_set_round(out, x, 64);
  else
    arb_indeterminate(out);
  arb_clear(x);
  return *out;
}

static arb_struct ball_lgamma(arb_struct x) {
  arb_t z;
  arb_init(z);
  arb_lgamma(z, &x, 48);
  return short_ball(z);
}

static arb_struct ball_digamma(arb_struct x) {
  arb_t z;
  arb_init(z);
  arb_digamma(z, &x, 48);
  return short_ball(z);
}

// column_of returns the first column of a place in an Embedding: a complex place has two.
static slong column_of(slong place, slong real) { return place < real ? place : 2 * place - real; }

// embed takes d roots' parts and d elements (a denominator, then d coefficients each), and returns 0 if too coarse.
static int embed(fmpz *out, const fmpz *roots, slong root_bits, slong real, const fmpz *elements, slong d,
                 slong bits, slong precision) {
  acb_ptr powers = _acb_vec_init(d);
  acb_t z;
  acb_init(z);
  int ok = 1;
  for (slong place = 0; ok && column_of(place, real) < d; place++) {
    slong column = column_of(place, real);
    // Each part of the root is within 1 of its value.
    acb_set_fmpz_fmpz(z, roots + 2 * place, roots + 2 * place + 1);
    mag_one(arb_radref(acb_realref(z)));
    if (place < real) arb_zero(acb_imagref(z));
    else mag_one(arb_radref(acb_imagref(z)));
    acb_mul_2exp_si(z, z, -root_bits);
    _acb_vec_set_powers(powers, z, d, precision);
    for (slong i = 0; i < d; i++) {
      const fmpz *element = elements + i * (d + 1);
      acb_dot_fmpz(z, NULL, 0, powers, 1, element + 1, 1, d, precision);
      acb_div_fmpz(z, z, element, precision);
      ok &= to_fixed(out + i * d + column, acb_realref(z), bits);
      if (place >= real) ok &= to_fixed(out + i * d + column + 1, acb_imagref(z), bits);
    }
  }
  _acb_vec_clear(powers, d);
  acb_clear(z);
  return ok;
}

// regulator takes count elements of d coordinates each, and rank rows of count exponents.
static arb_struct regulator(const fmpz *embedding, slong d, slong real, slong bits, const fmpz *elements, slong count,
                            const fmpz *exponents, slong rank) {
  arb_ptr images = _arb_vec_init(d * d);
  arb_ptr logs = _arb_vec_init(count);
  arb_t other, determinant;
  arb_mat_t matrix;
  arb_init(other);
  arb_init(determinant);
  arb_mat_init(matrix, rank, rank);
  for (slong i = 0; i < d * d; i++) {
    arb_set_fmpz(images + i, embedding + i);
    mag_one(arb_radref(images + i));
    arb_mul_2exp_si(images + i, images + i, -bits);
  }
  for (slong place = 0; place < rank; place++) {
    slong column = column_of(place, real);
    // logs[k] is the logarithm of |x| for element k, or of its square at a complex place.
    for (slong k = 0; k < count; k++) {
      arb_dot_fmpz(logs + k, NULL, 0, images + column, d, elements + k * d, 1, d, bits);
      arb_abs(logs + k, logs + k);
      if (place >= real) {
        arb_dot_fmpz(other, NULL, 0, images + column + 1, d, elements + k * d, 1, d, bits);
        arb_sqr(logs + k, logs + k, bits);
        arb_addmul(logs + k, other, other, bits);
      }
      arb_log(logs + k, logs + k, bits);
    }
    for (slong i = 0; i < rank; i++)
      arb_dot_fmpz(arb_mat_entry(matrix, i, place), NULL, 0, logs, 1, exponents + i * count, 1, count, bits);
  }
  arb_mat_det(determinant, matrix, bits);
  arb_abs(determinant, determinant);
  _arb_vec_clear(images, d * d);
  _arb_vec_clear(logs, count);
  arb_clear(other);
  arb_mat_clear(matrix);
  return short_ball(determinant);
}
*/
import "C"

import (
	"math/big"
	"slices"
)

// LogGamma returns log Γ(x) for x > 0, to about 48 bits.
func (x Ball) LogGamma() Ball { return Ball{C.ball_lgamma(x.b)} }

// Digamma returns Γ′(x)/Γ(x), to about 48 bits.
func (x Ball) Digamma() Ball { return Ball{C.ball_digamma(x.b)} }

// An Embedding holds the images of a basis of a number field at its infinite places.
type Embedding struct {
	// Images has a row for each element: a column for each real place, then the real
	// and imaginary parts at each complex one. An entry is within 1 of 2^Bits times its value.
	Images           [][]*big.Int
	RealPlaces, Bits int
}

// Embed evaluates d polynomials of d coefficients at the roots of a monic squarefree
// polynomial of degree d, the highest power first, in the order of ComplexRoots.
func Embed(polynomial []*big.Int, basis []Fraction, bits int) Embedding {
	d := len(polynomial) - 1
	for _, element := range basis[:d] {
		if element.Denominator.Sign() <= 0 {
			panic("flint: a denominator is not positive")
		}
	}
	elements := integersOfFractions(basis[:d], d)
	defer elements.free()
	out := newIntegers(d * d)
	defer out.free()
	for spare := 32 + 4*d; ; spare *= 2 {
		precision := bits + spare
		roots, realPlaces := ComplexRoots(polynomial, precision)
		points := integersOfComplexes(roots...)
		ok := C.embed(out.first(), points.first(), C.slong(precision), C.slong(realPlaces),
			elements.first(), C.slong(d), C.slong(bits), C.slong(precision))
		points.free()
		if ok != 0 {
			return Embedding{slices.Collect(slices.Chunk(out.bigs(), d)), realPlaces, bits}
		}
	}
}

// Regulator returns the regulator of the units ∏_k elements[k]^exponents[i][k], of which
// there must be one fewer than there are places. The elements are on the embedded basis.
func (e Embedding) Regulator(elements, exponents [][]*big.Int) Ball {
	d, rank := len(e.Images), len(exponents)
	images := integersOfRows(e.Images)
	defer images.free()
	coordinates := integersOfRows(elements)
	defer coordinates.free()
	powers := integersOfRows(exponents)
	defer powers.free()
	if 2*(rank+1) != d+e.RealPlaces || len(images) != d*d || len(coordinates) != d*len(elements) ||
		len(powers) != rank*len(elements) || len(elements) == 0 || e.Bits < 2 {
		panic("flint: the units do not fit the field")
	}
	return Ball{C.regulator(images.first(), C.slong(d), C.slong(e.RealPlaces), C.slong(e.Bits),
		coordinates.first(), C.slong(len(elements)), powers.first(), C.slong(rank))}
}
