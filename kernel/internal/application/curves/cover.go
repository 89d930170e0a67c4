package curves

import "slices"

// cover returns, in order, some vertices of a graph among which is an end of every edge. An edge may be a loop.
// It is greedy for a low total cost, and no vertex of its answer is superfluous.
func cover(neighbours [][]int, costs []int) (vertices []int) {
	chosen := make([]bool, len(neighbours))
	open := make([]int, len(neighbours)) // the edges at a vertex that no chosen one covers
	for v := range neighbours {
		open[v] = len(neighbours[v])
	}
	choose := func(v int) {
		chosen[v] = true
		for _, w := range neighbours[v] {
			open[w]--
		}
	}
	for v := range neighbours {
		if slices.Contains(neighbours[v], v) {
			choose(v)
		}
	}
	for {
		best := -1
		for v := range neighbours {
			if !chosen[v] && open[v] > 0 && (best < 0 || open[v]*costs[best] > open[best]*costs[v]) {
				best = v
			}
		}
		if best < 0 {
			break
		}
		choose(best)
	}
	for v := range neighbours {
		needs := func(w int) bool { return w == v || !chosen[w] }
		chosen[v] = chosen[v] && slices.ContainsFunc(neighbours[v], needs)
		if chosen[v] {
			vertices = append(vertices, v)
		}
	}
	return vertices
}
