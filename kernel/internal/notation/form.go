package notation

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// coefficients returns those of a binary form. A polynomial f in one letter gives Y^d·f(X/Y).
func (r *reader) coefficients(f polynomial, unknowns [2]string, at span) []*big.Int {
	if len(f) == 0 {
		r.refuse(at, "the form is zero")
	}
	if fault, where := inhomogeneity(f, unknowns); fault != "" {
		r.refuse(where, "%s", fault)
	}
	degree := f.degree()
	coefficients := make([]*big.Int, degree+1)
	for i := range coefficients {
		coefficients[i] = new(big.Int)
	}
	for m, t := range f {
		coefficients[degree-m[0]].Set(t.coefficient)
	}
	return coefficients
}

// unknowns returns the letters of a form, X first. The second is empty if there is only one.
func (r *reader) unknowns(tree *node) (unknowns [2]string) {
	var names []string
	for _, letter := range tree.letters() {
		if slices.Contains(names, letter.name) {
			continue
		}
		if len(names) == 2 {
			r.decline("the form must have two unknowns, but %s is a third after %s and %s",
				shorten(letter.name), shorten(names[0]), shorten(names[1]))
		}
		names = append(names, letter.name)
	}
	if len(names) == 0 {
		r.refuse(tree.span, "there is no form: write a polynomial in two letters, such as X^3 - 2Y^3")
	}
	if len(names) == 2 && strings.EqualFold(names[0], names[1]) {
		r.refuse(tree.span, "the unknowns %s and %s differ only in case: use two letters",
			shorten(names[0]), shorten(names[1]))
	}
	slices.SortFunc(names, compareUnknowns)
	copy(unknowns[:], names)
	return unknowns
}

// compareUnknowns puts x first, and other letters in the order of the alphabet and of their indices.
func compareUnknowns(a, b string) int {
	key := func(name string) string {
		name = strings.ToLower(name)
		if name == "x" {
			return ""
		}
		return name
	}
	stem := func(name string) string { return strings.TrimRight(key(name), "0123456789") }
	return cmp.Or(
		cmp.Compare(stem(a), stem(b)),
		cmp.Compare(len(key(a)), len(key(b))),
		cmp.Compare(key(a), key(b)),
	)
}

// inhomogeneity describes the first term of a polynomial in two letters that lacks the degree which most terms have.
func inhomogeneity(f polynomial, unknowns [2]string) (fault string, at span) {
	counts := make([]int, f.degree()+1)
	for m := range f {
		counts[m.degree()]++
	}
	usual := 0
	for degree, count := range counts {
		if count >= counts[usual] {
			usual = degree
		}
	}
	if counts[usual] == len(f) || unknowns[1] == "" {
		return "", span{}
	}
	monomials := f.monomials()
	odd := monomials[slices.IndexFunc(monomials, func(m monomial) bool { return m.degree() != usual })]
	model := monomials[slices.IndexFunc(monomials, func(m monomial) bool { return m.degree() == usual })]
	write := func(m monomial) string { return shorten(plainStyle().term(f[m].coefficient, m, unknowns)) }
	fault = fmt.Sprintf("the form is not homogeneous: the term %s has degree %d, but %s has degree %d",
		write(odd), odd.degree(), write(model), usual)
	return fault, f[odd].from
}
