#include "output/storage/archive.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHECKSUM_SIZE = sizeof(uint64_t) };

static uint64_t checksum_of(const struct archive *archive) {
  struct checksum checksum = {0};
  checksum_add(&checksum, archive->image, archive->size);
  return checksum_value(&checksum);
}

void archive_require(struct archive *archive, const char *name, bool holds) {
  if (archive->is_read && !holds && !*archive->fault) {
    format_text(archive->fault, sizeof archive->fault, "%s", name);
  }
}

void archive_require_memory(struct archive *archive, const char *name, const void *memory) {
  archive->arena.exhausted |= !memory;
  archive_require(archive, name, memory);
}

void archive_end(struct archive *archive) {
  free(archive->image);
  free(archive->root.data);
  arena_free(&archive->arena);
}

// Adds zeros to the image, in whole words. Returns their address, or 0 without memory.
static long extend(struct archive *archive, long size) {
  long address = archive->size;
  long end = address + (size + 7) / 8 * 8;
  if (!RESERVE(archive->image, archive->capacity, end)) {
    return 0;
  }
  CLEAR(archive->image + address, end - address);
  archive->size = end;
  return address;
}

static bool extend_root(struct archive *archive, long size) {
  struct hdf5_bytes *root = &archive->root;
  bool has_room = RESERVE(root->data, archive->root_capacity, root->size + size);
  if (has_room) {
    CLEAR(root->data + root->size, size);
  }
  return has_room;
}

bool archive_begin_writing(struct archive *archive, struct diagnostics *diagnostics) {
  *archive = (struct archive){.size = HDF5_SUPERBLOCK_SIZE};
  if (!RESERVE(archive->image, archive->capacity, archive->size) ||
      !extend_root(archive, HDF5_EMPTY_GROUP_SIZE)) {
    archive_end(archive);
    return fail_memory(diagnostics);
  }
  CLEAR(archive->image, archive->size);
  hdf5_begin_group(&archive->root, 0);
  return true;
}

static long root_address(const struct archive *archive) {
  return hdf5_number(archive->image + HDF5_ROOT_FIELD, 8);
}

static bool read_image(struct archive *archive, int file, long size) {
  uint64_t checksum = 0;
  archive->size = size - CHECKSUM_SIZE;
  return archive->size >= HDF5_SUPERBLOCK_SIZE && read_at(file, 0, archive->image, archive->size) &&
         read_at(file, archive->size, &checksum, CHECKSUM_SIZE) &&
         checksum == checksum_of(archive) && root_address(archive) >= 0 &&
         root_address(archive) <= archive->size - HDF5_EMPTY_GROUP_SIZE;
}

bool archive_begin_reading(struct archive *archive, const char *path,
                           struct diagnostics *diagnostics) {
  long size = 0;
  int file = open_plain_file(AT_FDCWD, path, &size);
  if (file < 0) {
    return fail_input(diagnostics, "cannot open %s: %s; name the folder of an earlier run", path,
                      strerror(errno));
  }
  *archive = (struct archive){.is_read = true, .image = calloc((size_t)size + 1, 1)};
  bool is_read = (archive->image || fail_memory(diagnostics)) &&
                 (read_image(archive, file, size) ||
                  fail_input(diagnostics,
                             "%s is damaged, or was not written by funis; restore it from a copy, "
                             "or run the model from its start",
                             path));
  close(file);
  if (!is_read) {
    archive_end(archive);
  }
  return is_read;
}

static void write_image(FILE *file, const void *context) {
  const struct archive *archive = context;
  uint64_t checksum = checksum_of(archive);
  (void)fwrite(archive->image, 1, (size_t)archive->size, file);
  (void)fwrite(&checksum, 1, CHECKSUM_SIZE, file);
}

bool archive_save(struct archive *archive, struct folder *folder, const char *name, bool durably) {
  long root = extend(archive, archive->root.size);
  if (root == 0 || archive->arena.exhausted) {
    return fail_memory(folder->diagnostics);
  }
  if (*archive->fault) {
    return fail(folder->diagnostics, FAILURE_SYSTEM,
                "cannot write %s/%s: '%s' has a value without a stored code; report this",
                folder->path, name, archive->fault);
  }
  hdf5_end_group(&archive->root, 0);
  COPY(archive->image + root, archive->root.data, archive->root.size);
  hdf5_put_superblock(&(struct hdf5_bytes){.data = archive->image}, root, archive->size);
  return (durably ? folder_write_durably : folder_write)(folder, name, write_image, archive);
}

// An array of doubles or of the bytes of a text, whose values follow its header at `address`.
static void lay_out_header(unsigned char *header, long address, long item_size, long count) {
  struct hdf5_dataset dataset = {.kind = item_size == 1 ? HDF5_INTEGER : HDF5_REAL,
                                 .item_size = item_size,
                                 .rank = 1,
                                 .rows = count,
                                 .address = address + HDF5_DATASET_SIZE};
  hdf5_put_dataset(&(struct hdf5_bytes){.data = header}, 0, &dataset);
}

// Empty arrays are not stored.
static void put(struct archive *archive, const char *name, const void *items, long count,
                long item_size) {
  if (count == 0) {
    return;
  }
  long address = extend(archive, HDF5_DATASET_SIZE + count * item_size);
  archive->arena.exhausted |= address == 0 || !extend_root(archive, HDF5_LINK_SIZE);
  if (!archive->arena.exhausted) {
    lay_out_header(archive->image + address, address, item_size, count);
    copy_items(archive->image + address + HDF5_DATASET_SIZE, items, count, (size_t)item_size);
    hdf5_put_link(&archive->root, name, address);
  }
}

// The address of a dataset whose header lies within the image, or 0.
static long find_dataset(const struct archive *archive, const char *name) {
  struct hdf5_link link;
  for (long place = root_address(archive) + HDF5_EMPTY_GROUP_SIZE;
       hdf5_get_link(archive->image + place, archive->size - place, &link); place += link.size) {
    if (strcmp(link.name, name) == 0) {
      return link.address > 0 && link.address <= archive->size - HDF5_DATASET_SIZE ? link.address
                                                                                   : 0;
    }
  }
  return 0;
}

bool archive_lacks(const struct archive *archive, const char *name) {
  return archive->is_read && find_dataset(archive, name) == 0;
}

long archive_count(struct archive *archive, const char *name) {
  long address = find_dataset(archive, name);
  long count = address > 0 ? hdf5_number(archive->image + address + HDF5_ROWS_FIELD, 8) : 0;
  return count > 0 && count <= archive->size ? count : 0;
}

static void get(struct archive *archive, const char *name, void *items, long count,
                long item_size) {
  unsigned char header[HDF5_DATASET_SIZE] = {0};
  long address = find_dataset(archive, name);
  lay_out_header(header, address, item_size, count);
  archive_require(archive, name,
                  address == 0
                      ? count == 0
                      : memcmp(header, archive->image + address, HDF5_DATASET_SIZE) == 0 &&
                            count * item_size <= archive->size - address - HDF5_DATASET_SIZE);
  if (count > 0 && !*archive->fault) {
    copy_items(items, archive->image + address + HDF5_DATASET_SIZE, count, (size_t)item_size);
  }
}

void archive_numbers(struct archive *archive, const char *name, double *numbers, long count) {
  if (archive->is_read) {
    get(archive, name, numbers, count, sizeof *numbers);
  } else {
    put(archive, name, numbers, count, sizeof *numbers);
  }
}

static const size_t TYPE_SIZES[] = {[FIELD_DOUBLE] = sizeof(double),
                                    [FIELD_INT] = sizeof(int),
                                    [FIELD_LONG] = sizeof(long),
                                    [FIELD_BOOL] = sizeof(bool)};

static double number_at(const void *place, enum field_type type) {
  switch (type) {
  case FIELD_INT:
    return *(const int *)place;
  case FIELD_LONG:
    return (double)*(const long *)place;
  case FIELD_BOOL:
    return *(const bool *)place;
  default:
    return *(const double *)place;
  }
}

// False if the number is not one of that type.
static bool set_number_at(void *place, enum field_type type, double number) {
  bool is_whole = number == floor(number);
  if (type == FIELD_DOUBLE) {
    *(double *)place = number;
  } else if (type == FIELD_BOOL && (number == 0 || number == 1)) {
    *(bool *)place = number != 0;
  } else if (type == FIELD_INT && is_whole && fabs(number) < 0x1p31) {
    *(int *)place = (int)number;
  } else if (type == FIELD_LONG && is_whole && fabs(number) < 0x1p53) {
    *(long *)place = (long)number;
  } else {
    return false;
  }
  return true;
}

// Turns a value into its code, or back. NaN for one that is not listed.
static double translate(const int *codes, double number, bool is_code) {
  for (int code = 0; codes[code] >= 0; code++) {
    if (number == (is_code ? code : codes[code])) {
      return is_code ? codes[code] : code;
    }
  }
  return NAN;
}

// Between a member and its number in the file, whichever way the archive goes.
static void exchange(struct archive *archive, const char *name, const struct field *field,
                     void *place, double *number) {
  if (archive->is_read) {
    double value = field->codes ? translate(field->codes, *number, true) : *number;
    archive_require(archive, name, set_number_at(place, field->type, value));
    return;
  }
  *number = number_at(place, field->type);
  *number = field->codes ? translate(field->codes, *number, false) : *number;
  if (field->codes && isnan(*number)) {
    format_text(archive->fault, sizeof archive->fault, "%s", name);
  }
}

static void archive_field(struct archive *archive, const char *name, const struct field *field,
                          char *items, long count, size_t item_size) {
  bool is_absent = field->absence != ABSENCE_REFUSED && archive_lacks(archive, name);
  if (is_absent && field->absence == ABSENCE_KEPT) {
    return;
  }
  long width = (long)(field->size / TYPE_SIZES[field->type]);
  double *numbers = calloc((size_t)(count * width) + 1, sizeof *numbers);
  archive_require_memory(archive, name, numbers);
  if (numbers && archive->is_read && !is_absent) {
    archive_numbers(archive, name, numbers, count * width);
  }
  for (long index = 0; numbers && index < count * width && !*archive->fault; index++) {
    char *place = items + (size_t)(index / width) * item_size + field->offset +
                  (size_t)(index % width) * TYPE_SIZES[field->type];
    if (is_absent) {
      archive_require(archive, name, set_number_at(place, field->type, field->filling));
    } else {
      exchange(archive, name, field, place, &numbers[index]);
    }
  }
  if (numbers && !archive->is_read) {
    archive_numbers(archive, name, numbers, count * width);
  }
  free(numbers);
}

void archive_fields(struct archive *archive, const char *group, const struct field *fields,
                    void *items, long count, size_t item_size) {
  for (const struct field *field = fields; field->name; field++) {
    char name[ARCHIVE_NAME_SIZE];
    format_text(name, sizeof name, "%s.%s", group, field->name);
    archive_field(archive, name, field, items, count, item_size);
  }
}

void archive_put_text(struct archive *archive, const char *name, const char *text) {
  put(archive, name, text, (long)strlen(text), 1);
}

const char *archive_get_text(struct archive *archive, const char *name) {
  long count = archive_count(archive, name);
  char *text = arena_allocate(&archive->arena, count + 1, 1);
  archive_require_memory(archive, name, text);
  if (text) {
    get(archive, name, text, count, 1);
  }
  return *archive->fault ? "" : text;
}
