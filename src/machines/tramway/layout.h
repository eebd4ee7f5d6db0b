// A tramway's line as it is built, and its carriers' places on it.
#ifndef FUNIS_TRAMWAY_LAYOUT_H
#define FUNIS_TRAMWAY_LAYOUT_H

#include "machines/tramway/bicable_balance.h"

struct tramway_layout {
  const struct tramway_entry *entry;
  struct bicable_design design;   // with its ropes cut, the model's temperature and ice, at rest
  struct bicable_state reference; // without carriers or a change of temperature
  double station_length;          // m
  struct handover handover;       // only its length and ends
};

// An impossible line is an error.
bool lay_out_tramway(const struct description *description, const struct tramway_entry *entry,
                     struct tramway_layout *layout, struct arena *arena,
                     struct diagnostics *diagnostics);

// A place on the loop of the chords: up one side, round the top, down and round again.
struct loop_place {
  int side;
  double x;    // m
  double wrap; // 0 along that side; else the share of the bullwheel's half turn that follows it
};

struct tramway {
  struct tramway_layout layout;
  struct bicable_state start; // at rest, with the carriers at their places of time 0
  struct loop_place *places;  // [count of carriers], then
  double *distances;          // m: the same, on the loop of the chords
  int first_carrier;          // in the model
  int first_track;            // the up side's track rope; the down side's and the haul rope follow
};

// m: the length of that loop, and the distance on it to an x of the up side.
double chord_loop_length(const struct bicable_design *design);
double chord_distance_to(const struct bicable_design *design, double x);

struct loop_place loop_place_at(const struct bicable_design *design, double distance);

// kg: the least that a carrier keeps in a station, and all that it has on a side.
double idle_mass(const struct cabins_entry *cabins);
double loaded_mass(const struct cabins_entry *cabins, int carrier, int side);

// With each carrier at its one of `distances` on the loop of the chords. `design` may differ from
// the layout's in its motion. No equilibrium is an error.
bool load_tramway(const struct tramway_layout *layout, const struct bicable_design *design,
                  const double *distances, struct bicable_state *state, struct arena *arena,
                  struct diagnostics *diagnostics);

// Gives `entry` the ropes' lengths and the saddles' shapes of another tramway. The arena serves
// only meanwhile.
bool take_built_tramway(const struct description *description, const struct tramway_entry *built,
                        struct tramway_entry *entry, struct arena *arena,
                        struct diagnostics *diagnostics);

#endif
