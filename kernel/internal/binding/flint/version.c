#define _GNU_SOURCE

#ifdef __linux__
#include <dlfcn.h>
#include <link.h>
#include <stddef.h>

// definition returns the function that a loaded file, or else one that it needs, has under a name, or NULL.
static void *definition(const struct link_map *file, const char *function) {
  void *handle = dlopen(*file->l_name ? file->l_name : NULL, RTLD_LAZY | RTLD_NOLOAD);
  if (!handle) return NULL;
  void *address = dlsym(handle, function);
  dlclose(handle);
  return address;
}

static const char *file_of(void *address) {
  Dl_info info;
  return dladdr(address, &info) ? info.dli_fname : "an unnamed file";
}

// defined_twice tells whether two loaded files define a function, and then names them.
int defined_twice(const char *function, const char **first, const char **second) {
  struct link_map *file = NULL;
  void *program = dlopen(NULL, RTLD_LAZY), *seen = NULL;
  if (!program || dlinfo(program, RTLD_DI_LINKMAP, &file)) return 0; // a static program loads nothing
  for (; file; file = file->l_next) {
    void *address = definition(file, function);
    if (!seen) seen = address;
    if (address && address != seen) {
      *first = file_of(seen);
      *second = file_of(address);
      return 1;
    }
  }
  return 0;
}
#else
// On macOS each call is bound to the library that it was linked with, and a plain build links no separate Arb.
int defined_twice(const char *function, const char **first, const char **second) { return 0; }
#endif
