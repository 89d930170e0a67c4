package rows

import "strings"

// noDelimiter splits nothing: in a table of one column, a comma belongs to the cell.
const noDelimiter = '\r'

func delimiters() []byte { return []byte{noDelimiter, '\t', ';', ',', '|'} }

type cell struct {
	text   string
	quoted bool
}

func cellTexts(cells []cell) []string {
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = c.text
	}
	return texts
}

type cellState int

const (
	whole cellState = iota
	openQuote
	strayText
)

// splitCells splits as RFC 4180 does, and trims the cells. Unlike encoding/csv
// it allows spaces around quotes, and keeps [3,7,41] together without them.
func splitCells(text string, delimiter byte) ([]cell, cellState) {
	var cells []cell
	padding := strings.ReplaceAll(" \t\u00a0", string(delimiter), "")
	for more := true; more; {
		text = strings.TrimLeft(text, padding)
		kept := ""
		quoted := strings.HasPrefix(text, `"`)
		if quoted {
			end := closingQuote(text)
			if end < 0 {
				return nil, openQuote
			}
			kept, text = strings.ReplaceAll(text[1:end], `""`, `"`), text[end+1:]
		} else if end := closingBracket(text); end > 0 {
			kept, text = text[:end], text[end:]
		}
		var rest string
		rest, text, more = strings.Cut(text, string(delimiter))
		if quoted && strings.TrimSpace(rest) != "" {
			return nil, strayText
		}
		cells = append(cells, cell{strings.TrimSpace(kept + rest), quoted})
	}
	return cells, whole
}

// closingQuote returns the index of the quote that closes the one at the start, or −1.
func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}

// closingBracket returns the index of the bracket that closes a plain list at the start, or −1.
func closingBracket(text string) int {
	if text == "" || !strings.Contains("([{", text[:1]) {
		return -1
	}
	end := strings.IndexAny(text, ")]}")
	if end < 0 || strings.ContainsAny(text[1:end], `([{"`) {
		return -1
	}
	return end
}
