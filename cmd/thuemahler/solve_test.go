package main

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

const (
	paperExample = "4X^3 + X^2Y + 12XY^2 - 6Y^3 = 3^a * 7^b * 41^c"
	// endlessField keeps PARI busy for as long as any test waits.
	endlessField = "X^11 + 1000000007 X^5 Y^6 + 998244353 X Y^10 - 1000003 Y^11 = 2^a * 3^b"
)

func TestTypedEquationAndFlagsAgree(t *testing.T) {
	want := parseAnswer(t, run(t, "solve", "--form=4,1,12,-6", "--rhs=1", "--primes=3,7,41", "--json").expect(t, 0).stdout)
	if want.Proof != "unconditional" || !strings.Contains(fmt.Sprint(want.Solutions), "{-3 -7 1 [1 0 1]}") {
		t.Fatalf("got %+v", want)
	}
	for _, args := range [][]string{
		{paperExample, "--jobs=1"},
		{"-6y^3 + 12xy^2 + x^2y + 4x^3 = 3^a 7^b 41^c", "--timeout", "600"},
		{"4t^3 + t^2 + 12t - 6", "--primes", "3 7 41"},
		{"-"},
	} {
		got := startWithInput(t, paperExample+"\n", append([]string{"solve", "--json"}, args...)...).wait().expect(t, 0)
		if !reflect.DeepEqual(parseAnswer(t, got.stdout), want) {
			t.Errorf("%q: got %s", args, got.stdout)
		}
	}
}

func TestOptionsChangeTheAnswer(t *testing.T) {
	for args, want := range map[string]string{
		"--form=1,0,0,-2":                          "unconditional [{-1 -1 1 []} {1 0 1 []}]",
		"--form=1,0,0,-2 --rhs -1":                 "unconditional [{-1 0 1 []} {1 1 1 []}]",
		"--form=1,0,0,-2 --signed":                 "unconditional [{-1 -1 1 []} {-1 0 -1 []} {1 0 1 []} {1 1 -1 []}]",
		"--form=1,0,0,-2 --assume-grh":             "grh [{-1 -1 1 []} {1 0 1 []}]",
		"--form=1,0,0,-2 --rhs=8":                  "unconditional []",
		"--form=1,0,0,-2 --rhs=8 --non-primitive":  "unconditional [{-2 -2 1 []} {2 0 1 []}]",
		"--form=2,0,0,1 --rhs=2":                   "unconditional [{1 0 1 []}]",
		"--form=2,0,0,1 --rhs=2 --coprime_leading": "unconditional []",
	} {
		got := parseAnswer(t, run(t, strings.Fields("solve --json "+args)...).expect(t, 0).stdout)
		if fmt.Sprint(got.Proof, " ", got.Solutions) != want || got.Solutions == nil {
			t.Errorf("%s: got %+v, want %s", args, got, want)
		}
	}
}

func TestTableEchoesTheEquation(t *testing.T) {
	got := run(t, "solve", "4m³ + m²n + 12mn² − 6n³ = 3ᵃ·7ᵇ·41ᶜ").expect(t, 0).stdout
	for _, want := range []string{
		"4m^3 + m^2n + 12mn^2 - 6n^3 = 3^a * 7^b * 41^c, gcd(m, n) = 1", "m n F(m, n)",
		"-3 -7 123 = 3 * 41", "the proof is unconditional",
	} {
		if !strings.Contains(strings.Join(strings.Fields(got), " "), want) {
			t.Errorf("%q is missing from\n%s", want, got)
		}
	}
}

func TestBadInputHasStatusTwo(t *testing.T) {
	for _, c := range [][]string{
		{"no command"},
		{"unknown command", "sovle"},
		{"give an equation", "solve"},
		{"--primse", "solve", "--primse=3"},
		{"in quotes", "solve", "X^3", "-", "2Y^3", "=", "1"},
		{`"5" belongs to no flag`, "solve", "--form=1,0,0,-2", "--primes", "3", "5"},
		{"not both", "solve", paperExample, "--primes=5"},
		{"given twice", "solve", "--form=1,0,0,-2", "--primes=5", "--primes=3"},
		{"--rhs is empty", "solve", "--form=1,0,0,-2", "--rhs="},
		{"floating-point", "solve", "--form=1,0,0,-2", "--rhs=1e9"},
		{"such as 30s", "solve", paperExample, "--timeout=soon"},
		{"--jobs", "solve", paperExample, "--jobs=-1"},
		{"count from 0", "solve", paperExample, "--shard=4/4"},
		{"the term 5XY", "solve", "X^3 + 5XY - 2Y^3 = 1"},
		{"listed twice", "solve", "X^3 - 2Y^3 = 3^a * 3^b"},
		{"two distinct roots", "solve", "X^2Y = 3^a"},
		{"one distinct root", "solve", "(X + Y)^3 = 8"},
		{"Pell", "solve", "X^2 - 2Y^2 = 1"},
		{"read as x^3 - 2y^3 = 0", "solve", "x**3 - 2*y**3 == 0"},
		{"15", "solve", "--form=1,0,0,-2", "--primes=15"},
		{"no such file", "batch", "no-such-file.csv"},
		{"no such file", "merge", "no-such-file.json"},
	} {
		if got := run(t, c[1:]...); got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, c[0]) {
			t.Errorf("%q: got %+v, want %q", c[1:], got, c[0])
		}
	}
}

func TestEveryCommandHasHelp(t *testing.T) {
	overview := run(t, "--help").expect(t, 0).stdout
	for _, c := range commands() {
		if got := run(t, "help", c.name).expect(t, 0).stdout; !strings.Contains(got, "thuemahler "+c.name) || !strings.Contains(overview, c.summary) {
			t.Errorf("%s: got %s", c.name, got)
		}
	}
	if got := run(t, "--version").expect(t, 0).stdout; !strings.Contains(got, "pari 2.") {
		t.Errorf("got %s", got)
	}
}
