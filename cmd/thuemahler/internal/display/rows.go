package display

import (
	"io"
	"math/big"
	"strconv"
	"unicode/utf8"

	"thuemahler/internal/resultjson"
	"thuemahler/kernel"
)

// writeRows writes the header and the solutions. It goes through them twice, first for the widths.
func writeRows(w io.Writer, result *kernel.Result) error {
	values := newRightSides(result.Equation)
	columns := columnsOf(result, values, !result.Equation.IsPlain())
	for _, s := range result.Solutions {
		for _, c := range columns {
			c.include(c.at(s))
		}
	}
	widths := make([]int, len(columns))
	var row, cell []byte
	for i, c := range columns {
		widths[i] = c.width()
		row = appendCell(row, []byte(c.title), widths[i])
	}
	if _, err := w.Write(append(row, '\n')); err != nil {
		return err
	}
	for _, s := range result.Solutions {
		row = row[:0]
		for i, c := range columns {
			cell = resultjson.AppendInteger(cell[:0], c.at(s))
			row = appendCell(row, cell, widths[i])
		}
		row = values.appendFactored(row, s)
		row = append(row, '\n')
		if _, err := w.Write(row); err != nil {
			return err
		}
	}
	return nil
}

// columnsOf has the unknowns, the letters of the question's exponents if they are wanted, and the value.
func columnsOf(result *kernel.Result, values *rightSides, withLetters bool) []*column {
	e, names := result.Equation, result.Equation.Names()
	columns := []*column{{title: names.X, at: func(s kernel.Solution) *big.Int { return s.X }}}
	if !e.OneVariable {
		columns = append(columns, &column{title: names.Y, at: func(s kernel.Solution) *big.Int { return s.Y }})
	}
	if withLetters && result.SmoothBound == 0 {
		for i, letter := range names.Exponents {
			at := func(s kernel.Solution) *big.Int { return big.NewInt(int64(e.LetterValues(s)[i])) }
			columns = append(columns, &column{title: letter, at: at})
		}
	}
	return append(columns, &column{title: e.Function(), at: values.at})
}

// appendCell aligns a cell on the right.
func appendCell(row, cell []byte, width int) []byte {
	const gap = 2
	for range gap + width - utf8.RuneCount(cell) {
		row = append(row, ' ')
	}
	return append(row, cell...)
}

// A column knows the range of its numbers, with 0. The longest is at one end.
type column struct {
	title       string
	at          func(kernel.Solution) *big.Int
	least, most big.Int
}

func (c *column) include(n *big.Int) {
	if n.Cmp(&c.least) < 0 {
		c.least.Set(n)
	} else if n.Cmp(&c.most) > 0 {
		c.most.Set(n)
	}
}

func (c *column) width() int {
	return max(utf8.RuneCountInString(c.title), len(c.least.String()), len(c.most.String()))
}

// rightSides gives F(X, Y) at the solutions of an equation, from their exponents.
type rightSides struct {
	equation kernel.Equation
	// constant has the digits of |RHS|, unless that is 1, and primes those of each prime.
	constant string
	primes   []string
	// powers has, for each prime, those that were needed so far.
	powers []map[int]*big.Int
	// A product is written to spare, as math/big allocates if it overwrites a factor.
	value, spare *big.Int
}

func newRightSides(e kernel.Equation) *rightSides {
	r := &rightSides{equation: e, value: new(big.Int), spare: new(big.Int)}
	if e.RHS.BitLen() > 1 {
		r.constant = new(big.Int).Abs(e.RHS).String()
	}
	for _, p := range e.Primes {
		r.primes = append(r.primes, p.String())
		r.powers = append(r.powers, map[int]*big.Int{})
	}
	return r
}

// at returns a number that the next call overwrites.
func (r *rightSides) at(s kernel.Solution) *big.Int {
	if s.Value != nil {
		return s.Value
	}
	r.value.Set(r.equation.RHS)
	if s.Sign < 0 {
		r.value.Neg(r.value)
	}
	for i, z := range s.Exponents {
		if z > 0 {
			r.spare.Mul(r.value, r.power(i, z))
			r.value, r.spare = r.spare, r.value
		}
	}
	return r.value
}

func (r *rightSides) power(i, z int) *big.Int {
	power, known := r.powers[i][z]
	if !known {
		power = new(big.Int).Exp(r.equation.Primes[i], big.NewInt(int64(z)), nil)
		r.powers[i][z] = power
	}
	return power
}

// appendFactored appends " = rhs * p1^z1 * …", unless that would only repeat the value.
func (r *rightSides) appendFactored(row []byte, s kernel.Solution) []byte {
	start := len(row)
	row = append(row, " = "...)
	side, constant := r.equation.RightSideAt(s), r.constant
	if s.Value != nil && side.BitLen() > 1 {
		constant = new(big.Int).Abs(side).String()
	}
	if s.Sign*side.Sign() < 0 {
		row = append(row, '-')
	}
	row = append(row, constant...)
	// factors counts the constant once, and each prime as often as it occurs.
	factors := min(1, len(constant))
	for i, z := range s.Exponents {
		if z == 0 {
			continue
		}
		if factors > 0 {
			row = append(row, " * "...)
		}
		row = append(row, r.primes[i]...)
		if z > 1 {
			row = append(row, '^')
			row = strconv.AppendInt(row, int64(z), 10)
		}
		factors += z
	}
	if factors < 2 {
		return row[:start]
	}
	return row
}
