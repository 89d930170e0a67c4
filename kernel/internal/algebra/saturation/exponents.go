package saturation

import (
	"math/big"
	"math/bits"
	"slices"
)

// Exponents modulo a prime ℓ < 2^63, which may be 2, are plain words between 0 and ℓ − 1.

func addModulo(a, b, ell uint64) uint64 {
	excess, borrow := bits.Sub64(a+b, ell, 0)
	return excess + ell&-borrow
}

func mulModulo(a, b, ell uint64) uint64 {
	high, low := bits.Mul64(a, b)
	_, rest := bits.Div64(high, low, ell)
	return rest
}

// invertModulo needs a ≠ 0.
func invertModulo(a, ell uint64) uint64 {
	x := new(big.Int).SetUint64(a)
	return x.ModInverse(x, new(big.Int).SetUint64(ell)).Uint64()
}

// remainder returns x modulo ℓ.
func remainder(x *big.Int, ell uint64) (rest uint64) {
	for _, word := range slices.Backward(x.Bits()) {
		_, rest = bits.Div64(rest, uint64(word), ell)
	}
	if x.Sign() < 0 && rest != 0 {
		return ell - rest
	}
	return rest
}
