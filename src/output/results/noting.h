// Notes a finding if it is the worst of its kind, and any incident that it means. Private to
// findings.
#ifndef FUNIS_RESULTS_NOTING_H
#define FUNIS_RESULTS_NOTING_H

#include "output/results/findings.h"

struct finding finding_at(double value, double time, const char *where);
struct finding finding_near(double value, double time, const char *subject, vec3 place);
void offer_finding(struct findings *findings, enum finding_kind kind, struct finding finding);

// The greater in size of the two extremes.
void offer_size(struct findings *findings, enum finding_kind kind, struct finding least,
                struct finding greatest);

// Says why a kind has been checked only in part. A gap that `fails` the check goes before others.
void note_gap(struct findings *findings, enum finding_kind kind, bool fails, const char *format,
              ...) PRINTF_LIKE(4);

void report_if(struct findings *findings, bool happened, enum incident_kind kind,
               struct finding finding);
void find_strength(struct findings *findings, const struct rope *rope, struct finding tension);
void find_friction(struct findings *findings, const struct model *model, const struct wheel *wheel,
                   struct finding used, bool slips);

// In a steady state. `used` is NaN if a side is slack; `force` is the N that the rim must give.
void find_steady_grip(struct findings *findings, const struct model *model,
                      const struct wheel *wheel, double used);
void find_steady_motor(struct findings *findings, const struct wheel *wheel, double force,
                       double speed);

void find_travel(struct findings *findings, const struct wheel *wheel, struct finding least,
                 struct finding greatest);
void find_load(struct findings *findings, enum finding_kind kind, const struct wheel *tower,
               struct finding load);
void find_clearance(struct findings *findings, const struct model *model, struct finding height);
void find_sag(struct findings *findings, struct finding sag);
void find_lift(struct findings *findings, struct finding lift);

void find_at_winches(struct findings *findings, const struct model *model,
                     const struct state *state);
// Of the run whose state the findings have.
void find_in_accidents(struct findings *findings, const struct model *model);

// Of track brakes, and of carriages that nothing holds.
void find_at_carriages(struct findings *findings, const struct model *model,
                       const struct state *state);

// What equilibria and runs have alike.
void find_at_grips(struct findings *findings, const struct channels *channels,
                   const struct extremes *extremes, const struct state *state);
void find_in_channels(struct findings *findings, const struct channels *channels,
                      const struct extremes *extremes, const struct state *state);

#endif
