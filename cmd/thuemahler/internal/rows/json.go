package rows

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"
	"unicode/utf8"

	"thuemahler/cmd/thuemahler/internal/typed"
	"thuemahler/internal/names"
)

// arrayMarks may stand between objects, so that one JSON array reads like JSON Lines.
const arrayMarks = "[], \t\r\n\u00a0\x1e"

// maxDepth is how deep objects and lists may nest.
const maxDepth = 32

func isJSON(text string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(text, arrayMarks), "{")
	rest = strings.TrimSpace(rest)
	return ok && (rest == "" || rest[0] == '"' || rest[0] == '\'')
}

// jsonRows reads the first object that starts on a line, and puts back what follows it.
// If that is not whole, the later lines are left to be read one by one.
func (r *Reader) jsonRows(l line) []Row {
	text := strings.TrimLeft(l.text, arrayMarks)
	switch {
	case text == "":
		return nil
	case isComment(l.text):
		r.passComment(l)
		return nil
	case text[0] != '{':
		return refuse(l, "expected a JSON object, but found %s", typed.Quote(text))
	}
	source := &continuation{lines: r.lines, unread: text}
	decoder := json.NewDecoder(source)
	var object json.RawMessage
	if err := decoder.Decode(&object); err != nil {
		r.lines.putBack(source.taken)
		return refuse(l, "the line is not valid JSON: %v", err)
	}
	last := l
	if len(source.taken) > 0 {
		last = source.taken[len(source.taken)-1]
	}
	left := len(text) + source.added - int(decoder.InputOffset())
	last.text = last.text[len(last.text)-left:]
	r.lines.putBack([]line{last})
	return []Row{r.jsonRow(l, object)}
}

// A continuation reads the rest of a line, and then as many further lines as it is asked for.
type continuation struct {
	lines  *lineReader
	unread string
	taken  []line
	// added counts the bytes of the taken lines, each with the line break before it.
	added int
}

func (c *continuation) Read(buffer []byte) (int, error) {
	if c.unread == "" {
		if c.added > maxLineBytes {
			return 0, typed.Errorf("the object is longer than the limit of %d bytes", maxLineBytes)
		}
		l, ok := c.lines.next()
		if !ok {
			return 0, io.EOF
		}
		c.taken = append(c.taken, l)
		c.unread = "\n" + l.text
		c.added += len(c.unread)
	}
	n := copy(buffer, c.unread)
	c.unread = c.unread[n:]
	return n, nil
}

func (r *Reader) jsonRow(l line, object json.RawMessage) Row {
	flat := flattened{listed: map[string]bool{}}
	if err := flat.add("", object, 0); err != nil {
		return Row{Line: l.number, Err: err}
	}
	layout := names.Resolve(flat.paths, r.options.Choices)
	r.noteUnknown("keys", layout, flat.paths)
	texts := make([]string, len(flat.values))
	for i, value := range flat.values {
		// A number keeps its digits, and a list is read like one in a cell. A string with bytes
		// that are not UTF-8 stays as it is, to be refused.
		if !utf8.Valid(value) || json.Unmarshal(value, &texts[i]) != nil {
			texts[i] = string(value)
		}
	}
	row := newRow(l, layout, flat.paths, texts)
	for _, source := range layout.Sources {
		if i := source.Positions[0]; source.Part == names.ID && row.ID != nil && texts[i] != "" {
			row.ID, _ = json.Marshal(flat.values[i]) // compacts what is known to be valid
			row.IDUnderOtherKey = !names.IsID(strings.TrimPrefix(flat.paths[i], "equation."))
		}
	}
	return row
}

// flattened holds the values of an object under their paths, as package names takes them.
type flattened struct {
	paths  []string
	values []json.RawMessage
	// listed holds the paths inside lists, each of which is kept once.
	listed map[string]bool
}

// add takes a valid value apart.
func (f *flattened) add(path string, value json.RawMessage, depth int) error {
	isObject := value[0] == '{' && bytes.ContainsRune(value, ':')
	hasObjects := value[0] == '[' && bytes.ContainsRune(value, '{')
	if depth > 0 && (!isObject && !hasObjects || names.IsID(strings.TrimPrefix(path, "equation."))) {
		f.keep(path, value)
		return nil
	}
	if depth == maxDepth {
		return typed.Errorf("the object is nested more than %d deep", maxDepth)
	}
	if hasObjects { // it may stand under one of our names
		f.keep(path, value)
	}
	decoder := json.NewDecoder(bytes.NewReader(value))
	_, _ = decoder.Token() // the opening mark
	for decoder.More() {
		inner := path + "[]"
		if value[0] == '{' {
			token, _ := decoder.Token()
			key, _ := token.(string)
			inner = strings.TrimPrefix(path+"."+key, ".")
		}
		var member json.RawMessage
		if err := decoder.Decode(&member); err != nil {
			return typed.Errorf("the line is not valid JSON: %v", err)
		}
		if err := f.add(inner, member, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (f *flattened) keep(path string, value json.RawMessage) {
	if f.listed[path] {
		return
	}
	f.listed[path] = strings.Contains(path, "[]")
	f.paths = append(f.paths, path)
	f.values = append(f.values, value)
}
