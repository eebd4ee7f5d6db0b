#include "comparison/fclib_library.h"

struct hdf5 hdf5;
struct fclib fclib;

static const struct symbol HDF5_SYMBOLS[] = {SYMBOL(hdf5, H5Dclose),
                                             SYMBOL(hdf5, H5Dget_space),
                                             SYMBOL(hdf5, H5Dget_space_status),
                                             SYMBOL(hdf5, H5Dget_storage_size),
                                             SYMBOL(hdf5, H5Dget_type),
                                             SYMBOL(hdf5, H5Dopen2),
                                             SYMBOL(hdf5, H5Dread),
                                             SYMBOL(hdf5, H5Eset_auto2),
                                             SYMBOL(hdf5, H5Fclose),
                                             SYMBOL(hdf5, H5Fget_filesize),
                                             SYMBOL(hdf5, H5Fis_hdf5),
                                             SYMBOL(hdf5, H5Fopen),
                                             SYMBOL(hdf5, H5Lexists),
                                             SYMBOL(hdf5, H5Sclose),
                                             SYMBOL(hdf5, H5Sget_simple_extent_npoints),
                                             SYMBOL(hdf5, H5T_NATIVE_DOUBLE_g),
                                             SYMBOL(hdf5, H5T_NATIVE_INT_g),
                                             SYMBOL(hdf5, H5Tclose),
                                             SYMBOL(hdf5, H5Tget_class),
                                             SYMBOL(hdf5, H5Tget_size),
                                             SYMBOL(hdf5, H5Tis_variable_str),
                                             SYMBOL(hdf5, H5open),
                                             {0}};

static const struct symbol FCLIB_SYMBOLS[] = {SYMBOL(fclib, fclib_write_global),
                                              SYMBOL(fclib, fclib_write_guesses),
                                              SYMBOL(fclib, fclib_write_local),
                                              SYMBOL(fclib, fclib_write_solution),
                                              {0}};

bool load_fclib(void) {
  static struct library of_hdf5 = {
      .name = LIBRARY_HDF5, .symbols = HDF5_SYMBOLS, .once = PTHREAD_ONCE_INIT};
  static struct library of_fclib = {
      .name = LIBRARY_FCLIB, .symbols = FCLIB_SYMBOLS, .once = PTHREAD_ONCE_INIT};
  return library_load(&of_hdf5) && library_load(&of_fclib);
}
