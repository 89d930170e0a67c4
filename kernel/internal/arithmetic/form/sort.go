package form

import (
	"cmp"
	"math/big"
	"slices"
)

// Distinct sorts points, and returns them without repeats. It may use their storage.
func Distinct(points []Point) []Point { return DistinctBy(points, func(p Point) Point { return p }) }

// DistinctBy sorts items by their points, and keeps one for each point. It may use their storage.
func DistinctBy[T any](items []T, point func(T) Point) []T {
	// Millions of items sort much faster by keys that are at hand.
	type keyed struct {
		x, y  int64
		index int
	}
	keys := make([]keyed, len(items))
	for i, item := range items {
		p := point(item)
		keys[i] = keyed{clamped(p[0]), clamped(p[1]), i}
	}
	compare := func(a, b keyed) int {
		switch {
		case a.x != b.x:
			return cmp.Compare(a.x, b.x)
		case max(a.x, -a.x, a.y, -a.y) < clampLimit:
			return cmp.Compare(a.y, b.y)
		}
		return point(items[a.index]).Compare(point(items[b.index]))
	}
	slices.SortFunc(keys, compare)

	// Follow the cycles of the permutation, so that no second list of the items is needed.
	repeated := make([]bool, len(keys))
	for i := 1; i < len(keys); i++ {
		repeated[i] = compare(keys[i-1], keys[i]) == 0
	}
	for start := range keys {
		first, at := items[start], start
		for keys[at].index != start {
			from := keys[at].index
			items[at] = items[from]
			keys[at].index = at
			at = from
		}
		items[at] = first
		keys[at].index = at
	}
	kept := items[:0]
	for i, item := range items {
		if !repeated[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

const clampLimit = 1 << 62

// clamped returns the nearest number from −clampLimit to clampLimit.
func clamped(x *big.Int) int64 {
	if x.BitLen() > 62 {
		return int64(x.Sign()) * clampLimit
	}
	return x.Int64()
}
