#include "output/storage/hdf5_layout.h"

#include "base/files.h"

#include <string.h>

// In bytes. Slots start at a multiple of their size, so none lies across two pages.
enum { ROOT = HDF5_SUPERBLOCK_SIZE, GROWING_GROUP = 512, FIRST_DATASET = 640 };
enum { FIRST_SLOT = GROWING_GROUP + HDF5_EMPTY_GROUP_SIZE };
_Static_assert(FIRST_DATASET + MOST_ARRAYS * HDF5_DATASET_SIZE <= GROUP_HEAD_SIZE, "room for all");

long hdf5_root_size(int slot_count) {
  return FIRST_SLOT + (long)slot_count * HDF5_SLOT_SIZE;
}

struct root_image {
  unsigned char data[FIRST_SLOT];
  long numbers[2], addresses[2]; // their places
  long own_messages;             // of the growing group, before its slots
};

static struct root_image lay_out_root(const struct hdf5_root *root) {
  struct root_image image = {0};
  struct hdf5_bytes bytes = {.data = image.data};
  hdf5_put_superblock(&bytes, ROOT, root->end);
  hdf5_begin_group(&bytes, ROOT);
  hdf5_put_attribute(&bytes, "generator", HDF5_TEXT, root->generator,
                     (long)strlen(root->generator));
  for (int index = 0; index < 2; index++) {
    image.numbers[index] = hdf5_put_attribute(&bytes, root->numbers[index].name, HDF5_INTEGER,
                                              &root->numbers[index].value, 8);
    image.addresses[index] =
        hdf5_put_link(&bytes, root->members[index].name, root->members[index].address);
  }
  hdf5_put_link(&bytes, root->growing_name, GROWING_GROUP);
  hdf5_end_group(&bytes, 0);
  hdf5_begin_group(&bytes, GROWING_GROUP);
  hdf5_end_group(&bytes, root->slot_count);
  image.own_messages = bytes.message_count;
  return image;
}

static bool write_empty_slots(int file, int count) {
  enum { AT_ONCE = 128 };
  unsigned char data[AT_ONCE * HDF5_SLOT_SIZE] = {0};
  struct hdf5_bytes bytes = {.data = data};
  for (int slot = 0; slot < AT_ONCE; slot++) {
    hdf5_put_slot(&bytes, NULL, 0);
  }
  bool written = true;
  for (int slot = 0; written && slot < count; slot += AT_ONCE) {
    long size = (long)HDF5_SLOT_SIZE * (count - slot < AT_ONCE ? count - slot : AT_ONCE);
    written = write_at(file, hdf5_root_size(slot), data, size);
  }
  return written;
}

bool hdf5_write_root(int file, const struct hdf5_root *root) {
  struct root_image image = lay_out_root(root);
  return write_at(file, 0, image.data, FIRST_SLOT) && write_empty_slots(file, root->slot_count);
}

bool hdf5_read_root(int file, struct hdf5_root *root) {
  enum { OPENING = ROOT + HDF5_EMPTY_GROUP_SIZE };
  unsigned char data[FIRST_SLOT];
  struct root_image blank = lay_out_root(root);
  if (!read_at(file, 0, data, FIRST_SLOT) ||
      memcmp(data + OPENING, blank.data + OPENING, (size_t)(blank.numbers[0] - OPENING)) != 0) {
    return false;
  }
  for (int index = 0; index < 2; index++) {
    root->numbers[index].value = hdf5_number(data + blank.numbers[index], 8);
    root->members[index].address = hdf5_number(data + blank.addresses[index], 8);
  }
  root->slot_count =
      (int)(hdf5_number(data + GROWING_GROUP + HDF5_MESSAGES_FIELD, 2) - blank.own_messages);
  root->end = hdf5_number(data + HDF5_END_FIELD, 8);
  struct root_image expected = lay_out_root(root);
  return memcmp(data, expected.data, FIRST_SLOT) == 0;
}

static long dataset_place(long index) {
  return FIRST_DATASET + index * HDF5_DATASET_SIZE;
}

// With its values at `address`.
static struct hdf5_dataset dataset_of(const struct array *array, long address) {
  static const enum hdf5_class CLASSES[] = {[ARRAY_DOUBLE] = HDF5_REAL,
                                            [ARRAY_FLOAT] = HDF5_REAL,
                                            [ARRAY_INTEGER] = HDF5_INTEGER,
                                            [ARRAY_TEXT] = HDF5_TEXT};
  return (struct hdf5_dataset){
      .kind = CLASSES[array->type],
      .item_size = array_item_size(array),
      .rank = array->rows == SCALAR ? 0 : 1 + (array->type != ARRAY_TEXT && array->width > 1),
      .rows = array->rows,
      .width = array->width,
      .unit = array->unit,
      .address = address};
}

static void lay_out_group(unsigned char head[GROUP_HEAD_SIZE], long address,
                          const struct arrays *arrays) {
  struct hdf5_bytes bytes = {.data = head};
  CLEAR(head, GROUP_HEAD_SIZE);
  hdf5_begin_group(&bytes, 0);
  for (long index = 0; arrays->items[index].name; index++) {
    hdf5_put_link(&bytes, arrays->items[index].name, address + dataset_place(index));
  }
  hdf5_end_group(&bytes, 0);
  for (long index = 0; arrays->items[index].name; index++) {
    const struct array *array = &arrays->items[index];
    struct hdf5_dataset dataset = dataset_of(
        array, address + GROUP_HEAD_SIZE + ((const char *)array->values - arrays->block));
    hdf5_put_dataset(&bytes, dataset_place(index), &dataset);
  }
}

bool hdf5_write_group(int file, long address, const struct arrays *arrays) {
  unsigned char head[GROUP_HEAD_SIZE];
  lay_out_group(head, address, arrays);
  return write_at(file, address, head, GROUP_HEAD_SIZE) &&
         hdf5_rewrite_values(file, address, arrays);
}

bool hdf5_rewrite_values(int file, long address, const struct arrays *arrays) {
  return write_at(file, address + GROUP_HEAD_SIZE, arrays->block, arrays->size);
}

// The header of the dataset `name` in the head of the group at `address`, or NULL.
static const unsigned char *find_header(const unsigned char head[GROUP_HEAD_SIZE], long address,
                                        const char *name) {
  struct hdf5_link link;
  for (long place = HDF5_EMPTY_GROUP_SIZE;
       hdf5_get_link(head + place, GROUP_HEAD_SIZE - place, &link); place += link.size) {
    if (strcmp(link.name, name) == 0) {
      bool is_within =
          link.address > address && link.address <= address + GROUP_HEAD_SIZE - HDF5_DATASET_SIZE;
      return is_within ? head + (link.address - address) : NULL;
    }
  }
  return NULL;
}

bool hdf5_read_rows(int file, long address, const char *name, long *rows) {
  unsigned char head[GROUP_HEAD_SIZE];
  if (!read_at(file, address, head, GROUP_HEAD_SIZE)) {
    return false;
  }
  const unsigned char *header = find_header(head, address, name);
  *rows = header ? hdf5_number(header + HDF5_ROWS_FIELD, 8) : 0;
  return true;
}

// The header must be that of this array, wherever it puts the values.
static bool read_array(int file, const unsigned char *header, const struct array *array) {
  unsigned char expected[HDF5_DATASET_SIZE] = {0};
  struct hdf5_dataset dataset = dataset_of(array, 0);
  long place = hdf5_put_dataset(&(struct hdf5_bytes){.data = expected}, 0, &dataset);
  long address = hdf5_number(header + place, 8);
  long size = array_item_count(array) * array_item_size(array);
  COPY(expected + place, header + place, 8);
  return memcmp(header, expected, HDF5_DATASET_SIZE) == 0 &&
         (size == 0 || (address > 0 && address <= FURTHEST_ADDRESS &&
                        read_at(file, address, array->values, size)));
}

bool hdf5_read_group(int file, long address, struct arrays *arrays, int count) {
  unsigned char head[GROUP_HEAD_SIZE];
  bool is_read = read_at(file, address, head, GROUP_HEAD_SIZE);
  for (int index = 0; is_read && index < count && arrays->items[index].name; index++) {
    const unsigned char *header = find_header(head, address, arrays->items[index].name);
    is_read = header && read_array(file, header, &arrays->items[index]);
  }
  return is_read;
}

bool hdf5_set_end(int file, long address) {
  return write_at(file, HDF5_END_FIELD, &address, sizeof address);
}

bool hdf5_fill_slot(int file, int slot, const char *name, long address) {
  unsigned char data[HDF5_SLOT_SIZE] = {0};
  hdf5_put_slot(&(struct hdf5_bytes){.data = data}, name, address);
  return write_at(file, hdf5_root_size(slot), data, HDF5_SLOT_SIZE);
}

bool hdf5_read_slots(int file, int first, int count, unsigned char *data) {
  return read_at(file, hdf5_root_size(first), data, (long)count * HDF5_SLOT_SIZE);
}

bool hdf5_parse_slot(const unsigned char *data, struct hdf5_link *link) {
  unsigned char expected[HDF5_SLOT_SIZE] = {0};
  if (!hdf5_get_link(data, HDF5_SLOT_SIZE, link)) {
    *link = (struct hdf5_link){0};
  }
  hdf5_put_slot(&(struct hdf5_bytes){.data = expected}, *link->name ? link->name : NULL,
                link->address);
  return memcmp(data, expected, HDF5_SLOT_SIZE) == 0;
}
