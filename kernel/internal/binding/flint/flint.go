// Package flint binds FLINT and Arb: ball arithmetic, polynomial factorisation
// and roots, and arithmetic in an order modulo a prime power.
//
// A FLINT error aborts the process, so every precondition is checked here.
package flint

// #include "binding.h"
import "C"

import (
	"math/big"
	"unsafe"
)

// integers is a vector of fmpz, which its maker must free.
type integers []C.fmpz

func newIntegers(n int) integers { return make(integers, n+1)[:n] }

func integersOf(values ...*big.Int) integers {
	v := newIntegers(len(values))
	for i, value := range values {
		limbs := value.Bits()
		C.set_limbs(&v[i], (*C.ulong)(unsafe.Pointer(unsafe.SliceData(limbs))), C.slong(len(limbs)), C.int(value.Sign()))
	}
	return v
}

func (v integers) first() *C.fmpz { return unsafe.SliceData(v) }

func (v integers) free() { C._fmpz_vec_zero(v.first(), C.slong(len(v))) }

func (v integers) bigs() []*big.Int {
	out := make([]*big.Int, len(v))
	for i := range v {
		out[i] = toBig(&v[i])
	}
	return out
}

func toBig(z *C.fmpz) *big.Int {
	limbs := make([]big.Word, C.fmpz_size(z))
	if len(limbs) == 0 {
		return new(big.Int)
	}
	sign := C.get_limbs((*C.ulong)(unsafe.Pointer(&limbs[0])), C.slong(len(limbs)), z)
	out := new(big.Int).SetBits(limbs)
	if sign < 0 {
		out.Neg(out)
	}
	return out
}
