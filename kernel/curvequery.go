package kernel

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"thuemahler/kernel/internal/application/curves"
	"thuemahler/kernel/internal/arithmetic/integer"
)

// A CurveQuery asks for all the elliptic curves over Q with a conductor from First to Last.
// If both are 0, it asks for those with good reduction outside BadPrimes, of which there may be none.
type CurveQuery struct {
	First, Last int64
	BadPrimes   []int64
	Listing     CurveListing
}

// A CurveListing says what a CurveTable lists.
type CurveListing string

// The listings. A table of WrittenCurves comes from Solver.WriteEllipticCurves, which ignores the query's listing.
const (
	ListCurves      CurveListing = "curves"
	ListJInvariants CurveListing = "j_values"
	CountCurves     CurveListing = "count"
	WrittenCurves   CurveListing = "file"
)

// maxRange is the most conductors of one query. It keeps the list of blocks small.
const maxRange = 1_000_000_000

// ConductorQuery returns the query that lists the curves of the conductors from first to last, or an InputError.
func ConductorQuery(first, last *big.Int) (CurveQuery, error) {
	for _, conductor := range []*big.Int{first, last} {
		if err := ValidateConductor(conductor); err != nil {
			return CurveQuery{}, err
		}
	}
	q := CurveQuery{First: first.Int64(), Last: last.Int64(), Listing: ListCurves}
	return q, q.Validate()
}

// BadPrimeQuery returns the query that lists the curves with good reduction outside some primes, or an InputError.
// The primes may come in any order and repeat.
func BadPrimeQuery(primes []*big.Int) (CurveQuery, error) {
	q := CurveQuery{Listing: ListCurves}
	for _, p := range primes {
		if p == nil || !p.IsInt64() {
			return CurveQuery{}, inputErrorf("each bad prime is a prime below the limit of 10^12")
		}
		q.BadPrimes = append(q.BadPrimes, p.Int64())
	}
	slices.Sort(q.BadPrimes)
	q.BadPrimes = slices.Compact(q.BadPrimes)
	return q, q.Validate()
}

// HasConductors reports whether the query is for a range of conductors, and not for bad primes.
func (q CurveQuery) HasConductors() bool { return q.First != 0 || q.Last != 0 }

// Validate returns an InputError if the query would be refused.
func (q CurveQuery) Validate() error {
	var err error
	switch {
	case !slices.Contains([]CurveListing{ListCurves, ListJInvariants, CountCurves, WrittenCurves}, q.Listing):
		err = fmt.Errorf("%.40q is no listing of curves", q.Listing)
	case !q.HasConductors():
		err = curves.CheckBadPrimes(q.BadPrimes)
	case len(q.BadPrimes) > 0:
		err = errors.New("give conductors or bad primes, not both")
	case q.First > q.Last:
		err = fmt.Errorf("the range of conductors is empty: %d is above %d", q.First, q.Last)
	case q.First <= 0:
		err = curves.CheckConductor(q.First)
	case q.Last-q.First >= maxRange:
		err = errors.New("the range is above the limit of 10^9 conductors")
	default:
		err = curves.CheckConductor(q.Last)
	}
	if err != nil {
		return inputErrorf("%v", err)
	}
	return nil
}

// String says which curves are meant, as in "of conductor 11" or "with good reduction outside {2, 3}".
func (q CurveQuery) String() string {
	switch {
	case !q.HasConductors():
		primes := strings.Trim(fmt.Sprint(q.BadPrimes), "[]")
		return "with good reduction outside {" + strings.ReplaceAll(primes, " ", ", ") + "}"
	case q.First == q.Last:
		return fmt.Sprintf("of conductor %d", q.First)
	}
	return fmt.Sprintf("of conductor %d to %d", q.First, q.Last)
}

// Covers reports whether a valid query asks for the curves of a conductor.
func (q CurveQuery) Covers(conductor *big.Int) bool {
	if conductor.Sign() <= 0 {
		return false
	}
	if q.HasConductors() {
		return conductor.IsInt64() && q.First <= conductor.Int64() && conductor.Int64() <= q.Last
	}
	rest := conductor
	for _, p := range q.BadPrimes {
		_, rest = integer.Remove(rest, big.NewInt(p))
	}
	return rest.Cmp(big.NewInt(1)) == 0
}

// blockEnd returns the last conductor of the block that has n. Long blocks share more work between their
// conductors, and short ones let a small range reach its file early and be dealt to shards.
func blockEnd(n int64) int64 {
	width := int64(10_000)
	switch {
	case n <= 1000:
		width = 100
	case n <= 100_000:
		width = 1000
	}
	return (n + width - 1) / width * width
}

// blocks cuts a query into those that are planned one at a time.
func (q CurveQuery) blocks() (blocks []CurveQuery) {
	if !q.HasConductors() {
		return []CurveQuery{q}
	}
	for first := q.First; first <= q.Last; first = blockEnd(first) + 1 {
		blocks = append(blocks, CurveQuery{First: first, Last: min(blockEnd(first), q.Last), Listing: q.Listing})
	}
	return blocks
}
