#include "input/compile/wheels.h"

#include "input/compile/machinery.h"
#include "input/compile/mounts.h"
#include "input/schema/reader.h"
#include "kernel/elements/drives.h"

static const double TOWER_STIFFNESS = 1e9; // N/m: rigid to a tenth of a millimetre

static const double ROCKING_FREQUENCY = 3; // rad/s, of idle rockers

struct wheel_entry plain_wheel_entry(const char *name, const char *path) {
  return (struct wheel_entry){
      .entry = {true, name, path},
      .wheel = {.roller = -1, .trip_at = INFINITY, .torque_limit = INFINITY}};
}

const char *key_needing_inertia(const struct wheel *wheel, int brake_count) {
  if (isfinite(wheel->trip_at) || isfinite(wheel->torque_limit)) {
    return isfinite(wheel->trip_at) ? "trip_at" : "torque_limit";
  }
  if (wheel->backstop || wheel->share > 0) {
    return wheel->backstop ? "backstop" : "share";
  }
  if (wheel->torque_curve.given || brake_count > 0) {
    return brake_count > 0 ? "brakes" : "torque_curve";
  }
  if (wheel->rim_speed.given || !(wheel->torque.given || wheel->brake_torque.given)) {
    return NULL;
  }
  return wheel->torque.given ? "torque" : "brake_torque";
}

bool check_slide(const struct slide_entry *slide, struct diagnostics *diagnostics) {
  if (slide->slide.force.given == (slide->counterweight > 0)) {
    return fail_input(diagnostics, "%s.force: give either this, in N, or a counterweight, in kg",
                      slide->entry.path);
  }
  if (slide->slide.winch_speed > 0 &&
      (slide->counterweight > 0 || slide->locked || slide->slide.stiffness > 0)) {
    return fail_input(diagnostics,
                      "%s.winch_speed: a winch keeps a force, with no counterweight, spring or "
                      "lock; remove one of them",
                      slide->entry.path);
  }
  return !slide->locked || (slide->slide.stroke[0] <= 0 && slide->slide.stroke[1] >= 0) ||
         fail_input(diagnostics,
                    "%s.locked: locks at travel 0, which is outside the stroke; widen that",
                    slide->entry.path);
}

struct slide counterweighted(const struct slide_entry *entry, vec3 gravity) {
  struct slide slide = entry->slide;
  slide.given = entry->entry.given;
  slide.lock_at = entry->locked ? -INFINITY : slide.lock_at;
  if (entry->counterweight > 0) {
    slide.force = schedule_constant(vec(entry->counterweight * vec_length(gravity), 0, 0));
    slide.mass += entry->counterweight;
  }
  return slide;
}

bool is_ever_negative(const struct schedule *schedule, double sign) {
  bool negative = schedule->row_count == 0 && sign * schedule->mean.x < fabs(schedule->amplitude.x);
  for (int row = 0; row < schedule->row_count; row++) {
    negative |= sign * schedule->rows[row].value.x < 0;
  }
  return negative;
}

static bool check_wheel(const struct wheel_entry *entry, struct diagnostics *diagnostics) {
  const char *path = entry->entry.path;
  const struct wheel *wheel = &entry->wheel;
  const char *need = key_needing_inertia(wheel, entry->brakes.count);
  if (need && wheel->inertia == 0) {
    return fail_input(diagnostics,
                      "%s.%s: without inertia the wheel cannot run free; add inertia, in kg m2",
                      path, need);
  }
  if (wheel->backstop && is_ever_negative(&wheel->rim_speed, wheel_forward(wheel))) {
    return fail_input(diagnostics,
                      "%s.backstop: the speed asked for is backward; make it %s, or remove this",
                      path, wheel->is_drum ? "negative, to haul in" : "positive");
  }
  if (wheel->rim_speed.given && wheel->torque_curve.given) {
    return fail_input(diagnostics, "%s: give %s or torque_curve, not both", path,
                      wheel_speed_key(wheel));
  }
  if (isfinite(wheel->torque_limit) && !wheel->rim_speed.given && wheel->share == 0) {
    return fail_input(
        diagnostics,
        "%s.torque_limit: limits a motor that keeps a speed; add that speed, or remove this", path);
  }
  if (isfinite(wheel->trip_at) && !wheel_is_driven(wheel) && !wheel->follows) {
    return fail_input(diagnostics, "%s.trip_at: the wheel has no motor to cut; add %s", path,
                      wheel_speed_key(wheel));
  }
  return !entry->slide.entry.given || entry->is_tower || check_slide(&entry->slide, diagnostics);
}

// A brake that is set off cuts the motor, and one that names no moment follows the trip.
static void compile_brakes(const struct wheel_entry *entry, struct wheel *wheel,
                           struct model *model) {
  const struct brake_entry *entries = entry->brakes.items;
  wheel->first_brake = model->brake_count;
  wheel->brake_count = entry->brakes.count;
  for (int index = 0; index < wheel->brake_count; index++) {
    struct brake *brake = &model->brakes[model->brake_count++];
    *brake = entries[index].brake;
    brake->name = entries[index].entry.name;
    brake->follows_trip = isinf(brake->at) && isinf(brake->overspeed);
    wheel->trip_at = smaller(wheel->trip_at, brake->at);
  }
}

static bool trips_by_itself(const struct model *model, const struct wheel *wheel) {
  bool trips = isfinite(wheel->trip_at);
  for (int index = 0; index < wheel->brake_count; index++) {
    trips |= isfinite(model->brakes[wheel->first_brake + index].overspeed);
  }
  return trips;
}

// Wheels that trip each other do so at the earlier of their times.
static void settle_trip(const struct wheel_entry *entry, struct wheel *wheel, struct model *model,
                        struct diagnostics *diagnostics) {
  bool can_trip = trips_by_itself(model, wheel) || entry->is_tripped_from_afar ||
                  (wheel->leader >= 0 && !wheel->trips_leader);
  for (struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    struct wheel *leader = at->trips_leader ? &model->wheels[at->leader] : NULL;
    if (leader && (at == wheel || leader == wheel)) {
      at->trip_at = leader->trip_at = smaller(at->trip_at, leader->trip_at);
      can_trip |= trips_by_itself(model, at) || trips_by_itself(model, leader);
    }
  }
  if (wheel->brake_count > 0 && !can_trip) {
    warn(diagnostics,
         "%s.brakes: nothing sets them off; add trip_at, or give a brake at or overspeed",
         entry->entry.path);
  }
  if ((wheel->torque.given || wheel->brake_torque.given) && !can_trip &&
      wheel_is_imposed(wheel, INFINITY, 0)) {
    warn(diagnostics, "%s: %s has no effect while the speed is imposed; add trip_at",
         entry->entry.path, wheel->torque.given ? "torque" : "brake_torque");
  }
}

static double first_speed(const struct wheel *wheel) {
  const struct schedule *curve = &wheel->torque_curve;
  if (!curve->given) {
    return schedule_before(&wheel->rim_speed, 0).x;
  }
  double idle = curve_speed(wheel, 0);
  return isnan(idle) ? curve->rows[curve->row_count - 1].time : idle;
}

// The rollers of one face of a battery start a block, and fill it and the next by threes.
static void give_block(struct model *model, int index) {
  struct wheel *wheel = &model->wheels[index];
  wheel->travel_axis = wheel->roller < 0 ? WHEEL_TRAVEL : wheel->roller % 3;
  if (wheel->roller < 0 || wheel->travel_axis == 0) {
    model->block_wheel[model->first_body_block++] = index;
  }
  wheel->block = model->first_body_block - 1;
  if (wheel->roller == 0 && wheel->slide.given) {
    model->batteries[model->battery_count++] =
        (struct battery){index, model->wheels[wheel->tower].roller_count, TOWER_STIFFNESS};
  }
  if (wheel->roller >= 0 &&
      wheel->slide.given) { // too weak to matter, but it gives idle rockers a place
    wheel->slide.stiffness = square(ROCKING_FREQUENCY) * wheel->slide.mass;
  }
}

// A spinning frame acts on masses whose places the model does not give.
static void warn_of_flung_masses(const struct wheel_entry *entry, const struct wheel *wheel,
                                 struct diagnostics *diagnostics) {
  if (wheel->mount.kind == MOUNT_ARM) {
    warn(diagnostics,
         "%s.arm: frame.spin does not act on it, as only its inertia is known; add the centrifugal "
         "moment to its torque",
         entry->entry.path);
  } else if (entry->slide.counterweight > 0) {
    warn(diagnostics,
         "%s.slide.counterweight: frame.spin acts on it as if it were at the wheel's centre; if "
         "it hangs elsewhere, give force and mass instead",
         entry->entry.path);
  }
}

bool compile_wheels(const struct description *description, struct model *model, struct arena *arena,
                    struct diagnostics *diagnostics) {
  const struct wheel_entry *entries = description->wheels.items;
  long brake_count = 0;
  model->wheel_count = description->wheels.count;
  for (int index = 0; index < model->wheel_count; index++) {
    brake_count += entries[index].brakes.count;
  }
  ALLOCATE(arena, model->wheels, model->wheel_count);
  ALLOCATE(arena, model->brakes, brake_count);
  ALLOCATE(arena, model->batteries, model->wheel_count / 2);
  ALLOCATE(arena, model->block_wheel, model->point_count + model->wheel_count);
  ALLOCATE(arena, model->wheel_mass, model->point_count + model->wheel_count);
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  model->first_body_block = model->point_count;
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel_entry *entry = &entries[index];
    struct wheel *wheel = &model->wheels[index];
    if (!check_wheel(entry, diagnostics)) {
      return false;
    }
    *wheel = entry->wheel;
    const char *group = entry->is_tower ? "towers" : "wheels";
    wheel->name = arena_text(arena, "%s.%s", wheel->is_drum ? "points" : group, entry->entry.name);
    wheel->slide = counterweighted(&entry->slide, description->gravity);
    bool starts_running = description->simulation.settings.start == START_RUNNING;
    if (!compile_mount(description, entry, wheel, arena, diagnostics) ||
        !compile_motor(entry, starts_running, wheel, arena, diagnostics) ||
        !compile_accessories(entry, wheel, arena, diagnostics)) {
      return false;
    }
    if (model->frame.given) {
      warn_of_flung_masses(entry, wheel, diagnostics);
    }
    wheel->start_speed = first_speed(wheel);
    wheel->leader =
        entry->leader ? find_entry(description->wheels, sizeof *entry, entry->leader) : -1;
    if (!entry->is_tower) {
      wheel->tower = wheel->roller = -1;
    }
    compile_brakes(entry, wheel, model);
    give_block(model, index);
  }
  for (int index = 0; index < model->wheel_count; index++) {
    if (!entries[index].is_tower) {
      settle_trip(&entries[index], &model->wheels[index], model, diagnostics);
    }
  }
  return true;
}

// A slide needs some mass, or the step's matrix would be singular while no rope touches it.
void weigh_wheels(struct model *model, struct diagnostics *diagnostics) {
  for (int index = 0; index < model->passage_count; index++) {
    const struct rope *rope = &model->ropes[model->passages[index].rope];
    struct wheel *wheel = &model->wheels[model->passages[index].wheel];
    double *mass = &model->wheel_mass[wheel->block].at[wheel->travel_axis];
    *mass = larger(*mass, larger(wheel->slide.mass, rope->material.mass_per_length *
                                                        model->passages[index].element_length));
  }
  for (struct wheel *wheel = model->wheels; wheel < model->wheels + model->wheel_count; wheel++) {
    if (wheel->tower >= 0) {
      continue;
    }
    model->wheel_mass[wheel->block].at[WHEEL_SPIN] = wheel->inertia / square(wheel->radius);
    if (wheel_holds_end(wheel)) {
      model->wheel_mass[wheel->block].at[WHEEL_TRAVEL] =
          larger(wheel->slide.mass, model->laid_lengths.mass[wheel->held_end.point]);
    } else if (model->wheel_mass[wheel->block].at[WHEEL_TRAVEL] == 0 && !wheel->is_drum) {
      wheel->slide.given = false;
      warn(diagnostics,
           "%s is in no rope's path, so nothing touches it; add it to one, or remove it",
           wheel->name);
    }
  }
}
