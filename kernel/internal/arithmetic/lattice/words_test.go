package lattice

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thuemahler/kernel/internal/arithmetic/integer"
	"thuemahler/kernel/internal/arithmetic/matrix"
)

// plantedProblem returns one with few points, whose coordinates have up to the given length, and one of them.
// It has equalities, congruences modulo powers of p times small primes, and thin axes, each at random.
func plantedProblem(rng *rand.Rand, bits int) (problem, Vector) {
	n := 1 + rng.IntN(7)
	p := problem{coset: skewed(rng, n, 1<<rng.IntN(6)), axes: coordinates(n), radiusSquared: float64(n)}
	p.p = big.NewInt([]int64{2, 3, 5, 7, 1031, 65537, 1<<31 - 1}[rng.IntN(7)])
	// excess is about log2 of the number of points.
	excess := 0
	var x Vector
	for range n {
		size := max(bits-rng.IntN(6), 0)
		x = append(x, signedBig(rng, size))
		p.scales = append(p.scales, Scale{1 - rng.Float64()/4, -size})
		excess += size + 2
	}
	for range rng.IntN(min(n, 2) + 1) {
		size := 1 + rng.IntN(4)
		p.equalities = append(p.equalities, through(rng, x, size))
		excess -= max(bits-3, 0)
	}
	for range rng.IntN(3) {
		thinness, size := rng.IntN(max(excess/3, 1)), []int{12, 40, 100}[rng.IntN(3)]
		p.axes = append(p.axes, through(rng, x, size))
		p.scales = append(p.scales, Scale{1 + rng.Float64(), thinness - size - bits})
		excess -= min(thinness, size+bits) / 2
	}
	for excess > 6 && len(p.moduli) < 12 {
		modulus := integer.Pow(p.p, rng.IntN(2+excess/p.p.BitLen()))
		modulus.Mul(modulus, big.NewInt([]int64{1, 1, 2, 12, 3125, 30030, 8191 * 4}[rng.IntN(7)]))
		a := through(rng, x, modulus.BitLen()+3)
		// Multiples of p make residues of every order, and so several pivots.
		for i := range n {
			a[i].Mul(a[i], integer.Pow(p.p, rng.IntN(2)*rng.IntN(4)))
		}
		a[n].Sub(a[n], a.At(x))
		p.congruences = append(p.congruences, a)
		p.moduli = append(p.moduli, modulus)
		excess -= modulus.BitLen() - 1
	}
	return p, x
}

// A tally counts the problems for which words sufficed, those that were empty, and those whose points were compared.
type tally struct{ inWords, empty, listed int }

// compare checks that words, if they suffice, give what long integers give. x is a point of the problem, or nil.
func (count *tally) compare(t *testing.T, seed uint64, p problem, x Vector) {
	t.Helper()
	long := p.long(t)
	words, ok := p.inWords()
	if !ok {
		return
	}
	count.inWords++
	if got, want := hermite(words), hermite(long); got != want {
		t.Fatalf("seed %d: words give the coset %s, want %s", seed, got, want)
	}
	if long == nil {
		count.empty++
		return
	}
	if len(p.equalities) == 0 && words.Index.Cmp(long.Index) != 0 {
		t.Fatalf("seed %d: words give the index %v, want %v", seed, words.Index, long.Index)
	}
	inLong, longComplete := listed(t, long, Listing{Budget: 1000})
	inWords, wordsComplete := listed(t, words, Listing{Budget: 1000})
	if !longComplete || !wordsComplete {
		return
	}
	count.listed++
	if x != nil && !inWords.has(x) {
		t.Fatalf("seed %d: words lose %v", seed, x)
	}
	for _, points := range []pointSet{inLong, inWords} {
		for _, y := range points {
			if !p.meets(y) || (inLong.has(y) != inWords.has(y) && p.encloses(y)) {
				t.Fatalf("seed %d: %v is wrong, or is on one path only", seed, y)
			}
		}
	}
}

func TestWordsGiveWhatLongIntegersGive(t *testing.T) {
	var count tally
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p, x := plantedProblem(rng, rng.IntN(16))
		if maps := slices.Concat(p.congruences, p.equalities); seed%3 == 0 && len(maps) > 0 {
			constant := maps[rng.IntN(len(maps))][len(x)]
			constant.Add(constant, integer.Pow(p.p, rng.IntN(2)))
			x = nil
		}
		count.compare(t, seed, p, x)
	}
	if count.inWords < 1400 || count.empty < 100 || count.listed < 700 {
		t.Errorf("too little was compared: %+v", count)
	}
}

func TestWordsAreRightOrGiveWayNearOverflow(t *testing.T) {
	const trials = 3000
	var count tally
	for seed := range uint64(trials) {
		rng := rand.New(rand.NewPCG(seed, 5))
		p, x := plantedProblem(rng, []int{20 + rng.IntN(32), rng.IntN(20)}[min(seed%4, 1)])
		switch n := len(x); seed % 4 {
		case 1:
			p.coset = skewed(rng, n, 1<<(20+rng.IntN(30)))
			p.congruences, p.moduli = nil, nil
		case 2:
			p.equalities = nil
			for range 1 + rng.IntN(n) {
				p.equalities = append(p.equalities, through(rng, x, 15+rng.IntN(36)))
			}
		case 3: // an axis so thin that the reduced basis is long
			p.axes = append(p.axes, through(rng, x, 200))
			p.scales = append(p.scales, Scale{1, -200 + min(30*n+rng.IntN(40*n), 240)})
		}
		count.compare(t, seed, p, x)
	}
	if count.inWords < trials/5 || count.inWords > trials*4/5 {
		t.Errorf("the problems are not near overflow: %+v", count)
	}
}

// On an unreduced basis, the first equality can overflow in its values or in its rows, before the others are read.
func TestWordsAreRightOrGiveWayOnLongEqualities(t *testing.T) {
	const trials = 2000
	var count tally
	for seed := range uint64(trials) {
		rng := rand.New(rand.NewPCG(seed, 10))
		n, bits := 3+rng.IntN(2), 15+rng.IntN(30)
		x := Vector(smallMaps(rng, n-1, 1, 1)[0])
		p := problem{coset: skewed(rng, n, 1<<bits), axes: coordinates(n), radiusSquared: float64(n)}
		p.scales = slices.Repeat([]Scale{{1, 0}}, n)
		p.equalities = []Affine{through(rng, x, max(1, 40-bits+rng.IntN(30))), through(rng, x, 2)}
		count.compare(t, seed, p, x)
	}
	if count.inWords < trials/20 || count.inWords > trials*4/5 {
		t.Errorf("the problems are not near overflow: %+v", count)
	}
}

// The first equality takes 2^25 times a row of 2^40 from another. The rows that are left cannot meet the second.
func TestAnOverflowIsNotAnEmptyCoset(t *testing.T) {
	rows := []int64{1, 1 << 40, 0, 0, 0, 1, 0, 0, 1 << 25, 0, 1, 0, 0, 0, 0, 1}
	p := problem{coset: Coset{matrix.FromInt64(4, 4, rows)}, axes: coordinates(3), radiusSquared: 1}
	p.scales = slices.Repeat([]Scale{{1, 0}}, 3)
	p.equalities = []Affine{integer.Of(1, 0, 0, 0), integer.Of(1, 0, 1, -1)}
	for path, search := range p.searches(t) {
		if !allPoints(t, search).has(integer.Of(0, 0, 1)) {
			t.Errorf("path %d loses the one point", path)
		}
	}
}

// Each operation on a basis must be exact, or else say that it has overflowed.
func TestABasisInWordsIsExactUntilItOverflows(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 6))
		n := 2 + rng.IntN(3)
		coset := skewed(rng, n, 1<<rng.IntN(47))
		var rows [][]*big.Int
		for i := range n + 1 {
			rows = append(rows, coset.rows.Row(i))
		}
		var b wordBasis
		for b.load(coset); !b.overflowed; {
			for i, row := range b.rows {
				if !slices.EqualFunc(row, rows[i], func(x int64, y *big.Int) bool { return y.Cmp(big.NewInt(x)) == 0 }) {
					t.Fatalf("seed %d: the row %v should be %v", seed, row, rows[i])
				}
			}
			order, c := rng.Perm(n), 1+rng.Int64N(1<<rng.IntN(20))
			i, j := order[0], order[1]
			if rng.IntN(4) == 0 {
				b.scale(i, c)
				integer.AddMultiple(rows[i], big.NewInt(c-1), rows[i])
			} else {
				b.subtract(i, j, float64(c))
				integer.AddMultiple(rows[i], big.NewInt(-c), rows[j])
			}
		}
	}
}

// The values of these axes on the basis are beyond a word, though each factor fits one.
func TestScaledRowsDoNotWrapAround(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 7))
		coset := skewed(rng, 3, 1<<rng.IntN(47))
		axis := through(rng, integer.Zeros(3), 1+rng.IntN(50))
		var w workspace
		w.basis.load(coset)
		for i, row := range w.scaledRows(Ellipsoid{Axes: []*Axes{NewAxes([]Affine{axis}, []Scale{{1.5, -9}})}}) {
			value, _ := axis.At(coset.Basis(i)).Float64()
			if want := value * 1.5 / 512; math.Abs(row[0]-want) > 0x1p-50*math.Abs(want) {
				t.Fatalf("seed %d: row %d has %g, want %g", seed, i, row[0], want)
			}
		}
	}
}

func randomScreen(rng *rand.Rand, n, modulus int) *Screen {
	screen := &Screen{Partner: make([]int32, modulus)}
	for range n {
		screen.A = append(screen.A, rng.Int64N(int64(modulus)))
		screen.B = append(screen.B, rng.Int64N(int64(modulus)))
	}
	for a := range min(modulus, 1000) {
		screen.Partner[a] = rng.Int32N(int32(modulus))
	}
	return screen
}

// valuesAt returns a(x) and b(x).
func (s *Screen) valuesAt(x Vector) (a, b int32) {
	at := func(coefficients []int64) int32 {
		value := Affine(integer.Of(coefficients...)).At(x)
		return int32(value.Mod(value, big.NewInt(int64(len(s.Partner)))).Int64())
	}
	return at(s.A), at(s.B)
}

func TestAScreenLeavesOutOnlyWhatItDoesNotKeep(t *testing.T) {
	kept, left := 0, 0
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 8))
		p, x := plantedProblem(rng, rng.IntN([]int{6, 20, 48}[seed%3]))
		screen := randomScreen(rng, len(x), []int{2, 3, 7, 101, 1<<20 - 3}[rng.IntN(5)])
		a, b := screen.valuesAt(x)
		screen.Partner[a] = b
		for path, search := range p.searches(t) {
			all, complete := listed(t, search, Listing{Budget: 500})
			screened, screenedComplete := listed(t, search, Listing{Budget: 500, Screen: screen})
			if !complete || !screenedComplete {
				continue
			}
			for _, y := range all {
				switch a, b := screen.valuesAt(y); {
				case !screened.has(y) && screen.Partner[a] == b:
					t.Fatalf("seed %d, path %d: %v is lost", seed, path, y)
				case !screened.has(y):
					left++
				case screen.Partner[a] == b:
					kept++
				}
			}
		}
	}
	if kept < 1000 || left < 1000 {
		t.Errorf("the screens kept %d points and left out %d", kept, left)
	}
}

// With a large modulus, the screen's sums would pass a word on long rows, and at far coordinates.
func TestAScreenIsRightOrGivesWayNearOverflow(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 9))
	screen := randomScreen(rng, 1, 1<<24-3)
	for bits := range 48 {
		x := Vector{new(big.Int).Lsh(big.NewInt(1), uint(bits))}
		a, b := screen.valuesAt(x)
		screen.Partner[a] = b
		axis := Affine{big.NewInt(1), new(big.Int).Neg(x[0])}
		e := Ellipsoid{[]*Axes{NewAxes([]Affine{axis}, []Scale{{1, -bits / 2}})}, 1}
		for _, offset := range []int64{0, x[0].Int64()} {
			search := &Search{Coset: Coset{matrix.FromInt64(2, 2, []int64{1 << (bits / 2), 0, offset, 1})}, ellipsoid: e}
			found, complete := listed(t, search, Listing{Budget: 1e4, Screen: screen})
			if complete != found.has(x) && (complete || offset != 0) {
				t.Errorf("2^%d is lost from the offset %d", bits, offset)
			}
		}
	}
}
