package work

import (
	"context"
	"math/big"

	"thuemahler/kernel"
	"thuemahler/rpc"
)

// Smooth is the Request for the smooth values of a form.
type Smooth struct {
	// Left has the form, the switch OneVariable and the letters of the unknowns. Nothing else of it is read.
	Left  kernel.Equation
	Bound *big.Int
}

// ReadSmooth reads the parameters of smooth.
func ReadSmooth(p rpc.SmoothParams) (Order, error) {
	equation, err := rpc.EquationParams{Form: p.Form, OneVariable: p.OneVariable, Letters: p.Letters}.Kernel()
	request := Smooth{Left: equation, Bound: p.Bound.Big()}
	return NewOrder(request, Settings{kernel.Shard(p.Shard), p.AssumeGRH}, p.ProveOnce), err
}

func (Smooth) Method() string    { return "smooth" }
func (Smooth) SharesProof() bool { return true }

func (r Smooth) Title() string { return r.Left.SmoothStatement(r.Bound) }

func (r Smooth) Params(s Settings) any {
	form, _ := rpc.Ints(r.Left.Form).MarshalJSON() // Integers always encode.
	params := rpc.SmoothParams{
		Form: form, Bound: (*rpc.Int)(r.Bound), OneVariable: r.Left.OneVariable,
		AssumeGRH: s.AssumeGRH, Shard: rpc.Shard(s.Shard),
	}
	if letters := r.Left.Letters; letters.X != "" {
		params.Letters = &rpc.Letters{X: letters.X, Y: letters.Y}
	}
	return params
}

func (r Smooth) Validate(ctx context.Context) error {
	equation, err := kernel.SmoothEquation(ctx, r.Left, r.Bound)
	if err != nil {
		return err
	}
	return equation.Validate()
}

func (r Smooth) Run(ctx context.Context, solver Solver, options kernel.Options) (Answer, error) {
	return solutionsOf(solver.SmoothValues(ctx, r.Left, r.Bound, options))
}
