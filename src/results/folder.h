// A results folder. Whole files are replaced atomically and the history grows by whole rows, so
// whatever stops the program, what is there can be read.
#ifndef FUNIS_RESULTS_FOLDER_H
#define FUNIS_RESULTS_FOLDER_H

#include "base/memory.h"

#include <stdio.h>

struct folder {
  const char *path; // NULL: nothing is written
  int descriptor;
  struct diagnostics *diagnostics;
  FILE *history;
  char *row_buffer; // holds a whole row, so that each goes to the file in one piece
  size_t row_buffer_size;
  long history_size; // bytes, up to the end of the last whole row
};

// Makes the folder and its parents.
bool folder_open(struct folder *folder, const char *path, struct arena *arena,
                 struct diagnostics *diagnostics);
void folder_close(struct folder *folder);

// Left there, they would pass for results of the new model.
void folder_remove_earlier_tables(const struct folder *folder);

// Whether the folder's file `name` is the file at `other`.
bool folder_holds(const struct folder *folder, const char *name, const char *other);

// Writers print with a decimal point whatever the program's locale.
typedef void file_writer(FILE *file, const void *context);

bool folder_write(struct folder *folder, const char *name, file_writer *write, const void *context);
bool folder_write_text(struct folder *folder, const char *name, const char *text);
bool folder_append_history(struct folder *folder, file_writer *write, const void *context);

#endif
