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
spoil(K) = my(n = if (K, lift(K[1]), 0)); if (K, K[1] = -1); [n, 0];
fill(K, bytes) = [#vectorsmall(bytes \ 8), 0];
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

func TestEachCallGetsItsOwnStateWhateverTheChildHolds(t *testing.T) {
	pool, rng := newTestPool(t), rand.New(rand.NewPCG(2, 2))
	states := []State{nil}
	for range 100 {
		i := rng.IntN(len(states))
		if rng.IntN(10) == 0 {
			_, state, err := pool.Call(t.Context(), testScript, states[i], "keep", len(states))
			if err != nil {
				t.Fatal(err)
			}
			states = append(states, state)
		}
		got, _, err := pool.Call(t.Context(), testScript, states[i], "spoil")
		if err != nil || got.Int() != i {
			t.Fatalf("state %d came as %v, %v", i, got, err)
		}
	}
}

func TestAChildIsSentAScriptAndAStateOnce(t *testing.T) {
	c := &child{loaded: map[*Script]bool{}}
	r := request{script: testScript, closure: "state->recall(state)", state: make(State, 1000)}
	first, second := len(c.encode(r)), len(c.encode(r))
	if first-second != len(testScript.Source)+len(r.state) {
		t.Errorf("the messages have %d and %d bytes", first, second)
	}
}

func TestAStackPastItsLimitIsAnOverflow(t *testing.T) {
	const limit = 64 << 20
	pool := newTestPool(t)
	pool.LimitStacks(limit)
	_, _, err := pool.Call(t.Context(), testScript, nil, "fill", limit)
	if overflow, ok := errors.AsType[*OverflowError](err); !ok || overflow.StackBytes != limit {
		t.Errorf("a call past the limit gives %v", err)
	}
	for range 2 { // The stack grows, shrinks and grows again.
		got, _, err := pool.Call(t.Context(), testScript, nil, "fill", limit/3)
		if err != nil || got.Int() != limit/3/8 {
			t.Errorf("a call within the limit gives %v, %v", got, err)
		}
	}
}
