// An HDF5 file that grows by whole groups, so that it opens after a kill or a full disk.
//
// The root has one growing group, whose header is a row of empty slots. A new member is written
// past the end, the end is moved, and then one small write within a page turns a slot into a link.
#ifndef FUNIS_STORAGE_HDF5_LAYOUT_H
#define FUNIS_STORAGE_HDF5_LAYOUT_H

#include "output/storage/arrays.h"
#include "output/storage/hdf5_bytes.h"

enum { GROUP_HEAD_SIZE = 2560 }; // bytes of a group before the block of its arrays

// Far enough from the greatest long that no sum of addresses and sizes overflows.
static const long FURTHEST_ADDRESS = 1L << 56;

struct root_member {
  const char *name;
  long address; // bytes
};

struct root_number {
  const char *name;
  long value;
};

struct hdf5_root {
  const char *generator;
  struct root_number numbers[2];
  struct root_member members[2];
  const char *growing_name;
  int slot_count;
  long end; // bytes
};

// The first address after the root and its growing group.
long hdf5_root_size(int slot_count);

// All return false with errno set.
bool hdf5_write_root(int file, const struct hdf5_root *root);
bool hdf5_write_group(int file, long address, const struct arrays *arrays);
bool hdf5_rewrite_values(int file, long address, const struct arrays *arrays);
bool hdf5_set_end(int file, long address);

// `name` has at most 13 letters.
bool hdf5_fill_slot(int file, int slot, const char *name, long address);

// Those below return false unless the bytes are as those above write them.

// Given the names, fills in the rest. The first number, which is for a version, is filled in even
// if the bytes after it differ.
bool hdf5_read_root(int file, struct hdf5_root *root);

// Each takes HDF5_SLOT_SIZE bytes of `data`. An empty one has the name "".
bool hdf5_read_slots(int file, int first, int count, unsigned char *data);
bool hdf5_parse_slot(const unsigned char *data, struct hdf5_link *link);

// Of the group's array `name`, which is no scalar; 0 if there is no such array.
bool hdf5_read_rows(int file, long address, const char *name, long *rows);

// Fills the first `count` arrays, or all if there are fewer. They are found by name, so the group
// may have others, in any order.
bool hdf5_read_group(int file, long address, struct arrays *arrays, int count);

#endif
