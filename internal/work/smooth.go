package work

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"thuemahler/kernel"
	"thuemahler/rpc"
)

// Smooth is the Request for the smooth values of a form.
type Smooth struct {
	Form  []*big.Int
	Bound *big.Int
}

// ReadSmooth reads the parameters of smooth.
func ReadSmooth(p rpc.SmoothParams) (Order, error) {
	equation, err := rpc.EquationParams{Form: p.Form}.Kernel()
	request := Smooth{Form: equation.Form, Bound: p.Bound.Big()}
	return NewOrder(request, Settings{kernel.Shard(p.Shard), p.AssumeGRH}, p.ProveOnce), err
}

func (Smooth) Method() string    { return "smooth" }
func (Smooth) SharesProof() bool { return true }

func (r Smooth) Title() string {
	left, _, _ := strings.Cut(kernel.Equation{Form: r.Form, RHS: big.NewInt(1)}.String(), " = ")
	return fmt.Sprintf("F(X, Y) = %s with no prime factor above %v,  gcd(X, Y) = 1", left, r.Bound)
}

func (r Smooth) Params(s Settings) any {
	form, _ := rpc.Ints(r.Form).MarshalJSON() // Integers always encode.
	return rpc.SmoothParams{Form: form, Bound: (*rpc.Int)(r.Bound), AssumeGRH: s.AssumeGRH, Shard: rpc.Shard(s.Shard)}
}

func (r Smooth) Validate(ctx context.Context) error {
	equation, err := kernel.SmoothEquation(ctx, r.Form, r.Bound)
	if err != nil {
		return err
	}
	return equation.Validate()
}

func (r Smooth) Run(ctx context.Context, solver Solver, options kernel.Options) (Answer, error) {
	return solutionsOf(solver.Smooth(ctx, r.Form, r.Bound, options))
}
