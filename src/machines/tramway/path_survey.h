// Takes one equilibrium of a tramway into the extremes of its line calculation.
#ifndef FUNIS_TRAMWAY_PATH_SURVEY_H
#define FUNIS_TRAMWAY_PATH_SURVEY_H

#include "machines/ropeway/ropeway_line.h"
#include "machines/tramway/layout.h"

static const vec3 ALONG_LINE = {{1, 0, 0}};

// Of one carriage at one place, with no friction on the saddles.
struct path_row {
  int carrier, side;
  vec3 place;              // m, of the carriage
  double clearance;        // m, under the cabin; infinity without terrain there
  double wheel_load;       // N
  double track_tension;    // N, in each rope, at the carriage
  double haul_tensions[2]; // N, below the carriage and above it
  double drive_pull;       // N
  double travels[2];       // m, of the track's tensioner and of the haul rope's
};

// From one saddle or station to the next, with the worst that friction on the saddles can do.
struct track_span {
  const struct bicable_support *ends[2];
  double tension;           // N, the greatest in each rope
  vec3 tension_place;       // m
  double sag;               // m, the greatest
  struct range saddle_load; // N, at its upper end
};

struct load_path {
  int row_count;
  struct path_row *rows;
  int span_count;
  struct track_span *spans[2];    // [span_count] by side
  struct range track_travels[2];  // m, by side
  struct range track_tensions[2]; // N, by side, of its ropes together
  struct range haul_tension;      // N
  struct clearance clearance;     // of the track ropes
  struct path_row heaviest,
      slackest;               // the rows with the greatest wheel load, and least haul tension
  struct bicable_state start; // in motion, with the carriers at their places of time 0
};

struct path_survey {
  const struct tramway *tramway;
  const struct model *model;
  struct load_path *path;
  struct line_envelope *haul;
};

// Allocates the spans and towers, with nothing in their ranges. False without memory.
bool begin_path_survey(const struct path_survey *survey, struct arena *arena);

// Adds a row for carrier 0, and one for the carrier opposite.
void survey_equilibrium(const struct path_survey *survey, const struct bicable_state *state);

// N, where the haul loop arrives at a bullwheel and where it leaves, going up the up side.
double tension_at_station(const struct bicable_state *state, int end, bool leaving);

#endif
