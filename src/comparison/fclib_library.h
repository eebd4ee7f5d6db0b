// The parts of HDF5 and libfclib that we use. The tables are empty until they are loaded.
#ifndef FUNIS_COMPARISON_FCLIB_LIBRARY_H
#define FUNIS_COMPARISON_FCLIB_LIBRARY_H

#include "base/library.h"

#include <fclib.h>
#include <hdf5.h>

// HDF5's own macros for its types and flags call the library directly, and so cannot be used.
enum { HDF5_READ_ONLY = 0 };

extern struct hdf5 {
  POINTER_TO(H5Dclose);
  POINTER_TO(H5Dget_space);
  POINTER_TO(H5Dget_space_status);
  POINTER_TO(H5Dget_storage_size);
  POINTER_TO(H5Dget_type);
  POINTER_TO(H5Dopen2);
  POINTER_TO(H5Dread);
  POINTER_TO(H5Eset_auto2);
  POINTER_TO(H5Fclose);
  POINTER_TO(H5Fget_filesize);
  POINTER_TO(H5Fis_hdf5);
  POINTER_TO(H5Fopen);
  POINTER_TO(H5Lexists);
  POINTER_TO(H5Sclose);
  POINTER_TO(H5Sget_simple_extent_npoints);
  POINTER_TO(H5T_NATIVE_DOUBLE_g);
  POINTER_TO(H5T_NATIVE_INT_g);
  POINTER_TO(H5Tclose);
  POINTER_TO(H5Tget_class);
  POINTER_TO(H5Tget_size);
  POINTER_TO(H5Tis_variable_str);
  POINTER_TO(H5open);
} hdf5;

extern struct fclib {
  POINTER_TO(fclib_write_global);
  POINTER_TO(fclib_write_guesses);
  POINTER_TO(fclib_write_local);
  POINTER_TO(fclib_write_solution);
} fclib;

// If this fails, check_libraries has the error.
bool load_fclib(void);

#endif
