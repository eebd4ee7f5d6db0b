// The weight, inertia and drag of rigid bodies, whose laws are in kernel/elements/rigid_body.h.
#include "kernel/elements/body_drag.h"
#include "kernel/forces/step.h"

extern const struct force_module BODY_FORCES;

struct body_solve {
  struct body_past past; // in a step
  vec3 drag, couple;     // N at the centre of mass, and N m about it, while statics holds them
  double force;          // N, about the size of those on it
};

static bool has_bodies(const struct model *model) {
  return model->body_count > 0;
}

static void *create(struct balance *balance, struct arena *arena) {
  const struct model *model = balance->model;
  struct body_solve *solves = NULL;
  ALLOCATE(arena, solves, model->point_count);
  return solves;
}

static struct body_solve *solve_of(const struct balance *balance, int point) {
  struct body_solve *solves = module_workspace(balance, &BODY_FORCES);
  return &solves[point];
}

// A body's forces may far exceed those of the ropes, by which a balance is judged.
static void raise_scales(const struct balance *balance, struct force_scale *scales) {
  double noise = 0;
  FOR_EACH_BODY (point, balance->model) {
    noise = larger(noise, 1e-14 * solve_of(balance, point)->force);
  }
  scales[balance->model->rope_count].noise += noise;
}

// Statics holds the drag still within a solve, as it does that of the ropes.
static double hold_drag(struct state *state, struct balance *balance, struct static_loading loading,
                        vec3 *load) {
  (void)load;
  const struct model *model = balance->model;
  vec3 stream = loading.unloaded ? vec_zero() : schedule_before(&model->fluid.velocity, 0);
  double change = 0;
  FOR_EACH_BODY (point, model) {
    struct body_solve *own = solve_of(balance, point);
    struct body_pose pose = body_pose_in(model, state, point);
    struct wrench drag = {0};
    add_body_drag(&drag, &model->fluid, stream, &pose);
    vec3 couple = vec_subtract(drag.moment, vec_cross(pose.arm, drag.force));
    change = larger(change, vec_distance(drag.force, own->drag) +
                                vec_distance(couple, own->couple) / body_reach(pose.body));
    *own = (struct body_solve){.drag = vec_blend(own->drag, drag.force, loading.share),
                               .couple = vec_blend(own->couple, couple, loading.share)};
    own->force = vec_size(own->drag) + pose.body->mass * vec_size(model->gravity);
  }
  return change / larger(balance_allowance(balance, 0), 1e-300);
}

// As it was at the start of the last step.
static vec3 earlier_swing(const struct state *state, const struct body_pose *pose, int block) {
  return vec_cross(state->last_velocity[block],
                   quaternion_undo(quaternion_of(state->last_move[block]), pose->arm));
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  const struct model *model = balance->model;
  FOR_EACH_BODY (point, model) {
    int block = model->points[point].turn_block;
    struct body_pose pose = body_pose_in(model, state, point);
    vec3 swing = body_swing(&pose);
    struct body_past past = {
        1 / step->weight, step->theta, scheme_known_velocity(step, state, point),
        vec_add_scaled(swing, step->memory,
                       vec_subtract(swing, earlier_swing(state, &pose, block))),
        pose.arm};
    *solve_of(balance, point) = (struct body_solve){
        .past = past,
        .force = pose.body->mass * (vec_size(model->gravity) +
                                    past.rate * (vec_size(past.velocity) + vec_size(past.swing)))};
  }
}

static void add_wrench(const struct model *model, int point, const struct wrench *sum,
                       vec3 *force) {
  int block = model->points[point].turn_block;
  force[point] = vec_add(force[point], sum->force);
  force[block] = vec_add(force[block], sum->moment);
}

static void add_starting_forces(const struct state *state, const struct balance *balance,
                                vec3 *force) {
  const struct model *model = balance->model;
  FOR_EACH_BODY (point, model) {
    struct body_pose pose = body_pose_in(model, state, point);
    struct wrench sum = {0};
    add_body_weight(&sum, model, &pose);
    add_body_drag(&sum, &model->fluid,
                  with_gust(state, point,
                            schedule_after(in_force(state, &model->fluid.velocity), state->time)),
                  &pose);
    add_wrench(model, point, &sum, force);
  }
}

static void add_forces(struct wrench *sum, const struct balance *balance,
                       const struct motion *motion, int point) {
  const struct model *model = balance->model;
  const struct body_solve *own = solve_of(balance, point);
  struct body_pose pose = body_pose_of(model, motion, point);
  add_body_weight(sum, model, &pose);
  if (balance->task == TASK_STATICS) {
    wrench_add(sum, pose.arm, own->drag, NULL);
    sum->moment = vec_add(sum->moment, own->couple);
    return;
  }
  struct body_past past = balance->task == TASK_STEP ? own->past : (struct body_past){.theta = 1};
  add_body_inertia(sum, &pose, &past);
  add_body_drag(
      sum, &model->fluid,
      with_gust(motion->state, point,
                schedule_before(in_force(motion->state, &model->fluid.velocity), motion->time)),
      &pose);
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  FOR_EACH_BODY (point, balance->model) {
    struct wrench sum = {0};
    add_forces(&sum, balance, motion, point);
    add_wrench(balance->model, point, &sum, force);
  }
}

// On a ball joint the true stiffness of statics vanishes when the arm is square to the force, and
// beyond that it leads to the body standing on its head. That which it has when it hangs leads
// there from anywhere, and becomes exact on arrival.
static mat3 hanging_stiffness(const struct balance *balance, int point) {
  const struct rigid_body *body = &balance->model->points[point].body;
  vec3 force = vec_add(body_net_weight(balance->model, body), solve_of(balance, point)->drag);
  return mat_isotropic(vec_length(force) * vec_length(body->offset));
}

static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  FOR_EACH_BODY (point, balance->model) {
    const struct point *at = &balance->model->points[point];
    struct wrench sum = {.has_jacobian = true,
                         .weights = weights,
                         .spin_by_turn =
                             mat_add_scaled(mat_isotropic(1), balance->motion.rate > 0 ? -0.5 : 0,
                                            mat_cross(balance->displacement[at->turn_block]))};
    add_forces(&sum, balance, &balance->motion, point);
    bool hangs = balance->task == TASK_STATICS && !at->body.is_clamped && !at->moment.given;
    system_add_diagonal(&balance->system, point, sum.tangent[0][0]);
    system_add_diagonal(&balance->system, at->turn_block,
                        hangs ? hanging_stiffness(balance, point) : sum.tangent[1][1]);
    system_add_border(&balance->system, point, at->turn_block,
                      (struct link){sum.tangent[0][1], sum.tangent[1][0]});
  }
}

// For half of the step. The fluid supplies what the body gains and what is dissipated.
static void book_drag(const struct scheme_step *step, struct state *state,
                      const struct fluid *fluid, vec3 stream, struct body_pose pose) {
  struct wrench drag = {0};
  double dissipation = add_body_drag(&drag, fluid, stream, &pose);
  double gain = vec_dot(drag.force, pose.velocity) + vec_dot(drag.moment, pose.spin);
  state->energy.dissipated += step->length * dissipation / 2;
  state->energy.work += step->length * (dissipation + gain) / 2;
}

static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  const struct model *model = balance->model;
  const struct fluid *fluid = &model->fluid;
  FOR_EACH_BODY (point, model) {
    book_drag(
        step, state, fluid,
        with_gust(state, point, schedule_after(in_force(state, &fluid->velocity), state->time)),
        body_pose_in(model, state, point));
    book_drag(
        step, state, fluid,
        with_gust(state, point, schedule_before(in_force(state, &fluid->velocity), step->end_time)),
        body_pose_of(model, &balance->motion, point));
  }
}

// This is what a body has beyond the energy of its point's mass and of its turn block.
static void add_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  FOR_EACH_BODY (point, model) {
    const struct rigid_body *body = &model->points[point].body;
    struct body_pose pose = body_pose_in(model, state, point);
    vec3 swing = body_swing(&pose);
    vec3 weight = body_net_weight(model, body);
    energy->kinetic += body->mass * vec_dot(swing, vec_add_scaled(pose.velocity, 0.5, swing));
    energy->gravity -= vec_dot(weight, pose.arm) +
                       vec_dot(vec_add_scaled(weight, -body->mass, model->gravity), pose.place);
  }
}

// Only a run starts with the bodies spinning.
static void complete_start(const struct model *model, struct state *state, bool is_for_a_run) {
  if (!is_for_a_run) {
    return;
  }
  FOR_EACH_BODY (point, model) {
    struct body_pose pose = body_pose_in(model, state, point);
    state->velocity[model->points[point].turn_block] = quaternion_apply(pose.axes, pose.body->spin);
  }
}

static bool check_at_rest(const struct model *model, struct diagnostics *diagnostics) {
  FOR_EACH_BODY (point, model) {
    if (vec_size(model->points[point].body.spin) > 0) {
      return fail_input(diagnostics,
                        "points.%s.body.spin: modes are about a state of rest, and would lack its "
                        "gyroscopic forces; remove it, or use run",
                        model->points[point].name);
    }
  }
  return true;
}

static bool refuse_frame(const struct model *model, struct diagnostics *diagnostics) {
  return fail_input(diagnostics,
                    "points.%s.body: a spinning frame cannot hold a rigid body; give the point a "
                    "mass instead, or remove frame",
                    model->points[next_body(model, 0)].name);
}

const struct force_module BODY_FORCES = {
    .name = "Rigid bodies",
    .applies = has_bodies,
    .supports = {[WITH_MODES] = {"Not if it spins", .check = check_at_rest},
                 [WITH_RESPONSE] = {"No", ONLY_CABLES_RESPOND},
                 [WITH_FRAME] = {"No", .check = refuse_frame}},
    .is_unsymmetric = true,
    .omits_numerical_loss = true,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_stored_energy = add_stored_energy,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .add_starting_forces = add_starting_forces,
    .add_static_loads = hold_drag,
    .complete_start = complete_start,
    .create = create,
    .raise_scales = raise_scales,
    .prevents_local_iterations = has_bodies,
};
