package shape

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/planted"
	"thuemahler/kernel/internal/sample"
	"thuemahler/kernel/internal/stage/5-region/box"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// An edge is a solution in one space, with the least box that holds it.
type edge struct {
	planted.Case
	*Maker
	box box.Box
	x   lattice.Vector
}

func (e edge) check(t *testing.T, what string, shape Shape) {
	t.Helper()
	if !planted.Inside(e.x, shape.Ellipsoid) {
		t.Fatalf("%v to the power %d, without component %d: outside %s", e.Case, e.Power, e.space.Omitted, what)
	}
}

func (e edge) checkFinite(t *testing.T) {
	e.check(t, "the torsion", e.Torsion)
	if !planted.Meets(e.x, e.space.Equalities(e.Fixed...)) {
		t.Fatalf("%v, without component %d: a fixed map does not vanish", e.Case, e.space.Omitted)
	}
	for i, place := range e.Places {
		e.check(t, fmt.Sprint("the shape of ", place.P), sample.Must(e.Place(t.Context(), e.box, i)))
		j, l := e.Piece(t, i)
		for _, least := range []int{e.Family.Pieces[i][j].Min, l} {
			e.check(t, fmt.Sprint("the segment at ", place.P), sample.Must(e.Along(t.Context(), e.box, i, j, least)))
		}
	}
}

// arc returns the solution's arc, and its depth there.
// The arcs meet half-way between the roots, so the nearest names it.
func (e edge) arc() (a, depth int) {
	logs := planted.LogsAt(e.Family, e.Point)
	for j := range e.Family.Logs.Real {
		if logs[j].Sub(logs[a]).Sign() < 0 {
			a = j
		}
	}
	if arc := e.Family.Arcs[a]; arc.Root >= 0 {
		depth = int(logs[arc.Reference].Sub(logs[arc.Root]).Floor().Int64())
	}
	return a, depth
}

// wound returns the point with its winding numbers near a root. The arguments of a table
// are right only modulo 2π, so they are taken from the table that the shape uses.
func (e edge) wound(t *testing.T, root, depth int) lattice.Vector {
	r := sample.Must(e.rounding(t.Context(), e.weights.bits(e.box), -(depth*1443)/1000))
	gaps := sample.Must(e.Family.Logs.GapLogs(t.Context(), root, r.bits))
	x := slices.Clone(e.x)
	for k, coordinate := range e.space.Windings {
		j := e.Family.Logs.Real + k
		turns := new(big.Int).Mul(gaps[j].Im, big.NewInt(int64(max(e.Power, 1))))
		turns.Sub(turns, e.space.Linear(func(g int) *big.Int { return r.table[j][g].Im }).At(e.x))
		turns.Add(turns, integer.Pow(big.NewInt(2), r.bits-1))
		x[coordinate] = turns.Rsh(turns, uint(r.bits))
	}
	return x
}

// checkInfinite returns the greatest depth at which Near was tried.
func (e edge) checkInfinite(t *testing.T) (deepest int) {
	a, depth := e.arc()
	e.check(t, "the shape of all arcs", sample.Must(e.Infinite(t.Context(), e.box, AllArcs)))
	e.check(t, "the shape of its arc", sample.Must(e.Infinite(t.Context(), e.box, a)))
	arc := e.Family.Arcs[a]
	if arc.Root < 0 || (e.space.Omitted != exponent.None && e.space.Omitted != e.Family.Logs.Component[arc.Root]) {
		return 0
	}
	for ; depth >= Threshold(arc); depth /= 2 {
		near := e
		near.x = e.wound(t, arc.Root, depth)
		near.check(t, fmt.Sprint("the shape at depth ", depth), sample.Must(e.Near(t.Context(), e.box, a, depth)))
		deepest = max(deepest, depth)
	}
	return deepest
}

// warm asks for the shapes of a smaller box first, which a maker must not take for those of the solution's.
func (e edge) warm(t *testing.T) {
	small := box.First(e.Family, new(big.Int))
	for i := range e.Places {
		sample.Must(e.Place(t.Context(), small, i))
	}
	sample.Must(e.Infinite(t.Context(), small, AllArcs))
}

func TestASolutionOnTheEdgeOfItsBoxIsInEveryShape(t *testing.T) {
	deep := map[string]int{"in a field": 0, "in an algebra": 0, "in a projection": 0, "as a power": 0}
	for _, c := range planted.WithPowers(t, planted.Assorted(t)) {
		for _, space := range c.Spaces() {
			e := edge{c, NewMaker(space), c.Box(planted.Spare(0)), c.PointIn(space)}
			e.warm(t)
			e.checkFinite(t)
			switch depth := e.checkInfinite(t); {
			case depth < 5:
			case c.Power > 1:
				deep["as a power"]++
			case space.Omitted != exponent.None:
				deep["in a projection"]++
			case c.Group.IsField():
				deep["in a field"]++
			default:
				deep["in an algebra"]++
			}
		}
	}
	for kind, count := range deep {
		if count < 10 {
			t.Errorf("only %d points were near a real root %s", count, kind)
		}
	}
}

// Close to a rational root, the other factors are all that a projection sees, however close the solution is.
func TestASolutionVeryNearARationalRootIsInItsShapes(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(3, 1))
	for _, pattern := range []sample.Pattern{{1, 1, 1}, {1, 2}, {1, -1}, {1, -3}, {1, -23}} {
		f := pattern.Form(rng, 2)
		_, realRoots := flint.ComplexRoots(f.Monic(), 8)
		for root := range realRoots {
			c, deepest := planted.New(t, lab, f, sample.NearRoot(f, root, 36), 2), 0
			for _, space := range c.Spaces() {
				e := edge{c, NewMaker(space), c.Box(planted.Spare(0)), c.PointIn(space)}
				deepest = max(deepest, e.checkInfinite(t))
			}
			if deepest < 20 {
				t.Errorf("%v is only at depth %d", c, deepest)
			}
		}
	}
}
