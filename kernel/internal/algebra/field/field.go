// Package field gets from PARI what the stages need to know of a number field: the
// maximal order, prime ideals, units, T-units and logarithms in residue fields.
//
// Everything here is exact, but that the units are all the units rests on GRH
// until package saturation has proved it.
package field

import (
	"context"
	_ "embed" // the GP source
	"math/big"

	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/parallel"
)

//go:embed field.gp
var fieldSource string

//go:embed group.gp
var groupSource string

var script = &pari.Script{Source: fieldSource + groupSource}

// A Vector is Coordinates / Denominator on a basis that its use names.
type Vector = flint.Fraction

// A Power is one factor of a Product. Base is on the integral basis.
type Power struct {
	Base     Vector
	Exponent *big.Int
}

// A Product is an element in factored form.
type Product []Power

// A Field is a number field Q(α), shared by all the forms that define it. It is immutable.
type Field struct {
	// Polynomial is the minimal polynomial of α, x^d first.
	Polynomial                []*big.Int
	Discriminant              *big.Int
	RealPlaces, ComplexPlaces int
	// Basis is the integral basis in powers of α, the highest first.
	Basis []Vector
	// Units are independent, and fundamental under GRH. Zeta has order RootsOfUnity.
	Units        []Product
	Zeta         Vector
	RootsOfUnity int
	// ClassNumber and Regulator are PARI's, under GRH, for display and heuristics.
	ClassNumber *big.Int
	Regulator   float64
	// Proofs keeps what has been proved about the field for as long as it is cached.
	Proofs parallel.Memo[string, any]

	pool  *pari.Pool
	state pari.State
}

// Degree returns [K : Q].
func (f *Field) Degree() int { return len(f.Polynomial) - 1 }

// Call runs a GP function on the field's state, [bnf, units, root of unity].
func (f *Field) Call(ctx context.Context, script *pari.Script, function string, args ...any) (pari.Value, error) {
	value, _, err := f.pool.Call(ctx, script, f.state, function, args...)
	return value, err
}

func computeField(ctx context.Context, pool *pari.Pool, polynomial []*big.Int, nf pari.State) (*Field, error) {
	v, state, err := pool.Call(ctx, script, nf, "computeField", polynomial)
	if err != nil {
		return nil, err
	}
	regulator, _ := v.At(4).Big.Float64()
	return &Field{
		Polynomial: polynomial, Discriminant: v.At(0).Big,
		RealPlaces: v.At(1).At(0).Int(), ComplexPlaces: v.At(1).At(1).Int(),
		RootsOfUnity: v.At(2).Int(), ClassNumber: v.At(3).Big, Regulator: regulator / (1 << 32),
		Basis: pari.Map(v.At(5), toVector), Units: pari.Map(v.At(6), toProduct), Zeta: toVector(v.At(7)),
		pool: pool, state: state,
	}, nil
}

// Compact multiplies out those of the products that are small.
func (f *Field) Compact(ctx context.Context, products []Product) ([]Product, error) {
	packed := make([]any, len(products))
	for i, product := range products {
		packed[i] = product.Packed()
	}
	v, err := f.Call(ctx, script, "compactAll", packed)
	return pari.Map(v, toProduct), err
}

// Pack returns a vector as an argument for GP: [denominator, coordinates].
func Pack(v Vector) any { return []any{v.Denominator, v.Coordinates} }

// Packed returns the product as an argument for GP: a vector of [element, exponent].
func (p Product) Packed() any {
	packed := make([]any, len(p))
	for i, power := range p {
		packed[i] = []any{Pack(power.Base), power.Exponent}
	}
	return packed
}

func toVector(v pari.Value) Vector {
	return Vector{Denominator: v.At(0).Big, Coordinates: v.At(1).Bigs()}
}

func toProduct(v pari.Value) Product {
	return pari.Map(v, func(v pari.Value) Power { return Power{toVector(v.At(0)), v.At(1).Big} })
}
