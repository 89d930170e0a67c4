// The PARI child process. It is this same executable, entered before the Go
// runtime starts, so PARI has the main thread and the signals to itself.
//
// A message is a list of frames, each a 64-bit length and that many bytes.
// Request: a GP script (may be empty), a GP closure of one argument, a state.
// Reply: an error text (empty on success), the printed value, a state.
// The closure gets the state, or 0, and returns [value, new state or 0].
// A state is a PARI object in binary form, which only this executable can read.

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <pari/pari.h>

static int requests, replies;

static void receive_all(void *buffer, size_t size) {
  for (char *at = buffer; size > 0;) {
    ssize_t n = read(requests, at, size);
    if (n < 0 && errno == EINTR) continue;
    if (n <= 0) _exit(0);
    at += n, size -= n;
  }
}

static void send_all(const void *buffer, size_t size) {
  for (const char *at = buffer; size > 0;) {
    ssize_t n = write(replies, at, size);
    if (n < 0 && errno == EINTR) continue;
    if (n <= 0) _exit(0);
    at += n, size -= n;
  }
}

static char *receive_frame(uint64_t *size) {
  receive_all(size, sizeof *size);
  char *frame = malloc(*size + 1);
  if (!frame) _exit(1);
  receive_all(frame, *size);
  frame[*size] = 0;
  return frame;
}

static void send_frame(const void *frame, uint64_t size) {
  send_all(&size, sizeof size);
  send_all(frame, size);
}

// The parent's end of the pipe closes however the parent dies, even in the
// middle of a long computation here.
static void *exit_with_parent(void *unused) {
  struct pollfd pipe_end = {.fd = requests};
  for (;;) {
#ifdef __APPLE__
    pipe_end.events = POLLHUP;
#endif
    if (poll(&pipe_end, 1, -1) > 0 && pipe_end.revents) _exit(0);
  }
  return unused;
}

static GEN unpack(const char *state, uint64_t size) {
  if (size == 0) return gen_0;
  GENbin *packed = pari_malloc(size);
  memcpy(packed, state, size);
  packed->rebase = shiftaddress; // another process has it at another address
  return bin_copy(packed);
}

static void answer(const char *script, const char *closure, const char *state, uint64_t state_size) {
  pari_sp top = avma;
  pari_CATCH(CATCH_ALL) {
    char *message = pari_err2str(pari_err_last());
    send_frame(message, strlen(message));
    send_frame("", 0);
    send_frame("", 0);
    _exit(0); // an interrupted interpreter is not worth trusting again
  }
  pari_TRY {
    if (*script) gp_read_str_multiline(script, NULL);
    setrand(gen_1); // the answer depends on the request alone
    GEN result = closure_callgen1(gp_read_str(closure), unpack(state, state_size));
    char *value = GENtostr_raw(gel(result, 1));
    GENbin *packed = isintzero(gel(result, 2)) ? NULL : copy_bin(gel(result, 2));
    send_frame("", 0);
    send_frame(value, strlen(value));
    send_frame(packed, packed ? sizeof *packed + packed->len * sizeof(long) : 0);
    pari_free(packed);
  }
  pari_ENDCATCH
  set_avma(top);
}

static void serve(void) {
  // PARI starts at the first request, so that a child that is never asked costs nothing.
  uint64_t size;
  char *script = receive_frame(&size);
  pthread_t watcher;
  if (pthread_create(&watcher, NULL, exit_with_parent, NULL)) _exit(1);
  pari_init_opts(1 << 20, 1 << 16, INIT_DFTm | INIT_noINTGMPm | INIT_noIMTm);
  paristack_setsize(16 << 20, (size_t)8 << 30);
  DEBUGMEM = 0;
  pari_mt_nbthreads = 1;
  factor_proven = 1;
  for (;; script = receive_frame(&size)) {
    char *closure = receive_frame(&size), *state = receive_frame(&size);
    answer(script, closure, state, size);
    free(script), free(closure), free(state);
  }
}

// The pid of the child that fork_early made, or 0, and our ends of its pipes.
int early_pid, early_requests, early_replies;

// Loading the shared libraries a second time costs more than solving a small
// equation. While this process still has one thread, a plain fork avoids that.
static void fork_early(void) {
  int down[2], up[2], null = open("/dev/null", O_RDWR);
  // With a standard stream closed, the new descriptors would take its place.
  if (null > 2 && pipe(down) == 0 && pipe(up) == 0) {
    pid_t pid = fork();
    if (pid == 0) {
      setpgid(0, 0);
      for (int stream = 0; stream <= 2; stream++) dup2(null, stream);
      close(down[1]), close(up[0]);
      requests = down[0], replies = up[1];
      serve();
    }
    close(down[0]), close(up[1]);
    fcntl(down[1], F_SETFD, FD_CLOEXEC), fcntl(up[0], F_SETFD, FD_CLOEXEC);
    if (pid > 0) early_pid = pid, early_requests = down[1], early_replies = up[0];
  }
  if (null >= 0) close(null);
}

// glibc passes a constructor the arguments of main.
__attribute__((constructor)) static void before_go(int argc, char **argv) {
  if (getenv("THUEMAHLER_PARI_CHILD")) {
    requests = 0, replies = dup(1);
    dup2(2, 1);
    serve();
  }
#ifdef __GLIBC__
  if (argc > 1 && strcmp(argv[1], "solve") == 0) fork_early();
#endif
}
