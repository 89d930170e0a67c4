package names

import (
	"slices"
	"strings"
)

// doubtStrays doubts what was read in a list, or in an object that may describe something else than
// the equation, as "primes" does in {"form": …, "discriminant": {"primes": …}}.
func (r *resolver) doubtStrays() {
	home := ""
	if i := r.formPosition(); i >= 0 {
		home = r.names[i].parent
	}
	for _, source := range r.Sources {
		for _, i := range source.Positions {
			n := r.names[i]
			belongs := !strings.Contains(n.parent, "[]") && isWrapper(strings.TrimPrefix(n.parent, home))
			if !belongs && !slices.Contains(r.chosen, source.Part) {
				r.Doubts = append(r.Doubts, Doubt{Name: n.text, Part: source.Part})
			}
		}
	}
}

// formPosition returns the position of the first name that gives the form or the equation, or −1.
func (r *resolver) formPosition() int {
	for _, source := range r.Sources {
		if source.Part == Form || source.Part == Equation {
			return source.Positions[0]
		}
	}
	return -1
}

// isWrapper reports whether every key of a path only groups the parts of an equation.
func isWrapper(path string) bool {
	wrappers := []string{
		"", "equation", "problem", "input", "rhs", "rightside", "righthandside",
		"options", "opts", "flags", "settings", "config", "params", "parameters", "args", "arguments", "kwargs",
	}
	isOther := func(key string) bool { return !slices.Contains(wrappers, fold(key)) }
	return !slices.ContainsFunc(strings.Split(path, "."), isOther)
}

func (r *resolver) doubtTheRest() {
	for _, i := range r.open(func(n name) bool { return n.text != "" }) {
		if part := r.suspect(i); part != "" {
			r.Doubts = append(r.Doubts, Doubt{Name: r.names[i].text, Part: part})
		} else {
			r.Unknown = append(r.Unknown, i)
		}
	}
	slices.Sort(r.Unknown)
}

// suspect returns the part for which an unread name might stand, or "".
func (r *resolver) suspect(i int) Part {
	n := r.names[i]
	lacksRHS := r.Has(Form) && !r.Has(RHS)
	switch {
	case r.Has(Primes) && n.is("nprimes", "numprimes", "numberofprimes", "primecount"):
		return ""
	case n.is("condition", "conditions", "sideconditions", "constraint", "constraints", "restrictions", "powers"),
		n.is("least", "most") && strings.Contains(n.text, "range"),
		lacksRHS && !r.Has(Primes) && n.is("range", "bound", "max", "inequality"):
		return Equation
	case n.is("a", "m", "alist", "mlist", "avalues", "mvalues", "const", "constant", "multiplier"):
		return RHS
	case n.is("p", "q", "s", "ps", "pi", "plist", "pset", "slist", "sset", "sets", "support", "places"),
		n.number("p", "q", "s") >= 0, n.root == "s", n.leaf == "T" && r.Has(Form) && !r.Has(Primes):
		return Primes
	case n.is("options", "opts", "flags", "pm", "abs", "absolute"), strings.Contains(n.text, "±"):
		return Signed
	// These have many other uses, and before the form n numbers the rows or the members of a family.
	case lacksRHS && n.is("b", "c", "h", "k", "value", "target", "right", "factor"),
		lacksRHS && n.leaf == "n" && i > r.formPosition():
		return RHS
	}
	for _, word := range append(n.words(), n.folded) {
		if part := resembled(word); part != "" {
			return part
		}
	}
	return ""
}

// resembled returns the part whose name a folded word contains or nearly is, or "".
func resembled(word string) Part {
	ordinary := []string{"primary", "price", "prices", "prize", "rho", "rms", "signal", "single", "sized", "sieved"}
	if slices.Contains(ordinary, word) || strings.HasPrefix(word, "primary") {
		return ""
	}
	for _, like := range []struct {
		part           Part
		stems, targets []string
	}{
		{CoprimeLeading, []string{"coprim"}, []string{"coprimeleading"}},
		{NonPrimitive, []string{"primitiv", "gcd"}, []string{"nonprimitive", "primitive"}},
		{Primes, []string{"prim", "premiers"}, []string{"prime", "primes", "primelist"}},
		{RHS, []string{"rhs", "righthand", "rightside", "rechteseite"}, []string{"rhs", "rightside", "righthandside"}},
		{Signed, []string{"plusminus", "unsigned"}, []string{"signed"}},
		{OneVariable, []string{"univariate", "onevar"}, []string{"onevariable"}},
		{AssumeGRH, []string{"grh"}, []string{"assumegrh"}},
	} {
		contains := slices.ContainsFunc(like.stems, func(stem string) bool { return strings.Contains(word, stem) })
		nearlyIs := slices.ContainsFunc(like.targets, func(target string) bool { return isNearMiss(word, target) })
		if contains || nearlyIs {
			return like.part
		}
	}
	return ""
}

// HoldsNumbers reports whether a column's name says that a number belongs in it.
func HoldsNumbers(text string) bool {
	numeric := []string{
		"n", "d", "no", "nr", "num", "number", "count", "index", "line", "row", "year", "page", "time", "seconds",
		"conductor", "disc", "discriminant", "deg", "degree", "rank", "height", "expected",
		"solutions", "sols", "nsols", "nsolutions", "nprimes",
	}
	return slices.ContainsFunc(newName(text).words(), func(word string) bool { return slices.Contains(numeric, word) })
}
