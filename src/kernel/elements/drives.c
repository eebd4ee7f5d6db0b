#include "kernel/elements/drives.h"

#include "base/root.h"
#include "kernel/elements/machinery.h"

static const double FOLLOWING_LAG = 0.5;     // s, with which a motor follows its leader
static const double WINCH_RAMP = 1;          // s, from standstill to full speed
static const double BACKSTOP_STRENGTH = 100; // times the ropes' forces: more than any can pull

static bool is_regulated(const struct brake *brake) {
  return brake->deceleration > 0;
}

int drive_row_count(const struct model *model) {
  int count = 0;
  for (const struct wheel *wheel = model->wheels; wheel < model->wheels + model->wheel_count;
       wheel++) {
    count += wheel->inertia > 0 ? 2 + wheel->backstop : 0;
    for (int index = 0; index < wheel->brake_count; index++) {
      count += is_regulated(&model->brakes[wheel->first_brake + index]);
    }
  }
  return count;
}

double curve_torque(const struct wheel *wheel, double rim_speed) {
  return schedule_before(&wheel->torque_curve, rim_speed).x;
}

double curve_speed(const struct wheel *wheel, double torque) {
  double found = NAN;
  for (int index = 0; index + 1 < wheel->torque_curve.row_count; index++) {
    const struct schedule_row *row = &wheel->torque_curve.rows[index];
    if (row->value.x >= torque && row[1].value.x <= torque && row->value.x > row[1].value.x) {
      double speed = row->time + (row[1].time - row->time) * (row->value.x - torque) /
                                     (row->value.x - row[1].value.x);
      found = fabs(speed) <= fabs(found) ? found : speed;
    }
  }
  return found;
}

double dragging_force(const struct wheel *wheel) {
  return !wheel_is_driven(wheel) || wheel_is_imposed(wheel, INFINITY, 0)
             ? 0
             : sign_of(wheel->start_speed) * schedule_before(&wheel->brake_torque, 0).x /
                   wheel->radius;
}

double following_force(const struct wheel *wheel, double leader_force, double rim_speed) {
  double torque = wheel->torque_curve.given ? curve_torque(wheel, rim_speed)
                                            : wheel->share * leader_force * wheel->radius;
  return clamp(torque, -wheel->torque_limit, wheel->torque_limit) / wheel->radius;
}

static bool helps(const struct model *model, const struct wheel *wheel,
                  const struct wheel *leader) {
  return wheel->follows && &model->wheels[wheel->leader] == leader;
}

struct sharing {
  const struct model *model;
  const struct wheel *leader;
  const vec3 *velocity;
  double total; // N
};

static double excess_force(double speed, void *context) {
  const struct sharing *sharing = context;
  const struct model *model = sharing->model;
  double leader_force = curve_torque(sharing->leader, speed) / sharing->leader->radius;
  double force = leader_force;
  for (const struct wheel *wheel = model->wheels; wheel < model->wheels + model->wheel_count;
       wheel++) {
    double creep =
        sharing->velocity ? wheel_spin(wheel, sharing->velocity) - sharing->leader->start_speed : 0;
    force += helps(model, wheel, sharing->leader)
                 ? following_force(wheel, leader_force, speed + creep)
                 : 0;
  }
  return force - sharing->total;
}

double shared_curve_speed(const struct model *model, const struct wheel *leader, double torque,
                          const vec3 *velocity, const vec3 *support_load) {
  enum { SAMPLES = 1000 };
  struct sharing sharing = {model, leader, velocity, torque / leader->radius};
  bool alone = true;
  for (const struct wheel *wheel = model->wheels; wheel < model->wheels + model->wheel_count;
       wheel++) {
    sharing.total -= helps(model, wheel, leader) ? wheel_spin(wheel, support_load) : 0;
    alone &= !helps(model, wheel, leader);
  }
  const struct schedule_row *rows = leader->torque_curve.rows;
  double width = (rows[leader->torque_curve.row_count - 1].time - rows->time) / SAMPLES;
  for (int sample = SAMPLES - 1; sample >= 0 && !alone; sample--) {
    double low = rows->time + sample * width;
    if (excess_force(low, &sharing) > 0 && excess_force(low + width, &sharing) <= 0) {
      return find_root(excess_force, &sharing, low, low + width);
    }
  }
  return alone ? curve_speed(leader, torque) : NAN;
}

// N s/m: that of the rope on both sides of a wheel, to waves along it.
static double wave_impedance(const struct model *model, int wheel) {
  int passage = first_passage_of(model, wheel);
  if (passage < 0) {
    return 0;
  }
  const struct rope *rope = &model->ropes[model->passages[passage].rope];
  return 2 *
         sqrt(rope->material.axial_stiffness * (rope->material.mass_per_length + rope->bulk.load));
}

// It follows its leader's changes of speed, as stiffly as absorbs the rope's waves, and slowly
// trims its force to its share. To copy the force alone would pump those waves up.
static struct drive_row sharing_row(const struct model *model, const struct state *state, int index,
                                    double time) {
  const struct wheel *wheel = &model->wheels[index];
  const struct wheel_state *leader = &state->wheels[wheel->leader];
  double length = time - state->time;
  double force = state->wheels[index].motor_force;
  double bias = force + (following_force(wheel, leader->motor_force, 0) - force) *
                            -expm1(-length / FOLLOWING_LAG);
  double limit = wheel->torque_limit / wheel->radius;
  return (struct drive_row){
      .is_motor = true,
      .speed = wheel_spin(wheel, state->velocity) + length * leader->acceleration,
      .bias = clamp(bias, -limit, limit),
      .damping = fabs(force) < 0.98 * limit ? wave_impedance(model, index) : 0};
}

// One-sided friction about standstill, like a regulated brake's about its ramp.
static struct drive_row backstop_row(const struct model *model, const struct wheel *wheel) {
  double strength = 0;
  for (int rope = 0; rope < model->rope_count; rope++) {
    strength += BACKSTOP_STRENGTH * model->ropes[rope].force_scale;
  }
  return (struct drive_row){.capacity = strength / 2, .bias = wheel_forward(wheel) * strength / 2};
}

// N at the rim. Behind a coupling it is a force module that drives the wheel.
static double curve_force(const struct model *model, const struct state *state, int index,
                          double time, double speed) {
  const struct wheel *wheel = &model->wheels[index];
  double torque =
      wheel->motor.curve.given
          ? motor_curve_torque(&wheel->motor, motor_setting_at(model, state, index, time), speed)
          : curve_torque(wheel, speed);
  return wheel_has_coupling(wheel) ? 0 : torque / wheel->radius;
}

// An accessory's load is friction and damping about standstill, so that it can never drive.
static void add_accessory(struct drive_row *row, const struct wheel *wheel, double guess) {
  double speed = fabs(guess);
  double nudge = 1e-6 * (1 + speed);
  double force = accessory_torque(wheel, speed) / wheel->radius;
  double slope = (accessory_torque(wheel, speed + nudge) / wheel->radius - force) / nudge;
  row->damping = larger(0, speed * slope > force ? force / speed : slope);
  row->capacity += larger(0, force - row->damping * speed);
}

// A curve is followed along its tangent at the guessed speed, so that a steep one stays stable.
static struct drive_row motor_row(const struct model *model, const struct state *state, int index,
                                  double time, double guess) {
  const struct wheel *wheel = &model->wheels[index];
  struct drive_row row = {.is_motor = true};
  if (wheel->torque_curve.given) {
    double nudge = 1e-6 * (1 + fabs(guess));
    row.speed = guess;
    row.bias = curve_force(model, state, index, time, guess);
    row.damping =
        larger(0, (row.bias - curve_force(model, state, index, time, guess + nudge)) / nudge);
  } else if (wheel->rim_speed.given && isfinite(wheel->torque_limit)) {
    row.speed = schedule_before(in_force(state, &wheel->rim_speed), time).x;
    row.capacity = wheel->torque_limit / wheel->radius;
  }
  return row;
}

// N m, just before `time`.
static double brake_capacity(const struct brake *brake, const struct brake_state *state,
                             double time) {
  double closing = state->set_off + brake->delay;
  if (!(time > closing)) {
    return 0;
  }
  return brake->torque *
         (time < closing + brake->rise_time ? (time - closing) / brake->rise_time : 1);
}

// It keeps the wheel from running faster than a ramp and cannot drive it, so its force lies between
// nothing and its capacity: half of that as a bias, and half as friction about the ramp.
static struct drive_row regulated_row(const struct brake *brake, const struct brake_state *state,
                                      double capacity, double time) {
  double ramp =
      fabs(state->ramp_speed) - brake->deceleration * (time - state->set_off - brake->delay);
  if (state->holding || !(ramp > 0)) {
    return (struct drive_row){.capacity = capacity};
  }
  double way = sign_of(state->ramp_speed);
  return (struct drive_row){
      .speed = way * ramp, .capacity = capacity / 2, .bias = -way * capacity / 2};
}

// Returns how many rows the wheel has.
static int set_wheel_rows(const struct model *model, const struct state *state, int index,
                          double time, double guess, struct drive_row *rows) {
  const struct wheel *wheel = &model->wheels[index];
  double trip_time = state->wheels[index].trip_time;
  int count = 2;
  rows[0] = !motor_is_on(wheel, trip_time, time) ? (struct drive_row){.is_motor = true}
            : wheel->share > 0                   ? sharing_row(model, state, index, time)
                                                 : motor_row(model, state, index, time, guess);
  if (wheel->backstop) {
    rows[count++] = backstop_row(model, wheel);
  }
  rows[1] = (struct drive_row){
      .capacity = schedule_before(in_force(state, &wheel->brake_torque), time).x / wheel->radius};
  if (wheel->load_curve.given && !wheel_has_clutch(wheel)) {
    add_accessory(&rows[1], wheel, guess);
  }
  for (int number = wheel->first_brake; number < wheel->first_brake + wheel->brake_count;
       number++) {
    const struct brake *brake = &model->brakes[number];
    double capacity = brake_capacity(brake, &state->brakes[number], time) / wheel->radius;
    if (is_regulated(brake)) {
      rows[count++] = regulated_row(brake, &state->brakes[number], capacity, time);
    } else {
      rows[1].capacity += capacity;
    }
  }
  for (int row = 0; row < count; row++) {
    rows[row] = wheel_is_imposed(wheel, trip_time, time) ? (struct drive_row){0} : rows[row];
    rows[row].wheel = index;
  }
  return count;
}

void set_drive_rows(const struct model *model, const struct state *state, double time,
                    const vec3 *velocity, struct drive_row *rows) {
  for (int index = 0; index < model->wheel_count; index++) {
    if (model->wheels[index].inertia > 0) {
      rows += set_wheel_rows(model, state, index, time, wheel_spin(&model->wheels[index], velocity),
                             rows);
    }
  }
}

void drives_reset(const struct model *model, struct state *state) {
  for (int index = 0; index < model->wheel_count; index++) {
    state->wheels[index] = (struct wheel_state){.trip_time = model->wheels[index].trip_at};
  }
  for (int index = 0; index < model->brake_count; index++) {
    state->brakes[index] = (struct brake_state){.set_off = model->brakes[index].at};
  }
}

static void follow_brake(const struct brake *brake, struct brake_state *braking,
                         const struct wheel_state *wheel, double speed, double time) {
  if (brake->follows_trip) {
    braking->set_off = wheel->trip_time;
  }
  if (time <= braking->set_off + brake->delay) {
    braking->ramp_speed = speed;
  } else if (speed * braking->ramp_speed <= 0) {
    braking->holding = true;
  }
}

// A winch starts when the force has left its band, and runs until it is right again.
static void steer_winch(const struct wheel *wheel, struct wheel_state *own,
                        const struct state *state) {
  double lack = wheel_travel(wheel, state->support_load);
  if (fabs(lack) > wheel->slide.winch_band *
                       fabs(schedule_before(in_force(state, &wheel->slide.force), state->time).x)) {
    own->winch_way = (int)sign_of(lack);
  } else if (own->winch_way * lack < 0) {
    own->winch_way = 0;
  }
}

double winch_velocity(const struct model *model, const struct state *state, int index,
                      double time) {
  const struct wheel *wheel = &model->wheels[index];
  const struct slide *slide = &wheel->slide;
  double length = time - state->time;
  double before = wheel_travel(wheel, state->velocity);
  double change = slide->winch_speed * length / WINCH_RAMP;
  double velocity =
      clamp(state->wheels[index].winch_way * slide->winch_speed, before - change, before + change);
  double travel = wheel_travel(wheel, state->position);
  return time > slide->lock_at ? 0
                               : clamp(velocity, (slide->stroke[0] - travel) / length,
                                       (slide->stroke[1] - travel) / length);
}

static void react_at_wheel(const struct model *model, struct state *state, int index) {
  const struct wheel *wheel = &model->wheels[index];
  struct wheel_state *own = &state->wheels[index];
  if (wheel->slide.winch_speed > 0) {
    steer_winch(wheel, own, state);
  }
  for (int number = wheel->first_brake; number < wheel->first_brake + wheel->brake_count;
       number++) {
    follow_brake(&model->brakes[number], &state->brakes[number], own,
                 wheel_spin(wheel, state->velocity), state->time);
  }
}

// The wheels that have a leader go last, since they trip with it.
void drives_react(const struct model *model, struct state *state) {
  for (int index = 0; index < model->wheel_count; index++) {
    if (model->wheels[index].trips_leader) {
      double *trip_time = &state->wheels[model->wheels[index].leader].trip_time;
      *trip_time = smaller(*trip_time, state->wheels[index].trip_time);
    }
  }
  for (int index = 0; index < model->wheel_count; index++) {
    if (model->wheels[index].leader < 0) {
      react_at_wheel(model, state, index);
    }
  }
  for (int index = 0; index < model->wheel_count; index++) {
    int leader = model->wheels[index].leader;
    if (leader >= 0) {
      double *trip_time = &state->wheels[index].trip_time;
      *trip_time = smaller(*trip_time, state->wheels[leader].trip_time);
      react_at_wheel(model, state, index);
    }
  }
}
