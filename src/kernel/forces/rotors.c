// A rotor that turns apart from its wheel: a motor behind a fluid coupling, or an accessory behind
// a one-way clutch. Its speed at the step's end follows from the wheel's by the step's own scheme,
//
//   mass x (speed - known) / weight = the forces on it at the end,
//
// so it needs no block, and leaves a force on the wheel that depends on the wheel's speed alone.
#include "base/root.h"
#include "kernel/elements/machinery.h"
#include "kernel/forces/step.h"

// m/s. Below it a clutched load fades, so that the force on the wheel has no jump at standstill.
static const double CREEP = 2e-3;

extern const struct force_module ROTOR_FORCES;

static bool has_rotors(const struct model *model) {
  bool any = false;
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    any |= at->rotor_mass > 0;
  }
  return any;
}

// The workspace is the step that is being solved, with no length in statics and in relaxation.
static void *create(struct balance *balance, struct arena *arena) {
  (void)balance;
  return arena_allocate(arena, 1, sizeof(struct scheme_step));
}

static struct scheme_step *step_of(const struct balance *balance) {
  return module_workspace(balance, &ROTOR_FORCES);
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  (void)state;
  *step_of(balance) = step->frozen ? (struct scheme_step){0} : *step;
}

static bool acts(const struct balance *balance, const struct wheel *wheel) {
  return wheel->rotor_mass > 0 && balance->task == TASK_STEP && step_of(balance)->length > 0;
}

struct rotor {
  double speed; // m/s
  double force; // N, on the wheel's rim
};

struct rotor_step {
  const struct wheel *wheel;
  double known;      // m/s, the speed that it would keep under no force
  double resistance; // N for each m/s that it departs from that
};

static double clutched_load(const struct wheel *wheel, double speed) {
  return clamp(speed / CREEP, -1, 1) * accessory_torque(wheel, speed) / wheel->radius;
}

// N that the clutch must pass for the rotor to end the step at this speed.
static double clutch_force(double speed, void *context) {
  const struct rotor_step *own = context;
  return own->resistance * (speed - own->known) + clutched_load(own->wheel, speed);
}

// Where the wheel would have to hold the rotor back, that runs on under its load alone.
static struct rotor clutched_rotor(struct rotor_step *own, double rim_speed) {
  double force = clutch_force(rim_speed, own);
  return force > 0
             ? (struct rotor){rim_speed, -force}
             : (struct rotor){find_root(clutch_force, own, rim_speed, larger(own->known, 0)), 0};
}

// Below theta = 1 the rotor takes a backward Euler step, as the drives do.
static struct rotor solve_rotor(const struct balance *balance, int index, double rim_speed) {
  const struct scheme_step *step = step_of(balance);
  const struct wheel *wheel = &balance->model->wheels[index];
  const struct wheel_state *start = &balance->state->wheels[index];
  struct rotor_step own = {
      wheel, start->rotor_speed + step->memory * (start->rotor_speed - start->last_rotor_speed),
      wheel->rotor_mass * step->theta / step->weight};
  if (!wheel_has_coupling(wheel)) {
    return clutched_rotor(&own, rim_speed);
  }
  struct motor_setting setting =
      motor_setting_at(balance->model, balance->state, index, step->end_time);
  double speed = coupled_motor_speed(&wheel->motor, setting, rim_speed, own.known,
                                     own.resistance * wheel->radius);
  return (struct rotor){speed, coupling_torque(&wheel->motor, setting.fill, speed, rim_speed) /
                                   wheel->radius};
}

static double end_speed(const struct balance *balance, int index) {
  return motion_velocity(&balance->motion, balance->model->wheels[index].block).at[WHEEL_SPIN];
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  for (int index = 0; index < balance->model->wheel_count; index++) {
    const struct wheel *wheel = &balance->model->wheels[index];
    if (acts(balance, wheel)) {
      double speed = motion_velocity(motion, wheel->block).at[WHEEL_SPIN];
      force[wheel->block].at[WHEEL_SPIN] +=
          solve_rotor(balance, index, speed).force / step_of(balance)->theta;
    }
  }
}

// The force at the step's end acts throughout, so the start has no share.
static void add_starting_forces(const struct state *state, const struct balance *balance,
                                vec3 *force) {
  (void)state;
  (void)balance;
  (void)force;
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  for (int index = 0; index < balance->model->wheel_count; index++) {
    const struct wheel *wheel = &balance->model->wheels[index];
    if (acts(balance, wheel)) {
      double speed = end_speed(balance, index);
      double nudge = 1e-7 * (1 + fabs(speed));
      double fall = solve_rotor(balance, index, speed - nudge).force -
                    solve_rotor(balance, index, speed + nudge).force;
      system_diagonal(&balance->system, wheel->block)->row[WHEEL_SPIN].at[WHEEL_SPIN] +=
          weights.damping * fall / (2 * nudge * step_of(balance)->theta);
    }
  }
}

// In small motions a clutch stays closed.
static void add_pencil_terms(const struct state *state, const struct balance *balance,
                             const struct pencil_terms *terms) {
  (void)state;
  const struct model *model = balance->model;
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    if (wheel_has_clutch(at)) {
      terms->add(terms->context, PENCIL_MASS, at->block, at->block,
                 mat_diagonal(wheel_row(at, at->rotor_mass, 0)));
    }
  }
}

struct rotor_power {
  double given, lost; // W, by the motor, and in the coupling or the accessory
  double heat;        // W, in the real coupling
};

static struct rotor_power power_at(const struct balance *balance, int index, double time,
                                   double speed, double rim_speed) {
  const struct wheel *wheel = &balance->model->wheels[index];
  if (!wheel_has_coupling(wheel)) {
    return (struct rotor_power){.lost = clutched_load(wheel, speed) * speed};
  }
  struct motor_setting setting = motor_setting_at(balance->model, balance->state, index, time);
  double torque = coupling_torque(&wheel->motor, setting.fill, speed, rim_speed);
  return (struct rotor_power){
      motor_curve_torque(&wheel->motor, setting, speed) * speed / wheel->radius,
      torque * (speed - rim_speed) / wheel->radius, coupling_loss(wheel, torque, speed, rim_speed)};
}

// Work and heat are taken by the trapezoidal rule, and the scheme has lost what they leave over.
static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  for (int index = 0; index < balance->model->wheel_count; index++) {
    const struct wheel *wheel = &balance->model->wheels[index];
    if (!acts(balance, wheel)) {
      continue;
    }
    struct wheel_state *own = &state->wheels[index];
    struct rotor end = solve_rotor(balance, index, end_speed(balance, index));
    struct rotor_power before = power_at(balance, index, nextafter(state->time, INFINITY),
                                         own->rotor_speed, wheel_spin(wheel, state->velocity));
    struct rotor_power after =
        power_at(balance, index, step->end_time, end.speed, end_speed(balance, index));
    double work = step->length * (before.given + after.given) / 2;
    double lost = step->length * (before.lost + after.lost) / 2;
    double gained = wheel->rotor_mass * (square(end.speed) - square(own->rotor_speed)) / 2;
    state->energy.work += work;
    state->energy.dissipated += lost;
    state->energy.numerical +=
        work - lost - gained - end.force * wheel_spin(wheel, balance->displacement);
    own->heat += step->length * (before.heat + after.heat) / 2;
    *(wheel_has_coupling(wheel) ? &own->motor_force : &own->brake_force) += end.force;
  }
}

static void commit(struct state *state, const struct balance *balance) {
  for (int index = 0; index < balance->model->wheel_count; index++) {
    if (acts(balance, &balance->model->wheels[index])) {
      double speed = solve_rotor(balance, index, end_speed(balance, index)).speed;
      state->wheels[index].last_rotor_speed = state->wheels[index].rotor_speed;
      state->wheels[index].rotor_speed = speed;
    }
  }
}

static void add_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  for (int index = 0; index < model->wheel_count; index++) {
    energy->kinetic +=
        model->wheels[index].rotor_mass * square(state->wheels[index].rotor_speed) / 2;
  }
}

static void complete_start(const struct model *model, struct state *state, bool is_for_a_run) {
  bool is_running = is_for_a_run && model->settings.start == START_RUNNING;
  for (int index = 0; is_running && index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    double rim_speed = wheel_spin(wheel, state->velocity);
    state->wheels[index].rotor_speed = state->wheels[index].last_rotor_speed =
        wheel_has_coupling(wheel) ? steady_motor_speed(wheel, rim_speed)
        : wheel_has_clutch(wheel) ? larger(0, rim_speed)
                                  : 0;
  }
}

const struct force_module ROTOR_FORCES = {
    .name = "Fluid couplings and one-way clutches",
    .applies = has_rotors,
    .supports = {[WITH_RESPONSE] = {"No", "response: cannot follow a fluid coupling or a one-way "
                                          "clutch; remove it, or use run"}},
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_stored_energy = add_stored_energy,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .add_starting_forces = add_starting_forces,
    .complete_start = complete_start,
    .commit = commit,
    .add_pencil_terms = add_pencil_terms,
    .create = create,
};
