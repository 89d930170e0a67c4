package flint

/*
#include "binding.h"

// At this precision a midpoint is stored inside the struct, so a ball whose
// exponents are small owns no memory and can be passed by value.
#define PRECISION 128

// checked clears z, and returns a ball around it that owns no memory.
static arb_struct checked(arb_t z) {
  arb_t out;
  arb_init(out);
  arb_set_round(out, z, PRECISION);
  arb_clear(z);
  int huge = COEFF_IS_MPZ(ARF_EXP(arb_midref(out))) || COEFF_IS_MPZ(MAG_EXP(arb_radref(out)));
  if (huge || ARF_HAS_PTR(arb_midref(out))) arb_indeterminate(out);
  return *out;
}

// BALL defines a function that returns the ball z which a statement sets.
#define BALL(declaration, statement) \
  static arb_struct declaration {    \
    arb_t z;                         \
    arb_init(z);                     \
    statement;                       \
    return checked(z);               \
  }
#define BINARY(name) BALL(ball_##name(arb_struct x, arb_struct y), arb_##name(z, &x, &y, PRECISION))
#define UNARY(name) BALL(ball_##name(arb_struct x), arb_##name(z, &x, PRECISION))

BINARY(add) BINARY(sub) BINARY(mul) BINARY(div) BINARY(max) BINARY(min) BINARY(pow) BINARY(hypot)
UNARY(log) UNARY(exp) UNARY(sqrtpos)
BALL(ball_abs(arb_struct x), arb_abs(z, &x))
BALL(ball_si(slong n), arb_set_si(z, n))
BALL(ball_d(double x), arb_set_d(z, x))
BALL(ball_pi(void), arb_const_pi(z, PRECISION))
BALL(ball_shift(arb_struct x, slong e), arb_mul_2exp_si(z, &x, e))

static int ball_finite(arb_struct x) { return arb_is_finite(&x); }
static int ball_sign(arb_struct x) { return arb_is_positive(&x) - arb_is_negative(&x); }
static double ball_float(arb_struct x) { return arf_get_d(arb_midref(&x), ARF_RND_NEAR); }

static arb_struct ball_fixed(const fmpz *midpoint, const fmpz *radius, slong exponent) {
  arb_t z;
  arb_init(z);
  arb_set_fmpz(z, midpoint);
  mag_set_fmpz(arb_radref(z), radius);
  arb_mul_2exp_si(z, z, exponent);
  return checked(z);
}

// ball_upper writes an upper bound as mantissa·2^exponent.
static void ball_upper(fmpz *mantissa_and_exponent, arb_struct x) {
  arf_t bound;
  arf_init(bound);
  arb_get_ubound_arf(bound, &x, PRECISION);
  arf_get_fmpz_2exp(mantissa_and_exponent, mantissa_and_exponent + 1, bound);
  arf_clear(bound);
}

// invert returns 0 if the matrix may be singular. Inverse describes the entries.
static int invert(arb_struct *inverse, const fmpz *entries, const slong *fraction_bits, slong n, slong precision) {
  arb_mat_t a, b;
  arb_mat_init(a, n, n);
  arb_mat_init(b, n, n);
  for (slong i = 0; i < n; i++)
    for (slong j = 0; j < n; j++) {
      arb_struct *entry = arb_mat_entry(a, i, j);
      arb_set_fmpz(entry, entries + i * n + j);
      if (fraction_bits[j]) mag_set_ui(arb_radref(entry), 2);
      arb_mul_2exp_si(entry, entry, -fraction_bits[j]);
    }
  int invertible = arb_mat_inv(b, a, precision);
  for (slong i = 0; invertible && i < n * n; i++) {
    arb_t entry;
    arb_init(entry);
    arb_swap(entry, arb_mat_entry(b, i / n, i % n));
    inverse[i] = checked(entry);
  }
  arb_mat_clear(a);
  arb_mat_clear(b);
  return invertible;
}
*/
import "C"

import (
	"math/big"
	"slices"
)

// A Ball is an interval that contains a real number, with a 128-bit midpoint.
// Each operation returns a ball that contains every possible result; where there
// is none, as for the logarithm of a ball around 0, the ball is the whole line.
// The zero Ball is exactly 0.
type Ball struct{ b C.arb_struct }

// Int returns n.
func Int(n int) Ball { return Ball{C.ball_si(C.slong(n))} }

// Float returns exactly x.
func Float(x float64) Ball { return Ball{C.ball_d(C.double(x))} }

// Big returns a ball around n.
func Big(n *big.Int) Ball { return Fixed(n, new(big.Int), 0) }

// Fixed returns a ball around (midpoint ± radius) / 2^fractionBits.
func Fixed(midpoint, radius *big.Int, fractionBits int) Ball {
	v := integersOf(midpoint, radius)
	defer v.free()
	return Ball{C.ball_fixed(&v[0], &v[1], C.slong(-fractionBits))}
}

// Pi returns π.
func Pi() Ball { return Ball{C.ball_pi()} }

// Add returns x + y.
func (x Ball) Add(y Ball) Ball { return Ball{C.ball_add(x.b, y.b)} }

// Sub returns x − y.
func (x Ball) Sub(y Ball) Ball { return Ball{C.ball_sub(x.b, y.b)} }

// Neg returns −x.
func (x Ball) Neg() Ball { return Ball{}.Sub(x) }

// Mul returns x·y.
func (x Ball) Mul(y Ball) Ball { return Ball{C.ball_mul(x.b, y.b)} }

// Div returns x / y.
func (x Ball) Div(y Ball) Ball { return Ball{C.ball_div(x.b, y.b)} }

// Max returns the larger of x and y.
func (x Ball) Max(y Ball) Ball { return Ball{C.ball_max(x.b, y.b)} }

// Min returns the smaller of x and y.
func (x Ball) Min(y Ball) Ball { return Ball{C.ball_min(x.b, y.b)} }

// Pow returns x^y.
func (x Ball) Pow(y Ball) Ball { return Ball{C.ball_pow(x.b, y.b)} }

// Hypot returns √(x² + y²).
func (x Ball) Hypot(y Ball) Ball { return Ball{C.ball_hypot(x.b, y.b)} }

// Log returns the natural logarithm.
func (x Ball) Log() Ball { return Ball{C.ball_log(x.b)} }

// Exp returns e^x.
func (x Ball) Exp() Ball { return Ball{C.ball_exp(x.b)} }

// Sqrt returns the square root of a number that is known not to be negative.
func (x Ball) Sqrt() Ball { return Ball{C.ball_sqrtpos(x.b)} }

// Abs returns |x|.
func (x Ball) Abs() Ball { return Ball{C.ball_abs(x.b)} }

// Shift returns x·2^bits.
func (x Ball) Shift(bits int) Ball { return Ball{C.ball_shift(x.b, C.slong(bits))} }

// Finite reports whether the ball is bounded.
func (x Ball) Finite() bool { return C.ball_finite(x.b) != 0 }

// Sign returns 1 or −1 if the whole ball has that sign, and otherwise 0.
func (x Ball) Sign() int { return int(C.ball_sign(x.b)) }

// Approx returns the midpoint, rounded. It bounds nothing.
func (x Ball) Approx() float64 { return float64(C.ball_float(x.b)) }

// Upper returns a number that is at least x. It panics if the ball is unbounded.
func (x Ball) Upper() *big.Float {
	if !x.Finite() {
		panic("flint: a bound is undecided")
	}
	v := newIntegers(2)
	defer v.free()
	C.ball_upper(v.first(), x.b)
	mantissa := new(big.Float).SetInt(toBig(&v[0]))
	exponent := int(toBig(&v[1]).Int64())
	return mantissa.SetMantExp(mantissa, exponent)
}

// Ceil returns an integer that is at least x.
func (x Ball) Ceil() *big.Int {
	n, accuracy := x.Upper().Int(nil)
	if accuracy == big.Below {
		n.Add(n, big.NewInt(1))
	}
	return n
}

// Floor returns an integer that is at most x.
func (x Ball) Floor() *big.Int {
	n := x.Neg().Ceil()
	return n.Neg(n)
}

// Inverse returns the inverse of a square matrix, or false if its entries are too
// coarse. Column j is exact if fractionBits[j] is 0, and otherwise stands for
// (entry ± 2) / 2^fractionBits[j].
func Inverse(matrix [][]*big.Int, fractionBits []int, precision int) ([][]Ball, bool) {
	n := len(matrix)
	if n == 0 {
		return nil, true
	}
	entries := integersOfRows(matrix)
	defer entries.free()
	if len(entries) != n*n || len(fractionBits) != n {
		panic("flint: the matrix is not square")
	}
	bits := make([]C.slong, n)
	for j, b := range fractionBits {
		bits[j] = C.slong(b)
	}
	flat := make([]Ball, n*n)
	invertible := C.invert(&flat[0].b, entries.first(), &bits[0], C.slong(n), C.slong(precision))
	if invertible == 0 {
		return nil, false
	}
	return slices.Collect(slices.Chunk(flat, n)), true
}
