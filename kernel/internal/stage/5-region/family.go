package region

import (
	"context"
	"math"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
	adequate "thuemahler/kernel/internal/stage/2-adequate"
)

// A Family is a set of unit equations that are solved together. It is safe for concurrent use.
type Family struct {
	*Model
	// Pieces has, for each place, the pieces in which the family's solutions can lie.
	Pieces [][]adequate.Piece
	// Empty says that a congruence or the class group already rules out every solution.
	Empty bool
	// Root is the coset that holds the solutions.
	Root lattice.Coset
	// Closed marks the places at which Root fixes every valuation, and Arc is the one arc that is left, or Undecided.
	// Both are for the parts that the sieve makes.
	Closed []bool
	Arc    int

	// twists is the range of the exponent of the root of unity.
	twists [2]int
	// varying has, for each place, the primes whose valuations are coordinates while it is undecided.
	varying [][]int
	// projective marks the totally split places at which every valuation varies. There p is
	// a generator that no form can see, so it is left out until the place is decided: the
	// point stands for μ over a power of p, with valuation 0 at the last prime.
	projective []bool
	// logCovolume estimates log2 of the covolume of Root in valuations and logarithms.
	logCovolume float64
}

// Undecided is the Arc of a family that has all of them.
const Undecided = -1

// Whole returns the family of all the unit equations.
func (m *Model) Whole(ctx context.Context) (*Family, error) {
	pieces := make([][]adequate.Piece, len(m.Places))
	for i, place := range m.Places {
		pieces[i] = place.Pieces
	}
	return m.newFamily(ctx, pieces, [2]int{0, m.Group.RootsOfUnity/2 - 1})
}

// Single returns the family of one unit equation.
func (m *Model) Single(ctx context.Context, choices []adequate.Choice, twist int) (*Family, error) {
	pieces := make([][]adequate.Piece, len(m.Places))
	for i, place := range m.Places {
		pieces[i] = place.Within(choices[i])
	}
	return m.newFamily(ctx, pieces, [2]int{twist, twist})
}

func (m *Model) newFamily(ctx context.Context, pieces [][]adequate.Piece, twists [2]int) (*Family, error) {
	f := &Family{
		Model: m, Pieces: pieces, Closed: make([]bool, len(pieces)), Arc: Undecided,
		twists: twists, varying: make([][]int, len(pieces)), projective: make([]bool, len(pieces)),
	}
	if f.Empty = slices.ContainsFunc(pieces, func(p []adequate.Piece) bool { return len(p) == 0 }); f.Empty {
		return f, nil
	}
	var equalities [][]*big.Int
	free := make([]int, len(m.Group.Generators))
	for g := range free {
		free[g] = g
	}
	for i, place := range m.Places {
		for _, prime := range place.Support() {
			if v, constant := f.constantValuation(i, prime); constant {
				equalities = append(equalities, m.Valuation(i, prime, v))
			} else {
				f.varying[i] = append(f.varying[i], prime)
			}
		}
		if d := m.Group.Degree(); len(f.varying[i]) == d {
			f.projective[i], f.varying[i] = true, f.varying[i][:d-1]
			free = slices.DeleteFunc(free, func(g int) bool { return g == m.Group.Locals[i].Rational })
		}
	}
	if m.Group.RootsOfUnity > 2 && twists[0] == twists[1] {
		equalities = append(equalities, m.Twist(twists[0]))
	}
	root, _, ok := lattice.Origin(m.Dimension).Free(free...).Restrict(m.Equalities(equalities...))
	if f.Empty = !ok; f.Empty {
		return f, nil
	}
	return f, f.reduceRoot(ctx, root)
}

// constantValuation returns the valuation at a prime if it is the same on all the pieces.
func (f *Family) constantValuation(place, prime int) (valuation int, constant bool) {
	for i, piece := range f.Pieces[place] {
		v := piece.Base[prime]
		if piece.Ray >= 0 && f.Places[place].Rays[piece.Ray].Prime == prime {
			if v += piece.Min; piece.Max > piece.Min {
				return 0, false
			}
		}
		if i > 0 && v != valuation {
			return 0, false
		}
		valuation = v
	}
	return valuation, true
}

// reduceRoot gives Root a short basis, which every later reduction starts from, and measures it.
func (f *Family) reduceRoot(ctx context.Context, root lattice.Coset) error {
	frame := f.Frame(f.FirstBox(big.NewInt(64)))
	infinite, err := frame.Infinite(ctx, Undecided)
	if err != nil {
		return err
	}
	shape := Join(append(frame.Finite(), infinite)...)
	search, err := root.Reduce(ctx, shape.Ellipsoid)
	if err == nil {
		f.setRoot(search, shape)
	}
	return err
}

func (f *Family) setRoot(search *lattice.Search, shape Shape) {
	if f.Root = search.Coset; !math.IsInf(search.LogCount, 0) {
		f.logCovolume = shape.logVolume() - search.LogCount
	}
}

// Part returns the family of the solutions on an arc and in the coset of a search, which fixes the
// valuations at the closed places. The search's shape serves to estimate numbers of points.
func (f *Family) Part(search *lattice.Search, shape Shape, closed []int, arc int) *Family {
	part := *f
	part.Closed, part.Arc = make([]bool, len(f.Closed)), arc
	for _, place := range closed {
		part.Closed[place] = true
	}
	part.setRoot(search, shape)
	return &part
}

// LogCount estimates log2 of the number of points in a shape, before any congruence.
func (f *Family) LogCount(shape Shape) float64 { return shape.logVolume() - f.logCovolume }

// Equalities says that each affine form vanishes.
func (m *Model) Equalities(forms ...[]*big.Int) lattice.Conditions {
	return lattice.Conditions{Forms: m.columns(forms), Moduli: slices.Repeat([]*big.Int{new(big.Int)}, len(forms))}
}

func (m *Model) columns(forms [][]*big.Int) *matrix.Matrix {
	return matrix.Build(m.Dimension+1, len(forms), func(i, j int) *big.Int { return forms[j][i] })
}

// A Decision puts the solutions of a coset on one piece of an undecided place.
type Decision struct {
	free       []int
	conditions []lattice.Conditions
}

// Decide returns the decision for a piece. On a ray it leaves l free, and uses the congruences for l ≥ 1.
func (f *Family) Decide(place int, piece adequate.Piece) Decision {
	var d Decision
	primes, free := f.varying[place], -1
	if f.projective[place] {
		d.free, primes = []int{f.Group.Locals[place].Rational}, f.Places[place].Support()
	}
	if piece.Ray >= 0 {
		free = f.Places[place].Rays[piece.Ray].Prime
	}
	var equalities [][]*big.Int
	for _, prime := range primes {
		if prime != free {
			equalities = append(equalities, f.Valuation(place, prime, piece.Base[prime]))
		}
	}
	if d.conditions = []lattice.Conditions{f.Equalities(equalities...)}; piece.Ray >= 0 {
		d.conditions = append(d.conditions, f.Rays[place][piece.Ray].Residues)
	}
	return d
}

// Apply returns the part of a coset that meets the decision and the further conditions, as Restrict does.
func (d Decision) Apply(coset lattice.Coset, more ...lattice.Conditions) (lattice.Coset, *big.Int, bool) {
	return coset.Free(d.free...).Restrict(slices.Concat(d.conditions, more)...)
}

// Closeness returns l − less on the ray of a piece, as an affine form.
func (f *Family) Closeness(place int, piece adequate.Piece, less int) []*big.Int {
	prime := f.Places[place].Rays[piece.Ray].Prime
	return f.Valuation(place, prime, piece.Base[prime]+less)
}

// Windings returns the coordinates of the winding numbers.
func (m *Model) Windings() (coordinates []int) {
	for j := len(m.Group.Generators); j < m.Dimension; j++ {
		coordinates = append(coordinates, j)
	}
	return coordinates
}
