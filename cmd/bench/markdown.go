package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

func printCells(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func printHeader(columns ...string) {
	printCells(columns...)
	fmt.Printf("|---|%s\n", strings.Repeat("--:|", len(columns)-1))
}

// header and row add the baseline's columns, if there is one.
func (b *bench) header(columns ...string) {
	if b.baseline != "" {
		columns = append(columns, "baseline CPU s", "baseline / ours")
	}
	printHeader(columns...)
}

func (b *bench) row(c comparison, cells ...string) {
	if b.baseline != "" {
		cells = append(cells, c.baseline.seconds(), ratio(c.baseline, c.ours))
	}
	printCells(cells...)
}

// rounded writes x ≥ 0 to some significant digits, with commas between thousands.
func rounded(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	unit := math.Pow(10, math.Floor(math.Log10(x))+1-float64(digits))
	x = math.Round(x/unit) * unit
	if x >= 1000 {
		return grouped(int(math.Round(x)))
	}
	return strconv.FormatFloat(x, 'f', max(digits-1-int(math.Floor(math.Log10(x)+1e-9)), 0), 64)
}

func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

// seconds writes the CPU time.
func (r run) seconds() string {
	if r.unfinished != "" {
		return r.unfinished
	}
	return rounded(r.cpu, 3)
}

func (r run) memory() string { return fmt.Sprintf("%.0f", r.megabytes) }

// ratio writes the quotient of two CPU times, or nothing if one is not known.
func ratio(a, b run) string {
	if a.unfinished != "" || b.unfinished != "" {
		return ""
	}
	return rounded(a.cpu/b.cpu, 2)
}

// speedUp compares with a time that was not measured in this run.
func speedUp(seconds float64, ours run) string { return rounded(seconds/ours.cpu, 2) + "×" }
