package question

import (
	"context"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/factoring"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/prime"
)

// ShortVariables returns a substitution that shortens the coefficients by enough to pay, or else the identity.
func (q Question) ShortVariables(ctx context.Context) (form.Substitution, error) {
	short, change, err := q.Form.Shorten(ctx)
	if err != nil || short.Bits()+8 >= q.Form.Bits() {
		return form.Identity(), err
	}
	return change, nil
}

const (
	// easyBits is the length up to which a number is quick to factor.
	easyBits = 100
	// maxHeight limits the search for a value of the form that is quick to factor.
	maxHeight = 12
)

// UsableVariables returns a substitution after which a0·ad ≠ 0, and a0 is quick to factor if
// some small value of the form is. It is the identity if that will do.
func (q Question) UsableVariables(ctx context.Context) (form.Substitution, error) {
	first := form.Pt(1, 0)
	best := q.effortAt(first)
	for height := int64(1); height <= maxHeight && !best.easy(); height++ {
		for _, point := range pointsOfHeight(height) {
			if err := ctx.Err(); err != nil {
				return form.Substitution{}, err
			}
			if effort := q.effortAt(point); slices.Compare(effort[:], best[:]) < 0 {
				first, best = point, effort
			}
		}
	}
	// The form has at most d roots, so this ends.
	second := complement(first)
	for q.Form.At(second).Sign() == 0 {
		second = second.Plus(big.NewInt(1), first)
	}
	return form.Substitution{first, second}, nil
}

// An effort orders the values of the form as leading coefficients: the length of
// the part that is hard to factor, and then of the part that the demands do not cover.
type effort [2]int

func (e effort) easy() bool { return e[0] <= easyBits }

func (q Question) effortAt(point form.Point) effort {
	value := q.Form.At(point)
	if value.Sign() == 0 {
		return effort{1 << 30}
	}
	foreign := integer.Split(value, q.Primes(), make([]int, len(q.Demands)))
	if foreign.BitLen() <= easyBits {
		return effort{easyBits, foreign.BitLen()}
	}
	_, rough := factoring.SmallDivisors(foreign, 1<<12)
	hard := rough.BitLen()
	if hard <= 12*easyBits && prime.Probable(rough) {
		hard /= 4 // it needs only a proof that it is prime
	}
	return effort{max(hard, easyBits), foreign.BitLen()}
}

// pointsOfHeight returns the primitive points, one of each opposite pair, with max(|X|, |Y|) = height.
func pointsOfHeight(height int64) (points []form.Point) {
	for y := int64(0); y <= height; y++ {
		for x := height; x >= -height; x-- {
			point := form.Pt(x, y)
			if max(x, -x, y) == height && point.Primitive().Compare(point) == 0 {
				points = append(points, point)
			}
		}
	}
	return points
}

// complement returns a point that makes a basis of Z² with a primitive one.
func complement(point form.Point) form.Point {
	var a, b big.Int
	new(big.Int).GCD(&a, &b, point[0], point[1])
	return form.Point{b.Neg(&b), &a}
}
