package report

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"thuemahler/kernel"
)

const method = `The method is the algorithm of Gherga and Siksek~\cite{GhergaSiksek}, with all the unit equations
reduced and sieved together on a box of valuations and logarithms.`

const productMethod = `They treat an irreducible form. Here a product of number fields, one for each irreducible
factor, takes the place of their field.`

const powersMethod = `The method begins as the algorithm of Gherga and Siksek~\cite{GhergaSiksek}, with all the unit
equations reduced together on a box of valuations and logarithms. It is a \emph{proof by powers}, which needs
only a subgroup of bounded index in the group of units, and ends with a search of the plane in place of their sieve.`

const powersSearch = `The final box bounds the value of the form, and the distance of $X/Y$ from each real root from
below. So it confines $(X, Y)$ to finitely many ellipses. Their points at which the form has the required valuations
were listed, with no use of the units.`

const localRoute = `No number field is needed. There is a local obstruction: at some prime the valuation of $F(X, Y)$,
or else its sign, is never that of the right side. This was decided in exact arithmetic, from the content and the
factors of $F$ or by the recursion of Gherga and Siksek~\cite[Section~2]{GhergaSiksek}.`

const divisorRoute = `No number field is needed. Write $F = c A^k B$, where $c$ is an integer, $A$ is an irreducible
form, and $B$ is a form of positive degree that is prime to $A$. Both have integer coefficients. So at a solution,
$u = A(X, Y)$ is an integer whose $k$-th power divides the right side, and $u$ determines $v = B(X, Y)$ up to sign.
For each of these divisors, $u$ and $v$ leave one homogeneous equation in $X$ and $Y$, whose rational roots give the
ratio $X : Y$. Each pair that was found in this way was checked in the equation in exact arithmetic.`

const rootRoute = `No number field is needed. For each value $c$ of the right side, the polynomial $P - c$ was factored
over the integers. Each root of a linear factor was checked in the equation in exact arithmetic.`

// planarRoute takes the letter of the form.
const planarRoute = `No number field is needed. The form $%s$ has no real root, so it grows like a power of
$\max(|X|, |Y|)$, and all the solutions lie in an ellipse. The points of that ellipse at which the form has the
required valuations were listed, by the recursion of Gherga and Siksek~\cite[Section~2]{GhergaSiksek},
and each was checked in the equation in exact arithmetic.`

// checkAccount returns an InputError unless the result has all that its report states.
func checkAccount(r *kernel.Result) error {
	if err := r.Equation.Validate(); err != nil {
		return err
	}
	direct := []kernel.Method{kernel.MethodLocal, kernel.MethodPlanar, kernel.MethodDivisors, kernel.MethodRoots}
	if slices.Contains(direct, r.Method) || r.Method == kernel.MethodSides && r.Equation.HasSeveralSides() {
		return nil
	}
	if r.Field == nil || lacksFigures(*r.Field) || len(r.SolvedForm) == 0 ||
		!hasSieveAccount(r.Method, r.Units, r.IdealEquations, r.InitialBound, r.FinalBounds) {
		return refuse("the result does not say how it was proved: solve the equation again")
	}
	return checkClaim(r.Proof, r.Units)
}

func lacksFigures(f kernel.Field) bool {
	return f.ClassNumber == nil || f.Discriminant == nil || slices.ContainsFunc(f.Factors, lacksFigures)
}

func hasSieveAccount(
	method kernel.Method, units *kernel.Units, equations *big.Int, first *kernel.InitialBound, last *kernel.Bounds,
) bool {
	return method == kernel.MethodSieve && units != nil && equations != nil && first != nil && last != nil &&
		(units.Method != byPowers || units.IndexBound != nil) &&
		len(first.Bounds.Valuations) == len(last.Valuations) && len(first.Bounds.Arcs) == len(last.Arcs)
}

func checkClaim(proof kernel.Proof, units *kernel.Units) error {
	if proof == kernel.Unconditional && units.Method == string(kernel.GRH) {
		return refuse("the result is said to be unconditional, but its units rest on GRH")
	}
	return nil
}

// proof gives the account of how an equation was solved.
func (d *document) proof(r *kernel.Result) {
	switch r.Method {
	case kernel.MethodLocal:
		d.paragraph("%s", localRoute)
	case kernel.MethodDivisors:
		d.paragraph("%s", divisorRoute)
	case kernel.MethodRoots:
		d.paragraph("%s", rootRoute)
	case kernel.MethodSides:
		d.sides(r)
	case kernel.MethodPlanar:
		d.solvedForm(r)
		d.paragraph(planarRoute, solvedName(r))
	default:
		d.stages(r)
	}
}

// stages gives the account of a proof through a number field, or a product of them.
func (d *document) stages(r *kernel.Result) {
	switch {
	case r.Units.Method == byPowers:
		d.paragraph("%s", powersMethod)
	case len(r.Field.Factors) > 0:
		d.paragraph("%s\n%s", method, productMethod)
	default:
		d.paragraph("%s", method)
	}
	d.solvedForm(r)
	d.algebra(r)
	d.units(r)
	d.bounds(r)
	if r.Units.Method == byPowers {
		d.paragraph(`\subsection*{The search}`)
		d.line("%s", powersSearch)
		d.line("The run examined %s and tested %s.",
			count(r.Sieve.Nodes, "lattice"), count(r.Sieve.Candidates, "candidate"))
	} else {
		d.paragraph(`\subsection*{The sieve}`)
		d.line("The sieve of the final box examined %s of the lattice of exponents, along %s, and tested %s.",
			count(r.Sieve.Nodes, "coset"), count(r.Sieve.Paths, "path"), count(r.Sieve.Candidates, "candidate"))
	}
	d.paragraph("Every solution was checked in the original equation in exact arithmetic.")
}

// solvedName returns the letter of the form that was solved.
func solvedName(r *kernel.Result) string {
	if len(r.SolvedForm) == 0 || sameForm(r) && !changesVariables(r) {
		return "F"
	}
	return "G"
}

func changesVariables(r *kernel.Result) bool {
	return r.Substitution[0] != nil && fmt.Sprint(r.Substitution) != "[1 0 0 1]"
}

func sameForm(r *kernel.Result) bool {
	return slices.EqualFunc(r.SolvedForm, r.Equation.Form, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

func (d *document) solvedForm(r *kernel.Result) {
	if solvedName(r) == "F" {
		return
	}
	d.line("The form that was solved is")
	d.define("G(X, Y)", r.SolvedForm, "X", "Y")
	source := "F(X, Y)"
	if s := r.Substitution; changesVariables(r) {
		source = "F(" + polynomial(s[:2], "X", "Y") + ",\\allowbreak " + polynomial(s[2:], "X", "Y") + ")"
	}
	if s := r.Substitution; r.Equation.OneVariable && changesVariables(r) {
		source = "(" + polynomial(s[2:], "X", "Y") + `) \cdot ` + source
	} else if r.Equation.OneVariable {
		source = `Y \cdot ` + source
	}
	nature := "a primitive irreducible factor"
	switch {
	case r.Field == nil:
		nature = "a primitive factor"
	case len(r.Field.Factors) > 0:
		nature = "a product of distinct primitive irreducible factors"
	}
	d.line("It is %s of $%s$, so at a solution its value divides the right side.", nature, source)
	d.paragraph("In the rest of the proof $X$ and $Y$ are its variables.")
}

func (d *document) bounds(r *kernel.Result) {
	first, last := r.InitialBound.Bounds, r.FinalBounds
	d.paragraph(`\subsection*{The bounds}`)
	d.line(`The theorems of Matveev and Yu on linear forms in logarithms, ` +
		`applied as in \cite[Section~6]{GhergaSiksek},`)
	d.line(`bound the logarithmic height of $\mu$ by $%s$, for all the equations at once.`,
		rounded(r.InitialBound.Height, +1))
	constants := mapped(r.InitialBound.Constants, func(c kernel.Constant) string {
		index := literal(strings.TrimPrefix(c.Name, "c"))
		return fmt.Sprintf(`\mbox{$c_{\textup{%s}} \le %s$}`, index, rounded(c.Value, +1))
	})
	if len(constants) > 0 {
		d.line("The constants of that section are")
		d.line("\\begin{quote}\\raggedright\n%s.\n\\end{quote}", strings.Join(constants, ",\\quad\n"))
	}
	var rows [][]string
	for i, v := range first.Valuations {
		_, index, _ := strings.Cut(v.Prime, "_")
		prime := fmt.Sprintf(
			`\operatorname{ord}_{\mathfrak{p}} \mu, \quad \mathfrak{p} = \mathfrak{p}_{%s,\textup{%s}}`,
			abridged(v.P), literal(index))
		rows = append(rows, []string{prime, upperBound(v.Max), upperBound(last.Valuations[i].Max)})
	}
	for i, arc := range first.Arcs {
		name := fmt.Sprintf(`\Lambda_{%d}`, i+1)
		rows = append(rows, []string{name, upperBound(arc.Lambda), upperBound(last.Arcs[i].Lambda)})
	}
	if len(rows) == 0 {
		d.paragraph("No valuation and no logarithm is unbounded here, so there was nothing to reduce.")
		return
	}
	d.line("Lattice reduction, in %s, lowered the bounds as the table shows.", count(r.Rounds, "round"))
	if r.Units.Method == byPowers {
		d.line(`It worked on the powers $\mu^n$ that lie in the group, so the bounds hold for every solution.`)
	} else {
		d.line("The points that it met outside the smaller boxes were tested one by one, " +
			"so a listed solution can exceed a final bound.")
		d.line("So can the image of a solution under an automorphism of the form.")
	}
	if len(first.Valuations) > 0 {
		d.line(`The $\mathfrak{p}_{p,i}$ are the prime ideals above $p$ at which the valuation of ` +
			`$\mu$ is not bounded in advance.`)
	}
	if len(first.Arcs) > 0 {
		d.line(`When $X/Y$ is on the arc around the $j$-th real root, $\Lambda_j$ is $-\log |\mu_j / \mu_k|$,`)
		d.line(`where $\mu_j$ is the conjugate of $\mu$ at that root and $\mu_k$ is a fixed other one.`)
	}
	d.table("lrr", []string{"", "initial bound", "final bound"}, rows)
}

// abridged writes a prime that the theorem states in full.
func abridged(p *big.Int) string {
	if digits := p.String(); len(digits) > 24 {
		return digits[:10] + `\ldots` + digits[len(digits)-10:]
	}
	return p.String()
}
