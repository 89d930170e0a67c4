package work

import "thuemahler/kernel"

// Unlettered returns a request without the letters that change nothing of its answer.
func Unlettered(request Request) Request {
	switch r := request.(type) {
	case Solve:
		if r.Equation.IsPlain() {
			r.Equation.Letters = kernel.Letters{}
		}
		return r
	case Smooth:
		r.Left.Letters = kernel.Letters{}
		return r
	}
	return request
}

// InLettersOf returns an answer in the letters of a request, as it may have been stored for one with others.
func InLettersOf(request Request, answer Answer) Answer {
	solutions, ok := answer.(Solutions)
	if !ok {
		return answer
	}
	result := *solutions.Result
	switch r := request.(type) {
	case Solve:
		result.Equation.Letters = r.Equation.Letters
	case Smooth:
		result.Equation.Letters = r.Left.Letters
	}
	return Solutions{&result}
}
