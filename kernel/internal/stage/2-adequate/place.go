// Package adequate lists what the p-part of μ = a0·X − θ·Y can be: first as
// disjoint pieces, on which the later stages work, and then as the paper's sets
// L_p and M_p and its ideal equations (sections 2 and 3).
//
// An ideal above p is written as its valuations at the primes above p.
package adequate

import (
	"context"
	"slices"

	"thuemahler/kernel/internal/algebra/field"
	"thuemahler/kernel/internal/arithmetic/discs"
	"thuemahler/kernel/internal/arithmetic/form"
)

// A Ray is a ray of the line, on which the p-part is Base·P^l for the Prime-th prime P above p.
type Ray struct {
	discs.Ray
	Prime int
	Base  []int
}

// A Piece is one ideal, Base, or if Ray is not −1 the ideals of that ray with Min ≤ l ≤ Max.
type Piece struct {
	Base     []int
	Ray      int
	Min, Max int
}

// A Place is all that is known of μ at one rational prime.
type Place struct {
	discs.Demand
	Primes []field.Prime
	// Rays are those on which the demand can be met.
	Rays []Ray
	// Every primitive point that meets the demand has its p-part in one of the Pieces.
	Pieces []Piece
	// L and M are the satisfactory sets, after the paper's three refinements. They ignore the demand.
	L [][]int
	M []Choice
	// Choices are the p-parts of the ideal equations.
	Choices []Choice
}

// Places returns the place of each demand, given the matching lines.
func Places(ctx context.Context, root *field.Root, demands []discs.Demand, lines []discs.Line) ([]*Place, error) {
	queries := make([]field.Query, len(demands))
	for i, line := range lines {
		queries[i].P = demands[i].P
		for _, flat := range line.Flats {
			queries[i].Points = append(queries[i].Points, flat.Witness)
		}
		for _, ray := range line.Rays {
			queries[i].Points = append(queries[i].Points, ray.PointAt(1), ray.PointAt(2))
		}
	}
	decompositions, err := root.Decompose(ctx, queries)
	if err != nil {
		return nil, err
	}
	places := make([]*Place, len(demands))
	for i, demand := range demands {
		places[i] = newPlace(root.Form, demand, lines[i], decompositions[i])
	}
	return places, nil
}

func newPlace(f form.Form, demand discs.Demand, line discs.Line, decomposition field.Decomposition) *Place {
	place := &Place{Demand: demand, Primes: decomposition.Primes}
	// Norm μ = a0^(d−1)·F(X, Y).
	shift := (f.Degree() - 1) * form.Valuation(f[0], demand.P)
	check := func(ideal []int, valuation int) {
		if place.NormValuation(ideal) != shift+valuation {
			panic("adequate: the valuations of μ do not add up to that of its norm")
		}
	}
	var flats [][]int
	for i, flat := range line.Flats {
		ideal := decomposition.Valuations[i]
		check(ideal, flat.Valuation)
		if slices.ContainsFunc(flats, func(seen []int) bool { return slices.Equal(seen, ideal) }) {
			continue
		}
		if flats = append(flats, ideal); demand.Allows(flat.Valuation) {
			place.Pieces = append(place.Pieces, Piece{Base: ideal, Ray: -1})
		}
	}
	rays := make([]Ray, len(line.Rays))
	for i, ray := range line.Rays {
		near, nearer := decomposition.Valuations[len(line.Flats)+2*i], decomposition.Valuations[len(line.Flats)+2*i+1]
		rays[i] = Ray{Ray: ray, Base: slices.Clone(near)}
		for near[rays[i].Prime] == nearer[rays[i].Prime] {
			rays[i].Prime++
		}
		rays[i].Base[rays[i].Prime]--
		check(rays[i].Base, ray.Valuation)
		place.addRay(rays[i])
	}
	place.refine(flats, rays)
	place.choose(shift)
	return place
}

func (p *Place) addRay(ray Ray) {
	before := len(p.Pieces)
	if p.Max == discs.Unbounded {
		p.Pieces = append(p.Pieces, Piece{ray.Base, len(p.Rays), max(1, p.Min-ray.Valuation), discs.Unbounded})
	} else {
		for _, valuation := range p.Above(ray.Valuation + 1) {
			l := valuation - ray.Valuation
			p.Pieces = append(p.Pieces, Piece{ray.Base, len(p.Rays), l, l})
		}
	}
	if len(p.Pieces) > before {
		p.Rays = append(p.Rays, ray)
	}
}

// NormValuation returns ord_p of the norm of an ideal.
func (p *Place) NormValuation(ideal []int) (sum int) {
	for i, v := range ideal {
		sum += v * p.Primes[i].F
	}
	return sum
}

// Support returns the indices of the primes above p that occur in some Choice.
func (p *Place) Support() (support []int) {
	for i := range p.Primes {
		if slices.ContainsFunc(p.Choices, func(c Choice) bool { return c.Ideal[i] != 0 || c.Free == i }) {
			support = append(support, i)
		}
	}
	return support
}

// GroupQuery returns the place's share of the request for the T-units.
func (p *Place) GroupQuery() field.GroupQuery {
	query := field.GroupQuery{P: p.P}
	for _, i := range p.Support() {
		query.Primes = append(query.Primes, p.Primes[i])
	}
	for _, ray := range p.Rays {
		query.Rays = append(query.Rays, field.RayQuery{Prime: ray.Prime, Origin: ray.Origin, Step: ray.Step, Near: ray.PointAt(1)})
	}
	return query
}
