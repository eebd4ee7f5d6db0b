#include "results/findings.h"

#include "results/noting.h"

// Less than this share of a wheel's radius is no slip and no roll-back.
static const double NOTABLE_MOVE = 0.01;

bool finding_is_least(enum finding_kind kind) {
  return kind != FINDING_FRICTION_USED && kind != FINDING_DECELERATION && kind != FINDING_SWING &&
         kind != FINDING_SAG && kind != FINDING_GREATEST_TRAVEL;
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
    offer_finding(findings, FINDING_FRICTION_USED, greatest);
    break;
  case ROLE_TOWER_LOAD:
    find_load(findings, FINDING_TOWER_LOAD, &model->wheels[channel->subject], least);
    break;
  case ROLE_ROLLER_LOAD:
    find_load(findings, FINDING_ROLLER_LOAD, &model->wheels[channel->subject],
              finding_at(least.value, least.time, channel->name));
    break;
  case ROLE_SWING:
    offer_finding(
        findings, FINDING_SWING,
        finding_near(fabs(least.value), least.time, channel->name, extreme->place_of_least));
    offer_finding(findings, FINDING_SWING,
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
  offer_finding(
      findings, FINDING_DECELERATION,
      finding_at(braking->greatest_deceleration, braking->greatest_deceleration_time, wheel->name));
  if (braking->tripped && braking->trip_speed != 0) {
    offer_finding(findings, FINDING_LEAST_DECELERATION,
                  finding_at(braking_mean_deceleration(braking),
                             braking->trip_time + braking->stop_time, wheel->name));
  }
  // A wheel without brakes is only being let go.
  bool has_brakes =
      braking->wheel == model->drive || wheel->brake_count > 0 || wheel->brake_torque.given;
  report_if(findings, has_brakes && braking->tripped && !braking->stopped, INCIDENT_NO_STOP,
            finding_at(braking->speed, braking->time, wheel->name));
  struct finding sliding = finding_at(braking->slips[braking->wheel].speed, braking->time, "");
  format_text(sliding.where, sizeof sliding.where, "the rope on %s", wheel->name);
  report_if(findings, braking->stopped && sliding.value > 0.01 * fabs(braking->trip_speed),
            INCIDENT_NO_STOP, sliding);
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
