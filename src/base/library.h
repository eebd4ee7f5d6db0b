// Shared libraries that most runs never call, and that are therefore loaded at their first use.
// Loading them all, with the sixty that they depend on, takes longer than a short run.
#ifndef FUNIS_BASE_LIBRARY_H
#define FUNIS_BASE_LIBRARY_H

#include "base/diagnostics.h"

#include <pthread.h>

enum library_name {
  LIBRARY_OPENBLAS,
  LIBRARY_LAPACKE,
  LIBRARY_ARPACK,
  LIBRARY_SICONOS,
  LIBRARY_HDF5,
  LIBRARY_FCLIB
};

struct symbol {
  const char *name;
  void *pointer; // where its address is to be kept
};

struct library {
  enum library_name name;
  const struct symbol *symbols; // ended by one without a name
  pthread_once_t once;
  void *handle; // NULL unless it is loaded with all its symbols
  char fault[MESSAGE_SIZE / 2];
};

// A member of a table of pointers, with the type that the library's own header gives to `name`.
#define POINTER_TO(name) __typeof__(name) *name // NOLINT(bugprone-macro-parentheses): a declaration
#define SYMBOL(table, name)                                                                        \
  { #name, &(table).name }

// Sets the pointers to its symbols, if that has not been done. Any thread may call this. A failure
// is noted for check_libraries.
bool library_load(struct library *library);

// The address of a variable of which each thread has its own copy, in a library that is loaded.
// NULL if there is none.
void *library_thread_variable(const struct library *library, const char *name);

// False, with an error, if this thread has failed to load a library since it last asked. A solver
// takes such a failure for one of its own and may find a way round, so ask after every solve.
bool check_libraries(struct diagnostics *diagnostics);

// For `return fail_to_load(...)`, straight after a load has failed.
#define fail_to_load(diagnostics) ((void)check_libraries(diagnostics), false)

#endif
