// Notes a finding if it is the worst of its kind, and any incident that it means. Private to
// findings.
#ifndef FUNIS_RESULTS_NOTING_H
#define FUNIS_RESULTS_NOTING_H

#include "results/findings.h"

struct finding finding_at(double value, double time, const char *where);
struct finding finding_near(double value, double time, const char *subject, vec3 place);
void offer_finding(struct findings *findings, enum finding_kind kind, struct finding finding);
void report_if(struct findings *findings, bool happened, enum incident_kind kind,
               struct finding finding);
void find_strength(struct findings *findings, const struct rope *rope, struct finding tension);
void find_travel(struct findings *findings, const struct wheel *wheel, struct finding least,
                 struct finding greatest);
void find_load(struct findings *findings, enum finding_kind kind, const struct wheel *tower,
               struct finding load);
void find_clearance(struct findings *findings, struct finding height);
void find_sag(struct findings *findings, struct finding sag);
void find_lift(struct findings *findings, struct finding lift);

#endif
