#include "output/storage/checkpoint_watch.h"

#define WHEEL(...) FIELD(struct wheel_watch, __VA_ARGS__)

// Older files have these for one wheel, under "braking".
static const struct field STOP[] = {WHEEL(braking.tripped, BOOL, "tripped"),
                                    WHEEL(braking.stopped, BOOL, "stopped"),
                                    WHEEL(braking.trip_time, DOUBLE, "trip_time"),
                                    WHEEL(braking.trip_speed, DOUBLE, "trip_speed"),
                                    WHEEL(braking.trip_position, DOUBLE, "trip_position"),
                                    WHEEL(braking.stop_time, DOUBLE, "stop_time"),
                                    WHEEL(braking.stop_distance, DOUBLE, "stop_distance"),
                                    WHEEL(braking.peak_deceleration, DOUBLE, "peak_deceleration"),
                                    WHEEL(braking.roll_back, DOUBLE, "roll_back"),
                                    WHEEL(braking.roll_back_time, DOUBLE, "roll_back_time"),
                                    WHEEL(governing.overhauled, DOUBLE, "overhauled"),
                                    WHEEL(governing.overhauled_time, DOUBLE, "overhauled_time"),
                                    WHEEL(deceleration.value, DOUBLE, "greatest_deceleration"),
                                    WHEEL(deceleration.time, DOUBLE, "greatest_deceleration_time"),
                                    {0}};

static const struct field REST[] = {WHEEL(braking.run_on, DOUBLE, "run_on"),
                                    WHEEL(braking.run_on_time, DOUBLE, "run_on_time"),
                                    WHEEL(braking.is_still, BOOL, "is_still"),
                                    WHEEL(braking.is_held, BOOL, "is_held"),
                                    WHEEL(braking.rest_time, DOUBLE, "rest_time"),
                                    WHEEL(braking.rest_distance, DOUBLE, "rest_distance"),
                                    WHEEL(braking.rope_speed, DOUBLE, "rope_speed"),
                                    WHEEL(braking.running, LONG, "running"),
                                    {0}};

static const struct field GOVERNING[] = {
    WHEEL(governing.peak_set, DOUBLE, "peak_set"),
    WHEEL(governing.ceiling, DOUBLE, "ceiling"),
    WHEEL(governing.excess_time, DOUBLE, "excess_time"),
    WHEEL(governing.excess_distance, DOUBLE, "excess_distance"),
    WHEEL(governing.gaining_time, DOUBLE, "gaining_time", IF_ABSENT(0)),
    WHEEL(governing.gaining_peak.value, DOUBLE, "gaining_peak.value", IF_ABSENT(0)),
    WHEEL(governing.gaining_peak.wanted, DOUBLE, "gaining_peak.wanted", IF_ABSENT(0)),
    WHEEL(governing.gaining_peak.time, DOUBLE, "gaining_peak.time", IF_ABSENT(0)),
    WHEEL(governing.lag.way, INT, "lag.way"),
    WHEEL(governing.lag.since, DOUBLE, "lag.since"),
    WHEEL(governing.lag.distance, DOUBLE, "lag.distance"),
    WHEEL(governing.lag.goal, DOUBLE, "lag.goal"),
    WHEEL(governing.lag.wanted, DOUBLE, "lag.wanted"),
    WHEEL(governing.lag.ramp_time, DOUBLE, "lag.ramp_time"),
    WHEEL(governing.lag.best, DOUBLE, "lag.best"),
    WHEEL(governing.lag.mark_time, DOUBLE, "lag.mark_time"),
    WHEEL(governing.lag.mark_speed, DOUBLE, "lag.mark_speed"),
    WHEEL(governing.runaway.value, DOUBLE, "runaway.value"),
    WHEEL(governing.runaway.wanted, DOUBLE, "runaway.wanted"),
    WHEEL(governing.runaway.time, DOUBLE, "runaway.time"),
    WHEEL(governing.stall.value, DOUBLE, "stall.value"),
    WHEEL(governing.stall.wanted, DOUBLE, "stall.wanted"),
    WHEEL(governing.stall.time, DOUBLE, "stall.time"),
    {0}};

static const struct field PARTING[] = {WHEEL(parting.has_touched, BOOL, "has_touched"),
                                       WHEEL(parting.duration, DOUBLE, "duration"),
                                       WHEEL(parting.time, DOUBLE, "time"),
                                       {0}};

static const struct field SLIP[] = {WHEEL(slip.distance, DOUBLE, "distance"),
                                    WHEEL(slip.time, DOUBLE, "time"),
                                    WHEEL(slip.speed, DOUBLE, "speed"),
                                    {0}};

static const struct field CARRIER[] = {FIELD(struct deceleration, value, DOUBLE, "value"),
                                       FIELD(struct deceleration, time, DOUBLE, "time"),
                                       FIELD(struct deceleration, place, DOUBLE, "place"),
                                       {0}};

static const struct field DISCHARGE[] = {
    FIELD(struct discharge, rate, DOUBLE, "rate", KEEP_IF_ABSENT),
    FIELD(struct discharge, set_speed, DOUBLE, "set_speed", KEEP_IF_ABSENT),
    FIELD(struct discharge, is_stopping, BOOL, "is_stopping", KEEP_IF_ABSENT),
    FIELD(struct discharge, has_stopped, BOOL, "has_stopped", KEEP_IF_ABSENT),
    FIELD(struct discharge, mass, DOUBLE, "mass", KEEP_IF_ABSENT),
    FIELD(struct discharge, greatest, DOUBLE, "greatest", KEEP_IF_ABSENT),
    FIELD(struct discharge, time, DOUBLE, "time", KEEP_IF_ABSENT),
    {0}};

// As much as the extremes tell of a wheel's past. It is taken to have slowed from its faster way.
static void recall_wheel(struct wheel_watch *own, const struct wheel *wheel,
                         const struct extreme *speed, const struct extreme *acceleration,
                         bool has_deceleration) {
  bool is_forward = speed->greatest >= -speed->least;
  if (!has_deceleration) {
    own->deceleration.value = larger(0, is_forward ? -acceleration->least : acceleration->greatest);
    own->deceleration.time =
        is_forward ? acceleration->time_of_least : acceleration->time_of_greatest;
  }
  struct rim fastest = {.time = is_forward ? speed->time_of_greatest : speed->time_of_least,
                        .speed = is_forward ? speed->greatest : speed->least};
  braking_recall(&own->braking, &own->rim);
  governing_recall(&own->governing, &own->braking, wheel, &own->rim, &fastest);
}

// A file from before the watch followed one wheel to its first standstill, and no further.
static void restore_older(struct archive *archive, struct watch *watch,
                          const struct channels *channels, const struct extremes *extremes) {
  const struct model *model = channels->model;
  double followed = -1;
  archive_numbers(archive, "braking.wheel", &followed, 1);
  archive_require(archive, "braking", followed >= -1 && followed < model->wheel_count);
  if (!archive_is_sound(archive)) {
    return;
  }
  if (followed >= 0) {
    ARCHIVE_FIELDS(archive, "braking", STOP, &watch->wheels[(int)followed], 1);
  }
  watch->since = watch->time;
  for (int index = 0; index < channels->count; index++) {
    int wheel = channels->items[index].subject;
    if (channels->items[index].role == ROLE_RIM_SPEED) {
      recall_wheel(&watch->wheels[wheel], &model->wheels[wheel], &extremes->items[index],
                   &extremes->items[watch->wheel_channels[wheel]], wheel == followed);
    }
  }
}

void archive_watch(struct archive *archive, struct watch *watch, const struct channels *channels,
                   const struct extremes *extremes) {
  const struct model *model = channels->model;
  ARCHIVE_FIELDS(archive, "slips", SLIP, watch->wheels, model->wheel_count);
  if (archive_lacks(archive, "watch.since")) {
    restore_older(archive, watch, channels, extremes);
    return;
  }
  archive_numbers(archive, "watch.since", &watch->since, 1);
  ARCHIVE_FIELDS(archive, "stops", STOP, watch->wheels, model->wheel_count);
  ARCHIVE_FIELDS(archive, "stops", REST, watch->wheels, model->wheel_count);
  ARCHIVE_FIELDS(archive, "governing", GOVERNING, watch->wheels, model->wheel_count);
  ARCHIVE_FIELDS(archive, "partings", PARTING, watch->wheels, model->wheel_count);
  if (channels->conveyor->given) {
    ARCHIVE_FIELDS(archive, "discharge", DISCHARGE, &watch->discharge, 1);
  }
  ARCHIVE_FIELDS(archive, "decelerations", CARRIER, watch->carriers, model->carrier_count);
}
