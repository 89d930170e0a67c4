package candidate

import (
	"math/big"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/lattice"
	"thuemahler/kernel/internal/arithmetic/matrix"
	"thuemahler/kernel/internal/arithmetic/prime"
	"thuemahler/kernel/internal/binding/flint"
	"thuemahler/kernel/internal/stage/5-region/exponent"
)

// The prime of a screen is between these.
const firstScreenPrime, lastScreenPrime = 1 << 10, 1 << 24

// A screen tests Siegel's identity modulo a prime q at which θ has three values (Lemma 5.11).
// Every rational multiple of a0·X − θ·Y passes, and about one other element in q.
//
// Its maps are the discrete logarithms of μ_1/μ_0 and μ_2/μ_0. The identity gives the second from the first.
type screen struct {
	lattice.Screen
	q int64
}

// A residueMap sends θ in one component to a value modulo q.
type residueMap struct {
	component int
	theta     int64
}

// screenAbove returns the screen of the least prime above the given number that has one.
func screenAbove(space *exponent.Space, q int64) *screen {
	// By Chebotarev's theorem at least one prime in d³ will do.
	for q++; q < lastScreenPrime; q++ {
		if !prime.Is(uint64(q)) {
			continue
		}
		if s := newScreen(space, q); s != nil {
			return s
		}
	}
	panic("candidate: no prime has three roots")
}

// newScreen returns nil unless there are three distinct roots modulo q, at which every base is a unit.
func newScreen(space *exponent.Space, q int64) *screen {
	var maps []residueMap
	for component, part := range space.Group.Parts {
		for _, root := range flint.RootsModulo(part.Monic, big.NewInt(q)) {
			maps = append(maps, residueMap{component, root.Value.Int64()})
		}
	}
	if len(maps) < 3 {
		return nil
	}
	// The identity is Σ weights[i]·μ_i = 0.
	var weights [3]int64
	for i := range weights {
		weights[i] = (q + maps[(i+2)%3].theta - maps[(i+1)%3].theta) % q
		if weights[i] == 0 {
			return nil
		}
	}
	k := newPrimeField(q)
	var logs [3][]int64
	for i := range logs {
		logs[i] = k.generatorLogs(space, maps[i])
		if logs[i] == nil {
			return nil
		}
	}
	ratio := func(i int) []int64 {
		a := space.Linear(func(g int) *big.Int { return big.NewInt((logs[i][g] - logs[0][g] + k.order) % k.order) })
		coefficients := make([]int64, space.Dimension)
		for j := range coefficients {
			coefficients[j] = a[j].Int64()
		}
		return coefficients
	}
	s := &screen{Screen: lattice.Screen{A: ratio(1), B: ratio(2), Partner: make([]int32, k.order)}, q: q}
	divisor := k.logs[q-weights[2]]
	for a, power := range k.powers {
		// If the sum is 0 there is no partner, and any will do.
		sum := (uint32(weights[0]) + uint32(weights[1]*int64(power)%q)) % uint32(q)
		partner := k.logs[sum] - divisor
		if partner < 0 {
			partner += int32(k.order)
		}
		s.Partner[a] = partner
	}
	return s
}

// passes tests the point in row i.
func (s *screen) passes(points *matrix.Matrix, i int) bool {
	order := s.q - 1
	var a, b int64
	for j := range s.A {
		var x int64
		if points.Bits() < 64 {
			x = points.Int64(i, j) % order
		} else {
			x = residue(points.Load(new(big.Int), i, j), order)
		}
		a = (a + x*s.A[j]) % order
		b = (b + x*s.B[j]) % order
	}
	return (b-int64(s.Partner[(a+order)%order]))%order == 0
}

// A primeField has the powers of a primitive root modulo q, and their logarithms.
type primeField struct {
	q, order     int64
	powers, logs []int32
}

func newPrimeField(q int64) primeField {
	k := primeField{q: q, order: q - 1, powers: make([]int32, q-1), logs: make([]int32, q)}
	for root := uint32(2); ; root++ {
		count := int32(0)
		for power := uint32(1); count == 0 || power != 1; power = uint32(uint64(power) * uint64(root) % uint64(q)) {
			k.powers[count] = int32(power)
			k.logs[power] = count
			count++
		}
		if int64(count) == k.order {
			return k
		}
	}
}

// generatorLogs returns the logarithm of each generator under a residue map, or nil if a base is not a unit there.
func (k primeField) generatorLogs(space *exponent.Space, at residueMap) []int64 {
	part := space.Group.Parts[at.component]
	bases := make([]int64, len(part.BasesInTheta))
	for b, base := range part.BasesInTheta {
		above, below := k.value(base, at.theta), residue(base.Denominator, k.q)
		if above == 0 || below == 0 {
			return nil
		}
		bases[b] = k.order + int64(k.logs[above]-k.logs[below])
	}
	logs := make([]int64, space.Group.Count)
	first, _ := space.Group.Span(at.component)
	for g, terms := range part.Generators {
		for _, term := range terms {
			logs[first+g] = (logs[first+g] + bases[term.Base]*residue(term.Exponent, k.order)) % k.order
		}
	}
	return logs
}

// value returns that of the numerator of an element.
func (k primeField) value(e field.Vector, theta int64) (sum int64) {
	for i := len(e.Coordinates) - 1; i >= 0; i-- {
		sum = (sum*theta + residue(e.Coordinates[i], k.q)) % k.q
	}
	return sum
}

// residue returns x modulo m, from 0 to m − 1.
func residue(x *big.Int, m int64) int64 {
	if x.IsInt64() {
		return (x.Int64()%m + m) % m
	}
	return new(big.Int).Mod(x, big.NewInt(m)).Int64()
}
