package flint

/*
#include "binding.h"

#include <flint/fmpz_mat.h>

static void init_from_words(fmpz_mat_t m, const ulong *words, slong rows, slong cols, slong width) {
  fmpz_mat_init(m, rows, cols);
  for (slong i = 0; i < rows; i++)
    for (slong j = 0; j < cols; j++, words += width) fmpz_set_signed_ui_array(fmpz_mat_entry(m, i, j), words, width);
}

static void multiply_entries(ulong *c, const ulong *a, const ulong *b, slong rows, slong inner, slong cols,
                             slong a_width, slong b_width, slong width) {
  fmpz_mat_t left, right, product;
  init_from_words(left, a, rows, inner, a_width);
  init_from_words(right, b, inner, cols, b_width);
  fmpz_mat_init(product, rows, cols);
  fmpz_mat_mul(product, left, right);
  for (slong i = 0; i < rows; i++)
    for (slong j = 0; j < cols; j++, c += width) fmpz_get_signed_ui_array(c, width, fmpz_mat_entry(product, i, j));
  fmpz_mat_clear(left);
  fmpz_mat_clear(right);
  fmpz_mat_clear(product);
}
*/
import "C"

import "unsafe"

// MultiplyEntries sets c to a·b with fmpz_mat_mul. The entries of the product must fit the width of c.
func MultiplyEntries(c, a, b Words) {
	checkProduct(c, a, b)
	if len(a.Entries) == 0 || len(b.Entries) == 0 {
		clear(c.Entries)
		return
	}
	first := func(m Words) *C.ulong { return (*C.ulong)(unsafe.Pointer(&m.Entries[0])) }
	C.multiply_entries(first(c), first(a), first(b), C.slong(a.Rows), C.slong(a.Cols), C.slong(b.Cols),
		C.slong(a.Width), C.slong(b.Width), C.slong(c.Width))
}
