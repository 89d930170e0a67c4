package candidate

import (
	"context"
	"math"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// A shortWriter writes out the points whose coordinates have at most shortBits, in machine words.
type shortWriter struct {
	space    *exponent.Space
	residues *modular
	places   []shortPlace
}

// A shortPlace is one whose p is left out.
type shortPlace struct {
	scalar []int
	lift   int64
	// valuations has, for each prime that is seen, the generators that are not units there.
	valuations [][]shortTerm
}

type shortTerm struct {
	generator int
	valuation int64
}

// newShortWriter returns nil if the generators are too many or too large.
func (t *Tester) newShortWriter(ctx context.Context) (*shortWriter, error) {
	s := t.space
	residues, err := newModular(ctx, s, t.embeddings())
	if residues == nil {
		return nil, err
	}
	w := &shortWriter{space: s, residues: residues}
	for place := range s.Places {
		if s.Scalar(place) == nil {
			continue
		}
		at := shortPlace{scalar: s.Scalar(place), lift: int64(t.lifts[place])}
		for _, prime := range s.Primes[place] {
			var terms []shortTerm
			for g, valuations := range s.Group.Valuations[place] {
				if v := valuations[prime]; v.BitLen() > logBits {
					return nil, nil
				} else if v.Sign() != 0 {
					terms = append(terms, shortTerm{g, v.Int64()})
				}
			}
			at.valuations = append(at.valuations, terms)
		}
		w.places = append(w.places, at)
	}
	return w, err
}

// write is Tester.restoreP at each place, and then modular.recover.
func (w *shortWriter) write(coordinate func(k int) int64) (form.Point, bool) {
	var storage [96]int64
	x := append(storage[:0], make([]int64, w.space.Group.Count)...)
	for k, g := range w.space.Generators() {
		x[g] = coordinate(len(w.space.Windings) + k)
	}
	// A power of one p changes no valuation at another.
	for _, place := range w.places {
		least := int64(math.MaxInt64)
		for _, terms := range place.valuations {
			var sum int64
			for _, term := range terms {
				sum += term.valuation * x[term.generator]
			}
			least = min(least, sum)
		}
		for _, g := range place.scalar {
			x[g] += place.lift - least
		}
	}
	return w.residues.recover(x)
}
