package display

import (
	"fmt"
	"io"
	"strings"

	"thuemahler/internal/work"
)

// Request says what is asked.
func Request(request work.Request) string {
	if solve, ok := request.(work.Solve); ok {
		return Statement(solve.Equation)
	}
	return request.Title()
}

// Activity returns the word that goes before that while the work runs.
func Activity(request work.Request) string {
	if _, ok := request.(work.Solve); ok {
		return "Solving"
	}
	return "Finding"
}

// Answer writes the table of an answer. The note, which may be empty, goes under its heading.
func Answer(w io.Writer, answer work.Answer, note string) error {
	switch answer := answer.(type) {
	case work.Solutions:
		heading := strings.TrimSpace(Request(work.RequestOf(answer.Result)) + "\n" + note)
		if answer.Result.SmoothBound > 0 {
			return SmoothTable(w, heading, answer.Result)
		}
		return Table(w, heading, answer.Result)
	case work.CurveList:
		_, err := io.WriteString(w, CurveTable(answer.List))
		return err
	}
	return fmt.Errorf("internal error, please report it: there is no table for a %T", answer)
}
