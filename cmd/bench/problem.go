package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
)

// A problem is an equation, with what is known of its solutions. Its exported fields are a line of a file of cases.
type problem struct {
	ID             string
	Form, Primes   []*big.Int
	RHS            *big.Int
	Signed         bool
	CoprimeLeading bool    `json:"coprime_leading"`
	NonPrimitive   bool    `json:"non_primitive"`
	AssumeGRH      bool    `json:"assume_grh"`
	MagmaSeconds   float64 `json:"magma_seconds"`
	Solutions      [][2]*big.Int

	name, file string
	// smoothBound, if not 0, asks for the smooth values of the form.
	smoothBound int
	// counts, if not nil, picks the solutions to count, and none is kept. There are knownCount, unless that is 0.
	counts     func(point) bool
	knownCount int
}

// names has what the tables call the cases.
var names = map[string]string{
	"example4":           "Example 4: degree 11, five primes",
	"huge-regulator":     "X³ − 7000231Y³, primes 2, 3",
	"tau-psi41-q83":      "Ramanujan's τ: degree 20, the prime 83",
	"tau-F46-47":         "Ramanujan's τ: degree 23, right side ±47",
	"x2-2-p19":           "from a² − 2 = b¹⁹: degree 19",
	"x2-2-p23":           "from a² − 2 = b²³: degree 23",
	"x2-37-p17":          "from a² − 37 = b¹⁷: degree 17",
	"x2+7^a-n13":         "from x² + 7^a = y¹³: degree 13, the prime 7",
	"binomial-5-9999991": "X⁵ − 9999991Y⁵ = ±1",
	"pari-01":            "X⁴ − 13X³Y − 172X²Y² − 13XY³ + Y⁴ = 9",
	"pari-03":            "X⁶ − 2Y⁶ = 2638",
	"pari-05":            "X⁴ − X³Y + X²Y² − XY³ + Y⁴ = 1",
	"pari-07":            "X⁷ − 401Y⁷ = 88",
	"pari-11":            "23X⁴ + 40X³Y − 600X²Y² + 160XY³ + 368Y⁴ = −144",
	"pari-13":            "X³ − 18X²Y + 81XY² + Y³ = 27",
	"pari-20":            "X³ − 537825X²Y + 537824XY² + Y³ = 1",
	"pari-28":            "X⁴ + Y⁴ = 2³⁰·10³⁰ + 3",
	"pari-30":            "−14X³ + 10X²Y + 63XY² − 5Y³ = 1",
	"pari-32":            "10X³ + 6X²Y − 41XY² + 8Y³ = 8",
	"pari-34":            "8758X³ − 15667X²Y − 10120XY² − 23938Y³ = 1",
	"pari-36":            "a definite form of degree 28, right side 1",
	"pari-doc-deg13":     "X¹³ − 5Y¹³ = −4",
}

func loadCases(dir string) (cases []problem, err error) {
	for _, file := range []string{"published", "thue", "edge", "heavy", "high-degree"} {
		text, err := os.ReadFile(filepath.Join(dir, file+".jsonl"))
		if err != nil {
			return nil, err
		}
		for line := range bytes.Lines(text) {
			p := problem{file: file}
			if err := json.Unmarshal(line, &p); err != nil {
				return nil, fmt.Errorf("%s: %w", file, err)
			}
			p.name = names[p.ID]
			if p.name == "" {
				p.name = fmt.Sprintf("the form [%s]", commas(p.Form))
			}
			cases = append(cases, p)
		}
	}
	return cases, nil
}

func integers(values ...int64) (out []*big.Int) {
	for _, v := range values {
		out = append(out, big.NewInt(v))
	}
	return out
}

func firstPrimes(n int) []*big.Int {
	return integers(2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53)[:n]
}

func commas(numbers []*big.Int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", ",")
}

// arguments returns the command line that solves the problem.
func (p problem) arguments() []string {
	if p.smoothBound > 0 {
		return []string{"smooth", "--json", "--form=" + commas(p.Form), fmt.Sprint("--bound=", p.smoothBound)}
	}
	args := []string{"solve", "--json", "--form=" + commas(p.Form), "--rhs=" + p.RHS.String()}
	add := func(flag string, wanted bool) {
		if wanted {
			args = append(args, flag)
		}
	}
	add("--primes="+commas(p.Primes), len(p.Primes) > 0)
	add("--signed", p.Signed)
	add("--coprime-leading", p.CoprimeLeading)
	add("--non-primitive", p.NonPrimitive)
	add("--assume-grh", p.AssumeGRH)
	return args
}
