package rows

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"thuemahler/cmd/thuemahler/internal/typed"
	"thuemahler/internal/names"
)

// A record holds the text of each part of a row. An absent part is empty.
type record map[names.Part]string

// newRecord gathers the values that stand under the names. After an error it still has the id.
func newRecord(layout names.Layout, keys, values []string) (record, error) {
	r := record{}
	givenBy := map[names.Part]string{}
	failure := doubtError(layout)
	for _, source := range layout.Sources {
		part, key := source.Part, keys[source.Positions[0]]
		text, err := sourceText(source, keys, values)
		switch {
		case err != nil:
			failure = cmp.Or(failure, err)
		case r[part] == "":
			r[part] = text
			givenBy[part] = key
		case text != "" && meaning(part, text) != meaning(part, r[part]):
			failure = cmp.Or(failure, typed.Errorf(
				"%s is given twice, by %s and by %s, and they differ: drop one, or name it in --ignore",
				part, typed.Quote(givenBy[part]), typed.Quote(key)))
		}
	}
	return r, failure
}

// doubtError returns nil unless the layout has a doubt.
func doubtError(layout names.Layout) error {
	if len(layout.Doubts) == 0 {
		return nil
	}
	doubt := layout.Doubts[0]
	name := typed.Quote(doubt.Name)
	if list, _, inList := strings.Cut(doubt.Name, "[]"); inList {
		return typed.Errorf("%v, but is inside a list: make each equation an object at the top, or give --ignore=%s",
			doubt, typed.Quote(list))
	}
	if doubt.Part == names.Equation && !doubt.Absent {
		return typed.Errorf("%v: write them there, or give --ignore=%s", doubt, name)
	}
	if doubt.Absent {
		return typed.Errorf("%v: see --column", doubt)
	}
	return typed.Errorf("%v: rename it, or give --column=%s=%s or --ignore=%s", doubt, doubt.Part, name, name)
}

// sourceText returns a part as one cell would hold it.
func sourceText(source names.Source, keys, values []string) (string, error) {
	first := source.Positions[0]
	text := strings.TrimSpace(values[first])
	if source.Negated && text != "" {
		on, err := readSwitch(keys[first], text)
		return fmt.Sprint(!on), err
	}
	if source.Part == names.RHS && strings.Contains(strings.ToLower(keys[first]), "list") {
		text = typed.AsList(text)
	}
	if len(source.Positions) == 1 {
		return text, nil
	}
	var items []string
	for _, i := range source.Positions {
		piece := strings.TrimSpace(values[i])
		if piece == "" && source.Part == names.Primes {
			continue
		}
		number, err := typed.Integer(typed.Quote(keys[i]), piece)
		if err != nil {
			return "", err
		}
		items = append(items, number.String())
	}
	return strings.Join(items, ","), nil
}

// meaning is the same for two texts only if they give the same part.
func meaning(part names.Part, text string) string {
	alone := record{names.Form: "1"}
	alone[part] = text
	row := alone.row(0)
	if row.Err != nil {
		return "unread " + text
	}
	return fmt.Sprint(string(row.ID), row.Equation.Key(), row.AssumeGRH)
}

func readSwitch(name, text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "t", "yes", "y", "1", "1.0", "on", "wahr", "vrai", "verdadero":
		return true, nil
	case "", "false", "f", "no", "n", "0", "0.0", "off", "falsch", "faux", "falso":
		return false, nil
	}
	return false, typed.Errorf("%s: %s is neither true nor false", name, typed.Quote(text))
}

func (r record) row(lineNumber int) Row {
	row := Row{Line: lineNumber}
	for _, part := range names.Parts() {
		r[part] = strings.TrimSpace(r[part])
		if !utf8.ValidString(r[part]) {
			row.Err = typed.Errorf("the %s is not in UTF-8 or UTF-16: save the file as UTF-8", part)
			r[part] = ""
		}
	}
	if r[names.ID] != "" {
		row.ID, _ = json.Marshal(r[names.ID]) // a string always encodes
	}
	isOn := func(part names.Part) bool {
		on, err := readSwitch(string(part), r[part])
		row.Err = cmp.Or(err, row.Err)
		return on
	}
	parts := typed.Parts{
		Equation: r[names.Equation], Form: r[names.Form], RHS: r[names.RHS], Primes: r[names.Primes],
		Signed: isOn(names.Signed), CoprimeLeading: isOn(names.CoprimeLeading), NonPrimitive: isOn(names.NonPrimitive),
		OneVariable: isOn(names.OneVariable),
	}
	row.AssumeGRH = isOn(names.AssumeGRH)
	if row.Err == nil {
		row.Equation, row.Err = parts.Read()
	}
	return row
}

// newRow reads the values that stand under the names.
func newRow(l line, layout names.Layout, keys, values []string) Row {
	parts, err := newRecord(layout, keys, values)
	row := parts.row(l.number)
	row.Err = cmp.Or(err, row.Err)
	return row
}
