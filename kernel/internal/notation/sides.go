package notation

import "math/big"

// sides turns left = right into a form and a product.
func (r *reader) sides(left, right side) Equation {
	if len(left.letters()) == 0 {
		left, right = right, left
	}
	if right.absolute {
		r.refuse(right.span, "only the form may stand in an absolute value")
	}
	both := &node{kind: sumNode, span: span{0, len(r.text)}, operands: []*node{left.node, right.node}}
	r.declineExponentials(both)
	equation := Equation{Unknowns: r.unknowns(both)}
	plusMinus := left.kind == productNode && left.operands[0].kind == plusMinusNode
	if plusMinus {
		left.node = &node{kind: productNode, span: left.span, operands: left.operands[1:]}
	}
	var f polynomial
	if left.absolute || plusMinus {
		f = r.signedSides(left, right, &equation)
	} else {
		f = r.gather(left.node, right.node, &equation)
	}
	if fault, _ := inhomogeneity(f, equation.Unknowns); fault != "" {
		r.decline("%s%s", fault, curveRemark(f))
	}
	equation.Form = r.coefficients(f, equation.Unknowns, left.span)
	return equation
}

// declineExponentials declines the equations whose letters in exponents are not those of one product of numbers.
func (r *reader) declineExponentials(both *node) {
	power := both.find((*node).hasLetterExponent)
	if power == nil {
		return
	}
	if len(both.letters()) == 0 {
		r.decline("there is no form, as all its unknowns are exponents")
	}
	mixed := both.find(func(n *node) bool { return n.hasLetterExponent() && len(n.letters()) > 0 })
	if mixed != nil {
		r.decline("%s has a letter as exponent, and a letter in its base too", r.quote(mixed.span))
	}
}

// signedSides reads |F| = product or ±F = product, where no term can change sides.
func (r *reader) signedSides(left, right side, equation *Equation) polynomial {
	if letters := right.letters(); len(letters) > 0 {
		r.refuse(letters[0].span, "%s must be a number: with ± or an absolute value, the whole form goes on one side",
			shorten(letters[0].name))
	}
	r.product(right.node, equation)
	if left.absolute && !equation.Signed && equation.RHS.Sign() < 0 {
		r.refuse(right.span, "an absolute value cannot be negative")
	}
	equation.Signed = true
	return r.expand(left.node, equation.Unknowns)
}

// gather returns the polynomial side of left = right, and puts the other side into the equation.
// Where the unknowns are all on the left and the product is on the right, both keep their signs.
// Otherwise the constant becomes positive.
func (r *reader) gather(left, right *node, equation *Equation) polynomial {
	f, leftProducts := r.terms(left, equation.Unknowns)
	g, rightProducts := r.terms(right, equation.Unknowns)
	asWritten := len(leftProducts) == 0 && len(right.letters()) == 0
	for m, t := range g.negated() {
		f.add(m, t)
	}
	// Now f + leftProducts = rightProducts.
	switch products := append(leftProducts, rightProducts...); {
	case len(products) > 1:
		r.refuseSecondProduct(products[0], products[1])
	case len(products) == 1:
		r.product(products[0], equation)
		if len(leftProducts) == 1 {
			f = f.negated()
		}
	case equation.Unknowns[1] == "" && asWritten && len(g) > 0:
		equation.RHS = g.constant()
		f.add(monomial{}, g[monomial{}])
	default:
		equation.RHS = new(big.Int).Neg(f.constant())
		delete(f, monomial{})
	}
	if !asWritten && equation.RHS.Sign() < 0 {
		equation.RHS = new(big.Int).Neg(equation.RHS)
		return f.negated()
	}
	return f
}

// isOpen reports whether a node is ± or has a letter as exponent, so that it has no one value.
func isOpen(n *node) bool { return n.kind == plusMinusNode || n.hasLetterExponent() }

// terms splits a side into a polynomial, and the terms that have ± or a letter as exponent.
func (r *reader) terms(side *node, unknowns [2]string) (f polynomial, products []*node) {
	operands := []*node{side}
	if side.kind == sumNode {
		operands = side.operands
	}
	rest := &node{kind: sumNode, span: side.span}
	for _, operand := range operands {
		switch open := operand.find(isOpen); {
		case open == nil:
			rest.operands = append(rest.operands, operand)
		case len(operand.letters()) == 0:
			products = append(products, operand)
		case open.kind == plusMinusNode:
			r.refusePlusMinus(open.span)
		default:
			r.decline("the term %s has both an unknown and a letter as exponent", r.quote(operand.span))
		}
	}
	return r.expand(rest, unknowns), products
}

func (r *reader) refuseSecondProduct(first, second *node) {
	for _, n := range []*node{first, second} {
		if n.find((*node).hasLetterExponent) == nil {
			r.refusePlusMinus(n.span)
		}
	}
	r.decline("the terms %s and %s both have a letter as exponent, and only one may",
		r.quote(first.span), r.quote(second.span))
}

// curveRemark names the question where f is c·y² plus a polynomial in x of degree 3 or 4, or the other way round.
func curveRemark(f polynomial) string {
	for y := range 2 {
		var square monomial
		square[y] = 2
		termsWithY := 0
		for m := range f {
			termsWithY += min(m[y], 1)
		}
		if _, has := f[square]; has && termsWithY == 1 && (f.degree() == 3 || f.degree() == 4) {
			return ". It asks for the integral points of a curve of genus at most one, such as an elliptic curve"
		}
	}
	return ""
}
