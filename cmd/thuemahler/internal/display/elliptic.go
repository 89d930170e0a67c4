package display

import (
	"bufio"
	"fmt"
	"io"

	"thuemahler/kernel"
)

// EllipticTable writes what a table of curves lists, its counts, and what its completeness rests on.
func EllipticTable(w io.Writer, table *kernel.CurveTable) error {
	// A failed write makes all the later ones fail, and Flush too.
	out := bufio.NewWriter(w)
	_, _ = fmt.Fprintf(out, "Elliptic curves over Q %v\n\n", table.Query)
	classes := 0
	if len(table.Curves) > 0 {
		classes = writeCurves(out, table.Curves)
	}
	for _, j := range table.JInvariants {
		_, _ = fmt.Fprintf(out, "  j = %s\n", j.RatString())
	}
	if len(table.Curves)+len(table.JInvariants) > 0 {
		_ = out.WriteByte('\n')
	}
	_, _ = fmt.Fprintf(out, "%s. %s\n", curveCounts(table, classes), completeness(table.Proof))
	return out.Flush()
}

// writeCurves returns the number of isogeny classes among the curves, which are sorted by conductor.
func writeCurves(out *bufio.Writer, curves []kernel.EllipticCurve) (classes int) {
	width := max(len("conductor"), len(curves[len(curves)-1].Conductor.String()))
	_, _ = fmt.Fprintf(out, "  %*s  isogeny class  [a1, a2, a3, a4, a6]\n", width, "conductor")
	next := 0
	for i, c := range curves {
		if i > 0 && c.Conductor.Cmp(curves[i-1].Conductor) != 0 {
			next = 0
		}
		if c.IsogenyClass == next {
			next++
			classes++
		}
		_, _ = fmt.Fprintf(out, "  %*d  %13d  [%s]\n", width, c.Conductor, c.IsogenyClass, joined(c.Model[:], ", "))
	}
	return classes
}

func curveCounts(table *kernel.CurveTable, classes int) string {
	if table.Count == 0 {
		return "No curves"
	}
	text := Count(int(table.Count), "curve")
	switch {
	case table.Query.Listing == kernel.WrittenCurves:
		return text + ", written to the file"
	case classes == 1:
		text += " in 1 isogeny class"
	case classes > 1:
		text += fmt.Sprintf(" in %d isogeny classes", classes)
	}
	return text + ", with " + Count(int(table.JCount), "j-invariant")
}
