#include "output/results/channels.h"

#include "kernel/dynamics/energy.h"
#include "kernel/elements/body_drag.h"
#include "kernel/elements/machinery.h"
#include "kernel/forces/gusts.h"
#include "kernel/measure/carrier_readings.h"
#include "kernel/measure/clearance.h"
#include "kernel/measure/fluid_readings.h"
#include "kernel/measure/point_forces.h"
#include "kernel/measure/rod_readings.h"
#include "kernel/measure/stored_energy.h"
#include "kernel/model/riding.h"
#include "machines/conveyor/free_spans.h"
#include "output/results/belt_results.h"
#include "output/results/emitter.h"
#include "output/results/machinery_results.h"
#include "output/results/rope_survey.h"
#include "output/results/span_results.h"
#include "output/results/track_results.h"
#include "output/results/winch_channels.h"

#include <string.h>

static void emit_body(struct emitter *emitter, int point) {
  const struct fluid *fluid = &emitter->model->fluid;
  struct body_pose pose = body_pose_in(emitter->model, emitter->state, point);
  vec3 axis = quaternion_apply(pose.axes, vec(0, 0, 1));
  emit_vector(emitter, "body.centre", vec_add(pose.place, pose.arm), false);
  emit_vector(emitter, "body.velocity", vec_add(pose.velocity, body_swing(&pose)), false);
  emit_vector(emitter, "body.axis", axis, false);
  emit(emitter, "body.tilt", atan2(hypot(axis.x, axis.y), axis.z));
  emit_vector(emitter, "body.spin", pose.spin, false);
  struct wrench drag = {0};
  add_body_drag(
      &drag, fluid,
      with_gust(emitter->state, point,
                schedule_before(in_force(emitter->state, &fluid->velocity), emitter->state->time)),
      &pose);
  emit_vector(emitter, "body.drag", drag.force, false);
}

// m/s, of the centre of mass of a point and the free points that hang straight from it. A light
// trolley jerks to and fro under its load, and its own speed says little.
static double speed_with_loads(const struct model *model, int point, const vec3 *velocity) {
  double mass = model->points[point].mass;
  vec3 momentum = vec_scale(mass, velocity[point]);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    if (rope->closed || rope->passage_count > 0) {
      continue;
    }
    int first = rope_block(model, rope, 0);
    int last = rope_block(model, rope, rope->element_count);
    int other = first == point ? last : last == point ? first : -1;
    const struct point *load =
        other >= 0 && other < model->point_count ? &model->points[other] : NULL;
    if (load && load->held_axes == 0 && load->rider < 0) {
      mass += load->mass;
      momentum = vec_add_scaled(momentum, load->mass, velocity[other]);
    }
  }
  return mass > 0 ? vec_length(momentum) / mass : vec_length(velocity[point]);
}

static void emit_rider(struct emitter *emitter, int index) {
  const struct state *state = emitter->state;
  const struct rider *rider = &emitter->model->riders[index];
  emit(emitter, "along",
       rider_distance(&emitter->model->ropes[rider->rope], state->position[rider->block].x));
  emit_impulsive(emitter, "load", state->riders[index].load);
  set_role(emitter, ROLE_RIDER_LOAD, index, state->position[rider->point]);
  if (!rider->carriage) { // a bogie is judged by its carrier
    double speed = speed_with_loads(emitter->model, rider->point, state->velocity);
    double lost = speed_with_loads(emitter->model, rider->point, state->last_velocity) - speed;
    bool has_stepped = state->time > 0 && state->step_taken > 0;
    emit(emitter, "speed", speed);
    set_role(emitter, ROLE_RIDER_SPEED, index, state->position[rider->point]);
    emit_impulsive(emitter, "deceleration", has_stepped ? lost / state->step_taken : 0);
    set_role(emitter, ROLE_RIDER_DECELERATION, index, state->position[rider->point]);
  }
}

static void emit_point(struct emitter *emitter, int point) {
  enter(emitter, "points.", emitter->model->points[point].name);
  emit_vector(emitter, "position", emitter->state->position[point], false);
  emit_vector(emitter, "velocity", emitter->state->velocity[point], false);
  emit_vector(emitter, "force", emitter->channels->point_forces[point], false);
  int turn = emitter->model->points[point].turn_block;
  if (turn >= 0) {
    vec3 back = vec_scale(-1, emitter->model->points[point].given_turn);
    emit_vector(emitter, "rotation", rotation_compose(emitter->state->position[turn], back), false);
    emit_vector(emitter, "moment", read_point_moment(emitter->model, emitter->state, point), false);
  }
  if (emitter->model->points[point].body.given) {
    emit_body(emitter, point);
  }
  if (emitter->model->points[point].rider >= 0) {
    emit_rider(emitter, emitter->model->points[point].rider);
  }
}

static void emit_rod(struct emitter *emitter, const struct rope *rope) {
  struct rod_extremes extremes = survey_rod(emitter->model, emitter->state, rope);
  emit(emitter, "moment_max", extremes.moment);
  emit(emitter, "torque_max", extremes.torque);
  if (rope->contents.given) {
    emit(emitter, "effective_tension_min", extremes.effective_tension[0]);
    emit(emitter, "effective_tension_max", extremes.effective_tension[1]);
  }
}

// Returns its greatest tension.
static struct located emit_rope(struct emitter *emitter, int index) {
  const struct model *model = emitter->model;
  const struct state *state = emitter->state;
  const struct rope *rope = &model->ropes[index];
  struct rope_survey survey = survey_rope(model, state, rope);
  enter(emitter, "ropes.", rope->name);
  emit(emitter, "length", state_rope_length(state, model, rope));
  emit(emitter, "tension_min", survey.least.value);
  set_role(emitter, ROLE_LEAST_TENSION, index, state->position[survey.least.block]);
  emit(emitter, "tension_max", survey.greatest.value);
  set_role(emitter, ROLE_GREATEST_TENSION, index, state->position[survey.greatest.block]);
  emit(emitter, "lowest_z", survey.lowest);
  if (rope_is_rod(rope)) {
    emit_rod(emitter, rope);
  }
  if (rope->material.foil.twists && model->fluid.given) {
    emit(emitter, "attack_max", greatest_attack(model, state, rope));
  }
  return survey.greatest;
}

// Of the first rope on the wheel.
static double wheel_tension(const struct emitter *emitter, int wheel, bool leaving) {
  int passage = emitter->channels->wheels[wheel].first_passage;
  return passage < 0
             ? 0
             : passage_tension(emitter->model, emitter->state, &emitter->model->passages[passage],
                               &emitter->channels->readings[passage], leaving);
}

// NaN if a side is slack.
static double passage_friction_used(const struct emitter *emitter, int index) {
  const struct model *model = emitter->model;
  const struct passage *passage = &model->passages[index];
  const struct passage_reading *reading = &emitter->channels->readings[index];
  const struct rope *rope = &model->ropes[passage->rope];
  vec3 velocity = state_velocity(emitter->state, rope_block(model, rope, reading->first));
  return friction_used(passage_tension(model, emitter->state, passage, reading, false),
                       passage_tension(model, emitter->state, passage, reading, true),
                       rope->material.mass_per_length * vec_dot(velocity, velocity), reading->wrap);
}

// Exact at a stop, so that round-off does not pick the time of the extreme.
static double travel_of(const struct wheel *wheel, const struct state *state) {
  double travel = wheel_travel(wheel, state->position);
  for (int end = 0; end < 2 && wheel->slide.given; end++) {
    travel = fabs(travel - wheel->slide.stroke[end]) < 1e-8 ? wheel->slide.stroke[end] : travel;
  }
  return travel;
}

static void emit_machinery(struct emitter *emitter, int index) {
  const struct wheel_state *own = &emitter->state->wheels[index];
  double radius = emitter->model->wheels[index].radius;
  emit(emitter, "slip_speed", emitter->channels->wheels[index].slip_speed);
  emit_impulsive(emitter, "acceleration", own->acceleration);
  set_role(emitter, ROLE_ACCELERATION, index, vec_zero());
  const struct wheel *wheel = &emitter->model->wheels[index];
  emit_impulsive(emitter, "power",
                 emitter->channels->wheels[index].pull *
                     wheel_spin(wheel, emitter->state->velocity));
  emit(emitter, "friction_used", emitter->channels->wheels[index].friction_used);
  set_role(emitter, ROLE_FRICTION_USED, index, vec_zero());
  emit_impulsive(emitter, "motor_torque", own->motor_force * radius);
  emit_impulsive(emitter, "brake_torque", own->brake_force * radius);
  emit_rotor(emitter, index);
}

static void emit_wheel(struct emitter *emitter, int index) {
  const struct wheel *wheel = &emitter->model->wheels[index];
  const struct wheel_reading *reading = &emitter->channels->wheels[index];
  enter(emitter, "", wheel->name);
  emit_vector(emitter, "force", reading->force, true);
  if (emitter->model->plan && vec_size(wheel->across) > 0) {
    emit_impulsive(emitter, "along_force", vec_dot(reading->force, wheel_heading(wheel)));
  }
  emit_impulsive(emitter, "pull", reading->pull);
  emit(emitter, "rim_speed", wheel_spin(wheel, emitter->state->velocity));
  set_role(emitter, ROLE_RIM_SPEED, index, vec_zero());
  emit(emitter, "tension_in", wheel_tension(emitter, index, false));
  emit(emitter, "tension_out", wheel_tension(emitter, index, true));
  emit(emitter, "slip_angle",
       reading->first_passage < 0 ? 0
                                  : emitter->channels->readings[reading->first_passage].slip_angle);
  emit(emitter, "travel", travel_of(wheel, emitter->state));
  set_role(emitter, ROLE_TRAVEL, index, vec_zero());
  if (wheel->mount.kind == MOUNT_ARM) {
    emit(emitter, "arm_angle", wheel_travel(wheel, emitter->state->position) / arm_length(wheel));
  }
  emit_machinery(emitter, index);
}

// The wheel of such a slide is in no rope's path.
static void emit_sliding_end(struct emitter *emitter, int index) {
  const struct wheel *wheel = &emitter->model->wheels[index];
  enter(emitter, "", wheel->name);
  emit_vector(emitter, "force", emitter->channels->point_forces[wheel->held_end.point], false);
  emit(emitter, "travel", travel_of(wheel, emitter->state));
  set_role(emitter, ROLE_TRAVEL, index, vec_zero());
}

// Where a battery has two faces, a roller's load is that of the two at its place together.
static void emit_tower(struct emitter *emitter, int index) {
  const struct wheel *tower = &emitter->model->wheels[index];
  const struct wheel_reading *parts = &emitter->channels->wheels[index];
  struct wheel_reading whole = {0};
  for (int part = 0; part <= tower->attached_count; part++) {
    whole.force = vec_add(whole.force, parts[part].force);
    whole.load += parts[part].load;
  }
  enter(emitter, "", tower->name);
  const struct line_plan *plan = emitter->model->plan;
  for (int axis = 0; axis < 3; axis++) {
    emit_component(emitter, "force", whole.force.at[axis], axis, true);
    set_role(emitter, axis == 1 && !plan ? ROLE_SIDE_FORCE : ROLE_NONE, index, vec_zero());
  }
  if (plan) {
    emit_impulsive(emitter, "along_force", vec_dot(whole.force, wheel_heading(tower)));
    emit_impulsive(emitter, "side_force", vec_dot(whole.force, tower->across));
    set_role(emitter, ROLE_SIDE_FORCE, index, vec_zero());
  }
  if (tower->turns_line) {
    emit_impulsive(emitter, "lean", groove_lean(tower, whole.force, whole.load));
    set_role(emitter, ROLE_LEAN, index, vec_zero());
  }
  emit_impulsive(emitter, "load", whole.load);
  set_role(emitter, ROLE_TOWER_LOAD, index, vec_zero());
  for (int roller = 0; roller < tower->roller_count; roller++) {
    double opposite = tower->attached_count > tower->roller_count
                          ? parts[1 + tower->roller_count + roller].load
                          : 0;
    emit_component(emitter, "rollers", parts[1 + roller].load + opposite, 3 + roller, true);
    set_role(emitter, ROLE_ROLLER_LOAD, index, vec_zero());
  }
}

static void emit_grip(struct emitter *emitter, int index, vec3 centre) {
  const struct carrier *carrier = &emitter->model->carriers[index];
  if (carrier->detaches) {
    emit(emitter, "on_rope", rope_hold(emitter->model, emitter->state, index));
    emit(emitter, "speed", vec_length(emitter->state->velocity[carrier->block]));
  }
  if (carrier->grip_capacity > 0) {
    emit(emitter, "grip_slip", emitter->state->carriers[index].slip);
    set_role(emitter, ROLE_GRIP_SLIP, index, centre);
  }
  if (carrier->length > 0) {
    emit(emitter, "gap", gap_ahead(emitter->model, emitter->state, index));
    set_role(emitter, ROLE_CARRIER_GAP, index, centre);
  }
}

static void emit_carrier(struct emitter *emitter, int index) {
  const struct model *model = emitter->model;
  const struct state *state = emitter->state;
  const struct carrier *carrier = &model->carriers[index];
  vec3 centre = carrier_centre(carrier, state->position);
  vec3 hanging = vec_subtract(state->position[carrier->body], state->position[carrier->block]);
  vec3 tangent = tangent_at_carrier(model, state, index);
  if (model->plan) {
    vec3 heading = plan_heading(model->plan, state->position[carrier->block], tangent);
    hanging = seen_along(heading, hanging);
  }
  enum channel_role role = carrier_swings(carrier) ? ROLE_SWING : ROLE_NONE;
  enter(emitter, "carriers.", carrier->name);
  emit_vector(emitter, "position", centre, false);
  emit(emitter, "swing_along", carrier_swings(carrier) ? atan2(hanging.x, -hanging.z) : 0);
  set_role(emitter, role, index, centre);
  emit(emitter, "swing_across", carrier_swings(carrier) ? atan2(hanging.y, -hanging.z) : 0);
  set_role(emitter, role, index, centre);
  emit_vector(emitter, "acceleration", state->carriers[index].acceleration, true);
  set_role(emitter, ROLE_CARRIER_ACCELERATION, index, vec_zero());
  emit_vector(emitter, "grip_force", state->carriers[index].grip_force, true);
  emit_impulsive(emitter, "grip_pull",
                 rope_hold(model, state, index) *
                     vec_dot(state->carriers[index].grip_force, tangent));
  set_role(emitter, carrier->is_debris ? ROLE_NONE : ROLE_GRIP_PULL, index, centre);
  emit_grip(emitter, index, centre);
  if (carrier_has_carriage(carrier)) {
    emit_carriage(emitter, index);
  }
}

static void emit_tensioner(struct emitter *emitter) {
  const struct wheel *wheel = &emitter->model->wheels[emitter->model->tensioner];
  enter(emitter, "tensioner", "");
  emit(emitter, "travel", travel_of(wheel, emitter->state));
  emit(emitter, "speed", wheel_travel(wheel, emitter->state->velocity));
  emit_impulsive(
      emitter, "force",
      -vec_dot(emitter->channels->wheels[emitter->model->tensioner].force, wheel->slide.direction));
}

// While no carrier is over the terrain, the rope's clearance stands for theirs.
static void emit_clearance(struct emitter *emitter) {
  struct clearance rope = rope_clearance(emitter->model, emitter->state);
  struct clearance carriers = carrier_clearance(emitter->model, emitter->state);
  carriers = isfinite(carriers.height) ? carriers : rope;
  enter(emitter, "clearance", "");
  emit(emitter, "rope", rope.height);
  set_role(emitter, ROLE_CLEARANCE, 0, rope.place);
  emit(emitter, "carriers", carriers.height);
  set_role(emitter, ROLE_CLEARANCE, 0, carriers.place);
}

static void emit_drive(struct emitter *emitter) {
  int drive = emitter->model->drive;
  double pull = emitter->channels->wheels[drive].pull;
  double speed = wheel_spin(&emitter->model->wheels[drive], emitter->state->velocity);
  enter(emitter, "drive", "");
  emit(emitter, "speed", speed);
  emit_impulsive(emitter, "pull", pull);
  emit_impulsive(emitter, "power", pull * speed);
  emit(emitter, "tension_in", wheel_tension(emitter, drive, false));
  emit(emitter, "tension_out", wheel_tension(emitter, drive, true));
  emit(emitter, "friction_used", emitter->channels->wheels[drive].friction_used);
}

static void emit_conveyor(struct emitter *emitter) {
  const struct conveyor *conveyor = emitter->channels->conveyor;
  int count = conveyor->station_count;
  struct belt_reading belt = {.stations = emitter->channels->stations};
  read_belt(emitter->model, conveyor, emitter->state, emitter->contacts, &belt);
  enter(emitter, "conveyor", "");
  emit(emitter, "sag", belt.sag);
  set_role(emitter, ROLE_SAG, 0, belt.sag_place);
  emit(emitter, "lift", belt.lift);
  set_role(emitter, ROLE_LIFT, 0, belt.lift_place);
  emit(emitter, "load", belt.load);
  struct belt_power power = {0};
  for (int index = 0; index < emitter->model->wheel_count; index++) {
    const struct wheel *pulley = &emitter->model->wheels[index];
    add_drive_power(&power, pulley, wheel_spin(pulley, emitter->state->velocity),
                    emitter->channels->wheels[index].pull,
                    motor_shaft_power(emitter->model, emitter->state, index));
  }
  emit_impulsive(emitter, "power", power.rims);
  emit_impulsive(emitter, "motor_power", power.motors);
  for (int strand = 0; strand < emitter->model->strand_count; strand++) {
    if (is_free_span(emitter->model, strand)) {
      enter(emitter, "conveyor.free_spans.", wheel_own_name(&emitter->model->wheels[strand]));
      emit(emitter, "sag",
           free_span_sag(emitter->model, emitter->state, emitter->contacts, strand));
    }
  }
  for (int list = 0; list < 8; list++) {
    enter(emitter, "conveyor.", list < 4 ? "carry" : "return");
    for (int index = 0; index < count; index++) {
      const struct station *at = &belt.stations[list / 4 * count + index];
      emit_component(emitter, (const char *[]){"x", "tension", "speed", "sag"}[list % 4],
                     (double[]){at->x, at->tension, at->speed, at->sag}[list % 4], 3 + index,
                     false);
    }
  }
}

static void emit_gust(struct emitter *emitter) {
  enter(emitter, "fluid", "");
  emit_vector(emitter, "gust", middle_gust(emitter->model, emitter->state), false);
}

static void emit_energy(struct emitter *emitter) {
  struct stored_energy stored = stored_energy(emitter->model, emitter->state);
  const struct energy_account *account = &emitter->state->energy;
  enter(emitter, "energy", "");
  emit(emitter, "kinetic", stored.kinetic);
  emit(emitter, "elastic", stored.elastic);
  emit(emitter, "gravity", stored.gravity);
  emit(emitter, "work", account->work);
  emit(emitter, "dissipated", account->dissipated);
  double residual = stored.kinetic + stored.elastic + stored.gravity - account->initial -
                    account->work + account->dissipated;
  emit(emitter, "numerical",
       numerical_loss_is_known(emitter->model) ? account->numerical : -residual);
  emit(emitter, "residual", residual);
}

static void gather_readings(const struct emitter *emitter) {
  const struct model *model = emitter->model;
  struct channels *channels = emitter->channels;
  read_point_forces(model, emitter->state, channels->point_forces);
  read_passages(model, emitter->state, emitter->contacts, channels->readings);
  for (int wheel = 0; wheel < model->wheel_count; wheel++) {
    channels->wheels[wheel] = (struct wheel_reading){.first_passage = -1};
  }
  for (int passage = model->passage_count - 1; passage >= 0; passage--) {
    struct wheel_reading *wheel = &channels->wheels[model->passages[passage].wheel];
    wheel->force = vec_add(wheel->force, channels->readings[passage].force);
    wheel->pull += channels->readings[passage].pull;
    wheel->load += channels->readings[passage].normal_load;
    wheel->first_passage = passage;
    const struct wheel *own = &model->wheels[model->passages[passage].wheel];
    if (own->tower < 0) { // a slack side has no grip in reserve
      double used = passage_friction_used(emitter, passage);
      wheel->friction_used = larger(wheel->friction_used, isnan(used) ? own->friction : used);
      wheel->slip_speed = larger(wheel->slip_speed, channels->readings[passage].slip_speed);
    }
    int point = wheel_carrying_point(own);
    if (point >= 0) {
      channels->point_forces[point] =
          vec_add(channels->point_forces[point], channels->readings[passage].force);
    }
  }
}

// Returns the number of channels.
static int emit_all(struct emitter emitter) {
  const struct model *model = emitter.model;
  gather_readings(&emitter);
  for (int point = 0; point < model->point_count; point++) {
    emit_point(&emitter, point);
  }
  struct located tightest = {0}; // of the last rope, which is a conveyor's only one
  for (int rope = 0; rope < model->rope_count; rope++) {
    tightest = emit_rope(&emitter, rope);
    if (model->ropes[rope].track_count > 0) {
      emit_track_spans(&emitter, &model->ropes[rope]);
    }
  }
  for (int wheel = 0; wheel < model->wheel_count; wheel++) {
    if (wheel_holds_end(&model->wheels[wheel])) {
      emit_sliding_end(&emitter, wheel);
    } else if (model->wheels[wheel].tower < 0 && !model->wheels[wheel].is_drum) {
      emit_wheel(&emitter, wheel);
    } else if (model->wheels[wheel].tower == wheel) {
      emit_tower(&emitter, wheel);
    }
  }
  emit_winches(&emitter);
  for (int carrier = 0; carrier < model->carrier_count; carrier++) {
    emit_carrier(&emitter, carrier);
  }
  if (model->drive >= 0) {
    emit_drive(&emitter);
    emit_tensioner(&emitter);
  }
  if (emitter.channels->spans.count > 0) {
    emit_spans(&emitter);
  }
  if (emitter.channels->conveyor->given) {
    emit_conveyor(&emitter);
    emit_belt_design(&emitter, tightest.value, emitter.state->position[tightest.block]);
  }
  if (model->terrain.corner_count > 0) {
    emit_clearance(&emitter);
  }
  if (model->fluid.gusts) {
    emit_gust(&emitter);
  }
  emit_energy(&emitter);
  return emitter.next;
}

bool channels_create(struct channels *channels, const struct model *model,
                     const struct conveyor *conveyor, const struct state *state,
                     const struct contact_set *contacts, struct arena *arena) {
  *channels = (struct channels){.model = model, .conveyor = conveyor};
  ALLOCATE(arena, channels->readings, model->passage_count);
  ALLOCATE(arena, channels->wheels, model->wheel_count);
  ALLOCATE(arena, channels->point_forces, model->point_count);
  ALLOCATE(arena, channels->stations, 2L * conveyor->station_count);
  if (!span_readings_create(&channels->spans, model, arena) ||
      !belt_results_create(channels, arena) || arena->exhausted) {
    return false;
  }
  struct emitter emitter = {channels, model, state, contacts, NULL, "", "", 0};
  int count = emit_all(emitter);
  ALLOCATE(arena, channels->items, count);
  ALLOCATE(arena, channels->values, count);
  ALLOCATE(arena, channels->scratch, count);
  ALLOCATE(arena, channels->places, count);
  if (arena->exhausted) {
    return false;
  }
  emitter.naming = arena;
  channels->count = emit_all(emitter);
  return !arena->exhausted;
}

int channels_measure(struct channels *channels, const struct state *state,
                     const struct contact_set *contacts) {
  emit_all((struct emitter){channels, channels->model, state, contacts, NULL, "", "", 0});
  for (int index = 0; index < channels->count; index++) {
    if (!isfinite(channels->scratch[index])) {
      return index;
    }
  }
  COPY(channels->values, channels->scratch, channels->count);
  return -1;
}

int channels_find(const struct channels *channels, const char *name) {
  for (int index = 0; index < channels->count; index++) {
    if (strcmp(channels->items[index].name, name) == 0) {
      return index;
    }
  }
  return -1;
}
