// The worst value of each thing that an engineer checks, and the incidents that happened.
#ifndef FUNIS_RESULTS_FINDINGS_H
#define FUNIS_RESULTS_FINDINGS_H

#include "machines/conveyor/belt_line.h"
#include "machines/ropeway/ropeway_line.h"
#include "output/results/belt_design.h"
#include "output/results/incidents.h"
#include "output/results/watch.h"

enum { INCIDENT_LIMIT = 30 + INCIDENT_KINDS };

// Why a finding does not cover the whole machine or the whole event.
struct gap {
  char why[256]; // "" if it does
  bool fails;    // the check cannot pass
};

struct findings {
  const struct state *state; // of a run, whose controls count as part of the model; else NULL
  struct finding worst[FINDING_COUNT];
  struct gap gaps[FINDING_COUNT];
  const char *absence;     // why this analysis gives no value for some kinds
  struct finding friction; // on the wheel nearest to its own limit, which is the `reference`
  struct finding slipping; // the same on a wheel whose rope slips
  struct finding moving;   // m/s, of a machine that has not come to rest after its trip
  bool holds_rope_down;    // a line calculation, on a tower from which it would lift
  bool has_spoilt_stop;    // the rope has slipped on a machine that was stopping
  int incident_count;
  struct incident incidents[INCIDENT_LIMIT];
  struct finding first_of_kind[INCIDENT_KINDS]; // the earliest
};

// From a static equilibrium.
void find_in_equilibrium(struct findings *findings, const struct channels *channels,
                         const struct extremes *extremes, const struct state *state);

// From a run so far.
void find_in_run(struct findings *findings, const struct channels *channels,
                 const struct extremes *extremes, const struct watch *watch,
                 const struct state *state);

void find_in_line(struct findings *findings, const struct model *model,
                  const struct ropeway_line *line);
void find_in_belt_line(struct findings *findings, const struct model *model,
                       const struct belt_line *line);

// Adds those of a belt whose take-up's friction acts fully, either way.
void find_at_friction_bounds(struct findings *findings, const struct model *model,
                             const struct belt_line *line);

// Adds to any of those for a conveyor.
void find_in_belt_design(struct findings *findings, struct belt_design design);

// For an analysis that has failed, or has not ended: no check of it can pass.
void findings_cut_short(struct findings *findings);

#endif
