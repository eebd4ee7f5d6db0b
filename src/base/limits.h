// The greatest counts that funis takes, far above real use. Each is one that a few bytes of input
// could raise without end, and is checked before anything of its size is allocated. docs/limits.md
// states them.
#ifndef FUNIS_BASE_LIMITS_H
#define FUNIS_BASE_LIMITS_H

enum {
  MOST_ELEMENTS = 10000000, // of all ropes
  MOST_RUN_STEPS = 1000000000,
  MOST_HISTORY_ROWS = 10000000,

  MOST_CARRIERS = 100000,
  MOST_ROLLERS = 32,    // of a battery
  MOST_TURNS = 100,     // of a rope on a wheel
  MOST_RAILS = 42,      // of stations: one at each end, and two at each mid-station
  MOST_CARRIAGES = 100, // of a tramway, and its towers and slack carriers together

  MOST_FOUND_MODES = 1000,
  MOST_MODE_NODES = 50000000, // modes times nodes
  MOST_CAMPBELL_SPEEDS = 1000,
  MOST_PASSING_HARMONICS = 100,
  MOST_HARMONICS = 31, // of an orbit

  MOST_MEASURED_SECTIONS = 100,
  MOST_SECTION_CORNERS = 5000, // meshing costs the square of their number
  MOST_VERTICES = 100000,      // of a section's mesh

  MOST_CASES = 10000,
  MOST_SWEEPS = 8,
  MOST_RESULTS = 100, // that a study names

  MOST_FCLIB_NUMBERS = 134217728 // in one array
};

#endif
