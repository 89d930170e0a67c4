package archimedean_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/algebra/archimedean"
	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/binding/pari"
	"thuemahler/kernel/internal/sample"
)

// logsAt gives 2^bits times log |z| and arg(z)/π, rounded, for z = u − θ·v at each root θ of f.
// The roots are put in the order of some approximations, which have 60 bits.
var script = &pari.Script{Source: `
logsAt(K, f, near, u, v, bits) =
{
  localbitprec(2 * bits + 512);
  my(roots = polroots(Pol(f)), at);
  [vector(#near, j,
    vecmin([norm(r - (near[j][1] + I * near[j][2]) / 2^60) | r <- roots], &at);
    my(z = if (v, u - roots[at] * v, roots[u] - roots[at]));
    if (z == 0, [0, 0], round([log(abs(z)), arg(z) / Pi] * 2^bits))), 0];
}
`}

// checkLogs wants logarithms with the given bits to be within 1 of PARI's,
// which have 8 more. Arguments are taken modulo turn·π.
func checkLogs(t *testing.T, got []flint.Complex, want pari.Value, bits int, turn int64) {
	t.Helper()
	for j, log := range got {
		if log.Re == nil {
			continue
		}
		re := new(big.Int).Sub(new(big.Int).Lsh(log.Re, 8), want.At(j).At(0).Big)
		im := new(big.Int).Sub(new(big.Int).Lsh(log.Im, 8), want.At(j).At(1).Big)
		im.Mod(im.Add(im, big.NewInt(256)), new(big.Int).Lsh(big.NewInt(turn), uint(bits+8)))
		if re.CmpAbs(big.NewInt(256)) > 0 || im.Cmp(big.NewInt(512)) > 0 {
			t.Fatalf("place %d, %d bits: got %v, want %v", j, bits, log, want.At(j).Bigs())
		}
	}
}

func approximations(e *archimedean.Embeddings) (near []form.Point) {
	for j := range e.Places {
		re, im := e.Theta(j)
		near = append(near, form.Point{re.Shift(60).Floor(), im.Shift(60).Floor()})
	}
	return near
}

func TestLogarithmsAreRightToTheLastPlaceAndGiveThePointBack(t *testing.T) {
	lab, rng := sample.NewLab(t), rand.New(rand.NewPCG(1, 1))
	for _, f := range sample.Forms(rng, 30, 2) {
		point, bits := sample.Small(rng, f), 20+rng.IntN(600)
		s, e := lab.Plant(f, point, 2), sample.Must(archimedean.NewEmbeddings(t.Context(), f, sample.Factors(f)))
		reference := func(u, v *big.Int) pari.Value {
			return sample.Must(s.Group.Parts[0].Call(t.Context(), script, "logsAt",
				f.Monic(), approximations(e), u, v, bits+8))
		}
		logs := archimedean.NewLogs(e, s.Group)
		checkLogs(t, sample.Must(logs.Of(t.Context(), s.X, bits)),
			reference(new(big.Int).Mul(f[0], point[0]), point[1]), bits, 1)
		for root := range e.Real {
			checkLogs(t, sample.Must(e.GapLogs(t.Context(), root, bits)),
				reference(big.NewInt(int64(root+1)), new(big.Int)), bits, 2)
		}
		choices := [][]int{{0, 1}, {e.Places - 1, 0}}
		if e.Places > e.Real {
			choices = append(choices, []int{e.Places - 1})
		}
		for _, places := range choices {
			got, ok, err := logs.Recover(t.Context(), places, s.X)
			if err != nil || !ok || got.Compare(point) != 0 {
				t.Fatalf("%v at %v, from the places %v: recovered %v, %t, %v", f, point, places, got, ok, err)
			}
		}
		if !s.Group.IsField() {
			continue
		}
		// μ times a high power of a unit is not of the shape a0·X − θ·Y.
		other := slices.Clone(s.X)
		other[0] = new(big.Int).Add(other[0], big.NewInt(1000))
		if got, ok, err := logs.Recover(t.Context(), choices[0], other); err != nil || ok {
			t.Fatalf("%v: recovered %v, %t, %v from a number that is no value of μ", f, got, ok, err)
		}
	}
}

// rootsInOrder finds the roots of the whole form, and matches them with the places, each in its own component.
func rootsInOrder(t *testing.T, f form.Form, e *archimedean.Embeddings, bits int) (roots []flint.Complex) {
	unordered, realRoots := flint.ComplexRoots(f.Monic(), bits)
	if e.Real != realRoots || e.Places != len(unordered) {
		t.Fatalf("%v: %d real places among %d", f, e.Real, e.Places)
	}
	for j := range e.Places {
		re, im := e.Theta(j)
		isTheta := func(root flint.Complex) bool {
			return re.Sub(flint.Fixed(root.Re, big.NewInt(4), bits)).Sign() == 0 &&
				im.Sub(flint.Fixed(root.Im, big.NewInt(4), bits)).Sign() == 0
		}
		at := slices.IndexFunc(unordered, isTheta)
		own, _ := flint.ComplexRoots(sample.Factors(f)[e.Component[j]].MonicFor(f[0]), bits)
		if at < 0 || (j < e.Real && at != j) || !slices.ContainsFunc(own, isTheta) {
			t.Fatalf("%v: root %d is not where it was", f, j)
		}
		roots = append(roots, unordered[at])
	}
	return roots
}

// checkArcs samples the line around every root at all scales, with each cut and infinity. Each
// sample must keep the bounds of every arc that it lies on, and must lie on one.
func checkArcs(t *testing.T, f form.Form) {
	const bits = 256
	e := sample.Must(archimedean.NewEmbeddings(t.Context(), f, sample.Factors(f)))
	roots := rootsInOrder(t, f, e, bits)
	var samples, cuts []*big.Int
	for j, root := range roots {
		if j > 0 && j < e.Real {
			cut := new(big.Int).Add(root.Re, roots[j-1].Re)
			cuts = append(cuts, cut.Rsh(cut, 1))
		}
		for step := big.NewInt(1 << 40); step.BitLen() < bits+root.Re.BitLen()/4; step = new(big.Int).Add(step, new(big.Int).Rsh(step, 1)) {
			if step.BitLen() > bits-70 {
				samples = append(samples, new(big.Int).Add(root.Re, step), new(big.Int).Sub(root.Re, step))
			}
		}
	}
	arcs := e.Arcs()
	for _, x := range append(samples, cuts...) {
		logs := make([]flint.Ball, len(roots))
		for j, root := range roots {
			logs[j] = flint.Fixed(new(big.Int).Sub(x, root.Re), big.NewInt(1),
				bits).Hypot(flint.Fixed(root.Im, big.NewInt(1), bits)).Log()
		}
		for a, arc := range arcs {
			if (a > 0 && x.Cmp(cuts[a-1]) < 0) || (a < len(cuts) && x.Cmp(cuts[a]) > 0) {
				continue
			}
			for j := range logs {
				ratio := logs[j].Sub(logs[arc.Reference]).Shift(archimedean.ArcBits)
				if !ratio.Finite() || ratio.Sub(flint.Big(arc.High[j])).Sign() > 0 ||
					(j != arc.Root && ratio.Sub(flint.Big(arc.Low[j])).Sign() < 0) {
					t.Fatalf("%v: on the arc %+v the ratio at place %d is %g", f, arc, j, ratio.Approx())
				}
			}
		}
	}
	if len(arcs) != len(cuts)+1 {
		t.Fatalf("%v: %d arcs for %d real roots", f, len(arcs), e.Real)
	}
}

func TestArcsHoldTheRatios(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for degree := 3; degree <= 6; degree++ {
		for realRoots := degree % 2; realRoots <= min(degree, 4); realRoots += 2 {
			for range 3 {
				checkArcs(t, sample.Form(rng, degree, realRoots, 3))
			}
		}
	}
	for _, pattern := range sample.Patterns {
		checkArcs(t, pattern.Form(rng, 3))
	}
	checkArcs(t, form.Of(1, 0, -2).Times(form.Of(985, -1393))) // a rational root close to another
	checkArcs(t, form.Of(1, 0, 0, -2000000, 4000, -2))         // two real roots very close together
	checkArcs(t, form.Of(1, 0, 0, 0, -2000000, 4000, -2))      // the same, among four
	checkArcs(t, form.Of(1, 0, -20, 0, 2000, -400, 20))
	checkArcs(t, form.Of(1, -2000, 0, 2000000, -4000, 2)) // and two complex ones close to the axis
}
