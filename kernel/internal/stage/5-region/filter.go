package region

import (
	"math/big"
	"sync"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/matrix"
	"thuemahler/kernel/internal/binding/flint"
)

const (
	filterCount = 4
	// tabled is the largest exponent whose power a filter keeps.
	tabled = 63
)

// A filter tests Siegel's identity modulo a prime q at which θ has three values.
// Every multiple of a0·X − θ·Y passes, and about one other number in q.
type filter struct {
	q uint64
	// The identity is weights[0] + weights[1]·μ_1/μ_0 + weights[2]·μ_2/μ_0 = 0.
	weights [3]uint64
	// powers[g][tabled+e] has those two ratios for generator g to the power e.
	powers [][2*tabled + 1][2]uint32
}

// lazyFilters returns filters at different primes, each made when it is first needed.
func lazyFilters(group *field.Group) (filters [filterCount]func() *filter) {
	for i := range filters {
		filters[i] = sync.OnceValue(func() *filter {
			bases := make([]field.Vector, len(group.Bases))
			for b, base := range group.Bases {
				bases[b] = group.InTheta(base)
			}
			// By Chebotarev's theorem at least one prime in d³ will do.
			for q := uint64(i+1)<<24 + 1; ; q += 2 {
				if f := newFilter(group, bases, q); f != nil {
					return f
				}
			}
		})
	}
	return filters
}

func isPrime(odd uint64) bool {
	for divisor := uint32(3); uint64(divisor)*uint64(divisor) <= odd; divisor += 2 {
		if uint32(odd)%divisor == 0 {
			return false
		}
	}
	return true
}

// newFilter returns nil unless q is a prime with three roots at which every base is a unit.
func newFilter(group *field.Group, bases []field.Vector, q uint64) *filter {
	if !isPrime(q) {
		return nil
	}
	modulus, order, scratch := new(big.Int).SetUint64(q), new(big.Int).SetUint64(q-1), new(big.Int)
	roots := flint.RootsModulo(group.Form.Monic(), modulus)
	if len(roots) < 3 {
		return nil
	}
	f := &filter{q: q, powers: make([][2*tabled + 1][2]uint32, len(group.Generators))}
	for i := range f.weights {
		f.weights[i] = (q + roots[(i+2)%3].Value.Uint64() - roots[(i+1)%3].Value.Uint64()) % q
	}
	values := make([][3]uint64, len(bases)) // the denominators cancel in the ratios
	for b, base := range bases {
		for k := len(base.Coordinates) - 1; k >= 0; k-- {
			c := scratch.Mod(base.Coordinates[k], modulus).Uint64()
			for i := range values[b] {
				values[b][i] = (values[b][i]*roots[i].Value.Uint64() + c) % q
			}
		}
		if values[b][0] == 0 || values[b][1] == 0 || values[b][2] == 0 || scratch.Mod(base.Denominator, modulus).Sign() == 0 {
			return nil
		}
	}
	for g, terms := range group.Generators {
		product := [3]uint64{1, 1, 1}
		for _, term := range terms {
			for i := range product {
				product[i] = product[i] * f.power(values[term.Base][i], scratch.Mod(term.Exponent, order).Uint64()) % q
			}
		}
		for i := range 2 {
			ratio := product[i+1] * f.power(product[0], q-2) % q
			for e, power := 0, f.power(ratio, q-1-tabled); e <= 2*tabled; e, power = e+1, power*ratio%q {
				f.powers[g][e][i] = uint32(power)
			}
		}
	}
	return f
}

func (f *filter) power(base, exponent uint64) uint64 {
	result := uint64(1)
	for ; exponent > 0; exponent, base = exponent>>1, base*base%f.q {
		if exponent&1 == 1 {
			result = result * base % f.q
		}
	}
	return result
}

// passes tests the point in row i.
func (f *filter) passes(points *matrix.Matrix, i int) bool {
	first, second, order := f.weights[1], f.weights[2], int64(f.q-1)
	for g := range f.powers {
		var e int64
		if points.Bits() < 64 {
			e = points.Int64(i, g)
		} else {
			x := points.Load(new(big.Int), i, g)
			e = x.Mod(x, big.NewInt(order)).Int64()
		}
		if e >= -tabled && e <= tabled {
			ratios := f.powers[g][tabled+e]
			first, second = first*uint64(ratios[0])%f.q, second*uint64(ratios[1])%f.q
			continue
		}
		ratios, exponent := f.powers[g][tabled+1], uint64(e%order+order)
		first, second = first*f.power(uint64(ratios[0]), exponent)%f.q, second*f.power(uint64(ratios[1]), exponent)%f.q
	}
	return (f.weights[0]+first+second)%f.q == 0
}
