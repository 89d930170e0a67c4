package notation

import (
	"math/big"
	"strings"
)

// A Range is Least ≤ |F| ≤ Most.
type Range struct{ Least, Most *big.Int }

// membership reads the "±{1, 8, 27} * 5^a" that follows "F ∈". A set of one number gives a plain equation.
func (p *parser) membership(left side) Equation {
	signed := p.accept(plusMinus)
	start := p.peek()
	members := p.set()
	factors := &node{kind: numberNode, span: start.span, value: big.NewInt(1)}
	if next := p.peek().kind; p.accept(times) || next == number {
		factors = p.product()
	}
	p.expectConditions()
	equation := p.formTimes(left, factors)
	for _, power := range equation.Powers {
		if power.Shift < 0 {
			p.refuse(factors.span, "nothing may be subtracted in an exponent that follows a set")
		}
	}
	seen := map[string]bool{}
	for _, member := range members {
		member = p.multiplyIntegers(member, equation.RHS, start.span)
		if left.absolute && !signed && !equation.Signed && member.Sign() < 0 {
			p.refuse(start.span, "an absolute value cannot be negative")
		}
		if key := member.Text(16); !seen[key] {
			seen[key] = true
			equation.RightSides = append(equation.RightSides, member)
		}
	}
	equation.Signed = equation.Signed || signed || left.absolute
	equation.RHS = big.NewInt(1)
	if len(equation.RightSides) == 1 {
		equation.RHS = equation.RightSides[0]
		equation.RightSides = nil
	}
	return equation
}

// set reads numbers in braces. A member ±n stands for two.
func (p *parser) set() (members []*big.Int) {
	if first := p.take(); first.text != "{" {
		p.refuse(first.span, "write the right sides in braces, as in {1, 8, 27}: other brackets may mean an interval")
	}
	for more := true; more; more = p.accept(comma) {
		if t := p.peek(); t.kind == number && len(t.text) > 1 && t.text[0] == '0' {
			p.refuse(t.span, "%s starts with 0: write each number without separators", p.quote(t.span))
		}
		both := p.accept(plusMinus)
		tree := p.product()
		if !both {
			tree = p.sumFrom(tree)
		}
		member := p.constant(tree, "a member of the set")
		members = append(members, member)
		if both {
			members = append(members, new(big.Int).Neg(member))
		}
	}
	if p.peek().text != "}" || !p.accept(closing) {
		p.unexpected(`a comma or the closing "}"`)
	}
	return members
}

// refuseListAfterEquals says how to write what F = {1, 8} means.
func (p *parser) refuseListAfterEquals() {
	if p.peek().kind == opening && p.peekAt(1).kind == number && p.peekAt(2).kind == comma {
		p.refuse(p.peek().span, "several right sides are written with ∈ or in, as in X^3 - 2Y^3 in {1, 8}")
	}
}

func (r *reader) constant(tree *node, what string) *big.Int {
	if tree.find(func(n *node) bool { return n.kind == letterNode || n.kind == plusMinusNode }) != nil {
		r.refuse(tree.span, "%s must be one number, and %s is not", what, r.quote(tree.span))
	}
	return r.expand(tree, [2]string{}).constant()
}

// formTimes reads a form and a product, where no term can change sides.
func (r *reader) formTimes(left side, product *node) Equation {
	if letters := product.letters(); len(letters) > 0 {
		r.refuse(letters[0].span, "%s must be a number: the whole form goes on the left", shorten(letters[0].name))
	}
	if open := left.find(isOpen); open != nil {
		r.refuse(open.span, "with a set or an inequality, the form can have no ± and no letter as exponent")
	}
	equation := Equation{Unknowns: r.unknowns(left.node)}
	r.product(product, &equation)
	f := r.expand(left.node, equation.Unknowns)
	if fault, _ := inhomogeneity(f, equation.Unknowns); fault != "" {
		r.decline("%s", fault)
	}
	equation.Form = r.coefficients(f, equation.Unknowns, left.span)
	return equation
}

// inequality reads the rest of |F| ≤ m or k ≤ |F| ≤ m, each also with < or from right to left.
func (p *parser) inequality(first side) Equation {
	chain := []side{first}
	var relations []token
	for p.peek().kind == comparison && len(relations) < 2 {
		relations = append(relations, p.take())
		chain = append(chain, p.side())
	}
	p.expectConditions()
	at := 1
	if len(first.letters()) > 0 {
		at = 0
	}
	unsupported := func() {
		p.decline("its sides are joined by %s, and the only inequalities that are solved bound an absolute value "+
			"from above, as in |F| <= 100 or 0 < |F| <= 100", p.quote(relations[0].span))
	}
	if !chain[at].absolute || at == 0 && len(relations) > 1 {
		unsupported()
	}
	var bounds Range
	for i, relation := range relations {
		other, isUpper := chain[i+1], relation.text[0] == '<'
		if i < at {
			other, isUpper = chain[i], !isUpper
		}
		end, inward := &bounds.Least, int64(1)
		if isUpper {
			end, inward = &bounds.Most, -1
		}
		if relation.text == "!=" || other.absolute || *end != nil {
			unsupported()
		}
		if strings.HasSuffix(relation.text, "=") {
			inward = 0
		}
		*end = new(big.Int).Add(p.constant(other.node, "a bound"), big.NewInt(inward))
	}
	if bounds.Most == nil {
		unsupported()
	}
	if bounds.Least == nil || bounds.Least.Sign() < 0 {
		bounds.Least = new(big.Int)
	}
	if bounds.Least.Cmp(bounds.Most) > 0 {
		p.refuse(relations[0].span, "no absolute value lies within these bounds")
	}
	equation := p.formTimes(chain[at], &node{kind: numberNode, span: first.span, value: big.NewInt(1)})
	equation.Range = &bounds
	return equation
}

// relation writes the question without its conditions, given its left side.
func (s style) relation(left string, e Equation) string {
	switch {
	case e.Range != nil:
		return s.inequality(left, *e.Range)
	case len(e.RightSides) > 0:
		return left + " " + s.relations["∈"] + " " + s.setProduct(e)
	}
	return left + " = " + s.product(e)
}

func (s style) inequality(left string, r Range) string {
	atMost := " " + s.relations["<="] + " "
	text := "|" + left + "|" + atMost + r.Most.String()
	switch least := r.Least.String(); least {
	case "0":
		return text
	case "1":
		return "0 < " + text
	default:
		return least + atMost + text
	}
}

func (s style) setProduct(e Equation) string {
	members := make([]string, len(e.RightSides))
	for i, side := range e.RightSides {
		members[i] = side.String()
	}
	text := s.setOpening + strings.Join(members, ", ") + s.setClosing
	if e.Signed {
		text = s.plusMinus + text
	}
	for _, power := range e.Powers {
		text += s.times + s.raised(power.Base.String(), power)
	}
	return text
}
