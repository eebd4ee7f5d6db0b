#include "input/compile/machinery.h"
#include "kernel/elements/drives.h"
#include "kernel/elements/machinery.h"

enum { FIRST_PIECES = 32, MOST_ROWS = 1024, MOST_HALVINGS = 12 }; // of a coupling's steady curve
static const double CURVE_TOLERANCE = 1e-4;                       // of the motor's greatest torque
static const double LONGEST_KICK = 2; // s, of a soft starter's first pulse of high voltage

static bool check_starter(const struct wheel_entry *entry, struct diagnostics *diagnostics) {
  const struct starter_entry *starter = &entry->starter;
  const struct wheel *wheel = &entry->wheel;
  if (starter->entry.given && !wheel->torque_curve.given && wheel->share == 0) {
    return fail_input(diagnostics,
                      "%s: needs a motor with a torque_curve; a motor that keeps a speed starts "
                      "when the schedule of that speed says",
                      starter->entry.path);
  }
  if (!wheel->torque_curve.given && (starter->voltage.given || starter->rotor_resistance.given)) {
    return fail_input(diagnostics, "%s.%s: changes a torque_curve; give that in place of the share",
                      starter->entry.path, starter->voltage.given ? "voltage" : "rotor_resistance");
  }
  return true;
}

static bool check_coupling(const struct wheel_entry *entry, struct diagnostics *diagnostics) {
  const struct coupling_entry *coupling = &entry->coupling;
  const struct schedule *curve = &coupling->slip_curve;
  if (!entry->wheel.torque_curve.given) {
    return fail_input(diagnostics,
                      "%s: needs the torque_curve of the motor before it; give that in place of a "
                      "speed or a share",
                      coupling->entry.path);
  }
  bool is_valid = curve->rows->time == 0 && curve->rows->value.x == 0 &&
                  curve->rows[curve->row_count - 1].time <= 2;
  for (int row = 1; row < curve->row_count; row++) {
    is_valid &= curve->rows[row].value.x > 0;
  }
  return is_valid ||
         fail_input(diagnostics,
                    "%s.slip_curve: must begin with [0, 0] and go on with torques above "
                    "0; give each slip as a share, such as 0.03, not in per cent",
                    coupling->entry.path);
}

// Positive if the motor gains from the row before to this one.
static double gain_at(const struct motor *motor, const struct schedule *schedule, int row) {
  double rise = schedule->rows[row].value.x - schedule->rows[row - 1].value.x;
  return schedule == &motor->rotor_resistance ? -rise : rise;
}

static bool goes_back(const struct motor *motor, const struct schedule *schedule) {
  bool any = false;
  for (int row = 1; row < schedule->row_count; row++) {
    any |= gain_at(motor, schedule, row) < 0;
  }
  return any;
}

// The start ends with the last gain before any loss, so that a later dip of the voltage does not
// excuse a stall until then.
static void wait_for(struct motor *motor, const struct schedule *schedule) {
  for (int row = 1; schedule->rows && row < schedule->row_count; row++) {
    double gain = gain_at(motor, schedule, row);
    if (gain < 0 && schedule->rows[row].time > motor->switch_on + LONGEST_KICK) {
      return;
    }
    motor->ready_at =
        gain > 0 ? larger(motor->ready_at, schedule->rows[row].time) : motor->ready_at;
  }
}

// Brings a schedule of the start to the time of the run, and makes the motor wait for its end.
static bool take_schedule(struct motor *motor, struct schedule *schedule, const char *path,
                          const char *key, struct arena *arena, struct diagnostics *diagnostics) {
  if (schedule->frequency > 0) {
    return fail_input(diagnostics, "%s.%s: a start cannot follow a sine; give a number or rows",
                      path, key);
  }
  const struct schedule_row *rows = schedule->rows;
  if (rows && !ALLOCATE(arena, schedule->rows, schedule->row_count)) {
    return fail_memory(diagnostics);
  }
  for (int row = 0; rows && row < schedule->row_count; row++) {
    schedule->rows[row] = (struct schedule_row){rows[row].time + motor->switch_on, rows[row].value};
  }
  if (!schedule->given) {
    schedule->mean.x = 1; // for a branch of a run, which compares it with one that is given
  }
  wait_for(motor, schedule);
  return true;
}

static void finish_start(struct motor *motor, const char *path, struct diagnostics *diagnostics) {
  if (motor->switch_on > 0 || goes_back(motor, &motor->voltage) ||
      goes_back(motor, &motor->rotor_resistance) || goes_back(motor, &motor->fill)) {
    warn(diagnostics,
         "%s: with simulation.start \"running\" its motor has long been started, so any delay and "
         "all changes of its voltage, rotor_resistance and fill are left out",
         path);
  }
  struct motor_setting running = running_setting(motor);
  struct schedule *schedules[] = {&motor->voltage, &motor->rotor_resistance, &motor->fill};
  const double values[] = {running.voltage, running.rotor_resistance, running.fill};
  for (int index = 0; index < 3; index++) {
    if (schedules[index]->given) {
      *schedules[index] = schedule_constant(vec(values[index], 0, 0));
    }
  }
  motor->switch_on = motor->ready_at = 0;
}

// The motor's own torque is exactly nothing where its curve says so, and the coupling's is not.
static struct schedule_row steady_row(const struct wheel *wheel, double rim_speed) {
  double torque = motor_curve_torque(&wheel->motor, running_setting(&wheel->motor),
                                     steady_motor_speed(wheel, rim_speed));
  return (struct schedule_row){rim_speed, vec(torque, 0, 0)};
}

// Adds rows up to `end`, and halves each piece that a straight line does not fit.
static void tabulate_to(struct wheel *wheel, struct schedule_row end) {
  struct schedule *curve = &wheel->torque_curve;
  double tolerance = CURVE_TOLERANCE * schedule_peak(&wheel->motor.curve);
  double finest = ldexp(end.time - curve->rows[curve->row_count - 1].time, -MOST_HALVINGS);
  for (struct schedule_row next = end; curve->rows[curve->row_count - 1].time < end.time;) {
    struct schedule_row last = curve->rows[curve->row_count - 1];
    struct schedule_row middle = steady_row(wheel, (last.time + next.time) / 2);
    bool is_full = curve->row_count >= MOST_ROWS - FIRST_PIECES - 1;
    if (is_full || next.time - last.time < finest ||
        fabs(middle.value.x - (last.value.x + next.value.x) / 2) <= tolerance) {
      curve->rows[curve->row_count++] = is_full ? end : next;
      next = end;
    } else {
      next = middle;
    }
  }
}

// Behind a coupling the curve reaches from full speed backward to three times full speed.
static bool make_steady_curve(struct wheel *wheel, struct arena *arena) {
  const struct motor *motor = &wheel->motor;
  struct schedule *curve = &wheel->torque_curve;
  if (!ALLOCATE(arena, curve->rows, wheel_has_coupling(wheel) ? MOST_ROWS : curve->row_count)) {
    return false;
  }
  if (wheel_has_coupling(wheel)) {
    double width = 4 * fabs(motor->idle_speed) / FIRST_PIECES;
    curve->row_count = 1;
    *curve->rows = steady_row(wheel, motor->idle_speed - 2 * fabs(motor->idle_speed));
    for (int piece = 1 - FIRST_PIECES / 2; piece <= FIRST_PIECES / 2; piece++) {
      tabulate_to(wheel, steady_row(wheel, motor->idle_speed + piece * width));
    }
    return true;
  }
  struct motor_setting running = running_setting(motor);
  for (int index = 0; index < curve->row_count; index++) {
    struct schedule_row row = motor->curve.rows[index];
    if (motor->rotor_resistance.given) {
      row.time = motor->idle_speed + (row.time - motor->idle_speed) * running.rotor_resistance;
    }
    curve->rows[index] =
        (struct schedule_row){row.time, vec_scale(square(running.voltage), row.value)};
  }
  return true;
}

// A coupling that is too large keeps its motor on the rising part of the curve, at many times its
// rated current.
static void warn_of_held_motor(const struct motor *motor, const char *path,
                               struct diagnostics *diagnostics) {
  struct motor_setting setting = running_setting(motor);
  setting.fill = motor->fill.given ? schedule_after(&motor->fill, motor->switch_on).x : 1;
  double held = coupled_motor_speed(motor, setting, 0, 0, 0);
  double way = sign_of(motor->idle_speed);
  double torque = way * motor_curve_torque(motor, setting, held);
  bool is_short = false;
  for (int sample = 1; sample < 100; sample++) {
    double speed = held + (motor->idle_speed - held) * sample / 100;
    is_short |= way * motor_curve_torque(motor, setting, speed) > 1.01 * torque;
  }
  if (is_short && torque > 0) {
    warn(diagnostics,
         "%s: while the wheel stands, it holds the motor at %.3g of its %.3g m/s, short of its "
         "greatest torque, and passes %.6g N m; a smaller coupling or first fill lets it run up",
         path, held, motor->idle_speed, torque);
  }
}

static bool fit_curve(const struct wheel_entry *entry, struct wheel *wheel, struct arena *arena,
                      struct diagnostics *diagnostics) {
  struct motor *motor = &wheel->motor;
  const struct coupling_entry *coupling = &entry->coupling;
  motor->curve = wheel->torque_curve;
  motor->idle_speed = curve_speed(wheel, 0);
  if ((coupling->entry.given || motor->rotor_resistance.given) && !(fabs(motor->idle_speed) > 0)) {
    return fail_input(diagnostics,
                      "%s.torque_curve: never falls to 0, and a %s needs the speed at which it "
                      "does; extend the curve to the motor's synchronous speed",
                      entry->entry.path, coupling->entry.given ? "coupling" : "rotor_resistance");
  }
  if (coupling->entry.given) {
    motor->coupling_speed = isnan(coupling->speed) ? fabs(motor->idle_speed) : coupling->speed;
    wheel->rotor_mass = coupling->motor_inertia / square(wheel->radius);
  }
  return make_steady_curve(wheel, arena) || fail_memory(diagnostics);
}

bool compile_motor(const struct wheel_entry *entry, bool starts_running, struct wheel *wheel,
                   struct arena *arena, struct diagnostics *diagnostics) {
  const struct starter_entry *starter = &entry->starter;
  const struct coupling_entry *coupling = &entry->coupling;
  if (!starter->entry.given && !coupling->entry.given) {
    return true;
  }
  struct motor *motor = &wheel->motor;
  *motor = (struct motor){.switch_on = starter->delay,
                          .ready_at = starter->delay,
                          .voltage = starter->voltage,
                          .rotor_resistance = starter->rotor_resistance,
                          .slip_curve = coupling->slip_curve,
                          .fill = coupling->fill};
  const char *path = starter->entry.path;
  if (!check_starter(entry, diagnostics) ||
      (coupling->entry.given && !check_coupling(entry, diagnostics)) ||
      !take_schedule(motor, &motor->voltage, path, "voltage", arena, diagnostics) ||
      !take_schedule(motor, &motor->rotor_resistance, path, "rotor_resistance", arena,
                     diagnostics) ||
      !take_schedule(motor, &motor->fill, coupling->entry.path, "fill", arena, diagnostics) ||
      (wheel->torque_curve.given && !fit_curve(entry, wheel, arena, diagnostics))) {
    return false;
  }
  if (starts_running) {
    finish_start(motor, entry->entry.path, diagnostics);
  } else if (coupling->entry.given) {
    warn_of_held_motor(motor, coupling->entry.path, diagnostics);
  }
  return true;
}
