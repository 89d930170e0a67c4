package display

import (
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strconv"

	"thuemahler/internal/resultjson"
	"thuemahler/internal/work"
	"thuemahler/kernel"
)

// A listing is an answer as rows of numbers, for another program to read.
type listing struct {
	question string
	proof    kernel.Proof
	// verdict counts the rows, and says what their completeness rests on.
	verdict string
	// name is that of the list in a program. It is never the user's text.
	name    string
	columns []string
	rows    iter.Seq[[]string]
}

func listingOf(answer work.Answer) (listing, error) {
	switch answer := answer.(type) {
	case work.Solutions:
		return solutionListing(answer.Result), nil
	case work.CurveTable:
		return ellipticListing(answer.Table), nil
	case work.CurveList:
		return curveListing(answer.List), nil
	}
	return listing{}, fmt.Errorf("internal error, please report it: there is no listing for a %T", answer)
}

func solutionListing(result *kernel.Result) listing {
	columns := columnsOf(result, newRightSides(result.Equation), true)
	l := listing{
		question: work.RequestOf(result).Title(), proof: result.Proof, verdict: verdict(result), name: "solutions",
	}
	for _, c := range columns {
		l.columns = append(l.columns, c.title)
	}
	l.columns[len(columns)-1] = "value"
	l.rows = rowsOf(result.Solutions, func(s kernel.Solution) []string {
		row := make([]string, len(columns))
		for i, c := range columns {
			row[i] = decimal(c.at(s))
		}
		return row
	})
	return l
}

func ellipticListing(table *kernel.CurveTable) listing {
	l := listing{
		question: fmt.Sprint("the elliptic curves over Q ", table.Query), proof: table.Proof,
		verdict: curveCounts(table, 0) + ". " + completeness(table.Proof),
	}
	switch table.Query.Listing {
	case kernel.CountCurves:
		l.name, l.columns = "counts", []string{"curves", "j_invariants"}
		l.rows = slices.Values([][]string{{fmt.Sprint(table.Count), fmt.Sprint(table.JCount)}})
	case kernel.WrittenCurves:
		l.name, l.columns = "counts", []string{"curves"}
		l.rows = slices.Values([][]string{{fmt.Sprint(table.Count)}})
	case kernel.ListJInvariants:
		l.name, l.columns = "j_invariants", []string{"j"}
		l.rows = rowsOf(table.JInvariants, func(j *big.Rat) []string { return []string{j.RatString()} })
	default:
		l.name, l.columns = "curves", append(modelColumns(), "conductor", "isogeny_class")
		l.rows = rowsOf(table.Curves, func(c kernel.EllipticCurve) []string {
			return append(modelCells(c.Model), decimal(c.Conductor), strconv.Itoa(c.IsogenyClass))
		})
	}
	return l
}

func curveListing(list *kernel.CurveList) listing {
	const question = "the elliptic curves over Q of conductor %v without a rational point of order 2"
	return listing{
		question: fmt.Sprintf(question, list.Conductor), proof: list.Proof,
		verdict: Count(len(list.Curves), "curve") + ". " + completeness(list.Proof),
		name:    "curves", columns: modelColumns(),
		rows: rowsOf(list.Curves, func(c kernel.Curve) []string { return modelCells(c.Model) }),
	}
}

func modelColumns() []string { return []string{"a1", "a2", "a3", "a4", "a6"} }

func modelCells(model [5]*big.Int) (cells []string) {
	for _, a := range model {
		cells = append(cells, decimal(a))
	}
	return cells
}

func decimal(n *big.Int) string { return string(resultjson.AppendInteger(nil, n)) }

// rowsOf makes each row only when it is wanted, since there can be millions.
func rowsOf[T any](items []T, cells func(T) []string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for _, item := range items {
			if !yield(cells(item)) {
				return
			}
		}
	}
}
