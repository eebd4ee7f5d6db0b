// The findings of the classical calculations.
#include "kernel/contact/groove.h"
#include "kernel/elements/machinery.h"
#include "machines/conveyor/belt_checks.h"
#include "output/results/noting.h"

static const char NOT_IN_LINE[] = "the line calculation gives it no value; use run";

static void find_in_drive(struct findings *findings, const struct wheel *wheel, double pull,
                          double speed) {
  find_steady_motor(findings, wheel, pull, speed);
  int fault = coupled_speed_fault(wheel, speed);
  struct finding slip = finding_at(speed, 0, wheel->name);
  slip.reference = steady_motor_speed(wheel, speed);
  report_if(findings, fault != 0,
            fault > 0 ? INCIDENT_STEADY_COUPLING_RUNAWAY : INCIDENT_STEADY_COUPLING_STALL, slip);
  if (speed != 0) {
    offer_finding(findings, FINDING_SPEED, finding_at(fabs(speed), 0, wheel->name));
  }
}

// Plain parts may stand beside a ropeway, and the calculation knows nothing of them.
static void note_other_parts(struct findings *findings, const struct model *model) {
  static const char WHY[] = "the line calculation leaves out";
  if (model->rope_count > 1 && model->ropes->track_count == 0) {
    note_gap(findings, FINDING_SAFETY_FACTOR, true, "%s ropes.%s", WHY, model->ropes->name);
  }
  const struct rope *haul = &model->ropes[model->rope_count - 1];
  for (int index = 0; index < haul->stations[END_BOTTOM].wheel; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (wheel_must_grip(wheel)) {
      note_gap(findings, FINDING_FRICTION_USED, true, "%s %s", WHY, wheel->name);
      note_gap(findings, FINDING_SPEED, true, "%s %s", WHY, wheel->name);
    }
    if (wheel->slide.given && !wheel_holds_end(wheel)) {
      note_gap(findings, FINDING_LEAST_TRAVEL, true, "%s %s", WHY, wheel->name);
      note_gap(findings, FINDING_GREATEST_TRAVEL, true, "%s %s", WHY, wheel->name);
    }
  }
}

// A groove whose friction is not given cannot be judged.
static void find_in_line_drive(struct findings *findings, const struct model *model,
                               const struct ropeway_line *line) {
  const struct wheel *wheel = &model->wheels[model->drive];
  double used = line->envelope.stations[line->design.drive_end].friction_used;
  if (wheel->friction > 0) {
    find_steady_grip(findings, model, wheel, used);
  } else if (isfinite(used)) {
    find_friction(findings, model, wheel, finding_at(used, 0, wheel->name), false);
  }
  find_in_drive(findings, wheel, line_motor_force(model, line), line->design.speed);
}

// How the brakes of two wheels share a stop depends on their delays, and on the rope's waves.
static void find_in_return_wheel(struct findings *findings, const struct model *model,
                                 const struct ropeway_line *line) {
  int end = !line->design.drive_end;
  const struct wheel *wheel =
      &model->wheels[model->ropes[model->rope_count - 1].stations[end].wheel];
  if (wheel_has_brake(wheel)) {
    find_steady_grip(findings, model, wheel, line->envelope.stations[end].friction_used);
  }
  if (wheel->brake_count > 0 && line->design.acceleration * line->design.speed < 0) {
    note_gap(findings, FINDING_FRICTION_USED, true,
             "the line calculation leaves the brakes of %s open; use run", wheel->name);
  }
}

static void find_at_line_tower(struct findings *findings, const struct tower_envelope *tower) {
  const struct wheel *wheel = tower->wheel;
  double share = wheel->roller_count > 0 ? 1.0 / wheel->roller_count : NAN;
  double heaviest = larger(fabs(tower->load.least), tower->load.greatest);
  find_load(findings, FINDING_TOWER_LOAD, wheel, finding_at(tower->load.least, 0, wheel->name));
  find_load(findings, FINDING_ROLLER_LOAD, wheel,
            finding_at(share * tower->load.least, 0, wheel->name));
  offer_finding(findings, FINDING_GREATEST_ROLLER_LOAD,
                finding_at(share * heaviest, 0, wheel->name));
  offer_size(findings, FINDING_SIDE_FORCE, finding_at(tower->force[1].least, 0, wheel->name),
             finding_at(tower->force[1].greatest, 0, wheel->name));
  report_if(findings, tower->fleet_angle > sin(STEEPEST_FLEET), INCIDENT_PULLED_OUT,
            finding_at(STEEPEST_FLEET, 0, wheel->name));
  report_if(findings, wheel->turns_line && tower->lean > STEEPEST_LEAN, INCIDENT_THROWN_OFF,
            finding_at(tower->lean, 0, wheel->name));
}

static void find_line_clearance(struct findings *findings, const struct model *model,
                                const struct ropeway_line *line) {
  struct clearance least = no_clearance();
  for (int place = 0; place < 2 * line->solution.span_count; place++) {
    const struct clearance *own = &line->envelope.spans[place % 2][place / 2].clearance;
    least = own->height < least.height || isnan(own->height) ? *own : least;
  }
  const char *subject = line->loads.carrier_count > 0 ? "clearance.carriers" : "clearance.rope";
  find_clearance(findings, model, finding_near(least.height, 0, subject, least.place));
}

void find_in_line(struct findings *findings, const struct model *model,
                  const struct ropeway_line *line) {
  *findings = (struct findings){.absence = NOT_IN_LINE};
  const struct line_envelope *envelope = &line->envelope;
  for (int kind = 0; kind < FINDING_COUNT && !envelope->is_whole; kind++) {
    note_gap(findings, kind, true, "the line does not hang with single carriers at every place");
  }
  const struct span_envelope *tightest = envelope->spans[SIDE_UP];
  for (int place = 0; place < 2 * line->solution.span_count; place++) {
    const struct span_envelope *span = &envelope->spans[place % 2][place / 2];
    tightest = is_new_maximum(span->peak_tension, tightest->peak_tension) ? span : tightest;
  }
  find_strength(findings, &model->ropes[model->rope_count - 1],
                finding_near(tightest->peak_tension, 0, "ropes.haul", tightest->peak_place));
  find_in_line_drive(findings, model, line);
  find_in_return_wheel(findings, model, line);
  note_other_parts(findings, model);
  double capacity =
      model->carrier_count > 0 ? model->carriers[model->carrier_count - 1].grip_capacity : 0;
  report_if(findings, capacity > 0 && envelope->grip_pull > capacity, INCIDENT_STEADY_GRIP_SLIP,
            finding_near(envelope->grip_pull, 0, "a carrier", envelope->grip_place));
  const struct wheel *tensioner = &model->wheels[model->tensioner];
  find_travel(findings, tensioner, finding_at(envelope->travel.least, 0, tensioner->name),
              finding_at(envelope->travel.greatest, 0, tensioner->name));
  for (int site = 0; site < 2 * (line->solution.span_count - 1); site++) {
    find_at_line_tower(findings, &envelope->towers[site % 2][site / 2]);
  }
  const struct finding *load = &findings->worst[FINDING_TOWER_LOAD];
  findings->holds_rope_down = load->found && load->value <= 0;
  if (model->terrain.corner_count > 0 &&
      (!findings->holds_rope_down || isfinite(model->limits.clearance))) {
    find_line_clearance(findings, model, line);
  }
}

static void find_along_belt(struct findings *findings, const struct model *model,
                            const struct belt_line *line) {
  const struct belt_sample *tightest = line->samples;
  const struct belt_sample *highest = line->samples;
  for (const struct belt_sample *at = line->samples; at < line->samples + line->count; at++) {
    tightest = is_new_maximum(at->tension, tightest->tension) ? at : tightest;
    highest = is_new_maximum(at->lift, highest->lift) ? at : highest;
  }
  find_strength(findings, model->ropes,
                finding_near(tightest->tension, 0, "ropes.belt", tightest->at));
  find_lift(findings, finding_near(highest->lift, 0, "ropes.belt", highest->at));
  find_sag(findings, finding_near(line->sag, 0, "ropes.belt", line->samples[line->slackest].at));
  for (int index = 0; index < model->wheel_count; index++) {
    find_steady_grip(findings, model, &model->wheels[index], line->pulleys[index].friction_used);
  }
  struct finding travel = finding_at(line->travel, 0, model->wheels[model->tensioner].name);
  find_travel(findings, &model->wheels[model->tensioner], travel, travel);
}

void find_at_friction_bounds(struct findings *findings, const struct model *model,
                             const struct belt_line *line) {
  for (int bound = 0; line->bounds && bound < 2; bound++) {
    find_along_belt(findings, model, &line->bounds[bound]);
    find_in_belt_design(findings, design_of_line(model, &line->bounds[bound]));
  }
}

void find_in_belt_line(struct findings *findings, const struct model *model,
                       const struct belt_line *line) {
  *findings = (struct findings){.absence = NOT_IN_LINE};
  find_along_belt(findings, model, line);
  find_in_drive(findings, &model->wheels[model->drive], line_motor_pull(model, line), line->speed);
  find_at_friction_bounds(findings, model, line);
}
