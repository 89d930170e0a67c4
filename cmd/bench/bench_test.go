package main

import (
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestRounded(t *testing.T) {
	for x, want := range map[float64]string{
		370655: "370,000", 1312: "1,300", 996: "1,000",
		99.7: "100", 9.96: "10", 1: "1.0", 0.4049: "0.40", 0.0996: "0.10",
	} {
		if got := rounded(x, 2); got != want {
			t.Errorf("%v is written %s, not %s", x, got, want)
		}
	}
}

func TestTriplesAreCountedAndNotKept(t *testing.T) {
	const text = `{"proof":"unconditional","solutions":[{"x":"1","y":"1"},{"x":"9","y":"16"},{"x":"16","y":"9"},
		{"x":"-2","y":"1"}],"field":{"signature":[1,1]},"units":{"method":"powers"}}`
	answers, err := readResults(ordered)(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	a := answers[0]
	if a.count != 2 || a.points != nil || a.units.Method != "powers" {
		t.Errorf("read %+v", a)
	}
	if triples("", nil, 2).check(a) != nil || triples("", nil, 3).check(a) == nil {
		t.Error("the count is not checked")
	}
	if _, err := readResults(ordered)(strings.NewReader(text[:60])); err == nil {
		t.Error("half a result was read")
	}
}

func TestOursMustBeSolutionsAndIncludePARIs(t *testing.T) {
	p := problem{Form: integers(11, 2, 3, -17, -12, -2), RHS: big.NewInt(5)}
	pari, err := readGP(strings.NewReader("[[1, -3]]\n[]\n"))
	if err != nil {
		t.Fatal(err)
	}
	found, none, wrong := pari[0], pari[1], answer{points: []point{{"1", "3"}}}
	if err := p.checkThue(found, none); err != nil {
		t.Error(err)
	}
	if p.checkThue(none, found) == nil || p.checkThue(wrong, none) == nil {
		t.Error("a wrong list passed")
	}
}

func TestOnlyALimitedProcessMayFailToFinish(t *testing.T) {
	refusing := process{program: "sh", args: []string{"-c", "exit 2"}, read: readNothing}
	if _, err := refusing.once(); err == nil {
		t.Error("a refusal passed")
	}
	refusing.limit = time.Hour
	if r, err := refusing.once(); err != nil || r.unfinished != "refused" {
		t.Errorf("a refusal gave %+v, %v", r, err)
	}
}

func TestTheCasesOfTheTablesHaveNames(t *testing.T) {
	cases, err := loadCases("../../kernel/testdata")
	if err != nil {
		t.Fatal(err)
	}
	b := bench{cases: cases}
	for _, p := range slices.Concat(b.inFile("thue"), b.inFile("high-degree")) {
		if names[p.ID] == "" {
			t.Errorf("%s has no name", p.ID)
		}
	}
}
