#include "output/results/noting.h"

#include "kernel/measure/clearance.h"

static const double NOTABLE_SAG = 0.1;
static const double NOTABLE_LIFT = 0.01;    // m
static const double FRICTION_MARGIN = 2e-3; // for the weight of a wrap, in a steady state
static const double NO_LOAD = 1e-3;         // N: what round-off leaves of a mean over a window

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
      RULES[kind].is_least ? finding.value < worst->value : finding.value > worst->value;
  if (isfinite(finding.value) && (!worst->found || is_worse)) {
    *worst = finding;
  }
}

void offer_size(struct findings *findings, enum finding_kind kind, struct finding least,
                struct finding greatest) {
  least.value = fabs(least.value);
  greatest.value = fabs(greatest.value);
  offer_finding(findings, kind, least);
  offer_finding(findings, kind, greatest);
}

// Lift-offs can be many. The first of a kind always has room.
void report_if(struct findings *findings, bool happened, enum incident_kind kind,
               struct finding finding) {
  struct finding *first = &findings->first_of_kind[kind];
  if (happened && (!first->found || findings->incident_count < INCIDENT_LIMIT - INCIDENT_KINDS)) {
    findings->incidents[findings->incident_count++] = (struct incident){kind, finding};
    *first = first->found && first->time <= finding.time ? *first : finding;
  }
}

void note_gap(struct findings *findings, enum finding_kind kind, bool fails, const char *format,
              ...) {
  struct gap *gap = &findings->gaps[kind];
  if (!*gap->why || (fails && !gap->fails)) {
    va_list arguments;
    va_start(arguments, format);
    (void)format_list(gap->why, sizeof gap->why, format, arguments);
    va_end(arguments);
    gap->fails = fails;
  }
}

void findings_cut_short(struct findings *findings) {
  findings->absence = "the analysis did not finish";
  for (int kind = 0; kind < FINDING_COUNT; kind++) {
    note_gap(findings, kind, true, "%s", findings->absence);
  }
}

// A value that has been lost must fail its check, whatever the other parts give.
static void require_number(struct findings *findings, enum finding_kind kind,
                           const struct finding *finding) {
  if (isnan(finding->value)) {
    findings->worst[kind] = *finding;
    note_gap(findings, kind, true, "its value at %s is not a number", finding->where);
  }
}

void find_strength(struct findings *findings, const struct rope *rope, struct finding tension) {
  enum finding_kind kind =
      rope->track_count > 0 ? FINDING_TRACK_SAFETY_FACTOR : FINDING_SAFETY_FACTOR;
  if (isnan(rope->material.breaking_force)) {
    note_gap(findings, kind, true, "ropes.%s has no breaking_force", rope->name);
  }
  require_number(findings, kind, &tension);
  report_if(findings, tension.value > rope->material.breaking_force, INCIDENT_OVERLOAD, tension);
  tension.value = rope->material.breaking_force / tension.value;
  offer_finding(findings, kind, tension);
}

void find_friction(struct findings *findings, const struct model *model, const struct wheel *wheel,
                   struct finding used, bool slips) {
  used.reference = number_for(&model->limits.friction_used, wheel_own_name(wheel));
  bool is_named = model->limits.friction_used.count > 0 && isfinite(used.reference);
  if (!wheel_must_grip_in(findings->state, wheel) && !is_named) {
    return;
  }
  offer_finding(findings, FINDING_FRICTION_USED, used);
  findings->slipping = slips && !findings->slipping.found ? used : findings->slipping;
  struct finding *nearest = &findings->friction;
  if (isnan(used.reference)) {
    note_gap(findings, FINDING_FRICTION_USED, false, "it names no limit for %s", wheel->name);
  } else if (!nearest->found || used.value / used.reference > nearest->value / nearest->reference) {
    *nearest = used;
  }
}

void find_steady_grip(struct findings *findings, const struct model *model,
                      const struct wheel *wheel, double used) {
  struct finding finding = finding_at(isnan(used) ? wheel->friction : used, 0, wheel->name);
  bool slips = !(used <= wheel->friction + FRICTION_MARGIN);
  find_friction(findings, model, wheel, finding, slips);
  finding.reference = wheel->friction;
  report_if(findings, slips && wheel_must_grip_in(findings->state, wheel), INCIDENT_STEADY_SLIP,
            finding);
}

void find_steady_motor(struct findings *findings, const struct wheel *wheel, double force,
                       double speed) {
  double torque = force * wheel->radius - schedule_before(&wheel->torque, 0).x;
  double brake = schedule_before(&wheel->brake_torque, 0).x;
  torque += sign_of(speed) * brake;
  bool is_held = speed == 0 && wheel->backstop && torque * wheel_forward(wheel) > 0;
  double available = wheel->torque_limit + (speed == 0 ? brake : 0);
  report_if(findings, wheel->rim_speed.given && !is_held && fabs(torque) > available,
            torque * speed < 0 ? INCIDENT_STEADY_RUNAWAY : INCIDENT_STEADY_STALL,
            finding_at(fabs(torque), 0, wheel->name));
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
  if (tower->face != 0 && !tower->may_be_left) {
    load.value = fabs(load.value) < NO_LOAD ? 0 : load.value;
    offer_finding(findings, kind, load);
    report_if(findings, kind == FINDING_TOWER_LOAD && load.value <= 0, INCIDENT_LIFT_OFF, load);
  }
}

void find_clearance(struct findings *findings, const struct model *model, struct finding height) {
  struct terrain_cover cover = clearance_cover(model);
  if (!cover.is_enough) {
    note_gap(findings, FINDING_CLEARANCE, true, "the terrain covers only %.0f %% of the line",
             100 * cover.share);
  }
  require_number(findings, FINDING_CLEARANCE, &height);
  offer_finding(findings, FINDING_CLEARANCE, height);
  report_if(findings, height.value < 0, INCIDENT_GROUNDING, height);
}

void find_sag(struct findings *findings, struct finding sag) {
  offer_finding(findings, FINDING_SAG, sag);
  report_if(findings, sag.value > NOTABLE_SAG, INCIDENT_SAGGING, sag);
}

void find_lift(struct findings *findings, struct finding lift) {
  require_number(findings, FINDING_LIFT, &lift);
  offer_finding(findings, FINDING_LIFT, lift);
  report_if(findings, lift.value > NOTABLE_LIFT, INCIDENT_BELT_LIFT, lift);
}
