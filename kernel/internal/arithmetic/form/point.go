package form

import "math/big"

// A Point is (X, Y).
type Point [2]*big.Int

// Pt returns the point (x, y).
func Pt(x, y int64) Point { return Point{big.NewInt(x), big.NewInt(y)} }

// Plus returns p + t·q.
func (p Point) Plus(t *big.Int, q Point) Point {
	r := q.Times(t)
	return Point{r[0].Add(r[0], p[0]), r[1].Add(r[1], p[1])}
}

// Times returns t·p.
func (p Point) Times(t *big.Int) Point {
	return Point{new(big.Int).Mul(t, p[0]), new(big.Int).Mul(t, p[1])}
}

// Cross returns the determinant of p and q.
func (p Point) Cross(q Point) *big.Int {
	cross := new(big.Int).Mul(p[0], q[1])
	return cross.Sub(cross, new(big.Int).Mul(p[1], q[0]))
}

// Compare orders points by X, and then by Y.
func (p Point) Compare(q Point) int {
	if order := p[0].Cmp(q[0]); order != 0 {
		return order
	}
	return p[1].Cmp(q[1])
}

// A Substitution sends (X, Y) to X·s[0] + Y·s[1].
type Substitution [2]Point

// Identity returns the substitution that changes nothing.
func Identity() Substitution { return Substitution{Pt(1, 0), Pt(0, 1)} }

// Then returns the substitution p ↦ s(inner(p)), so that F∘s∘inner is F∘s.Then(inner).
func (s Substitution) Then(inner Substitution) Substitution {
	return Substitution{s.Apply(inner[0]), s.Apply(inner[1])}
}

// Determinant returns the determinant.
func (s Substitution) Determinant() *big.Int { return s[0].Cross(s[1]) }

// Inverse returns the inverse, up to sign, of a substitution of determinant ±1.
func (s Substitution) Inverse() Substitution {
	return Substitution{{s[1][1], new(big.Int).Neg(s[0][1])}, {new(big.Int).Neg(s[1][0]), s[0][0]}}
}

// IsIdentity reports whether the substitution changes nothing.
func (s Substitution) IsIdentity() bool {
	return s[0].Compare(Pt(1, 0)) == 0 && s[1].Compare(Pt(0, 1)) == 0
}

// Apply returns the image of p.
func (s Substitution) Apply(p Point) Point { return s[0].Times(p[0]).Plus(p[1], s[1]) }

// Primitive returns the multiple of a nonzero point with coprime coordinates and Y > 0, or else (1, 0).
func (p Point) Primitive() Point {
	g := new(big.Int).GCD(nil, nil, p[0], p[1])
	return Point{new(big.Int).Quo(p[0], g), new(big.Int).Quo(p[1], g)}.Upper()
}

// Upper returns the one of ±p with Y > 0, or else with X ≥ 0.
func (p Point) Upper() Point {
	if p[1].Sign() < 0 || (p[1].Sign() == 0 && p[0].Sign() < 0) {
		return p.Opposite()
	}
	return p
}

// Opposite returns −p.
func (p Point) Opposite() Point { return Point{new(big.Int).Neg(p[0]), new(big.Int).Neg(p[1])} }
