#include "comparison/fclib_reader.h"

#include "base/limits.h"
#include "comparison/fclib_library.h"

#include <math.h>

enum { LONGEST_TEXT = 1 << 16, GREATEST_COMPRESSION = 1100 }; // deflate reaches 1032
enum { COMPRESSED_COLUMNS = -1, COMPRESSED_ROWS = -2 };

static const char MEND[] = "fetch or write the file again";

struct reading {
  hid_t file;
  const char *group;
  struct problem *problem;
  struct arena *arena;
  struct diagnostics *diagnostics;
  enum triplet_order order;
  sparse_matrix *delassus, *mass, *rows; // lists of triplets, whose indices have been checked
};

struct array {
  void *items;
  int count;
};

// `name` is within the problem's group, unless it starts with a slash.
static const char *path_of(const struct reading *reading, const char *name) {
  return *name == '/' ? name : arena_text(reading->arena, "%s/%s", reading->group, name);
}

static bool exists(const struct reading *reading, const char *name) {
  return hdf5.H5Lexists(reading->file, path_of(reading, name), H5P_DEFAULT) > 0;
}

static void set_refusal(const struct reading *reading, const char *name, const char *fault) {
  const char *path = path_of(reading, name);
  if (reading->arena->exhausted) {
    (void)fail_memory(reading->diagnostics);
  } else {
    (void)fail_input(reading->diagnostics, "%s %s; %s", path, fault, MEND);
  }
}

// Yields false, like `fail`.
#define refuse(...) (set_refusal(__VA_ARGS__), false)

// What is wrong with a dataset of `count` numbers, or NULL. HDF5 reads numbers that were never
// stored as zeros, and asks for gigabytes to convert from a damaged type.
static const char *fault_of(const struct reading *reading, hid_t set, hssize_t count,
                            bool whole_numbers) {
  hid_t type = hdf5.H5Dget_type(set);
  H5T_class_t kind = hdf5.H5Tget_class(type);
  size_t size = hdf5.H5Tget_size(type);
  hdf5.H5Tclose(type);
  if ((kind != H5T_INTEGER && (kind != H5T_FLOAT || whole_numbers)) || size == 0 ||
      size > sizeof(long double) || count < 0) {
    return "is not of the right kind of number";
  }
  if (count > MOST_FCLIB_NUMBERS) {
    return arena_text(reading->arena, "is too long, with more than %d numbers", MOST_FCLIB_NUMBERS);
  }
  hsize_t file_size = 0;
  double stored = hdf5.H5Fget_filesize(reading->file, &file_size) < 0
                      ? 0
                      : fmin((double)hdf5.H5Dget_storage_size(set), (double)file_size);
  return (double)count * (double)size > GREATEST_COMPRESSION * stored
             ? "claims more numbers than the file holds"
             : NULL;
}

static bool read_array(const struct reading *reading, const char *name, bool whole_numbers,
                       struct array *array) {
  *array = (struct array){0};
  hid_t set = hdf5.H5Dopen2(reading->file, path_of(reading, name), H5P_DEFAULT);
  if (set < 0) {
    return refuse(reading, name, "is missing or damaged");
  }
  hid_t space = hdf5.H5Dget_space(set);
  hssize_t count = hdf5.H5Sget_simple_extent_npoints(space);
  const char *fault = fault_of(reading, set, count, whole_numbers);
  if (!fault) {
    size_t item_size = whole_numbers ? sizeof(int) : sizeof(double);
    *array = (struct array){arena_allocate(reading->arena, count, item_size), (int)count};
  }
  bool got = array->items &&
             hdf5.H5Dread(set, whole_numbers ? *hdf5.H5T_NATIVE_INT_g : *hdf5.H5T_NATIVE_DOUBLE_g,
                          H5S_ALL, H5S_ALL, H5P_DEFAULT, array->items) >= 0;
  hdf5.H5Sclose(space);
  hdf5.H5Dclose(set);
  return got || refuse(reading, name, fault ? fault : "cannot be read");
}

static bool has_length(const struct reading *reading, const char *name, int length, int wanted) {
  return length == wanted ||
         refuse(reading, name,
                arena_text(reading->arena, "has %d numbers where the problem's sizes need %d",
                           length, wanted));
}

static bool read_integer(const struct reading *reading, const char *name, int *value) {
  struct array array;
  if (!read_array(reading, name, true, &array) || !has_length(reading, name, array.count, 1)) {
    return false;
  }
  *value = *(const int *)array.items;
  return true;
}

// Any length will do if `wanted` is negative.
static bool read_vector(const struct reading *reading, const char *name, int wanted,
                        struct array *array) {
  return read_array(reading, name, false, array) &&
         (wanted < 0 || has_length(reading, name, array->count, wanted)) &&
         (all_finite(array->items, array->count) ||
          refuse(reading, name, "holds a number that is not finite"));
}

// The place of a stored row among rows that come in threes.
static int widen(const struct reading *reading, int row) {
  return reading->problem->dimension == 2 ? row + row / 2 : row;
}

static bool read_by_rows(const struct reading *reading, const char *name, double **vector) {
  const struct problem *problem = reading->problem;
  struct array stored;
  if (!read_vector(reading, name, problem->dimension * problem->count, &stored)) {
    return false;
  }
  if (!ALLOCATE(reading->arena, *vector, 3L * problem->count)) {
    return fail_memory(reading->diagnostics);
  }
  for (int row = 0; row < stored.count; row++) {
    (*vector)[widen(reading, row)] = ((const double *)stored.items)[row];
  }
  return true;
}

static const char *read_text(const struct reading *reading, const char *name) {
  hid_t set = hdf5.H5Dopen2(reading->file, path_of(reading, name), H5P_DEFAULT);
  if (set < 0) {
    return "";
  }
  hid_t space = hdf5.H5Dget_space(set);
  hid_t type = hdf5.H5Dget_type(set);
  size_t size = hdf5.H5Tget_size(type);
  bool plain = hdf5.H5Tget_class(type) == H5T_STRING && hdf5.H5Tis_variable_str(type) == 0 &&
               hdf5.H5Sget_simple_extent_npoints(space) == 1 && size < LONGEST_TEXT;
  char *text = plain ? arena_allocate(reading->arena, (long)size + 1, 1) : NULL;
  bool got = text && hdf5.H5Dread(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, text) >= 0;
  hdf5.H5Tclose(type);
  hdf5.H5Sclose(space);
  hdf5.H5Dclose(set);
  return got ? text : "";
}

struct triplets {
  int count;
  int *rows, *columns;
  double *values;
};

static bool all_within(const int *indices, int count, int limit) {
  for (int index = 0; index < count; index++) {
    if (indices[index] < 0 || indices[index] >= limit) {
      return false;
    }
  }
  return true;
}

// Turns the starts of `lines` rows or columns into the line of each of at most `most` entries.
static bool expand_starts(const struct reading *reading, const char *name, int lines, int most,
                          struct array *starts) {
  const int *start = starts->items;
  bool rises = starts->count > lines && start[0] == 0 && start[lines] <= most;
  for (int line = 0; rises && line < lines; line++) {
    rises = start[line] <= start[line + 1];
  }
  if (!rises) {
    return refuse(reading, name, "has starts, p, that do not rise from 0 to its count of entries");
  }
  int *line_of = arena_allocate(reading->arena, start[lines], sizeof *line_of);
  if (!line_of) {
    return fail_memory(reading->diagnostics);
  }
  for (int line = 0; line < lines; line++) {
    for (int index = start[line]; index < start[line + 1]; index++) {
      line_of[index] = line;
    }
  }
  *starts = (struct array){line_of, start[lines]};
  return true;
}

static bool check_shape(const struct reading *reading, const char *name, int rows, int columns) {
  int height = 0;
  int width = 0;
  return read_integer(reading, arena_text(reading->arena, "%s/m", name), &height) &&
         read_integer(reading, arena_text(reading->arena, "%s/n", name), &width) &&
         ((height == rows && width == columns) ||
          refuse(reading, name,
                 arena_text(reading->arena, "is %d by %d where the problem's vectors need %d by %d",
                            height, width, rows, columns)));
}

static bool read_matrix(const struct reading *reading, const char *name, int rows, int columns,
                        struct triplets *matrix) {
  struct arena *arena = reading->arena;
  int count = 0;
  struct array major;
  struct array minor;
  struct array values;
  if (!check_shape(reading, name, rows, columns) ||
      !read_integer(reading, arena_text(arena, "%s/nz", name), &count) ||
      !read_array(reading, arena_text(arena, "%s/p", name), true, &major) ||
      !read_array(reading, arena_text(arena, "%s/i", name), true, &minor) ||
      !read_array(reading, arena_text(arena, "%s/x", name), false, &values)) {
    return false;
  }
  int most = minor.count < values.count ? minor.count : values.count;
  bool by_rows = count == COMPRESSED_ROWS;
  bool is_compressed = by_rows || count == COMPRESSED_COLUMNS;
  if (is_compressed) {
    if (!expand_starts(reading, name, by_rows ? rows : columns, most, &major)) {
      return false;
    }
    count = major.count;
  } else if (count < 0 || count > most || count > major.count) {
    return refuse(reading, name, "has an nz that is neither -1, -2 nor its count of triplets");
  } else {
    by_rows = reading->order == ROWS_IN_P;
    reading->problem->triplets.order = reading->order;
  }
  *matrix = (struct triplets){count, by_rows ? major.items : minor.items,
                              by_rows ? minor.items : major.items, values.items};
  if (!all_within(matrix->rows, count, rows) || !all_within(matrix->columns, count, columns)) {
    reading->problem->triplets_overrun = !is_compressed;
    return refuse(reading, name, "has an index outside the matrix");
  }
  return all_finite(matrix->values, count) ||
         refuse(reading, name, "holds a number that is not finite");
}

static bool read_contacts(const struct reading *reading) {
  struct problem *problem = reading->problem;
  struct array friction;
  if (!read_integer(reading, "spacedim", &problem->dimension) ||
      !read_vector(reading, "vectors/mu", -1, &friction)) {
    return false;
  }
  problem->count = friction.count;
  problem->friction = friction.items;
  if (problem->dimension != 2 && problem->dimension != 3) {
    return refuse(reading, "spacedim", "is neither 2 nor 3");
  }
  for (int contact = 0; contact < problem->count; contact++) {
    if (problem->friction[contact] < 0) {
      return refuse(reading, "vectors/mu", "holds a negative coefficient of friction");
    }
  }
  return problem->count > 0 ||
         fail_input(reading->diagnostics, "the problem has no contacts; leave the file out");
}

// With u = W r + V l + q and V^T r + R l + s = 0, the multipliers l take the place of v.
static bool read_local_constraints(struct reading *reading, int size) {
  struct array offset;
  struct triplets coupling;
  struct triplets own;
  if (!read_vector(reading, "vectors/s", -1, &offset) ||
      !read_matrix(reading, "V", size, offset.count, &coupling) ||
      !read_matrix(reading, "R", offset.count, offset.count, &own)) {
    return false;
  }
  reading->problem->freedoms = offset.count;
  reading->problem->load = offset.items;
  for (int index = 0; index < coupling.count; index++) {
    sparse_entries_add(&reading->rows, coupling.columns[index],
                       widen(reading, coupling.rows[index]), coupling.values[index]);
  }
  for (int index = 0; index < own.count; index++) {
    sparse_entries_add(&reading->mass, own.rows[index], own.columns[index], -own.values[index]);
  }
  return true;
}

static bool read_local(struct reading *reading) {
  struct problem *problem = reading->problem;
  int size = problem->dimension * problem->count;
  struct triplets matrix;
  problem->constrained = exists(reading, "V");
  if (!read_by_rows(reading, "vectors/q", &problem->free_velocity) ||
      (problem->constrained && !read_local_constraints(reading, size)) ||
      !read_matrix(reading, "W", size, size, &matrix)) {
    return false;
  }
  for (int index = 0; index < matrix.count; index++) {
    sparse_entries_add(&reading->delassus, widen(reading, matrix.rows[index]),
                       widen(reading, matrix.columns[index]), matrix.values[index]);
  }
  for (int row = 2; problem->dimension == 2 && row < 3 * problem->count; row += 3) {
    sparse_entries_add(&reading->delassus, row, row, 1);
  }
  return true;
}

// With M v = H r + G l + f and G^T v + b = 0, the multipliers l follow the v.
static bool read_global_constraints(struct reading *reading, struct array *offset) {
  int first = reading->problem->freedoms;
  struct triplets matrix;
  if (!read_vector(reading, "vectors/b", -1, offset) ||
      !read_matrix(reading, "G", first, offset->count, &matrix)) {
    return false;
  }
  for (int index = 0; index < matrix.count; index++) {
    int multiplier = first + matrix.columns[index];
    sparse_entries_add(&reading->mass, matrix.rows[index], multiplier, -matrix.values[index]);
    sparse_entries_add(&reading->mass, multiplier, matrix.rows[index], -matrix.values[index]);
  }
  reading->problem->freedoms += offset->count;
  return true;
}

static bool read_global(struct reading *reading) {
  struct problem *problem = reading->problem;
  struct array load;
  struct array offset = {0};
  struct triplets mass;
  struct triplets rows;
  if (!read_by_rows(reading, "vectors/w", &problem->free_velocity) ||
      !read_vector(reading, "vectors/f", -1, &load) ||
      (load.count == 0 && !refuse(reading, "vectors/f", "is empty")) ||
      !read_matrix(reading, "H", load.count, problem->dimension * problem->count, &rows) ||
      !read_matrix(reading, "M", load.count, load.count, &mass)) {
    return false;
  }
  problem->freedoms = load.count;
  problem->constrained = exists(reading, "G");
  if (problem->constrained && !read_global_constraints(reading, &offset)) {
    return false;
  }
  for (int index = 0; index < mass.count; index++) {
    sparse_entries_add(&reading->mass, mass.rows[index], mass.columns[index], mass.values[index]);
  }
  for (int index = 0; index < rows.count; index++) {
    sparse_entries_add(&reading->rows, rows.rows[index], widen(reading, rows.columns[index]),
                       rows.values[index]);
  }
  for (int row = 2; problem->dimension == 2 && row < 3 * problem->count; row += 3) {
    sparse_entries_add(&reading->mass, problem->freedoms, problem->freedoms, 1);
    sparse_entries_add(&reading->rows, problem->freedoms++, row, 1);
  }
  if (!ALLOCATE(reading->arena, problem->load, problem->freedoms)) {
    return fail_memory(reading->diagnostics);
  }
  COPY(problem->load, load.items, load.count);
  COPY(problem->load + load.count, offset.items, offset.count);
  return true;
}

// Many public files declare a solution and never store it.
static bool is_unstored(const struct reading *reading, const char *name) {
  hid_t set = hdf5.H5Dopen2(reading->file, name, H5P_DEFAULT);
  if (set < 0) {
    return false;
  }
  H5D_space_status_t status = H5D_SPACE_STATUS_ERROR;
  bool is_known = hdf5.H5Dget_space_status(set, &status) >= 0;
  hdf5.H5Dclose(set);
  return is_known && status == H5D_SPACE_STATUS_NOT_ALLOCATED;
}

static bool read_impulses(const struct reading *reading, const char *name, double **reaction) {
  return !exists(reading, name) || is_unstored(reading, name) ||
         read_by_rows(reading, name, reaction);
}

static bool read_problem(struct reading *reading) {
  struct problem *problem = reading->problem;
  problem->form = exists(reading, "/fclib_local") ? FORM_LOCAL : FORM_GLOBAL;
  reading->group = problem->form == FORM_LOCAL ? "/fclib_local" : "/fclib_global";
  if (!exists(reading, reading->group)) {
    return fail_input(reading->diagnostics,
                      "an HDF5 file with neither /fclib_local nor /fclib_global; name an FCLIB "
                      "problem of friction without rolling");
  }
  problem->title = read_text(reading, "info/title");
  if (!read_contacts(reading) ||
      !(problem->form == FORM_LOCAL ? read_local(reading) : read_global(reading)) ||
      !read_impulses(reading, "/solution/r", &problem->solution.reaction) ||
      !read_impulses(reading, "/guesses/1/r", &problem->guess.reaction)) {
    return false;
  }
  int size = 3 * problem->count;
  int freedoms = problem->freedoms;
  return (sparse_matrix_keep(&problem->delassus, size, size, &reading->delassus, reading->arena) &&
          sparse_matrix_keep(&problem->mass, freedoms, freedoms, &reading->mass, reading->arena) &&
          sparse_matrix_keep(&problem->rows, freedoms, size, &reading->rows, reading->arena)) ||
         fail_memory(reading->diagnostics);
}

bool read_fclib(struct problem *problem, const char *path, enum triplet_order order,
                struct arena *arena, struct diagnostics *diagnostics) {
  *problem = (struct problem){0};
  if (!load_fclib()) {
    return fail_to_load(diagnostics);
  }
  (void)hdf5.H5open();
  (void)hdf5.H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  struct reading reading = {.file = hdf5.H5Fopen(path, HDF5_READ_ONLY, H5P_DEFAULT),
                            .order = order,
                            .problem = problem,
                            .arena = arena,
                            .diagnostics = diagnostics};
  if (reading.file < 0) {
    return hdf5.H5Fis_hdf5(path) > 0
               ? fail_input(diagnostics, "the HDF5 file is cut short, damaged or in use; %s", MEND)
               : fail_input(diagnostics, "neither an HDF5 file nor a JSON model; name an FCLIB "
                                         "file, a folder of them, or a model");
  }
  reading.delassus = sparse_entries_create();
  reading.mass = sparse_entries_create();
  reading.rows = sparse_entries_create();
  bool valid = read_problem(&reading);
  cs_di_spfree(reading.delassus);
  cs_di_spfree(reading.mass);
  cs_di_spfree(reading.rows);
  hdf5.H5Fclose(reading.file);
  return valid;
}
