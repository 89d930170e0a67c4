// Package display writes equations, results and progress for a person to read.
package display

import (
	"bufio"
	"fmt"
	"io"

	"thuemahler/kernel"
)

// Abridged cuts the middle out of a text that would flood a terminal.
func Abridged(text string) string {
	const end = 200
	runes := []rune(text)
	if len(runes) <= 3*end {
		return text
	}
	return fmt.Sprintf("%s …(%d characters)… %s", string(runes[:end]), len(runes)-2*end, string(runes[len(runes)-end:]))
}

// Table writes a heading, the solutions of a result with their values, and what their completeness rests on.
// It holds one row at a time, since there can be millions.
func Table(w io.Writer, heading string, result *kernel.Result) error {
	// A failed write makes all the later ones fail, and Flush too.
	const bufferBytes = 32 << 10
	out := bufio.NewWriterSize(w, bufferBytes)
	_, _ = out.WriteString(heading + "\n\n")
	if len(result.Solutions) > 0 {
		if err := writeRows(out, result); err != nil {
			return err
		}
		_ = out.WriteByte('\n')
	}
	_, _ = out.WriteString(verdict(result) + "\n")
	return out.Flush()
}

func verdict(result *kernel.Result) string {
	count := Count(len(result.Solutions), "solution")
	switch {
	case result.Shard.Count > 0:
		return fmt.Sprintf("%s in shard %d/%d. This is NOT the complete list: 'thuemahler merge' joins the shards.",
			count, result.Shard.Index, result.Shard.Count)
	case len(result.Solutions) == 0:
		count = "No solutions"
	}
	return count + ". " + completeness(result.Proof) + unitProof(result.Units)
}

// unitProof says which of the two proofs did without GRH, if one was needed.
func unitProof(units *kernel.Units) string {
	switch {
	case units == nil:
	case units.Method == "saturation":
		return " It is by saturation of the units."
	case units.Method == "powers":
		return " It is by powers, in a group of units of bounded index."
	}
	return ""
}

func completeness(proof kernel.Proof) string {
	if proof == kernel.Unconditional {
		return "The list is complete; the proof is unconditional."
	}
	return "The list is complete if the generalised Riemann hypothesis (GRH) holds."
}

// Count writes "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
