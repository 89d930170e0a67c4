package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"
	"time"
)

// The flags of thueinit.
const uncertified, certified = 0, 1

// gp returns the process that runs a script, which prints lists of solutions.
func gp(script string, limit time.Duration) process {
	args := []string{"-q", "-f", "-D", "parisizemax=2G", "-D", "nbthreads=1"}
	return process{program: "gp", args: args, input: script, read: readGP, limit: limit}
}

// thueScript solves Thue equations one after the other. An error of PARI's counts as a refusal.
func thueScript(flag int, problems ...problem) string {
	var script strings.Builder
	for _, p := range problems {
		fmt.Fprintf(&script, "iferr(print(thue(thueinit(Pol([%s]), %d), %v)), E, quit(%d))\n",
			commas(p.Form), flag, p.RHS, statusRefused)
	}
	return script.String()
}

// readGP reads GP's vectors of pairs, which are JSON too.
func readGP(r io.Reader) (answers []answer, err error) {
	decoder := json.NewDecoder(r)
	for decoder.More() {
		var pairs [][2]json.Number
		if err := decoder.Decode(&pairs); err != nil {
			return nil, err
		}
		a := answer{count: len(pairs)}
		for _, pair := range pairs {
			a.points = append(a.points, point{pair[0].String(), pair[1].String()})
		}
		answers = append(answers, a)
	}
	return answers, nil
}

// checkAgainstPARI checks a comparison on Thue equations, whose other process is gp.
func checkAgainstPARI(c comparison, problems ...problem) error {
	theirs := c.other.answers
	if c.other.unfinished != "" {
		theirs = make([]answer, len(problems))
	}
	if len(c.ours.answers) != len(problems) || len(theirs) != len(problems) {
		return fmt.Errorf("%d equations, but %d answers and %d of gp", len(problems), len(c.ours.answers), len(theirs))
	}
	for i, p := range problems {
		if err := p.check(c.ours.answers[i]); err != nil {
			return err
		}
		if err := p.checkThue(c.ours.answers[i], theirs[i]); err != nil {
			return err
		}
	}
	return nil
}

// againstPARI measures one Thue equation, which we solve unconditionally.
func (b *bench) againstPARI(p problem, flag int, limit time.Duration) (comparison, error) {
	p.AssumeGRH = false
	p.NonPrimitive = true
	c, err := b.compare(b.solving(p), gp(thueScript(flag, p), limit), baselineLimit)
	if err != nil {
		return comparison{}, err
	}
	return c, checkAgainstPARI(c, p)
}

// A mean is the geometric mean of our time over PARI's, where both finish.
type mean struct {
	logs  float64
	count int
}

func (m *mean) add(c comparison) {
	if c.other.unfinished == "" {
		m.logs += math.Log(c.ours.cpu / c.other.cpu)
		m.count++
	}
}

func (m mean) String() string {
	if m.count == 0 {
		return ""
	}
	return rounded(math.Exp(m.logs/float64(m.count)), 2)
}

// lebesgueNagell is the Thue equation of a² − 2 = b^p, with the coefficients C(p, k)·2^⌊k/2⌋.
func lebesgueNagell(p int64) problem {
	var form []*big.Int
	for k := range p + 1 {
		c := new(big.Int).Binomial(p, k)
		form = append(form, c.Lsh(c, uint(k/2)))
	}
	return problem{name: fmt.Sprint("a² − 2 = b^", p), Form: form, RHS: big.NewInt(1)}
}

// degree compares with flag 0, which is PARI's fastest, and for the right side ±1 is unconditional too.
func (b *bench) degree() error {
	b.header("p", "PARI CPU s", "CPU s", "ours / PARI", "proof")
	for _, p := range []int64{7, 11, 13, 17, 19, 23, 29, 31} {
		c, err := b.againstPARI(lebesgueNagell(p), uncertified, 40*time.Second)
		if err != nil {
			return err
		}
		b.row(c, fmt.Sprint(p), c.other.seconds(), c.ours.seconds(), ratio(c.ours, c.other), c.answer().units.Method)
	}
	return nil
}

// single compares whole processes: on a tiny equation, and then on those of PARI's tests and manual.
func (b *bench) single() error {
	tiny := problem{name: "X³ − 2Y³ = 6", Form: integers(1, 0, 0, -2), RHS: big.NewInt(6)}
	b.header("equation", "PARI CPU s", "CPU s", "ours / PARI")
	var m mean
	for _, p := range append([]problem{tiny}, b.inFile("thue")...) {
		c, err := b.againstPARI(p, certified, 3*time.Second)
		if err != nil {
			return err
		}
		b.row(c, p.name, c.other.seconds(), c.ours.seconds(), ratio(c.ours, c.other))
		m.add(c)
	}
	b.row(noComparison, fmt.Sprintf("geometric mean of the %d that PARI finishes", m.count), "", "", m.String())
	return nil
}
