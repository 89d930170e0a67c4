package curves

import (
	"context"
	_ "embed" // the GP source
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
