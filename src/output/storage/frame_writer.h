// Writes frames.h5 and its index, so that both open whenever the program is stopped.
//
// A row is a time at which a frame may be taken: a row of the history, or a multiple of the model's
// frame_interval if it has one. There is a frame for every `stride`th row. When the file is full,
// every second frame is dropped and the stride doubles. The duration plays no part in that, so a
// run that is resumed for longer keeps the frames that an unbroken one would.
#ifndef FUNIS_STORAGE_FRAME_WRITER_H
#define FUNIS_STORAGE_FRAME_WRITER_H

#include "output/storage/frame_index.h"
#include "output/storage/tension_envelope.h"

static const long MOST_FRAME_ROWS = 1000000000000; // a frame's name has room for 13 digits

// What a checkpoint keeps of a frame, to know it again.
struct frame_proof {
  long row;
  double checksum;
};

struct frame_writer {
  struct folder *folder;
  const struct model *model;
  const struct state *state;
  const struct tension_envelope *envelope;
  long stride;    // a power of 2
  bool is_paused; // rows are counted, but only the closing frame is added
  long row_count; // so far

  bool is_open;     // and no write has failed
  const char *name; // of the file
  int file;
  struct frame_sizes sizes;
  struct arrays mesh, frame;
  int count, capacity;         // the closing frame may go beyond that
  struct frame_entry *entries; // [capacity + 1]
  struct frame_proof *proofs;  // likewise
  double next_index;           // s of wall time
};

// Needs the fields before `row_count`. False without memory.
bool frame_writer_create(struct frame_writer *writer, struct arena *arena);

// Once a checkpoint has given `count` and `proofs`: sets an error of input unless the folder
// `earlier` has those frames, or no file of frames. Changes no file.
bool frame_writer_verify(struct frame_writer *writer, const char *earlier, struct arena *arena,
                         struct diagnostics *diagnostics);

// `earlier` is NULL, or that folder, whose frames are then taken over.
bool frame_writer_open(struct frame_writer *writer, const struct state *state, const char *earlier,
                       struct arena *arena);

// With each row, but for the one that closes a history between two intervals.
bool frame_writer_add_row(struct frame_writer *writer);

// Adds the present state, if that is sound and not there yet, and completes the index.
// `is_on_row` tells that it is the state of the last row that was added.
bool frame_writer_finish(struct frame_writer *writer, bool state_is_sound, bool is_on_row);

// For a run without frames, in place of opening and finishing: writes ENVELOPE_FILE.
bool frame_writer_write_envelope(struct frame_writer *writer, bool is_on_row, struct arena *arena);

void frame_writer_close(struct frame_writer *writer);

#endif
