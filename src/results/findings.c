#include "results/findings.h"

#include "results/clearance.h"

// Less than this share of a wheel's radius is no slip and no roll-back.
static const double NOTABLE_MOVE = 0.01;
static const double NOTABLE_SAG = 0.1;
static const double NOTABLE_LIFT = 0.01; // m
static const double NO_LOAD = 1e-3;      // N: what round-off leaves of a mean over a window

bool finding_is_least(enum finding_kind kind) {
  return kind != FINDING_FRICTION_USED && kind != FINDING_DECELERATION && kind != FINDING_SWING &&
         kind != FINDING_SAG && kind != FINDING_GREATEST_TRAVEL;
}

static struct finding finding_at(double value, double time, const char *where) {
  struct finding finding = {.found = true, .value = value, .time = time};
  format_text(finding.where, sizeof finding.where, "%s", where);
  return finding;
}

static struct finding finding_near(double value, double time, const char *subject, vec3 place) {
  struct finding finding = finding_at(value, time, "");
  format_text(finding.where, sizeof finding.where, "%s near (%.1f, %.1f, %.1f)", subject, place.x,
              place.y, place.z);
  return finding;
}

static void offer(struct findings *findings, enum finding_kind kind, struct finding finding) {
  struct finding *worst = &findings->worst[kind];
  bool is_worse =
      finding_is_least(kind) ? finding.value < worst->value : finding.value > worst->value;
  if (isfinite(finding.value) && (!worst->found || is_worse)) {
    *worst = finding;
  }
}

// Lift-offs can be many, and must leave room for the rest.
static void report_if(struct findings *findings, bool happened, enum incident_kind kind,
                      struct finding finding) {
  if (happened && findings->incident_count <
                      (kind == INCIDENT_LIFT_OFF ? INCIDENT_LIMIT / 2 : INCIDENT_LIMIT)) {
    findings->incidents[findings->incident_count++] = (struct incident){kind, finding};
  }
}

static void find_strength(struct findings *findings, const struct rope *rope,
                          struct finding tension) {
  report_if(findings, tension.value > rope->material.breaking_force, INCIDENT_OVERLOAD, tension);
  tension.value = rope->material.breaking_force / tension.value;
  offer(findings, FINDING_SAFETY_FACTOR, tension);
}

static void find_travel(struct findings *findings, const struct wheel *wheel, struct finding least,
                        struct finding greatest) {
  if (wheel->slide.given) {
    offer(findings, FINDING_LEAST_TRAVEL, least);
    offer(findings, FINDING_GREATEST_TRAVEL, greatest);
    report_if(findings, least.value < wheel->slide.stroke[0] + 1e-6, INCIDENT_END_STOP, least);
    report_if(findings, greatest.value > wheel->slide.stroke[1] - 1e-6, INCIDENT_END_STOP,
              greatest);
  }
}

static void find_load(struct findings *findings, enum finding_kind kind, const struct wheel *tower,
                      struct finding load) {
  if (tower->face != 0) {
    load.value = fabs(load.value) < NO_LOAD ? 0 : load.value;
    offer(findings, kind, load);
    report_if(findings, kind == FINDING_TOWER_LOAD && load.value <= 0, INCIDENT_LIFT_OFF, load);
  }
}

static void find_clearance(struct findings *findings, struct finding height) {
  offer(findings, FINDING_CLEARANCE, height);
  report_if(findings, height.value < 0, INCIDENT_GROUNDING, height);
}

static void find_sag(struct findings *findings, struct finding sag) {
  offer(findings, FINDING_SAG, sag);
  report_if(findings, sag.value > NOTABLE_SAG, INCIDENT_SAGGING, sag);
}

static void find_lift(struct findings *findings, struct finding lift) {
  report_if(findings, lift.value > NOTABLE_LIFT, INCIDENT_BELT_LIFT, lift);
}

static void find_in_channel(struct findings *findings, const struct model *model,
                            const struct channel *channel, const struct extreme *extreme) {
  struct finding least = finding_at(extreme->least, extreme->time_of_least, channel->owner);
  struct finding greatest =
      finding_at(extreme->greatest, extreme->time_of_greatest, channel->owner);
  switch (channel->role) {
  case ROLE_LEAST_TENSION: // only a ropeway's or conveyor's is meant to stay taut
    report_if(findings,
              model->drive >= 0 && channel->subject == model->rope_count - 1 && least.value <= 0,
              INCIDENT_SLACK, finding_near(0, least.time, channel->owner, extreme->place_of_least));
    break;
  case ROLE_GREATEST_TENSION:
    find_strength(
        findings, &model->ropes[channel->subject],
        finding_near(greatest.value, greatest.time, channel->owner, extreme->place_of_greatest));
    break;
  case ROLE_FRICTION_USED:
    offer(findings, FINDING_FRICTION_USED, greatest);
    break;
  case ROLE_TOWER_LOAD:
    find_load(findings, FINDING_TOWER_LOAD, &model->wheels[channel->subject], least);
    break;
  case ROLE_ROLLER_LOAD:
    find_load(findings, FINDING_ROLLER_LOAD, &model->wheels[channel->subject],
              finding_at(least.value, least.time, channel->name));
    break;
  case ROLE_SWING:
    offer(findings, FINDING_SWING,
          finding_near(fabs(least.value), least.time, channel->name, extreme->place_of_least));
    offer(findings, FINDING_SWING,
          finding_near(fabs(greatest.value), greatest.time, channel->name,
                       extreme->place_of_greatest));
    break;
  case ROLE_CLEARANCE:
    find_clearance(findings,
                   finding_near(least.value, least.time, channel->name, extreme->place_of_least));
    break;
  case ROLE_SAG:
    find_sag(findings,
             finding_near(greatest.value, greatest.time, "ropes.belt", extreme->place_of_greatest));
    break;
  case ROLE_LIFT:
    find_lift(findings, finding_near(greatest.value, greatest.time, "ropes.belt",
                                     extreme->place_of_greatest));
    break;
  case ROLE_TRAVEL:
    find_travel(findings, &model->wheels[channel->subject], least, greatest);
    break;
  default:
    break;
  }
}

static void find_in_braking(struct findings *findings, const struct model *model,
                            const struct braking *braking) {
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    const struct slip_record *slip = &braking->slips[index];
    report_if(findings, wheel_must_grip(wheel) && slip->distance > NOTABLE_MOVE * wheel->radius,
              INCIDENT_ROPE_SLIP, finding_at(slip->distance, slip->time, wheel->name));
  }
  if (braking->wheel < 0) {
    return;
  }
  const struct wheel *wheel = &model->wheels[braking->wheel];
  offer(
      findings, FINDING_DECELERATION,
      finding_at(braking->greatest_deceleration, braking->greatest_deceleration_time, wheel->name));
  if (braking->tripped && braking->trip_speed != 0) {
    offer(findings, FINDING_LEAST_DECELERATION,
          finding_at(braking_mean_deceleration(braking), braking->trip_time + braking->stop_time,
                     wheel->name));
  }
  // A wheel without brakes is only being let go.
  bool has_brakes =
      braking->wheel == model->drive || wheel->brake_count > 0 || wheel->brake_torque.given;
  report_if(findings, has_brakes && braking->tripped && !braking->stopped, INCIDENT_NO_STOP,
            finding_at(braking->speed, braking->time, wheel->name));
  report_if(findings, has_brakes && braking->roll_back > NOTABLE_MOVE * wheel->radius,
            INCIDENT_ROLL_BACK,
            finding_at(braking->roll_back, braking->roll_back_time, wheel->name));
  report_if(findings, braking->overhauled > 10 * NOTABLE_MOVE * wheel->radius, INCIDENT_OVERHAULED,
            finding_at(braking->overhauled, braking->overhauled_time, wheel->name));
}

void find_in_channels(struct findings *findings, const struct channels *channels,
                      const struct extremes *extremes, const struct braking *braking) {
  CLEAR(findings, 1);
  if (braking) {
    find_in_braking(findings, channels->model, braking);
  }
  for (int index = 0; index < channels->count; index++) {
    if (channels->items[index].role != ROLE_NONE) {
      find_in_channel(findings, channels->model, &channels->items[index], &extremes->items[index]);
    }
  }
}

// The towers are the wheels after the bullwheels, by rising x and then by side.
static void find_in_line_towers(struct findings *findings, const struct model *model,
                                const struct line_solution *line) {
  int site = 0;
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *tower = &model->wheels[index];
    if (tower->tower == index) {
      int side = site % 2;
      int support = 1 + site++ / 2;
      double load = tower->face * sign_of(line_turn(line, side, support)) *
                    vec_length(line_tower_force(line, side, support));
      find_load(findings, FINDING_TOWER_LOAD, tower, finding_at(load, 0, tower->name));
      find_load(
          findings, FINDING_ROLLER_LOAD, tower,
          finding_at(tower->roller_count > 0 ? load / tower->roller_count : NAN, 0, tower->name));
    }
  }
}

// Carriers are smeared, so one is taken to hang at every place of the rope.
static void find_line_clearance(struct findings *findings, const struct model *model,
                                const struct line_solution *line) {
  enum { SAMPLES = 400 };
  struct clearance clearance = no_clearance();
  for (int place = 0; place < 2 * line->span_count; place++) {
    const struct catenary *span =
        &line->spans[place / line->span_count][place % line->span_count].catenary;
    vec3 from = span->from;
    clearance_offer(&clearance, &model->terrain, from);
    for (int sample = 1; sample <= SAMPLES; sample++) {
      vec3 to = catenary_position(span, span->length * sample / SAMPLES);
      clearance_offer_segment(&clearance, &model->terrain, from, to);
      from = to;
    }
  }
  const struct carrier *carrier =
      model->carrier_count > 0 ? &model->carriers[model->carrier_count - 1] : NULL;
  double drop =
      carrier ? carrier->swinging_share * carrier->hanger.free_length + carrier->depth : 0;
  find_clearance(findings,
                 finding_near(clearance.height - drop, 0,
                              carrier ? "clearance.carriers" : "clearance.rope", clearance.place));
}

void find_in_line(struct findings *findings, const struct model *model,
                  const struct line_design *design, const struct line_solution *line) {
  CLEAR(findings, 1);
  struct finding tension = {0};
  for (int place = 0; place < 4 * line->span_count; place++) {
    const struct line_span *span = &line->spans[place % 2][place / 4];
    bool upper = place / 2 % 2;
    double value = vec_length(upper ? span->upper_force : span->lower_force);
    tension = value > tension.value ? finding_near(value, 0, "ropes.haul",
                                                   upper ? span->catenary.to : span->catenary.from)
                                    : tension;
  }
  find_strength(findings, &model->ropes[model->rope_count - 1], tension);
  offer(findings, FINDING_FRICTION_USED,
        finding_at(line_drive(design, line).friction_used, 0, model->wheels[model->drive].name));
  struct finding travel = finding_at(line->travel, 0, model->wheels[model->tensioner].name);
  find_travel(findings, &model->wheels[model->tensioner], travel, travel);
  find_in_line_towers(findings, model, line);
  const struct finding *load = &findings->worst[FINDING_TOWER_LOAD];
  if (model->terrain.corner_count > 0 && !(load->found && load->value <= 0)) {
    find_line_clearance(findings, model, line);
  }
}

void find_in_belt_line(struct findings *findings, const struct model *model,
                       const struct belt_line *line) {
  CLEAR(findings, 1);
  const struct belt_sample *tightest = line->samples;
  const struct belt_sample *highest = line->samples;
  for (const struct belt_sample *at = line->samples; at < line->samples + line->count; at++) {
    tightest = at->tension > tightest->tension ? at : tightest;
    highest = at->lift > highest->lift ? at : highest;
  }
  find_strength(findings, model->ropes,
                finding_near(tightest->tension, 0, "ropes.belt", tightest->at));
  find_lift(findings, finding_near(highest->lift, 0, "ropes.belt", highest->at));
  find_sag(findings, finding_near(line->sag, 0, "ropes.belt", line->samples[line->slackest].at));
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    double used = line->pulleys[index].friction_used;
    offer(findings, FINDING_FRICTION_USED,
          finding_at(!wheel_must_grip(wheel) ? NAN
                     : isnan(used)           ? wheel->friction
                                             : used,
                     0, wheel->name));
  }
  struct finding travel = finding_at(line->travel, 0, model->wheels[model->tensioner].name);
  find_travel(findings, &model->wheels[model->tensioner], travel, travel);
}
