package report

import (
	"fmt"
	"math/big"

	"thuemahler/kernel"
)

// The values of Units.Method that prove something.
const (
	bySaturation = "saturation"
	byPowers     = "powers"
)

// algebra describes the number field, or the product of fields.
func (d *document) algebra(r *kernel.Result) {
	if len(r.Field.Factors) == 0 {
		d.paragraph(`\subsection*{The number field}`)
		d.line(`Let $a_0 = %s(1, 0)$ and $K = \mathbb{Q}(\theta)$, where $%[1]s(\theta, a_0) = 0$.`, solvedName(r))
		d.field("K", *r.Field)
	} else {
		d.product(r)
	}
	d.line(`The units that were used have regulator $R \approx %s$.`, rounded(big.NewFloat(r.Field.Regulator), 0))
	d.paragraph(`The factorisation of $\mu = a_0 X - \theta Y$ into prime ideals leads to %s.`,
		count(r.IdealEquations, "ideal equation"))
}

func (d *document) product(r *kernel.Result) {
	d.paragraph(`\subsection*{The product of fields}`)
	d.line(`Let $a_0 = %s(1, 0)$ and $K = \mathbb{Q}[x]/(%[1]s(x, a_0))$, and let $\theta$ be the class of $x$.`,
		solvedName(r))
	d.line("Then $K$ is the product of %s $K_i$, one for each irreducible factor of $%s$.",
		count(len(r.Field.Factors), "field"), solvedName(r))
	d.paragraph("Its prime ideals are those of the $K_i$, and its regulator is the product of theirs.")
	for i, factor := range r.Field.Factors {
		d.field(fmt.Sprintf("K_{%d}", i+1), factor)
	}
	d.line("")
}

func (d *document) field(name string, f kernel.Field) {
	degree := len(f.Reduced) - 1
	if degree == 1 {
		d.line(`The field $%s$ is $\mathbb{Q}$.`, name)
		return
	}
	d.line("The field $%s$ is defined by", name)
	d.define("f(x)", f.Reduced, "x", "")
	d.line("It has degree $%d$, signature $(%d, %d)$, discriminant $%s$ and $%d$ roots of unity.",
		degree, f.RealPlaces, f.ComplexPlaces, integer(f.Discriminant), f.RootsOfUnity)
	d.line("Under GRH its class number is $%s$; the proof does not use it.", integer(f.ClassNumber))
}

// units says why the group that was used serves.
func (d *document) units(r *kernel.Result) {
	u := r.Units
	d.paragraph(`\subsection*{The units}`)
	d.line(`Let $T$ be the set of prime ideals that can divide $\mu$.`)
	d.line(`PARI gave a group of $T$-units of rank $%d$,`, u.Rank)
	d.line(`whose valuations have index $%s$ in $\mathbb{Z}^T$.`, integer(u.Index))
	switch u.Method {
	case string(kernel.GRH):
		d.line("That it is the group of all $T$-units \\textbf{was not proved}: it follows from GRH.")
	case bySaturation:
		d.saturation(u, len(r.Field.Factors) > 0)
	case byPowers:
		d.powers(u)
	default:
		d.line("It was proved to be the group of all $T$-units by the method ``%s''.", literal(u.Method))
	}
	d.line("")
}

func (d *document) saturation(u *kernel.Units, isProduct bool) {
	d.line("It was proved to be the group of all $T$-units, by saturation, without GRH and without the class group.")
	d.line("The maximal order, the roots of unity and the generators were verified exactly.")
	switch {
	case isProduct:
		d.line("In each field, a lower bound for the regulator bounds the index of the units,")
		d.line("and they were shown to be saturated at every prime up to that bound.")
	case u.RegulatorLowerBound <= 0:
	case u.SaturatedUpTo < 2:
		d.line("%s, which is more than $R/2$, so that the units are fundamental.", regulatorBound(u))
	default:
		d.line("%s, which bounds the index of the units,", regulatorBound(u))
		d.line("and they were shown to be saturated at every prime up to $%d$.", u.SaturatedUpTo)
	}
	if u.Index.BitLen() > 1 {
		d.line("The whole group was shown to be saturated at every prime that divides the index of its valuations.")
	}
}

func (d *document) powers(u *kernel.Units) {
	d.line("The proof does not need it to be the group of all $T$-units, and does not show that it is.")
	d.line("The maximal order and the generators were verified exactly.")
	if u.RegulatorLowerBound > 0 {
		d.line("%s.", regulatorBound(u))
	}
	d.line("So, without GRH, the group has index at most $L = %s$ among all the $T$-units,", integer(u.IndexBound))
	d.line(`and at each solution it holds $\mu^n$ for some $n$ with $1 \le n \le L$.`)
}

func regulatorBound(u *kernel.Units) string {
	bound := rounded(big.NewFloat(u.RegulatorLowerBound), -1)
	return "The regulator of $K$ was proved to be at least $" + bound + "$"
}
