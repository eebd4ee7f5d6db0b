#include "base/library.h"

#include <dlfcn.h>
#include <string.h>

// The build gives each file's name, so that it is the version whose headers were compiled in.
static const struct {
  const char *file, *title;
} LIBRARIES[] = {
    [LIBRARY_OPENBLAS] = {SONAME_openblas, "OpenBLAS"},
    [LIBRARY_LAPACKE] = {SONAME_lapacke, "LAPACKE"},
    [LIBRARY_ARPACK] = {SONAME_arpack, "ARPACK"},
    [LIBRARY_SICONOS] = {SONAME_siconos_numerics, "Siconos numerics"},
    [LIBRARY_HDF5] = {SONAME_hdf5_serial, "HDF5"},
    [LIBRARY_FCLIB] = {SONAME_fclib, "FCLIB"},
};

static _Thread_local struct library *wanted; // since pthread_once passes no argument
static _Thread_local const struct library *missing;

static bool find_symbols(void *handle, const struct symbol *symbols) {
  for (const struct symbol *symbol = symbols; symbol->name; symbol++) {
    void *address = dlsym(handle, symbol->name);
    if (!address) {
      return false;
    }
    memcpy(symbol->pointer, &address, sizeof address);
  }
  return true;
}

static void load_wanted(void) {
  void *handle = dlopen(LIBRARIES[wanted->name].file, RTLD_LAZY | RTLD_LOCAL);
  if (handle && find_symbols(handle, wanted->symbols)) {
    wanted->handle = handle;
    return;
  }
  const char *fault = dlerror();
  format_text(wanted->fault, sizeof wanted->fault, "%s", fault ? fault : "a symbol is null");
}

bool library_load(struct library *library) {
  wanted = library;
  (void)pthread_once(&library->once, load_wanted);
  missing = library->handle ? missing : library;
  return library->handle != NULL;
}

void *library_thread_variable(const struct library *library, const char *name) {
  return dlsym(library->handle, name);
}

bool check_libraries(struct diagnostics *diagnostics) {
  const struct library *library = missing;
  missing = NULL;
  return !library ||
         fail(diagnostics, FAILURE_SYSTEM,
              "%s is needed here, and cannot be loaded: %s; install the package that has %s, or "
              "add its folder to LD_LIBRARY_PATH",
              LIBRARIES[library->name].title, library->fault, LIBRARIES[library->name].file);
}
