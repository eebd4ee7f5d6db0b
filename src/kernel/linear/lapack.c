#include "kernel/linear/lapack.h"

struct blas blas;
struct lapack lapack;

static const struct symbol BLAS_SYMBOLS[] = {SYMBOL(blas, cblas_dasum),
                                             SYMBOL(blas, cblas_daxpy),
                                             SYMBOL(blas, cblas_ddot),
                                             SYMBOL(blas, cblas_dgemm),
                                             SYMBOL(blas, cblas_dgemv),
                                             SYMBOL(blas, cblas_dger),
                                             SYMBOL(blas, cblas_dnrm2),
                                             SYMBOL(blas, cblas_dscal),
                                             SYMBOL(blas, cblas_idamax),
                                             SYMBOL(blas, openblas_set_num_threads),
                                             {0}};

static const struct symbol LAPACK_SYMBOLS[] = {SYMBOL(lapack, LAPACKE_dgbsvx_work),
                                               SYMBOL(lapack, LAPACKE_dgeev_work),
                                               SYMBOL(lapack, LAPACKE_dgelsd_work),
                                               SYMBOL(lapack, LAPACKE_dgetrf_work),
                                               SYMBOL(lapack, LAPACKE_dgetrs_work),
                                               SYMBOL(lapack, LAPACKE_dposv_work),
                                               SYMBOL(lapack, LAPACKE_dsyevd_work),
                                               SYMBOL(lapack, LAPACKE_zhegv_work),
                                               {0}};

bool load_lapack(void) {
  static struct library openblas = {
      .name = LIBRARY_OPENBLAS, .symbols = BLAS_SYMBOLS, .once = PTHREAD_ONCE_INIT};
  static struct library lapacke = {
      .name = LIBRARY_LAPACKE, .symbols = LAPACK_SYMBOLS, .once = PTHREAD_ONCE_INIT};
  if (!library_load(&openblas) || !library_load(&lapacke)) {
    return false;
  }
  blas.openblas_set_num_threads(1);
  return true;
}
