// Writes FCLIB files. libfclib prints and exits when it fails, so call this in a child process.
#ifndef FUNIS_COMPARISON_FCLIB_WRITER_H
#define FUNIS_COMPARISON_FCLIB_WRITER_H

#include "comparison/problem.h"

// No file may be at `path`. The problem must have its texts, and a whole solution and guess.
// load_fclib must have succeeded.
bool write_fclib(const struct problem *problem, const char *path, struct arena *arena);

// The file will be no larger than this, in bytes.
long fclib_size(const struct problem *problem);

#endif
