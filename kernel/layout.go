package kernel

import (
	"crypto/sha256"
	"fmt"

	region "thuemahler/kernel/internal/stage/5-region"
	reduction "thuemahler/kernel/internal/stage/6-reduction"
	sieve "thuemahler/kernel/internal/stage/7-sieve"
)

// layoutVersion must change whenever a checkpoint or a shard comes to mean something else in a way that layoutOf does not see.
const layoutVersion = 1

// layoutOf returns a digest of all that gives meaning to a checkpoint or a shard: the form, its
// pieces, the order of the reduction's steps and of the sieve's places, and the dealing of shards.
// Parts of runs with different layouts could leave out solutions, so they are never combined.
// Nothing in it depends on PARI or on floats.
func layoutOf(r *Result, family *region.Family, cut sieve.Cut) string {
	text := fmt.Appendf(nil, "%d %v %v %d", layoutVersion, r.SolvedForm, r.Substitution, len(family.Arcs))
	for i, place := range family.Places {
		text = fmt.Appendf(text, "\n%v", place.P)
		for _, ray := range place.Rays {
			text = fmt.Appendf(text, " %v %v %v", ray.Origin, ray.Step, ray.Residue)
		}
		for _, piece := range family.Pieces[i] {
			text = fmt.Appendf(text, " %d %d %d %d", piece.Ray, piece.Min, piece.Max, place.NormValuation(piece.Base))
		}
	}
	if !family.Empty {
		text = fmt.Appendf(text, "\n%s\n%s", reduction.Layout(family), sieve.Layout(family, cut))
	}
	return fmt.Sprintf("%.12x", sha256.Sum256(text))
}
