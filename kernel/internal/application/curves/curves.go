package curves

import (
	"context"
	_ "embed" // the GP source
	"math/big"
	"slices"
	"sync/atomic"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/parallel"
)

//go:embed curves.gp
var source string

var script = &pari.Script{Source: source}

// A Field is a cubic field, given by its index form.
type Field struct {
	Discriminant int64
	Form         form.Form
}

// Fields returns every cubic field with one of the discriminants, once each and in their order.
// It assumes nothing (Lemma E5). Progress is called from several goroutines.
func Fields(
	ctx context.Context, pool *pari.Pool, jobs int, discriminants []int64, progress func(fraction float64),
) ([]Field, error) {
	candidates := make([][]form.Form, len(discriminants))
	var done atomic.Int64
	err := parallel.For(ctx, jobs, len(discriminants), func(ctx context.Context, i int) (err error) {
		candidates[i], err = forms(ctx, discriminants[i])
		progress(float64(done.Add(1)) / float64(len(discriminants)))
		return err
	})
	all := slices.Concat(candidates...)
	if err != nil || len(all) == 0 {
		return nil, err
	}
	v, _, err := pool.Call(ctx, script, nil, "curvesIndexForms", all)
	return pari.Map(v, func(v pari.Value) Field { return Field{v.At(0).Big.Int64(), v.At(1).Bigs()} }), err
}

// A Curve is the reduced minimal Model [a1, a2, a3, a4, a6] of y² = x³ − 27t²·H·x + 27t³·G,
// where t is the Twist, and H and G are taken at the Point.
type Curve struct {
	Model [5]*big.Int
	Point form.Point
	Twist *big.Int
}

// Curves returns the curves of the conductor that come from the points of an index form, in the order of the points.
func (c Conductor) Curves(ctx context.Context, pool *pari.Pool, f form.Form, points []form.Point) ([]Curve, error) {
	if len(points) == 0 {
		return nil, nil
	}
	powers := make([]any, len(c))
	for i, q := range c {
		powers[i] = []any{big.NewInt(q.P), q.Exponent}
	}
	v, _, err := pool.Call(ctx, script, nil, "curvesOfPoints", powers, f, points)
	return pari.Map(v, func(v pari.Value) Curve {
		return Curve{[5]*big.Int(v.At(0).Bigs()), form.Point(v.At(1).Bigs()), v.At(2).Big}
	}), err
}
