#include "results/noting.h"

static const double NOTABLE_SAG = 0.1;
static const double NOTABLE_LIFT = 0.01; // m
static const double NO_LOAD = 1e-3;      // N: what round-off leaves of a mean over a window

struct finding finding_at(double value, double time, const char *where) {
  struct finding finding = {.found = true, .value = value, .time = time};
  format_text(finding.where, sizeof finding.where, "%s", where);
  return finding;
}

struct finding finding_near(double value, double time, const char *subject, vec3 place) {
  struct finding finding = finding_at(value, time, "");
  format_text(finding.where, sizeof finding.where, "%s near (%.1f, %.1f, %.1f)", subject, place.x,
              place.y, place.z);
  return finding;
}

void offer_finding(struct findings *findings, enum finding_kind kind, struct finding finding) {
  struct finding *worst = &findings->worst[kind];
  bool is_worse =
      finding_is_least(kind) ? finding.value < worst->value : finding.value > worst->value;
  if (isfinite(finding.value) && (!worst->found || is_worse)) {
    *worst = finding;
  }
}

// Lift-offs can be many, and must leave room for the rest.
void report_if(struct findings *findings, bool happened, enum incident_kind kind,
               struct finding finding) {
  if (happened && findings->incident_count <
                      (kind == INCIDENT_LIFT_OFF ? INCIDENT_LIMIT / 2 : INCIDENT_LIMIT)) {
    findings->incidents[findings->incident_count++] = (struct incident){kind, finding};
  }
}

void find_strength(struct findings *findings, const struct rope *rope, struct finding tension) {
  report_if(findings, tension.value > rope->material.breaking_force, INCIDENT_OVERLOAD, tension);
  tension.value = rope->material.breaking_force / tension.value;
  offer_finding(findings, FINDING_SAFETY_FACTOR, tension);
}

void find_travel(struct findings *findings, const struct wheel *wheel, struct finding least,
                 struct finding greatest) {
  if (wheel->slide.given) {
    offer_finding(findings, FINDING_LEAST_TRAVEL, least);
    offer_finding(findings, FINDING_GREATEST_TRAVEL, greatest);
    report_if(findings, least.value < wheel->slide.stroke[0] + 1e-6, INCIDENT_END_STOP, least);
    report_if(findings, greatest.value > wheel->slide.stroke[1] - 1e-6, INCIDENT_END_STOP,
              greatest);
  }
}

void find_load(struct findings *findings, enum finding_kind kind, const struct wheel *tower,
               struct finding load) {
  if (tower->face != 0) {
    load.value = fabs(load.value) < NO_LOAD ? 0 : load.value;
    offer_finding(findings, kind, load);
    report_if(findings, kind == FINDING_TOWER_LOAD && load.value <= 0, INCIDENT_LIFT_OFF, load);
  }
}

void find_clearance(struct findings *findings, struct finding height) {
  offer_finding(findings, FINDING_CLEARANCE, height);
  report_if(findings, height.value < 0, INCIDENT_GROUNDING, height);
}

void find_sag(struct findings *findings, struct finding sag) {
  offer_finding(findings, FINDING_SAG, sag);
  report_if(findings, sag.value > NOTABLE_SAG, INCIDENT_SAGGING, sag);
}

void find_lift(struct findings *findings, struct finding lift) {
  report_if(findings, lift.value > NOTABLE_LIFT, INCIDENT_BELT_LIFT, lift);
}
