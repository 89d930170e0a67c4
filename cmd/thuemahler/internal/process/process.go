// Package process settles how the command lives under ulimit, and how it dies.
//
// The Go runtime exits with status 2 when it is refused memory or meets any other fatal error,
// but for this command status 2 means bad input. A program that imports this package exits with 1.
package process

/*
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

static void exit_as_failed(int unused) { _exit(1); }

// require ends the process with a message if the Go runtime could not even start. It returns whether there is a limit.
static int require(int resource, char flag, unsigned long kibibytes) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return 0;
  if (limit.rlim_cur >> 10 >= kibibytes) return 1;
  fprintf(stderr, "thuemahler: out of memory: ulimit -%c is %lu, and must be at least %lu\n",
          flag, (unsigned long)(limit.rlim_cur >> 10), kibibytes);
  _exit(1);
}

__attribute__((constructor)) static void before_go(void) {
  // Go prints its report of a fatal error, and then passes SIGABRT to the handler that it found at its start.
  signal(SIGABRT, exit_as_failed);
#ifdef __GLIBC__
  require(RLIMIT_DATA, 'd', 120000);
  // The runtime reserves 1.2 GiB of addresses, and malloc would reserve another 64 MiB for each thread.
  if (require(RLIMIT_AS, 'v', 1500000)) mallopt(M_ARENA_MAX, 1);
#endif
}
*/
import "C"

import "runtime/debug"

// This makes a fatal error raise SIGABRT.
func init() { debug.SetTraceback("crash") }
