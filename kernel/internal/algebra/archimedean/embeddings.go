// Package archimedean holds the infinite places of K: the roots θ_j, the logarithms of
// the T-units there, and the arcs of the real projective line on which the ratios
// ℓ_j = log |μ_j / μ_k| are confined.
//
// Places are numbered from 0: the real ones by increasing θ_j, then the complex ones.
// Numbers are in fixed point: an integer n with b bits stands for n / 2^b.
package archimedean

import (
	"context"
	"errors"
	"math/big"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/parallel"
)

// maxBits limits every search for a sufficient precision.
const maxBits = 1 << 24

// ErrUndecided says that a comparison could not be settled within the limit on precision.
var ErrUndecided = errors.New("a comparison is still undecided at the highest precision")

// Embeddings are the infinite places of the field of a form. They are safe for concurrent use.
type Embeddings struct {
	// Real counts the real places, and Places all of them.
	Real, Places int

	monic form.Form
	// base has baseBits, at which the roots and their conjugates are 2^96 apart. It fixes their order.
	base     []flint.Complex
	baseBits int
	finer    parallel.Memo[int, []flint.Complex]
}

// NewEmbeddings isolates the roots of the monic polynomial of an irreducible form.
func NewEmbeddings(ctx context.Context, f form.Form) (*Embeddings, error) {
	e := &Embeddings{monic: f.Monic()}
	for e.baseBits = 256; e.baseBits <= maxBits; e.baseBits *= 2 {
		var err error
		if e.base, e.Real, err = isolate(ctx, e.monic, e.baseBits); err != nil {
			return nil, err
		}
		if e.Places = len(e.base); e.separated() {
			return e, nil
		}
	}
	return nil, ErrUndecided
}

func isolate(ctx context.Context, monic form.Form, bits int) ([]flint.Complex, int, error) {
	type isolated struct {
		roots     []flint.Complex
		realRoots int
	}
	out, err := parallel.Detached(ctx, func() (out isolated, _ error) {
		out.roots, out.realRoots = flint.ComplexRoots(monic, bits)
		return out, nil
	})
	return out.roots, out.realRoots, err
}

func difference(a, b flint.Complex) flint.Complex {
	return flint.Complex{Re: new(big.Int).Sub(a.Re, b.Re), Im: new(big.Int).Sub(a.Im, b.Im)}
}

func sizeOf(z flint.Complex) int { return max(z.Re.BitLen(), z.Im.BitLen()) }

// coarser drops bits, rounding to the nearest: an error of e becomes e / 2^by + 1/2.
func coarser(z flint.Complex, by int) flint.Complex {
	if by == 0 {
		return z
	}
	half := new(big.Int).Lsh(big.NewInt(1), uint(by-1))
	re, im := new(big.Int).Add(z.Re, half), new(big.Int).Add(z.Im, half)
	return flint.Complex{Re: re.Rsh(re, uint(by)), Im: im.Rsh(im, uint(by))}
}

func (e *Embeddings) separated() bool {
	for j, root := range e.base {
		if j >= e.Real && root.Im.BitLen() <= 96 {
			return false
		}
		for _, other := range e.base[:j] {
			if sizeOf(difference(root, other)) <= 96 {
				return false
			}
		}
	}
	return true
}

// rounded returns the least of a few fixed precisions that is at least bits. Work is
// shared at these, and a result never depends on what was asked for earlier.
func rounded(bits int) int {
	fixed := 128
	for fixed < bits {
		fixed += fixed / 2
	}
	return fixed
}

// roots returns the θ_j, each part to within 1.
func (e *Embeddings) roots(ctx context.Context, bits int) ([]flint.Complex, error) {
	have, roots := e.baseBits, e.base
	if bits > have {
		have = max(rounded(bits), 2*e.baseBits)
		var err error
		if roots, err = e.finer.Get(ctx, have, func() ([]flint.Complex, error) { return e.refine(ctx, have) }); err != nil {
			return nil, err
		}
	}
	out := make([]flint.Complex, len(roots))
	for j, root := range roots {
		out[j] = coarser(root, have-bits)
	}
	return out, nil
}

func (e *Embeddings) refine(ctx context.Context, bits int) ([]flint.Complex, error) {
	unordered, _, err := isolate(ctx, e.monic, bits)
	roots := make([]flint.Complex, e.Places)
	for _, root := range unordered {
		near := coarser(root, bits-e.baseBits)
		for j := range roots {
			if sizeOf(difference(near, e.base[j])) <= 2 {
				roots[j] = root
			}
		}
	}
	return roots, err
}

// Degree returns the local degree at place j.
func (e *Embeddings) Degree(j int) int {
	if j < e.Real {
		return 1
	}
	return 2
}

// Root returns the real and imaginary parts of θ_j.
func (e *Embeddings) Root(j int) (re, im flint.Ball) { return e.balls(e.base[j]) }

// balls converts a sum or difference of at most two base roots.
func (e *Embeddings) balls(z flint.Complex) (re, im flint.Ball) {
	two := big.NewInt(2)
	return flint.Fixed(z.Re, two, e.baseBits), flint.Fixed(z.Im, two, e.baseBits)
}

// refined calls try with ever finer roots, starting from the given bits, until it succeeds.
func (e *Embeddings) refined(ctx context.Context, bits int, try func(roots []flint.Complex, bits int) bool) error {
	for ; bits <= maxBits; bits += bits / 2 {
		roots, err := e.roots(ctx, bits)
		if err != nil {
			return err
		}
		if try(roots, bits) {
			return ctx.Err()
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return ErrUndecided
}

// GapLogs returns log|θ_root − θ_j| + i·arg(θ_root − θ_j)/π for each j but root, a real place, each part to within 1.
func (e *Embeddings) GapLogs(ctx context.Context, root, bits int) ([]flint.Complex, error) {
	identity := []flint.Fraction{{Denominator: big.NewInt(1), Coordinates: form.Of(0, 1)}}
	once := [][]flint.Term{{{Exponent: big.NewInt(1)}}}
	logs := make([]flint.Complex, e.Places)
	err := e.refined(ctx, bits+32, func(roots []flint.Complex, rootBits int) bool {
		for j := range roots {
			if j == root {
				continue
			}
			log, ok := flint.ProductLogs(coarser(difference(roots[root], roots[j]), 2), rootBits-2, j < e.Real, identity, once, bits)
			if !ok {
				return false
			}
			logs[j] = log[0]
		}
		return true
	})
	return logs, err
}
