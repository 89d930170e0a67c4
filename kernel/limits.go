package kernel

// Limits on an equation. Input beyond them is refused with an InputError.
const (
	maxDegree      = 1000
	maxFieldDegree = 100       // of the factors that an equation is solved through
	maxDigits      = 10000     // of a coefficient or the right side
	maxFormDigits  = 1_010_000 // of all the coefficients together, which bounds the time to factor the form
	maxPrimes      = 200
	maxPrimeDigits = 100
	maxSides       = 10_000    // in a set of right sides
	maxAbsolute    = 1_000_000 // the m of |F| ≤ m
	maxShards      = 1 << 20
)
