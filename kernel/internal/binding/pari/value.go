package pari

import (
	"fmt"
	"math/big"
	"reflect"
	"strconv"
	"strings"
)

// A Value is an integer or, if Big is nil, a vector of Values.
type Value struct {
	Big   *big.Int
	Items []Value
}

// At returns item i of a vector, counting from 0.
func (v Value) At(i int) Value { return v.Items[i] }

// Int returns an integer that is known to be small.
func (v Value) Int() int {
	if !v.Big.IsInt64() {
		panic("pari: integer out of range")
	}
	return int(v.Big.Int64())
}

// Bigs returns a vector of integers.
func (v Value) Bigs() []*big.Int { return Map(v, func(item Value) *big.Int { return item.Big }) }

// Ints returns a vector of small integers.
func (v Value) Ints() []int { return Map(v, Value.Int) }

// Map converts each item of a vector.
func Map[T any](v Value, convert func(Value) T) []T {
	out := make([]T, len(v.Items))
	for i, item := range v.Items {
		out[i] = convert(item)
	}
	return out
}

func write(out *strings.Builder, arg any) {
	switch arg := arg.(type) {
	case int:
		out.WriteString(strconv.Itoa(arg))
	case *big.Int:
		out.WriteString(arg.String())
	case Value:
		if arg.Big != nil {
			write(out, arg.Big)
		} else {
			write(out, arg.Items)
		}
	default:
		list := reflect.ValueOf(arg)
		if list.Kind() != reflect.Slice && list.Kind() != reflect.Array {
			panic(fmt.Sprintf("pari: cannot send a %T", arg))
		}
		out.WriteByte('[')
		for i := range list.Len() {
			if i > 0 {
				out.WriteByte(',')
			}
			write(out, list.Index(i).Interface())
		}
		out.WriteByte(']')
	}
}

// parse reads nested row or column vectors of integers, as PARI prints them.
func parse(text []byte) (Value, error) {
	open := []Value{{}}
	for i := 0; i < len(text); i++ {
		var item Value
		switch c := text[i]; {
		case c == ' ' || c == ',' || c == '~':
			continue
		case c == '[':
			open = append(open, Value{})
			continue
		case c == ']' && len(open) > 1:
			item, open = open[len(open)-1], open[:len(open)-1]
		default:
			start := i
			for i+1 < len(text) && text[i+1] >= '0' && text[i+1] <= '9' {
				i++
			}
			digits := string(text[start : i+1])
			if small, err := strconv.ParseInt(digits, 10, 64); err == nil {
				item.Big = big.NewInt(small)
			} else {
				item.Big, _ = new(big.Int).SetString(digits, 10)
			}
			if item.Big == nil {
				return Value{}, fmt.Errorf("PARI's answer has %q where an integer belongs", digits)
			}
		}
		top := &open[len(open)-1]
		top.Items = append(top.Items, item)
	}
	if len(open) != 1 || len(open[0].Items) != 1 {
		return Value{}, fmt.Errorf("PARI's answer is not one value: %.80q", text)
	}
	return open[0].Items[0], nil
}
