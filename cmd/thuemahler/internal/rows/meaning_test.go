package rows

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"thuemahler/internal/names"
	"thuemahler/kernel"
)

// A reading is a file and what each of its rows must be: exactly, or "!" and a part of its error.
// "file!" starts the error that refuses the whole file.
type reading struct {
	file string
	want []string
}

func rowsAre(file string, want ...string) reading { return reading{file, want} }

func outcomes(file string, options Options) []string {
	var got []string
	reader, err := NewReader(strings.NewReader(file), options, func(string) {})
	for err == nil {
		var row Row
		row, err = reader.Next()
		switch {
		case err != nil:
		case row.Err != nil:
			got = append(got, "!"+row.Err.Error())
		default:
			text := strings.TrimSpace(strings.Replace(describe(row), "X^3 - 2Y^3", "F", 1))
			if row.Equation.NonPrimitive {
				text += ", any gcd"
			}
			got = append(got, text)
		}
	}
	if _, refused := errors.AsType[*kernel.InputError](err); refused {
		return append(got, "file!"+err.Error())
	}
	if !errors.Is(err, io.EOF) {
		return append(got, err.Error())
	}
	return got
}

func check(t *testing.T, options Options, readings ...reading) {
	t.Helper()
	for _, r := range readings {
		got := outcomes(r.file, options)
		ok := len(got) == len(r.want)
		for i := 0; ok && i < len(got); i++ {
			kind, cause, isError := strings.Cut(r.want[i], "!")
			ok = got[i] == r.want[i] || isError && strings.HasPrefix(got[i], kind+"!") && strings.Contains(got[i], cause)
		}
		if !ok {
			t.Errorf("%.300s\n got %q\nwant %q", r.file, got, r.want)
		}
	}
}

func TestKeysAreReadOrRefusedAtAnyDepth(t *testing.T) {
	object := func(rest string) string { return `{"form":[1,0,0,-2],` + rest + "}\n" }
	check(t, Options{},
		rowsAre(object(`"rhs":1,"prime":[5]`), "F = 5^z1"),
		rowsAre(object(`"right side":3,"primelist":[5],"name":7`), "7 F = 3 * 5^z1"),
		rowsAre(`{"equation":{"form":[1,0,0,-2],"prime":[5]}}`, "F = 5^z1"),
		rowsAre(`{"equation":{"form":[1,0,0,-2],"primse":[5]}}`, `!"equation.primse"`),
		rowsAre(`{"form":{"d":-2,"c":0,"b":0,"a":1},"rhs":{"primes":[5]},"id":{"m":1}}`, `{"m":1} F = 5^z1`),
		rowsAre(object(`"singed":true`)+object(`"options":{"signed":true}`)+object(`"primitive":false`),
			`!"singed"`, "F = ±1", "F = 1, any gcd"),
		rowsAre(object(`"primitive":true`)+object(`"primitive":null`), "F = 1", "F = 1"),
		rowsAre(object(`"primitive":true,"non_primitive":true`), "!given twice"),
		rowsAre(object(`"primes":[2,5],"S":"2 5"`)+object(`"primes":[],"S":[5]`), "F = 2^z1 * 5^z2", "!given twice"),
		rowsAre(object(`"options":["signed"]`)+object(`"primes":[{"x":5}]`), `!"options"`, "!primes"),
		rowsAre(object(`"meta":{"primes":[2]}`)+object(`"meta":{"author":"x"}`), `!"meta.primes"`, "F = 1"),
		rowsAre(`{"cases":[`+object(`"primes":[5]`)+`,`+object(`"rhs":1`)+`]}`, "!inside a list"),
		rowsAre(object(`"x":`+strings.Repeat(`{"x":`, 40)+"1"+strings.Repeat("}", 40)), "!nested"),
	)
}

func TestJSONMayBreakItsLinesAnywhere(t *testing.T) {
	check(t, Options{},
		rowsAre("[{\"form\": [1,0,0,-2],\n  \"primes\": [5]},\n {\"form\": [1,0,0,-3],\n  \"primes\": [2]}]\n",
			"F = 5^z1", "X^3 - 3Y^3 = 2^z1"),
		rowsAre("[{\n\"form\": [1,0,\n\n0,-2]\n}, {\"rhs\": 3,\n\"form\": [1,0,0,-2]}, {\"form\": [1,0,0,-2]}]",
			"F = 1", "F = 3", "F = 1"),
		rowsAre("{\"form\": [1,0,0,-2],\n{\"form\": [1,0,0,-2], \"rhs\": 3}\n", "!not valid JSON", "F = 3"),
	)
}

func TestColumnsAreReadOrRefused(t *testing.T) {
	wide := "form"
	for i := range 40 {
		wide += fmt.Sprint(",c", i)
	}
	check(t, Options{},
		rowsAre("form,rhs,primse\n1 0 0 -2,1,5\n", `file!"primse"`),
		rowsAre(wide+",primse\n1 0 0 -2"+strings.Repeat(",0", 40)+",5\n", `file!"primse"`),
		rowsAre("m,form,primes\n2,1 0 0 -2,5\n", `file!--column=rhs="m"`),
		rowsAre("form,a,primelist\n\"[1,0,0,-2]\",3,\"[2,5]\"\n", "F = 3 * 2^z1 * 5^z2"),
		rowsAre("form,rhs,p1,p2\n1 0 0 -2,1,2,5\n1 0 0 -2,1,5,\n1 0 0 -2,1,2\n",
			"F = 2^z1 * 5^z2", "F = 5^z1", `!before the column "p2"`),
		rowsAre("a,b,c,d,rhs,primes\n1,0,0,-2,1,5\n1,,0,-2,1,5\n1,0 0,0,-2,1,5\n", "F = 5^z1", `!"b"`, `!"b"`),
		rowsAre("a,b,c,d\n1,0,0,(2)\n", `!"d"`),
		rowsAre("a0,a1,a2,a3\n1,0,0,-2\n", "file!--column=form="),
		rowsAre("form,polynomial\n1 0 0 -2,x^3-2\n1 0 0 -2,x^3-3\n", "F = 1", "!given twice"),
		rowsAre("N,form,RHSlist\n9,\"(1,3,3,3)\",\"(1,8)\"\n9,1 0 0 -2,8\n",
			"X^3 + 3X^2Y + 3XY^2 + 3Y^3 ∈ {1, 8}", "F = 8"),
		rowsAre("[1,0,0,-2],[2,3],1\n[1,0,0,-3],[2,5],1\n", "file!form,primes,rhs"),
		rowsAre("form,primes,rhs\n[1,0,0,-2],[2,3],1\n", "F = 2^z1 * 3^z2"),
	)
	choices := names.Choices{
		Parts:   map[names.Part][]string{names.Form: {"a3", "a2", "a1", "a0"}, names.RHS: {"m"}},
		Ignored: []string{"p"},
	}
	check(t, Options{Choices: choices},
		rowsAre("a0,a1,a2,a3,m,p\n-2,0,0,1,3,7\n", "F = 3"),
		rowsAre(`{"a0":-2,"a1":0,"a2":0,"a3":1,"m":3,"p":7}{"a0":-2,"a1":0,"a2":0,"a3":1}`, "F = 3", "!is not there"),
		rowsAre("a0,a1,a2,a3,value\n-2,0,0,1,3\n", "file!is not there"),
		rowsAre("X^3 - 2Y^3 = 1\n", "file!--column"),
	)
}

func TestANumberThatMayHaveSpiltIsRefused(t *testing.T) {
	const spilt = "id,form,rhs,primes,note\na,1 0 0 -2,1,2,5\n"
	check(t, Options{},
		rowsAre(spilt, "!ambiguous"),
		rowsAre("form,primes,rhs,note\n1 0 0 -2,2,5,1\n1 0 0 -2,2,5,new\n", "!ambiguous", "F = 5 * 2^z1"),
		rowsAre("form,rhs,note\n1 0 0 -2,2,638\n1 0 0 -2,2,63\n", "!ambiguous", "F = 2"),
		rowsAre("form,primes,note\n1 0 0 -2,\"2\",5\n1 0 0 -2,[2],5\n1 0 0 -2,2,6\n", "F = 2^z1", "F = 2^z1", "F = 2^z1"),
		rowsAre("form,primes,conductor\n1 0 0 -2,2,11\n", "F = 2^z1"),
	)
	check(t, Options{Choices: names.Choices{Ignored: []string{"note"}}}, rowsAre(spilt, `"a" F = 2^z1`))
}

func TestWhatCouldBeARowIsNeverPassedOver(t *testing.T) {
	const header = "id,form,rhs,primes\n"
	const hashed = header + "# 1,1 0 0 -2,1,5\n#2,1 0 0 -3,1,5\n# 3,1 0 0 x,1,5\n# see Smith, 1999\n"
	const labelled = "#1: X^3 - 2Y^3 = 1\n# 2. X^3 - 2Y^3 = 2\n#3 X^3 - Y^3 = 3\n" +
		"# X^3 - 2Y^3 = 4\n# was: X^3 - 2Y^3 = 4\nX^3 - 2Y^3 = 5"
	check(t, Options{},
		rowsAre("Cubics,2024-01-02,,\na,1 0 0 -2,1,5\nb,1 0 0 x,1,5\n1 0 0 -2\n"+header+"z,1 0 0 -2,1,2\n",
			`"a" F = 5^z1`, "!form", "!ends before", `"z" F = 2^z1`),
		rowsAre("id\n1 1 1\nform\n1 0 0 -2\n", "X^2 + XY + Y^2 = 1", "F = 1"),
		rowsAre(hashed, `"# 1" F = 5^z1`, `"#2" X^3 - 3Y^3 = 5^z1`, "!form"),
		rowsAre("id,equation\n# 1,X^3 - 2Y^2 = 3\n# cubics, listed from X^3 down\n", "!not homogeneous"),
		rowsAre("# primes: 2, 5\nform,rhs\n1 0 0 -2,3\n", "file!primes of every row"),
		rowsAre("# primes: 2, 5\nform,primes\n1 0 0 -2,5\n", "F = 5^z1"),
		rowsAre("form,primes\n# 1 0 0 -2,3\n1 0 0 -2,5\n", "F = 5^z1"),
		rowsAre(header+"form,1 0 0 -2,1,5\nform,,1,5\n", `"form" F = 5^z1`, "!no form"),
		rowsAre("form,primes,note\n1 0 0 -2,3,\"ditto\n1 0 0 -2,5,ditto\"\n", "!quotation mark", "F = 5^z1"),
		rowsAre("note,form\n\"two\nlines\",1 0 0 -2\n", "F = 1"),
		rowsAre(labelled, `"#1" F = 1`, `"# 2" F = 2`, "!may be a label", "F = 5"),
		rowsAre("Cubics\n1 0 0 -2,1,5\nX^3 - 2Y^3 = 5", "!cannot read", "F = 5"),
		rowsAre("X3 - 2Y3\nX^3 - 2Y^3 = 5", "!cannot read", "F = 5"),
		rowsAre("x*x*x - 2*y*y*y eq 1\nX^3 - 2Y^3 = 5", "F = 1", "F = 5"),
	)
	check(t, Options{SkipCommented: true}, rowsAre(hashed), rowsAre(labelled, "F = 5"))
}

func TestRowsAreReadByTheirOwnHeader(t *testing.T) {
	const first, row = "id,form,rhs,primes\na,1 0 0 -2,1,5\n", "c,1 0 0 -2,5,3\n"
	const a, c = `"a" F = 5^z1`, `"c" F = 3 * 5^z1`
	check(t, Options{},
		rowsAre(first+"id,form,primes,rhs\n"+row, a, c),
		rowsAre(first+"Name;Coefficients;S;RHS\nc;1,0,0,-2;5;3\n", a, c),
		rowsAre(first+"id,form,primse,rhs\n"+row+first, a, `!"primse"`, `!"primse"`, a),
		rowsAre(first+"id,cubic,primes,rhs\n"+row, a, "!new header", "!new header"),
		rowsAre("# "+first+"# id,form,primes,rhs\n"+row, a, c),
		rowsAre(first+"# id,form,primes,rhs\n"+row, a, "!new header"),
		rowsAre(first+"#id,form,primes,rhs\n"+row, a, c),
		rowsAre("Equation\n"+first, a),
		rowsAre(first+"\"i\nd\",form,primes,rhs\n"+row, a, c),
		rowsAre("\"right\nside\",form,primes\n3,1 0 0 -2,5\n", "F = 3 * 5^z1"),
		rowsAre("equation, X^3 - 2Y^2 = 1\n", "!cannot read"),
	)
}

func TestMagmaInputIsReadWholeOrNotAtAll(t *testing.T) {
	const want = "F = 5 * 2^z1 * 3^z2"
	check(t, Options{},
		rowsAre("clist:=[1,0,0,-2]; a:=5; primelist:=[2,3];\n", want),
		rowsAre("a := 5; clist := [1,0,0,-2]; primelist := [2,3]; solveThueMahler(clist, a, primelist);", want),
		rowsAre("one: solveThueMahler([1, 0, 0, -2], 5, [2, 3]);", `"one" `+want),
		rowsAre("clist:=[1,0,0,-2];\na:=5;\nprimelist:=[2,3];\n", "!one line", "!one line", "!one line"),
		rowsAre("clist:=[1,0,0,-2]; a:=5; primelist:=[2]; Append(~primelist, 3);", "!one line"),
	)
}

func TestNoConditionIsLostToAnotherColumn(t *testing.T) {
	const equation = "X^3 - 2Y^3 = 5^a"
	check(t, Options{},
		rowsAre("equation,note\n"+equation+", X > 0\n"+equation+",new\n", "!ambiguous", "F = 5^z1"),
		rowsAre("equation;id\n"+equation+"; a even\n", "!ambiguous"),
		rowsAre("equation,note\n\""+equation+"\",X > 0\n", "F = 5^z1"),
		rowsAre("equation,conditions\n"+equation+",X > 0\n", "file!only in an equation's text"),
	)
}

func TestSeveralRightSidesAreReadOrRefused(t *testing.T) {
	const set, inequality = "F ∈ {1, 8}", "|F| ≤ 9"
	check(t, Options{},
		rowsAre("form,rhs\n1 0 0 -2,(1,8)\n1 0 0 -2,\"[1, 8]\"\n1 0 0 -2,{1;8}\n1 0 0 -2,[8]\n1 0 0 -2,\"(8,)\"\n",
			set, set, set, "F = 8", "F = 8"),
		rowsAre("form;rhs;primes\n1 0 0 -2;(1,8);5\n1 0 0 -2;±[1 8];\n", set+" * 5^z1", "F ∈ ±{1, 8}"),
		rowsAre("form\trhs\n1 0 0 -2\t(8)\n1 0 0 -2\t(2,638)\n1 0 0 -2\t1,8\n1 0 0 -2\t[1,000]\n1 0 0 -2\t[]\n",
			"!negative number", "!negative number", "!go in brackets", "!thousands", "!empty"),
		rowsAre("form,RHSlist\n1 0 0 -2,(8)\n1 0 0 -2,\"(1,125)\"\n", "F = 8", "F ∈ {1, 125}"),
		rowsAre("form,rhs\n1 0 0 -2,1,8\n1 0 0 -2,<=9\n1 0 0 -2,[1..9]\n1 0 0 -2,(1,8\n", "!", "!", "!", "!"),
		rowsAre("form,bound\n1 0 0 -2,9\n", `file!"bound"`),
		rowsAre(`{"form":[1,0,0,-2],"rhs":[1,8]}{"equation":{"form":[1,0,0,-2],"right_sides":["1","8"]}}`, set, set),
		rowsAre(`{"equation":{"form":[1,0,0,-2],"range":{"least":"0","most":"9"}}}`, "!range"),
		rowsAre("|X^3 - 2Y^3| <= 9\nX^3 - 2Y^3 in {1,8}\nX^3 - 2Y^3 <= 9\n", inequality, set, "!absolute value"),
		rowsAre("X^3 - 2Y^3 ∈ {1, 8}\na: abs(X^3 - 2Y^3) < 10\n", set, `"a" `+inequality),
		rowsAre("equation,note\n|X^3 - 2Y^3| < 10,\n\"X^3 - 2Y^3 ∈ {1,8}\",x\nX^3 - 2Y^3 ∈ {1,8}\n",
			inequality, set, "!"),
		rowsAre("equation,primes\n|X^3 - 2Y^3| < 10,5\n", "!not both"),
		rowsAre("equation,note\n|X^3 - 2Y^3| <= 10,000\nX^3 - 2Y^3 = 2,638\n", "!ambiguous", "!ambiguous"),
	)
}
