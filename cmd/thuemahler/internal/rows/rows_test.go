package rows

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"thuemahler/kernel"
)

func readAll(t *testing.T, file string) (rows []Row, notes []string) {
	t.Helper()
	reader, err := NewReader(strings.NewReader(file), Options{}, func(note string) { notes = append(notes, note) })
	for err == nil {
		var row Row
		if row, err = reader.Next(); err == nil {
			rows = append(rows, row)
		}
	}
	if !errors.Is(err, io.EOF) {
		t.Fatalf("%q: %v", file, err)
	}
	return rows, notes
}

func describe(row Row) string {
	if row.Err != nil {
		return row.Err.Error()
	}
	return fmt.Sprintf("%s %v", row.ID, row.Equation)
}

func TestSavedVariantsGiveTheSameRows(t *testing.T) {
	want := []string{`"é" X^3 - 2Y^3 = 5 * 3^z1 * 7^z2`, `"b" X^4 + 123456789012345678901Y^4 = ±1`}
	const big = "123456789012345678901"
	files := map[string]string{
		"csv":        "id,form,rhs,primes,signed\né,\"[1,0,0,-2]\",5,\"3,7\",\nb,1 0 0 0 " + big + ",1,,true\n",
		"brackets":   "id, form, rhs, primes, signed\né, [1,0,0,-2], 5, [3,7], no\nb, \"x^4 + " + big + "\" , , [], YES",
		"semicolons": "sep=;\nMy equations;;;\n;;;;\nID;Form;RHS;Primes;Signed;\né;1,0,0,-2;5;3 7;FALSE;\n\n;;;;\nb;1,0,0,0," + big + ";1;;TRUE;\n",
		"tsv":        "\tName\tCoefficients\tRight-hand side\tPrimes\tNote\n0\té\t1 0 0 -2\t5.0\t3;7\t\"two\nlines\"\n1\tb\t1 0 0 0 " + big + "\t±1\t\n",
		"joined":     "id,equation\né,x^3-2y^3=5*3^a*7^b\n\ufeffid,equation\n# a comment, \"with a quote\nb,\"x^4+" + big + "y^4=±1, gcd(x,y)=1\"\n",
		"jsonl": `{"id": "é", "form": [1, 0, 0, -2], "rhs": 5, "primes": ["3", "7"], "solutions": [[1, 2]]}` + "\n\n" +
			`{"ID": "b", "form": [1, 0, 0, 0, ` + big + `], "rhs": null, "signed": true}`,
		"array": `[{"id": "é", "equation": "x^3-2y^3=5*3^a*7^b"}, {"id": "b", "equation": {"form": [1, 0, 0, 0, ` + big + `], "signed": true}}]`,
		"indented": "[\n {\n  \"id\": \"é\", \"note\": \"}\",\n  \"equation\": \"x^3-2y^3=5*3^{a}7^b\"\n },\n" +
			" {\n  \"id\": \"b\",\n  \"form\": \"x^4+" + big + "\",\n  \"rhs\": \"±1\"\n }\n]\n",
		"text": "Equations\n=========\n# x^3 = 1\né: X³ − 2Y³ = 5·3^a·7^b  # first\n\n b: X^4 + " + big + "Y^4 = ±1\n\x1a",
	}
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for name, file := range files {
		for _, code := range encodings {
			for _, newline := range []string{"\n", "\r\n", "\r"} {
				saved, err := code.NewEncoder().String(strings.ReplaceAll(file, "\n", newline))
				if err != nil {
					t.Fatal(err)
				}
				rows, _ := readAll(t, saved)
				if len(rows) != 2 || describe(rows[0]) != want[0] || describe(rows[1]) != want[1] {
					t.Errorf("%s, %v, %q: got %+v", name, code, newline, rows)
				}
			}
		}
	}
}

func TestABadRowCostsOnlyItself(t *testing.T) {
	const (
		table = "id,form,rhs,primes,signed\r\n\r\n%s\r\nz,\"1,0,0,-2\",5,3,\r\n"
		jsonl = "\n\n%s\n" + `{"id": "z", "form": [1,0,0,-2], "rhs": 5, "primes": [3]}`
		text  = "# title\n\n%s\nz: X^3 - 2Y^3 = 5 * 3^a"
	)
	for _, c := range []struct{ file, row, want string }{
		{table, "a,1 0 0 -2,1.23E+20,3,", "rounded"},
		{table, "a,1 0 0 -2,1,3,7,41", `cell 6, "41", stands under no column`},
		{table, "a,1 0 0 -2,1,3,7", `signed: "7" is neither`},
		{table, "a,1 0 0 -2,1", `ends before the column "primes"`},
		{table, `a,"1 0 0 -2,1,3,`, "quotation mark"},
		{table, "a,,1,3,", "no equation and no form"},
		{table, "\xe9,1 0 0 -2,1,3,", "save the file as UTF-8"},
		{jsonl, `{"form": [1,0,0,-2], "rhs": 1.23e+20}`, "rounded"},
		{jsonl, `{"form": [1,0,0,-2], "rhs": 1, "rhs": 2}`, "twice"},
		{jsonl, `{"form": [1,0,0,-2], "primes": [[3]]}`, "not an integer"},
		{jsonl, `{"form": [1,0,0,-2], "primes": ["3 7"]}`, "not an integer"},
		{jsonl, `{"form": [1,0,0,-2], "rhs": true}`, "not an integer"},
		{jsonl, `{"form": [1,0,0,-2], "id": "` + "\xe9\"}", "save the file as UTF-8"},
		{jsonl, `{"form": [1,0,`, "not valid JSON"},
		{jsonl, `{`, "not valid JSON"},
		{jsonl, `[1,0,0,-2]`, "expected a JSON object"},
		{jsonl, `nonsense`, "expected a JSON object"},
		{jsonl, `{"id": "` + strings.Repeat("x", maxLineBytes) + `"}`, "longer than the limit"},
		{text, "X^3 - 2Y^2 = 1", "not homogeneous"},
		{text, "X^3 - 2Y^3", `no "="`},
		{text, "X^3 - 2Y^3 = 5 \xb7 3^a", "save the file as UTF-8"},
	} {
		rows, _ := readAll(t, fmt.Sprintf(c.file, c.row))
		if len(rows) != 2 || rows[0].Line != 3 || !strings.Contains(describe(rows[0]), c.want) ||
			rows[1].Line != 4 || describe(rows[1]) != `"z" X^3 - 2Y^3 = 5 * 3^z1` {
			t.Errorf("%.60s: got %+v, want %s", c.row, rows, c.want)
		} else if _, ok := errors.AsType[*kernel.InputError](rows[0].Err); !ok {
			t.Errorf("%.60s: %v is not an InputError", c.row, rows[0].Err)
		}
	}
}

func TestOptionsAndIDsAreKept(t *testing.T) {
	rows, _ := readAll(t, `{"id": 12345678901234567890, "form": "1 0 0 2", "coprime_leading": true, "assume-GRH": 1}
{"form": "1 0 0 2", "NonPrimitive": "yes"}`)
	a, b := rows[0], rows[1]
	if string(a.ID) != "12345678901234567890" || !a.Equation.CoprimeLeading || !a.AssumeGRH || a.Equation.NonPrimitive ||
		b.ID != nil || !b.Equation.NonPrimitive || b.AssumeGRH {
		t.Errorf("got %+v", rows)
	}
}

func TestListNumbersAreNotCoefficients(t *testing.T) {
	rows, _ := readAll(t, "2. X^3 - 2Y^3 = 1\n2) X^3 - 2Y^3 = 1\n2\tX^3 - 2Y^3 = 1\n")
	if len(rows) != 3 || slices.ContainsFunc(rows, func(row Row) bool { return describe(row) != `"2" X^3 - 2Y^3 = 1` }) {
		t.Errorf("got %+v", rows)
	}
}

func TestWhatIsPassedOverIsMentioned(t *testing.T) {
	_, notes := readAll(t, "Run 3\nform,remark\n1 0 0 2,3\n")
	if got := strings.Join(notes, "\n"); !strings.Contains(got, `line 1 is taken for a title: "Run 3"`) || !strings.Contains(got, `"remark"`) {
		t.Errorf("got %s", got)
	}
}

func TestAFileWithoutEquationsIsRefused(t *testing.T) {
	for file, want := range map[string]string{"": "no equations", "w,x,y,z\n1,0,0,-2\n": "header", "PK\x03\x04": "save the sheet as CSV"} {
		if _, err := NewReader(strings.NewReader(file), Options{}, func(string) {}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", file, err, want)
		}
	}
}
