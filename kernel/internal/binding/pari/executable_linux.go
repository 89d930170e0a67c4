package pari

// executable returns a path to the running program. It holds even after the program's file is removed
// or replaced, so a child is always the same program as its parent, and can read its states.
func executable() (string, error) { return "/proc/self/exe", nil }
