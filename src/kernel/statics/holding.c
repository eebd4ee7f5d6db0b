#include "kernel/statics/holding.h"

#include "kernel/statics/groups.h"
#include "kernel/statics/running.h"

// Torques are in N m. `way` is +1 or -1, the sense in which a wheel must push to hold.

static double applied_brake(const struct wheel *wheel) {
  return schedule_before(&wheel->brake_torque, 0).x;
}

// Of the named brakes: all of them, or with `at_once` those that are fully closed from time 0.
static double named_brakes(const struct model *model, const struct wheel *wheel, bool at_once) {
  const struct brake *brakes = &model->brakes[wheel->first_brake];
  double torque = 0;
  for (const struct brake *at = brakes; at < brakes + wheel->brake_count; at++) {
    double closed = (at->follows_trip ? wheel->trip_at : at->at) + at->delay + at->rise_time;
    torque += !at_once || closed <= 0 ? at->torque : 0;
  }
  return torque;
}

// A motor on a curve may drive the other way at standstill, and hold back only at speed.
static double motor_torque(const struct wheel *wheel, double way, bool at_any_speed) {
  const struct schedule *curve = &wheel->torque_curve;
  if (!curve->given) {
    return wheel->rim_speed.given || wheel->share > 0 ? wheel->torque_limit : 0;
  }
  double torque = larger(0, way * curve_torque(wheel, 0));
  for (int row = 0; at_any_speed && row < curve->row_count; row++) {
    torque = larger(torque, way * curve->rows[row].time < 0 ? way * curve->rows[row].value.x : 0);
  }
  return torque;
}

// A machine that is neither parked nor braked is about to start, so its motor need not hold it
// still.
static double motor_and_brake(const struct statics *statics, const struct wheel *wheel,
                              double way) {
  double brake = applied_brake(wheel);
  return motor_torque(wheel, way, !statics->is_parked && brake == 0) + brake;
}

// A named brake cuts the motor, so the two do not add up.
static double capacity(const struct statics *statics, const struct wheel *wheel, double way) {
  if (wheel->backstop && way == wheel_forward(wheel)) {
    return INFINITY;
  }
  return larger(motor_and_brake(statics, wheel, way),
                applied_brake(wheel) + named_brakes(statics->model, wheel, !statics->is_parked));
}

static double needed_torque(const struct statics *statics, const struct wheel *wheel) {
  return -wheel_spin(wheel, statics->state->support_load) * wheel->radius;
}

// Whether the wheel is wrapped by the rope of that passage.
static bool shares_rope(const struct model *model, int wheel, const struct passage *passage) {
  const struct rope *rope = &model->ropes[passage->rope];
  const struct passage *passages = &model->passages[rope->first_passage];
  for (const struct passage *at = passages; at < passages + rope->passage_count; at++) {
    if (at->wheel == wheel && at->laid_wrap > 0) {
      return true;
    }
  }
  return false;
}

// N: the dry friction of idlers, towers, drums and grounds that the equilibrium leaves out, and
// that would help the wheel to hold.
static double helping_friction(const struct statics *statics, int wheel) {
  const struct model *model = statics->model;
  int group = -1;
  for (const struct passage *at = model->passages; at < model->passages + model->passage_count;
       at++) {
    group =
        at->wheel == wheel ? statics->groups[rope_block(model, &model->ropes[at->rope], 0)] : group;
  }
  const struct contact_set *set = &statics->balance->contacts;
  double force = 0;
  for (const struct contact *at = set->items; at < set->items + set->count; at++) {
    const struct wheel *touched =
        contact_is_on_wheel(at) ? &model->wheels[model->passages[at->owner].wheel] : NULL;
    bool rubs = touched ? touched->inertia == 0 && !wheel_is_driven(touched)
                        : at->kind == CONTACT_IDLER || at->kind == CONTACT_GROUND;
    if (rubs && at->status != CONTACT_OPEN && statics->groups[at->blocks[0]] == group) {
      force += at->friction * (at->force.at[NORMAL] + at->preload);
    }
  }
  return force;
}

// What the polygon of elements alone can ask of the wheel. A winch's torque may miss the balance of
// its rope by a little rounding.
static double cogging_torque(const struct statics *statics, int wheel) {
  const struct model *model = statics->model;
  const struct wheel *own = &model->wheels[wheel];
  double force = own->is_drum ? 1e-4 * fabs(schedule_before(&own->torque, 0).x) / own->radius : 0;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    if (passage->wheel == wheel) {
      force += cogging_ratio(model, passage) * statics->readings[index].normal_load / PI;
    }
  }
  return force * model->wheels[wheel].radius;
}

// By how much the wheel is asked for more than it can give.
static double lacking_torque(const struct statics *statics, int index) {
  const struct wheel *wheel = &statics->model->wheels[index];
  double needed = needed_torque(statics, wheel);
  return (1 - 1e-6) * fabs(needed) - capacity(statics, wheel, sign_of(needed)) -
         cogging_torque(statics, index);
}

bool wheel_is_held(const struct statics *statics, int wheel) {
  const struct wheel *own = &statics->model->wheels[wheel];
  enum hold_status status = statics->holds[wheel].status;
  return status != HOLD_GIVES_WAY &&
         (wheel_is_driven(own) || own->is_drum || status == HOLD_ENGAGED ||
          (!statics->running && applied_brake(own) > 0));
}

static bool is_reserve(const struct statics *statics, int wheel, bool with_brakes) {
  const struct wheel *own = &statics->model->wheels[wheel];
  return statics->holds[wheel].status == HOLD_AS_GIVEN && !wheel_is_held(statics, wheel) &&
         (own->backstop || (with_brakes && own->brake_count > 0));
}

static bool has_holder(const struct statics *statics, const struct passage *passage, int except) {
  for (int wheel = 0; wheel < statics->model->wheel_count; wheel++) {
    if (wheel != except && wheel_is_held(statics, wheel) &&
        shares_rope(statics->model, wheel, passage)) {
      return true;
    }
  }
  return false;
}

static bool engage_on_rope(struct statics *statics, const struct passage *passage,
                           bool with_brakes) {
  bool any = false;
  for (int wheel = 0; wheel < statics->model->wheel_count; wheel++) {
    if (is_reserve(statics, wheel, with_brakes) && shares_rope(statics->model, wheel, passage)) {
      statics->holds[wheel].status = HOLD_ENGAGED;
      any = true;
    }
  }
  return any;
}

bool engage_reserves(struct statics *statics, bool with_brakes) {
  const struct model *model = statics->model;
  bool any = false;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    const struct passage *first = &model->passages[rope->first_passage];
    if (rope->passage_count > 0 && !rope_is_anchored(statics, rope) &&
        !has_holder(statics, first, -1)) {
      any |= engage_on_rope(statics, first, with_brakes);
    }
  }
  return any;
}

void release_holds(struct statics *statics) {
  CLEAR(statics->holds, statics->model->wheel_count);
}

bool shift_hold(struct statics *statics) {
  const struct model *model = statics->model;
  for (const struct passage *at = model->passages; at < model->passages + model->passage_count;
       at++) {
    const struct wheel *wheel = &model->wheels[at->wheel];
    if (wheel_is_held(statics, at->wheel) && lacking_torque(statics, at->wheel) > 0 &&
        !rope_is_anchored(statics, &model->ropes[at->rope]) &&
        (has_holder(statics, at, at->wheel) || engage_on_rope(statics, at, statics->is_parked))) {
      double way = sign_of(needed_torque(statics, wheel));
      statics->holds[at->wheel] =
          (struct hold){HOLD_GIVES_WAY, (1 - 1e-5) * way * capacity(statics, wheel, way)};
      return true;
    }
  }
  return false;
}

bool holds_suffice(const struct statics *statics) {
  for (int wheel = 0; wheel < statics->model->wheel_count; wheel++) {
    if (wheel_is_held(statics, wheel) && lacking_torque(statics, wheel) > 0) {
      return false;
    }
  }
  return true;
}

static bool report_overload(const struct statics *statics, int index) {
  const struct wheel *wheel = &statics->model->wheels[index];
  double needed = needed_torque(statics, wheel);
  double available = capacity(statics, wheel, sign_of(needed));
  bool has_motor =
      motor_torque(wheel, sign_of(needed), !statics->is_parked && applied_brake(wheel) == 0) > 0;
  bool moves = lacking_torque(statics, index) > helping_friction(statics, index) * wheel->radius;
  char text[MESSAGE_SIZE / 2];
  format_text(text, sizeof text,
              "%s cannot hold the load at time 0: that takes %.6g N m, and its %s %.6g N m",
              wheel->name, fabs(needed),
              !has_motor ? "brakes give"
              : available > wheel->torque_limit || applied_brake(wheel) > 0
                  ? "motor and brakes give"
                  : "motor gives",
              available);
  // The verdict finds a stall where a motor cannot keep its speed, but not where idlers help it.
  bool stalls = wheel->rim_speed.given && statics->model->idler_count == 0;
  if (moves && statics->is_parked && !stalls) {
    return fail(statics->diagnostics, FAILURE_SOLVE,
                "no equilibrium: %s, so the machine cannot be held; give it a stronger brake, or "
                "run the model to see it turn",
                text);
  }
  if (moves || available > 0) {
    warn(statics->diagnostics, "%s: %s", text,
         moves ? "the wheel will turn" : "only the friction along the rope may keep it still");
  }
  return true;
}

static bool judge_at_rest(const struct statics *statics, int index) {
  const struct wheel *wheel = &statics->model->wheels[index];
  double needed = needed_torque(statics, wheel);
  double motor = motor_and_brake(statics, wheel, sign_of(needed));
  if (wheel_is_held(statics, index) && lacking_torque(statics, index) > 0) {
    return report_overload(statics, index);
  }
  if (wheel_is_driven(wheel) && motor > 0 &&
      fabs(needed) + (statics->holds[index].status == HOLD_GIVES_WAY ? motor : 0) >
          motor + cogging_torque(statics, index)) {
    warn(statics->diagnostics,
         "%s cannot hold the load at time 0 by its motor, with %.6g N m; it is taken as held by "
         "the machine's brakes or backstop",
         wheel->name, motor);
  }
  return true;
}

bool judge_holds(const struct statics *statics) {
  const struct model *model = statics->model;
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (!statics->running && !judge_at_rest(statics, index)) {
      return false;
    }
    if (!wheel_is_driven(wheel)) {
      continue;
    }
    double needed = needed_torque(statics, wheel);
    if (statics->running && !wheel->torque_curve.given) {
      warn_of_weak_motor(wheel, needed + running_drag(statics, wheel) * wheel->radius,
                         statics->diagnostics);
    }
    // Only a builder's main drive is known to keep its running load, but for the resistance.
    if (statics->running ? index == model->drive : lacking_torque(statics, index) <= 0) {
      double resistance = helping_friction(statics, index);
      double running = statics->running ? sign_of(wheel->start_speed) * resistance : 0;
      warn_of_weak_brakes(model, wheel, needed / wheel->radius - running,
                          resistance + cogging_torque(statics, index) / wheel->radius,
                          statics->diagnostics);
    }
  }
  return true;
}

void warn_of_weak_motor(const struct wheel *wheel, double needed, struct diagnostics *diagnostics) {
  double available = wheel->torque_limit + (wheel->start_speed == 0 ? applied_brake(wheel) : 0);
  if (fabs(needed) > available) {
    warn(diagnostics,
         "%s cannot hold the load at time 0: that takes %.6g N m, and its motor gives %.6g N m",
         wheel->name, fabs(needed), wheel->torque_limit);
  }
}

// N at the rim, with every brake at its strongest.
static double braking_force(const struct model *model, const struct wheel *wheel) {
  return (schedule_peak(&wheel->brake_torque) + named_brakes(model, wheel, false)) / wheel->radius;
}

void warn_of_weak_brakes(const struct model *model, const struct wheel *drive, double pull,
                         double resistance, struct diagnostics *diagnostics) {
  double force = 0;
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    force += at->backstop && pull * wheel_forward(at) > 0 ? INFINITY : braking_force(model, at);
  }
  if (force > 0 && fabs(pull) - resistance > force) {
    warn(diagnostics,
         "the brakes cannot hold the load of time 0 once the motor is cut: that takes %.6g N m at "
         "%s, and they give %.6g N m",
         (fabs(pull) - resistance) * drive->radius, drive->name, force * drive->radius);
  }
}
