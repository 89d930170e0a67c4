package saturation

import (
	"math"
	"slices"
)

// A planner balances the listing, which raises the lower bound for the regulator, against the
// saturation up to the regulator over that bound. Its costs are rough nanoseconds. It proves nothing.
type planner struct {
	n, r, bases int
	regulator   float64
	// logDensity is log2 of the expected number of integers listed for a cell of no width.
	logDensity float64
	// maxWidth limits the sum of a cell's widths.
	maxWidth int
	// tried is the half volume of the last box that was listed, and crowding is that over the bound it gave.
	tried, crowding float64
}

func newPlanner(n, discriminantBits int, units *generators, regulator float64) *planner {
	p := &planner{n: n, r: len(units.free), bases: len(units.bases), regulator: regulator, crowding: 1}
	half := float64(n) / 2
	logFactorial, _ := math.Lgamma(half + 1)
	p.logDensity = (half*math.Log(math.Pi*float64(n))-logFactorial)/math.Ln2 - float64(discriminantBits)/2
	// At this many points a cell, listing them costs about as much as reducing the lattice.
	p.maxWidth = min(int(math.Log2(float64(8*n*p.r))-p.logDensity), 200)
	return p
}

// saturationCost is for all primes up to bound.
func (p *planner) saturationCost(bound float64) float64 {
	n, r, bases, size := float64(p.n), float64(p.r), float64(p.bases), math.Log2(bound+2)
	character := (size+6)*(60+4*n*n) + bases*(4*n+size*(r+1)/2) + 6*math.Sqrt(bound*(r-1))
	return 2 * bound / size * r * character
}

// listingCost includes the multiples of 1, which crowd the central cell.
func (p *planner) listingCost(b box) float64 {
	n, words, width := float64(p.n), float64(b.extent())/64+1, float64(b.totalWidth())
	point := 100 + 2*n*n*(2+words*words/4)
	cell := 4000 + 500*n*n + (3*n+math.Exp2(width+p.logDensity))*point
	return 20000 + 2000*n*n + float64(b.cells()/2+1)*cell + 4*math.Exp2(width/n)*point
}

// next returns the box to list, or false if it is better to saturate with the lower bound at hand.
func (p *planner) next(lowerBound float64) (best box, ok bool) {
	if p.maxWidth < p.r {
		return box{}, false
	}
	bestCost := 0.7 * p.saturationCost(p.regulator/lowerBound)
	for b, v := newBox(p.r, p.r), 0; p.listingCost(b) < bestCost && b.cells() < 1<<40; v = (v + 1) % p.r {
		volume := b.roughHalfVolume()
		crowding := max(p.crowding, 0.5+math.Ldexp(volume, p.r-1)/p.regulator)
		if cost := p.listingCost(b) + p.saturationCost(p.regulator*crowding/volume); cost < bestCost && volume > p.tried {
			best, ok, bestCost = box{slices.Clone(b.widths), slices.Clone(b.reach)}, true, cost
		}
		if b.totalWidth() < p.maxWidth {
			b.widths[v]++
		} else {
			b.reach[v] += 1 + b.reach[v]/4
		}
	}
	return best, ok
}

// budget is what the enumerator may spend on one cell. A subfield can put far more integers there than expected.
func (p *planner) budget(b box) float64 { return 1e5 + p.listingCost(b)/8 }

// listed records the bound that a box gave.
func (p *planner) listed(b box, bound float64) {
	p.tried = b.roughHalfVolume()
	p.crowding = p.tried / bound
}

// crowded records that the cells of a box were too wide.
func (p *planner) crowded(b box) { p.maxWidth = b.totalWidth() * 4 / 5 }
