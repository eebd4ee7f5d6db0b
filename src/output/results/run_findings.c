// The findings that only a run has: of speeds, stops and slip.
#include "kernel/elements/machinery.h"
#include "output/results/noting.h"

static const double NOTABLE_MOVE = 0.01; // of a wheel's radius: less is no slip and no roll-back
static const double SETTLING = 0.1;      // of a stop's distance, by which a rim may then settle
static const double REBOUND = 0.01;      // likewise, backward against its brake

static bool has_slipped(const struct watch *watch, const struct model *model, int wheel) {
  return watch->wheels[wheel].slip.distance > NOTABLE_MOVE * model->wheels[wheel].radius;
}

static void report_departure(struct findings *findings, enum incident_kind kind,
                             struct departure departure, const struct wheel *wheel) {
  struct finding finding = finding_at(departure.value, departure.time, wheel->name);
  finding.reference = departure.wanted;
  report_if(findings, departure.value > 0, kind, finding);
}

// The motor is taken where it settles with the rim at the speed of the stall: from its present
// speed, since the coupling may be holding it down, unless it has been cut.
static void report_coupling_stall(struct findings *findings, const struct model *model, int index,
                                  struct departure stall) {
  const struct wheel *wheel = &model->wheels[index];
  const struct state *state = findings->state;
  struct motor_setting setting = motor_setting_at(model, state, index, stall.time);
  double rim_speed = stall.wanted - sign_of(stall.wanted) * stall.value;
  double from = state->time > state->wheels[index].trip_time ? wheel->motor.idle_speed
                                                             : state->wheels[index].rotor_speed;
  double speed = coupled_motor_speed(&wheel->motor, setting, rim_speed, from, 0);
  double torque = fabs(coupling_torque(&wheel->motor, setting.fill, speed, rim_speed));
  struct finding finding = finding_at(torque, stall.time, wheel->name);
  finding.reference = speed;
  report_if(findings, true, INCIDENT_COUPLING_STALL, finding);
}

static void note_unfinished(struct findings *findings, const char *event, const char *wheel) {
  for (int kind = 0; kind < FINDING_COUNT; kind++) {
    note_gap(findings, kind, false, "the run ends before %s %s", wheel, event);
  }
}

static void note_older_checkpoint(struct findings *findings, enum finding_kind kind,
                                  const struct watch *watch) {
  note_gap(findings, kind, false, "the checkpoint at time %.6g s did not keep all that it needs",
           watch->since);
}

// A speed that is still rising at the end has not been checked at its greatest.
static void find_runaway(struct findings *findings, const struct watch *watch,
                         const struct model *model, int index) {
  const struct wheel *wheel = &model->wheels[index];
  const struct governing *governing = &watch->wheels[index].governing;
  struct departure creep =
      governing_creep(governing, watch->time, machine_wave_time(&watch->machines, model, index));
  if (governing->runaway.value > 0) {
    report_departure(findings, INCIDENT_RUNAWAY, governing->runaway, wheel);
  } else {
    report_departure(findings, INCIDENT_CREEPING_RUNAWAY, creep, wheel);
  }
  if (creep.value > 0) {
    note_gap(findings, FINDING_SPEED, false, "the run ends while %s is still gathering speed",
             wheel->name);
  }
}

static void find_in_machinery(struct findings *findings, const struct watch *watch,
                              const struct model *model, int index) {
  const struct wheel *wheel = &model->wheels[index];
  const struct wheel_watch *own = &watch->wheels[index];
  const struct governing *governing = &own->governing;
  struct finding slip = finding_at(own->slip.distance, own->slip.time, wheel->name);
  offer_finding(findings, FINDING_ROPE_SLIP, slip);
  report_if(findings, has_slipped(watch, model, index), INCIDENT_ROPE_SLIP, slip);
  if (!wheel->follows) { // the main drive speaks for it
    find_runaway(findings, watch, model, index);
  }
  struct departure stall = governing_stall(governing, &own->rim);
  if (wheel_has_coupling(wheel) && stall.value > 0) {
    report_coupling_stall(findings, model, index, stall);
  } else {
    report_departure(findings, INCIDENT_STALL, stall, wheel);
  }
  bool is_starting =
      governing->lag.way != 0 && machine_ready_at(&watch->machines, model, index) > 0;
  if ((governing->lag.distance > 0 || is_starting) && stall.value == 0) {
    note_unfinished(findings, "has reached its speed", wheel->name);
  }
  struct finding back = finding_at(governing->overhauled, governing->overhauled_time, wheel->name);
  if (back.value > NOTABLE_MOVE * wheel->radius) {
    offer_finding(findings, FINDING_ROLL_BACK, back);
  }
  report_if(findings, back.value > 10 * NOTABLE_MOVE * wheel->radius,
            wheel_is_driven(wheel) ? INCIDENT_OVERHAULED : INCIDENT_BRAKE_SLIPS, back);
}

// Returns whether either is an incident. A rim without a brake settles as its rope does.
static bool find_straying(struct findings *findings, const struct wheel *wheel,
                          const struct braking *braking, bool at_rest, bool must_stop) {
  struct finding back = finding_at(braking->roll_back, braking->roll_back_time, wheel->name);
  struct finding on = finding_at(braking->run_on, braking->run_on_time, wheel->name);
  offer_finding(findings, FINDING_ROLL_BACK, back);
  offer_finding(findings, FINDING_RUN_ON, on);
  double least = NOTABLE_MOVE * wheel->radius;
  double settling = larger(least, SETTLING * braking->stop_distance);
  double rebound = wheel_has_brake_in(findings->state, wheel)
                       ? larger(least, REBOUND * braking->stop_distance)
                       : settling;
  bool rolls_back = back.value > (at_rest ? rebound : least);
  double far = larger(braking->stop_distance, wheel->radius) / 2;
  report_if(findings, must_stop && rolls_back,
            back.value > far ? INCIDENT_LONG_ROLL_BACK : INCIDENT_ROLL_BACK, back);
  report_if(findings, must_stop && on.value > settling,
            on.value > far ? INCIDENT_LONG_RUN_ON : INCIDENT_RUN_ON, on);
  return rolls_back || on.value > settling;
}

// The rim if that is still running, and otherwise the rope.
static struct finding what_moves(const struct wheel_watch *own, const struct wheel *wheel) {
  struct finding moving = finding_at(own->rim.speed, own->rim.time, wheel->name);
  if (own->braking.stopped && own->braking.rope_speed > 2 * fabs(own->rim.speed)) {
    moving.value = own->braking.rope_speed;
    format_text(moving.where, sizeof moving.where, "the rope on %s", wheel->name);
  }
  return moving;
}

static void find_in_stop(struct findings *findings, const struct watch *watch,
                         const struct model *model, int index) {
  const struct wheel *wheel = &model->wheels[index];
  const struct wheel_watch *own = &watch->wheels[index];
  const struct braking *braking = &own->braking;
  bool at_rest = braking_is_at_rest(braking, watch->time);
  bool must_stop = index == model->drive; // plain wheels without brakes are only being let go
  FOR_EACH_WORKING_WHEEL (other, &watch->machines, model, index) {
    must_stop |= wheel_has_brake_in(findings->state, &model->wheels[other]);
    findings->has_spoilt_stop |= has_slipped(watch, model, other);
  }
  if (braking->trip_speed != 0) {
    double lost = fabs(braking->trip_speed) - (braking->is_still ? 0 : fabs(own->rim.speed));
    offer_finding(findings, FINDING_LEAST_DECELERATION,
                  finding_at(braking->rest_time > 0 ? lost / braking->rest_time : 0,
                             braking->trip_time + braking->rest_time, wheel->name));
  }
  bool has_strayed = find_straying(findings, wheel, braking, at_rest, must_stop);
  static const enum finding_kind OF_THE_STOP[] = {FINDING_LEAST_DECELERATION, FINDING_ROLL_BACK,
                                                  FINDING_RUN_ON};
  for (int count = 0; count < 3; count++) {
    if (!at_rest) {
      note_gap(findings, OF_THE_STOP[count], true, "the run ends before %s is at rest",
               wheel->name);
    } else if (braking->trip_time < watch->since) {
      note_older_checkpoint(findings, OF_THE_STOP[count], watch);
    }
  }
  if (must_stop && !at_rest) {
    findings->moving = what_moves(own, wheel);
    report_if(findings, !has_strayed && !braking->is_still, INCIDENT_NO_STOP, findings->moving);
    note_unfinished(findings, "is at rest", wheel->name);
  }
}

static void find_in_wheel(struct findings *findings, const struct watch *watch,
                          const struct model *model, const struct state *state, int index) {
  const struct wheel *wheel = &model->wheels[index];
  const struct wheel_watch *own = &watch->wheels[index];
  if (wheel_must_grip_in(state, wheel)) {
    find_in_machinery(findings, watch, model, index);
  }
  if (watch_leads_stop(watch, model, state, index)) {
    find_in_stop(findings, watch, model, index);
  }
  if (wheel->inertia > 0 || wheel->rim_speed.given) {
    offer_finding(findings, FINDING_DECELERATION,
                  finding_at(own->deceleration.value, own->deceleration.time, wheel->name));
  }
  report_if(findings, own->parting.time > 0, INCIDENT_LIFT_OFF,
            finding_at(0, own->parting.time, wheel->name));
}

void find_in_run(struct findings *findings, const struct channels *channels,
                 const struct extremes *extremes, const struct watch *watch,
                 const struct state *state) {
  const struct model *model = channels->model;
  *findings = (struct findings){.state = state, .absence = "nothing in this run gives it a value"};
  find_in_accidents(findings, model);
  for (int index = 0; index < channels->count; index++) {
    const struct channel *channel = &channels->items[index];
    const struct extreme *extreme = &extremes->items[index];
    int subject = channel->subject;
    if (channel->role == ROLE_RIM_SPEED && wheel_must_grip_in(state, &model->wheels[subject])) {
      offer_size(findings, FINDING_SPEED,
                 finding_at(extreme->least, extreme->time_of_least, channel->owner),
                 finding_at(extreme->greatest, extreme->time_of_greatest, channel->owner));
    } else if (channel->role == ROLE_FRICTION_USED) {
      struct extreme used = judged_extreme(extremes, channels, index);
      find_friction(findings, model, &model->wheels[subject],
                    finding_at(used.greatest, used.time_of_greatest, channel->owner),
                    has_slipped(watch, model, subject));
    } else if (channel->role == ROLE_ACCELERATION) {
      find_in_wheel(findings, watch, model, state, subject);
    } else if (channel->role == ROLE_CARRIER_ACCELERATION) {
      const struct deceleration *own = &watch->carriers[subject];
      offer_finding(findings, FINDING_DECELERATION,
                    finding_near(own->value, own->time, channel->owner, own->place));
    } else if (channel->role == ROLE_RIDER_SPEED || channel->role == ROLE_RIDER_DECELERATION) {
      offer_finding(findings,
                    channel->role == ROLE_RIDER_SPEED ? FINDING_SPEED : FINDING_DECELERATION,
                    finding_near(extreme->greatest, extreme->time_of_greatest, channel->owner,
                                 extreme->place_of_greatest));
    }
  }
  if (watch->since > 0 && model->carrier_count > 0) {
    note_older_checkpoint(findings, FINDING_DECELERATION, watch);
  }
  find_in_channels(findings, channels, extremes, state);
}
