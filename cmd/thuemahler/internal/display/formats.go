package display

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"thuemahler/internal/work"
	"thuemahler/kernel/report"
)

// A Format is a way to print an answer.
type Format string

// The formats.
const (
	Text  Format = "table"
	JSON  Format = "json"
	CSV   Format = "csv"
	GP    Format = "gp"
	Magma Format = "magma"
	LaTeX Format = "latex"
)

// Write writes an answer in a format. It holds one row at a time.
func Write(w io.Writer, answer work.Answer, format Format) error {
	switch format {
	case Text:
		return Answer(w, answer)
	case JSON:
		return answer.WriteJSON(w, nil)
	case LaTeX:
		return writeLaTeX(w, answer)
	}
	l, err := listingOf(answer)
	if err != nil {
		return err
	}
	// A failed write makes all the later ones fail, and Flush too.
	out := bufio.NewWriter(w)
	switch format {
	case GP:
		err = l.writeProgram(out, language{comment: `\\`, assign: "=", open: "{", end: "}"})
	case Magma:
		err = l.writeProgram(out, language{comment: "//", assign: ":="})
	default:
		err = l.writeCSV(out)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

func writeLaTeX(w io.Writer, answer work.Answer) error {
	switch answer := answer.(type) {
	case work.Solutions:
		return report.WriteTheorem(w, answer.Result)
	case work.CurveTable:
		return report.WriteTheorem(w, answer.Table)
	case work.CurveList:
		return report.WriteTheorem(w, answer.List)
	}
	return fmt.Errorf("internal error, please report it: there is no theorem for a %T", answer)
}

// writeCSV puts the question and the verdict in comments, so that an empty list has them too.
func (l listing) writeCSV(out *bufio.Writer) error {
	_, _ = fmt.Fprintf(out, "# %s\n# %s\n", inert(l.question), l.verdict)
	table := csv.NewWriter(out)
	_ = table.Write(inertAll(l.columns))
	for row := range l.rows {
		if err := table.Write(row); err != nil {
			return err
		}
	}
	table.Flush()
	return table.Error()
}

// A language is what tells GP from Magma. A statement of many lines stands between open and end.
type language struct{ comment, assign, open, end string }

// writeProgram writes four assignments. The user's letters are only ever inside strings.
func (l listing) writeProgram(out *bufio.Writer, in language) error {
	_, _ = fmt.Fprintf(out, "%s %s\n", in.comment, l.verdict)
	_, _ = fmt.Fprintf(out, "question %s \"%s\";\n", in.assign, inert(l.question))
	_, _ = fmt.Fprintf(out, "proof %s \"%s\";\n", in.assign, inert(string(l.proof)))
	_, _ = fmt.Fprintf(out, "columns %s [\"%s\"];\n", in.assign, strings.Join(inertAll(l.columns), `", "`))
	_, _ = fmt.Fprintf(out, "%s%s %s [", in.open, l.name, in.assign)
	separator := "\n"
	for row := range l.rows {
		if _, err := out.WriteString(separator + "  [" + strings.Join(row, ", ") + "]"); err != nil {
			return err
		}
		separator = ",\n"
	}
	_, err := fmt.Fprintf(out, "\n];%s\n", in.end)
	return err
}

// inert writes a text in ASCII, without anything that could end a string, a comment or a cell's quotes.
func inert(text string) string {
	signs := strings.NewReplacer("±", "+-", "≤", "<=", "≥", ">=", "≠", "!=", "≡", "=", "≢", "!=", "∈", "in")
	var out strings.Builder
	for _, r := range signs.Replace(text) {
		if r < ' ' || r > '~' || r == '"' || r == '\\' {
			fmt.Fprintf(&out, "<U+%04X>", r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func inertAll(texts []string) []string {
	safe := make([]string, len(texts))
	for i, text := range texts {
		safe[i] = inert(text)
	}
	return safe
}
