#include "kernel/contact/siconos_library.h"

#include "kernel/linear/lapack_loading.h"

struct numerics numerics;

static const struct symbol SICONOS_SYMBOLS[] = {SYMBOL(numerics, NM_create),
                                                SYMBOL(numerics, NM_create_from_data),
                                                SYMBOL(numerics, NM_csc),
                                                SYMBOL(numerics, NM_csc_alloc),
                                                SYMBOL(numerics, NM_free),
                                                SYMBOL(numerics, NM_new_SBM),
                                                SYMBOL(numerics, SBM_from_csparse),
                                                SYMBOL(numerics, SBM_new),
                                                SYMBOL(numerics, fc2d_driver),
                                                SYMBOL(numerics, fc3d_driver),
                                                SYMBOL(numerics, gfc3d_driver),
                                                SYMBOL(numerics, linearComplementarity_driver),
                                                SYMBOL(numerics, sn_get_jmp_buf),
                                                SYMBOL(numerics, sn_release_jmp_buf),
                                                SYMBOL(numerics, solver_options_create),
                                                SYMBOL(numerics, solver_options_delete),
                                                {0}};

static struct library library = {
    .name = LIBRARY_SICONOS, .symbols = SICONOS_SYMBOLS, .once = PTHREAD_ONCE_INIT};

bool load_siconos(void) {
  return load_lapack() && library_load(&library);
}

// Siconos exports these variables, but declares them in no header.
struct siconos_log swap_siconos_log(struct siconos_log log) {
  int *type = library_thread_variable(&library, "numerics_logger_type");
  FILE **file = library_thread_variable(&library, "logger_f");
  if (!type || !file) {
    return log;
  }
  struct siconos_log earlier = {*type, *file};
  *type = log.type;
  *file = log.file;
  return earlier;
}
