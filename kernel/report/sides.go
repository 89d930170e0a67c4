package report

import (
	"strconv"

	"thuemahler/kernel"
	"thuemahler/kernel/internal/notation"
)

const rangeSplit = `The inequality is one equation $|F| = c$ for each positive integer $c$ in its range.`

const rangeZeros = `The zeros of $F$ other than $(0, 0)$ are those of its linear factors, which were found by
factoring it.`

const sidesSplit = `Right sides that differ only in the primes of the equation, and in a small product of $2$, $3$, $5$
and $7$, form a group. Where it needs a number field, a group was solved at once, by allowing $F$ at each prime
every valuation that one of its members does. The table counts the right sides that each route settled.`

const sidesStages = `The last route bounds the solutions by the theorems of Matveev and Yu, lowers the bounds by lattice
reduction, and searches what is left. The bounds differ from group to group, and are not listed here. The report on the
equation with a single right side gives the field, the units and the bounds of a proof for that one.`

// relation writes the equation or the inequality of a theorem.
func relation(e kernel.Equation) string {
	left := lettersOf(e).function()
	if !e.HasSeveralSides() {
		return left + " = " + rightSide(e)
	}
	if e.Range != nil {
		return notation.LaTeXInequality(left, notation.Range(*e.Range))
	}
	text := `\{` + integers(e.RightSides) + `\}`
	if e.Signed {
		text = `\pm ` + text
	}
	for _, factor := range powers(e) {
		text += ` \cdot ` + factor
	}
	return left + ` \in ` + text
}

func relationName(e kernel.Equation) string {
	if e.Range != nil {
		return "inequality"
	}
	return "equation"
}

// sides gives the account of a proof with several right sides.
func (d *document) sides(r *kernel.Result) {
	if bounds := r.Equation.Range; bounds != nil {
		d.line("%s", rangeSplit)
		if bounds.Least.Sign() == 0 {
			d.line("%s", rangeZeros)
		}
	}
	var rows [][]string
	for _, route := range []struct {
		method kernel.Method
		name   string
	}{
		{kernel.MethodLocal, "an obstruction at one prime, or in the sign"},
		{kernel.MethodRoots, "the factors of a polynomial"},
		{kernel.MethodDivisors, "the divisors of the right side"},
		{kernel.MethodPlanar, "a search of an ellipse that holds all solutions"},
		{kernel.MethodSieve, `the algorithm of Gherga and Siksek~\cite{GhergaSiksek}`},
	} {
		if settled := r.Routes[route.method]; settled > 0 {
			rows = append(rows, []string{`\text{` + route.name + "}", strconv.Itoa(settled)})
		}
	}
	if len(rows) > 0 {
		d.paragraph("%s", sidesSplit)
		d.table("lr", []string{"route", "right sides"}, rows)
	}
	if r.Routes[kernel.MethodSieve] > 0 {
		d.paragraph("%s", sidesStages)
	}
	d.paragraph("Every solution was checked in the original %s in exact arithmetic.", relationName(r.Equation))
}
