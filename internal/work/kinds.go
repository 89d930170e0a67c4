package work

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"

	"thuemahler/kernel"
	"thuemahler/rpc"
)

// A kind is an application.
type kind struct {
	// method is its name in the protocol, and noun is what its answers count.
	method, noun string
	read         func(params []byte) (Order, error)
	// mark is a key in the JSON of its answers, and in that of no earlier kind's, and parse reads those.
	mark  string
	parse func(answer []byte) (Answer, error)
}

func kinds() []kind {
	return []kind{
		{"solve", "solution", decoded(ReadSolve), "solutions", parseSolutions},
		{"smooth", "solution", decoded(ReadSmooth), "solutions", parseSolutions},
		{"curves", "curve", decoded(ReadCurves), "origins", parseCurveList},
		{"ellipticCurves", "curve", decoded(ReadEllipticCurves), "curves_of", parseCurveTable},
	}
}

func inputErrorf(format string, args ...any) error {
	return &kernel.InputError{Message: fmt.Sprintf(format, args...)}
}

func decoded[Params any](read func(Params) (Order, error)) func([]byte) (Order, error) {
	return func(data []byte) (Order, error) {
		var params Params
		if _, err := rpc.DecodeParams(data, &params); err != nil {
			return Order{}, err
		}
		return read(params)
	}
}

// Read returns the order that a method's parameters give, without validating it. Its errors are InputErrors.
func Read(method string, params []byte) (Order, error) {
	var methods []string
	for _, k := range kinds() {
		if k.method == method {
			return k.read(params)
		}
		methods = append(methods, k.method)
	}
	return Order{}, inputErrorf("the method %.40q is not one of %s", method, strings.Join(methods, ", "))
}

// Noun returns what the answers of a method count, in the singular.
func Noun(method string) string {
	for _, k := range kinds() {
		if k.method == method {
			return k.noun
		}
	}
	return "item"
}

// skipped is a JSON value that is not kept.
type skipped struct{}

func (*skipped) UnmarshalJSON([]byte) error { return nil }

// ParseAnswer reads the JSON of any answer, ignoring unknown keys. Its errors are InputErrors.
func ParseAnswer(data []byte) (Answer, error) {
	var keys map[string]skipped
	_ = json.Unmarshal(data, &keys) // The last line says what is wrong.
	for _, k := range kinds() {
		if _, marked := keys[k.mark]; marked {
			return k.parse(data)
		}
	}
	return parseSolutions(data)
}

// Merge joins the answers of all the shards of one request, and returns an InputError unless that is what they are.
func Merge(ctx context.Context, solver Solver, shards []Answer) (Answer, error) {
	if len(shards) == 0 {
		return nil, inputErrorf("there are no shards to merge")
	}
	for _, shard := range shards {
		if reflect.TypeOf(shard) != reflect.TypeOf(shards[0]) {
			return nil, inputErrorf("the shards are of different commands")
		}
	}
	return shards[0].merge(ctx, solver, shards)
}
