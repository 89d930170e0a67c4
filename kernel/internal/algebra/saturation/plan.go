package saturation

import (
	"math"
	"slices"
)

// A costModel gives rough nanoseconds for a field of degree n, and r generators made of some bases.
type costModel struct{ n, r, bases int }

// primeCost is for saturating at one prime near ℓ.
func (c costModel) primeCost(ell float64) float64 {
	n, r, bases := float64(c.n), float64(c.r), float64(c.bases)
	size := math.Log2(ell + 2)
	roots := (size + 6) * (130 + 2.5*n*n)
	products := bases * (5.5*n + 0.7*size*(r+1))
	logarithms := 8 * math.Sqrt(ell*(r-1))
	return r * (roots + products + logarithms)
}

// saturationCost is for all primes up to bound.
func (c costModel) saturationCost(bound float64) float64 {
	return bound / math.Log(bound+2) * c.primeCost(bound)
}

// A planner balances the listing, which raises the lower bound for the regulator, against the
// saturation up to the regulator over that bound. It proves nothing.
type planner struct {
	costModel
	regulator float64
	// logDensity is log2 of the expected number of integers in a ball of radius 1.
	logDensity float64
	// maxWidth limits the sum of a cell's widths.
	maxWidth int
	// tried is the half volume of the last box that was listed, and crowding is that over the bound it gave.
	tried, crowding float64
}

func newPlanner(n, discriminantBits int, units *generators, regulator float64) *planner {
	p := &planner{costModel: costModel{n, len(units.free), len(units.bases)}, regulator: regulator, crowding: 1}
	half := float64(n) / 2
	logFactorial, _ := math.Lgamma(half + 1)
	p.logDensity = (half*math.Log(math.Pi)-logFactorial)/math.Ln2 - float64(discriminantBits)/2
	// Cells grow for as long as their volume grows faster than their cost.
	yield := func(total int) float64 {
		b := newBox(p.r, total)
		return b.roughHalfVolume() / p.cellCost(b)
	}
	p.maxWidth = p.r
	for p.maxWidth < 200 && yield(p.maxWidth+1) > yield(p.maxWidth) {
		p.maxWidth++
	}
	return p
}

// points is the expected number of integers in the ellipsoid of a cell.
func (p *planner) points(b box) float64 {
	realPlaces := 2*(p.r+1) - p.n
	beta, radiusSquared := b.ellipsoid(realPlaces)
	d := float64(placeDegree(p.r, realPlaces))
	logVolume := float64(b.totalWidth()) + float64(p.n)/2*math.Log2(radiusSquared) - d/2*math.Log2(beta/d)
	return math.Exp2(logVolume + p.logDensity)
}

func (p *planner) pointCost() float64 { return 100 + 3*float64(p.n*p.n) }

// cellCost is for reducing the basis and listing the points.
func (p *planner) cellCost(b box) float64 {
	n, words := float64(p.n), float64(b.extent())/64
	reduction := 10000 + n*n*(1200+0.8*words*words)
	return reduction + p.points(b)*p.pointCost()
}

// listingCost includes the multiples of 1, which crowd the central cell.
func (p *planner) listingCost(b box) float64 {
	n := float64(p.n)
	multiples := 4 * math.Exp2(float64(b.totalWidth())/n)
	return 20000 + 1500*n*n + float64(b.cells()/2+1)*p.cellCost(b) + multiples*p.pointCost()
}

// expectedIndex is the bound for the index that a box is expected to give.
func (p *planner) expectedIndex(b box) float64 {
	volume := b.roughHalfVolume()
	crowding := max(p.crowding, 1+math.Ldexp(volume, p.r-1)/p.regulator)
	return p.regulator * crowding / volume
}

// next returns the box to list, or false if it is better to saturate with the lower bound at hand.
func (p *planner) next(lowerBound float64) (best box, worthwhile bool) {
	if p.maxWidth < p.r || math.IsInf(p.regulator, 1) {
		return box{}, false
	}
	bestCost := 0.7 * p.saturationCost(p.regulator/lowerBound)
	b := newBox(p.r, p.r)
	for v := 0; p.listingCost(b) < bestCost && b.cells() < 1<<40; v = (v + 1) % p.r {
		cost := p.listingCost(b) + p.saturationCost(p.expectedIndex(b))
		if cost < bestCost && b.roughHalfVolume() > p.tried {
			best = box{slices.Clone(b.widths), slices.Clone(b.reach)}
			bestCost = cost
			worthwhile = true
		}
		if b.totalWidth() < p.maxWidth {
			b.widths[v]++
		} else {
			b.reach[v] += 1 + b.reach[v]/4
		}
	}
	return best, worthwhile
}

// totalCost is for the listing and the saturation together. It is infinite if the index would stay too large.
func (p *planner) totalCost(lowerBound float64) float64 {
	index := p.regulator / lowerBound
	cost := p.saturationCost(index)
	b, worthwhile := p.next(lowerBound)
	if worthwhile {
		index = p.expectedIndex(b)
		// In high rank a box holds more units than its volume suggests. The factor is fitted up to rank 10.
		surplus := 1 + float64(p.r*p.r)/80
		cost = surplus * (p.listingCost(b) + p.saturationCost(index))
	}
	if !(index <= maxIndex) {
		return math.Inf(1)
	}
	return cost
}

// budget is what the enumerator may spend on one cell. A subfield can put far more integers there than expected.
func (p *planner) budget(b box) float64 { return 1e5 + p.listingCost(b)/4 }

// listed records the bound that a box gave.
func (p *planner) listed(b box, bound float64) {
	p.tried = b.roughHalfVolume()
	p.crowding = p.tried / bound
}

// crowded records that the cells of a box were too wide.
func (p *planner) crowded(b box) { p.maxWidth = b.totalWidth() * 4 / 5 }
