package curves

import "math/big"

func product(k int64, factors ...*big.Int) *big.Int {
	result := big.NewInt(k)
	for _, factor := range factors {
		result.Mul(result, factor)
	}
	return result
}

func sum(terms ...*big.Int) *big.Int {
	result := new(big.Int)
	for _, term := range terms {
		result.Add(result, term)
	}
	return result
}

// quotient returns n/d, which must be an integer.
func quotient(n, d *big.Int) *big.Int {
	result, remainder := new(big.Int).QuoRem(n, d, new(big.Int))
	if remainder.Sign() != 0 {
		panic("curves: a division is not exact")
	}
	return result
}
