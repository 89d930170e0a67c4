package pari

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

var testScript = &Script{Source: `
echo(K, x) = [x, 0];
keep(K, x) = [0, [Mod(x, 10^40), 'y^2]];
recall(K) = [[lift(K[1]), poldegree(K[2])]~, 0];
quotient(K, a, b) = [[a / b], 0];
inexact(K) = [[1.5], 0];
square(K) = [[1, 2; 3, 4], 0];
draw(K) = [random(2^100), 0];
spin(K) = while (1, );
`}

func newTestPool(t *testing.T) *Pool {
	pool := NewPool(1)
	t.Cleanup(pool.Close)
	return pool
}

func randomValue(rng *rand.Rand, depth int) (v Value) {
	if depth == 0 || rng.IntN(3) == 0 {
		n := new(big.Int).Lsh(big.NewInt(rng.Int64N(3)-1), []uint{0, 62, 63, 64, 1000}[rng.IntN(5)])
		return Value{Big: n.Add(n, big.NewInt(rng.Int64N(3)-1))}
	}
	for range rng.IntN(5) {
		v.Items = append(v.Items, randomValue(rng, depth-1))
	}
	return v
}

func TestValuesComeBackAsTheyWent(t *testing.T) {
	pool, rng := newTestPool(t), rand.New(rand.NewPCG(1, 1))
	for range 200 {
		want := randomValue(rng, 4)
		if got, _, err := pool.Call(t.Context(), testScript, nil, "echo", want); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	}
}

func TestAStateServesAnotherChildAndRandomnessIsReset(t *testing.T) {
	first, second := newTestPool(t), newTestPool(t)
	_, state, err := first.Call(t.Context(), testScript, nil, "keep", 12345)
	if err != nil {
		t.Fatal(err)
	}
	if got, _, err := second.Call(t.Context(), testScript, state, "recall"); err != nil || fmt.Sprint(got.Ints()) != "[12345 2]" {
		t.Fatalf("got %v, %v", got, err)
	}
	draws := map[string]bool{}
	for _, pool := range []*Pool{first, first, second} {
		got, _, err := pool.Call(t.Context(), testScript, nil, "draw")
		if draws[got.Big.String()] = true; err != nil || len(draws) > 1 {
			t.Fatalf("drew %v, %v", draws, err)
		}
	}
}

func TestAFailureIsAnErrorAndThePoolGoesOn(t *testing.T) {
	pool := newTestPool(t)
	for _, c := range []struct {
		function, want string
		args           []any
	}{
		{"quotient", "impossible inverse", []any{1, 0}}, {"quotient", "where an integer belongs", []any{1, 2}},
		{"inexact", "where an integer belongs", nil}, {"square", "where an integer belongs", nil},
	} {
		if got, _, err := pool.Call(t.Context(), testScript, nil, c.function, c.args...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s%v gives %v, %v", c.function, c.args, got, err)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, _, err := pool.Call(ctx, testScript, nil, "spin"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a call that is cancelled gives %v", err)
	}
	if got, _, err := pool.Call(t.Context(), testScript, nil, "quotient", 6, 3); err != nil || got.At(0).Int() != 2 || pool.Children() != 1 {
		t.Errorf("afterwards: %v, %v, with %d children", got, err, pool.Children())
	}
}
