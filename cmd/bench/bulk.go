package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"time"
)

const (
	maxCoefficient, maxRightSide = 20, 10
	// formLimit is the time that gp gets for one random equation.
	formLimit = time.Second
)

// A class is a kind of random equation.
type class struct {
	degree int
	monic  bool
	size   int
}

var classes = []class{
	{3, true, 100}, {3, false, 100}, {4, true, 100}, {4, false, 100},
	{5, true, 30}, {5, false, 30}, {7, true, 20}, {7, false, 20},
}

func (k class) String() string {
	if k.monic {
		return fmt.Sprintf("degree %d, monic", k.degree)
	}
	return fmt.Sprintf("degree %d, not monic", k.degree)
}

func (k class) draw(rng *rand.Rand) problem {
	form := integers(1)
	if !k.monic {
		form = integers(2 + rng.Int64N(maxCoefficient-1))
	}
	for range k.degree {
		form = append(form, big.NewInt(rng.Int64N(2*maxCoefficient+1)-maxCoefficient))
	}
	rhs := big.NewInt(1 + rng.Int64N(maxRightSide))
	return problem{name: fmt.Sprintf("[%s] = %v", commas(form), rhs), Form: form, RHS: rhs}
}

// sample draws the irreducible equations of a class, and sorts them by whether gp solves them within formLimit.
func (k class) sample() (solved, leftOut []problem, err error) {
	rng := rand.New(rand.NewPCG(1, uint64(k.degree)))
	for len(solved)+len(leftOut) < k.size {
		p := k.draw(rng)
		script := fmt.Sprintf("if(!polisirreducible(Pol([%s])), quit)\n", commas(p.Form)) + thueScript(certified, p)
		trial, err := gp(script, formLimit).once()
		switch {
		case err != nil:
			return nil, nil, err
		case trial.unfinished != "":
			leftOut = append(leftOut, p)
		case len(trial.answers) > 0:
			solved = append(solved, p)
		}
	}
	return solved, leftOut, nil
}

// batch returns the process that solves Thue equations one after the other.
func (b *bench) batch(problems []problem) process {
	var input strings.Builder
	for _, p := range problems {
		fmt.Fprintf(&input, `{"form": [%s], "rhs": %v}`+"\n", commas(p.Form), p.RHS)
	}
	args := []string{"batch", "-", "--non-primitive", "--jobs=1"}
	return process{program: b.binary, args: args, input: input.String(), read: readResults(nil)}
}

// bulk compares a batch with a loop in gp, on the equations that gp solves in time.
// We solve the others too, outside the ratio.
func (b *bench) bulk() error {
	b.header("forms", "compared", "PARI CPU s", "CPU s", "ours / PARI", "left out", "our CPU s on those")
	var m mean
	for _, k := range classes {
		solved, leftOut, err := k.sample()
		if err != nil {
			return err
		}
		c, err := b.compareBatch(solved, gp(thueScript(certified, solved...), 0))
		if err != nil {
			return err
		}
		alone := bench{binary: b.binary}
		rest, err := alone.compareBatch(leftOut, process{})
		if err != nil {
			return err
		}
		b.row(c, k.String(), fmt.Sprint(len(solved)), c.other.seconds(), c.ours.seconds(), ratio(c.ours, c.other),
			fmt.Sprint(len(leftOut)), rest.ours.seconds())
		m.add(c)
	}
	b.row(noComparison, "geometric mean", "", "", "", m.String(), "", "")
	return nil
}

func (b *bench) compareBatch(problems []problem, pari process) (comparison, error) {
	if len(problems) == 0 {
		return noComparison, nil
	}
	c, err := b.compare(b.batch(problems), pari, baselineLimit)
	if err != nil {
		return comparison{}, err
	}
	return c, checkAgainstPARI(c, problems...)
}
