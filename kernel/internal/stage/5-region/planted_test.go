package region

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
	"thuemahler/kernel/internal/sample"
)

// A planted solution has its true lattice point x, with windings 0, and the point that stands for it while no place is decided.
type planted struct {
	sample.Solution
	*Family
	x, undecided []*big.Int
}

func plant(t *testing.T, lab *sample.Lab, f form.Form, point form.Point, listed ...int64) planted {
	s := lab.Plant(f, point, listed...)
	model := sample.Must(NewModel(t.Context(), s.Group, s.Places, sample.Must(archimedean.NewEmbeddings(t.Context(), f))))
	p := planted{Solution: s, Family: sample.Must(model.Whole(t.Context()))}
	p.x = slices.Concat(s.X, form.Of(make([]int64, len(model.Windings()))...))
	p.undecided = slices.Clone(p.x)
	for i, projective := range p.projective {
		if projective {
			p.undecided[s.Group.Locals[i].Rational] = new(big.Int)
		}
	}
	return p
}

func (m *Model) holds(coset lattice.Coset, x []*big.Int) bool {
	forms := make([][]*big.Int, len(x))
	for i := range x {
		forms[i] = m.newForm()
		forms[i][i], forms[i][len(x)] = big.NewInt(1), new(big.Int).Neg(x[i])
	}
	_, _, ok := coset.Restrict(m.Equalities(forms...))
	return ok
}

func rowOf(x []*big.Int) *matrix.Matrix {
	return matrix.Build(1, len(x), func(_, j int) *big.Int { return x[j] })
}

// checkFinite puts the solution on the edge of a box, and finds its piece at each place.
func (p planted) checkFinite(t *testing.T) Box {
	box, f := p.FirstBox(big.NewInt(1)), p.Model.Group.Form
	for i, place := range p.Model.Places {
		ray, l := -1, 0
		for r := range place.Rays {
			if place.Rays[r].Contains(p.Point) {
				ray, l = r, form.Valuation(f.At(p.Point), place.P)-place.Rays[r].Valuation
			}
		}
		found := false
		for j, piece := range p.Pieces[i] {
			if piece.Ray != ray || l < piece.Min || l > piece.Max {
				continue
			}
			x := slices.Clone(p.undecided)
			if rational := p.Model.Group.Locals[i].Rational; rational >= 0 {
				x[rational] = p.x[rational]
			}
			coset, _, ok := p.Decide(i, piece).Apply(p.Root)
			found = found || (ok && p.holds(coset, x))
			if box = box.WithMax(i, j, big.NewInt(int64(l))); ray >= 0 && reach(p.Frame(box).Along(i, j, piece.Min).Ellipsoid, x) > 1 {
				t.Fatalf("%v at %v: outside the segment at %v", f, p.Point, place.P)
			}
		}
		if !found {
			t.Fatalf("%v at %v: on no piece at %v", f, p.Point, place.P)
		}
	}
	for i, shape := range p.Frame(box).Finite() {
		if reach(shape.Ellipsoid, p.undecided) > 1 {
			t.Fatalf("%v at %v: outside undecided shape %d", f, p.Point, i)
		}
	}
	return box
}

// checkInfinite gives each arc the least Λ that holds the solution. It returns the greatest depth at which Near was tried.
func (p planted) checkInfinite(t *testing.T, box Box) (deepest int) {
	ctx, f := t.Context(), p.Model.Group.Form
	logs := sample.Must(p.Logs.Of(ctx, p.x, 40))
	ratio := func(j, k int) float64 { return float64(logs[j].Re.Int64()-logs[k].Re.Int64()) / (1 << 40) }
	a := 0 // the arcs meet half-way between the roots, so the nearest real root names the arc
	for j := range p.Logs.Real {
		if ratio(j, a) < 0 {
			a = j
		}
	}
	arc, depth := p.Arcs[a], 0
	if arc.Root >= 0 {
		depth = int(math.Floor(-ratio(arc.Root, arc.Reference)))
		box = box.WithLambda(a, big.NewInt(int64(max(depth+1, 0))))
	}
	frame, weight := p.Frame(box), new(big.Int)
	for _, x := range p.x {
		weight.Add(weight, new(big.Int).Abs(x))
	}
	if weight.Cmp(frame.weight) > 0 {
		t.Fatalf("%v at %v: the exponents %v weigh more than %v", f, p.Point, p.x, frame.weight)
	}
	if reach(sample.Must(frame.Infinite(ctx, Undecided)).Ellipsoid, p.undecided) > 1 || reach(sample.Must(frame.Infinite(ctx, a)).Ellipsoid, p.undecided) > 1 {
		t.Fatalf("%v at %v: outside the shape of arc %d, or of all", f, p.Point, a)
	}
	if arc.Root < 0 {
		return 0
	}
	x, gaps := slices.Clone(p.undecided), sample.Must(p.Logs.GapLogs(ctx, arc.Root, 40))
	for ; depth >= p.Threshold(a); depth /= 2 {
		r := sample.Must(frame.rounding(ctx, -(depth*1443)/1000))
		for k, coordinate := range p.Windings() {
			// The arguments of the table are right only modulo 2π, so the winding number is taken from the table itself.
			j, turns := p.Logs.Real+k, new(big.Int)
			for g, log := range r.table[j] {
				turns.Add(turns, new(big.Int).Mul(x[g], log.Im))
			}
			x[coordinate] = big.NewInt(int64(math.Round(float64(gaps[j].Im.Int64())/(1<<40) - float64(turns.Rsh(turns, uint(r.bits-8)).Int64())/256)))
		}
		if got := reach(sample.Must(frame.Near(ctx, a, depth)).Ellipsoid, x); got > 1 {
			t.Fatalf("%v at %v: at %v in the shape near root %d, at depth %d", f, p.Point, got, a, depth)
		}
		deepest = max(deepest, depth)
	}
	return deepest
}

func TestASolutionOnTheEdgeOfItsBoxIsInEveryShape(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(2, 1))
	var all []planted
	for _, point := range []form.Point{form.Pt(1, 0), form.Pt(0, 1), form.Pt(2, 1), form.Pt(-7, 4), form.Pt(3, 8), form.Pt(9, 2)} {
		all = append(all, plant(t, lab, form.Of(1, -1, -2, -8), point, 2, 3), plant(t, lab, form.Of(2, -1, -1, -2), point, 2),
			plant(t, lab, form.Of(1, 0, 0, 0, 1), point, 2, 17), plant(t, lab, form.Of(1, 0, 0, 1, 0, 0, 1), point, 3, 19))
		// Here θ/4 is integral, so μ can be divisible by the totally split 2 although Y is odd.
		all = append(all, plant(t, lab, form.Of(1, -4, -32, -512), point, 2))
	}
	for i := range 50 {
		degree := 3 + i%4
		realRoots := degree%2 + 2*rng.IntN(2)
		f, point := sample.Form(rng, degree, realRoots, 2+int64(i%2)), form.Pt(rng.Int64N(41)-20, 1+rng.Int64N(20)).Primitive()
		if realRoots > 0 && i%5 > 0 {
			point = sample.NearRoot(f, rng.IntN(realRoots), 1+rng.IntN(40/(degree-1)))
		}
		all = append(all, plant(t, lab, f, point, 2, 3))
	}
	deep, projective := 0, 0
	for _, p := range all {
		if p.Empty || !p.holds(p.Root, p.undecided) {
			t.Fatalf("%v at %v: not in the root coset", p.Model.Group.Form, p.Point)
		}
		if p.checkInfinite(t, p.checkFinite(t)) >= 5 {
			deep++
		}
		if slices.Contains(p.projective, true) {
			projective++
		}
		for _, x := range [][]*big.Int{p.x, p.undecided} {
			got, ok, err := p.test(t.Context(), rowOf(x), 0)
			if err != nil || !ok || got[0].Cmp(p.Point[0]) != 0 || got[1].Cmp(p.Point[1]) != 0 {
				t.Fatalf("%v at %v: the test gives %v, %t, %v", p.Model.Group.Form, p.Point, got, ok, err)
			}
		}
	}
	if deep < 20 || projective < 20 {
		t.Errorf("only %d points were near a real root, and %d had a totally split place", deep, projective)
	}
}

// Adding multiples of q − 1 to the exponents changes nothing modulo q, and reaches the code for large exponents.
func TestFiltersPassASolutionAndRefuseItsNeighbours(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(3, 1))
	for i := range 12 {
		p := plant(t, lab, sample.Form(rng, 3+i%4, -1, 2), form.Pt(50+rng.Int64N(50), 1+rng.Int64N(100)).Primitive(), 2)
		for _, lazy := range p.filters {
			for _, bits := range []uint{0, 1, 30, 39, 200} {
				filter, x := lazy(), slices.Clone(p.x)
				for g := range p.X {
					x[g] = new(big.Int).Lsh(big.NewInt(int64(min(bits, 1))*(rng.Int64N(3)-1)*int64(filter.q-1)), bits)
					x[g].Add(x[g], p.x[g])
				}
				passes := filter.passes(rowOf(x), 0)
				if x[0].Add(x[0], big.NewInt(7)); !passes || filter.passes(rowOf(x), 0) {
					t.Fatalf("%v at %v, modulo %d, shifted by %d bits: it passes: %t; or its neighbour does", p.Model.Group.Form, p.Point, filter.q, bits, passes)
				}
			}
		}
	}
}
