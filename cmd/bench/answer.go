package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
)

// A point is a solution, in decimal.
type point struct{ X, Y string }

// An answer is what the tables need of a result.
type answer struct {
	// line is that of a batch's input.
	line           int
	count          int
	points         []point
	idealEquations string
	proof          string
	units          struct{ Method string }
}

// readResults returns the reader of the solver's JSON, which takes one solution at a time.
// If counts is not nil, it counts the solutions that this picks, and keeps none.
func readResults(counts func(point) bool) func(io.Reader) ([]answer, error) {
	return func(r io.Reader) (answers []answer, err error) {
		decoder := json.NewDecoder(r)
		for decoder.More() {
			var a answer
			if err := within(decoder, func() error { return a.readMember(decoder, counts) }); err != nil {
				return nil, err
			}
			answers = append(answers, a)
		}
		if len(answers) == 0 {
			return nil, errors.New("no result")
		}
		slices.SortFunc(answers, func(a, b answer) int { return a.line - b.line })
		return answers, nil
	}
}

// within calls read for each member of the object or array that comes next.
func within(decoder *json.Decoder, read func() error) error {
	if _, err := decoder.Token(); err != nil {
		return err
	}
	for decoder.More() {
		if err := read(); err != nil {
			return err
		}
	}
	_, err := decoder.Token()
	return err
}

func (a *answer) readMember(decoder *json.Decoder, counts func(point) bool) error {
	key, err := decoder.Token()
	if err != nil {
		return err
	}
	switch key {
	case "solutions":
		return within(decoder, func() error { return a.readSolution(decoder, counts) })
	case "line":
		return decoder.Decode(&a.line)
	case "ideal_equations":
		return decoder.Decode(&a.idealEquations)
	case "proof":
		return decoder.Decode(&a.proof)
	case "units":
		return decoder.Decode(&a.units)
	}
	return decoder.Decode(new(json.RawMessage))
}

func (a *answer) readSolution(decoder *json.Decoder, counts func(point) bool) error {
	var solution point
	if err := decoder.Decode(&solution); err != nil {
		return err
	}
	if counts == nil {
		a.points = append(a.points, solution)
	}
	if counts == nil || counts(solution) {
		a.count++
	}
	return nil
}

// check compares an answer with what is known of the problem.
func (p problem) check(a answer) error {
	if !p.AssumeGRH && a.proof != "unconditional" {
		return fmt.Errorf("%s: the proof is %q", p.name, a.proof)
	}
	if p.knownCount > 0 && a.count != p.knownCount {
		return fmt.Errorf("%s: the count is %d, and should be %d", p.name, a.count, p.knownCount)
	}
	for _, known := range p.Solutions {
		if !slices.Contains(a.points, point{known[0].String(), known[1].String()}) {
			return fmt.Errorf("%s: the solution %v is missing", p.name, known)
		}
	}
	return nil
}

// checkThue checks our solutions of F(X, Y) = rhs exactly, and that they include PARI's, which can be fewer.
func (p problem) checkThue(ours, pari answer) error {
	for _, solution := range ours.points {
		if !p.solvedBy(solution) {
			return fmt.Errorf("%s: %v is no solution", p.name, solution)
		}
	}
	for _, solution := range pari.points {
		if !slices.Contains(ours.points, solution) {
			return fmt.Errorf("%s: PARI's solution %v is missing", p.name, solution)
		}
	}
	return nil
}

func (p problem) solvedBy(solution point) bool {
	x, okX := new(big.Int).SetString(solution.X, 10)
	y, okY := new(big.Int).SetString(solution.Y, 10)
	if !okX || !okY {
		return false
	}
	value, power := new(big.Int), big.NewInt(1)
	for _, c := range p.Form {
		value.Mul(value, x)
		value.Add(value, new(big.Int).Mul(c, power))
		power.Mul(power, y)
	}
	return value.Cmp(p.RHS) == 0
}
