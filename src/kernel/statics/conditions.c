#include "kernel/statics/conditions.h"

#include "kernel/elements/machinery.h"
#include "kernel/statics/groups.h"
#include "kernel/statics/holding.h"
#include "kernel/statics/running.h"
#include "kernel/statics/shooting.h"

enum condition_kind { CONDITION_LENGTH, CONDITION_HOLD, CONDITION_TORQUE };

struct condition {
  enum condition_kind kind;
  int subject;    // the rope, or for a torque the wheel
  int pin;        // of a hold
  double length;  // m, at parameter 0
  double stretch; // the relative change of length at parameter 1
};

struct plan {
  struct statics *statics;
  struct demands demands;
  int count;
  struct condition *conditions;
  double *holding; // [passage_count]: friction ratio per unit of the rope's share; 0 if not holding
};

static bool is_drum(const struct wheel *wheel) {
  return !wheel_is_driven(wheel) && wheel->inertia == 0 && wheel->friction > 0 && wheel->tower < 0;
}

static bool holds(const struct plan *plan, const struct passage *passage) {
  const struct wheel *wheel = &plan->statics->model->wheels[passage->wheel];
  const struct steady_motion *motion = &plan->statics->motions[passage->rope];
  bool flowing = plan->statics->running && (motion->drive >= 0 || motion->rank > 0);
  return passage->laid_wrap > 0 && (wheel_is_held(plan->statics, passage->wheel) ||
                                    (plan->demands.drums_hold && is_drum(wheel) && !flowing));
}

bool has_idle_drums(const struct statics *statics) {
  const struct model *model = statics->model;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    if (is_drum(&model->wheels[passage->wheel]) &&
        !rope_is_anchored(statics, &model->ropes[passage->rope])) {
      return true;
    }
  }
  return false;
}

static void add_pin(struct statics *statics, int passage_index) {
  const struct model *model = statics->model;
  const struct rope *rope = &model->ropes[model->passages[passage_index].rope];
  int node = statics->balance->contacts.trackers[passage_index].node;
  int block = rope_block(model, rope, node);
  int wheel = model->passages[passage_index].wheel;
  vec3 centre = wheel_centre(&model->wheels[wheel], statics->state->position);
  vec3 radial = vec_subtract(statics->state->position[block], centre);
  statics->pins[statics->pin_count++] =
      (struct pin){block, wheel, radial, vec_unit(vec_cross(model->wheels[wheel].axis, radial))};
}

// Wheels share the hold in proportion to their friction, or equally if none has any.
static void plan_hold(struct plan *plan, int rope_index) {
  struct statics *statics = plan->statics;
  const struct model *model = statics->model;
  const struct rope *rope = &model->ropes[rope_index];
  int best = -1;
  double grip = -1;
  for (int index = rope->first_passage; index < rope->first_passage + rope->passage_count;
       index++) {
    const struct passage *passage = &model->passages[index];
    double friction = model->wheels[passage->wheel].friction;
    plan->holding[index] = holds(plan, passage) ? passage->sense * friction : 0;
    if (holds(plan, passage) && (friction + 1e-9) * passage->laid_wrap > grip) {
      grip = (friction + 1e-9) * passage->laid_wrap;
      best = index;
    }
  }
  if (best >= 0) {
    double unit = fabs(plan->holding[best]);
    for (int index = rope->first_passage; index < rope->first_passage + rope->passage_count;
         index++) {
      plan->holding[index] = 0.3 * (unit > 0 ? plan->holding[index] / unit : index == best);
    }
    plan->conditions[plan->count++] = (struct condition){
        .kind = CONDITION_HOLD, .subject = rope_index, .pin = statics->pin_count};
    add_pin(statics, best);
  }
}

static bool wheel_is_holding(const struct plan *plan, int wheel) {
  const struct model *model = plan->statics->model;
  for (int index = 0; index < model->passage_count; index++) {
    if (model->passages[index].wheel == wheel && plan->holding[index] != 0) {
      return true;
    }
  }
  return false;
}

// N at the rim of a free wheel: its torque, less what its brake or backstop takes.
static double unbalanced_torque(const struct statics *statics, const struct wheel *wheel,
                                double speed) {
  double torque = schedule_before(&wheel->torque, 0).x;
  bool is_loaded = !wheel_has_clutch(wheel) || speed > 0;
  double brake =
      schedule_before(&wheel->brake_torque, 0).x + (is_loaded ? accessory_torque(wheel, speed) : 0);
  double backward = wheel->backstop ? INFINITY : brake;
  double braking =
      statics->running && speed != 0 ? sign_of(speed) * brake : clamp(torque, -backward, brake);
  return (torque - braking) / wheel->radius;
}

static double spin_of(const struct statics *statics, int wheel) {
  return wheel_spin(&statics->model->wheels[wheel], statics->state->velocity);
}

// N: what a miss of the wanted tension is measured against.
static double tension_scale(const struct rope *rope) {
  return larger(fabs(rope->tension), rod_buckling_force(rope, rope->straight_length));
}

// The passage round a wheel at which a seeder has set the ratio of friction, or -1.
static int seeded_passage(const struct model *model, int wheel) {
  int passage = first_passage_of(model, wheel);
  return passage >= 0 && model->ropes[model->passages[passage].rope].seeder.lay ? passage : -1;
}

static void plan_conditions(struct plan *plan) {
  struct statics *statics = plan->statics;
  const struct model *model = statics->model;
  statics->pin_count = 0;
  for (int index = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    bool to_find = (rope->length_source == LENGTH_FROM_SLIDE && !plan->demands.is_spliced) ||
                   rope->seeks_tension;
    if (plan->demands.find_lengths && to_find) {
      double stretch = rope->length_source == LENGTH_FROM_SLIDE
                           ? 1.0 / rope->element_count
                           : smaller(0.1, tension_scale(rope) / rope->material.axial_stiffness);
      plan->conditions[plan->count++] =
          (struct condition){CONDITION_LENGTH, index, -1, rope->length, stretch};
    }
    if (!rope_is_anchored(statics, rope)) {
      plan_hold(plan, index);
    }
  }
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    bool has_torque =
        wheel->follows ||
        (schedule_before(&wheel->brake_torque, 0).x > 0 && seeded_passage(model, index) >= 0) ||
        unbalanced_torque(statics, wheel, spin_of(statics, index)) != 0;
    if (statics->holds[index].status == HOLD_GIVES_WAY ||
        (wheel_is_free(wheel) && !wheel->is_drum && !wheel_is_holding(plan, index) && has_torque)) {
      plan->conditions[plan->count++] =
          (struct condition){.kind = CONDITION_TORQUE, .subject = index};
    }
  }
}

// In steady running, a rope slides over the wheels that neither turn with it nor hold it.
static double sliding_ratio(const struct statics *statics, int passage_index) {
  const struct wheel *wheel =
      &statics->model->wheels[statics->model->passages[passage_index].wheel];
  if (!statics->running || wheel_is_free(wheel)) {
    return 0;
  }
  double rim = wheel->start_speed;
  double lead = rim - arriving_speed(statics, passage_index);
  return fabs(lead) > 0.02 * fabs(rim) ? wheel->friction * sign_of(lead) : 0;
}

static bool apply_parameter(const struct plan *plan, const struct condition *condition,
                            double parameter) {
  struct statics *statics = plan->statics;
  struct model *model = statics->model;
  if (condition->kind == CONDITION_LENGTH) {
    double change = condition->stretch * parameter;
    return fabs(change) < 3 &&
           rope_set_length(model, condition->subject, condition->length * exp(change));
  }
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    if (condition->kind == CONDITION_TORQUE && passage->wheel == condition->subject) {
      statics->ratios[index] = parameter;
    } else if (condition->kind == CONDITION_HOLD && passage->rope == condition->subject &&
               plan->holding[index] != 0) {
      statics->ratios[index] = parameter * plan->holding[index];
    }
  }
  return fabs(parameter) < 50;
}

// What the ratio at its drive makes of the parameter of a seeded rope's hold; otherwise 0.
static double guess_hold(const struct plan *plan, const struct rope *rope) {
  const struct model *model = plan->statics->model;
  int end = rope->first_passage + rope->passage_count;
  for (int index = rope->first_passage; rope->seeder.lay && index < end; index++) {
    if (wheel_is_driven(&model->wheels[model->passages[index].wheel]) &&
        plan->holding[index] != 0) {
      return plan->statics->ratios[index] / plan->holding[index];
    }
  }
  return 0;
}

// Without the pull of its drives a long belt would first slide for metres, so a seeded rope starts
// from the ratios of friction that it had last.
static void guess_parameters(const struct plan *plan, double *parameters) {
  const struct model *model = plan->statics->model;
  for (int index = 0; index < plan->count; index++) {
    const struct condition *condition = &plan->conditions[index];
    if (condition->kind == CONDITION_TORQUE) {
      int passage = seeded_passage(model, condition->subject);
      parameters[index] = passage >= 0 ? plan->statics->ratios[passage] : 0;
    } else if (condition->kind == CONDITION_HOLD) {
      parameters[index] = guess_hold(plan, &model->ropes[condition->subject]);
    }
  }
}

static double starting_tension(const struct statics *statics, const struct rope *rope) {
  const struct model *model = statics->model;
  if (rope_block(model, rope, 0) < model->point_count) {
    return node_tension(model, statics->state, rope, 0);
  }
  return passage_tension(model, statics->state, &model->passages[rope->first_passage],
                         &statics->readings[rope->first_passage], true);
}

// N at the rim, of all ropes.
static double pull_on(const struct statics *statics, int wheel) {
  double pull = 0;
  for (int index = 0; index < statics->model->passage_count; index++) {
    pull += statics->model->passages[index].wheel == wheel ? statics->readings[index].pull : 0;
  }
  return pull;
}

static double torque_miss(const struct statics *statics, int wheel) {
  const struct model *model = statics->model;
  double wanted = unbalanced_torque(statics, &model->wheels[wheel], spin_of(statics, wheel));
  const struct wheel *own = &model->wheels[wheel];
  if (statics->holds[wheel].status == HOLD_GIVES_WAY) {
    wanted = (schedule_before(&own->torque, 0).x + statics->holds[wheel].torque) / own->radius;
  } else if (own->follows) {
    double leader_force =
        pull_on(statics, own->leader) + running_drag(statics, &model->wheels[own->leader]);
    wanted += (own->torque_curve.given || own->motor.switch_on > 0) && !statics->running
                  ? 0
                  : following_force(own, leader_force, spin_of(statics, wheel));
  }
  double scale = fabs(wanted);
  for (int index = 0; index < model->passage_count; index++) {
    if (model->passages[index].wheel == wheel) {
      scale += model->ropes[model->passages[index].rope].force_scale;
    }
  }
  return (pull_on(statics, wheel) - wanted) / scale;
}

static double miss_of(const struct plan *plan, const struct condition *condition) {
  const struct statics *statics = plan->statics;
  const struct model *model = statics->model;
  if (condition->kind == CONDITION_TORQUE) {
    return torque_miss(statics, condition->subject);
  }
  const struct rope *rope = &model->ropes[condition->subject];
  if (condition->kind == CONDITION_HOLD) {
    struct contact_key key = {CONTACT_PIN, condition->pin, 0, statics->pins[condition->pin].block};
    const struct contact *pin = contact_set_find(&statics->balance->contacts, key);
    return pin ? pin->force.at[ACROSS] / rope->force_scale : 0;
  }
  if (rope->length_source == LENGTH_FROM_SLIDE) {
    return wheel_travel(&model->wheels[rope->slide_wheel], statics->state->position) /
           (0.01 * rope->length);
  }
  return (starting_tension(statics, rope) - rope->tension) / tension_scale(rope);
}

static bool try_parameters(struct shooting *shooting) {
  const struct plan *plan = shooting->context;
  struct statics *statics = plan->statics;
  for (int index = 0; index < statics->model->passage_count; index++) {
    statics->ratios[index] = sliding_ratio(statics, index);
  }
  for (int index = 0; index < plan->count; index++) {
    if (!apply_parameter(plan, &plan->conditions[index], shooting->parameters[index])) {
      return false;
    }
  }
  state_take_lengths(statics->state, statics->model);
  if (!find_equilibrium(statics)) {
    return false;
  }
  statics->descend_only = false;
  for (int index = 0; index < plan->count; index++) {
    shooting->misses[index] = miss_of(plan, &plan->conditions[index]);
  }
  return true;
}

static bool report_miss(const struct plan *plan, const double *misses) {
  const struct statics *statics = plan->statics;
  const struct model *model = statics->model;
  int worst = 0;
  for (int index = 1; index < plan->count; index++) {
    worst = fabs(misses[index]) > fabs(misses[worst]) ? index : worst;
  }
  const struct condition *condition = &plan->conditions[worst];
  if (condition->kind == CONDITION_TORQUE) {
    return fail(statics->diagnostics, FAILURE_SOLVE,
                "no equilibrium at time 0: no rope can balance the torque on %s; let the torque "
                "rise from 0, or use simulation.start \"as_laid\"",
                model->wheels[condition->subject].name);
  }
  const struct rope *rope = &model->ropes[condition->subject];
  if (condition->kind == CONDITION_HOLD) {
    return fail(
        statics->diagnostics, FAILURE_SOLVE,
        "no equilibrium at time 0: no friction on its wheels could hold ropes.%s; raise its "
        "tension or lower the load",
        rope->name);
  }
  if (rope->length_source == LENGTH_FROM_SLIDE) {
    return fail(statics->diagnostics, FAILURE_SOLVE,
                "no equilibrium at time 0: no length of ropes.%s puts %s at travel 0; check the "
                "force and direction of its slide",
                rope->name, model->wheels[rope->slide_wheel].name);
  }
  return fail(statics->diagnostics, FAILURE_SOLVE,
              "ropes.%s.tension: no length gives %.6g N in equilibrium at time 0; the nearest is "
              "%.6g N. Ask for a tension that the loads allow, or give length instead",
              rope->name, rope->tension, starting_tension(statics, rope));
}

// The shape of a travelling rope answers only to the tension that its flow leaves.
static double allowed_miss(const struct plan *plan, const struct condition *condition) {
  if (condition->kind != CONDITION_LENGTH) {
    return 1e-4;
  }
  const struct rope *rope = &plan->statics->model->ropes[condition->subject];
  double flux =
      rope->material.mass_per_length * square(plan->statics->motions[condition->subject].flow);
  return 0.02 * (rope->seeks_tension && !rope_is_rod(rope) ? 1 - flux / rope->tension : 1);
}

// A rope that cogs on a coarse mesh moves in jerks, and a length can then come only near its aim.
static bool accept_near_miss(const struct plan *plan, const double *misses) {
  const struct statics *statics = plan->statics;
  for (int index = 0; index < plan->count; index++) {
    // What the ties of a rough balance bear adds up along the belt.
    double allowed =
        larger(allowed_miss(plan, &plan->conditions[index]), statics->is_rough ? 3e-3 : 0);
    if (!(fabs(misses[index]) < allowed)) {
      return false;
    }
  }
  for (int index = 0; index < plan->count; index++) {
    if (plan->conditions[index].kind == CONDITION_LENGTH && fabs(misses[index]) > 1e-5) {
      const struct rope *rope = &statics->model->ropes[plan->conditions[index].subject];
      bool slides = rope->length_source == LENGTH_FROM_SLIDE;
      warn(statics->diagnostics,
           "ropes.%s: no length gives exactly the %s asked for; it is off by %.2g %s", rope->name,
           slides ? "travel 0" : "tension",
           misses[index] * (slides ? 0.01 * rope->length : tension_scale(rope)),
           slides ? "m" : "N");
    }
  }
  return true;
}

static bool report_collision(const struct statics *statics) {
  const struct model *model = statics->model;
  const struct foreseen_collision *collision = &model->collision;
  bool is_point = collision->point >= 0;
  return fail(
      statics->diagnostics, FAILURE_SOLVE,
      "no equilibrium at time 0: nothing holds the load at %s%s, and the rope drags it into %s; "
      "check its force or mass against the rope's pull and weight, hold it (release_at "
      "lets a point go later), or use simulation.start \"as_laid\"",
      is_point ? "points." : "",
      is_point ? model->points[collision->point].name : model->wheels[collision->wheel].name,
      model->wheels[collision->obstacle].name);
}

static bool report_no_equilibrium(const struct statics *statics) {
  if (statics->model->collision.is_found) {
    return report_collision(statics);
  }
  char place[256];
  int runaway = statics->balance->runaway;
  model_describe_block(statics->model, runaway < 0 ? statics->balance->worst_block : runaway, place,
                       sizeof place);
  if (runaway < 0) {
    return fail(
        statics->diagnostics, FAILURE_SOLVE,
        "no equilibrium found at time 0: the search did not settle at %s; check that something "
        "holds the load there and that no rope lies in a heap, or use simulation.start \"as_laid\"",
        place);
  }
  return fail(
      statics->diagnostics, FAILURE_SOLVE,
      "no equilibrium at time 0: nothing holds the load at %s; fix a point (release_at lets "
      "it go later), or use simulation.start \"as_laid\"",
      place);
}

static struct overload find_overload(const struct statics *statics) {
  const struct model *model = statics->model;
  struct overload overload = {-1, 0};
  double worst = 0;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    double excess = fabs(statics->ratios[index]) -
                    larger(cogging_ratio(model, passage), model->wheels[passage->wheel].friction);
    if (excess > worst) {
      worst = excess;
      overload = (struct overload){index, fabs(statics->ratios[index])};
    }
  }
  return overload;
}

bool meet_conditions(struct statics *statics, struct demands demands, struct overload *overload) {
  const struct model *model = statics->model;
  struct arena arena = {0};
  struct plan plan = {.statics = statics, .demands = demands};
  struct shooting shooting = {.trial = try_parameters, .context = &plan};
  long most = 2L * model->rope_count + model->wheel_count;
  ALLOCATE(&arena, plan.conditions, most);
  ALLOCATE(&arena, plan.holding, model->passage_count);
  ALLOCATE(&arena, shooting.parameters, most);
  ALLOCATE(&arena, shooting.misses, most);
  enum shooting_outcome outcome = SHOOTING_NO_MEMORY;
  if (!arena.exhausted) {
    plan_conditions(&plan);
    shooting.count = plan.count;
    guess_parameters(&plan, shooting.parameters);
    statics->balance->context.splicing = demands.find_lengths && !demands.is_spliced;
    outcome = shoot(&shooting);
    statics->balance->context.splicing = false;
  }
  bool met = outcome == SHOOTING_HIT;
  if (outcome == SHOOTING_NO_MEMORY || statics->balance->exhausted) {
    statics->balance->exhausted = true;
    met = fail_memory(statics->diagnostics);
  } else if (!met) {
    met = outcome == SHOOTING_MISSED
              ? accept_near_miss(&plan, shooting.misses) || report_miss(&plan, shooting.misses)
              : report_no_equilibrium(statics);
  }
  *overload = find_overload(statics);
  arena_free(&arena);
  return met;
}
