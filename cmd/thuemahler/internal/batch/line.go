package batch

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"

	"thuemahler/cmd/thuemahler/internal/rows"
	"thuemahler/internal/resultjson"
	"thuemahler/kernel"
)

// A cause says why a row has no result.
type cause string

const (
	solved   cause = ""
	badInput cause = "input"
	timedOut cause = "timeout"
	failed   cause = "failure"
)

// linePrefix starts every line of an output.
const linePrefix = `{"line":`

// An outputLine has a Result or an Error.
type outputLine struct {
	address
	Result *kernel.Result `json:"-"`
	Error  string         `json:"error,omitempty"`
	receipt
}

// An address says which row a line answers.
type address struct {
	Line int             `json:"line"`
	ID   json.RawMessage `json:"id,omitempty"`
}

func (l outputLine) writeTo(w io.Writer) error {
	if l.Result == nil {
		return json.NewEncoder(w).Encode(l)
	}
	return resultjson.Write(w, l.Result, resultjson.Frame{Before: l.address, After: l.receipt})
}

// A receipt is what a later run needs to know of a line.
type receipt struct {
	Cause          cause   `json:"cause,omitempty"`
	TimeoutSeconds float64 `json:"timeout_seconds,omitempty"`
	Key            string  `json:"key"`
}

func resultLine(row rows.Row, result *kernel.Result) outputLine {
	return outputLine{address: address{row.Line, row.ID}, Result: result, receipt: receipt{Key: keyOf(row)}}
}

func errorLine(row rows.Row, c cause, err error) outputLine {
	line := outputLine{address: address{row.Line, row.ID}, Error: err.Error()}
	line.receipt = receipt{Cause: c, Key: keyOf(row)}
	return line
}

// keyOf names what a row asks, wherever it stands and however it is spelt. The
// text that it hashes is part of the output's format.
func keyOf(row rows.Row) string {
	text := fmt.Appendf(nil, "id=%s %s assume_grh=%t", []byte(row.ID), row.Equation.Key(), row.AssumeGRH)
	if row.Err != nil {
		text = fmt.Appendf(nil, "id=%s error=%v", []byte(row.ID), row.Err)
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:16])
}
