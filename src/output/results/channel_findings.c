// The findings that lie in the extremes of the channels, and those of an equilibrium.
#include "output/results/noting.h"

#include "kernel/contact/groove.h"
#include "kernel/measure/cuts.h"

static bool end_is_loose(const struct model *model, const struct state *state, int block) {
  const struct point *point = &model->points[block];
  int ropes = 0;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int mark = 0; mark < rope->mark_count; mark++) {
      ropes += rope_block(model, rope, rope->marks[mark].node) == block;
    }
  }
  return point->mass == 0 && point->rider < 0 && !point->body.given &&
         !in_force(state, &point->force)->given && ropes < 2 &&
         (point->held_axes == 0 || isfinite(point->release_at));
}

// A machine's rope is meant to be taut. Any other is, if it has been and has no loose end.
static bool has_gone_slack(const struct model *model, const struct state *state, int index,
                           const struct extreme *tension) {
  const struct rope *rope = &model->ropes[index];
  if (tension->least > 0 || rope_is_rod(rope) ||
      tension->time_of_least > time_given_up(model, state, index)) {
    return false;
  }
  if (model->drive >= 0 && index == model->rope_count - 1) {
    return true;
  }
  if (!rope->closed && (end_is_loose(model, state, rope_block(model, rope, 0)) ||
                        end_is_loose(model, state, rope_block(model, rope, rope->element_count)))) {
    return false;
  }
  bool is_driven = false;
  for (int passage = 0; passage < rope->passage_count; passage++) {
    is_driven |= wheel_must_grip_in(
        state, &model->wheels[model->passages[rope->first_passage + passage].wheel]);
  }
  return model->settings.start == START_AS_LAID ? is_driven && tension->time_of_least > 0
                                                : is_driven || tension->time_of_least > 0;
}

static void find_at_wheel(struct findings *findings, const struct wheel *wheel,
                          const struct channel *channel, const struct extreme *extreme) {
  const char *where = channel->role == ROLE_ROLLER_LOAD ? channel->name : channel->owner;
  struct finding least = finding_at(extreme->least, extreme->time_of_least, where);
  struct finding greatest = finding_at(extreme->greatest, extreme->time_of_greatest, where);
  if (channel->role == ROLE_TOWER_LOAD) {
    find_load(findings, FINDING_TOWER_LOAD, wheel, least);
    if (wheel->is_saddle) {
      offer_finding(findings, FINDING_SADDLE_LOAD, greatest);
    }
  } else if (channel->role == ROLE_ROLLER_LOAD) {
    find_load(findings, FINDING_ROLLER_LOAD, wheel, least);
    offer_finding(findings, FINDING_GREATEST_ROLLER_LOAD, greatest);
  } else if (channel->role == ROLE_SIDE_FORCE) {
    offer_size(findings, FINDING_SIDE_FORCE, least, greatest);
  } else {
    find_travel(findings, wheel, least, greatest);
  }
}

static struct finding least_near(const struct extreme *extreme, const char *subject) {
  return finding_near(extreme->least, extreme->time_of_least, subject, extreme->place_of_least);
}

static struct finding greatest_near(const struct extreme *extreme, const char *subject) {
  return finding_near(extreme->greatest, extreme->time_of_greatest, subject,
                      extreme->place_of_greatest);
}

static void find_in_channel(struct findings *findings, const struct model *model,
                            const struct channel *channel, const struct extreme *extreme) {
  switch (channel->role) {
  case ROLE_LEAST_TENSION:
    report_if(findings, has_gone_slack(model, findings->state, channel->subject, extreme),
              INCIDENT_SLACK, least_near(extreme, channel->owner));
    break;
  case ROLE_GREATEST_TENSION:
    find_strength(findings, &model->ropes[channel->subject],
                  greatest_near(extreme, channel->owner));
    break;
  case ROLE_TOWER_LOAD:
  case ROLE_ROLLER_LOAD:
  case ROLE_SIDE_FORCE:
  case ROLE_TRAVEL:
    find_at_wheel(findings, &model->wheels[channel->subject], channel, extreme);
    break;
  case ROLE_LEAN:
    report_if(findings, extreme->greatest > STEEPEST_LEAN, INCIDENT_THROWN_OFF,
              finding_at(extreme->greatest, extreme->time_of_greatest, channel->owner));
    break;
  case ROLE_SWING:
    offer_size(findings, FINDING_SWING, least_near(extreme, channel->name),
               greatest_near(extreme, channel->name));
    break;
  case ROLE_GRIP_PULL:
    offer_size(findings, FINDING_GRIP_PULL, least_near(extreme, channel->owner),
               greatest_near(extreme, channel->owner));
    break;
  case ROLE_WHEEL_LOAD:
    offer_finding(findings, FINDING_WHEEL_LOAD, greatest_near(extreme, channel->owner));
    break;
  case ROLE_CLEARANCE:
    find_clearance(findings, model, least_near(extreme, channel->name));
    break;
  case ROLE_SAG:
    find_sag(findings, greatest_near(extreme, "ropes.belt"));
    break;
  case ROLE_LIFT:
    find_lift(findings, greatest_near(extreme, "ropes.belt"));
    break;
  default:
    break;
  }
}

static void report_derailment(struct findings *findings, const struct wheel *wheel,
                              const struct groove_state *groove) {
  enum incident_kind kind = groove->pulled_out ? INCIDENT_PULLED_OUT
                            : groove->derailed ? INCIDENT_DERAILMENT
                                               : INCIDENT_LEFT_ASIDE;
  report_if(findings, true, kind,
            finding_at(groove->pulled_out ? STEEPEST_FLEET : fabs(groove->offset), groove->time,
                       wheel->name));
}

// The passages of one tower follow each other, and only the first that the rope has left is told
// of.
static void find_derailments(struct findings *findings, const struct model *model,
                             const struct state *state) {
  const struct groove_state *first = NULL;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    const struct wheel *wheel = &model->wheels[passage->wheel];
    const struct groove_state *groove = &state->grooves[index];
    if (rope_has_left_sideways(passage, groove) &&
        groove->time <= time_given_up(model, state, passage->rope) &&
        (!first || groove->time < first->time)) {
      first = groove;
    }
    bool goes_on = wheel->tower >= 0 && index + 1 < model->passage_count &&
                   model->wheels[passage[1].wheel].tower == wheel->tower;
    if (first && !goes_on) {
      report_derailment(findings, wheel, first);
      first = NULL;
    }
  }
}

static void find_at_rider(struct findings *findings, const struct model *model,
                          const struct state *state, const struct channel *channel,
                          const struct extreme *load) {
  const struct rider_state *own = &state->riders[channel->subject];
  double round_off = 1e-5 * model->ropes[model->riders[channel->subject].rope].force_scale;
  report_if(findings, load->least < -round_off, INCIDENT_RIDER_LIFT,
            least_near(load, channel->owner));
  report_if(findings, own->end_time >= 0, INCIDENT_RIDER_END,
            finding_at(0, own->end_time, channel->owner));
  report_if(findings, own->caught_time >= 0, INCIDENT_RIDER_CAUGHT,
            finding_at(0, own->caught_time, channel->owner));
  report_if(findings, own->meet_time >= 0, INCIDENT_RIDERS_MEET,
            finding_at(0, own->meet_time, channel->owner));
}

void find_in_channels(struct findings *findings, const struct channels *channels,
                      const struct extremes *extremes, const struct state *state) {
  for (int index = 0; index < channels->count; index++) {
    struct extreme judged = judged_extreme(extremes, channels, index);
    find_in_channel(findings, channels->model, &channels->items[index], &judged);
    if (channels->items[index].role == ROLE_RIDER_LOAD) {
      find_at_rider(findings, channels->model, state, &channels->items[index],
                    &extremes->items[index]);
    }
    double since = channels->items[index].role == ROLE_NONE ? 0 : extremes->items[index].since;
    for (int kind = 0; since > 0 && kind < FINDING_COUNT; kind++) {
      note_gap(findings, kind, false, "the checkpoint at time %.6g s lacked some results", since);
    }
  }
  find_derailments(findings, channels->model, state);
  find_at_winches(findings, channels->model, state);
  find_at_grips(findings, channels, extremes, state);
  find_at_carriages(findings, channels->model, state);
}

// N: an equilibrium leaves out the resistance of towers and idlers, which helps to hold a line.
static double holding_resistance(const struct channels *channels) {
  const struct model *model = channels->model;
  double force = model->idler_count > 0 ? INFINITY : 0; // the line calculation judges its motor
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    force +=
        wheel->tower < 0 || wheel->is_saddle ? 0 : wheel->friction * channels->wheels[index].load;
  }
  return force;
}

void find_in_equilibrium(struct findings *findings, const struct channels *channels,
                         const struct extremes *extremes, const struct state *state) {
  const struct model *model = channels->model;
  *findings = (struct findings){.absence = "an equilibrium gives it no value; use run"};
  find_in_channels(findings, channels, extremes, state);
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    const struct wheel_reading *reading = &channels->wheels[index];
    if (wheel->tower < 0) {
      if (!wheel->is_drum) {
        find_steady_grip(findings, model, wheel, reading->friction_used);
      }
      double force = larger(0, fabs(reading->pull) - holding_resistance(channels));
      find_steady_motor(findings, wheel, sign_of(reading->pull) * force, 0);
    }
  }
}
