// The functions of Siconos numerics that we call. The table is empty until it is loaded.
#ifndef FUNIS_CONTACT_SICONOS_LIBRARY_H
#define FUNIS_CONTACT_SICONOS_LIBRARY_H

#include "base/library.h"

#include <NonSmoothDrivers.h>
#include <NumericsMatrix.h>
#include <SolverOptions.h>
#include <SparseBlockMatrix.h>
#include <sn_error_handling.h>
#include <stdio.h>

extern struct numerics {
  POINTER_TO(NM_create);
  POINTER_TO(NM_create_from_data);
  POINTER_TO(NM_csc);
  POINTER_TO(NM_csc_alloc);
  POINTER_TO(NM_free);
  POINTER_TO(NM_new_SBM);
  POINTER_TO(SBM_from_csparse);
  POINTER_TO(SBM_new);
  POINTER_TO(fc2d_driver);
  POINTER_TO(fc3d_driver);
  POINTER_TO(gfc3d_driver);
  POINTER_TO(linearComplementarity_driver);
  POINTER_TO(sn_get_jmp_buf);
  POINTER_TO(sn_release_jmp_buf);
  POINTER_TO(solver_options_create);
  POINTER_TO(solver_options_delete);
} numerics;

// With LAPACK. If this fails, check_libraries has the error.
bool load_siconos(void);

// Where Siconos sends this thread's warnings, by default standard output.
struct siconos_log {
  int type;
  FILE *file;
};
enum { LOG_TO_FILE = 1 };

// Returns the one that it replaces.
struct siconos_log swap_siconos_log(struct siconos_log log);

#endif
