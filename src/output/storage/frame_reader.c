#include "output/storage/frame_reader.h"

#include "base/files.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct hdf5_root frames_root(void) {
  return (struct hdf5_root){
      .generator = "funis",
      .numbers = {[ROOT_FORMAT] = {"format", 0}, [ROOT_STRIDE] = {"stride", 0}},
      .members = {[ROOT_MESH] = {"mesh", 0}, [ROOT_ENVELOPE] = {"envelope", 0}},
      .growing_name = "frames"};
}

bool frame_reader_refuse(const struct frame_reader *reader, const char *part) {
  return fail_input(reader->diagnostics,
                    "%s is damaged, in its %s; delete it to go on without its frames", reader->path,
                    part);
}

static bool is_up_to(long number, long most) {
  return number >= 0 && number <= most;
}

// No array can have more rows than the file has bytes, which bounds what they take in memory.
static bool read_size(const struct frame_reader *reader, int member, const char *array,
                      long *size) {
  long address = reader->root.members[member].address;
  return is_up_to(address, reader->root.end) &&
         hdf5_read_rows(reader->file, address, array, size) && is_up_to(*size, reader->root.end);
}

static bool read_sizes(struct frame_reader *reader) {
  struct frame_sizes *sizes = &reader->sizes;
  long *const named[] = {&sizes->ropes, &sizes->wheels, &sizes->carriers, &sizes->points,
                         &sizes->bodies};
  bool is_read =
      read_size(reader, ROOT_MESH, frame_mesh_arrays(sizes).items[MESH_DISTANCE].name,
                &sizes->nodes) &&
      read_size(reader, ROOT_ENVELOPE, frame_envelope_arrays(sizes).items[ENVELOPE_GREATEST].name,
                &sizes->elements);
  for (int kind = 0; is_read && kind < (int)(sizeof named / sizeof *named); kind++) {
    is_read = read_size(reader, ROOT_MESH, MESH_NAME_LISTS[kind], named[kind]);
  }
  return is_read;
}

// Slots are filled in order, so a frame after an empty one means that one has been lost.
static bool list_frames(struct frame_reader *reader) {
  enum { AT_ONCE = 256 };
  unsigned char slots[AT_ONCE][HDF5_SLOT_SIZE];
  for (int slot = 0; slot < reader->root.slot_count; slot++) {
    int left = reader->root.slot_count - slot;
    struct hdf5_link link;
    if ((slot % AT_ONCE == 0 &&
         !hdf5_read_slots(reader->file, slot, left < AT_ONCE ? left : AT_ONCE, *slots)) ||
        !hdf5_parse_slot(slots[slot % AT_ONCE], &link)) {
      return false;
    }
    if (!*link.name) {
      continue;
    }
    long row = strtol(link.name, NULL, 10);
    if (link.name[strspn(link.name, "0123456789")] || slot != reader->count ||
        (slot > 0 && row <= reader->rows[slot - 1]) || !is_up_to(link.address, FURTHEST_ADDRESS)) {
      return false;
    }
    reader->rows[slot] = row;
    reader->addresses[reader->count++] = link.address;
  }
  return true;
}

bool frame_reader_open(struct frame_reader *reader, const char *path,
                       struct diagnostics *diagnostics) {
  long size = 0;
  *reader = (struct frame_reader){.path = path,
                                  .diagnostics = diagnostics,
                                  .file = open_plain_file(AT_FDCWD, path, &size),
                                  .root = frames_root()};
  struct hdf5_root *root = &reader->root;
  bool is_read = reader->file >= 0 && hdf5_read_root(reader->file, root);
  long format = root->numbers[ROOT_FORMAT].value;
  if (format > FRAMES_FORMAT) {
    return fail_input(diagnostics,
                      "%s has format %ld, and this funis reads up to %d; use a newer one", path,
                      format, FRAMES_FORMAT);
  }
  size = is_read ? lseek(reader->file, 0, SEEK_END) : size; // a run may be adding to it
  reader->stride = root->numbers[ROOT_STRIDE].value;
  bool has_doubled = reader->stride >= 1 && reader->stride <= FURTHEST_ADDRESS &&
                     (reader->stride & (reader->stride - 1)) == 0;
  if (!is_read || format < 1 || !has_doubled || !is_up_to(root->end, size) ||
      !is_up_to(root->slot_count, MOST_FRAMES + 1)) {
    return frame_reader_refuse(reader, "heading or length");
  }
  return (read_sizes(reader) || frame_reader_refuse(reader, "mesh")) &&
         (list_frames(reader) || frame_reader_refuse(reader, "list of frames"));
}

void frame_reader_close(struct frame_reader *reader) {
  if (reader->file >= 0) {
    close(reader->file);
  }
  reader->file = -1;
}

bool frame_reader_group(struct frame_reader *reader, const char *name, struct arrays *arrays) {
  const struct root_member *members = reader->root.members;
  long address = members[strcmp(name, members[ROOT_MESH].name) ? ROOT_ENVELOPE : ROOT_MESH].address;
  return hdf5_read_group(reader->file, address, arrays, MOST_ARRAYS) ||
         frame_reader_refuse(reader, name);
}

bool frame_reader_frame(struct frame_reader *reader, int index, struct arrays *frame,
                        int array_count) {
  return hdf5_read_group(reader->file, reader->addresses[index], frame, array_count) ||
         frame_reader_refuse(reader, "frames");
}
