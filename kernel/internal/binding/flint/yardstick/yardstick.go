// Package yardstick binds FLINT's LLL and matrix product, for the benchmarks that compare ours with them.
// A test cannot call C itself. Nothing imports this package, so it is in no binary.
package yardstick

/*
#cgo darwin CFLAGS: -I/opt/homebrew/include -I/usr/local/include
#include <stdlib.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_lll.h>

static void set_entry(fmpz_mat_t m, slong i, slong j, const char *hex) {
  fmpz_set_str(fmpz_mat_entry(m, i, j), hex, 16);
}
*/
import "C"

import (
	"unsafe"

	"thuemahler/kernel/internal/arithmetic/matrix"
	_ "thuemahler/kernel/internal/binding/flint" // for its linker flags
)

// An fmpzMat is a matrix in FLINT's memory, which must be freed.
type fmpzMat struct{ c *C.fmpz_mat_struct }

func newFmpzMat(rows, cols int) fmpzMat {
	m := fmpzMat{new(C.fmpz_mat_struct)}
	C.fmpz_mat_init(m.c, C.slong(rows), C.slong(cols))
	return m
}

func toFLINT(source *matrix.Matrix) fmpzMat {
	m := newFmpzMat(source.Rows, source.Cols)
	for i := range source.Rows {
		for j, entry := range source.Row(i) {
			hex := C.CString(entry.Text(16))
			C.set_entry(m.c, C.slong(i), C.slong(j), hex)
			C.free(unsafe.Pointer(hex))
		}
	}
	return m
}

func (m fmpzMat) free() { C.fmpz_mat_clear(m.c) }

func (m fmpzMat) equals(other fmpzMat) bool { return C.fmpz_mat_equal(m.c, other.c) != 0 }

func (m fmpzMat) setProduct(a, b fmpzMat) { C.fmpz_mat_mul(m.c, a.c, b.c) }

// setReduced sets m to a reduced basis, by fmpz_lll. Unless it is to be certified, it takes fmpz_lll_d,
// which works in doubles and checks nothing, and so promises no more than ours.
func (m fmpzMat) setReduced(basis fmpzMat, lovasz float64, certified bool) {
	var options C.fmpz_lll_struct
	C.fmpz_lll_context_init(&options, C.double(lovasz), 0.51, C.Z_BASIS, C.APPROX)
	C.fmpz_mat_set(m.c, basis.c)
	if certified || C.fmpz_lll_d(m.c, nil, &options) == -1 {
		C.fmpz_lll(m.c, nil, &options)
	}
}
