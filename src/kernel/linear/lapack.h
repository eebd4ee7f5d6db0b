// The routines of OpenBLAS and LAPACK that we call. The tables are empty until they are loaded.
#ifndef FUNIS_LINEAR_LAPACK_H
#define FUNIS_LINEAR_LAPACK_H

#include "kernel/linear/lapack_loading.h"

#include <cblas.h>
#include <lapacke.h>

extern struct blas {
  POINTER_TO(cblas_dasum);
  POINTER_TO(cblas_daxpy);
  POINTER_TO(cblas_ddot);
  POINTER_TO(cblas_dgemm);
  POINTER_TO(cblas_dgemv);
  POINTER_TO(cblas_dger);
  POINTER_TO(cblas_dnrm2);
  POINTER_TO(cblas_dscal);
  POINTER_TO(cblas_idamax);
  POINTER_TO(openblas_set_num_threads);
} blas;

extern struct lapack {
  POINTER_TO(LAPACKE_dgbsvx_work);
  POINTER_TO(LAPACKE_dgeev_work);
  POINTER_TO(LAPACKE_dgelsd_work);
  POINTER_TO(LAPACKE_dgetrf_work);
  POINTER_TO(LAPACKE_dgetrs_work);
  POINTER_TO(LAPACKE_dposv_work);
  POINTER_TO(LAPACKE_dsyevd_work);
  POINTER_TO(LAPACKE_zhegv_work);
} lapack;

#endif
