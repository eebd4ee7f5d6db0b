// Apart from lapack.h, because OpenBLAS's header clashes with the BLAS declarations of Siconos.
#ifndef FUNIS_LINEAR_LAPACK_LOADING_H
#define FUNIS_LINEAR_LAPACK_LOADING_H

#include "base/library.h"

// Fills the tables of lapack.h, and limits OpenBLAS to one thread in the whole process. Our
// matrices are too small to gain from more, and results must be repeatable. If this fails,
// check_libraries has the error.
bool load_lapack(void);

#endif
