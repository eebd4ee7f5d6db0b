#include "machines/conveyor/conveyor.h"

#include "input/compile/wheels.h"
#include "input/schema/reader.h"
#include "machines/conveyor/belt_seed.h"
#include "machines/conveyor/curves.h"
#include "machines/conveyor/loading.h"
#include "machines/conveyor/resistances.h"
#include "machines/conveyor/strands.h"
#include "machines/conveyor/take_up.h"

bool refuse_beside_conveyor(const char *key, struct diagnostics *diagnostics) {
  return fail_input(diagnostics,
                    "%s: a conveyor stands alone in its model; remove this, or put further "
                    "pulleys in conveyor.pulleys",
                    key);
}

static bool check_company(const struct description *description, struct diagnostics *diagnostics) {
  const struct {
    const char *key;
    bool given;
  } others[] = {
      {"points", description->points.count > 0},      {"wheels", description->wheels.count > 0},
      {"ropes", description->ropes.count > 0},        {"grounds", description->grounds.count > 0},
      {"carriers", description->carriers.count > 0},  {"fluid", description->fluid.entry.given},
      {"accidents", description->accidents.count > 0}};
  for (size_t index = 0; index < sizeof others / sizeof *others; index++) {
    if (others[index].given) {
      return refuse_beside_conveyor(others[index].key, diagnostics);
    }
  }
  vec3 gravity = description->gravity;
  return (gravity.x == 0 && gravity.y == 0 && gravity.z < 0) ||
         fail_input(diagnostics, "gravity: a conveyor needs it straight down, as [0, 0, -9.81]");
}

static bool check_profile(const struct conveyor_entry *conveyor, struct diagnostics *diagnostics) {
  const vec3 *profile = conveyor->profile.items;
  for (int index = 1; index < conveyor->profile.count; index++) {
    if (fabs(profile[index].z - profile[index - 1].z) >
        0.99 * (profile[index].x - profile[index - 1].x)) {
      return fail_input(
          diagnostics,
          "conveyor.profile: 45 degrees or steeper before x = %g; give rows of [x, z], in m",
          profile[index].x);
    }
  }
  double run = profile[conveyor->profile.count - 1].x - profile->x;
  if (run > 1e3 * MOST_CONVEYOR_KM) {
    return fail_input(
        diagnostics,
        "conveyor.profile: %g km is longer than the limit of %d km; give it in m, not mm",
        run / 1e3, MOST_CONVEYOR_KM);
  }
  for (int side = 0; side < 2; side++) {
    const struct idler_entry *idlers = side ? &conveyor->idlers.back : &conveyor->idlers.carry;
    if (run < 2 * idlers->spacing || run > MOST_SIDE_IDLERS * idlers->spacing) {
      return fail_input(diagnostics,
                        "%s.spacing: does not suit a conveyor of %g m, which takes from 2 to %d "
                        "spacings; give it in m",
                        idlers->entry.path, run, MOST_SIDE_IDLERS);
    }
  }
  return true;
}

static struct wheel_entry make_pulley(const struct pulley_entry *pulley, const char *name) {
  struct wheel_entry made = plain_wheel_entry(name, pulley->entry.path);
  made.wheel.centre = vec(pulley->x, 0, pulley->z);
  made.wheel.axis = vec(0, pulley->outside ? -1 : 1, 0);
  made.wheel.radius = pulley->radius;
  made.wheel.friction = pulley->friction;
  made.wheel.inertia = pulley->inertia;
  return made;
}

// Returns the pulley, or -1.
static int fit_drive(const struct belt_drive_entry *drive, struct list wheels, bool is_main,
                     struct diagnostics *diagnostics) {
  const char *path = drive->entry.path;
  int index = require_entry(wheels, sizeof(struct wheel_entry), drive->at, path, "at", "pulley",
                            diagnostics);
  if (index < 0) {
    return -1;
  }
  struct wheel_entry *made = (struct wheel_entry *)wheels.items + index;
  const struct wheel *motor = &drive->wheel;
  const char *need = key_needing_inertia(motor, drive->brakes.count);
  int sources = motor->rim_speed.given + motor->torque_curve.given + (motor->share > 0);
  bool valid = ((sources == 1 || (sources == 0 && !is_main)) ||
                fail_input(diagnostics, "%s.%s: give either this or a torque_curve", path,
                           is_main ? "speed" : "share")) &&
               (!made->wheel.first_brake ||
                fail_input(diagnostics, "%s.at: '%s' has a drive already; name another pulley",
                           path, drive->at)) &&
               (!need || made->wheel.inertia > 0 ||
                fail_input(diagnostics, "%s.%s: needs %s.inertia; add it, in kg m2", path, need,
                           made->entry.path));
  struct wheel plain = made->wheel;
  made->entry.path = path;
  made->brakes = drive->brakes;
  made->starter = drive->starter;
  made->coupling = drive->coupling;
  made->wheel = *motor;
  made->wheel.centre = plain.centre;
  made->wheel.axis = plain.axis;
  made->wheel.radius = plain.radius;
  made->wheel.friction = plain.friction;
  made->wheel.inertia = plain.inertia;
  made->wheel.follows = !is_main && sources > 0;
  made->wheel.first_brake = 1; // marks it as taken, until the brakes are numbered
  return valid ? index : -1;
}

static bool make_pulleys(struct description *description, struct pulley_list pulleys,
                         struct wheel_entry *wheels, struct diagnostics *diagnostics) {
  description->wheels = (struct list){pulleys.count, wheels};
  for (int index = 0; index < pulleys.count; index++) {
    const struct entry *entry = &pulleys.items[index].entry;
    if (find_entry((struct list){index, wheels}, sizeof *wheels, entry->name) >= 0) {
      return fail_input(diagnostics,
                        "%s: the conveyor has a pulley of this name already, '%s'; rename it",
                        entry->path, entry->name);
    }
    wheels[index] = make_pulley(&pulleys.items[index], entry->name);
  }
  return true;
}

static bool fit_machinery(const struct description *description,
                          const struct conveyor_entry *conveyor, struct model *model,
                          struct diagnostics *diagnostics) {
  const struct belt_drive_entry *drives = conveyor->drives.items;
  struct wheel_entry *wheels = description->wheels.items;
  model->drive = fit_drive(&conveyor->drive, description->wheels, true, diagnostics);
  bool valid = model->drive >= 0;
  for (int index = 0; valid && index < conveyor->drives.count; index++) {
    valid = fit_drive(&drives[index], description->wheels, false, diagnostics) >= 0;
  }
  model->tensioner =
      valid ? require_entry(description->wheels, sizeof *wheels, conveyor->tensioner.at,
                            "conveyor.tensioner", "at", "pulley", diagnostics)
            : -1;
  if (model->tensioner < 0) {
    return false;
  }
  for (int index = 0; index < description->wheels.count; index++) {
    if (wheels[index].wheel.friction == 0 &&
        (wheels[index].wheel.inertia > 0 || index == model->drive)) {
      warn(diagnostics,
           "the pulley '%s' has no friction, so the belt slides on it and feels neither its "
           "inertia nor its torque; give it one",
           wheels[index].entry.name);
    }
    wheels[index].leader = index == model->drive ? NULL : conveyor->drive.at;
    if (index != model->drive && wheels[index].wheel.inertia == 0) {
      wheels[index].wheel.inertia = square(wheels[index].wheel.radius); // one kilogram at the rim
    }
  }
  return true;
}

static struct rope make_belt(const struct conveyor_entry *entry, const struct conveyor *conveyor,
                             struct pulley_list pulleys) {
  return (struct rope){.name = "belt",
                       .path = entry->entry.path,
                       .closed = true,
                       .flows = !entry->moving,
                       .passage_count = pulleys.count,
                       .strand_count = pulleys.count,
                       .bulk = {.given = true,
                                .strand = PULLEY_TAIL,
                                .last_strand = pulleys.head - 1,
                                .cell_length = entry->idlers.carry.spacing / 4},
                       .seeder = {seed_belt, conveyor}};
}

bool expand_conveyor(struct description *description, const struct conveyor_entry *entry,
                     struct model *model, struct conveyor *conveyor, struct arena *arena,
                     struct diagnostics *diagnostics) {
  *conveyor = (struct conveyor){.given = true, .station_count = (int)entry->stations};
  struct pulley_list pulleys = list_pulleys(entry, arena);
  int count = pulleys.count;
  struct wheel_entry *wheels = NULL;
  struct carcass carcass;
  ALLOCATE(arena, wheels, count);
  ALLOCATE(arena, conveyor->wraps, count);
  ALLOCATE(arena, model->strands, count);
  ALLOCATE(arena, model->ropes, 1);
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  model->machine = entry->entry.path;
  model->hints.ties_nodes = true;
  model->hints.may_cog_on_idlers = entry->moving;
  model->rope_count = 1;
  model->passage_count = model->strand_count = count;
  *model->ropes = make_belt(entry, conveyor, pulleys);
  model->has_flow = model->ropes->flows;
  return check_company(description, diagnostics) && check_profile(entry, diagnostics) &&
         check_sections(entry, diagnostics) &&
         make_pulleys(description, pulleys, wheels, diagnostics) &&
         lay_strands(entry, pulleys, wheels, model->strands, conveyor->wraps, arena, diagnostics) &&
         fit_machinery(description, entry, model, diagnostics) &&
         fit_take_up(entry, pulleys, model->tensioner, wheels, conveyor->wraps, diagnostics) &&
         take_belt(description, entry, &model->ropes->material, &carcass, diagnostics) &&
         make_loading(description, entry, model, arena, diagnostics) &&
         lay_route(description, entry, model, conveyor, arena, diagnostics) &&
         make_resistances(description, entry, pulleys, &carcass, conveyor->wraps, model, arena,
                          diagnostics);
}
