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

// checkAccount returns an InputError unless the result has all that its report states.
func checkAccount(r *kernel.Result) error {
	if err := r.Equation.Validate(); err != nil {
		return err
	}
	if r.Method == kernel.MethodLocal || r.Method == kernel.MethodPlanar {
		return nil
	}
	if r.Field == nil || r.Field.ClassNumber == nil || len(r.SolvedForm) == 0 ||
		!hasSieveAccount(r.Method, r.Units, r.IdealEquations, r.InitialBound, r.FinalBounds) {
		return refuse("the result does not say how it was proved: solve the equation again")
	}
	return checkClaim(r.Proof, r.Units)
}

func hasSieveAccount(
	method kernel.Method, units *kernel.Units, equations *big.Int, first *kernel.InitialBound, last *kernel.Bounds,
) bool {
	return method == kernel.MethodSieve && units != nil && equations != nil && first != nil && last != nil &&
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
		d.line("No number field is needed. There is a local obstruction: at some prime the valuation of $F(X, Y)$,")
		d.paragraph(`or else its sign, is never that of the right side. This was decided in exact arithmetic,
by the recursion of Gherga and Siksek~\cite[Section~2]{GhergaSiksek}.`)
	case kernel.MethodPlanar:
		d.solvedForm(r)
		d.line("No number field is needed. The form has no real root, so it grows like a power of $\\max(|X|, |Y|)$,")
		d.line("and all the solutions lie in an ellipse. The points of that ellipse at which the form has the")
		d.paragraph(`required valuations were listed, by the recursion ` +
			`of Gherga and Siksek~\cite[Section~2]{GhergaSiksek},
and each was checked in the equation in exact arithmetic.`)
	default:
		d.paragraph("%s", method)
		d.solvedForm(r)
		d.field(r)
		d.units(r.Units)
		d.bounds(r)
		d.paragraph(`\subsection*{The sieve}`)
		d.line("The sieve of the final box examined %s of the lattice of exponents, along %s, and tested %s.",
			count(r.Sieve.Nodes, "coset"), count(r.Sieve.Paths, "path"), count(r.Sieve.Candidates, "candidate"))
		d.paragraph("Every solution was checked in the original equation in exact arithmetic.")
	}
}

func sameForm(r *kernel.Result) bool {
	return slices.EqualFunc(r.SolvedForm, r.Equation.Form, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

func (d *document) solvedForm(r *kernel.Result) {
	if sameForm(r) || len(r.SolvedForm) == 0 {
		return
	}
	d.line("The form that was solved is")
	d.define("G(X, Y)", r.SolvedForm, "X", "Y")
	source := "F(X, Y)"
	if s := r.Substitution; s[0] != nil && fmt.Sprint(s) != "[1 0 0 1]" {
		source = "F(" + polynomial(s[:2], "X", "Y") + ",\\allowbreak " + polynomial(s[2:], "X", "Y") + ")"
	}
	d.paragraph("It is a primitive irreducible factor of $%s$, "+
		"and in the rest of the proof $X$ and $Y$ are its variables.", source)
}

func (d *document) field(r *kernel.Result) {
	f, form := r.Field, "G"
	if sameForm(r) {
		form = "F"
	}
	d.paragraph(`\subsection*{The number field}`)
	d.line(`Let $a_0 = %s(1, 0)$ and $K = \mathbb{Q}(\theta)$, where $%[1]s(\theta, a_0) = 0$. `+
		`The field $K$ is also defined by`, form)
	d.define("f(x)", f.Reduced, "x", "")
	d.line("It has degree $%d$, signature $(%d, %d)$, discriminant $%s$ and $%d$ roots of unity.",
		len(f.Reduced)-1, f.RealPlaces, f.ComplexPlaces, integer(f.Discriminant), f.RootsOfUnity)
	d.line(`The units that were used have regulator $R \approx %s$.`, rounded(big.NewFloat(f.Regulator), 0))
	d.line("Under GRH the class number is $%s$; the proof does not use it.", integer(f.ClassNumber))
	d.paragraph(`The factorisation of $\mu = a_0 X - \theta Y$ into prime ideals leads to %s.`,
		count(r.IdealEquations, "ideal equation"))
}

func (d *document) units(u *kernel.Units) {
	d.paragraph(`\subsection*{The units}`)
	d.line(`Let $T$ be the set of prime ideals that can divide $\mu$. PARI gave a group of $T$-units of rank $%d$,`,
		u.Rank)
	d.line(`whose valuations have index $%s$ in $\mathbb{Z}^T$.`, integer(u.Index))
	switch u.Method {
	case string(kernel.GRH):
		d.paragraph("That it is the group of all $T$-units \\textbf{was not proved}: it follows from GRH.")
	case "saturation":
		d.line("It was proved to be the group of all $T$-units, without GRH and without the class group.")
		d.line("The maximal order, the roots of unity and the generators were verified exactly.")
		if u.RegulatorLowerBound > 0 {
			d.line("The regulator of $K$ was proved to be at least $%s$,",
				rounded(big.NewFloat(u.RegulatorLowerBound), -1))
			if u.SaturatedUpTo < 2 {
				d.line("which is more than $R/2$, so that the units are fundamental.")
			} else {
				d.line("which bounds the index of the units, "+
					"and they were shown to be saturated at every prime up to $%d$.", u.SaturatedUpTo)
			}
		}
		if u.Index.BitLen() > 1 {
			d.line("The whole group was shown to be saturated at every prime that divides the index of its valuations.")
		}
		d.line("")
	default:
		d.paragraph("It was proved to be the group of all $T$-units by the method ``%s''.", literal(u.Method))
	}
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
	d.line("The points that it met outside the smaller boxes were tested one by one, " +
		"so a listed solution can exceed a final bound.")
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
