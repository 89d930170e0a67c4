package rpc

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"thuemahler/kernel"
)

// fill sets every field under v to a value of its own, so that a field which
// the kernel gains, and the wire type lacks, shows up in the round trip.
func fill(v reflect.Value, next *int64) {
	*next++
	switch target := v.Addr().Interface().(type) {
	case **big.Int:
		*target = new(big.Int).Lsh(big.NewInt(*next), 80)
		return
	case **big.Float:
		*target = big.NewFloat(float64(*next) + 0.5)
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case reflect.Struct:
		for _, field := range v.Fields() {
			if field.Type() != reflect.SliceOf(v.Type()) {
				fill(field, next)
			}
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 4, 4))
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			fill(v.Index(i), next)
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(reflect.ValueOf("a").Convert(v.Type().Key()), reflect.ValueOf(int(*next)))
	case reflect.Bool:
		v.SetBool(true)
	case reflect.String:
		v.SetString(fmt.Sprint("text", *next))
	case reflect.Float64:
		v.SetFloat(float64(*next) / 3)
	default:
		v.SetInt(*next)
	}
}

func fullResult() *kernel.Result {
	var result kernel.Result
	fill(reflect.ValueOf(&result).Elem(), new(int64))
	result.Proof, result.Method = kernel.GRH, kernel.MethodSieve
	result.Field.Factors = make([]kernel.Field, 2)
	for i := range result.Field.Factors {
		fill(reflect.ValueOf(&result.Field.Factors[i]).Elem(), new(int64(1000*(i+1))))
	}
	for i := range result.Solutions {
		result.Solutions[i].Sign = 1 - 2*(i%2)
		result.Solutions[i].Value = nil
	}
	e := &result.Equation
	e.RightSides, e.Range = nil, nil
	e.Letters = kernel.Letters{X: "t", Exponents: []string{"a"}}
	for i := range e.Powers {
		e.Powers[i].Letter = "a"
	}
	e.Conditions = []kernel.Condition{
		{Letter: "t", Relation: "<", Other: "a"},
		{Letter: "a", Relation: "!=", Value: big.NewInt(2), Modulus: big.NewInt(5)},
	}
	return &result
}

func encode(t *testing.T, value any) []byte {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestResultSurvivesTheRoundTrip(t *testing.T) {
	set, inequality, single := fullResult(), fullResult(), fullResult()
	e := &inequality.Equation
	e.RHS, e.Primes, e.Range = big.NewInt(1), []*big.Int{}, &kernel.Range{Least: big.NewInt(2), Most: big.NewInt(7)}
	set.Equation.RHS, set.Equation.RightSides = big.NewInt(1), []*big.Int{big.NewInt(9), big.NewInt(-4)}
	for i := range set.Solutions {
		inequality.Solutions[i].Exponents = []int{}
		inequality.Solutions[i].Value = big.NewInt(int64(i))
		set.Solutions[i].Value = big.NewInt(-4)
	}
	for _, result := range []*kernel.Result{set, inequality, single} {
		wire := NewResult(result)
		if (wire.Equation.RHS == nil) != result.Equation.HasSeveralSides() {
			t.Errorf("%v has the rhs %v", result.Equation, wire.Equation.RHS)
		}
		back, err := ParseResult(encode(t, wire))
		if err != nil {
			t.Fatal(err)
		}
		if got, want := encode(t, back), encode(t, result); string(got) != string(want) {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestEmptyListsAreNotNull(t *testing.T) {
	result := &kernel.Result{Equation: fullResult().Equation, Proof: kernel.Unconditional, Method: kernel.MethodLocal}
	result.Equation.Primes, result.Equation.Powers, result.Equation.Conditions = nil, nil, nil
	for range 2 {
		data := encode(t, NewResult(result))
		if _, err := ParseResult(data); err != nil || strings.Contains(string(data), "null") {
			t.Errorf("%v in %s", err, data)
		}
		result.Solutions = []kernel.Solution{{X: big.NewInt(1), Y: big.NewInt(0), Sign: 1}}
	}
}

func TestResultWithAPartMissingIsRefused(t *testing.T) {
	for _, key := range []string{"proof", "solutions", "x", "sign", "exponents", "form", "rhs", "method", "discriminant", "height", "value", "max", "lambda"} {
		data := strings.Replace(string(encode(t, NewResult(fullResult()))), `"`+key+`":`, `"other":`, 1)
		_, err := ParseResult([]byte(data))
		if _, ok := errors.AsType[*kernel.InputError](err); !ok {
			t.Errorf("without %s: got %v", key, err)
		}
	}
}

func TestResultThatClaimsTooMuchIsRefused(t *testing.T) {
	for want, edit := range map[string]func(*kernel.Result){
		`"proof"`:      func(r *kernel.Result) { r.Proof = "heuristic" },
		"rest on GRH":  func(r *kernel.Result) { r.Proof, r.Units.Method = kernel.Unconditional, "grh" },
		`"field"`:      func(r *kernel.Result) { r.Field.Factors[1].Discriminant = nil },
		"not a letter": func(r *kernel.Result) { r.Equation.Letters.X = `\input` },
		"is missing":   func(r *kernel.Result) { r.Solutions[0].Letters = nil },
		`"shard"`:      func(r *kernel.Result) { r.Shard = kernel.Shard{Index: 3} },
		`"solutions"`:  func(r *kernel.Result) { r.Solutions[0].Exponents[0] = -1 },
	} {
		result := fullResult()
		edit(result)
		if _, err := ParseResult(encode(t, NewResult(result))); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
