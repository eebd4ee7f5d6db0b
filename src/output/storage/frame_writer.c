#include "output/storage/frame_writer.h"

#include "base/clock.h"
#include "output/storage/frame_reader.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static const char DRAFT[] = "." FRAMES_FILE ".part";
static const double MOST_BYTES = 256e6; // of frames, unless the fewest are larger
static const double INDEX_INTERVAL = 1; // s of wall time
enum { FEWEST_FRAMES = 4 };

static long mesh_address(const struct frame_writer *writer) {
  return hdf5_root_size(writer->capacity + 1);
}

static long envelope_address(const struct frame_writer *writer) {
  return mesh_address(writer) + GROUP_HEAD_SIZE + writer->mesh.size;
}

static long frame_address(const struct frame_writer *writer, int index) {
  return envelope_address(writer) + GROUP_HEAD_SIZE + writer->envelope->arrays.size +
         index * (GROUP_HEAD_SIZE + writer->frame.size);
}

static bool check(const struct frame_writer *writer, bool written) {
  return written || fail(writer->folder->diagnostics, FAILURE_SYSTEM,
                         "cannot write %s/%s: %s; free some space or choose another folder",
                         writer->folder->path, writer->name, strerror(errno));
}

void frame_writer_close(struct frame_writer *writer) {
  if (writer->is_open) {
    close(writer->file); // every write was checked as it was made
  }
  writer->is_open = false;
}

// The index is written whole, so it is left to lag behind the frames.
static bool write_index(struct frame_writer *writer) {
  double start = wall_clock();
  bool written = write_frame_index(writer->folder, &writer->sizes, writer->entries, writer->count);
  writer->next_index = wall_clock() + larger(INDEX_INTERVAL, 50 * (wall_clock() - start));
  return written;
}

static struct frame_proof prove(const struct frame_writer *writer, long row) {
  struct checksum checksum = {0};
  checksum_add(&checksum, writer->frame.block, writer->frame.size);
  return (struct frame_proof){row, checksum_number(&checksum)};
}

static bool append(struct frame_writer *writer, struct frame_proof proof) {
  long row = proof.row;
  char name[32];
  format_text(name, sizeof name, FRAME_NAME, row);
  long address = frame_address(writer, writer->count);
  if (!check(writer, hdf5_write_group(writer->file, address, &writer->frame) &&
                         hdf5_set_end(writer->file, frame_address(writer, writer->count + 1)) &&
                         hdf5_fill_slot(writer->file, writer->count, name, address))) {
    return false;
  }
  writer->proofs[writer->count] = proof;
  writer->entries[writer->count++] =
      (struct frame_entry){row, *(const double *)writer->frame.items[FRAME_TIME].values};
  return true;
}

// Begins a file without frames, under another name.
static bool begin_draft(struct frame_writer *writer) {
  struct hdf5_root root = frames_root();
  root.numbers[ROOT_FORMAT].value = FRAMES_FORMAT;
  root.numbers[ROOT_STRIDE].value = writer->stride;
  root.members[ROOT_MESH].address = mesh_address(writer);
  root.members[ROOT_ENVELOPE].address = envelope_address(writer);
  root.slot_count = writer->capacity + 1;
  root.end = frame_address(writer, 0);
  int file =
      openat(writer->folder->descriptor, DRAFT, O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  writer->file = file;
  writer->is_open = file >= 0;
  writer->count = 0;
  return check(writer,
               file >= 0 && hdf5_write_root(file, &root) &&
                   hdf5_write_group(file, mesh_address(writer), &writer->mesh) &&
                   hdf5_write_group(file, envelope_address(writer), &writer->envelope->arrays));
}

static bool publish_draft(struct frame_writer *writer, bool is_whole) {
  int folder = writer->folder->descriptor;
  if (is_whole && check(writer, renameat(folder, DRAFT, folder, writer->name) == 0)) {
    return true;
  }
  frame_writer_close(writer);
  (void)unlinkat(folder, DRAFT, 0);
  return false;
}

// The index goes first: a draft's frames have the same names in the file that it replaces.
static bool end_draft(struct frame_writer *writer, bool is_whole) {
  return publish_draft(writer, is_whole && write_index(writer));
}

static bool thin(struct frame_writer *writer) {
  int full = writer->file;
  int count = writer->count;
  writer->stride *= 2;
  if (writer->model->settings.frame_interval > 0) {
    warn(writer->folder->diagnostics,
         "simulation.frame_interval gives more than the %d frames that " FRAMES_FILE
         " can hold of this model, so some are dropped, evenly; give a longer one",
         writer->capacity);
  }
  bool copied = begin_draft(writer);
  for (int index = 0; copied && index < count; index++) {
    errno = EIO; // for a group that reads, and differs
    copied = writer->entries[index].row % writer->stride != 0 ||
             (check(writer, hdf5_read_group(full, frame_address(writer, index), &writer->frame,
                                            FRAME_ARRAY_COUNT)) &&
              append(writer, writer->proofs[index]));
  }
  close(full);
  return end_draft(writer, copied);
}

// Reads the frames of the first `count` proofs, and appends them if the writer is open. The earlier
// run may have gone on beyond its checkpoint, and have thinned them since.
static bool read_proven(struct frame_writer *writer, struct frame_reader *reader, int count) {
  int place = 0;
  for (int index = 0; index < count; index++) {
    struct frame_proof proof = writer->proofs[index];
    if (proof.row % reader->stride != 0) {
      continue;
    }
    while (place < reader->count && reader->rows[place] < proof.row) {
      place++;
    }
    bool is_there = place < reader->count && reader->rows[place] == proof.row;
    if (is_there && !frame_reader_frame(reader, place++, &writer->frame, FRAME_ARRAY_COUNT)) {
      return false;
    }
    if (!is_there || prove(writer, proof.row).checksum != proof.checksum) {
      return fail_input(reader->diagnostics,
                        "%s has changed since the checkpoint beside it, or is of another run; "
                        "restore it from a copy, or delete it to go on without its frames",
                        reader->path);
    }
    if (writer->is_open && !append(writer, proof)) {
      return false;
    }
  }
  return true;
}

static bool open_earlier(const struct frame_writer *writer, struct frame_reader *reader,
                         const char *path, struct diagnostics *diagnostics) {
  return frame_reader_open(reader, path, diagnostics) &&
         (memcmp(&reader->sizes, &writer->sizes, sizeof writer->sizes) == 0 ||
          fail_input(diagnostics, "%s is of another model; delete it to go on without its frames",
                     path));
}

bool frame_writer_verify(struct frame_writer *writer, const char *earlier, struct arena *arena,
                         struct diagnostics *diagnostics) {
  const char *path = arena_text(arena, "%s/" FRAMES_FILE, earlier);
  if (access(path, F_OK) != 0) {
    return !arena->exhausted || fail_memory(diagnostics);
  }
  struct frame_reader reader;
  bool is_sound = open_earlier(writer, &reader, path, diagnostics) &&
                  read_proven(writer, &reader, writer->count);
  frame_reader_close(&reader);
  return is_sound;
}

// Thinning leaves the file half full. A stride that has come about otherwise was a default, which
// must not multiply an interval that the model now states.
static bool take_over(struct frame_writer *writer, const char *path) {
  struct frame_reader reader;
  int count = writer->count;
  bool taken = open_earlier(writer, &reader, path, writer->folder->diagnostics);
  bool is_thinned = reader.count >= writer->capacity / 2;
  writer->stride = is_thinned || reader.stride < writer->stride ? reader.stride : writer->stride;
  taken = taken && end_draft(writer, begin_draft(writer) && read_proven(writer, &reader, count));
  frame_reader_close(&reader);
  return taken;
}

bool frame_writer_create(struct frame_writer *writer, struct arena *arena) {
  writer->sizes = frame_sizes_of(writer->model);
  writer->frame = frame_arrays(&writer->sizes);
  if (!arrays_allocate(&writer->frame, arena)) {
    return false;
  }
  writer->capacity = (int)clamp(MOST_BYTES / (double)(GROUP_HEAD_SIZE + writer->frame.size),
                                FEWEST_FRAMES, MOST_FRAMES);
  writer->name = FRAMES_FILE;
  return ALLOCATE(arena, writer->entries, writer->capacity + 1) &&
         ALLOCATE(arena, writer->proofs, writer->capacity + 1);
}

// The mesh is made only now, since a checkpoint settles its lengths.
bool frame_writer_open(struct frame_writer *writer, const struct state *state, const char *earlier,
                       struct arena *arena) {
  struct diagnostics *diagnostics = writer->folder->diagnostics;
  const char *path = earlier ? arena_text(arena, "%s/" FRAMES_FILE, earlier) : NULL;
  if (!frame_mesh_create(&writer->mesh, writer->model, state, arena) || arena->exhausted) {
    return fail_memory(diagnostics);
  }
  if (path && access(path, F_OK) == 0) {
    return take_over(writer, path);
  }
  if (path && writer->count > 0) {
    warn(diagnostics, "%s is missing, so the frames begin after time %.9g s", path,
         writer->state->time);
  }
  bool opened = (path ? end_draft : publish_draft)(writer, begin_draft(writer));
  writer->next_index = 0; // an index without frames is of no use, but to replace an earlier one
  return opened;
}

// On a full disk the index is still tried, in the room of the frame that was cut short.
static bool add_state(struct frame_writer *writer, long row) {
  frame_capture(&writer->frame, writer->model, writer->state, writer->envelope->shifts);
  if (check(writer, hdf5_rewrite_values(writer->file, envelope_address(writer),
                                        &writer->envelope->arrays)) &&
      append(writer, prove(writer, row))) {
    return true;
  }
  long end = frame_address(writer, writer->count);
  if (hdf5_set_end(writer->file, end) && ftruncate(writer->file, end) == 0) {
    struct folder quiet = *writer->folder;
    quiet.diagnostics = &(struct diagnostics){0};
    (void)write_frame_index(&quiet, &writer->sizes, writer->entries, writer->count);
  }
  frame_writer_close(writer);
  return false;
}

bool frame_writer_add_row(struct frame_writer *writer) {
  long row = writer->row_count;
  writer->row_count++;
  if (writer->is_paused) {
    return true;
  }
  while (writer->is_open && row % writer->stride == 0 && writer->count >= writer->capacity) {
    if (!thin(writer)) {
      return false;
    }
  }
  return !writer->is_open || row % writer->stride != 0 ||
         (add_state(writer, row) && (wall_clock() < writer->next_index || write_index(writer)));
}

bool frame_writer_finish(struct frame_writer *writer, bool state_is_sound, bool is_on_row) {
  if (!writer->is_open) {
    return true;
  }
  bool is_due = state_is_sound && (writer->count == 0 ||
                                   writer->entries[writer->count - 1].time < writer->state->time);
  bool finished =
      (!is_due || add_state(writer, writer->row_count - is_on_row)) && write_index(writer);
  frame_writer_close(writer);
  return finished;
}

bool frame_writer_write_envelope(struct frame_writer *writer, bool is_on_row, struct arena *arena) {
  if (!frame_mesh_create(&writer->mesh, writer->model, writer->state, arena)) {
    return fail_memory(writer->folder->diagnostics);
  }
  writer->name = ENVELOPE_FILE;
  writer->capacity = 0;
  frame_capture(&writer->frame, writer->model, writer->state, writer->envelope->shifts);
  bool written = publish_draft(
      writer, begin_draft(writer) && append(writer, prove(writer, writer->row_count - is_on_row)));
  frame_writer_close(writer);
  return written;
}
