package rpc

// KeysParams are the parameters of readKeys.
type KeysParams struct {
	// Keys are those of one record. A nested one is a path: "options.signed", or "cases[].form" inside a list.
	Keys []string `json:"keys"`
	// Columns and Ignore are a batch's --column and --ignore.
	Columns map[string][]string `json:"columns,omitempty"`
	Ignore  []string            `json:"ignore,omitempty"`
}

// A KeyReading is the result of readKeys. A record with doubts must not be solved.
type KeyReading struct {
	Sources []KeySource `json:"sources"`
	Doubts  []string    `json:"doubts"`
}

// A KeySource says which keys give a part of an equation. If a part has several sources, they must agree.
type KeySource struct {
	Part string `json:"part"`
	// Positions index the keys. Several hold a coefficient each, or a prime each.
	Positions []int `json:"positions"`
	// Negated marks a switch that says the opposite of its part.
	Negated bool `json:"negated"`
}
