// Named numbers and texts in an HDF5 file that is built in memory and written whole.
//
// One list of calls serves both ways: each stores its data, or fills them from the file. A checksum
// of all HDF5's bytes follows them.
#ifndef FUNIS_STORAGE_ARCHIVE_H
#define FUNIS_STORAGE_ARCHIVE_H

#include "output/results/folder.h"
#include "output/storage/hdf5_bytes.h"

enum { ARCHIVE_NAME_SIZE = HDF5_LONGEST_NAME + 1 };

struct archive {
  bool is_read;
  unsigned char *image;   // the superblock, each dataset with its values, and at last the root
  long size, capacity;    // bytes
  struct hdf5_bytes root; // while the file is written
  long root_capacity;
  int format;                    // of what is read, for its reader to set
  char fault[ARCHIVE_NAME_SIZE]; // the first item that failed, or ""
  struct arena arena;            // lasts as long as the archive, and notes any lack of memory
};

enum field_type { FIELD_DOUBLE, FIELD_INT, FIELD_LONG, FIELD_BOOL };

// What becomes of a member that the file lacks.
enum absence { ABSENCE_REFUSED, ABSENCE_FILLED, ABSENCE_KEPT };

// A member of a structure, stored as the numbers "group.name". A list of them ends with {0}.
struct field {
  size_t offset, size;
  const char *name; // in the file, so it never changes
  enum field_type type;
  enum absence absence;
  double filling;
  const int *codes; // of an enumeration: each value is stored as its place here; ends with -1
};

// After the stored name may come one of the two macros below, and `.codes`. A member that is added
// needs one of those, or older files are refused.
#define FIELD(structure, member, kind, ...)                                                        \
  {                                                                                                \
    .offset = offsetof(structure, member), .size = sizeof((structure *)0)->member,                 \
    .type = FIELD_##kind, .name = __VA_ARGS__                                                      \
  }
#define IF_ABSENT(value) .absence = ABSENCE_FILLED, .filling = (value)
#define KEEP_IF_ABSENT .absence = ABSENCE_KEPT

// Each `begin` that succeeds needs an archive_end.
bool archive_begin_writing(struct archive *archive, struct diagnostics *diagnostics);
bool archive_begin_reading(struct archive *archive, const char *path,
                           struct diagnostics *diagnostics);
void archive_end(struct archive *archive);

// Replaces the folder's file `name`, and waits until it is on the disk.
bool archive_save(struct archive *archive, struct folder *folder, const char *name, bool durably);

// In a file that is read, notes a fault of the item `name` unless `holds`.
void archive_require(struct archive *archive, const char *name, bool holds);
void archive_require_memory(struct archive *archive, const char *name, const void *memory);

// Whether all has gone well so far.
static inline bool archive_is_sound(const struct archive *archive) {
  return !*archive->fault && !archive->arena.exhausted;
}

// For an index that has been read.
static inline bool is_below(long number, long limit) {
  return number >= 0 && number < limit;
}

// Reading fails unless the file has exactly `count` items.
void archive_numbers(struct archive *archive, const char *name, double *numbers, long count);
void archive_fields(struct archive *archive, const char *group, const struct field *fields,
                    void *items, long count, size_t item_size);
#define ARCHIVE_FIELDS(archive, group, fields, items, count)                                       \
  archive_fields(archive, group, fields, items, count, sizeof *(items))

void archive_put_text(struct archive *archive, const char *name, const char *text);

// Lasts as long as the archive; "" on a fault.
const char *archive_get_text(struct archive *archive, const char *name);

// Whether the file is read, and has nothing under `name`. That of an older version lacks what has
// been added since.
bool archive_lacks(const struct archive *archive, const char *name);

// How many numbers the file has under `name`, or 0.
long archive_count(struct archive *archive, const char *name);

#endif
