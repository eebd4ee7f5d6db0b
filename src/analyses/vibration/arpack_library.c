#include "analyses/vibration/arpack_library.h"

#include "kernel/linear/lapack_loading.h"

struct arpack arpack;

static const struct symbol ARPACK_SYMBOLS[] = {
    SYMBOL(arpack, dnaupd_c), SYMBOL(arpack, dneupd_c), {0}};

bool load_arpack(void) {
  static struct library library = {
      .name = LIBRARY_ARPACK, .symbols = ARPACK_SYMBOLS, .once = PTHREAD_ONCE_INIT};
  return load_lapack() && library_load(&library);
}
