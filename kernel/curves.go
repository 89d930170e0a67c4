package kernel

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"thuemahler/kernel/internal/application/curves"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/parallel"
	question "thuemahler/kernel/internal/stage/1-question"
)

// A CurveList has every elliptic curve over Q of one conductor that has no rational
// point of order 2. Curves with such a point are not covered. It is plain data.
type CurveList struct {
	Conductor *big.Int
	// Curves are sorted by their models.
	Curves []Curve
	Proof  Proof
	// Fields are the cubic fields that the conductor allows, by increasing |discriminant|.
	Fields []CubicField
}

// A Curve is y² + a1·xy + a3·y = x³ + a2·x² + a4·x + a6, with its origin. It is isomorphic to
// y² = x³ − 27·Twist²·H·x + 27·Twist³·G, where H and G are the covariants of Form at (X, Y).
type Curve struct {
	// Model is the reduced minimal model a1, a2, a3, a4, a6.
	Model [5]*big.Int
	// Form is that of one of the list's Fields.
	Form        []*big.Int
	X, Y, Twist *big.Int
}

// A CubicField is a field that can hold a point of order 2, with an account of its Thue–Mahler equation.
type CubicField struct {
	Discriminant *big.Int
	// Form is the index form F of the ring of integers.
	Form []*big.Int
	// Exponents are those allowed in F(X, Y) = ±∏ p^z, at the primes of 2N.
	Exponents []ExponentRange
	// Solutions counts the solutions, with (X, Y) and (−X, −Y) as one.
	Solutions int
	// The rest is as in a Result.
	Method         Method
	Units          *Units
	IdealEquations *big.Int
	InitialBound   *InitialBound
	Rounds         int
	FinalBounds    *Bounds
	Sieve          SieveTotals
}

// An ExponentRange lets the exponent of P be Min, Min + Step, … up to Max, or without end if Max is −1.
type ExponentRange struct {
	P              *big.Int
	Min, Max, Step int
}

// Curves returns every elliptic curve over Q of the conductor, which is at most 10^12, that has
// no rational point of order 2. Of the options it uses AssumeGRH and Progress.
// docs/curves.md proves that the list is complete.
func (s *Solver) Curves(ctx context.Context, conductor *big.Int, options Options) (*CurveList, error) {
	return guarded(ctx, s.budget, options, func(ctx context.Context, options Options) (*CurveList, error) {
		return s.curves(ctx, conductor, options)
	})
}

func (s *Solver) curves(ctx context.Context, conductor *big.Int, options Options) (*CurveList, error) {
	switch {
	case conductor == nil || conductor.Sign() <= 0:
		return nil, inputErrorf("a conductor is a positive integer")
	case conductor.Cmp(big.NewInt(curves.MaxConductor)) > 0:
		return nil, inputErrorf("the conductor is above the limit of 10^12")
	case options.Shard != (Shard{}):
		return nil, inputErrorf("the curves of a conductor cannot be cut into shards")
	}
	n, progress := curves.Factor(conductor.Int64()), &reporter{send: options.Progress}
	listing := func(fraction float64) { progress.report("fields", "listing the cubic fields", fraction) }
	listing(0)
	fields, err := curves.Fields(ctx, s.pool, s.jobs, n.Discriminants(), listing)
	if err != nil {
		return nil, err
	}

	// The fields share the jobs.
	each := *s
	each.jobs = max(1, s.jobs/max(1, len(fields)))
	list := &CurveList{Conductor: conductor, Proof: Unconditional, Fields: make([]CubicField, len(fields))}
	found := make([][]Curve, len(fields))
	var done atomic.Int64
	err = parallel.For(ctx, s.jobs, len(fields), func(ctx context.Context, i int) (err error) {
		defer done.Add(1)
		list.Fields[i], found[i], err = each.curvesOfField(ctx, n, fields[i], Options{AssumeGRH: options.AssumeGRH, Progress: func(p Progress) {
			message := fmt.Sprintf("cubic field %d of %d: %s", i+1, len(fields), p.Message)
			progress.report("curves", message, float64(done.Load())/float64(len(fields)))
		}})
		return err
	})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(list.Fields, func(f CubicField) bool { return f.Units != nil && f.Units.proof() == GRH }) {
		list.Proof = GRH
	}
	// A cyclic field gives each of its curves three times.
	compare := func(a, b Curve) int { return slices.CompareFunc(a.Model[:], b.Model[:], (*big.Int).Cmp) }
	list.Curves = slices.Concat(found...)
	slices.SortStableFunc(list.Curves, compare)
	list.Curves = slices.CompactFunc(list.Curves, func(a, b Curve) bool { return compare(a, b) == 0 })
	return list, nil
}

func (s *Solver) curvesOfField(ctx context.Context, n curves.Conductor, field curves.Field, options Options) (CubicField, []Curve, error) {
	demands := n.Demands(field.Discriminant)
	result, points, err := s.pointsMeeting(ctx, field.Form, demands, options)
	if err != nil {
		return CubicField{}, nil, fmt.Errorf("the cubic field of discriminant %d: %w", field.Discriminant, err)
	}
	account := CubicField{
		Discriminant: big.NewInt(field.Discriminant), Form: field.Form, Solutions: len(points),
		Method: result.Method, Units: result.Units, IdealEquations: result.IdealEquations,
		InitialBound: result.InitialBound, Rounds: result.Rounds, FinalBounds: result.FinalBounds, Sieve: result.Sieve,
	}
	for _, d := range demands {
		if d.Max == discs.Unbounded {
			d.Max = -1
		}
		account.Exponents = append(account.Exponents, ExponentRange{d.P, d.Min, d.Max, d.Step})
	}
	models, err := n.Curves(ctx, s.pool, field.Form, points)
	var found []Curve
	for _, c := range models {
		found = append(found, Curve{c.Model, field.Form, c.Point[0], c.Point[1], c.Twist})
	}
	return account, found, err
}

// pointsMeeting returns, one of each opposite pair and the smallest first, the primitive points at which an
// irreducible cubic form is positive, meets the demands and is a unit at other primes, and an account of the proof.
func (s *Solver) pointsMeeting(ctx context.Context, f form.Form, demands []discs.Demand, options Options) (*Result, []form.Point, error) {
	q := question.Question{Form: f, Factors: []form.Form{f}, Demands: demands}
	in, err := s.newCall(options).pose(ctx, q, unit, shortVariables)
	if err != nil {
		return nil, nil, err
	}
	found, err := in.answer(ctx)
	if err != nil {
		return nil, nil, err
	}
	points := slices.DeleteFunc(found.points, func(point form.Point) bool { return !q.IsAnswer(point) })
	for i, point := range points {
		if f.At(point).Sign() < 0 {
			points[i] = point.Opposite()
		}
	}
	points = form.Distinct(points)
	height := func(p form.Point) *big.Int { return slices.MaxFunc(p[:], (*big.Int).CmpAbs) }
	slices.SortStableFunc(points, func(p, q form.Point) int { return height(p).CmpAbs(height(q)) })
	return &found.account, points, nil
}
