// What each kind of accident must provide. Private to accidents.c and the files of those kinds.
#ifndef FUNIS_DYNAMICS_ACCIDENT_RULES_H
#define FUNIS_DYNAMICS_ACCIDENT_RULES_H

#include "kernel/contact/contact_set.h"

// One accident of a run, between two steps.
struct occasion {
  const struct model *model;
  struct state *state;
  const struct tracker *trackers; // [passage_count]
  const struct accident *accident;
  struct accident_state *own;
};

struct accident_rules {
  // For one without a set time: s until it happens if the last step's trend goes on, or infinity.
  // It is due at 0.
  double (*time_left)(const struct occasion *occasion);
  // Changes the state, notes the place and the value, and books as work the energy of any mass that
  // comes or goes. Whatever else the stored energy loses is taken as dissipated.
  void (*happen)(const struct occasion *occasion);
};

extern const struct accident_rules BREAK_RULES, FALL_RULES, CATCH_RULES, IMPACT_RULES,
    SHEDDING_RULES;

#endif
