// What a simulation keeps for people to look at: its frames, and the report.
#ifndef FUNIS_API_RUN_OUTPUT_H
#define FUNIS_API_RUN_OUTPUT_H

#include "api/simulation.h"
#include "output/storage/archive.h"

// Those that return false have set an error. Without a folder of results, none does anything.

// Once there is a first state, in `static` or a run.
bool run_output_begin(funis_simulation *simulation);

// Stores or restores what a checkpoint must hold, between showing_begin and the first frame too.
void run_output_archive(funis_simulation *simulation, struct archive *archive);

// After a checkpoint has been restored: whether the frames in the folder `earlier` are its own.
bool run_output_verify_frames(funis_simulation *simulation, const char *earlier);

// Starts a run's frames. A run that is resumed names the folder of its `earlier` ones, which may be
// its own; those up to the state's time are kept.
bool run_output_open_frames(funis_simulation *simulation, const char *earlier);

// After every step or part of one.
void run_output_follow(funis_simulation *simulation);

// Takes a frame if one is due: after each whole step, and at time 0 with a `step_start` of minus
// infinity.
bool run_output_record(funis_simulation *simulation, double step_start, bool has_history_row);

// Completes the frames and writes the report, once any analysis has written its other files.
bool run_output_conclude(funis_simulation *simulation);

void run_output_destroy(funis_simulation *simulation);

#endif
