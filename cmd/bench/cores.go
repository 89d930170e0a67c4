package main

import (
	"fmt"
	"io"
	"math"
	"time"

	"golang.org/x/sync/errgroup"
)

// cores compares the elapsed time with one job and with two. Two separate one-job processes side by side
// show the most that the machine's second core can give. The runs alternate, and the best of each kind counts.
func (b *bench) cores() error {
	printHeader("case", "elapsed s, --jobs=1", "elapsed s, --jobs=2", "speed-up", "of two separate processes")
	example := b.withID("example3")[0]
	example.name = "Example 3"
	for _, p := range []problem{example, abc(8)} {
		best := []float64{math.Inf(1), math.Inf(1), math.Inf(1)}
		for range 7 {
			for i, kind := range []struct{ processes, jobs int }{{1, 1}, {1, 2}, {2, 1}} {
				elapsed, err := b.atOnce(p, kind.processes, kind.jobs)
				if err != nil {
					return err
				}
				best[i] = min(best[i], elapsed)
			}
		}
		one, two, separate := best[0], best[1], best[2]
		printCells(p.name, rounded(one, 3), rounded(two, 3), rounded(one/two, 2), rounded(2*one/separate, 2))
	}
	return nil
}

// atOnce returns the seconds until some processes, started together, have all solved the problem.
func (b *bench) atOnce(p problem, processes, jobs int) (float64, error) {
	solving := b.solving(p)
	solving.args = append(solving.args, fmt.Sprint("--jobs=", jobs))
	// Reading the result would take a core.
	solving.read = readNothing
	var all errgroup.Group
	start := time.Now()
	for range processes {
		all.Go(func() error {
			_, err := solving.once()
			return err
		})
	}
	err := all.Wait()
	return time.Since(start).Seconds(), err
}

func readNothing(io.Reader) ([]answer, error) { return nil, nil }
