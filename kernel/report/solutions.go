package report

import (
	"fmt"
	"math/big"
	"strings"

	"thuemahler/kernel"
)

// Solutions returns the report on a result of Solver.Solve or Solver.Smooth.
// It returns an InputError for a shard, which proves no theorem, and for a result without its account.
func Solutions(result *kernel.Result) (string, error) {
	if err := checkWhole(result.Shard); err != nil {
		return "", err
	}
	if err := checkAccount(result); err != nil {
		return "", err
	}
	var d *document
	if result.SmoothBound > 0 {
		d = newDocument("The smooth values of a binary form")
		d.smoothTheorem(result)
	} else {
		d = newDocument("The solutions of a " + kind(result.Equation) + " equation")
		d.equationTheorem(result)
	}
	d.solutionTable(result)
	d.section("The proof")
	if result.SmoothBound > 0 {
		d.smoothEquation(result)
	}
	d.proof(result)
	return d.finish(result.Proof, arguments(result)), nil
}

func checkWhole(shard kernel.Shard) error {
	if shard.Count > 1 {
		return refuse("shard %d of %d is only a part of the answer, and proves no theorem: merge the shards first",
			shard.Index, shard.Count)
	}
	return nil
}

func kind(e kernel.Equation) string {
	const cubicLength = 4
	switch {
	case len(e.Form) < cubicLength:
		return "Diophantine"
	case len(e.Primes) == 0:
		return "Thue"
	}
	return "Thue--Mahler"
}

// hasLongRHS says that the right side's constant goes by the name m.
func hasLongRHS(e kernel.Equation) bool { return e.RHS.BitLen() > 64 }

func rightSide(e kernel.Equation) string {
	sign, factors := "", []string{}
	if e.Signed {
		sign = `\pm `
	} else if e.RHS.Sign() < 0 {
		sign = "-"
	}
	if e.RHS.BitLen() > 1 || len(e.Primes) == 0 {
		factors = append(factors, constant(e))
	}
	for i, p := range e.Primes {
		factors = append(factors, fmt.Sprintf("%s^{z_{%d}}", integer(p), i+1))
	}
	return sign + strings.Join(factors, ` \cdot `)
}

// constant writes |RHS|.
func constant(e kernel.Equation) string {
	if hasLongRHS(e) {
		return "m"
	}
	return new(big.Int).Abs(e.RHS).String()
}

func (d *document) equationTheorem(result *kernel.Result) {
	e := result.Equation
	d.section("The result")
	d.line("%s Let", hypothesis(result.Proof))
	d.define("F(X, Y)", e.Form, "X", "Y")
	if hasLongRHS(e) {
		d.line("Let")
		d.display("m = " + integer(new(big.Int).Abs(e.RHS)) + ".")
	}
	d.line("The equation")
	d.display("F(X, Y) = " + rightSide(e))
	var conditions []string
	switch {
	case !e.NonPrimitive:
		conditions = append(conditions, `$\gcd(X, Y) = 1$`)
	case len(e.Primes) > 0:
		conditions = append(conditions, `$\gcd(X, Y)$ coprime to $`+integers(e.Primes)+"$")
	}
	if e.CoprimeLeading {
		conditions = append(conditions, `$\gcd(`+integer(new(big.Int).Abs(e.Form[0]))+", Y) = 1$")
	}
	unknowns := "integers $X$, $Y$"
	if len(e.Primes) > 0 {
		unknowns += ` and $z_i \ge 0$`
	}
	if len(conditions) > 0 {
		unknowns += " with " + sentence(conditions)
	}
	if len(result.Solutions) == 0 {
		d.line("has no solution in %s.", unknowns)
	} else {
		d.line("has exactly %s in %s, listed below.", count(len(result.Solutions), "solution"), unknowns)
	}
	d.paragraph(`\end{theorem}`)
}

func (d *document) smoothTheorem(result *kernel.Result) {
	d.section("The result")
	d.line("%s Let", hypothesis(result.Proof))
	d.define("F(X, Y)", result.Equation.Form, "X", "Y")
	property := fmt.Sprintf("$F(X, Y)$ is non-zero and has no prime factor greater than $%d$", result.SmoothBound)
	if len(result.Solutions) == 0 {
		d.line("There are no coprime integers $X$, $Y$ for which %s.", property)
	} else {
		nonNegative := 0
		for _, s := range result.Solutions {
			if s.X.Sign() >= 0 && s.Y.Sign() >= 0 {
				nonNegative++
			}
		}
		d.line("There are exactly %s of coprime integers $X$, $Y$ for which %s.", count(len(result.Solutions), "pair"),
			property)
		d.line(`They are listed below, and include $%d$ with $X \ge 0$ and $Y \ge 0$.`, nonNegative)
	}
	d.paragraph(`\end{theorem}`)
}

func (d *document) smoothEquation(result *kernel.Result) {
	d.line("A prime that divides $F(X, Y)$ for coprime $X$ and $Y$ divides $F(1, 0)$, " +
		"or else $F(x, 1)$ has a root modulo it.")
	if primes := result.Equation.Primes; len(primes) == 0 {
		d.line("No prime up to $%d$ is of that kind.", result.SmoothBound)
	} else {
		d.line("Up to $%d$ this leaves %s.", result.SmoothBound, count(len(primes), "prime"))
	}
	d.line("So the pairs are the solutions of the %s equation", kind(result.Equation))
	d.display("F(X, Y) = " + rightSide(result.Equation) + ".")
}

// value writes F(X, Y) as a product.
func value(e kernel.Equation, s kernel.Solution) string {
	var factors []string
	for i, z := range s.Exponents {
		if z != 0 {
			factors = append(factors, power(integer(e.Primes[i]), z))
		}
	}
	if e.RHS.BitLen() > 1 || len(factors) == 0 {
		factors = append([]string{constant(e)}, factors...)
	}
	if s.Sign*e.RHS.Sign() < 0 {
		factors[0] = "-" + factors[0]
	}
	return strings.Join(factors, ` \cdot `)
}

func (d *document) solutionTable(result *kernel.Result) {
	var rows [][]string
	var widths [3]int
	for _, s := range result.Solutions {
		row := []string{integer(s.X), integer(s.Y), value(result.Equation, s)}
		for i, formula := range row {
			widths[i] = max(widths[i], width(formula))
		}
		rows = append(rows, row)
	}
	header := []string{"$X$", "$Y$", "$F(X, Y)$"}
	switch {
	case len(rows) == 0:
	case widths[0]+widths[1]+widths[2] <= 65:
		d.table("rrl", header, rows)
	case widths[0]+widths[1] <= 36 && widths[2] <= 400:
		d.table(`rr>{\raggedright\arraybackslash}p{0.45\textwidth}`, header, rows)
	default:
		d.list([]string{"X", "Y", "F(X, Y)"}, rows)
	}
}

// arguments are those of the command that gives the result.
func arguments(result *kernel.Result) []string {
	e := result.Equation
	list := func(numbers []*big.Int) string { return strings.Join(mapped(numbers, (*big.Int).String), ",") }
	if result.SmoothBound > 0 {
		return []string{"smooth", "--form=" + list(e.Form), fmt.Sprint("--bound=", result.SmoothBound)}
	}
	words := []string{"solve", "--form=" + list(e.Form), "--rhs=" + e.RHS.String()}
	add := func(wanted bool, word string) {
		if wanted {
			words = append(words, word)
		}
	}
	add(len(e.Primes) > 0, "--primes="+list(e.Primes))
	add(e.Signed, "--signed")
	add(e.CoprimeLeading, "--coprime-leading")
	add(e.NonPrimitive, "--non-primitive")
	return words
}
