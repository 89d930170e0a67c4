package kernel

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/form"
)

// checkpointAlways makes every step of the test's calls offer a checkpoint.
func checkpointAlways(t *testing.T) {
	interval := checkpointInterval
	checkpointInterval = 0
	t.Cleanup(func() { checkpointInterval = interval })
}

// solveAndSave returns a result under GRH and all its checkpoints. With one job, their number measures the work.
func solveAndSave(t *testing.T, solver *Solver, e Equation, options Options) (result *Result, saved [][]byte) {
	t.Helper()
	options.AssumeGRH = true
	options.Checkpoint = func(state []byte) error {
		saved = append(saved, state)
		return nil
	}
	result = must(solver.Solve(t.Context(), e, options))(t)
	return result, saved
}

// solveWithKills stops a call at its first checkpoint and resumes it, again and again. What any of
// these checkpoints loses stays lost. The later calls live ever longer, so that the sieve gets to its end.
func solveWithKills(t *testing.T, solver *Solver, e Equation, shard Shard) *Result {
	t.Helper()
	killed := errors.New("killed")
	var last []byte
	for kills := 0; ; kills++ {
		life := 1 << max(kills-5, 0)
		save := func(state []byte) error {
			last = state
			life--
			if life <= 0 {
				return killed
			}
			return nil
		}
		options := Options{AssumeGRH: true, Shard: shard, Resume: last, Checkpoint: save}
		result, err := solver.Solve(t.Context(), e, options)
		if errors.Is(err, killed) {
			continue
		}
		if err != nil || kills == 0 {
			t.Fatalf("%v: after %d kills: %v", e, kills, err)
		}
		return result
	}
}

// branching has solutions that the later rounds meet, and a sieve that branches.
func branching() Equation {
	return Equation{Form: form.Of(1, -23, 5, 24), RHS: big.NewInt(1), Primes: form.Of(2, 3, 5, 7)}
}

func TestEveryCheckpointResumesToTheSameAnswer(t *testing.T) {
	checkpointAlways(t)
	solver := testSolver(t, 1)
	for _, c := range []struct {
		e      Equation
		stride int
	}{{branching(), 1}, {manyPrimes(), 19}} {
		whole, saved := solveAndSave(t, solver, c.e, Options{})
		for i := len(saved) - 1; i >= 0; i -= c.stride {
			resumed, _ := solveAndSave(t, solver, c.e, Options{Resume: saved[i]})
			if fmt.Sprint(resumed.Solutions) != fmt.Sprint(whole.Solutions) {
				t.Fatalf("%v: checkpoint %d gives %d solutions, want %d",
					c.e, i, len(resumed.Solutions), len(whole.Solutions))
			}
		}
	}
}

func TestAResumedCallDoesNotRepeatItsWork(t *testing.T) {
	checkpointAlways(t)
	solver, e := testSolver(t, 1), branching()
	_, saved := solveAndSave(t, solver, e, Options{})
	if _, rest := solveAndSave(t, solver, e, Options{Resume: saved[len(saved)-1]}); len(rest) > 1 {
		t.Errorf("%d steps follow the last checkpoint", len(rest))
	}
	// A round's steps all start from one box, so one that is resumed in mid-round may take another course.
	// But it cannot come back to a state that it has been in.
	_, rest := solveAndSave(t, solver, e, Options{Resume: saved[2]})
	for i, state := range saved[:3] {
		if slices.Equal(rest[0], state) {
			t.Errorf("checkpoint %d follows checkpoint 2", i)
		}
	}
}

func TestACheckpointOfAnotherCallIsIgnored(t *testing.T) {
	checkpointAlways(t)
	solver, shard := testSolver(t, 1), Shard{0, 2}
	want, steps := solveAndSave(t, solver, branching(), Options{Shard: shard})
	lastOf := func(shard Shard, change func(*Equation)) []byte {
		e := branching()
		change(&e)
		_, saved := solveAndSave(t, solver, e, Options{Shard: shard})
		return saved[len(saved)-1]
	}
	own, same := steps[len(steps)-1], func(*Equation) {}
	foreign := map[string][]byte{
		"another form":       lastOf(shard, func(e *Equation) { e.Form = form.Of(1, -20, -38, 7) }),
		"another right side": lastOf(shard, func(e *Equation) { e.RHS = big.NewInt(8) }),
		"other primes":       lastOf(shard, func(e *Equation) { e.Primes = form.Of(2, 3, 5, 11) }),
		"the other shard":    lastOf(Shard{1, 2}, same),
		"another count":      lastOf(Shard{0, 3}, same),
		"the whole equation": lastOf(Shard{}, same),
		"half a checkpoint":  own[:len(own)/2],
		"no checkpoint":      []byte("x"),
	}
	for eighth := range 8 {
		damaged := slices.Clone(own)
		damaged[eighth*len(own)/8] ^= 2
		foreign[fmt.Sprint("damage in eighth ", eighth)] = damaged
	}
	for name, state := range foreign {
		got, redone := solveAndSave(t, solver, branching(), Options{Shard: shard, Resume: state})
		if fmt.Sprint(got.Solutions) != fmt.Sprint(want.Solutions) || len(redone) != len(steps) {
			t.Errorf("%s: %d solutions in %d steps, want %d in %d",
				name, len(got.Solutions), len(redone), len(want.Solutions), len(steps))
		}
	}
}
