package daemon

import (
	"context"

	"thuemahler/internal/names"
	"thuemahler/rpc"
)

func readKeys(_ context.Context, _ *request, params rpc.KeysParams) (rpc.KeyReading, error) {
	choices := names.Choices{Parts: map[names.Part][]string{}, Ignored: params.Ignore}
	for part, keys := range params.Columns {
		choices.Parts[names.Part(part)] = keys
	}
	if err := choices.Validate(); err != nil {
		return rpc.KeyReading{}, rpc.Errorf(rpc.CodeInvalidParams, "columns: %v", err)
	}
	layout := names.Resolve(params.Keys, choices)
	reading := rpc.KeyReading{Sources: []rpc.KeySource{}, Doubts: []string{}}
	for _, s := range layout.Sources {
		source := rpc.KeySource{Part: string(s.Part), Positions: s.Positions, Negated: s.Negated}
		reading.Sources = append(reading.Sources, source)
	}
	for _, doubt := range layout.Doubts {
		reading.Doubts = append(reading.Doubts, doubt.String())
	}
	return reading, nil
}
