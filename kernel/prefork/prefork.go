// Package prefork makes a short-lived program start sooner. A program that imports it forks one
// PARI process before the Go runtime starts, and its first Solver takes that process over.
//
// Otherwise a Solver starts the executable again, which loads the shared libraries a second time.
// The forked process has the user, the limits and the open files with which the program began,
// which is why a program has to ask for it.
package prefork

/*
#include <stdlib.h>

// In the PARI binding.
void thuemahler_fork_spare(void);

// Not every system's libraries bear a fork without an exec. glibc does.
#ifdef __GLIBC__
__attribute__((constructor)) static void prefork(void) { thuemahler_fork_spare(); }
#endif
*/
import "C"

import "thuemahler/kernel/internal/binding/pari"

// Close ends and reaps the process, unless a Solver has taken it. Call it before the program exits.
func Close() { pari.EndSpare() }
