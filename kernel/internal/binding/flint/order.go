package flint

/*
#include "binding.h"

// order_mul sets z to x·y. constants holds the scale, then the modulus of the numerators. f is monic, of degree d.
static void order_mul(fmpz *z, const fmpz *x, const fmpz *y,
                      fmpz *work, const fmpz *f, slong d, const fmpz *constants) {
  if (x == y) _fmpz_poly_sqr(work, x, d);
  else _fmpz_poly_mul(work, x, d, y, d);
  for (slong i = 2 * d - 2; i >= d; i--) _fmpz_vec_scalar_submul_fmpz(work + i - d, f, d, work + i);
  if (!fmpz_is_one(constants)) _fmpz_vec_scalar_divexact_fmpz(work, work, d, constants);
  // A short negative coefficient stays short.
  for (slong i = 0; i < d; i++)
    if (fmpz_cmpabs(work + i, constants + 1) >= 0) fmpz_mod(z + i, work + i, constants + 1);
    else fmpz_set(z + i, work + i);
}

// order_product shares the squarings among all the factors.
static void order_product(fmpz *z, const fmpz *bases, const fmpz *exponents, slong count, slong bits,
                          fmpz *work, const fmpz *f, slong d, const fmpz *constants) {
  fmpz *digit = _fmpz_vec_init(d);
  for (slong bit = bits - 1; bit >= 0; bit--) {
    // digit is the product of the bases whose exponents have this bit.
    int started = 0;
    for (slong i = 0; i < count; i++) {
      if (!fmpz_tstbit(exponents + i, bit)) continue;
      if (started) order_mul(digit, digit, bases + i * d, work, f, d, constants);
      else _fmpz_vec_set(digit, bases + i * d, d);
      started = 1;
    }
    if (bit == bits - 1) {
      _fmpz_vec_set(z, digit, d);
    } else {
      order_mul(z, z, z, work, f, d, constants);
      if (started) order_mul(z, z, digit, work, f, d, constants);
    }
  }
  _fmpz_vec_clear(digit, d);
}

// order_block sets z to z·powers[step] + the sum of c[i]·powers[i] for i below count.
static void order_block(fmpz *z, const fmpz *powers, slong step, const fmpz *c, slong count,
                        fmpz *work, const fmpz *f, slong d, const fmpz *constants) {
  order_mul(z, z, powers + step * d, work, f, d, constants);
  for (slong i = 0; i < count; i++) _fmpz_vec_scalar_addmul_fmpz(z, powers + i * d, d, c + i);
}
*/
import "C"

import (
	"context"
	"math"
	"math/big"
)

// An Order computes in a ring O between Z[θ] and Z[θ]/scale, modulo m·O.
// An element x is given by the coefficients of scale·x in powers of θ, the lowest
// first, modulo scale·m. An Order serves one goroutine, and must be closed.
type Order struct {
	d                  int
	f, constants, work integers
}

// NewOrder returns the order for a monic polynomial of θ, the highest power first.
func NewOrder(polynomial []*big.Int, scale, m *big.Int) *Order {
	d := len(polynomial) - 1
	if d < 1 || scale.Sign() <= 0 || m.Sign() <= 0 {
		panic("flint: not an order")
	}
	return &Order{
		d:         d,
		f:         lowestFirst(polynomial),
		constants: integersOf(scale, new(big.Int).Mul(scale, m)),
		work:      newIntegers(2*d - 1),
	}
}

// Close frees the order's memory.
func (o *Order) Close() {
	o.f.free()
	o.constants.free()
	o.work.free()
}

func (o *Order) mul(z, x, y integers) {
	C.order_mul(z.first(), x.first(), y.first(), o.work.first(), o.f.first(), C.slong(o.d), o.constants.first())
}

// Product returns ∏ bases[Base]^Exponent over one or more terms with positive exponents.
func (o *Order) Product(bases [][]*big.Int, terms []Term) []*big.Int {
	var flat, powers []*big.Int
	bits := 0
	for _, term := range terms {
		if term.Exponent.Sign() <= 0 {
			panic("flint: an exponent is not positive")
		}
		flat = append(flat, bases[term.Base][:o.d]...)
		powers = append(powers, term.Exponent)
		bits = max(bits, term.Exponent.BitLen())
	}
	factors := integersOf(flat...)
	defer factors.free()
	exponents := integersOf(powers...)
	defer exponents.free()
	product := newIntegers(o.d)
	defer product.free()
	C.order_product(product.first(), factors.first(), exponents.first(), C.slong(len(terms)), C.slong(bits),
		o.work.first(), o.f.first(), C.slong(o.d), o.constants.first())
	return product.bigs()
}

// Evaluate returns Σ coefficients[i]·x^i, with about 2√n multiplications in the order.
func (o *Order) Evaluate(ctx context.Context, coefficients, x []*big.Int) ([]*big.Int, error) {
	step := int(math.Sqrt(float64(len(coefficients)))) + 1
	c := integersOf(coefficients...)
	defer c.free()
	base := integersOf(x[:o.d]...)
	defer base.free()
	powers := newIntegers((step + 1) * o.d)
	defer powers.free()
	sum := newIntegers(o.d)
	defer sum.free()
	// powers holds x^0, …, x^step, and the coefficients of 1 are the scale and zeros.
	C.fmpz_set(powers.first(), o.constants.first())
	for i := 1; i <= step && ctx.Err() == nil; i++ {
		o.mul(powers[i*o.d:], powers[(i-1)*o.d:], base)
	}
	// Horner's rule in x^step, on blocks of step coefficients.
	for start := (len(c) - 1) / step * step; start >= 0 && ctx.Err() == nil; start -= step {
		count := min(step, len(c)-start)
		C.order_block(sum.first(), powers.first(), C.slong(step), c[start:].first(), C.slong(count),
			o.work.first(), o.f.first(), C.slong(o.d), o.constants.first())
	}
	return sum.bigs(), ctx.Err()
}
