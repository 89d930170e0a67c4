package display

import (
	"fmt"
	"io"

	"thuemahler/internal/work"
)

// Activity returns the word that goes before its title while the work runs.
func Activity(request work.Request) string {
	if _, ok := request.(work.Solve); ok {
		return "Solving"
	}
	return "Finding"
}

// Answer writes the table of an answer.
func Answer(w io.Writer, answer work.Answer) error {
	switch answer := answer.(type) {
	case work.Solutions:
		heading := work.RequestOf(answer.Result).Title()
		if answer.Result.SmoothBound > 0 {
			return SmoothTable(w, heading, answer.Result)
		}
		return Table(w, heading, answer.Result)
	case work.CurveTable:
		return EllipticTable(w, answer.Table)
	case work.CurveList:
		_, err := io.WriteString(w, CurveTable(answer.List))
		return err
	}
	return fmt.Errorf("internal error, please report it: there is no table for a %T", answer)
}
