#include "machines/ropeway/ropeway_line.h"

#include "input/compile/wheels.h"
#include "input/schema/reader.h"
#include "kernel/statics/holding.h"
#include "machines/ropeway/layout.h"
#include "machines/ropeway/line_stations.h"

const char *const END_NAMES[2] = {"bottom", "top"};
const char *const SIDE_NAMES[2] = {"up", "down"};

static double first_given(double first, double second, double third) {
  return isnan(first) ? isnan(second) ? third : second : first;
}

// 1/s: N s/m for each kg of a roller. Rockers have no dampers. This stands for the friction of
// their pivots, which is about a hundredth of the load, and it brings idle ones to rest without
// swinging.
static const double ROCKER_DAMPING = 6;

struct tower_side tower_side_of(const struct ropeway_entry *ropeway, int tower, int side) {
  const struct tower_entry *entry = (const struct tower_entry *)ropeway->towers.items + tower;
  const struct tower_side *both = &entry->side;
  struct tower_side own = entry->sides[side].side;
  bool is_arc = !isnan(own.radius) && isnan(own.rollers);
  own.z = first_given(own.z, both->z, 0);
  own.radius = first_given(own.radius, both->radius, NAN);
  own.rollers = is_arc ? 0 : first_given(own.rollers, both->rollers, 0);
  own.roller_radius = first_given(own.roller_radius, both->roller_radius, 0.2);
  own.roller_spacing =
      first_given(own.roller_spacing, both->roller_spacing, 2.25 * own.roller_radius);
  own.roller_mass =
      first_given(own.roller_mass, both->roller_mass, 500 * square(own.roller_radius));
  own.roller_stroke =
      first_given(own.roller_stroke, both->roller_stroke, 0.1 * own.rollers * own.roller_spacing);
  own.roller_damping =
      first_given(own.roller_damping, both->roller_damping, ROCKER_DAMPING * own.roller_mass);
  own.resistance = first_given(own.resistance, both->resistance, ropeway->resistance);
  own.cant = first_given(own.cant, both->cant, NAN);
  own.kind = own.kind == TOWER_AUTO ? both->kind : own.kind;
  return own;
}

double carrier_count(const struct fleet_entry *fleet, double length) {
  return isnan(fleet->count) ? larger(1, round(length / fleet->spacing)) : fleet->count;
}

const char *tower_kind_name(const struct wheel *tower) {
  return tower->face == 0 ? "both" : tower->face > 0 ? "support" : "compression";
}

bool carrier_is_loaded(const struct payload_entry *payload, int index) {
  return index >= payload->numbers[0] && index <= payload->numbers[1] &&
         fmod(index - larger(0, payload->numbers[0]), payload->every) == 0;
}

static vec3 place_side(const struct ropeway_entry *ropeway, int support, int side, double z) {
  return vec_add(side_in_plan(ropeway, support, side), vec(0, 0, z));
}

static void list_side(const struct ropeway_entry *ropeway, int side,
                      struct line_support *supports) {
  const struct tower_entry *towers = ropeway->towers.items;
  supports[0] = (struct line_support){.name = "bottom",
                                      .at = place_side(ropeway, 0, side, ropeway->bottom.z)};
  supports[ropeway->towers.count + 1] = (struct line_support){
      .name = "top", .at = place_side(ropeway, ropeway->towers.count + 1, side, ropeway->top.z)};
  for (int index = 0; index < ropeway->towers.count; index++) {
    struct tower_side own = tower_side_of(ropeway, index, side);
    supports[index + 1] = (struct line_support){.name = towers[index].entry.name,
                                                .at = place_side(ropeway, index + 1, side, own.z),
                                                .resistance = own.resistance,
                                                .radius = own.rollers > 0 ? 0 : own.radius,
                                                .battery_length = own.rollers * own.roller_spacing};
  }
  for (int index = 0; index < ropeway->towers.count + 2; index++) {
    supports[index].heading = ropeway->plan->corners[index].heading;
  }
}

static bool list_supports(const struct ropeway_entry *ropeway, struct line_design *design,
                          struct arena *arena, struct diagnostics *diagnostics) {
  const struct tower_entry *towers = ropeway->towers.items;
  design->support_count = ropeway->towers.count + 2;
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    if (!ALLOCATE(arena, design->supports[side], design->support_count)) {
      return fail_memory(diagnostics);
    }
    list_side(ropeway, side, design->supports[side]);
  }
  for (int index = 1; index < design->support_count; index++) {
    const struct line_support *support = &design->supports[SIDE_UP][index];
    const char *path =
        index <= ropeway->towers.count ? towers[index - 1].entry.path : "ropeway.top";
    if (isnan(support->radius) || isnan(design->supports[SIDE_DOWN][index].radius)) {
      return fail_input(diagnostics,
                        "%s.radius: missing; add it for an arc, in m, or add rollers for a battery",
                        path);
    }
  }
  return true;
}

static const struct material *haul_material(const struct description *description,
                                            const struct ropeway_entry *ropeway,
                                            struct diagnostics *diagnostics) {
  const struct material_entry *materials = description->materials.items;
  int index = require_entry(description->materials, sizeof *materials, ropeway->material, "ropeway",
                            "material", "material", diagnostics);
  return index < 0 ? NULL : &materials[index].material;
}

// m. Beside a turn a span is longer on the outer side.
static double level_run(const struct line_design *design, int side, int span) {
  const struct line_support *lower = &design->supports[side][span];
  return vec_dot(lower->heading, vec_subtract(lower[1].at, lower->at));
}

// m of loop for each carrier: as stated or, for a stated count, from the chords.
static double smearing_length(const struct fleet_entry *fleet, const struct ropeway_line *line) {
  const struct line_design *design = &line->design;
  double loop = PI * design->gauge + rails_detour(line->rails.items, line->rails.count);
  for (int index = 1; index < design->support_count; index++) {
    loop += 2 * vec_distance(design->supports[SIDE_UP][index].at,
                             design->supports[SIDE_UP][index - 1].at);
    loop += level_run(design, SIDE_DOWN, index - 1) - level_run(design, SIDE_UP, index - 1);
  }
  return isnan(fleet->count) ? fleet->spacing : loop / fleet->count;
}

static void weigh_sides(const struct description *description, const struct ropeway_entry *ropeway,
                        struct ropeway_line *line) {
  const struct fleet_entry *fleet = &ropeway->carriers;
  struct line_design *design = &line->design;
  double smeared = fleet->entry.given ? fleet->mass / smearing_length(fleet, line) : 0;
  design->weight[SIDE_UP] = design->weight[SIDE_DOWN] =
      vec_scale(design->mass_per_length + smeared, description->gravity);
}

// Where a line fails and has a cliff, the cliff is the likelier mistake.
static bool check_heights(const struct line_design *design, struct diagnostics *diagnostics) {
  for (int place = 0; place < 2 * (design->support_count - 1); place++) {
    const struct line_support *lower = &design->supports[place % 2][place / 2];
    vec3 span = vec_subtract(lower[1].at, lower->at);
    if (fabs(span.z) > 2 * hypot(span.x, span.y)) {
      return fail_input(
          diagnostics,
          "ropeway: the line cannot hang, and from '%s' to '%s' it %s %.4g m in %.4g m; check "
          "their z, or raise the tensioner's force",
          lower->name, lower[1].name, span.z < 0 ? "drops" : "climbs", fabs(span.z),
          hypot(span.x, span.y));
    }
  }
  return true;
}

static bool solve(struct ropeway_line *line, struct arena *arena, struct diagnostics *diagnostics) {
  struct line_solution solution;
  bool solved = line_solve(&line->design, &solution, arena);
  line->solution = solution;
  if (solved || solution.failed_span < 0) {
    return solved || fail_memory(diagnostics);
  }
  if (!isnan(line->design.loop_length) &&
      (solution.travel == line->design.stroke[0] || solution.travel == line->design.stroke[1])) {
    return fail_input(
        diagnostics,
        "ropeway.tensioner: held at travel %.4g m, where a rope of %.6g m is far too %s; check "
        "ropeway.length, the stroke and the lock",
        solution.travel, line->design.loop_length,
        line->design.loop_length < line_loop_length(&line->design, &solution) ? "short" : "long");
  }
  const struct line_support *lower =
      &line->design.supports[solution.failed_side][solution.failed_span];
  return check_heights(&line->design, diagnostics) &&
         fail_input(
             diagnostics,
             "ropeway.tensioner: a force of %.6g N leaves too little tension to carry the %s "
             "side's span from '%s' to '%s'; raise the force or counterweight, or add a tower",
             line->design.tensioner_force, SIDE_NAMES[solution.failed_side], lower->name,
             lower[1].name);
}

// The rails follow the rope, which hangs otherwise once they bear some of the carriers.
static bool add_stations(const struct description *description, const struct ropeway_entry *ropeway,
                         struct ropeway_line *line, struct arena *arena,
                         struct diagnostics *diagnostics) {
  struct line_design *design = &line->design;
  if (!lay_rails(ropeway, design, &line->solution, &line->rails, arena, diagnostics)) {
    return false;
  }
  weigh_sides(description, ropeway, line);
  vec3 carriers =
      vec_add_scaled(design->weight[SIDE_UP], -design->mass_per_length, description->gravity);
  return (unload_station_spans(&line->rails, carriers, design, arena) ||
          fail_memory(diagnostics)) &&
         solve(line, arena, diagnostics) &&
         lay_rails(ropeway, design, &line->solution, &line->rails, arena, diagnostics);
}

bool calculate_reference_line(const struct description *description,
                              const struct ropeway_entry *ropeway, struct ropeway_line *line,
                              struct arena *arena, struct diagnostics *diagnostics) {
  const struct material *material = haul_material(description, ropeway, diagnostics);
  if (!material) {
    return false;
  }
  struct slide slide = counterweighted(&ropeway->tensioner.slide, description->gravity);
  line->design = (struct line_design){.gauge = ropeway->gauge,
                                      .axial_stiffness = material->axial_stiffness,
                                      .free_stretch = 1,
                                      .mass_per_length = material->mass_per_length,
                                      .viscous_damping = material->viscous_damping,
                                      .drive_end = ropeway->drive.end,
                                      .tensioner_end = ropeway->tensioner.end,
                                      .tensioner_force = schedule_before(&slide.force, 0).x,
                                      .loop_length = NAN};
  if (description->gravity.x != 0 || description->gravity.y != 0 || description->gravity.z > 0) {
    return fail_input(diagnostics, "gravity: a ropeway needs it straight down, as [0, 0, -9.81]");
  }
  if (!(line->design.tensioner_force > 0)) {
    return fail_input(
        diagnostics,
        "ropeway.tensioner.force: give a force above 0 at time 0, in N, or a counterweight");
  }
  if (!list_supports(ropeway, &line->design, arena, diagnostics)) {
    return false;
  }
  line->rails = (struct line_rails){0};
  weigh_sides(description, ropeway, line);
  return solve(line, arena, diagnostics) &&
         (!ropeway->carriers.detachable ||
          add_stations(description, ropeway, line, arena, diagnostics));
}

// One carrier in the middle of a span sags it as much as two do that are smeared.
static void warn_of_sparse_carriers(const struct ropeway_line *line,
                                    struct diagnostics *diagnostics) {
  const struct line_design *design = &line->design;
  int count = line->loads.carrier_count;
  double longest = 0;
  for (int index = 1; index < design->support_count; index++) {
    longest = larger(longest, vec_distance(design->supports[SIDE_UP][index].at,
                                           design->supports[SIDE_UP][index - 1].at));
  }
  if (count > 0 &&
      (count < design->support_count - 1 || line->loads.circuit_length > 0.6 * longest * count)) {
    warn(diagnostics,
         "the line calculation smears the carriers for its mean figures, which suit so few "
         "poorly; use the checks and the design tables, which are for single carriers");
  }
}

// N, at its rim.
static double inertia_force(const struct wheel *wheel, const struct line_design *design) {
  return wheel->inertia * design->acceleration / square(wheel->radius);
}

double line_drive_torque(const struct wheel *drive, const struct line_design *design, double pull) {
  return (pull + inertia_force(drive, design)) * drive->radius;
}

// N: what is left for the motor of a `force` at the rim.
static double less_brakes(const struct model *model, const struct line_design *design,
                          double force) {
  const struct wheel *drive = &model->wheels[model->drive];
  if (!(design->acceleration * design->speed < 0 && force * design->speed < 0)) {
    return force;
  }
  double torque = 0;
  for (int index = 0; index < drive->brake_count; index++) {
    torque += model->brakes[drive->first_brake + index].torque;
  }
  return sign_of(force) * larger(0, fabs(force) - torque / drive->radius);
}

double line_motor_force(const struct model *model, const struct ropeway_line *line) {
  const struct line_design *design = &line->design;
  struct range pull = line->envelope.stations[design->drive_end].pull;
  double inertia = inertia_force(&model->wheels[model->drive], design);
  double least = less_brakes(model, design, pull.least + inertia);
  double greatest = less_brakes(model, design, pull.greatest + inertia);
  return fabs(least) > fabs(greatest) ? least : greatest;
}

// N m, of the motor, on the smeared line.
static double drive_torque(const struct wheel *wheel, const struct ropeway_line *line) {
  struct line_drive drive = line_drive(&line->design, &line->solution);
  return line_drive_torque(wheel, &line->design,
                           drive.tension_in - drive.tension_out + dragging_force(wheel));
}

static bool solve_loaded(const struct ropeway_entry *ropeway, const struct model *model,
                         struct ropeway_line *line, struct arena *arena,
                         struct diagnostics *diagnostics) {
  const struct fleet_entry *fleet = &ropeway->carriers;
  double count = fleet->entry.given ? carrier_count(fleet, line->design.loop_length) : 0;
  line_loads_smear(&line->loads, model, count, smearing_length(fleet, line), &line->design);
  if (model->rail_count > 0) {
    smear_detachable(&line->loads, &line->design);
  }
  return solve(line, arena, diagnostics);
}

// The speed depends on the pull only through a torque-speed curve, and the pull hardly on the
// speed.
static bool solve_at_speed(const struct ropeway_entry *ropeway, const struct model *model,
                           struct ropeway_line *line, struct arena *arena,
                           struct diagnostics *diagnostics) {
  const struct wheel *drive = &model->wheels[model->drive];
  line->design.speed = drive->start_speed;
  for (int round = 0; round < 8 && drive->torque_curve.given; round++) {
    if (!solve_loaded(ropeway, model, line, arena, diagnostics)) {
      return false;
    }
    line->design.speed = curve_speed(drive, drive_torque(drive, line));
    if (isnan(line->design.speed)) {
      return fail_input(diagnostics,
                        "ropeway.drive.torque_curve: never falls through the %.6g N m that the "
                        "line needs; extend it",
                        drive_torque(drive, line));
    }
  }
  return solve_loaded(ropeway, model, line, arena, diagnostics);
}

// N, of all towers and stations together.
static double tower_resistance(const struct ropeway_line *line) {
  double force = 0;
  for (int index = 0; index < line->rails.count; index++) {
    force += 2 * line->rails.items[index].resistance;
  }
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    for (int support = 1; support + 1 < line->design.support_count; support++) {
      force += line->design.supports[side][support].resistance *
               vec_length(line_tower_force(&line->solution, side, support));
    }
  }
  return force;
}

static void warn_of_weak_drive(const struct model *model, const struct ropeway_line *line,
                               struct diagnostics *diagnostics) {
  const struct wheel *drive = &model->wheels[model->drive];
  double needed = line->envelope.stations[line->design.drive_end].friction_used;
  if (!(needed <= drive->friction + 1e-9)) {
    warn(diagnostics,
         "%s needs a friction of %.4g to hold the rope, and has %.4g: the rope will slip; raise "
         "the tension or the friction",
         drive->name, needed, drive->friction);
  }
  if (!drive->torque_curve.given) {
    warn_of_weak_motor(drive,
                       (line_motor_force(model, line) + dragging_force(drive)) * drive->radius,
                       diagnostics);
  }
  if (line->design.acceleration != 0) { // holding is a matter of the steady line
    return;
  }
  double resistance = tower_resistance(line);
  double running = dragging_force(drive) + sign_of(line->design.speed) * resistance;
  warn_of_weak_brakes(model, drive, drive_torque(drive, line) / drive->radius - running, resistance,
                      diagnostics);
}

// The towers are the wheels after the bullwheels, by rising x and then by side.
static void take_towers(const struct model *model, struct line_design *design) {
  for (int index = 0, site = 0; index < model->wheel_count; index++) {
    if (model->wheels[index].tower == index) {
      design->supports[site % 2][1 + site / 2].wheel = &model->wheels[index];
      site++;
    }
  }
}

// The tangents meet above a battery's mean height by a sixth of its length times the turn, and
// above an arc by an eighth of its radius times the turn squared. So they meet lower on a tower
// that was built for more turn than the reference `line` has.
static void settle_on_towers(const struct ropeway_entry *ropeway, struct ropeway_line *line) {
  const struct tower_entry *towers = ropeway->towers.items;
  for (int site = 0; site < 2 * ropeway->towers.count; site++) {
    struct line_support *tower = &line->design.supports[site % 2][1 + site / 2];
    struct tower_shape built = towers[site / 2].sides[site % 2].side.built;
    if (!built.given) {
      continue;
    }
    const struct line_span *below = &line->solution.spans[site % 2][site / 2];
    double turn = asin(vec_unit(below->upper_force).z) - asin(vec_unit(below[1].lower_force).z);
    double built_turn = asin(built.rises[0]) - asin(built.rises[1]);
    double lever = tower->battery_length / 6 + tower->radius * fabs(built_turn + turn) / 8;
    tower->settling = lever * (built_turn - turn);
    tower->settling_cut = tower->settling * (vec_unit(vec_subtract(tower->at, tower[-1].at)).z -
                                             vec_unit(vec_subtract(tower[1].at, tower->at)).z);
  }
}

static void set_motion(const struct description *description, const struct model *model,
                       struct line_design *design) {
  const struct rope *haul = &model->ropes[model->rope_count - 1];
  double way = model->wheels[model->drive].start_speed < 0 ? -1 : 1;
  design->mass_per_length = haul->material.mass_per_length;
  design->acceleration = way * description->line.acceleration;
  const struct wheel *other = &model->wheels[haul->stations[!design->drive_end].wheel];
  double speed = model->wheels[model->drive].start_speed;
  design->return_force =
      inertia_force(other, design) + sign_of(speed != 0 ? speed : design->acceleration) *
                                         schedule_before(&other->brake_torque, 0).x / other->radius;
}

static bool find_envelope(const struct model *model, struct ropeway_line *line, struct arena *arena,
                          struct diagnostics *diagnostics) {
  if (!find_line_envelope(&line->envelope, model, &line->design, &line->loads, &line->solution,
                          arena)) {
    return fail_memory(diagnostics);
  }
  if (!line->envelope.is_whole) {
    warn(diagnostics, "the line calculation cannot hang the line with single carriers at every "
                      "place, so its envelope is incomplete and no check of it can pass; raise "
                      "the tension, or use static");
  }
  return true;
}

bool calculate_loaded_line(const struct description *description,
                           const struct ropeway_entry *ropeway, const struct model *model,
                           struct ropeway_line *line, struct arena *arena,
                           struct diagnostics *diagnostics) {
  const struct material *material = haul_material(description, ropeway, diagnostics);
  if (!material || !calculate_reference_line(description, ropeway, line, arena, diagnostics)) {
    return false;
  }
  struct line_design *design = &line->design;
  const struct slide *slide = &model->wheels[model->tensioner].slide;
  double length = ropeway->length;
  design->loop_length = isnan(length) ? line_loop_length(design, &line->solution) : length;
  design->tensioner_spring = slide->stiffness;
  design->free_stretch = 1 + material->thermal_expansion * description->temperature_change;
  for (int end = 0; end < 2; end++) {
    design->stroke[end] = slide->lock_at < 0 ? 0 : slide->stroke[end];
  }
  take_towers(model, design);
  settle_on_towers(ropeway, line);
  set_motion(description, model, design);
  if (!line_loads_create(&line->loads, description, model, design, &line->solution, arena,
                         diagnostics) ||
      !solve_at_speed(ropeway, model, line, arena, diagnostics) ||
      !find_envelope(model, line, arena, diagnostics)) {
    return false;
  }
  warn_of_sparse_carriers(line, diagnostics);
  warn_of_weak_drive(model, line, diagnostics);
  return true;
}
