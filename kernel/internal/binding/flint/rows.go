package flint

/*
#include "binding.h"

// Entries e_j of w words become the one number Σ e_j·2^(64·w·j), modulo a power of 2:
// each negative entry borrows from the next.
static void pack_row(mp_limb_t *row, slong count, slong w) {
  for (slong j = 1; j < count; j++)
    if ((slong)row[j * w - 1] < 0) mpn_sub_1(row + j * w, row + j * w, w, 1);
}

static void unpack_row(mp_limb_t *row, slong count, slong w) {
  for (slong j = count - 1; j >= 1; j--)
    if ((slong)row[j * w - 1] < 0) mpn_add_1(row + j * w, row + j * w, w, 1);
}

static void multiply_rows(mp_limb_t *c, const mp_limb_t *a, mp_limb_t *b, mp_limb_t *magnitude,
                          slong rows, slong inner, slong cols, slong a_width, slong w) {
  slong length = cols * w;
  for (slong k = 0; k < inner; k++) pack_row(b + k * length, cols, w);
  for (slong i = 0; i < rows; i++, c += length) {
    for (slong k = 0; k < inner; k++, a += a_width) {
      int negative = (slong)a[a_width - 1] < 0;
      if (negative) mpn_neg(magnitude, a, a_width);
      const mp_limb_t *factor = negative ? magnitude : a;
      for (slong shift = 0; shift < a_width; shift++) {
        if (factor[shift] == 0) continue;
        if (negative) mpn_submul_1(c + shift, b + k * length, length - shift, factor[shift]);
        else mpn_addmul_1(c + shift, b + k * length, length - shift, factor[shift]);
      }
    }
    unpack_row(c, cols, w);
  }
}
*/
import "C"

import "unsafe"

// Words is a matrix of integers in two's complement, row by row. Each entry has Width words, the lowest first.
type Words struct {
	Rows, Cols, Width int
	Entries           []uint64
}

// checkProduct keeps C within the slices.
func checkProduct(c, a, b Words) {
	for _, m := range []Words{a, b, c} {
		if len(m.Entries) != m.Rows*m.Cols*m.Width {
			panic("flint: a matrix does not have its stated size")
		}
	}
	if a.Cols != b.Rows || c.Rows != a.Rows || c.Cols != b.Cols {
		panic("flint: the shapes do not match")
	}
}

// MultiplyRows sets c, which must be zero, to a·b with GMP. It destroys b, which must have the width of c.
// The entries of b and of the product must be above the least number of that width.
//
// A row is one long number, so that each word of a costs one long multiplication.
func MultiplyRows(c, a, b Words) {
	checkProduct(c, a, b)
	if b.Width != c.Width || a.Width > c.Width {
		panic("flint: the widths do not match")
	}
	if len(a.Entries) == 0 || len(b.Entries) == 0 {
		return
	}
	limbs := func(words []uint64) *C.mp_limb_t { return (*C.mp_limb_t)(unsafe.Pointer(&words[0])) }
	C.multiply_rows(limbs(c.Entries), limbs(a.Entries), limbs(b.Entries), limbs(make([]uint64, a.Width)),
		C.slong(a.Rows), C.slong(a.Cols), C.slong(b.Cols), C.slong(a.Width), C.slong(c.Width))
}
