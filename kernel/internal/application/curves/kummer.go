package curves

import (
	"cmp"
	"context"
	_ "embed" // the GP source
	"math/big"
	"slices"
	"sync/atomic"

	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/parallel"
)

//go:embed kummer.gp
var kummerSource string

var kummerScript = &pari.Script{Source: kummerSource}

// fieldsUnramifiedOutside returns a task with no demands for each cubic field that is unramified
// outside some primes, by increasing |D| (Lemma E6). It assumes nothing.
func fieldsUnramifiedOutside(
	ctx context.Context, pool *pari.Pool, jobs int, primes []int64, progress func(fraction float64),
) ([]Task, error) {
	resolvents := squareClasses(primes, nil)
	found := make([][]Task, len(resolvents))
	var done atomic.Int64
	err := parallel.For(ctx, jobs, len(resolvents), func(ctx context.Context, i int) error {
		d := big.NewInt(resolvents[i].value)
		v, _, err := pool.Call(ctx, kummerScript, nil, "kummerFields", d, integer.Of(primes...))
		found[i] = pari.Map(v, func(v pari.Value) Task { return fieldTask(v.At(0).Big, v.At(1).Bigs()) })
		progress(float64(done.Add(1)) / float64(len(resolvents)))
		return err
	})
	if err != nil {
		return nil, err
	}
	fields := slices.Concat(found...)
	slices.SortFunc(fields, func(a, b Task) int {
		return cmp.Or(a.Discriminant.CmpAbs(b.Discriminant), slices.CompareFunc(a.Form, b.Form, (*big.Int).Cmp))
	})
	return fields, nil
}
