package kernel

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
)

func (s Shard) check() error {
	if s != (Shard{}) && (s.Index < 0 || s.Index >= s.Count || s.Count > maxShards) {
		return inputErrorf("there is no shard %d of %d: shards count from 0, and there are at most %d",
			s.Index, s.Count, maxShards)
	}
	return nil
}

// dealt returns the numbers below n that fall to the shard when they are dealt out in turn.
func (s Shard) dealt(n int) (own []int) {
	for i := s.Index; i < n; i += max(1, s.Count) {
		own = append(own, i)
	}
	return own
}

// dealtPrefix starts the scheme of shards that were dealt whole tasks, and dealtFormat is all of it.
const (
	dealtPrefix = "dealt-"
	dealtFormat = dealtPrefix + "%d-%x"
)

// dealtScheme names a dealing of n tasks or blocks, which the layout tells from any others.
func dealtScheme(n int, layout string) string {
	digest := sha256.Sum256([]byte(layout))
	return fmt.Sprintf(dealtFormat, n, digest[:12])
}

// A part is what every kind of result says of itself as a shard.
type part struct {
	Shard
	scheme string
	proof  Proof
}

// checkParts returns an InputError unless the parts are all the shards of one cut, and else the proof of their union.
// Shards of one task share its units, so one proof serves them all. Shards that were dealt tasks each need their own.
func checkParts(parts []part) (Proof, error) {
	if len(parts) == 0 {
		return "", inputErrorf("there are no shards to merge")
	}
	first := parts[0]
	if first.Count < 1 || first.Count > maxShards {
		return "", inputErrorf("a result to merge is not a shard")
	}
	seen := make([]bool, first.Count)
	for _, p := range parts {
		switch {
		case p.Count != first.Count || p.Index < 0 || p.Index >= first.Count:
			return "", inputErrorf("shard %d of %d does not belong with shards of %d", p.Index, p.Count, first.Count)
		case p.scheme == "" || p.scheme != first.scheme:
			return "", differentCuts(first.Shard, p.Shard)
		case seen[p.Index]:
			return "", inputErrorf("shard %d of %d is given twice", p.Index, p.Count)
		}
		seen[p.Index] = true
	}
	if missing := first.Count - len(parts); missing > 0 {
		return "", inputErrorf("the list would be incomplete: %d of the %d shards %s",
			missing, first.Count, listMissing(seen))
	}
	someProved := slices.ContainsFunc(parts, func(p part) bool { return p.proof == Unconditional })
	allProved := !slices.ContainsFunc(parts, func(p part) bool { return p.proof != Unconditional })
	if allProved || (someProved && !strings.HasPrefix(first.scheme, dealtPrefix)) {
		return Unconditional, nil
	}
	return GRH, nil
}

func differentCuts(a, b Shard) error {
	return inputErrorf("shards %d and %d were cut in different ways: solve them with one version of thuemahler",
		a.Index, b.Index)
}

// gathered puts back in order what was dealt to some checked parts, of which parts[i] has hands[i].
func gathered[T any](parts []part, hands [][]T) ([]T, error) {
	var n int
	var digest []byte
	_, err := fmt.Sscanf(parts[0].scheme, dealtFormat, &n, &digest)
	if err != nil || n != len(slices.Concat(hands...)) {
		return nil, inputErrorf("the shards do not account for all the tasks: solve them again")
	}
	all := make([]T, n)
	for i, p := range parts {
		places := p.dealt(n)
		if len(places) != len(hands[i]) {
			return nil, inputErrorf("shard %d does not account for its tasks: solve it again", p.Index)
		}
		for k, place := range places {
			all[place] = hands[i][k]
		}
	}
	return all, nil
}

func listMissing(seen []bool) string {
	text, listed := "missing:", 0
	for index, there := range seen {
		if there {
			continue
		}
		listed++
		if listed > 20 {
			return text + " …"
		}
		text += fmt.Sprint(" ", index)
	}
	return text
}
