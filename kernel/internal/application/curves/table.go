package curves

import (
	"cmp"
	"context"
	"maps"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// A Table has all the curves of a plan. It holds their classes under quadratic twists, and makes the twists on demand.
type Table struct {
	targets []target
	classes []*twistClass
}

// Count returns the number of curves, up to isomorphism over Q.
func (t *Table) Count() (count int64) {
	for _, class := range t.classes {
		for _, i := range class.targets {
			count += class.count(t.targets[i])
		}
	}
	return count
}

// JInvariants returns those of the curves, once each and in increasing order.
func (t *Table) JInvariants() []*big.Rat {
	values := make([]*big.Rat, len(t.classes))
	for i, class := range t.classes {
		values[i] = class.jInvariant()
	}
	slices.SortFunc(values, (*big.Rat).Cmp)
	return slices.CompactFunc(values, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

// A Row is one curve of a Table.
type Row struct {
	Conductor *big.Int
	// Model is the reduced minimal one.
	Model Model
	// IsogenyClass numbers the classes of one conductor from 0, in the order of their first rows.
	IsogenyClass int
	Origin       Origin
}

// An Origin is the first answer that gave a curve. If its task is that of a
// field, the curve is y² = x³ − 27t²·H·x + 27t³·G at the Point, where t is the Twist.
type Origin struct {
	Point form.Point
	Twist int64
}

// EachRow hands over the curves, sorted by conductor and then by model, until there is an error.
// It makes the models of one conductor at a time.
func (t *Table) EachRow(ctx context.Context, use func(Row) error) error {
	levels, err := t.levels(ctx)
	if err != nil {
		return err
	}
	for _, level := range levels {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, row := range t.rowsOf(level) {
			if err := use(row); err != nil {
				return err
			}
		}
	}
	return nil
}

// A level is a conductor, with the numbers of the classes that have a curve of it.
type level struct {
	conductor *big.Int
	// target is that of this one conductor.
	target  target
	classes []int32
}

// levels returns those with a curve, by increasing conductor.
func (t *Table) levels(ctx context.Context) ([]*level, error) {
	levels := map[string]*level{}
	for number, class := range t.classes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, i := range class.targets {
			for _, conductor := range conductorsOf(class.choicesFor(t.targets[i])) {
				key := string(conductor.Bytes())
				if levels[key] == nil {
					levels[key] = &level{conductor: conductor, target: t.targets[i].narrowedTo(conductor)}
				}
				levels[key].classes = append(levels[key].classes, int32(number))
			}
		}
	}
	return slices.SortedFunc(maps.Values(levels), func(a, b *level) int { return a.conductor.Cmp(b.conductor) }), nil
}

// conductorsOf returns the conductors that some choices can give, once each.
func conductorsOf(all []choices) []*big.Int {
	conductors := []*big.Int{big.NewInt(1)}
	for _, local := range all {
		var next []*big.Int
		for f := range maxExponent + 1 {
			if !slices.ContainsFunc(local.list, func(c choice) bool { return c.f == f }) {
				continue
			}
			power := integer.Pow(big.NewInt(local.p), f)
			for _, conductor := range conductors {
				next = append(next, new(big.Int).Mul(conductor, power))
			}
		}
		conductors = next
	}
	return conductors
}

// narrowedTo returns the target of one conductor, which has no other primes.
func (t target) narrowedTo(conductor *big.Int) target {
	narrow := make(target, len(t))
	for i, c := range t {
		f := integer.Valuation(conductor, big.NewInt(c.p))
		narrow[i] = condition{p: c.p, least: f, most: f}
	}
	return narrow
}

// rowsOf returns the curves of one conductor, sorted by model.
func (t *Table) rowsOf(l *level) []Row {
	type curve struct {
		model  Model
		first  twistOf // of its isogeny class
		origin Origin
	}
	var curves []curve
	for _, number := range l.classes {
		class := t.classes[number]
		for _, twist := range twistsOf(class.choicesFor(l.target)) {
			origin := Origin{class.origin.Point, timesModuloSquares(class.origin.Twist, twist.t)}
			curves = append(curves, curve{class.model(twist.t, twist.u), t.firstIsogenous(class, twist.t), origin})
		}
	}
	slices.SortFunc(curves, func(a, b curve) int { return slices.CompareFunc(a.model[:], b.model[:], (*big.Int).Cmp) })
	rows := make([]Row, len(curves))
	isogenyClasses := map[twistOf]int{}
	for i, curve := range curves {
		if _, seen := isogenyClasses[curve.first]; !seen {
			isogenyClasses[curve.first] = len(isogenyClasses)
		}
		rows[i] = Row{l.conductor, curve.model, isogenyClasses[curve.first], curve.origin}
	}
	return rows
}

// A scaledTwist is the twist by t, with the u that scales its equation to a minimal one.
type scaledTwist struct{ t, u int64 }

// twistsOf returns the twist of each way to take one choice at every prime.
func twistsOf(all []choices) []scaledTwist {
	twists := []scaledTwist{{t: 1, u: 1}}
	for _, local := range all {
		var next []scaledTwist
		for _, c := range local.list {
			for _, twist := range twists {
				next = append(next, scaledTwist{t: twist.t * c.factor, u: twist.u * c.u})
			}
		}
		twists = next
	}
	return twists
}

// firstIsogenous returns the first, in a fixed order, of the curves isogenous to a twist of a class (Lemma E11).
func (t *Table) firstIsogenous(class *twistClass, twist int64) twistOf {
	curves := slices.Clone(class.isogenous)
	for i, curve := range curves {
		s := timesModuloSquares(curve.t, twist)
		if t.classes[curve.class].a6.Sign() == 0 { // the twist by −1 is the same curve
			s = max(s, -s)
		}
		curves[i].t = s
	}
	return slices.MinFunc(curves, func(a, b twistOf) int {
		return cmp.Or(cmp.Compare(a.class, b.class), cmp.Compare(a.t, b.t))
	})
}
