// The routines of ARPACK that we call. The table is empty until it is loaded.
#ifndef FUNIS_VIBRATION_ARPACK_LIBRARY_H
#define FUNIS_VIBRATION_ARPACK_LIBRARY_H

#include "base/library.h"

#include <arpack/arpack.h>

extern struct arpack {
  POINTER_TO(dnaupd_c);
  POINTER_TO(dneupd_c);
} arpack;

// With LAPACK. If this fails, check_libraries has the error.
bool load_arpack(void);

#endif
